//! What looks like a slip in the data, but might be meant.

use std::collections::{HashMap, HashSet};

use metapool_core::{Measure, Scale, Warning};

use crate::{Outcome, Step, Study};

/// Among more studies than this, equal data come about by chance.
const MOST_COMPARED: usize = 2000;

pub(crate) fn warnings(studies: &[Study], measure: Measure) -> Vec<Warning> {
    let mut seen: HashMap<&str, u32> = HashMap::with_capacity(studies.len());
    let repeated: Vec<String> = studies
        .iter()
        .filter(|study| *seen.entry(&study.label).and_modify(|times| *times += 1).or_insert(1) == 2)
        .map(|study| study.label.clone())
        .collect();
    let mut met = HashSet::new();
    let is_copy = |study: &&Study| !met.insert(format!("{:?}", study.data));
    let copies: Vec<String> = studies
        .iter()
        .filter(|_| studies.len() <= MOST_COMPARED)
        .filter(is_copy)
        .map(|study| study.label.clone())
        .collect();
    let changes = studies
        .iter()
        .filter(|study| {
            study.derivation.iter().any(|step| matches!(step, Step::ChangeFromBaseline { .. }))
        })
        .count();
    let torn: Vec<String> = studies
        .iter()
        .filter(|study| has_two_variances(study))
        .map(|study| study.label.clone())
        .collect();
    let found = [
        (!torn.is_empty()).then_some(Warning::SeAgainstVariance { studies: torn }),
        (!repeated.is_empty()).then_some(Warning::RepeatedLabels { studies: repeated }),
        (!copies.is_empty()).then_some(Warning::DuplicateData { studies: copies }),
        (measure.is_standardised() && changes > 0 && changes < studies.len())
            .then_some(Warning::MixedChangeAndFinal),
        look_like_ratios(studies, measure).then_some(Warning::RatiosForLogarithms),
    ];
    found.into_iter().flatten().collect()
}

/// Whether a given SE and variance are further apart than rounding to one digit can explain.
fn has_two_variances(study: &Study) -> bool {
    let given = |column| study.columns.get(column)?.value().filter(|&value| value > 0.0);
    let apart = |(se, variance): (f64, f64)| !(0.6..1.6).contains(&(se / variance.sqrt()));
    matches!(study.data, Outcome::Estimate(_))
        && given("variance").and_then(|variance| Some((given("se")?, variance))).is_some_and(apart)
        && study.columns.get("o_minus_e").is_none()
}

/// Whether the given estimates are all positive, and either their intervals are symmetric on the
/// log scale only, or they are meant to be log ratios and centre near 1.
fn look_like_ratios(studies: &[Study], measure: Measure) -> bool {
    let given = |study: &Study| {
        study.columns.number("estimate").ok().filter(|_| {
            matches!(study.data, Outcome::Estimate(_)) && study.columns.get("ratio").is_none()
        })
    };
    let mut estimates: Vec<f64> = studies.iter().filter_map(given).collect();
    if estimates.is_empty()
        || estimates.iter().any(|&estimate| estimate <= 0.0)
        || !(measure == Measure::Generic || measure.scale() == Scale::Log)
    {
        return false;
    }
    let lopsided = |study: &Study| {
        let (estimate, lower, upper) = (
            given(study)?,
            study.columns.number("ci_lower").ok()?,
            study.columns.number("ci_upper").ok()?,
        );
        let (linear, geometric) =
            ((estimate - (lower + upper) / 2.0).abs(), (estimate - (lower * upper).sqrt()).abs());
        Some(geometric < 0.5 * linear && linear > 0.02 * (upper - lower))
    };
    let intervals: Vec<bool> = studies.iter().filter_map(lopsided).collect();
    estimates.sort_by(f64::total_cmp);
    match intervals.len() {
        0 => {
            measure != Measure::Generic
                && estimates.len() > 1
                && (0.4..3.0).contains(&estimates[estimates.len() / 2])
        }
        count => 2 * intervals.iter().filter(|&&lopsided| lopsided).count() > count,
    }
}
