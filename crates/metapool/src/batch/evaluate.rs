//! From a group's numbers to its results. Plain estimates take a short way; all else goes the way of any table.

use std::ops::Range;

use metapool_core::table::{Provenance, Table};
use metapool_core::{Estimate, Measure, Scale};
use metapool_effects::{EffectSizes, Effects, EffectsError, Record, TwoByTwo};
use metapool_heterogeneity::{Groups, HeterogeneityError, Tau2Method};
use metapool_io::stream::decode;
use metapool_pool::{Batch, GroupSummary, I2Method, PoolSettings, cautions};

use super::gather::Sorted;
use super::{FileBatch, GroupResult};
use crate::Error;

/// Beside an estimate with its SE, these columns would change it or take its place.
const MODIFIERS: [&str; 10] = [
    "events1",
    "mean1",
    "median1",
    "count1_1",
    "o_minus_e",
    "ratio",
    "reverse",
    "design_effect",
    "icc",
    "measure",
];
/// These can stand in for an SE that is missing.
const SPARES: [&str; 9] =
    ["se", "variance", "ci_lower", "ci_upper", "ci_level", "z", "t", "p", "df"];
const COUNTS: [&str; 4] = ["events1", "n1", "events2", "n2"];

/// Whether a row lacks its estimate or all that could give its SE, and has no bad cell. Any other
/// row with a missing value fails the short way, and so takes its group the long one.
fn is_gap(values: &[f64]) -> bool {
    (values[0].is_nan() || values[1..].iter().all(|value| value.is_nan()))
        && !values.iter().any(|value| value.is_infinite())
}

