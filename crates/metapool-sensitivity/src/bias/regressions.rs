//! The regression tests for asymmetry.

use metapool_core::{Estimate, Evidence, Inference, Level, Measure};
use metapool_effects::{Effects, Outcome, TwoByTwo};
use metapool_heterogeneity::{Tau2, Tau2Method};
use metapool_pool::{IntervalMethod, PoolSettings};
use metapool_regression::MetaRegression;

/// The slope, unless the moderator is constant or the fit is exact.
fn slope(
    regression: MetaRegression,
    interval: IntervalMethod,
    evidence: &(impl Evidence + ?Sized),
    moderator: &[f64],
) -> Option<Inference> {
    let fit = regression
        .interval(interval)
        .without_tau2_interval()
        .fit_columns(evidence, &[("size", moderator)])
        .ok()?;
    let Inference { estimate, se, df, .. } =
        fit.coefficients.get(1).filter(|_| fit.settings.interval == interval)?.inference;
    Some(Inference::new(estimate, se, df, fit.settings.level))
}

/// Least squares with weights 1/v and a dispersion from the residuals: Knapp and Hartung's at τ² = 0.
fn least_squares(points: &[Estimate], moderator: &[f64], level: Level) -> Option<Inference> {
    slope(
        MetaRegression::new().tau2(Tau2Method::Given(Tau2::ZERO)).level(level),
        IntervalMethod::Hksj,
        points,
        moderator,
    )
}

fn errors(evidence: &(impl Evidence + ?Sized)) -> Vec<f64> {
    evidence.estimates().map(Estimate::se).collect()
}

/// The intercept of y/SE on 1/SE is the weighted slope of y on the SE.
pub(super) fn egger(estimates: &[Estimate], level: Level) -> Option<Inference> {
    least_squares(estimates, &errors(estimates), level)
}

pub(super) fn egger_random(effects: &Effects, settings: &PoolSettings) -> Option<Inference> {
    let interval = match settings.interval {
        interval @ (IntervalMethod::Hksj | IntervalMethod::HksjFloor) => interval,
        _ => IntervalMethod::Wald,
    };
    let method =
        if let Tau2Method::Given(_) = settings.tau2 { Tau2Method::Reml } else { settings.tau2 };
    slope(
        MetaRegression::new().tau2(method).level(settings.level),
        interval,
        effects,
        &errors(effects),
    )
}

/// The studies that have both events and non-events, if all are counts and the measure is their ratio.
fn tables(effects: &Effects) -> Option<Vec<(TwoByTwo, Estimate)>> {
    let ratio = effects.measure().is_odds_ratio() || effects.measure() == Measure::RiskRatio;
    let table =
        |data: &Outcome| if let Outcome::Binary(table) = data { Some(*table) } else { None };
    let all: Vec<_> = effects
        .studies()
        .iter()
        .map(|study| Some((table(&study.data).filter(|_| ratio)?, study.effect)))
        .collect::<Option<_>>()?;
    Some(all.into_iter().filter(|(table, _)| table.score().1 > 0.0).collect())
}

pub(super) fn harbord(effects: &Effects, level: Level) -> Option<Inference> {
    let one_step = |(table, _): (TwoByTwo, Estimate)| {
        let ([a, b, c, d], n) = (table.cells(), table.total());
        let (z, v) = match effects.measure() {
            Measure::RiskRatio => {
                ((a * d - b * c) / (b + d), (a + b) * (c + d) * (a + c) / (n * (b + d)))
            }
            _ => table.score(),
        };
        Estimate::with_variance(z / v, 1.0 / v).ok()
    };
    egger(&tables(effects)?.into_iter().map(one_step).collect::<Option<Vec<_>>>()?, level)
}

pub(super) fn peters(effects: &Effects, level: Level) -> Option<Inference> {
    let point = |(table, effect): (TwoByTwo, Estimate)| {
        let [a, b, c, d] = table.cells();
        Some((
            Estimate::with_variance(effect.value(), 1.0 / (a + c) + 1.0 / (b + d)).ok()?,
            1.0 / table.total(),
        ))
    };
    let (points, sizes): (Vec<_>, Vec<_>) =
        tables(effects)?.into_iter().map(point).collect::<Option<_>>()?;
    least_squares(&points, &sizes, level)
}
