//! Spreadsheets, through calamine. A formula gives its stored value.

use std::io::Cursor;

use calamine::{Data, Ods, Reader, Sheets, Xls, Xlsx};

use crate::grid::Grid;
use crate::{Problem, limits, structure};

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Xlsx,
    Xls,
    Ods,
}

type Book<'a> = Sheets<Cursor<&'a [u8]>>;

fn damaged(error: impl std::fmt::Display) -> Problem {
    Problem::damaged("workbook", error)
}

/// A sheet's name and cells, and the other sheets that hold some table.
type Chosen = (String, Grid, Vec<String>);

/// The sheet with this name or number, or else the only one that holds a table of studies.
pub(crate) fn read(
    bytes: &[u8],
    kind: Kind,
    wanted: Option<&str>,
    named: &[&str],
) -> Result<Chosen, Problem> {
    // The parsers of the binary formats index by offsets that a damaged file gets wrong.
    std::panic::catch_unwind(|| choose(bytes, kind, wanted, named))
        .unwrap_or_else(|_| Err(damaged("its structure is inconsistent")))
}

fn choose(
    bytes: &[u8],
    kind: Kind,
    wanted: Option<&str>,
    named: &[&str],
) -> Result<Chosen, Problem> {
    let mut book = match kind {
        Kind::Xlsx => Sheets::Xlsx(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?),
        Kind::Xls => Sheets::Xls(Xls::new(Cursor::new(bytes)).map_err(damaged)?),
        Kind::Ods => Sheets::Ods(Ods::new(Cursor::new(bytes)).map_err(damaged)?),
    };
    let names: Vec<String> = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet)
        .map(|sheet| sheet.name.clone())
        .collect();
    if let Some(wanted) = wanted {
        let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let name = names
            .iter()
            .find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase())
            .or_else(by_number);
        let name = name.ok_or_else(|| Problem::not_found("sheet", wanted, &names))?;
        return Ok((name.clone(), grid(&mut book, name)?, Vec::new()));
    }
    // Sheets with known headings rank above other tables, and those above notes.
    let (mut best, mut rank, mut rivals, mut tables) = (None, 0, Vec::new(), Vec::new());
    for name in names {
        let grid = grid(&mut book, &name)?;
        let own = structure::find_header(&grid, named)
            .filter(|header| header.body < grid.len())
            .map_or(0, |header| if header.score > 1 { 2 } else { 1 });
        tables.extend((own > 0).then(|| name.clone()));
        if own > rank {
            (best, rank, rivals) = (Some((name.clone(), grid)), own, vec![name]);
        } else if own == rank {
            rivals.push(name);
        }
    }
    match best {
        Some(_) if rivals.len() > 1 => Err(Problem::Ambiguous(format!(
            "the sheets {} could each hold the data; choose one with --sheet",
            metapool_core::display::quoted(&rivals)
        ))),
        Some((name, grid)) => {
            tables.retain(|other| *other != name);
            Ok((name, grid, tables))
        }
        None => Err(Problem::Empty),
    }
}

fn grid(book: &mut Book<'_>, name: &str) -> Result<Grid, Problem> {
    let (mut grid, mut current) = (Grid::default(), 0);
    let mut put = |(row, column): (usize, usize), value: &Data| {
        if row < current || (row == current && column < grid.open_cells()) {
            return Err(damaged("its cells are out of order"));
        }
        if row > current {
            grid.end_row(std::mem::replace(&mut current, row) + 1);
        }
        (grid.open_cells()..column.min(limits::COLUMNS + 1)).try_for_each(|_| grid.push(""))?;
        push(&mut grid, value)
    };
    if let Sheets::Xlsx(book) = book {
        // Cell by cell, since one stray cell in a far corner would make the whole range enormous.
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let ((row, column), value) =
                (cell.get_position(), Data::from(cell.get_value().clone()));
            if value != Data::Empty {
                put((row as usize, column as usize), &value)?;
            }
        }
    } else {
        let range = book.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        range.used_cells().try_for_each(|(row, column, value)| {
            put((top as usize + row, left as usize + column), value)
        })?;
    }
    grid.end_row(current + 1);
    Ok(grid)
}

fn push(grid: &mut Grid, value: &Data) -> Result<(), Problem> {
    match value {
        Data::Float(number) => grid.push_number(*number),
        Data::Int(number) => grid.push_number(*number as f64),
        // A date stays text, so that 3/12 turned into one is an error and not a count of days.
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            grid.push(&format!("{year:04}-{month:02}-{day:02}"))
        }
        other => grid.push(&other.to_string()),
    }
}
