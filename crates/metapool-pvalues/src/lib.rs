//! Combines independent p-values. Everything is done in logarithms, so 10⁻³⁰⁰ keeps its digits.
//!
//! ```
//! use metapool_core::PValue;
//! use metapool_pvalues::{CombinedPValues, PValueMethod, StudyPValue};
//!
//! let studies = [
//!     StudyPValue::one_sided("Alpha", PValue::new(0.01)?),
//!     StudyPValue::one_sided("Beta", PValue::new(0.2)?),
//! ];
//! let combined = CombinedPValues::new(studies)?;
//! let fisher = combined.test(PValueMethod::Fisher).and_then(|test| test.p).unwrap();
//! assert!((fisher.value() - 0.002 * (1.0 - 0.002_f64.ln())).abs() < 1e-15);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod combined;
mod irwin_hall;
mod methods;
mod study;

pub use combined::{CombinedPValues, PValuesError};
pub use methods::{CombinedTest, PValueMethod};
pub use study::{Direction, Sides, StudyPValue};
