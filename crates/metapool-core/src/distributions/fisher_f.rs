//! The F distribution.

use super::incomplete;
use crate::PValue;

/// P(F > x), on `df1` and `df2` degrees of freedom.
pub fn sf(x: f64, df1: f64, df2: f64) -> PValue {
    incomplete::beta(0.5 * df1, 0.5 * df2, x.ln() + (df1 / df2).ln()).upper
}
