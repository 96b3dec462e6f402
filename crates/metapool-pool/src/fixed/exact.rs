//! Exact inference from the distribution of S, the events in arm 1 of all studies.
//!
//! The distribution is built at a θ that puts it where it is needed, and reweighted to nearby θ. So
//! its length grows only with the SD of S, and a p-value of 10⁻¹⁰⁰⁰ keeps its digits.

use metapool_core::distributions::hypergeometric::Window;
use metapool_core::roots::solve_increasing;
use metapool_core::{Interval, Level, PValue};

use super::conditional::{Strata, Stratum};
use crate::PoolError;

/// Beyond this variance of S, at some ten million events, the convolutions take too long.
const LARGEST_VARIANCE: f64 = 2e6;

/// The central interval, and the two-sided p-value.
pub(super) fn infer(
    strata: &Strata,
    level: Level,
    mid_p: bool,
) -> Result<(Interval, PValue), PoolError> {
    let theta = strata.tilt_to(strata.observed);
    let ([_, _, variance], [_, null_mean, null_variance]) =
        (strata.cumulants(theta), strata.cumulants(0.0));
    if variance.max(null_variance) > LARGEST_VARIANCE {
        return Err(PoolError::TooManyEvents);
    }
    let near = Tilted { theta, window: total(&strata.strata, theta) };
    let tail = Tail { observed: strata.observed, own_share: if mid_p { 0.5 } else { 1.0 } };
    let limit = |side: f64, end: f64| {
        if strata.observed == end {
            return -side * f64::INFINITY;
        }
        let excess = |theta: f64| {
            let ln_tail =
                near.ln_mass(theta, |s| tail.share(side, s)) - near.ln_mass(theta, |_| 1.0);
            (side * (ln_tail - level.tail().ln()), f64::NAN)
        };
        solve_increasing(excess, theta, variance.sqrt().recip().min(1.0))
    };
    let ci = Interval::between(limit(1.0, strata.least), limit(-1.0, strata.most));
    let side = if strata.observed >= null_mean { 1.0 } else { -1.0 };
    let p = if mid_p {
        let one = PValue::from_ln(near.ln_null_mass(|s| tail.share(side, s)));
        (if one.value() > 0.5 { one.complement() } else { one }).times(2.0)
    } else {
        two_sided(strata, &near, side, null_mean)
    };
    Ok((ci, p))
}

/// The probability under no effect of the counts that are no likelier than the observed one.
fn two_sided(strata: &Strata, near: &Tilted, side: f64, null_mean: f64) -> PValue {
    let ln_observed = near.ln_null_mass(|s| f64::from(s == strata.observed));
    // The margin keeps a count of equal probability from being lost to rounding.
    let rare = |tilted: &Tilted, beyond: &dyn Fn(f64) -> bool| {
        let logs =
            tilted.window.terms().filter(|&(s, _)| beyond(s)).map(|(s, p)| tilted.ln_null(s, p));
        ln_sum(logs.filter(|&ln| ln <= ln_observed + 1e-7))
    };
    if ln_observed > -60.0 {
        return PValue::from_ln(rare(
            &Tilted { theta: 0.0, window: total(&strata.strata, 0.0) },
            &|_| true,
        ));
    }
    // The other tail begins about where the Legendre transform of the cumulant function is the same.
    let furthest = strata.tilt_to(if side > 0.0 { strata.least } else { strata.most }).abs();
    let excess = |distance: f64| {
        let theta = -side * distance.clamp(0.0, furthest);
        let [cumulant, mean, _] = strata.cumulants(theta);
        (theta * mean - cumulant + ln_observed, f64::NAN)
    };
    let distance = if excess(furthest).0 <= 0.0 {
        furthest
    } else {
        solve_increasing(excess, 0.0, near.theta.abs())
    };
    let theta = -side * distance.clamp(0.0, furthest);
    let far = Tilted { theta, window: total(&strata.strata, theta) };
    let tails = [
        rare(near, &|s| side * (s - null_mean) > 0.0),
        rare(&far, &|s| side * (s - null_mean) < 0.0),
    ];
    PValue::from_ln(ln_sum(tails.into_iter()))
}

struct Tail {
    observed: f64,
    own_share: f64,
}

impl Tail {
    /// How much of the count `s` belongs to the upper (1) or the lower (−1) tail.
    fn share(&self, side: f64, s: f64) -> f64 {
        if s == self.observed {
            self.own_share
        } else {
            f64::from(side * (s - self.observed) > 0.0)
        }
    }
}

/// The distribution of S at θ.
struct Tilted {
    theta: f64,
    window: Window,
}

impl Tilted {
    /// The logarithm of a sum of probabilities at another θ, up to a constant.
    fn ln_mass(&self, theta: f64, share: impl Fn(f64) -> f64 + Copy) -> f64 {
        ln_sum(
            self.window
                .terms()
                .map(|(s, p)| (share(s) * p).ln() + (theta - self.theta) * (s - self.window.first)),
        )
    }

    fn ln_null(&self, s: f64, p: f64) -> f64 {
        p.ln() + self.window.cumulant - self.theta * s
    }

    fn ln_null_mass(&self, share: impl Fn(f64) -> f64 + Copy) -> f64 {
        ln_sum(self.window.terms().map(|(s, p)| self.ln_null(s, share(s) * p)))
    }
}

/// ln Σ exp.
fn ln_sum(logs: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = logs.clone().fold(f64::MIN, f64::max);
    largest + logs.map(|ln| (ln - largest).exp()).sum::<f64>().ln()
}

/// Halving keeps the two sides of each convolution short.
fn total(strata: &[Stratum], theta: f64) -> Window {
    match strata {
        [] => Window { first: 0.0, probabilities: vec![1.0], cumulant: 0.0 },
        [only] => only.window(theta),
        _ => {
            let (left, right) = strata.split_at(strata.len() / 2);
            total(left, theta).convolve(&total(right, theta))
        }
    }
}
