//! The posterior density, in coordinates that make it close to standard normal.
//!
//! Under the normal approximation, each study's effect given the mean and τ is normal with a known mean and
//! SD. The sampler moves the standardised departure from that, and likewise for the coefficients and the studies'
//! levels. The change of variables is exact, so the approximation affects only the speed. It leaves neither
//! the funnel of a centred model nor that of a non-centred one.

use metapool_core::Estimate;
use metapool_effects::Likelihood;
use metapool_regression::linear::Observation;

use crate::integration::Integrated;
use crate::problem::Problem;
use crate::summarise::Joint;
use crate::{BayesSettings, EffectPrior, TauPrior};

/// The SD of the normal prior, about 0, of the log odds or log rate in each study's first arm.
const BASELINE_SD: f64 = 100.0;

struct Arm {
    /// The events and the size; or an estimate and its precision.
    y: f64,
    size: f64,
    /// The log-likelihood at its own best value.
    saturated: f64,
    /// How the study's rows move it.
    loadings: Vec<f64>,
}

struct Study {
    rows: std::ops::Range<usize>,
    arms: Vec<Arm>,
    /// The approximate posterior of the weighted mean of its arms, if it has several.
    level: Option<(f64, f64)>,
}

pub(super) struct Target<'a> {
    rows: &'a [Observation],
    studies: Vec<Study>,
    likelihood: Likelihood,
    tau_prior: TauPrior,
    effect_prior: EffectPrior,
    effects: usize,
    /// A typical τ, and the coefficients' mean and root of their covariance there.
    typical: f64,
    centre: Vec<f64>,
    root: Vec<Vec<f64>>,
    /// The share of the coefficients' variance that would remain at τ = 0.
    floor: f64,
}

/// The model's quantities at the last position, and room to work.
#[derive(Default)]
pub(super) struct State {
    pub(super) tau: f64,
    pub(super) coefficients: Vec<f64>,
    /// The true value behind each row.
    pub(super) values: Vec<f64>,
    /// Each arm's fitted risk, rate or value.
    pub(super) fitted: Vec<f64>,
    pub(super) deviance: f64,
    standardised: Vec<[f64; 4]>,
    pulls: Vec<f64>,
    coefficient_pulls: Vec<f64>,
}

