//! The options for computing effects, and the way from records to effects.

use metapool_core::table::Table;
use metapool_core::{Convention, Estimate, Exclusion, ExclusionReason, InvalidValue, Measure};

use crate::effects::NotEstimable;
use crate::formulas::{self, Unusable};
use crate::{
    Correction, DifferenceCorrection, DoubleZero, EffectSettings, Effects, EffectsError, Outcome,
    Proportion, Record, SdMethod, SmdFormula, Step, Study, recover, rows,
};

/// Computes each study's effect. What is not set follows the convention.
///
/// ```
/// use metapool_effects::{BinaryMeasure, Correction, EffectSizes, Record, TwoByTwo};
///
/// let trials = [
///     Record::new("Oslo", TwoByTwo::new((0, 406), (5, 379))?),
///     Record::new("Barraclough", TwoByTwo::new((0, 58), (0, 58))?),
/// ];
/// let effects = EffectSizes::new()
///     .measure(BinaryMeasure::RiskRatio)
///     .correction(Correction::TREATMENT_ARM)
///     .effects(trials)?;
/// assert_eq!(effects.excluded()[0].to_string(), "Barraclough: no events in any arm");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[must_use]
pub struct EffectSizes {
    measure: Option<Measure>,
    convention: Convention,
    correction: Correction,
    difference_correction: Option<DifferenceCorrection>,
    double_zero: Option<DoubleZero>,
    sd: Option<SdMethod>,
    smd: Option<SmdFormula>,
    correlation: Option<f64>,
    convert: bool,
    merge_arms: bool,
}

impl EffectSizes {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The measure. Without one, counts give the odds ratio, means their difference, and so on.
    pub fn measure(self, measure: impl Into<Measure>) -> Self {
        Self { measure: Some(measure.into()), ..self }
    }

    /// The tool whose defaults to follow, here and in pooling.
    pub fn convention(self, convention: Convention) -> Self {
        Self { convention, ..self }
    }

    /// What to add to the cells of a study with a zero cell.
    pub fn correction(self, correction: Correction) -> Self {
        Self { correction, ..self }
    }

    /// Where that correction enters a difference.
    pub fn difference_correction(self, place: DifferenceCorrection) -> Self {
        Self { difference_correction: Some(place), ..self }
    }

    /// What becomes of a study with no events, or only events, in both arms.
    pub fn double_zero(self, rule: DoubleZero) -> Self {
        Self { double_zero: Some(rule), ..self }
    }

    /// The SD in the variance of a mean difference.
    pub fn sd(self, method: SdMethod) -> Self {
        Self { sd: Some(method), ..self }
    }

    /// The formulas for Hedges' g.
    pub fn smd(self, formula: SmdFormula) -> Self {
        Self { smd: Some(formula), ..self }
    }

    /// The correlation to assume where a table's paired trial or change score gives none.
    pub fn correlation(self, correlation: f64) -> Self {
        Self { correlation: Some(correlation), ..self }
    }

    /// Whether to convert between log odds ratios and standardised differences, by the factor π/√3.
    pub fn convert(self, convert: bool) -> Self {
        Self { convert, ..self }
    }

    /// Whether a table's rows with the same label are arms of one study, to be merged. They must
    /// share one arm, which later rows may repeat or leave empty.
    pub fn merge_arms(self, merge_arms: bool) -> Self {
        Self { merge_arms, ..self }
    }

    pub(crate) fn chosen_measure(&self) -> Option<Measure> {
        self.measure
    }

    pub(crate) fn settings(&self, default_measure: Measure) -> EffectSettings {
        let (double_zero, difference_correction, smd) = match self.convention {
            Convention::Revman5 => (
                DoubleZero::ExcludeUndefined,
                DifferenceCorrection::Variance,
                SmdFormula::Approximate,
            ),
            Convention::Metafor => {
                (DoubleZero::Include, DifferenceCorrection::Both, SmdFormula::Exact)
            }
            _ => (DoubleZero::Exclude, DifferenceCorrection::Variance, SmdFormula::Exact),
        };
        EffectSettings {
            measure: self.measure.unwrap_or(default_measure),
            measure_by_default: self.measure.is_none(),
            convention: self.convention,
            correction: self.correction,
            difference_correction: self.difference_correction.unwrap_or(difference_correction),
            double_zero: self.double_zero.unwrap_or(double_zero),
            sd: self.sd.unwrap_or(SdMethod::Separate),
            smd: self.smd.unwrap_or(smd),
            correlation: self.correlation,
            convert: self.convert,
            merge_arms: self.merge_arms,
        }
    }

