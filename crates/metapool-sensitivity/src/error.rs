//! Why a check cannot be made.

use metapool_pool::PoolError;

/// Data that do not allow the check.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SensitivityError {
    /// The studies cannot be pooled.
    #[error(transparent)]
    Pool(#[from] PoolError),
    /// There are too few studies.
    #[error("{analysis} needs at least {needed} studies with an effect, and has {found}")]
    #[non_exhaustive]
    TooFewStudies {
        /// What was asked for.
        analysis: &'static str,
        /// The fewest that it needs.
        needed: usize,
        /// The number that there are.
        found: usize,
    },
}

pub(crate) fn at_least(
    needed: usize,
    found: usize,
    analysis: &'static str,
) -> Result<(), SensitivityError> {
    if found < needed {
        Err(SensitivityError::TooFewStudies { analysis, needed, found })
    } else {
        Ok(())
    }
}
