//! Why a network cannot be analysed.

use metapool_core::InvalidValue;
use metapool_effects::network::NetworkError;
use metapool_heterogeneity::{HeterogeneityError, Tau2Method};
use metapool_pool::PoolError;
use metapool_regression::RegressionError;

/// A network, or options, that do not allow the analysis.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkModelError {
    /// The data, or a treatment's name, are at fault.
    #[error(transparent)]
    Network(#[from] NetworkError),
    /// The model cannot be fitted.
    #[error(transparent)]
    Regression(#[from] RegressionError),
    /// The estimator is not defined for a network.
    #[error("τ² by {} is not defined for a network; use reml, ml, dl, pm or a value", .0.code())]
    Estimator(Tau2Method),
    /// There is no single chain of comparisons to use; the text says why, and what settles it.
    #[error("{0}")]
    Chain(String),
}

macro_rules! through_regression {
    ($($type:ty),+) => {$(
        impl From<$type> for NetworkModelError {
            fn from(error: $type) -> Self {
                Self::Regression(error.into())
            }
        }
    )+};
}

through_regression!(HeterogeneityError, InvalidValue, PoolError);
