//! Figures from results. Each is laid out from measured text in an embedded font, so the same
//! result gives the same bytes on every machine.
//!
//! ```
//! use metapool_effects::{BinaryMeasure, TwoByTwo};
//! use metapool_plot::{ForestPlot, PlotOptions};
//! use metapool_pool::Pooling;
//!
//! let trials = [TwoByTwo::new((49, 615), (67, 624))?, TwoByTwo::new((44, 758), (64, 771))?];
//! let analysis = Pooling::new().fit(&BinaryMeasure::OddsRatio.effects(&trials)?)?;
//! let figure = ForestPlot::new(&analysis).draw(&PlotOptions::new().title("Aspirin"))?;
//! assert!(figure.to_svg().contains("Aspirin"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The feature `export` adds PNG and PDF.

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod canvas;
mod error;
mod forests;
mod graph;
mod options;
mod rankogram;
mod scatters;

pub use canvas::{Figure, UserFont};
pub use error::PlotError;
pub use forests::{ForestPlot, Models, NetworkForestPlot, PosteriorForestPlot, RefitPlot, Sort};
pub use graph::NetworkGraph;
pub use options::PlotOptions;
pub use rankogram::Rankogram;
pub use scatters::{
    BaujatPlot, BubblePlot, FunnelAxis, FunnelPlot, LabbePlot, NetworkFunnelPlot, PosteriorPlot,
    ProfilePlot, RadialPlot,
};
