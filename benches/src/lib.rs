//! Seeded data and a stopwatch for the benchmarks.

pub mod data;
pub mod measure;
