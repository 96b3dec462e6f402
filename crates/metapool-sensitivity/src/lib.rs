//! How far a pooled result can be trusted. The refits run on rayon, and their results do not depend
//! on the number of threads.
//!
//! ```
//! use metapool_effects::{BinaryMeasure, TwoByTwo};
//! use metapool_pool::Pooling;
//! use metapool_sensitivity::LeaveOneOut;
//!
//! let trials = [TwoByTwo::new((49, 615), (67, 624))?, TwoByTwo::new((44, 758), (64, 771))?];
//! let result = LeaveOneOut::new(&BinaryMeasure::OddsRatio.effects(&trials)?, Pooling::new())?;
//! assert!((result.leave_one_out[1].summary.random.estimate + 0.3289).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod bias;
mod cumulative;
mod error;
mod influence;
mod leave_one_out;
mod scenarios;

pub use bias::{Begg, FailSafe, FilledStudy, Side, SmallStudyEffects, TrimAndFill};
pub use cumulative::{Cumulative, Order};
pub use error::SensitivityError;
pub use influence::{Influence, Shrunken, StudyInfluence};
pub use leave_one_out::{LeaveOneOut, Refit};
pub use scenarios::{Conclusion, Scenario, ScenarioKind, Scenarios, Verdict};
