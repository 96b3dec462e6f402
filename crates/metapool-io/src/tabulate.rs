//! From a grid to a table: the header, the mapping, and each cell's number.

use std::collections::HashSet;

use metapool_core::table::{Cell, Provenance, Table};
use metapool_core::{Choice, ExclusionReason};

use crate::cells::{self, Decimal, Marks, Shape};
use crate::grid::{Grid, Line};
use crate::headings::{Column, Link, Mapping, split, vocabulary};
use crate::structure::{self, Header, RowKind};
use crate::{Problem, TableReader, limits};

/// How one column of the table is read.
struct Plan {
    name: String,
    source: usize,
    decimal: Option<Decimal>,
    /// Whether its cells are numbers, so that a dash or "unclear" can only mean a missing one.
    numeric: bool,
    /// The number of the table's columns that share its source, if it is a column of data.
    sharers: Option<usize>,
}

const TEXTS: [&str; 6] =
    ["treatment", "treatment1", "treatment2", "direction", "measure", "reverse"];

fn is_data(link: &Link) -> bool {
    vocabulary::is_canonical(&link.target) && !TEXTS.contains(&link.target.as_str())
}

pub(crate) fn tabulate(
    grid: &Grid,
    source: &str,
    mut notes: Vec<String>,
    reader: &TableReader,
) -> Result<Table, Problem> {
    let mut header = structure::find_header(grid, &reader.named())
        .filter(|header| header.body < grid.len())
        .ok_or(Problem::Empty)?;
    let body = || grid.lines().skip(header.body);
    // R writes no heading above its row names.
    let written = grid.line(header.body - 1).len;
    if grid.delimited
        && header.body == 1
        && body().all(|line| line.len == written + 1)
        && has_row_names(body(), written)
    {
        header.names.insert(0, String::new());
    }
    let shape = |column: usize| {
        body().take(2000).find_map(|line| cells::compound(line.get(column))).map(|found| found.0)
    };
    let columns: Vec<Column<'_>> = header
        .names
        .iter()
        .enumerate()
        .map(|(place, heading)| Column { heading, shape: shape(place) })
        .collect();
    let mut mapping = Mapping::new(&columns, &reader.columns, reader.infer)?;
    mapping.label.retain(|&column| {
        !header.names[column].is_empty() || body().any(|line| !line.get(column).is_empty())
    });
    if header.start > 0 {
        notes.push(format!(
            "the header is row {}; what is above it was skipped",
            grid.line(header.start).number
        ));
    }
    let lines = studies(grid, &header, &mapping, &mut notes)?;
    if lines.len().saturating_mul(header.names.len()) > limits::CELLS {
        return Err(Problem::Limit(limits::CELLS, "cells"));
    }
    let plans = plan(grid, &lines, &header, &mapping, reader.decimal);
    let measure = mapping.measure.filter(|_| !mapping.has("measure"));
    let mut table = Table::new(
        source,
        plans.iter().map(|plan| plan.name.as_str()).chain(measure.map(|_| "measure")),
    );
    let (mut previous, mut totals) = (String::new(), HashSet::new());
    for (place, line) in lines.iter().map(|&index| grid.line(index)).enumerate() {
        let own = mapping
            .label
            .iter()
            .map(|&column| line.get(column))
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(" ");
        let unlabelled_sum = own.is_empty()
            && !mapping.label.is_empty()
            && place + 1 == lines.len()
            && is_sum(&table, &plans, line);
        if unlabelled_sum
            || structure::is_total(&own)
            || (mapping.label.is_empty() && structure::is_total(line.get(0)))
        {
            totals.insert(line.number);
        }
        // Where a study has a row for each arm, only its first may carry the label.
        let continues = own.is_empty()
            && !previous.is_empty()
            && mapping.has("treatment")
            && !mapping.label.is_empty();
        if !continues {
            previous = if own.is_empty() { (place + 1).to_string() } else { own };
        }
        table.push(
            &previous,
            line.number,
            plans
                .iter()
                .map(|plan| plan.read(line))
                .chain(measure.map(|measure| Cell::text(measure.code()))),
        );
    }
    table.exclude(|row| totals.contains(&row.place()).then_some(ExclusionReason::Total));
    let label = (!mapping.label.is_empty()).then(|| {
        (
            "study".to_owned(),
            mapping
                .label
                .iter()
                .map(|&column| header.names[column].as_str())
                .collect::<Vec<_>>()
                .join(" + "),
        )
    });
    let renamed = label.into_iter().chain(
        mapping.links.iter().map(|link| (link.target.clone(), header.names[link.source].clone())),
    );
    table.set_provenance(Provenance::new(
        renamed.filter(|(target, heading)| !target.eq_ignore_ascii_case(heading)).collect(),
        notes,
        mapping.hints,
    ));
    Ok(table)
}

