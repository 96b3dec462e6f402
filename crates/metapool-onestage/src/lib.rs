//! One-stage meta-analysis: one likelihood for all the arms' counts, or for all the patients.
//!
//! Study is always a fixed stratum, so that treatments are compared within trials only.
//!
//! ```
//! use metapool_effects::{BinaryMeasure, TwoByTwo};
//! use metapool_onestage::OneStage;
//!
//! // Small and large kidney stones: summed over both, the first treatment would seem the worse.
//! let strata = [TwoByTwo::new((81, 87), (234, 270))?, TwoByTwo::new((192, 263), (55, 80))?];
//! let fit = OneStage::new().fit_counts(&BinaryMeasure::OddsRatio.effects(&strata)?.counts()?)?;
//! assert!(fit.effect.unwrap().estimate > 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod builder;
mod counts;
mod design;
mod error;
mod families;
mod fit;
mod linear;
mod newton;
mod patients;
mod search;
mod solution;
mod two_stage;

pub use builder::{Model, OneStage, OneStageInterval, OneStageSettings, Residual, Ties};
pub use error::OneStageError;
pub use fit::{Coefficient, OneStageFit, Stratum};
pub use patients::{PatientColumns, Patients};
