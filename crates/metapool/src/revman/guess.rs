//! The settings of an analysis whose file has only its study rows.

use std::borrow::Cow;

use metapool_core::Measure;
use metapool_heterogeneity::Tau2Method;
use metapool_io::revman::{Analysis, DataType, Settings};
use metapool_pool::FixedMethod;

use super::{check, fit};

/// The analysis as it is, if its file states its settings, and otherwise with those that reproduce
/// most of its studies' stored effects and then weights. Where several do, it is RevMan's default.
pub fn with_settings(analysis: &Analysis) -> Cow<'_, Analysis> {
    if analysis.settings_stated {
        return Cow::Borrowed(analysis);
    }
    let mut trial = analysis.clone();
    let mut merit = |settings: Settings| {
        trial.settings = settings;
        let Ok(Ok(fit)) = fit(&trial.overall_table(), &settings) else { return (0, 0) };
        let near = |stored: f64, value: f64, slack: f64| {
            (stored - value).abs() <= 1e-5 * stored.abs() + slack
        };
        check::paired(analysis, &fit.studies)
            .filter_map(|(_, stored, study)| Some((stored, study?)))
            .fold((0, 0), |(effects, weights), (stored, study)| {
                let natural = |value| settings.measure.scale().to_natural(value);
                let weight =
                    100.0 * if settings.random { study.weight_random } else { study.weight_fixed };
                let effect = usize::from(near(
                    stored.estimate,
                    natural(study.effect.study.effect.value()),
                    1e-6,
                )) + usize::from(near(
                    stored.ci.upper(),
                    natural(study.effect.ci.upper()),
                    1e-6,
                ));
                (
                    effects + effect,
                    weights
                        + usize::from(stored.weight.is_some_and(|stored| {
                            near(
                                stored,
                                weight,
                                if settings.tau2 == Tau2Method::Reml { 0.02 } else { 1e-4 },
                            )
                        })),
                )
            })
    };
    let best = candidates(analysis.settings.data)
        .into_iter()
        .rev()
        .max_by_key(|&settings| merit(settings));
    trial.settings = best.unwrap_or(analysis.settings);
    Cow::Owned(trial)
}

/// The likeliest kind of data first.
fn candidates(likeliest: DataType) -> Vec<Settings> {
    use Measure::*;
    let kinds: [(DataType, &[Measure]); 4] = [
        (DataType::Dichotomous, &[OddsRatio, RiskRatio, RiskDifference, PetoOddsRatio]),
        (DataType::Continuous, &[MeanDifference, HedgesG]),
        (DataType::Generic, &[Generic, Ratio]),
        (DataType::LogRank, &[Ratio]),
    ];
    let mut all = Vec::new();
    for (data, measure) in kinds
        .into_iter()
        .flat_map(|(data, measures)| measures.iter().map(move |&measure| (data, measure)))
    {
        let (counts, mut settings) = (data == DataType::Dichotomous, Settings::new(data));
        settings.measure = measure;
        let methods: &[FixedMethod] = if measure == PetoOddsRatio {
            &[FixedMethod::Peto][..]
        } else if counts {
            &[FixedMethod::MantelHaenszel, FixedMethod::InverseVariance]
        } else {
            &[FixedMethod::InverseVariance]
        };
        for (&method, model, swapped) in methods.iter().flat_map(|method| {
            (0..3).flat_map(move |model| [(method, model, false), (method, model, true)])
        }) {
            (settings.fixed, settings.random, settings.tau2, settings.swapped) = (
                method,
                model > 0,
                if model > 1 { Tau2Method::Reml } else { Tau2Method::DerSimonianLaird },
                swapped,
            );
            all.extend((counts || !swapped).then_some(settings));
        }
    }
    all.sort_by_key(|settings| (settings.data != likeliest, settings.swapped));
    all
}
