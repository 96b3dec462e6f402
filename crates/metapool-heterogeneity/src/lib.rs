//! Q, I² and the estimators of τ², the variance between studies.
//!
//! Every estimator returns an answer for every valid sample, in any units, and ML and REML return
//! the global maximum of their likelihood. There is nothing to tune.
//!
//! ```
//! use metapool_core::{Estimate, Level};
//! use metapool_heterogeneity::{Sample, Tau2Method};
//!
//! let estimates = [Estimate::with_se(0.0, 1.0)?, Estimate::with_se(4.0, 1.0)?];
//! let sample = Sample::new(&estimates)?;
//! let fit = sample.fit(Tau2Method::Reml)?;
//! assert!((fit.tau2 - 7.0).abs() < 1e-12);
//! println!("{:?}", sample.heterogeneity(&fit, Level::default()).intervals.tau2_ci);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod dispatched;
mod error;
mod fit;
mod groups;
mod kernel;
mod layers;
mod lockstep;
mod method;
mod omission;
mod plain_sums;
mod profile;
mod real;
mod sample;
mod series;
pub mod solver;
mod summary;

pub use error::HeterogeneityError;
pub use fit::{Tau2Fit, WeightedMean};
pub use groups::Groups;
pub use method::{Tau2, Tau2Method};
pub use omission::Omissions;
pub use profile::{Profile, ProfileCurve};
pub use sample::Sample;
pub use summary::{Heterogeneity, HeterogeneityIntervals};
