//! Bad cells, with their places.

use std::fmt;

/// A cell that does not hold what it should.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Fault {
    /// The row's number in its source, as a spreadsheet shows it.
    pub row: usize,
    /// The study's label.
    pub study: String,
    /// The column.
    pub column: String,
    /// What the cell holds; `None` if it is empty.
    pub found: Option<String>,
    /// What it should hold.
    pub expected: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { row, study, column, found, expected } = self;
        write!(f, "row {row} ({study}), column {column}: expected {expected}, found ")?;
        match found {
            Some(text) if text.chars().count() > 60 => write!(f, "\"{text:.60}…\""),
            Some(text) => write!(f, "\"{text}\""),
            None => f.write_str("nothing"),
        }
    }
}

/// All the bad cells of a table, so that they can be mended in one go.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Faults {
    /// The name of the file or sheet.
    pub table: String,
    /// The cells, in the order of the rows. The message shows the first 200.
    pub faults: Vec<Fault>,
}

impl Faults {
    /// Succeeds if there are no faults.
    ///
    /// # Errors
    /// With all of them otherwise.
    pub fn check(table: &str, mut faults: Vec<Fault>) -> Result<(), Self> {
        faults.sort_by_key(|fault| fault.row);
        let mut seen = std::collections::HashSet::new();
        faults.retain(|fault| seen.insert((fault.row, fault.column.clone())));
        if faults.is_empty() { Ok(()) } else { Err(Self { table: table.to_owned(), faults }) }
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 200;
        if let [fault] = self.faults.as_slice() {
            return write!(f, "{}, {fault}", self.table);
        }
        write!(f, "{} has {} bad cells:", self.table, self.faults.len())?;
        self.faults.iter().take(SHOWN).try_for_each(|fault| write!(f, "\n  {fault}"))?;
        match self.faults.len().saturating_sub(SHOWN) {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}

/// A column that an option names and the table lacks.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("there is no column \"{column}\"; the columns are {}", found.join(", "))]
#[non_exhaustive]
pub struct AbsentColumn {
    /// The name that was given.
    pub column: String,
    /// The table's headings.
    pub found: Vec<String>,
}

impl AbsentColumn {
    pub(super) fn check(headings: &[String], column: &str) -> Result<(), Self> {
        super::row::position(headings, column)
            .map(drop)
            .ok_or_else(|| Self { column: column.to_owned(), found: headings.to_vec() })
    }
}