/// Whether the first cells are 1, 2, 3 and so on, with a last column that is not merely a trailing separator.
fn has_row_names<'a>(lines: impl Iterator<Item = Line<'a>> + Clone, last: usize) -> bool {
    lines.clone().any(|line| !line.get(last).is_empty())
        && lines.zip(1_usize..).all(|(line, place)| line.get(0).parse() == Ok(place))
}

/// Whether a row's counts are the sums of all those above it, of which there are several.
fn is_sum(table: &Table, plans: &[Plan], line: Line<'_>) -> bool {
    let counts: Vec<&Plan> =
        plans.iter().filter(|plan| ["events", "n"].contains(&split(&plan.name).0)).collect();
    let sum = |plan: &Plan| {
        table.rows().iter().filter_map(|row| row.get(&plan.name)?.value()).sum::<f64>()
    };
    table.rows().len() > 1
        && !counts.is_empty()
        && counts.iter().all(|plan| plan.read(line).value() == Some(sum(plan)))
}

/// The places of the rows that are studies. A row whose cells do not line up with the header is an error.
fn studies(
    grid: &Grid,
    header: &Header,
    mapping: &Mapping,
    notes: &mut Vec<String>,
) -> Result<Vec<usize>, Problem> {
    let mut data: Vec<usize> =
        mapping.links.iter().filter(|link| is_data(link)).map(|link| link.source).collect();
    if data.is_empty() {
        data = (0..header.names.len()).collect();
    }
    let holds_data =
        |index: &usize| data.iter().any(|&column| cells::is_numeric(grid.line(*index).get(column)));
    let number =
        |index: Option<usize>, otherwise| index.map_or(otherwise, |index| grid.line(index).number);
    let span = (
        number((header.body..grid.len()).find(holds_data), 0),
        number((header.body..grid.len()).rfind(holds_data), usize::MAX),
    );
    let heading: Vec<Line<'_>> =
        (header.start..header.body).map(|index| grid.line(index)).collect();
    let (mut kept, mut skipped, mut after_gap, width) =
        (Vec::new(), Vec::new(), false, header.names.len());
    for index in header.body..grid.len() {
        let line = grid.line(index);
        after_gap |= line.number > span.1 && line.number > grid.line(index - 1).number + 1;
        match structure::classify(
            line,
            &heading,
            &data,
            mapping.label.first().copied(),
            span,
            after_gap,
        ) {
            RowKind::Study => kept.push(index),
            RowKind::Header | RowKind::Note => skipped.push(line.number.to_string()),
        }
    }
    // With a cell too many or too few, every number after it would land in the wrong column.
    let lines = || kept.iter().map(|&index| grid.line(index)).filter(|_| grid.delimited);
    let written = heading.iter().map(|line| line.len).max().unwrap_or(0).max(width);
    let short = |line: &Line<'_>| line.len < width && line.filled().count() > 1;
    let usual = lines().map(|line| line.len).min().unwrap_or(0).max(written);
    if let Some(line) =
        lines().find(|line| line.width() > written || line.len > usual + 1 || short(line))
    {
        let cause = if line.len < width {
            "a cell is missing, or the file is cut short"
        } else {
            "a cell may hold the separator, and then needs quotation marks"
        };
        return Err(Problem::Malformed(format!(
            "row {} ({:.40}) has {} cells, but the header has {width}; {cause}",
            line.number,
            line.get(mapping.label.first().copied().unwrap_or(0)),
            line.len
        )));
    }
    if !skipped.is_empty() {
        notes.push(format!(
            "skipped as notes or repeated headings: row {}",
            metapool_core::display::list(&skipped)
        ));
    }
    if kept.is_empty() { Err(Problem::Empty) } else { Ok(kept) }
}

