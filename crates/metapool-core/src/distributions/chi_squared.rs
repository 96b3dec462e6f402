//! The χ² distribution.

use std::f64::consts::LN_2;

use super::incomplete::{self, Side, Tails};
use super::normal;
use crate::PValue;

fn tails(x: f64, df: f64) -> Tails {
    let x = if x < 0.0 { 0.0 } else { x };
    incomplete::gamma(0.5 * df, 0.5 * x, x.ln() - LN_2)
}

/// P(X > x).
pub fn sf(x: f64, df: f64) -> PValue {
    tails(x, df).upper
}

/// P(X ≤ x).
pub fn cdf(x: f64, df: f64) -> PValue {
    tails(x, df).lower
}

/// The x with P(X ≤ x) = `p`.
pub fn quantile(p: f64, df: f64) -> f64 {
    invert(p, df, Side::Lower, -normal::upper_quantile(p))
}

/// The x with P(X > x) = `p`.
pub fn upper_quantile(p: f64, df: f64) -> f64 {
    invert(p, df, Side::Upper, normal::upper_quantile(p))
}

fn invert(p: f64, df: f64, side: Side, z: f64) -> f64 {
    if !(df > 0.0 && df.is_finite()) {
        return f64::NAN;
    }
    // Wilson and Hilferty's cube gives the start.
    let spread = 2.0 / (9.0 * df);
    let start = (0.5 * df).ln() + 3.0 * (1.0 - spread + z * spread.sqrt()).max(0.1).ln();
    2.0 * incomplete::invert(|u| incomplete::gamma(0.5 * df, u.exp(), u), p, side, start).exp()
}
