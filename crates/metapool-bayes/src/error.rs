//! Why there is no posterior.

use metapool_core::Exclusion;
use metapool_effects::EffectsError;
use metapool_effects::network::NetworkError;
use metapool_regression::RegressionError;

/// Data, priors or options that give no posterior.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BayesError {
    /// The studies lack what the likelihood needs.
    #[error(transparent)]
    Effects(#[from] EffectsError),
    /// A treatment's name is at fault.
    #[error(transparent)]
    Network(#[from] NetworkError),
    /// The moderators, or a study's variances, are at fault.
    #[error(transparent)]
    Regression(#[from] RegressionError),
    /// A prior or an option is invalid, for the reason given.
    #[error("{0}")]
    Options(String),
    /// The data do not suit the model, for the reason given.
    #[error("{0}")]
    Data(String),
    /// No study can take part, for these reasons.
    #[error("no study is left to analyse{}", .0.iter().take(20).map(|exclusion| format!("\n  {exclusion}")).collect::<String>())]
    NoStudies(Vec<Exclusion>),
    /// The posterior would not be a distribution, for the reason given.
    #[error("the posterior would be improper: {0}")]
    Improper(String),
}
