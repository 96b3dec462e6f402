//! Rows that report a result rather than data.

use metapool_core::table::Fault;
use metapool_core::{Estimate, InvalidValue, Level};

use super::Reader;
use super::forms::Form;
use crate::data::count;
use crate::{Step, recover};

pub(super) fn read(reader: &mut Reader<'_>, form: Form) -> Result<Estimate, Fault> {
    let row = reader.row;
    match form {
        Form::LogRank => {
            reader.steps.push(Step::LogRank);
            reader
                .checked(recover::from_log_rank(row.number("o_minus_e")?, row.number("variance")?))
        }
        Form::LogRankP => from_log_rank_p(reader),
        Form::Estimate if reader.has("se") => {
            reader.checked(Estimate::with_se(row.number("estimate")?, row.number("se")?))
        }
        Form::Estimate if reader.has("variance") => reader
            .checked(Estimate::with_variance(row.number("estimate")?, row.number("variance")?)),
        _ => from_interval_or_test(reader, form == Form::Ratio),
    }
}

/// The level of the row's published intervals.
pub(super) fn level(reader: &Reader<'_>) -> Result<Level, Fault> {
    let Some(given) = reader.row.optional("ci_level")? else { return Ok(Level::default()) };
    let level = if given < 1.0 { Level::new(given) } else { Level::percent(given) };
    level.map_err(|_| reader.row.fault("ci_level", "a level such as 95"))
}

fn from_interval_or_test(reader: &mut Reader<'_>, is_ratio: bool) -> Result<Estimate, Fault> {
    let (row, column) = (reader.row, if is_ratio { "ratio" } else { "estimate" });
    let (given, df) = (row.number(column)?, row.optional("df")?);
    if reader.has("ci_lower") && reader.has("ci_upper") {
        let (ci, level) = ((row.number("ci_lower")?, row.number("ci_upper")?), level(reader)?);
        let recover = if is_ratio { recover::from_ratio } else { recover::from_interval };
        reader.steps.push(Step::SeFromInterval { level });
        reader.asymmetric = is_asymmetric(given, ci, is_ratio);
        return reader.checked(recover(given, ci, level, df));
    }
    let estimate = if is_ratio {
        reader.checked(InvalidValue::unless_positive(column, given))?.ln()
    } else {
        given
    };
    if is_ratio && reader.has("log_se") {
        let se = reader.checked(InvalidValue::unless_positive("log_se", row.number("log_se")?))?;
        return reader.checked(Estimate::with_se(estimate, se));
    }
    let test = ["z", "t"].into_iter().find(|test| reader.has(test)).unwrap_or("p");
    let value = row.number(test)?;
    reader.steps.push(Step::recovered(
        "se",
        [test].into_iter().chain(df.filter(|_| test == "p").map(|_| "df")),
    ));
    let recovered = if test == "p" {
        recover::from_p(estimate, value, df)
    } else {
        recover::from_statistic(estimate, value)
    };
    recovered.map_err(|error| match error.field.as_str() {
        "estimate" => row.fault(column, error.expected),
        "z" => row.fault(test, error.expected),
        _ => row.blame(error),
    })
}

/// Whether the estimate lies off the middle of its interval by more than a tenth of the half-width,
/// beyond what the rounding of the three numbers can explain.
pub(super) fn is_asymmetric(estimate: f64, (lower, upper): (f64, f64), is_ratio: bool) -> bool {
    let decimals =
        |value: f64| value.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let rounding = 0.5
        * 0.1_f64
            .powi([estimate, lower, upper].map(decimals).into_iter().max().unwrap_or(0) as i32);
    let [(estimate, a), (lower, b), (upper, c)] = [estimate, lower, upper]
        .map(|value| if is_ratio { (value.ln(), rounding / value) } else { (value, rounding) });
    (estimate - (lower + upper) / 2.0).abs() > 0.05 * (upper - lower) + a + (b + c) / 2.0
}

fn from_log_rank_p(reader: &mut Reader<'_>) -> Result<Estimate, Fault> {
    let row = reader.row;
    let pair = |[first, second]: [&'static str; 2], least| -> Result<Option<(f64, f64)>, Fault> {
        let read = |column| reader.checked(count(column, row.number(column)?, least));
        (reader.has(first) && reader.has(second))
            .then(|| Ok((read(first)?, read(second)?)))
            .transpose()
    };
    let sizes = pair(["n1", "n2"], 1.0)?;
    let by_arm = pair(["events1", "events2"], if sizes.is_some() { 0.0 } else { 1.0 })?;
    let events =
        by_arm.map_or_else(|| row.number("events"), |(first, second)| Ok(first + second))?;
    let share = sizes.or(by_arm).map_or(0.5, |(first, second)| first / (first + second));
    let counted: &[&str] = if by_arm.is_some() { &["events1", "events2"] } else { &["events"] };
    let sized: &[&str] = if sizes.is_some() { &["n1", "n2"] } else { &[] };
    reader
        .steps
        .extend([Step::recovered("O − E and V", [&["p"], counted, sized].concat()), Step::LogRank]);
    let higher = row.sign("direction")? == Some(1.0);
    reader.checked(recover::from_log_rank_p(row.number("p")?, higher, events, share))
}
