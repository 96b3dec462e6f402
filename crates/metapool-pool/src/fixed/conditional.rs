//! The likelihood of the events in arm 1, given each study's margins.

use metapool_core::distributions::hypergeometric::{Margins, Window, binomial_window};
use metapool_core::roots::solve_increasing;
use metapool_core::{Measure, Scale};
use metapool_effects::Outcome;

/// One study: its events in arm 1, and their distribution.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stratum {
    observed: f64,
    law: Law,
}

#[derive(Debug, Clone, Copy)]
enum Law {
    Hypergeometric(Margins),
    /// For Poisson counts: all events, and the ratio of the exposures.
    Binomial(u32, f64),
}

impl Stratum {
    /// `None` unless the counts are whole. Risks are treated as rates, which is conservative.
    pub(super) fn new(data: &Outcome, measure: Measure) -> Option<Self> {
        let poisson = |observed: f64, other: f64, exposure: f64| {
            let whole = observed.fract() == 0.0
                && other.fract() == 0.0
                && observed + other <= f64::from(u32::MAX);
            (whole && (1e-30..1e30).contains(&exposure)).then_some(Self {
                observed,
                law: Law::Binomial((observed + other) as u32, exposure),
            })
        };
        match *data {
            _ if measure.scale() != Scale::Log => None,
            Outcome::Binary(table) if measure.is_odds_ratio() => Some(Self {
                observed: table.arm1.events(),
                law: Law::Hypergeometric(table.margins()?),
            }),
            Outcome::Binary(table) => {
                poisson(table.arm1.events(), table.arm2.events(), table.arm1.n() / table.arm2.n())
            }
            Outcome::Rates(arms) => {
                poisson(arms.arm1.events(), arms.arm2.events(), arms.arm1.time() / arms.arm2.time())
            }
            _ => None,
        }
    }

    pub(super) fn window(self, theta: f64) -> Window {
        match self.law {
            Law::Hypergeometric(margins) => margins.window(theta),
            Law::Binomial(events, exposure) => binomial_window(events, exposure, theta),
        }
    }

    fn support(self) -> (f64, f64) {
        match self.law {
            Law::Hypergeometric(margins) => margins.support(),
            Law::Binomial(events, _) => (0.0, f64::from(events)),
        }
    }
}

/// The studies that carry information, and their total S of events in arm 1.
#[derive(Debug)]
pub(super) struct Strata {
    pub(super) strata: Vec<Stratum>,
    pub(super) observed: f64,
    pub(super) least: f64,
    pub(super) most: f64,
}

impl Strata {
    /// `None` unless all counts are whole and some study is informative.
    pub(super) fn new<'a>(
        data: impl Iterator<Item = &'a Outcome>,
        measure: Measure,
    ) -> Option<Self> {
        let mut strata: Vec<Stratum> =
            data.map(|data| Stratum::new(data, measure)).collect::<Option<_>>()?;
        strata.retain(|stratum| stratum.support().0 < stratum.support().1);
        let total = |part: fn(&Stratum) -> f64| strata.iter().map(part).sum();
        let (observed, least, most) =
            (total(|s| s.observed), total(|s| s.support().0), total(|s| s.support().1));
        (!strata.is_empty()).then_some(Self { strata, observed, least, most })
    }

    /// The cumulant function of S at θ, and its two derivatives: the mean and the variance.
    pub(super) fn cumulants(&self, theta: f64) -> [f64; 3] {
        self.strata.iter().map(|stratum| stratum.window(theta)).fold([0.0; 3], |sums, window| {
            let (mean, variance) = window.moments();
            [sums[0] + window.cumulant, sums[1] + mean, sums[2] + variance]
        })
    }

    /// The θ at which S has this mean, or one half a count inside its range.
    pub(super) fn tilt_to(&self, mean: f64) -> f64 {
        let target = mean.clamp(self.least + 0.5, self.most - 0.5);
        let excess = |theta| {
            let [_, mean, variance] = self.cumulants(theta);
            (mean - target, variance)
        };
        solve_increasing(excess, 0.0, 1.0)
    }

    /// The estimate and its SE. Both are infinite if S is at an end of its range.
    pub(super) fn estimate(&self) -> (f64, f64) {
        if self.observed == self.least || self.observed == self.most {
            return (f64::INFINITY.copysign(self.observed - self.least - 0.5), f64::INFINITY);
        }
        let theta = self.tilt_to(self.observed);
        (theta, self.cumulants(theta)[2].sqrt().recip())
    }
}
