//! From a grid to a table: the header, the mapping, and each cell's number.

use std::collections::HashSet;

use metapool_core::table::{Cell, Provenance, Table};
use metapool_core::{Choice, ExclusionReason};

use crate::cells;
use crate::grid::{Grid, Line};
use crate::headings::{Column, Mapping, vocabulary};
use crate::plan::{is_data, plan};
use crate::structure::{self, Header, RowKind};
use crate::totals::{Totals, Verdict};
use crate::{Problem, TableReader, limits};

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
    if grid.separator.is_some()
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
    let plans = plan(grid, &lines, &header, &mapping, reader.decimal, &mut notes);
    notes.append(&mut mapping.notes);
    // What the headings say of every row.
    let limits = mapping
        .links
        .iter()
        .filter(|link| ["ci_lower", "ci_upper"].iter().any(|limit| link.target.starts_with(limit)));
    let level = limits
        .filter_map(|link| vocabulary::level(&header.names[link.source]))
        .find_map(|level| level.parse().ok());
    let constants = [
        ("measure", mapping.measure.map(|measure| Cell::text(measure.code()))),
        ("ci_level", level.map(Cell::number)),
    ];
    let constants: Vec<(&str, Cell)> = constants
        .into_iter()
        .filter_map(|(name, cell)| Some((name, cell.filter(|_| !mapping.has(name))?)))
        .collect();
    let mut table = Table::new(
        source,
        plans
            .iter()
            .map(|plan| plan.name.as_str())
            .chain(constants.iter().map(|constant| constant.0)),
    );
    let (mut previous, mut totals, mut sums) = (String::new(), HashSet::new(), Totals::new(&plans));
    for (place, line) in lines.iter().map(|&index| grid.line(index)).enumerate() {
        let own = mapping
            .label
            .iter()
            .map(|&column| line.get(column))
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(" ");
        let mut cells: Vec<Cell> = plans.iter().map(|plan| plan.read(line)).collect();
        let blank = own.is_empty() && !mapping.label.is_empty() && !mapping.has("treatment");
        let first = if blank { line.filled().next().unwrap_or_default() } else { line.get(0) };
        let verdict = if reader.infer {
            sums.judge(if own.is_empty() { first } else { &own }, blank, &cells)
        } else {
            Verdict::Study
        };
        match verdict {
            Verdict::Total => drop(totals.insert(line.number)),
            Verdict::Doubtful => notes.push(format!("the counts of row {} are the sums of those above it; if it is a total, leave it out with --exclude", line.number)),
            Verdict::Study => {}
        }
        // Where a study has a row for each arm, only its first may carry the label.
        let continues = own.is_empty()
            && !previous.is_empty()
            && mapping.has("treatment")
            && !mapping.label.is_empty();
        if !reader.infer {
            // A patient without a study belongs to none.
            previous = own;
        } else if !continues {
            previous = if own.is_empty() { (place + 1).to_string() } else { own };
        }
        cells.extend(constants.iter().map(|constant| constant.1.clone()));
        table.push(&previous, line.number, cells);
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
        renamed
            .filter(|(target, heading)| {
                !target.eq_ignore_ascii_case(heading) && !heading.is_empty()
            })
            .collect(),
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
    let lines = || kept.iter().map(|&index| grid.line(index)).filter(|_| grid.separator.is_some());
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
