//! Duval and Tweedie's (2000) trim-and-fill, with their estimator L₀.

use metapool_core::{Estimate, Evidence, Inference, Measure, choice};
use metapool_effects::Effects;
use metapool_heterogeneity::Sample;
use metapool_pool::{PoolError, PoolSettings, RandomEffects, RandomFit};
use serde::{Deserialize, Serialize};

choice! {
    /// The side of the funnel plot on which studies are taken to be missing.
    pub enum Side {
        /// The lower effects.
        Left = ("left", "left"),
        /// The higher effects.
        Right = ("right", "right"),
    }
}

/// The result if the most extreme studies had mirror images that went unpublished.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TrimAndFill {
    /// The estimated number of missing studies.
    pub missing: usize,
    /// The side on which they would lie.
    pub side: Side,
    /// The inverse-variance mean with them.
    pub fixed: Inference,
    /// The random-effects fit with them.
    pub random: RandomFit,
    /// The mirror images.
    pub filled: Vec<FilledStudy>,
}

/// A study that trim-and-fill imputes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct FilledStudy {
    /// The label of the study that it mirrors.
    pub mirrors: String,
    /// Its effect.
    #[serde(flatten)]
    pub effect: Estimate,
}

/// Real and imputed studies. An image has the moment weight of its original.
struct Filled {
    estimates: Vec<Estimate>,
    measure: Measure,
    weights: Option<Vec<f64>>,
}

impl Evidence for Filled {
    fn estimates(&self) -> impl ExactSizeIterator<Item = Estimate> + Clone {
        self.estimates.iter().copied()
    }

    fn measure(&self) -> Measure {
        self.measure
    }

    fn moment_weights(&self) -> Option<Vec<f64>> {
        self.weights.clone()
    }
}

impl TrimAndFill {
    pub(super) fn new(
        effects: &Effects,
        settings: &PoolSettings,
        side: Side,
    ) -> Result<Self, PoolError> {
        let (studies, sign) = (effects.studies(), if side == Side::Left { 1.0 } else { -1.0 });
        let (k, value) = (studies.len(), |place: usize| studies[place].effect.value());
        let mut order: Vec<usize> = (0..k).collect();
        order.sort_by(|&a, &b| (sign * value(a) + 0.0).total_cmp(&(sign * value(b) + 0.0)));
        // The count usually settles. If it cycles, the first that comes round again is taken.
        let (mut missing, mut tried) = (0, Vec::new());
        let centre = loop {
            let trimmed = effects.subset(order[..k - missing].iter().copied(), |_| false);
            let centre = Sample::new(&trimmed)?.fit(settings.tau2)?.random.estimate;
            if tried.contains(&missing) {
                break centre;
            }
            tried.push(missing);
            missing = l0(order.iter().map(|&place| sign * (value(place) - centre)).collect());
        };
        let mirror = |&place: &usize| {
            Ok(FilledStudy {
                mirrors: studies[place].label.clone(),
                effect: Estimate::with_variance(
                    2.0 * centre - value(place),
                    studies[place].effect.variance(),
                )?,
            })
        };
        let filled =
            order[k - missing..].iter().map(mirror).collect::<Result<Vec<_>, PoolError>>()?;
        let all = Filled {
            estimates: effects.estimates().chain(filled.iter().map(|study| study.effect)).collect(),
            measure: effects.measure(),
            weights: effects.moment_weights().map(|weights| {
                (0..k)
                    .chain(order[k - missing..].iter().copied())
                    .map(|place| weights[place])
                    .collect()
            }),
        };
        let mean = Sample::new(&all)?.fixed();
        let fixed =
            Inference::new(mean.estimate, mean.se, None, settings.level).on(all.measure.scale());
        let random = RandomEffects::new()
            .tau2(settings.tau2)
            .interval(settings.interval)
            .level(settings.level)
            .prediction(settings.prediction)
            .fit(&all)?;
        Ok(Self { missing, side, fixed, random, filled })
    }
}

/// (4S − k(k + 1))/(2k − 1), rounded, where S sums the ranks by size of the positive deviations.
fn l0(mut deviations: Vec<f64>) -> usize {
    deviations.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let ranks: f64 = (1_u32..)
        .zip(&deviations)
        .filter(|(_, deviation)| **deviation > 0.0)
        .map(|(rank, _)| f64::from(rank))
        .sum();
    let k = deviations.len() as f64;
    (((4.0 * ranks - k * (k + 1.0)) / (2.0 * k - 1.0)).round().max(0.0) as usize)
        .min(deviations.len() - 1)
}
