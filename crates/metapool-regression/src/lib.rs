//! Why studies differ: meta-regression and subgroups.
//!
//! ```
//! use metapool_core::Estimate;
//! use metapool_effects::{EffectSizes, Record};
//! use metapool_regression::{MetaRegression, Moderators};
//!
//! let study = |label, estimate, dose: f64| Estimate::with_se(estimate, 0.1).map(|e| Record::new(label, e).with("dose", dose));
//! let effects = EffectSizes::new().effects([study("A", 0.1, 10.0)?, study("B", 0.3, 20.0)?, study("C", 0.5, 30.0)?])?;
//! let fit = MetaRegression::new().fit(&effects, &Moderators::new().term("dose"))?;
//! assert!((fit.coefficients[1].inference.estimate - 0.02).abs() < 1e-12);
//! assert!((fit.predict([("dose", 25.0)])?.inference.estimate - 0.4).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod builder;
mod coding;
mod contrast;
mod error;
mod fit;
pub mod linear;
mod model;
mod moderators;
mod permutation;
mod projection;
mod subgroups;

pub use builder::{MetaRegression, RegressionSettings};
pub use error::RegressionError;
pub use fit::{
    Coefficient, Contrast, FittedStudy, JointTest, Prediction, QPartition, RegressionFit, TermTest,
};
pub use moderators::Moderators;
pub use permutation::Permutations;
pub use subgroups::{Subgroup, SubgroupAnalysis, SubgroupTau2, Subgrouping, Subgroups, Trend};
