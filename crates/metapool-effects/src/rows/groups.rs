//! Rows that report the data of their groups.

use metapool_core::InvalidValue;
use metapool_core::table::Fault;

use super::forms::{Form, categories};
use super::{Reader, estimates};
use crate::data::count;
use crate::{
    Correlation, Mean, OrdinalTable, Outcome, PairedMeans, Proportion, Rate, Step, TwoArms, recover,
};

pub(super) fn read(reader: &mut Reader<'_>, form: Form) -> Result<Outcome, Fault> {
    let row = reader.row;
    Ok(match form {
        Form::Counts => both(reader, proportion)?.into(),
        Form::Rates => both(reader, rate)?.into(),
        Form::Means => changes_or_means(reader)?.into(),
        Form::Paired => paired(reader)?.into(),
        Form::CutPoint => {
            let (arms, at) = (both(reader, mean)?, row.number("cut_point")?);
            reader.steps.push(Step::CutPoint { at });
            reader
                .checked(recover::log_odds_ratio_at(
                    at,
                    arms,
                    [row.optional("df1")?, row.optional("df2")?],
                ))?
                .into()
        }
        Form::Ordinal => {
            let last = categories(row.cells().map(|(heading, _)| heading));
            let counts = |arm| {
                (1..=last).map(|j| row.number(&format!("count{arm}_{j}"))).collect::<Result<_, _>>()
            };
            reader.checked(OrdinalTable::from_counts(counts(1)?, counts(2)?))?.into()
        }
        Form::Proportion => proportion(&mut Arm { reader, suffix: "" })?.into(),
        Form::Rate => rate(&mut Arm { reader, suffix: "" })?.into(),
        Form::Mean => mean(&mut Arm { reader, suffix: "" })?.into(),
        _ => reader.checked(Correlation::from_counts(row.number("r")?, row.number("n")?))?.into(),
    })
}

/// Counts that cannot be, even in a row that is incomplete or is read in another form.
pub(super) fn impossible_counts(row: &metapool_core::table::Row) -> impl Iterator<Item = Fault> {
    [("1", "events1", "n1"), ("2", "events2", "n2")].into_iter().filter_map(|(arm, events, n)| {
        let checked = match (
            row.get(events).and_then(|cell| cell.value()),
            row.get(n).and_then(|cell| cell.value()),
        ) {
            (Some(events), Some(n)) if row.get(&["time", arm].concat()).is_none() => {
                Proportion::from_counts(events, n).map(drop)
            }
            (Some(events), _) => count("events", events, 0.0).map(drop),
            (None, n) => n.map_or(Ok(()), |n| count("n", n, 0.0).map(drop)),
        };
        checked.err().map(|error| row.blame(error.in_arm(arm)))
    })
}

/// The fault of arm 2, which one in arm 1 would hide.
pub(super) fn second_arm_fault(reader: &mut Reader<'_>, form: Form) -> Option<Fault> {
    let arm = &mut Arm { reader, suffix: "2" };
    match form {
        Form::Counts => proportion(arm).err(),
        Form::Rates => rate(arm).err(),
        Form::Means | Form::CutPoint => mean(arm).err(),
        _ => None,
    }
}

/// The columns of one arm, whose names end in its number.
struct Arm<'a, 'row> {
    reader: &'a mut Reader<'row>,
    suffix: &'static str,
}

impl Arm<'_, '_> {
    fn column(&self, name: &str) -> String {
        [name, self.suffix].concat()
    }

    fn has(&self, name: &str) -> bool {
        self.reader.has(&self.column(name))
    }

    fn number(&self, name: &str) -> Result<f64, Fault> {
        self.reader.row.number(&self.column(name))
    }

    fn pair(&self, [low, high]: [&str; 2]) -> Result<Option<(f64, f64)>, Fault> {
        (self.has(low) && self.has(high))
            .then(|| Ok((self.number(low)?, self.number(high)?)))
            .transpose()
    }

    fn checked<T>(&self, result: Result<T, InvalidValue>) -> Result<T, Fault> {
        self.reader.checked(result.map_err(|error| error.in_arm(self.suffix)))
    }

    fn note(&mut self, quantity: &str, from: &[&str]) {
        let step = Step::recovered(
            self.column(quantity),
            from.iter().filter(|name| self.has(name)).map(|name| self.column(name)),
        );
        self.reader.steps.push(step);
    }
}

fn both<T>(
    reader: &mut Reader<'_>,
    read: impl Fn(&mut Arm<'_, '_>) -> Result<T, Fault>,
) -> Result<TwoArms<T>, Fault> {
    Ok(TwoArms {
        arm1: read(&mut Arm { reader, suffix: "1" })?,
        arm2: read(&mut Arm { reader, suffix: "2" })?,
    })
}

