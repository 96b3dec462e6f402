//! Student's t distribution, on any positive degrees of freedom, infinity included.

use super::incomplete::{self, Side, Tails};
use super::normal;
use crate::PValue;

/// From here t and the normal agree to rounding wherever the tail is above 10⁻³⁰⁰.
const NORMAL_DF: f64 = 1e22;

/// t²/(df + t²) is Beta(½, df/2).
fn tails(ln_odds: f64, df: f64) -> Tails {
    incomplete::beta(0.5, 0.5 * df, ln_odds)
}

/// P(|T| > |t|).
pub fn two_sided(t: f64, df: f64) -> PValue {
    if df >= NORMAL_DF {
        normal::two_sided(t)
    } else {
        tails(2.0 * (t.abs() / df.sqrt()).ln(), df).upper
    }
}

/// P(T > t).
pub fn sf(t: f64, df: f64) -> PValue {
    let beyond = two_sided(t, df).times(0.5);
    match t {
        _ if t.is_nan() || df.is_nan() || df <= 0.0 => PValue::ONE,
        ..0.0 => beyond.complement(),
        _ => beyond,
    }
}

/// The t with P(T > t) = `p`.
pub fn upper_quantile(p: f64, df: f64) -> f64 {
    if p > 0.5 {
        return -upper_quantile(1.0 - p, df);
    }
    let z = normal::upper_quantile(p);
    if df.is_nan() || df <= 0.0 {
        return f64::NAN;
    }
    if df >= NORMAL_DF {
        return z;
    }
    // The Cornish-Fisher expansion gives the start.
    let (z2, s) = (z * z, 1.0 / df);
    let guess = z * (1.0 + s * ((z2 + 1.0) / 4.0 + s * ((5.0 * z2 + 16.0) * z2 + 3.0) / 96.0));
    let start = (guess * guess * s).ln();
    let ln_odds = incomplete::invert(|u| tails(u, df), 2.0 * p, Side::Upper, start);
    df.sqrt() * (0.5 * ln_odds).exp()
}
