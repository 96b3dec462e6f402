//! Reads a table of studies from comma-separated text.

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout)]

use std::path::Path;

use metapool_core::ExclusionReason;
use metapool_core::table::{Cell, Table};

/// A file that cannot be read as a table.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{source_name}: {problem}")]
#[non_exhaustive]
pub struct ReadError {
    /// The name of the file.
    pub source_name: String,
    /// What is wrong, and where.
    pub problem: String,
}

/// Reads tables.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct TableReader {}

impl TableReader {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be opened or is not a table.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Table, ReadError> {
        let name = path.as_ref().display().to_string();
        let file = std::fs::File::open(path)
            .map_err(|error| ReadError { source_name: name.clone(), problem: error.to_string() })?;
        self.read(file, &name)
    }

    /// Reads a stream, which errors call `name`.
    ///
    /// # Errors
    /// If it is not a table.
    pub fn read(&self, input: impl std::io::Read, name: &str) -> Result<Table, ReadError> {
        let fail = |problem: String| ReadError { source_name: name.to_owned(), problem };
        let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(input);
        let headings = reader.headers().map_err(|error| fail(error.to_string()))?.clone();
        let label = headings.iter().position(|heading| heading.eq_ignore_ascii_case("study"));
        let mut table = Table::new(name, &headings);
        for (index, record) in reader.records().enumerate() {
            let record = record.map_err(|error| fail(error.to_string()))?;
            let given = label.and_then(|column| record.get(column)).filter(|text| !text.is_empty());
            let line = record.position().map_or(index + 2, |position| position.line() as usize);
            table.push(
                given.map_or_else(|| (index + 1).to_string(), String::from),
                line,
                record.iter().map(cell),
            );
        }
        if table.rows().is_empty() {
            return Err(fail(
                "the file is empty; expected a row of headings and a row for each study".to_owned(),
            ));
        }
        table.exclude(|row| {
            row.label().eq_ignore_ascii_case("total").then_some(ExclusionReason::Total)
        });
        Ok(table)
    }
}

fn cell(text: &str) -> Cell {
    match text.parse() {
        Ok(value) => Cell::written(value, text),
        Err(_) if text == "NA" => Cell::missing(),
        Err(_) => Cell::text(text),
    }
}
