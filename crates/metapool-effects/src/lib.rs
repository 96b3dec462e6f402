//! From what a study reports to an effect estimate and its variance.
//!
//! ```
//! use metapool_effects::{BinaryMeasure, TwoByTwo};
//!
//! let trials = [TwoByTwo::new((49, 615), (67, 624))?];
//! let effects = BinaryMeasure::OddsRatio.effects(&trials)?;
//! assert!((effects.studies()[0].effect.value() + 0.3289).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`EffectSizes`] has the options, and reads a table whose rows are reported in different ways.
//! [`recover`] has the conversions that it uses.

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod builder;
mod counts;
mod data;
mod effects;
mod error;
mod formulas;
mod listing;
pub mod network;
mod options;
pub mod recover;
mod rows;
mod slips;
mod step;
mod subset;
mod typed;

pub use builder::EffectSizes;
pub use counts::{ArmCount, CountedStudy, Counts, Likelihood};
pub use data::{
    Correlation, Mean, OrdinalTable, Outcome, PairedMeans, Proportion, Rate, TwoArms, TwoByTwo,
    TwoMeans, TwoRates,
};
pub use effects::{Effects, NotEstimable, Record, Study};
pub use error::EffectsError;
pub use listing::{EffectsTable, StudyEffect, Superiority};
pub use options::{
    Correction, DifferenceCorrection, DoubleZero, EffectSettings, SdMethod, SmdFormula,
};
pub use step::Step;
pub use subset::Subset;
pub use typed::{BinaryMeasure, ContinuousMeasure, OrdinalMeasure, RateMeasure};
