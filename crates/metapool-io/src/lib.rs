//! Reads the files that reviewers have: delimited text, spreadsheets, JSON, and RevMan's formats.
//!
//! The format, the encoding, the separator, the place of the header and the meaning of the headings
//! are detected. Where a file is truly ambiguous, the error names the option that settles it.
//!
//! ```
//! use metapool_io::TableReader;
//!
//! let text = "Trial;Aspirin n/N;Placebo n/N\nMRC-1;49/615;67/624\n";
//! let table = TableReader::new().read(text.as_bytes(), "trials.csv")?;
//! assert_eq!(table.rows()[0].number("n2")?, 624.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

mod cells;
mod error;
mod formats;
mod grid;
mod headings;
pub mod limits;
mod plan;
mod reader;
pub mod revman;
pub mod stream;
mod structure;
mod tabulate;
mod totals;

pub use cells::Decimal;
pub use error::{Problem, ReadError};
pub use reader::{Contents, TableReader};