fn plan(
    grid: &Grid,
    lines: &[usize],
    header: &Header,
    mapping: &Mapping,
    decimal: Option<Decimal>,
) -> Vec<Plan> {
    let survey = |column: usize| {
        let (mut marks, mut numeric) = (Marks::default(), true);
        let compound = mapping.links.iter().any(|link| link.source == column && is_data(link));
        for line in lines
            .iter()
            .map(|&index| grid.line(index))
            .filter(|line| !line.is_stored_number(column))
        {
            let text = line.get(column);
            marks.note(text);
            cells::compound(text)
                .filter(|_| compound)
                .into_iter()
                .flat_map(|found| found.1)
                .for_each(|part| marks.note(&part));
            numeric = numeric
                && (cells::is_missing(text, true)
                    || cells::number(text, Some(Decimal::Point)).is_some());
        }
        // A column of nothing but dashes and "unclear" is one of text.
        (
            marks,
            numeric
                && lines
                    .iter()
                    .any(|&index| !cells::is_missing(grid.line(index).get(column), true)),
        )
    };
    let surveys: Vec<(Marks, bool)> = (0..header.names.len()).map(survey).collect();
    let file = surveys
        .iter()
        .enumerate()
        .filter(|(column, _)| !mapping.label.contains(column))
        .fold(Marks::default(), |file, (_, survey)| file.join(survey.0));
    let mut taken: HashSet<String> =
        mapping.links.iter().map(|link| link.target.to_lowercase()).collect();
    let mut plans = Vec::new();
    for (source, (heading, &(marks, numeric))) in header.names.iter().zip(&surveys).enumerate() {
        let links: Vec<&Link> = mapping.links.iter().filter(|link| link.source == source).collect();
        let count = links.iter().any(|link| {
            ["events", "non_events", "n", "missing"].contains(&split(&link.target).0)
                || link.target.starts_with("count")
        });
        let decimal = decimal.or(marks.verdict()).or_else(|| assumed(marks, file, count));
        for link in &links {
            let numeric = is_data(link) || (numeric && !TEXTS.contains(&link.target.as_str()));
            plans.push(Plan {
                name: link.target.clone(),
                source,
                decimal,
                numeric,
                sharers: is_data(link).then_some(links.len()),
            });
        }
        // A column of text keeps its own heading too, under which an option may name it.
        if links.iter().all(|link| !is_data(link) && !link.target.eq_ignore_ascii_case(heading))
            && !heading.is_empty()
        {
            // A heading that repeats, or whose name went to another column, gets a number.
            let name = (1..)
                .map(|copy| if copy == 1 { heading.clone() } else { format!("{heading} ({copy})") })
                .find(|name| taken.insert(name.to_lowercase()));
            plans.push(Plan {
                name: name.unwrap_or_default(),
                source,
                decimal,
                numeric,
                sharers: None,
            });
        }
    }
    plans
}

/// The decimal mark of a column whose own numbers, such as `1,234`, do not settle it.
fn assumed(column: Marks, file: Marks, count: bool) -> Option<Decimal> {
    let (mark, fractional) = column.doubtful?;
    let other = if mark == Decimal::Point { Decimal::Comma } else { Decimal::Point };
    match file.verdict() {
        _ if column.conflict() || file.conflict() => None,
        Some(verdict) => Some(verdict),
        // A count has no fraction, and a column is not written with and without zeros after the mark.
        None if count && (fractional || column.whole) => {
            Some(other).filter(|_| mark == Decimal::Comma || fractional)
        }
        None => (mark == Decimal::Point).then_some(mark),
    }
}

impl Plan {
    fn read(&self, line: Line<'_>) -> Cell {
        let text = line.get(self.source);
        if cells::is_missing(text, self.numeric) {
            return Cell::missing();
        }
        let Some(sharers) = self.sharers else {
            return self.cell(text, text, line.is_stored_number(self.source));
        };
        let quantity = split(&self.name).0;
        let Some((shape, parts)) = cells::compound(text) else {
            let bare = if quantity == "events" { cells::without_percentage(text) } else { text };
            // A lone number in a column of pairs is the first of the pair.
            let leads = sharers == 1
                || ["events", "mean", "median", "estimate", "ratio"].contains(&quantity);
            return if leads || !cells::is_numeric(bare) {
                self.cell(bare, text, line.is_stored_number(self.source))
            } else {
                Cell::missing()
            };
        };
        let part = match (shape, quantity) {
            _ if sharers == 1 => None,
            (Shape::Fraction, "events")
            | (Shape::Spread | Shape::WithLimits, "mean" | "median" | "estimate" | "ratio")
            | (Shape::Limits, "ci_lower" | "min" | "lower_quartile") => Some(0),
            (Shape::Fraction, "n" | "time")
            | (Shape::Spread, "sd" | "se" | "variance")
            | (Shape::WithLimits, "ci_lower" | "min" | "lower_quartile")
            | (Shape::Limits, "ci_upper" | "max" | "upper_quartile") => Some(1),
            (Shape::WithLimits, "ci_upper" | "max" | "upper_quartile") => Some(2),
            _ => None,
        };
        part.and_then(|part| parts.get(part))
            .map_or_else(|| Cell::text(text), |part| self.cell(part, text, false))
    }

    fn cell(&self, number: &str, written: &str, stored: bool) -> Cell {
        let value = if stored { number.parse().ok() } else { cells::number(number, self.decimal) };
        value.map_or_else(|| Cell::text(written), |value| Cell::written(value, number))
    }
}
