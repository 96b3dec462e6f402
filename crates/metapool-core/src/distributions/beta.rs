//! The beta distribution with shapes a and b.

use super::incomplete::{self, Side};
use crate::PValue;

/// P(X ≤ x).
pub fn cdf(x: f64, a: f64, b: f64) -> PValue {
    let x = x.clamp(0.0, 1.0);
    incomplete::beta(a, b, (x / (1.0 - x)).ln()).lower
}

/// The x with P(X ≤ x) = `p`.
pub fn quantile(p: f64, a: f64, b: f64) -> f64 {
    if !(a > 0.0 && b > 0.0 && (a + b).is_finite()) {
        return f64::NAN;
    }
    let logit = incomplete::invert(|u| incomplete::beta(a, b, u), p, Side::Lower, (a / b).ln());
    1.0 / (1.0 + (-logit).exp())
}
