//! Validated values, intervals, distributions and root finding: what every metapool crate shares.
//!
//! ```
//! use metapool_core::{Estimate, Level};
//!
//! let estimate = Estimate::with_se(0.4, 0.2)?;
//! assert!((estimate.interval(Level::default()).lower() - 0.008).abs() < 1e-4);
//! assert!((estimate.p_value().value() - 0.0455).abs() < 1e-4);
//! # Ok::<(), metapool_core::InvalidValue>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

pub mod axis;
mod choice;
mod convention;
pub mod display;
pub mod distributions;
mod error;
mod estimate;
mod exclusion;
mod inference;
mod interval;
mod measure;
pub mod ranking;
pub mod roots;
mod significance;
pub mod table;
mod warning;

pub use choice::{Choice, UnknownChoice};
pub use convention::{Better, Convention};
pub use error::InvalidValue;
pub use estimate::{Estimate, Evidence};
pub use exclusion::{Exclusion, ExclusionReason};
pub use inference::{Comparison, Inference};
pub use interval::{Interval, Level};
pub use measure::{Measure, Natural, Scale};
pub use significance::{ChiSquaredTest, PValue};
pub use warning::Warning;