    /// The effects of [`Record`]s, or of bare data such as [`TwoByTwo`](crate::TwoByTwo)s, which are numbered.
    ///
    /// # Errors
    /// If a study's data do not fit the measure or are unusable for it.
    pub fn effects(
        &self,
        studies: impl IntoIterator<Item = impl Into<Record>>,
    ) -> Result<Effects, EffectsError> {
        let records: Vec<Record> = studies.into_iter().map(Into::into).collect();
        let measures = |record: &Record| formulas::measures(&record.data);
        let default = records
            .iter()
            .map(|record| measures(record)[0])
            .find(|&measure| measure != Measure::Generic);
        let settings = self.settings(default.unwrap_or(Measure::Generic));
        if let Some((place, misfit)) =
            records.iter().enumerate().find(|(_, r)| source(&r.data, &settings).is_none())
        {
            let (data, fitting) =
                (format!("study {}", label(misfit, place)), measures(misfit).to_vec());
            return Err(EffectsError::MeasureDoesNotFit {
                measure: settings.measure,
                data,
                fitting,
            });
        }
        let mut first_error = None;
        let effects = compute(records, settings, |study, _, error| {
            first_error.get_or_insert(EffectsError::Study { study: study.to_owned(), error });
        });
        first_error.map_or(Ok(effects), Err)
    }

    /// The effects of a table's rows, each of which may be reported in its own way. A row that
    /// lacks a value is left out and listed.
    ///
    /// # Errors
    /// If columns are missing or do not fit the measure, or with every bad cell.
    pub fn from_table(&self, table: &Table) -> Result<Effects, EffectsError> {
        if let Some(correlation) = self.correlation {
            InvalidValue::unless(
                correlation.abs() <= 1.0,
                "correlation",
                correlation,
                "from -1 to 1",
            )?;
        }
        if self.measure.is_none()
            && table.has("treatment")
            && !table.has("treatment1")
            && crate::network::Network::is_in(table)
        {
            return Err(EffectsError::RowPerArm(table.source().to_owned()));
        }
        let settings =
            self.settings(self.measure.map_or_else(|| rows::default_measure(table), Ok)?);
        let rows::Reading { records, excluded, warnings, mut faults } =
            rows::read(table, &settings)?;
        let mut effects =
            compute(records, settings, |_, record, error| faults.push(record.columns.blame(error)));
        table.check(faults)?;
        effects.excluded.splice(0..0, table.excluded().iter().cloned().chain(excluded));
        effects.warnings.splice(0..0, warnings);
        let mut pairs =
            table.rows().iter().filter_map(|row| row.get("treatment1").zip(row.get("treatment2")));
        effects.warnings.extend(
            pairs
                .next()
                .filter(|first| pairs.any(|other| other != *first))
                .map(|_| metapool_core::Warning::MixedComparisons),
        );
        Ok(effects)
    }
}

fn label(record: &Record, place: usize) -> String {
    record.label.clone().unwrap_or_else(|| (place + 1).to_string())
}

/// The measure to compute from these data: the one that is wanted, or one that converts to it.
fn source(data: &Outcome, settings: &EffectSettings) -> Option<Measure> {
    let fitting = formulas::measures(data);
    let convertible = rows::convertible_into(settings.measure).filter(|_| settings.convert);
    [settings.measure].into_iter().chain(convertible).find(|measure| fitting.contains(measure))
}

