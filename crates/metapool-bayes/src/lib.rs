//! Bayesian pairwise and network meta-analysis, with no model code to write.
//!
//! Under the normal likelihood τ is integrated out numerically, so the answer is deterministic. The
//! binomial and Poisson likelihoods are sampled, and need the feature `mcmc`.
//!
//! ```
//! use metapool_bayes::{Bayes, TauPrior};
//! use metapool_effects::{BinaryMeasure, TwoByTwo};
//!
//! let trials = [TwoByTwo::new((49, 615), (67, 624))?, TwoByTwo::new((44, 758), (64, 771))?];
//! let effects = BinaryMeasure::OddsRatio.effects(&trials)?;
//! let analysis = Bayes::new().tau_prior(TauPrior::HalfNormal(0.5)).fit(&effects)?;
//! assert!(analysis.effect.unwrap().probability_positive < 0.2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod analysis;
mod builder;
mod error;
mod integration;
mod posterior;
mod priors;
mod problem;
#[cfg(feature = "mcmc")]
mod sampling;
mod summarise;

pub use analysis::{
    BayesAnalysis, Draws, PosteriorComparison, PosteriorTerm, PriorScenario, Sampling,
    ShrunkenStudy,
};
pub use builder::{Bayes, BayesSettings};
pub use error::BayesError;
pub use posterior::{Diagnostics, Posterior};
pub use priors::{EffectPrior, TauPrior};