fn proportion(arm: &mut Arm<'_, '_>) -> Result<Proportion, Fault> {
    let events = arm.checked(count("events", arm.number("events")?, 0.0))?;
    let n = if arm.has("n") {
        arm.number("n")?
    } else {
        events + arm.checked(count("non_events", arm.number("non_events")?, 0.0))?
    };
    arm.checked(Proportion::from_counts(events, n))
}

fn rate(arm: &mut Arm<'_, '_>) -> Result<Rate, Fault> {
    arm.checked(Rate::from_counts(arm.number("events")?, arm.number("time")?))
}

const RANGE: [&str; 2] = ["min", "max"];
const QUARTILES: [&str; 2] = ["lower_quartile", "upper_quartile"];
const INTERVAL: [&str; 2] = ["ci_lower", "ci_upper"];

fn mean(arm: &mut Arm<'_, '_>) -> Result<Mean, Fault> {
    let n = arm.checked(count("n", arm.number("n")?, 1.0))? as u64;
    let mean = if arm.has("mean") {
        arm.number("mean")?
    } else {
        arm.note("mean", &[["median"].as_slice(), &RANGE, &QUARTILES].concat());
        arm.checked(recover::mean_from_median(
            arm.number("median")?,
            arm.pair(RANGE)?,
            arm.pair(QUARTILES)?,
        ))?
    };
    let sd = if arm.has("sd") {
        arm.number("sd")?
    } else if arm.has("se") {
        arm.note("sd", &["se"]);
        arm.checked(recover::sd_from_se(arm.number("se")?, n))?
    } else if let Some(ci) = arm.pair(INTERVAL)? {
        arm.note("sd", &INTERVAL);
        arm.reader.asymmetric |= estimates::is_asymmetric(mean, ci, false);
        arm.checked(recover::sd_from_interval(mean, ci, estimates::level(arm.reader)?, n))?
    } else {
        arm.note("sd", &[RANGE, QUARTILES].concat());
        let from_range = arm.pair(RANGE)?.map(|range| recover::sd_from_range(range, n));
        let from_quartiles =
            arm.pair(QUARTILES)?.map(|quartiles| recover::sd_from_quartiles(quartiles, n));
        // With both, Wan and others (2014, equation 13) take the average.
        let each: Vec<f64> = arm.checked(from_range.into_iter().chain(from_quartiles).collect())?;
        each.iter().sum::<f64>() / each.len() as f64
    };
    if let Some((min, max)) = arm.pair(RANGE).ok().flatten().filter(|_| !arm.has("sd")) {
        arm.checked(InvalidValue::unless(
            min <= mean && mean <= max,
            "mean",
            mean,
            "between the minimum and the maximum",
        ))?;
    }
    arm.checked(Mean::new(mean, sd, n))
}

fn correlation(reader: &Reader<'_>) -> Result<Option<f64>, Fault> {
    let given = reader.row.optional("correlation")?.or(reader.settings.correlation);
    reader.checked(
        given
            .map(|r| InvalidValue::unless(r.abs() <= 1.0, "correlation", r, "from -1 to 1"))
            .transpose(),
    )
}

fn changes_or_means(reader: &mut Reader<'_>) -> Result<TwoArms<Mean>, Fault> {
    let baseline = ["baseline_mean1", "baseline_sd1", "baseline_mean2", "baseline_sd2"];
    let correlation =
        if baseline.iter().all(|column| reader.has(column)) { correlation(reader)? } else { None };
    let Some(correlation) = correlation else { return both(reader, mean) };
    let changes = both(reader, |arm| {
        let last = mean(arm)?;
        arm.checked(last.change_from(
            arm.number("baseline_mean")?,
            arm.number("baseline_sd")?,
            correlation,
        ))
    })?;
    reader.steps.push(Step::ChangeFromBaseline { correlation });
    Ok(changes)
}

fn paired(reader: &mut Reader<'_>) -> Result<PairedMeans, Fault> {
    let row = reader.row;
    let needed = "the correlation of a paired trial, here or as --correlation (a parallel trial has n1 and n2, not n)";
    let correlation = correlation(reader)?.ok_or_else(|| row.fault("correlation", needed))?;
    let n = reader.checked(count("n", row.number("n")?, 1.0))? as u64;
    let (first, second) =
        ((row.number("mean1")?, row.number("sd1")?), (row.number("mean2")?, row.number("sd2")?));
    reader.steps.push(Step::Paired { correlation });
    reader.checked(PairedMeans::new(first, second, n, correlation))
}