fn compute(
    records: Vec<Record>,
    settings: EffectSettings,
    mut reject: impl FnMut(&str, &Record, InvalidValue),
) -> Effects {
    let common_variance = common_variance(&records);
    let mut effects = Effects {
        settings,
        studies: Vec::new(),
        not_estimable: Vec::new(),
        excluded: Vec::new(),
        warnings: Vec::new(),
    };
    for (place, mut record) in records.into_iter().enumerate() {
        let label = label(&record, place);
        match effect(&mut record, &settings, common_variance) {
            Ok(effect) => {
                let Record { data, steps: derivation, columns, .. } = record;
                effects.studies.push(Study { label, effect, data, derivation, columns });
            }
            Err(Unusable::Invalid(error)) => reject(&label, &record, error),
            Err(Unusable::Excluded(mut reason)) => {
                let Record { data, columns, .. } = record;
                if reason == ExclusionReason::ZeroCell
                    && !matches!(data, Outcome::Binary(_) | Outcome::Rates(_))
                {
                    reason = ExclusionReason::NotEstimable;
                }
                let (counts_used, follows) =
                    (reason == ExclusionReason::ZeroCell, effects.studies.len());
                effects.not_estimable.push(NotEstimable {
                    study: label.clone(),
                    counts_used,
                    data,
                    columns,
                    follows,
                });
                effects.excluded.push(Exclusion::new(label, reason));
            }
        }
    }
    effects.warnings = crate::slips::warnings(&effects.studies, settings.measure);
    effects
}

/// The variance within arms, pooled over all studies with two independent arms.
fn common_variance(records: &[Record]) -> f64 {
    let pooled = records.iter().filter_map(|record| match record.data {
        Outcome::Means(arms) => Some(arms.pooled()).filter(|&(_, df)| df > 0.0),
        _ => None,
    });
    let total_df: f64 = pooled.clone().map(|(_, df)| df).sum();
    pooled.map(|(variance, df)| variance * (df / total_df)).sum()
}

/// A record's effect. Its data and its steps are brought up to date on the way.
pub(crate) fn effect(
    record: &mut Record,
    settings: &EffectSettings,
    common_variance: f64,
) -> Result<Estimate, Unusable> {
    let (mut negate, mut inflation) = (false, 1.0);
    if record.reversed {
        record.steps.push(Step::Reversed);
        match &mut record.data {
            Outcome::Binary(table) => *table = table.map(Proportion::complement),
            Outcome::Proportion(group) => *group = group.complement(),
            Outcome::Ordinal(table) => *table = table.clone().reversed(),
            Outcome::Rates(_) | Outcome::Rate(_) => {
                return Err(InvalidValue::new(
                    "reverse",
                    1.0,
                    "no: a rate has no direction to reverse",
                )
                .into());
            }
            _ => negate = true,
        }
    }
    if let Some(design_effect) = record.design_effect.filter(|&design_effect| design_effect != 1.0)
    {
        let valid = (1.0..1e15).contains(&design_effect);
        InvalidValue::unless(valid, "design_effect", design_effect, "a number from 1 up")?;
        record.steps.push(Step::Clustered { design_effect });
        match &mut record.data {
            Outcome::Binary(table) => *table = table.map(|arm| arm.deflated(design_effect)),
            Outcome::Rates(arms) => *arms = arms.map(|arm| arm.deflated(design_effect)),
            _ => inflation = design_effect,
        }
    }
    let measure = source(&record.data, settings).unwrap_or(settings.measure);
    let (mut effect, correction) =
        formulas::effect(&record.data, &EffectSettings { measure, ..*settings }, common_variance)?;
    record.steps.extend(correction);
    if measure != settings.measure {
        record.steps.push(Step::Converted { from: measure });
        effect = convert(effect, measure)?;
    }
    let effect = Estimate::with_variance(effect.value(), effect.variance() * inflation)?;
    Ok(if negate { -effect } else { effect })
}

/// A log odds ratio as a standardised difference, or the other way round.
pub(crate) fn convert(effect: Estimate, from: Measure) -> Result<Estimate, InvalidValue> {
    if from.is_standardised() {
        recover::log_odds_ratio_from_smd(effect)
    } else {
        recover::smd_from_log_odds_ratio(effect)
    }
}
