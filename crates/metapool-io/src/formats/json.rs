//! JSON and JSON Lines: a record for each study, or a list for each column.

use std::collections::HashMap;

use serde_json::{Map, Value};

use crate::Problem;
use crate::grid::Grid;
use crate::headings::score;
use crate::headings::vocabulary::Phrase;

pub(crate) fn looks_like(text: &str) -> bool {
    let mut marks = text.chars().filter(|letter| !letter.is_whitespace());
    matches!((marks.next(), marks.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
}

/// The headings are row 0, so that a record's number is its place among the records.
pub(crate) fn read(text: &str) -> Result<Grid, Problem> {
    let values =
        serde_json::Deserializer::from_str(text).into_iter().collect::<Result<Vec<Value>, _>>();
    let mut values =
        values.map_err(|error| Problem::Malformed(format!("this is not valid JSON: {error}")))?;
    let records = match values.pop() {
        Some(only) if values.is_empty() => records(only)?,
        last => values.into_iter().chain(last).collect(),
    };
    let mut grid = Grid::default();
    if records.iter().all(Value::is_array) {
        for (number, record) in records.iter().enumerate() {
            record
                .as_array()
                .into_iter()
                .flatten()
                .try_for_each(|value| push(&mut grid, Some(value)))?;
            grid.end_row(number);
        }
        return Ok(grid);
    }
    let (mut places, mut rows) = (HashMap::new(), Vec::new());
    for (number, record) in (1..).zip(&records) {
        let fields = record.as_object().ok_or_else(|| {
            Problem::Malformed(format!(
                "record {number} is not an object with a key for each column"
            ))
        })?;
        let mut row = Vec::new();
        for (name, value) in flattened("", fields) {
            let next = places.len();
            if !places.contains_key(&name) {
                grid.push(&name)?;
            }
            row.push((*places.entry(name).or_insert(next), value));
        }
        row.sort_by_key(|field| field.0);
        rows.push(row);
    }
    grid.end_row(0);
    for (number, row) in (1..).zip(rows) {
        for (place, value) in row {
            (grid.open_cells()..place).try_for_each(|_| push(&mut grid, None))?;
            push(&mut grid, Some(value))?;
        }
        grid.end_row(number);
    }
    Ok(grid)
}

fn records(value: Value) -> Result<Vec<Value>, Problem> {
    let mut fields = match value {
        Value::Array(records) => return Ok(records),
        Value::Object(fields) => fields,
        _ => return Err(Problem::Empty),
    };
    let lists: Vec<String> = fields
        .iter()
        .filter(|(_, value)| value.get(0).is_some_and(Value::is_object))
        .map(|(key, _)| key.clone())
        .collect();
    if let Some(key) = lists.iter().find(|key| lists.len() == 1 || *key == "studies") {
        return records(fields.remove(key).unwrap_or_default());
    }
    if !lists.is_empty() {
        return Err(Problem::Ambiguous(format!(
            "it has several lists of records, {}; call the one to read \"studies\"",
            metapool_core::display::quoted(&lists)
        )));
    }
    if let (Some(names @ Value::Array(_)), Some(Value::Array(rows))) =
        (fields.get("columns"), fields.get("data"))
    {
        return Ok([names].into_iter().chain(rows).cloned().collect());
    }
    if let Some(records) = indexed(&fields) {
        return Ok(records);
    }
    let lengths: Option<Vec<usize>> =
        fields.values().map(|column| Some(column.as_array()?.len())).collect();
    match lengths.as_deref() {
        Some([first, rest @ ..]) if rest.iter().all(|length| length == first) => {
            let rows =
                (0..*first).map(|row| fields.values().map(|column| column[row].clone()).collect());
            Ok([fields.keys().cloned().collect()].into_iter().chain(rows).collect())
        }
        Some([_, ..]) => {
            Err(Problem::Malformed("its columns are lists of different lengths".to_owned()))
        }
        _ => Ok(vec![Value::Object(fields)]),
    }
}

/// The records of an object of objects, as pandas writes them: by column and then row, or the other way.
fn indexed(fields: &Map<String, Value>) -> Option<Vec<Value>> {
    let inner: Vec<&Map<String, Value>> =
        fields.values().map(Value::as_object).collect::<Option<_>>()?;
    let (outer, within): (Vec<String>, Vec<String>) =
        (fields.keys().cloned().collect(), inner.first()?.keys().cloned().collect());
    // The row's name goes under an empty heading, which is a label unless there is a better one.
    let record = |name: &String, cells: Map<String, Value>| {
        Value::Object([(String::new(), name.clone().into())].into_iter().chain(cells).collect())
    };
    if !inner.iter().all(|cells| cells.keys().eq(&within)) {
        None
    } else if score(&outer, &[]) > score(&within, &[]) {
        let cells = |row: &String| {
            fields.iter().map(|(column, cells)| (column.clone(), cells[row].clone())).collect()
        };
        Some(within.iter().map(|row| record(row, cells(row))).collect())
    } else {
        let arms = outer.iter().all(|name| {
            name.parse::<u32>().is_err()
                && Phrase::new(name).arm.is_some()
                && Phrase::new(name).unknown.is_empty()
        });
        (!arms).then(|| {
            outer.iter().zip(inner).map(|(row, cells)| record(row, cells.clone())).collect()
        })
    }
}

/// `{"control": {"events": 3}}` has the column `control events`.
fn flattened<'a>(prefix: &str, fields: &'a Map<String, Value>) -> Vec<(String, &'a Value)> {
    let field = |(key, value): (&String, &'a Value)| match value {
        Value::Object(inner) => flattened(&format!("{prefix:.200}{key} "), inner),
        _ => vec![(format!("{prefix:.200}{key}"), value)],
    };
    fields.iter().flat_map(field).collect()
}

fn push(grid: &mut Grid, value: Option<&Value>) -> Result<(), Problem> {
    match value {
        None | Some(Value::Null) => grid.push(""),
        Some(Value::String(text)) => grid.push(text),
        Some(Value::Array(items)) => grid.push(&format!(
            "[{}]",
            items.iter().map(Value::to_string).collect::<Vec<_>>().join("; ")
        )),
        Some(other) => match other.as_f64() {
            Some(number) => grid.push_number(number),
            None => grid.push(&other.to_string()),
        },
    }
}