impl<'a> Target<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        settings: &BayesSettings,
        guide: &Integrated<'_>,
    ) -> Self {
        let typical = guide.tau().map_or(0.0, |tau| tau.quantile(0.5));
        let (fit, fixed) = (guide.given(typical), guide.given(0.0));
        let norm = |row: &Vec<f64>| row.iter().copied().fold(0.0, f64::hypot);
        let floor = (fixed
            .root
            .iter()
            .zip(&fit.root)
            .map(|(a, b)| 2.0 * (norm(a) / norm(b)).ln())
            .sum::<f64>()
            / fit.root.len() as f64)
            .exp()
            .min(1.0);
        let mut target = Self {
            rows: &problem.rows,
            studies: Vec::new(),
            likelihood: settings.likelihood,
            tau_prior: settings.tau_prior,
            effect_prior: settings.effect_prior,
            effects: problem.size().1,
            typical,
            centre: fit.coefficients,
            root: fit.root,
            floor,
        };
        for (place, row) in problem.rows.iter().enumerate().filter(|_| problem.arms.is_empty()) {
            let arm = Arm {
                y: row.effect.value(),
                size: 1.0 / row.effect.variance(),
                saturated: 0.0,
                loadings: vec![1.0],
            };
            target.studies.push(Study { rows: place..place + 1, arms: vec![arm], level: None });
        }
        for (arms, rows) in &problem.arms {
            let total: f64 = arms.iter().map(|arm| 1.0 / arm.1.variance()).sum();
            let mean = |of: &dyn Fn(usize, Estimate) -> f64| {
                arms.iter()
                    .enumerate()
                    .map(|(place, arm)| of(place, arm.1) / arm.1.variance())
                    .sum::<f64>()
                    / total
            };
            // A row is √2 times a unit contrast, so half of it gives back the arms.
            let loading = |row: &Observation, arm: usize| {
                if arms.len() == 1 {
                    1.0
                } else {
                    0.5 * (row.terms[arm].1 - mean(&|other, _| row.terms[other].1))
                }
            };
            let first = target.studies.last().map_or(0, |study| study.rows.end);
            let arm = |(place, (count, _)): (usize, &(metapool_effects::ArmCount, Estimate))| Arm {
                y: count.events,
                size: count.size,
                saturated: target.at_fitted(count.events, count.size, count.events / count.size),
                loadings: rows.iter().map(|row| loading(row, place)).collect(),
            };
            let level =
                (arms.len() > 1).then(|| (mean(&|_, own| own.value()), total.sqrt().recip()));
            target.studies.push(Study {
                rows: first..first + rows.len(),
                arms: arms.iter().enumerate().map(arm).collect(),
                level,
            });
        }
        target
    }

    pub(super) fn is_random(&self) -> bool {
        self.tau_prior != TauPrior::None
    }

    /// The coefficients, the studies' levels, and under random effects the rows and τ.
    pub(super) fn dimension(&self) -> usize {
        self.centre.len()
            + self.studies.iter().filter(|study| study.level.is_some()).count()
            + usize::from(self.is_random()) * (self.rows.len() + 1)
    }

    fn at_fitted(&self, y: f64, size: f64, fitted: f64) -> f64 {
        let part = |count: f64, share: f64| if count > 0.0 { count * share.ln() } else { 0.0 };
        match self.likelihood {
            Likelihood::Binomial => part(y, fitted) + part(size - y, 1.0 - fitted),
            Likelihood::Poisson => part(y, fitted) - size * fitted,
            _ => -0.5 * size * (y - fitted).powi(2),
        }
    }

    pub(super) fn deviance_at(&self, fitted: &[f64]) -> f64 {
        self.studies
            .iter()
            .flat_map(|study| &study.arms)
            .zip(fitted)
            .map(|(arm, &fitted)| 2.0 * (arm.saturated - self.at_fitted(arm.y, arm.size, fitted)))
            .sum()
    }

    /// An arm's log-likelihood, its slope and its fitted value.
    #[inline]
    fn arm(&self, &Arm { y, size, .. }: &Arm, eta: f64) -> (f64, f64, f64) {
        match self.likelihood {
            Likelihood::Binomial => {
                let small = (-eta.abs()).exp();
                let risk = if eta > 0.0 { 1.0 } else { small } / (1.0 + small);
                (y * eta - size * (eta.max(0.0) + (1.0 + small).ln()), y - size * risk, risk)
            }
            Likelihood::Poisson => {
                let rate = eta.exp();
                (y * eta - size * rate, y - size * rate, rate)
            }
            _ => (-0.5 * size * (y - eta).powi(2), size * (y - eta), eta),
        }
    }

    /// The log density at a position, with its gradient.
    pub(super) fn evaluate(
        &self,
        position: &[f64],
        gradient: &mut [f64],
        state: &mut State,
    ) -> f64 {
        let (count, random) = (self.centre.len(), self.is_random());
        let first_row = position.len() - usize::from(random) * (self.rows.len() + 1);
        // τ is on the log scale, bent so as to stay below its bound.
        let (mut value, mut tau_pull, mut tau, mut widening, mut filled) =
            (0.0, 0.0, 0.0, 1.0, 0.0);
        if random {
            let (last, bound) = (position[position.len() - 1], self.tau_prior.bound());
            let free = self.typical / (1.0 - self.typical / bound) * last.exp();
            tau = free / (1.0 + free / bound);
            (value, tau_pull) = self.tau_prior.ln_density(tau);
            (widening, filled) = (
                (self.floor + (1.0 - self.floor) * (tau / self.typical).powi(2)).sqrt(),
                tau / bound,
            );
            value += last - 2.0 * (free / bound).ln_1p() + count as f64 * widening.ln();
        }
        state.tau = tau;
        state.coefficients.clear();
        state.coefficients.extend(self.centre.iter().zip(&self.root).map(|(centre, row)| {
            centre + widening * row.iter().zip(position).map(|(a, b)| a * b).sum::<f64>()
        }));
        state.coefficient_pulls.clear();
        state.coefficient_pulls.resize(count, 0.0);
        if let EffectPrior::Normal { mean, sd } = self.effect_prior {
            for (pull, coefficient) in
                state.coefficient_pulls.iter_mut().zip(&state.coefficients).take(self.effects)
            {
                let z = (coefficient - mean) / sd;
                (value, *pull) = (value - 0.5 * z * z, -z / sd);
            }
        }

        state.values.clear();
        state.standardised.clear();
        let mut jacobian = 1.0;
        for (place, row) in self.rows.iter().enumerate() {
            let mean: f64 = row.terms.iter().map(|&(term, x)| x * state.coefficients[term]).sum();
            let mut deviate = 0.0;
            if random {
                let (gap, inverse) =
                    (row.effect.value() - mean, 1.0 / (tau * tau + row.effect.variance()));
                let spread = (row.effect.variance() * inverse).sqrt();
                deviate = tau * inverse * gap + spread * position[first_row + place];
                state.standardised.push([deviate, gap, inverse, spread]);
                (value, jacobian) = (value - 0.5 * deviate * deviate, jacobian * spread);
                if jacobian < 1e-100 {
                    (value, jacobian) = (value + jacobian.ln(), 1.0);
                }
            }
            state.values.push(mean + tau * deviate);
        }
        value += jacobian.ln();

        state.pulls.clear();
        state.pulls.resize(self.rows.len(), 0.0);
        state.fitted.clear();
        state.deviance = 0.0;
        for (place, study) in self.studies.iter().enumerate() {
            let (level, mut level_pull) =
                (study.level.map_or(0.0, |(mean, sd)| mean + sd * position[count + place]), 0.0);
            for (index, arm) in study.arms.iter().enumerate() {
                let eta = level
                    + arm
                        .loadings
                        .iter()
                        .zip(&state.values[study.rows.clone()])
                        .map(|(a, b)| a * b)
                        .sum::<f64>();
                let (own, mut pull, fitted) = self.arm(arm, eta);
                state.deviance += 2.0 * (arm.saturated - own);
                state.fitted.push(fitted);
                if index == 0 && study.level.is_some() {
                    (value, pull) = (
                        value - 0.5 * (eta / BASELINE_SD).powi(2),
                        pull - eta / BASELINE_SD.powi(2),
                    );
                }
                level_pull += pull;
                state.pulls[study.rows.clone()]
                    .iter_mut()
                    .zip(&arm.loadings)
                    .for_each(|(sum, loading)| *sum += pull * loading);
            }
            study.level.iter().for_each(|(_, sd)| gradient[count + place] = sd * level_pull);
        }

        for (place, row) in self.rows.iter().enumerate() {
            let mut pull = state.pulls[place];
            if let Some(&[deviate, gap, inverse, spread]) = state.standardised.get(place) {
                let (on_deviate, z) = (pull * tau - deviate, position[first_row + place]);
                let deviate_slope =
                    inverse * (gap * (2.0 * spread * spread - 1.0) - spread * tau * z);
                gradient[first_row + place] = on_deviate * spread;
                tau_pull += pull * deviate + on_deviate * deviate_slope - tau * inverse;
                pull -= on_deviate * tau * inverse;
            }
            row.terms.iter().for_each(|&(term, x)| state.coefficient_pulls[term] += pull * x);
        }
        gradient[..count].fill(0.0);
        for (row, pull) in self.root.iter().zip(&state.coefficient_pulls) {
            gradient.iter_mut().zip(row).for_each(|(sum, entry)| *sum += widening * pull * entry);
        }
        if random {
            let on_widening = count as f64
                + gradient[..count].iter().zip(position).map(|(a, b)| a * b).sum::<f64>();
            let on_log_tau =
                tau_pull * tau + on_widening * (1.0 - self.floor / (widening * widening));
            gradient[position.len() - 1] = on_log_tau * (1.0 - filled) + 1.0 - 2.0 * filled;
        }
        value - 0.5 * state.deviance
    }
}
