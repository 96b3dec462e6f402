//! From a table's rows to records, each row in whichever form it is complete.

mod estimates;
mod forms;
mod groups;
mod merge;

use std::borrow::Cow;

use forms::{Form, Layout};
use metapool_core::table::{Fault, Row, Table};
use metapool_core::{Choice, Exclusion, ExclusionReason, InvalidValue, Measure, Warning};

use crate::{EffectSettings, EffectsError, Outcome, Record, Step, recover};

#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) records: Vec<Record>,
    pub(crate) excluded: Vec<Exclusion>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) faults: Vec<Fault>,
}

/// The measure whose effects can be converted into this one's.
pub(crate) fn convertible_into(measure: Measure) -> Option<Measure> {
    match measure {
        Measure::OddsRatio => Some(Measure::HedgesG),
        Measure::HedgesG | Measure::CohenD => Some(Measure::OddsRatio),
        _ => None,
    }
}

/// Whether a column of this name can enter an effect.
pub(crate) fn is_data_column(heading: &str) -> bool {
    let heading = heading.to_ascii_lowercase();
    metapool_core::table::columns::is_canonical(&heading)
        && !heading.starts_with("treatment")
        && !heading.starts_with("missing")
}

/// The default measure of the first form that the table has.
pub(crate) fn default_measure(table: &Table) -> Result<Measure, EffectsError> {
    let first = Layout::all(table)
        .find(Layout::is_present)
        .ok_or_else(|| forms::missing_columns(table, None))?;
    // Rows that all name the same measure say what their estimates are.
    let mut named = table.rows().iter().filter_map(named_measure);
    let given = matches!(first.form, Form::Estimate | Form::Ratio);
    match named.next().map(|measure| (measure, named.find(|&other| !alike(other, measure)))) {
        Some((first, Some(second))) if given => Err(EffectsError::MixedMeasures(first, second)),
        Some((measure, None)) if first.form.gives(measure) => Ok(measure),
        _ => Ok(first.form.default_measure()),
    }
}

fn named_measure(row: &Row) -> Option<Measure> {
    let text = row.get("measure")?.as_str();
    Measure::from_code(text).ok().or_else(|| {
        Measure::ALL.iter().copied().find(|measure| measure.name().eq_ignore_ascii_case(text))
    })
}

pub(crate) fn read(table: &Table, settings: &EffectSettings) -> Result<Reading, EffectsError> {
    let measure = settings.measure;
    let source = convertible_into(measure);
    let (own, others): (Vec<Layout>, Vec<Layout>) = Layout::all(table)
        .filter(Layout::is_present)
        .partition(|layout| layout.form.gives(measure));
    let convertible: Vec<Layout> = others
        .into_iter()
        .filter(|layout| source.is_some_and(|source| layout.form.gives(source)))
        .collect();
    if own.is_empty() && (convertible.is_empty() || !settings.convert) {
        return Err(forms::missing_columns(table, Some(measure)));
    }

    let mut reading = Reading::default();
    // A measure that is not known cannot be compared with the others' measures.
    let mut texts = table.rows().iter().filter_map(|row| row.get("measure"));
    let mixed = texts.next().is_some_and(|first| texts.any(|other| other != first));
    let (mut asymmetric, mut unused_correlation) = (Vec::new(), Vec::new());
    let rows = if settings.merge_arms {
        Cow::Owned(merge::fill_shared_arms(table.rows()))
    } else {
        table.rows().into()
    };
    for row in rows.iter() {
        reading.faults.extend(groups::impossible_counts(row));
        let mut reader = Reader { row, settings, steps: Vec::new(), asymmetric: false };
        match reader.choose(&own, &convertible) {
            Err(reason) => {
                // A slip in a row that is left out would otherwise go unseen.
                reading.faults.extend(own.iter().take(1).flat_map(|layout| layout.text_cells(row)));
                reading.excluded.push(Exclusion::new(row.label(), reason));
            }
            Ok(layout)
                if mixed
                    && matches!(layout.form, Form::Estimate | Form::Ratio)
                    && reader.has("measure")
                    && named_measure(row).is_none() =>
            {
                reading.faults.push(row.fault(
                    "measure",
                    "a measure such as or, hr, md or smd, since the rows differ in it",
                ));
            }
            Ok(layout) => match reader.record(layout) {
                Ok(record) => {
                    let correlated = |step: &Step| {
                        matches!(step, Step::Paired { .. } | Step::ChangeFromBaseline { .. })
                    };
                    if layout.form == Form::Means
                        && (row.get("correlation").is_some()
                            || (settings.correlation.is_some()
                                && row.get("baseline_mean1").is_some())
                            || row.get("baseline_sd1").is_some())
                        && !record.steps.iter().any(correlated)
                    {
                        unused_correlation.push(row.label().to_owned());
                    }
                    asymmetric.extend(reader.asymmetric.then(|| row.label().to_owned()));
                    reading.records.push(record);
                }
                Err(fault) => {
                    reading.faults.push(fault);
                    reading.faults.extend(layout.text_cells(row));
                    reading.faults.extend(groups::second_arm_fault(&mut reader, layout.form));
                }
            },
        }
    }
    if settings.merge_arms {
        reading.records = merge::merge(reading.records, &mut reading.faults);
    }
    if !asymmetric.is_empty() {
        reading.warnings.push(Warning::AsymmetricIntervals { studies: asymmetric });
    }
    if !unused_correlation.is_empty() {
        reading.warnings.push(Warning::UnusedCorrelation { studies: unused_correlation });
    }
    Ok(reading)
}

