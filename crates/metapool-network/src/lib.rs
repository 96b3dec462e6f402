//! Indirect comparison and network meta-analysis, by generalised least squares, study by study.
//!
//! ```
//! use metapool_core::Estimate;
//! use metapool_effects::EffectSizes;
//! use metapool_network::NetworkModel;
//!
//! let contrasts = [("1", "A", "C", Estimate::with_se(-0.5, 0.3)?), ("2", "B", "C", Estimate::with_se(-0.1, 0.4)?)];
//! let analysis = NetworkModel::new().fit(&EffectSizes::new().network_of_contrasts(contrasts)?)?;
//! let a_against_b = analysis.fixed.comparison("A", "B").unwrap().inference;
//! assert!((a_against_b.estimate + 0.4).abs() < 1e-12 && (a_against_b.se - 0.5).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod analysis;
mod designs;
mod effects;
mod error;
mod indirect;
mod leave_one_out;
mod model;
mod split;

pub use analysis::{NetworkAnalysis, NetworkFit, NetworkSettings, StudyContrast, Treatment};
pub use designs::{DesignTest, NetworkHeterogeneity};
pub use effects::TreatmentEffects;
pub use error::NetworkModelError;
pub use indirect::{Bucher, IndirectComparison, IndirectFit, Link, bucher};
pub use leave_one_out::NetworkRefit;
pub use metapool_core::Comparison;
pub use model::NetworkModel;
pub use split::Split;
