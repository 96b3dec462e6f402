//! One study's cells.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{AbsentColumn, Cell, Fault};
use crate::InvalidValue;

/// A labelled row, cheap to clone. It is serialized as a map from heading to cell.
#[derive(Debug, Clone, Default)]
pub struct Row {
    label: Arc<str>,
    number: usize,
    headings: Arc<[String]>,
    cells: Arc<[Cell]>,
}

pub(super) fn position(headings: &[String], column: &str) -> Option<usize> {
    headings.iter().position(|heading| heading.eq_ignore_ascii_case(column))
}

/// What should stand in place of this text, for it to be a number.
fn wanted(text: &str) -> &'static str {
    let doubtful = |(whole, rest): (&str, &str)| {
        whole.parse::<i16>().is_ok() && rest.len() == 3 && rest.parse::<u16>().is_ok()
    };
    match text {
        _ if text.starts_with(['<', '>', '≤', '≥']) => "an exact number, not a bound",
        _ if text.ends_with('%') => "a number, not a percentage",
        _ if text
            .split(['/', ' ', '(', ')', '±'])
            .filter_map(|part| part.split_once([',', '.']))
            .any(doubtful)
            && !text.contains(char::is_alphabetic) =>
        {
            "one number, whose mark is clearly decimal or between thousands (--decimal point or comma settles that)"
        }
        _ => "a number",
    }
}

impl Row {
    pub(super) fn new(
        label: &str,
        number: usize,
        headings: Arc<[String]>,
        cells: impl IntoIterator<Item = Cell>,
    ) -> Self {
        let cells = cells
            .into_iter()
            .chain(std::iter::repeat_with(Cell::missing))
            .take(headings.len())
            .collect();
        Self { label: label.into(), number, headings, cells }
    }

    /// The study's label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The row's number in its source.
    pub fn place(&self) -> usize {
        self.number
    }

    /// Every heading with its cell.
    pub fn cells(&self) -> impl Iterator<Item = (&str, &Cell)> {
        self.headings.iter().map(String::as_str).zip(self.cells.iter())
    }

    /// Whether the row has no columns at all.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Whether there is a column of this name, with or without a value here.
    pub fn has_column(&self, column: &str) -> bool {
        position(&self.headings, column).is_some()
    }

    /// The cell in a column, unless it or the column is missing.
    pub fn get(&self, column: &str) -> Option<&Cell> {
        self.cells.get(position(&self.headings, column)?).filter(|cell| !cell.is_missing())
    }

    /// The same row with some cells replaced.
    pub fn with_cells(&self, mut replacement: impl FnMut(&str, &Cell) -> Cell) -> Self {
        Self {
            cells: self.cells().map(|(heading, cell)| replacement(heading, cell)).collect(),
            ..self.clone()
        }
    }

    /// The same row with one more cell, or with a new value in a column that it has.
    pub fn with(&self, column: &str, cell: impl Into<Cell>) -> Self {
        let others = self.cells().filter(|(heading, _)| !heading.eq_ignore_ascii_case(column));
        let (headings, cells): (Vec<_>, Vec<_>) = others
            .map(|(heading, cell)| (heading.to_owned(), cell.clone()))
            .chain([(column.to_owned(), cell.into())])
            .unzip();
        Self { headings: headings.into(), cells: cells.into(), ..self.clone() }
    }

    /// Succeeds if there is a column of this name.
    ///
    /// # Errors
    /// With the columns that there are.
    pub fn require(&self, column: &str) -> Result<(), AbsentColumn> {
        AbsentColumn::check(&self.headings, column)
    }

    /// The number in a column, if there is a value.
    ///
    /// # Errors
    /// If the value is text.
    pub fn optional(&self, column: &str) -> Result<Option<f64>, Fault> {
        self.get(column).map(|_| self.number(column)).transpose()
    }

    /// The number in a column.
    ///
    /// # Errors
    /// If it is text or missing.
    pub fn number(&self, column: &str) -> Result<f64, Fault> {
        self.get(column)
            .and_then(Cell::value)
            .ok_or_else(|| self.fault(column, wanted(self.get(column).map_or("", Cell::as_str))))
    }

    /// The sign in a column, as 1 or −1, if there is a value: `+`, `-`, or any number but 0.
    ///
    /// # Errors
    /// For any other value.
    pub fn sign(&self, column: &str) -> Result<Option<f64>, Fault> {
        let read = |cell: &Cell| match (cell.value(), cell.as_str().to_lowercase().as_str()) {
            (Some(value), _) if value != 0.0 => Ok(value.signum()),
            (_, "+" | "positive") => Ok(1.0),
            (_, "-" | "−" | "–" | "negative") => Ok(-1.0),
            _ => Err(self.fault(column, "+ or -")),
        };
        self.get(column).map(read).transpose()
    }

    /// Whether a column says yes. A missing value says no.
    ///
    /// # Errors
    /// Unless the value is yes, no, true, false, 1 or 0.
    pub fn flag(&self, column: &str) -> Result<bool, Fault> {
        let Some(cell) = self.get(column) else { return Ok(false) };
        match (cell.value(), cell.as_str().to_lowercase().as_str()) {
            (Some(1.0), _) | (_, "yes" | "y" | "true") => Ok(true),
            (Some(0.0), _) | (_, "no" | "n" | "false") => Ok(false),
            _ => Err(self.fault(column, "yes or no (or true, false, 1, 0)")),
        }
    }

    /// The fault of this row's cell in `column`, where `expected` was wanted.
    pub fn fault(&self, column: &str, expected: impl Into<String>) -> Fault {
        Fault {
            row: self.number,
            study: self.label.to_string(),
            column: column.to_owned(),
            heading: None,
            found: self.get(column).map(|cell| cell.as_str().into()),
            expected: expected.into(),
        }
    }

    /// Places a constructor's error in this row.
    pub fn blame(&self, error: InvalidValue) -> Fault {
        let fault = self.fault(&error.field, error.expected);
        Fault {
            found: fault.found.or_else(|| Some(crate::display::compact(error.value).into())),
            ..fault
        }
    }

    fn by_heading(&self) -> BTreeMap<&str, &Cell> {
        self.cells().collect()
    }
}

/// Rows are equal when they hold the same cells under the same headings.
impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        self.by_heading() == other.by_heading()
    }
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.by_heading().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Row {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (headings, cells): (Vec<String>, Vec<Cell>) =
            BTreeMap::<String, Cell>::deserialize(deserializer)?.into_iter().unzip();
        Ok(Self { headings: headings.into(), cells: cells.into(), ..Self::default() })
    }
}