pub(super) struct Evaluator<'a> {
    batch: &'a FileBatch,
    sizes: EffectSizes,
    /// The columns to read.
    pub(super) columns: Vec<String>,
    pub(super) provenance: Provenance,
    /// For an estimate and its SE or variance.
    short: Option<(Batch, PoolSettings)>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(batch: &'a FileBatch) -> Result<Self, Error> {
        let (mut columns, mut first, mut plain) =
            (Vec::<String>::new(), None, vec!["se", "variance"]);
        for (stream, (_, name)) in batch.streams().zip(&batch.files) {
            let stream = stream?;
            let mut table = Table::new(name, stream.columns());
            table.set_provenance(stream.provenance().clone());
            let measure = match (batch.sizes.from_table(&table)?.settings(), stream.measure()) {
                (own, Some(named))
                    if own.measure_by_default
                        && matches!(own.measure, Measure::Generic | Measure::Ratio) =>
                {
                    named
                }
                (own, _) => own.measure,
            };
            match &first {
                Some((other, _)) if *other != measure => {
                    return Err(EffectsError::MixedMeasures(*other, measure).into());
                }
                _ => first.get_or_insert((measure, table.provenance().clone())),
            };
            plain.retain(|spread| table.has("estimate") && table.has(spread));
            let new: Vec<String> = stream
                .columns()
                .filter(|column| !columns.iter().any(|known| known == column))
                .map(String::from)
                .collect();
            columns.extend(new);
        }
        let (measure, provenance) = first.ok_or(HeterogeneityError::NoStudies)?;
        let has = |name: &str| columns.iter().any(|column| column == name);
        // Rows that name their own measure settle the default, group by group.
        let sizes = if has("measure") { batch.sizes } else { batch.sizes.measure(measure) };
        let mut short = None;
        if let Some(spread) = plain.first().filter(|_| !MODIFIERS.into_iter().any(has)) {
            let settings =
                batch.pooling.settings(&sizes.effects([Estimate::with_se(0.0, 1.0)?])?)?;
            let unbounded = measure.scale() != Scale::Identity
                || !matches!(
                    measure,
                    Measure::Proportion
                        | Measure::Rate
                        | Measure::Correlation
                        | Measure::RiskDifference
                );
            let weighted = settings.tau2 == Tau2Method::Moment;
            let spares: Vec<&str> =
                SPARES.into_iter().filter(|spare| spare != spread && has(spare)).collect();
            columns = ["estimate", spread]
                .into_iter()
                .chain(spares)
                .chain(weighted.then_some("weight"))
                .map(String::from)
                .collect();
            let options = Batch::new()
                .tau2(settings.tau2)
                .level(settings.level)
                .interval(settings.interval)
                .ok();
            short = options
                .filter(|_| unbounded && !weighted && settings.i2 == I2Method::Tau2)
                .zip(Some(settings));
        } else if columns.len() == COUNTS.len() && COUNTS.into_iter().all(has) {
            columns = COUNTS.map(String::from).to_vec();
        }
        Ok(Self { batch, sizes, columns, provenance, short })
    }

    /// The results, and the settings of the first that has any.
    pub(super) fn evaluate<'g>(
        &self,
        groups: &Sorted<'g>,
        range: Range<usize>,
    ) -> (Vec<GroupResult<'g>>, Option<PoolSettings>) {
        let (mut fits, mut used) = (vec![Err(HeterogeneityError::NoStudies); range.len()], None);
        if let Some((_, settings)) = &self.short {
            let (mut estimates, mut variances, mut offsets, is_se) =
                (Vec::new(), Vec::new(), vec![0], self.columns[1] == "se");
            for group in range.clone() {
                for (_, values) in groups.rows(group).filter(|(_, values)| !is_gap(values)) {
                    estimates.push(values[0]);
                    variances.push(if is_se { values[1] * values[1].abs() } else { values[1] });
                }
                offsets.push(estimates.len());
            }
            Groups::new(&estimates, &variances, &offsets)
                .iter()
                .for_each(|groups| groups.fit_into(settings.tau2, 0, &mut fits));
        }
        let result = |(group, fit)| {
            let mut result = GroupResult {
                key: groups.key(group),
                summary: Err(String::new()),
                excluded: 0,
                warnings: Vec::new(),
            };
            let keyless = result.key().any(|part| matches!(part, "" | "." | "NA"));
            match (keyless, fit, &self.short) {
                (true, ..) => result.summary = Err("these rows have no key".to_owned()),
                (_, Ok(fit), Some((options, settings))) => {
                    let summary = options.summarise(&fit);
                    (result.excluded, used) =
                        (groups.rows(group).len() - summary.k, used.or(Some(*settings)));
                    (result.summary, result.warnings) =
                        (Ok(summary), options.warning(&fit).into_iter().collect());
                }
                // The long way also says where a fault is.
                _ => match self.in_full(groups, group, &mut result) {
                    Ok(settings) => used = used.or(Some(settings)),
                    Err(Error::Effects(EffectsError::Cells(cells))) => {
                        let first = cells.faults.iter().take(1).map(ToString::to_string).collect();
                        result.summary = Err(groups.fault(group).cloned().unwrap_or(first));
                    }
                    Err(error) => result.summary = Err(error.to_string()),
                },
            }
            result
        };
        (range.zip(fits).map(result).collect(), used)
    }

    fn effects(&self, groups: &Sorted<'_>, group: usize) -> Result<Effects, EffectsError> {
        let name = |file: usize| self.batch.files[file].1.as_str();
        let whole = |value: f64| Some(value as u64).filter(|&count| count as f64 == value);
        let table = |((file, _), values): ((usize, usize), &[f64])| {
            Some(Record::new(
                name(file),
                TwoByTwo::new(
                    (whole(values[0])?, whole(values[1])?),
                    (whole(values[2])?, whole(values[3])?),
                )
                .ok()?,
            ))
        };
        if let Some(tables) = (self.columns == COUNTS)
            .then(|| groups.rows(group).map(table).collect::<Option<Vec<_>>>())
            .flatten()
        {
            return self.sizes.effects(tables);
        }
        let mut table = Table::new(groups.key(group), &self.columns);
        for ((file, line), values) in groups.rows(group) {
            table.push(
                name(file),
                line,
                self.columns.iter().zip(values).map(|(column, &value)| decode(column, value)),
            );
        }
        self.sizes.from_table(&table)
    }

    fn in_full(
        &self,
        groups: &Sorted<'_>,
        group: usize,
        result: &mut GroupResult<'_>,
    ) -> Result<PoolSettings, Error> {
        let effects = self.effects(groups, group)?;
        let settings = self.batch.pooling.settings(&effects)?;
        let all = (&effects).into();
        let summary = settings.summarise(&all)?;
        (result.summary, result.excluded, result.warnings) = (
            Ok(GroupSummary::from(&summary)),
            effects.excluded().len(),
            summary.warnings().cloned().chain(cautions(&all, &summary)).collect(),
        );
        Ok(settings)
    }
}
