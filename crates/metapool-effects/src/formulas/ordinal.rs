//! Log odds ratios for ordered categories (Whitehead 2002, section 3.5; Antoniou 2014, section 3.4).

use metapool_core::roots::solve_increasing;
use metapool_core::{ExclusionReason, Measure};

use super::{Computed, Unusable, corrected, one_step, plain, proportional_odds};
use crate::{EffectSettings, OrdinalTable, Proportion, TwoByTwo};

/// The counts of arm 1 and arm 2 in one category.
pub(super) type Category = [f64; 2];

pub(super) fn effect(table: &OrdinalTable, settings: &EffectSettings) -> Computed {
    let [first, second] = table.arms();
    let categories: Vec<Category> = first
        .iter()
        .zip(second)
        .map(|(&a, &b)| [a, b])
        .filter(|&counts| counts != [0.0; 2])
        .collect();
    if categories.len() < 2 {
        return Err(Unusable::Excluded(ExclusionReason::NotEstimable));
    }
    let summed = |score: fn(TwoByTwo) -> (f64, f64)| {
        one_step(sum(risk_sets(&categories).into_iter().map(score)))
    };
    let fit = match settings.measure {
        Measure::ProportionalOddsScore => return plain(one_step(rank_score(&categories, false))),
        Measure::ProportionalOddsConditionalScore => {
            return plain(one_step(rank_score(&categories, true)));
        }
        Measure::ContinuationRatioScore => return plain(summed(TwoByTwo::score)),
        Measure::ContinuationRatioUnconditionalScore => {
            return plain(summed(TwoByTwo::binomial_score));
        }
        Measure::ContinuationRatioConditional if separated(&categories) => {
            return Err(Unusable::Excluded(ExclusionReason::NotEstimable));
        }
        Measure::ContinuationRatioConditional => {
            return plain(continuation(&categories, conditional_score));
        }
        Measure::ContinuationRatio => {
            |categories: &[Category]| continuation(categories, TwoByTwo::score_at)
        }
        _ => proportional_odds::fit,
    };
    if !separated(&categories) {
        return plain(fit(&categories));
    }
    let [n1, n2] = totals(&categories);
    let added = settings.correction.amounts(n1, n2);
    if added == [0.0; 2] {
        return Err(Unusable::Excluded(ExclusionReason::NotEstimable));
    }
    let padded: Vec<Category> =
        categories.iter().map(|[a, b]| [a + added[0], b + added[1]]).collect();
    corrected(fit(&padded), added, false)
}

/// Whether no patient of one arm lies beyond any patient of the other, so that the likelihood has no maximum.
fn separated(categories: &[Category]) -> bool {
    let first = |arm: usize| categories.iter().position(|counts| counts[arm] > 0.0);
    let last = |arm: usize| categories.iter().rposition(|counts| counts[arm] > 0.0);
    last(0) <= first(1) || last(1) <= first(0)
}

pub(super) fn totals(categories: &[Category]) -> [f64; 2] {
    [0, 1].map(|arm| categories.iter().map(|counts| counts[arm]).sum())
}

fn sum(scores: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    scores.fold((0.0, 0.0), |total, (z, v)| (total.0 + z, total.1 + v))
}

/// The Mann-Whitney score Z, with the information of the likelihood of the ranks or its large-sample form.
fn rank_score(categories: &[Category], conditional: bool) -> (f64, f64) {
    let [n1, n2] = totals(categories);
    let n = n1 + n2;
    let (mut before, mut z, mut b, mut cubes) = ([0.0; 2], 0.0, 0.0, 0.0);
    for &[x1, x2] in categories {
        let after = [n1 - before[0] - x1, n2 - before[1] - x2];
        z += x2 * (before[0] - after[0]) / (n + 1.0);
        b += x1 * (n2 - x2)
            + x1 * x2 * (n - x1 - x2)
            + 2.0 * (x1 * before[1] * after[1] + x2 * before[0] * after[0]);
        cubes += ((x1 + x2) / n).powi(3);
        before = [before[0] + x1, before[1] + x2];
    }
    let v = if conditional {
        (b / (n + 1.0) + z * z) / (n + 2.0)
    } else {
        n1 * n2 * n / (3.0 * (n + 1.0).powi(2)) * (1.0 - cubes)
    };
    (z, v)
}

/// For each category but the last: who stops there, among those of both arms who reach it.
fn risk_sets(categories: &[Category]) -> Vec<TwoByTwo> {
    let mut reach = [0.0; 2];
    let table = |&[a, b]: &Category| {
        reach = [reach[0] + a, reach[1] + b];
        TwoByTwo {
            arm1: Proportion::unchecked(a, reach[0]),
            arm2: Proportion::unchecked(b, reach[1]),
        }
    };
    let tables: Vec<TwoByTwo> = categories.iter().rev().map(table).collect();
    tables
        .into_iter()
        .skip(1)
        .filter(|table| table.arm1.n() > 0.0 && table.arm2.n() > 0.0)
        .collect()
}

fn conditional_score(table: TwoByTwo, theta: f64) -> (f64, f64) {
    // Beyond 2³² patients the two likelihoods agree to nine digits.
    let Some(margins) = table.margins() else { return table.score_at(theta) };
    let (mean, variance) = margins.window(theta).moments();
    (table.arm1.events() - mean, variance)
}

/// The common log odds ratio of the risk sets, at which their scores sum to 0.
fn continuation(categories: &[Category], score: fn(TwoByTwo, f64) -> (f64, f64)) -> (f64, f64) {
    let tables = risk_sets(categories);
    let total = |theta| sum(tables.iter().map(|&table| score(table, theta)));
    let shortfall = |theta| {
        let (z, v) = total(theta);
        (-z, v)
    };
    let theta = solve_increasing(shortfall, 0.0, 1.0);
    (theta, 1.0 / total(theta).1)
}
