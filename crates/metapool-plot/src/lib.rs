#![doc = include_str!("../README.md")]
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