/// Reads one row, and notes how.
struct Reader<'a> {
    row: &'a Row,
    settings: &'a EffectSettings,
    steps: Vec<Step>,
    asymmetric: bool,
}

impl Reader<'_> {
    /// The first layout in which the row is complete.
    fn choose<'l>(
        &self,
        own: &'l [Layout],
        convertible: &'l [Layout],
    ) -> Result<&'l Layout, ExclusionReason> {
        let complete = |layout: &&Layout| layout.is_complete(self.row);
        let Some(layout) = own.iter().chain(convertible).find(complete) else {
            let usable = own.iter().chain(convertible.iter().filter(|_| self.settings.convert));
            let nearest = usable
                .map(|layout| layout.gaps(self.row))
                .min_by_key(|(gaps, filled)| (usize::MAX - filled, gaps.len()));
            return Err(ExclusionReason::Missing { columns: nearest.unwrap_or_default().0 });
        };
        match self.other_measure(layout.form) {
            None => Ok(layout),
            Some(measure) => {
                let convertible = convertible_into(self.settings.measure)
                    .is_some_and(|source| alike(source, measure));
                if convertible && self.settings.convert {
                    Ok(layout)
                } else {
                    Err(ExclusionReason::OtherMeasure { measure, convertible })
                }
            }
        }
    }

    /// The measure that the row gives in this form, if it is not the one wanted.
    fn other_measure(&self, form: Form) -> Option<Measure> {
        let wanted = self.settings.measure;
        let named =
            named_measure(self.row).filter(|_| matches!(form, Form::Estimate | Form::Ratio));
        match named {
            Some(named) => Some(named).filter(|&named| {
                !alike(named, wanted) && !matches!(wanted, Measure::Generic | Measure::Ratio)
            }),
            None => convertible_into(wanted).filter(|_| !form.gives(wanted)),
        }
    }

    fn record(&mut self, layout: &Layout) -> Result<Record, Fault> {
        let mut data = match layout.form {
            Form::Estimate | Form::Ratio | Form::LogRank | Form::LogRankP => {
                estimates::read(self, layout.form)?.into()
            }
            form => groups::read(self, form)?,
        };
        if let (Outcome::Estimate(effect), Some(from)) =
            (&mut data, self.other_measure(layout.form))
        {
            *effect = self.checked(crate::builder::convert(*effect, from))?;
            self.steps.push(Step::Converted { from });
        }
        if let Outcome::Estimate(effect) = &data {
            let (range, expected) = match self.settings.measure {
                Measure::Proportion => (0.0..=1.0, "a proportion from 0 to 1"),
                Measure::Correlation | Measure::RiskDifference => {
                    (-1.0..=1.0, "a number from -1 to 1")
                }
                _ => (f64::MIN..=f64::MAX, ""),
            };
            self.checked(InvalidValue::unless(
                range.contains(&effect.value()),
                "estimate",
                effect.value(),
                expected,
            ))?;
        }
        Ok(Record {
            label: Some(self.row.label().to_owned()),
            data,
            reversed: self.row.flag("reverse")?,
            design_effect: self.design_effect()?,
            steps: std::mem::take(&mut self.steps),
            columns: self.row.clone(),
        })
    }

    fn design_effect(&self) -> Result<Option<f64>, Fault> {
        if self.has("design_effect") || !(self.has("icc") || self.has("cluster_size")) {
            return self.row.optional("design_effect");
        }
        self.checked(recover::design_effect(
            self.row.number("cluster_size")?,
            self.row.number("icc")?,
        ))
        .map(Some)
    }

    fn has(&self, column: &str) -> bool {
        self.row.get(column).is_some()
    }

    fn checked<T>(&self, result: Result<T, InvalidValue>) -> Result<T, Fault> {
        result.map_err(|error| self.row.blame(error))
    }
}

/// Whether two measures estimate the same quantity.
fn alike(a: Measure, b: Measure) -> bool {
    a == b
        || (a.is_odds_ratio() && b.is_odds_ratio())
        || (a.is_standardised() && b.is_standardised())
}
