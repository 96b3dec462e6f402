//! Fixed-effect and random-effects pooling.
//!
//! [`RandomEffects`] fits one model to any estimates, as fast as it can be done. [`Pooling`] gives
//! all that a review reports: both models, weights, heterogeneity with intervals, and warnings.
//!
//! ```
//! use metapool_effects::{BinaryMeasure, TwoByTwo};
//! use metapool_pool::{FixedMethod, Pooling};
//!
//! let trials = [TwoByTwo::new((49, 615), (67, 624))?, TwoByTwo::new((44, 758), (64, 771))?];
//! let analysis = Pooling::new().fit(&BinaryMeasure::OddsRatio.effects(&trials)?)?;
//! assert_eq!(analysis.summary.fixed.method, FixedMethod::MantelHaenszel);
//! assert!(analysis.summary.random.ci.upper() < 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod absolute;
mod analysis;
mod batch;
mod cautions;
mod error;
mod fixed;
mod omissions;
mod options;
mod pooling;
mod random;
mod table_tests;

pub use absolute::Absolute;
pub use analysis::{MetaAnalysis, PooledStudy, Summary};
pub use batch::{Batch, GroupSummary};
pub use error::PoolError;
pub use fixed::FixedFit;
pub use metapool_heterogeneity::Groups;
pub use omissions::Refits;
pub use options::{
    FixedMethod, I2Method, IntervalMethod, MhCounts, MhVariance, PoolSettings, PredictionMethod,
    QCentre, Tau2Interval,
};
pub use pooling::Pooling;
pub use random::{Exceedance, RandomEffects, RandomFit};
pub use table_tests::TableTests;
