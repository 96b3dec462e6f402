//! Meta-analysis: from what trials report to a pooled result, on a τ² solver that cannot fail.
//!
//! ```
//! use metapool::prelude::*;
//!
//! let trials = [TwoByTwo::new((49, 615), (67, 624))?, TwoByTwo::new((44, 758), (64, 771))?];
//! let effects = BinaryMeasure::OddsRatio.effects(&trials)?;
//! let fit = RandomEffects::new().tau2(Tau2Method::Reml).interval(IntervalMethod::Hksj).fit(&effects)?;
//! println!("{fit}");
//! # Ok::<(), metapool::Error>(())
//! ```
//!
//! Data go one way: a file becomes a [`Table`](core::table::Table), its rows become
//! [`Effects`](effects::Effects), and those become one result value, from which all output is drawn.
//! Each module here is a crate of its own, for those who need only that part.

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod arm_network;
#[cfg(feature = "io")]
pub mod batch;
mod error;
#[cfg(feature = "io")]
pub mod revman;

pub use arm_network::ArmNetworkAnalysis;
pub use error::Error;
pub use metapool_bayes as bayes;
pub use metapool_core as core;
pub use metapool_effects as effects;
pub use metapool_heterogeneity as heterogeneity;
#[cfg(feature = "io")]
pub use metapool_io as io;
pub use metapool_network as network;
pub use metapool_onestage as onestage;
#[cfg(feature = "plot")]
pub use metapool_plot as plot;
pub use metapool_pool as pool;
pub use metapool_pvalues as pvalues;
pub use metapool_regression as regression;
pub use metapool_sensitivity as sensitivity;

/// The names that most programs need.
pub mod prelude {
    pub use metapool_bayes::{Bayes, EffectPrior, TauPrior};
    pub use metapool_core::{
        Better, Choice, Convention, Estimate, Evidence, Interval, Level, Measure, PValue, Scale,
    };
    pub use metapool_effects::{
        BinaryMeasure, ContinuousMeasure, Correction, DoubleZero, EffectSizes, Effects, Likelihood,
        OrdinalMeasure, OrdinalTable, RateMeasure, Record, SdMethod, TwoByTwo, TwoMeans, TwoRates,
    };
    pub use metapool_heterogeneity::{Tau2, Tau2Method};
    #[cfg(feature = "io")]
    pub use metapool_io::TableReader;
    pub use metapool_network::{Bucher, NetworkAnalysis, NetworkModel};
    pub use metapool_onestage::{Model, OneStage, PatientColumns, Patients};
    #[cfg(feature = "plot")]
    pub use metapool_plot::{ForestPlot, FunnelPlot, PlotOptions};
    pub use metapool_pool::{
        Batch, FixedMethod, Groups, IntervalMethod, MetaAnalysis, Pooling, PredictionMethod,
        RandomEffects, RandomFit,
    };
    pub use metapool_pvalues::{CombinedPValues, PValueMethod, StudyPValue};
    pub use metapool_regression::{MetaRegression, Moderators, Subgrouping};
    pub use metapool_sensitivity::{
        Cumulative, Influence, LeaveOneOut, Scenarios, SmallStudyEffects,
    };
}

/// Runs the Rust in the README.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;
