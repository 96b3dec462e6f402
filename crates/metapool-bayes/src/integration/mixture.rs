//! A mixture of normal distributions.

use metapool_core::Interval;
use metapool_core::distributions::normal;
use metapool_core::roots::solve_increasing;

use crate::posterior::Distribution;

pub(super) struct Mixture {
    /// Each weight, mean and SD, in units of `unit` from `centre`.
    parts: Vec<[f64; 3]>,
    centre: f64,
    unit: f64,
    mean: Option<f64>,
    sd: Option<f64>,
}

impl Mixture {
    /// Of the first two moments, only this many exist.
    pub(super) fn new(mut parts: Vec<[f64; 3]>, moments: u8) -> Self {
        let [_, centre, unit] =
            parts.iter().copied().max_by(|a, b| a[0].total_cmp(&b[0])).unwrap_or([1.0, 0.0, 1.0]);
        parts
            .iter_mut()
            .for_each(|part| *part = [part[0], (part[1] - centre) / unit, part[2] / unit]);
        let mean: f64 = parts.iter().map(|[weight, mean, _]| weight * mean).sum();
        let variance: f64 =
            parts.iter().map(|[weight, own, sd]| weight * ((own - mean).powi(2) + sd * sd)).sum();
        parts.retain(|part| part[0] > 1e-14);
        Self {
            parts,
            centre,
            unit,
            mean: (moments > 0).then_some(centre + unit * mean),
            sd: (moments > 1).then(|| unit * variance.sqrt()),
        }
    }

    /// The probability above x.
    fn tail(&self, x: f64) -> f64 {
        self.parts
            .iter()
            .map(|[weight, mean, sd]| weight * normal::sf((x - mean) / sd).value())
            .sum()
    }

    /// The density and its slope.
    fn height(&self, x: f64) -> (f64, f64) {
        self.parts.iter().fold((0.0, 0.0), |sum, [weight, mean, sd]| {
            let z = (x - mean) / sd;
            let height = weight * normal::ln_pdf(z).exp() / sd;
            (sum.0 + height, sum.1 - height * z / sd)
        })
    }

    fn place(&self, p: f64, start: f64) -> f64 {
        let gap = |x: f64| (1.0 - p - self.tail(x), self.height(x).0);
        solve_increasing(
            |x| Some(gap(x)).filter(|gap| gap.0.abs() > 1e-13).unwrap_or((0.0, 1.0)),
            start,
            1.0,
        )
    }
}

impl Distribution for Mixture {
    fn moments(&self) -> (Option<f64>, Option<f64>) {
        (self.mean, self.sd)
    }

    fn above(&self, x: f64) -> f64 {
        self.tail((x - self.centre) / self.unit).min(1.0)
    }

    fn quantile(&self, p: f64) -> f64 {
        self.centre + self.unit * self.place(p, -normal::upper_quantile(p))
    }

    fn density(&self, x: f64) -> f64 {
        self.height((x - self.centre) / self.unit).0 / self.unit
    }

    /// Its ends are equally high. The search is over the log odds of the mass left out being below it.
    fn shortest(&self, mass: f64) -> Interval {
        let reach = normal::upper_quantile(0.5 - 0.5 * mass);
        let mut ends = [-reach, reach];
        // Parts that lie apart may make several modes, and then the search must begin near the best.
        let apart = self
            .parts
            .iter()
            .map(|[weight, mean, sd]| weight * (mean / sd.min(1.0)).powi(2))
            .sum::<f64>()
            > 1.0;
        let width = |odds: f64| {
            let below = (1.0 - mass) / (1.0 + (-odds).exp());
            self.place(below + mass, reach) - self.place(below, -reach)
        };
        let tried = (-8..=8)
            .filter(|_| apart)
            .map(|step| 0.75 * f64::from(step))
            .map(|odds| (odds, width(odds)));
        let start = tried.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |best| best.0);
        let gap = |odds: f64| {
            let share = 1.0 / (1.0 + (-odds).exp());
            let below = (1.0 - mass) * share;
            ends = [self.place(below, ends[0]), self.place(below + mass, ends[1])];
            let [(low, rise), (high, fall)] = ends.map(|end| self.height(end));
            let gap = (low / high).ln();
            (
                if gap.abs() > 1e-8 && odds.abs() < 15.0 { gap } else { 0.0 },
                (rise / (low * low) - fall / (high * high)) * below * (1.0 - share),
            )
        };
        solve_increasing(gap, start, 0.5);
        Interval::between(ends[0], ends[1]).map(|end| self.centre + self.unit * end)
    }
}
