//! The joint normal distribution of the treatments' effects, and the comparisons and ranks that follow.

use metapool_core::distributions::normal;
use metapool_core::ranking::{Rank, Tally};
use metapool_core::{Better, Inference, Interval, Level, Scale};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use crate::Comparison;

/// The draws that one stream of random numbers makes.
const BATCH: u32 = 1000;

/// Each treatment's effect against the first, with a square root of their covariance.
#[derive(Debug, Clone, PartialEq)]
pub struct TreatmentEffects<'a> {
    names: &'a [String],
    values: Vec<f64>,
    root: Vec<Vec<f64>>,
}

impl<'a> TreatmentEffects<'a> {
    /// From the effects of every treatment but the first, and the rows of a square root of their
    /// covariance; `None` unless the sizes agree.
    pub fn new(names: &'a [String], effects: Vec<f64>, root: Vec<Vec<f64>>) -> Option<Self> {
        let width = root.first()?.len();
        let fits = effects.len() + 1 == names.len()
            && root.len() == effects.len()
            && root.iter().all(|row| row.len() == width);
        fits.then(|| Self {
            names,
            values: [vec![0.0], effects].concat(),
            root: [vec![vec![0.0; width]], root].concat(),
        })
    }

    /// The estimate and the SE of one treatment against another.
    pub(crate) fn difference(&self, first: usize, second: usize) -> (f64, f64) {
        let variance: f64 =
            self.root[first].iter().zip(&self.root[second]).map(|(a, b)| (a - b) * (a - b)).sum();
        (self.values[first] - self.values[second], variance.sqrt())
    }

    /// Each ordered pair of different treatments.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let count = self.names.len();
        (0..count).flat_map(move |first| {
            (0..count).filter(move |&second| second != first).map(move |second| (first, second))
        })
    }

    pub(crate) fn comparison(
        &self,
        (first, second): (usize, usize),
        level: Level,
        scale: Scale,
        prediction: Option<(f64, f64)>,
    ) -> Comparison {
        let (estimate, se) = self.difference(first, second);
        let prediction =
            prediction.map(|(critical, tau)| Interval::around(estimate, critical * tau.hypot(se)));
        Comparison::new(
            [&self.names[first], &self.names[second]],
            Inference::new(estimate, se, None, level),
            prediction,
            scale,
        )
    }

    /// Every pair in both directions. `prediction` is the critical value and τ of the prediction intervals.
    pub fn comparisons(
        &self,
        level: Level,
        scale: Scale,
        prediction: Option<(f64, f64)>,
    ) -> Vec<Comparison> {
        self.pairs().map(|pair| self.comparison(pair, level, scale, prediction)).collect()
    }

    /// The treatments by falling P-score, with rank probabilities from seeded draws.
    pub fn ranking(&self, better: Better, draws: u32, seed: u64) -> Vec<Rank> {
        let (count, empty) = (self.names.len(), || Tally::new(self.names.len(), better));
        let batch = |stream: u32| {
            let (mut random, mut tally) = (ChaCha8Rng::seed_from_u64(seed), empty());
            random.set_stream(stream.into());
            let (mut errors, mut effects) = (vec![0.0; self.root[0].len()], vec![0.0; count]);
            for _ in 0..BATCH.min(draws - stream * BATCH) {
                errors.fill_with(|| random.sample(StandardNormal));
                for ((effect, value), row) in effects.iter_mut().zip(&self.values).zip(&self.root) {
                    *effect =
                        value + row.iter().zip(&errors).map(|(a, b): (_, &f64)| a * b).sum::<f64>();
                }
                tally.add(&effects);
            }
            tally
        };
        let mut ranks = (0..draws.div_ceil(BATCH))
            .into_par_iter()
            .map(batch)
            .reduce(empty, Tally::merge)
            .ranks(self.names);
        for (first, second) in self.pairs() {
            let (estimate, se) = self.difference(first, second);
            let certainty =
                normal::cdf(if better == Better::Higher { estimate } else { -estimate } / se)
                    .value();
            *ranks[first].p_score.get_or_insert(0.0) += certainty / (count - 1) as f64;
        }
        ranks.sort_by(|a, b| b.p_score.unwrap_or(0.0).total_cmp(&a.p_score.unwrap_or(0.0)));
        ranks
    }
}
