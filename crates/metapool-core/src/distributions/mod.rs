//! Tail probabilities and quantiles, good to about 12 digits in the far tails and at any degrees
//! of freedom. Every tail carries its logarithm, so that it survives underflow.
//!
//! statrs is used where it is accurate and cannot panic or hang: the normal quantile, and the
//! incomplete gamma and beta functions at moderate arguments. No other module calls it.
//!
//! Nothing here panics. A statistic that is NaN, or a parameter that is not positive, has a tail
//! of 1; a quantile is NaN if its probability is outside 0 to 1 or a parameter is not positive.
//!
//! ```
//! use metapool_core::distributions::{chi_squared, normal, student_t};
//!
//! assert!((student_t::upper_quantile(0.025, 6.0) - 2.446912).abs() < 1e-6);
//! assert!((chi_squared::sf(3.841459, 1.0).value() - 0.05).abs() < 1e-7);
//! assert!((normal::sf(100.0).log10() + 2173.8715).abs() < 1e-4);
//! ```

pub mod beta;
pub mod chi_squared;
pub mod fisher_f;
#[doc(hidden)]
pub mod hypergeometric;
mod incomplete;
pub mod normal;
pub mod student_t;

use crate::PValue;

/// ln |Γ(x)|.
pub fn ln_gamma(x: f64) -> f64 {
    libm::lgamma(x)
}

/// ln Γ(x) less Stirling's approximation, (x − ½) ln x − x + ½ ln 2π, for x > 0.
///
/// Ratios of gamma functions at large arguments keep their digits when written with it.
#[doc(hidden)]
pub fn stirling_error(x: f64) -> f64 {
    if x < 15.0 {
        return ln_gamma(x) - (x - 0.5) * x.ln() + x - 0.5 * std::f64::consts::TAU.ln();
    }
    let s = 1.0 / (x * x);
    (1.0 / 12.0 - s * (1.0 / 360.0 - s * (1.0 / 1260.0 - s * (1.0 / 1680.0 - s / 1188.0)))) / x
}

/// The two-sided p-value of a statistic: from t on `df` degrees of freedom, or the normal for `None`.
#[inline]
pub fn two_sided(statistic: f64, df: Option<f64>) -> PValue {
    df.map_or_else(|| normal::two_sided(statistic), |df| student_t::two_sided(statistic, df))
}
