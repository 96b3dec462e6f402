//! Direct against indirect evidence, by back-calculation (Dias and others 2010; König and others 2013).

use std::collections::HashMap;

use metapool_core::{Inference, Level, PValue, Scale};
use metapool_effects::network::{Network, NetworkStudy};
use serde::{Deserialize, Serialize};

use crate::TreatmentEffects;

/// The evidence on `treatment` less `versus`, in two parts whose weighted mean is the network's estimate.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Split {
    /// The first treatment.
    pub treatment: String,
    /// The second.
    pub versus: String,
    /// The number of studies that have both.
    pub k: usize,
    /// Their share of the information.
    pub direct_share: f64,
    /// Their pooled effect, at the network's τ².
    pub direct: Option<Box<Inference>>,
    /// What the rest of the network says, if it says anything.
    pub indirect: Option<Box<Inference>>,
    /// The direct less the indirect estimate, if there are both.
    pub difference: Option<Box<Inference>>,
    /// Whether there are both, and other studies than the direct ones link the pair. Otherwise any
    /// indirect estimate only echoes the other arms of the direct studies, and its test means little.
    pub testable: bool,
    /// The test of that difference.
    #[serde(flatten, serialize_with = "PValue::serialize_or_nulls")]
    #[cfg_attr(feature = "schema", schemars(with = "metapool_core::schema::OptionalP"))]
    pub p: Option<PValue>,
}

/// Whether the studies that lack one of two treatments link them. `studies` lists those of each treatment.
fn linked_otherwise(studies: &[Vec<&NetworkStudy>], from: usize, to: usize) -> bool {
    let has = |study: &NetworkStudy, treatment: usize| {
        study.arms().iter().any(|arm| arm.treatment == treatment)
    };
    // The search ends at any treatment that is one such study from the goal.
    let (mut seen, mut near, mut open) =
        (vec![false; studies.len()], vec![false; studies.len()], vec![from]);
    let others = |treatment: usize| {
        studies[treatment]
            .iter()
            .filter(|study| !(has(study, from) && has(study, to)))
            .flat_map(|study| study.arms())
    };
    others(to).take(64).for_each(|arm| near[arm.treatment] = true);
    while let Some(here) = open.pop() {
        for arm in others(here) {
            if arm.treatment == to || near[arm.treatment] {
                return true;
            }
            open.extend(
                (!std::mem::replace(&mut seen[arm.treatment], true)).then_some(arm.treatment),
            );
        }
    }
    false
}

pub(crate) fn split(
    network: &Network,
    effects: &TreatmentEffects<'_>,
    tau2: f64,
    level: Level,
    scale: Scale,
) -> Vec<Split> {
    // For each pair, with the later treatment first: the studies, their weight relative to the network's, and their mean.
    let mut direct: HashMap<(usize, usize), (usize, f64, f64)> = HashMap::new();
    for (first, second, effect) in network.studies().iter().flat_map(|study| study.contrasts()) {
        let (k, share, mean) = direct.entry((first, second)).or_default();
        let own = effects.difference(first, second).1.powi(2) / (effect.variance() + tau2);
        (*k, *share) = (*k + 1, *share + own);
        *mean += own / *share * (effect.value() - *mean);
    }
    let mut studies = vec![Vec::new(); network.treatments().len()];
    network
        .studies()
        .iter()
        .for_each(|study| study.arms().iter().for_each(|arm| studies[arm.treatment].push(study)));
    let infer = |estimate, se| Box::new(Inference::new(estimate, se, None, level).on(scale));
    let of = |(first, second): (usize, usize)| {
        let (estimate, se) = effects.difference(first, second);
        let (k, share, mean) =
            direct.get(&(first.max(second), first.min(second))).copied().unwrap_or_default();
        let mean = if first > second { mean } else { 0.0 - mean };
        let direct = (k > 0).then(|| infer(mean, se / share.sqrt()));
        // Below this, what is left of the information is rounding.
        let indirect = (share < 1.0 - 1e-8).then(|| {
            infer(estimate + share / (1.0 - share) * (estimate - mean), se / (1.0 - share).sqrt())
        });
        let difference = direct.as_ref().zip(indirect.as_ref()).map(|(direct, indirect)| {
            infer(direct.estimate - indirect.estimate, direct.se.hypot(indirect.se))
        });
        let names = network.treatments();
        Split {
            treatment: names[first].clone(),
            versus: names[second].clone(),
            k,
            direct_share: if indirect.is_some() { share } else { 1.0 },
            testable: difference.is_some() && linked_otherwise(&studies, first, second),
            p: difference.as_ref().map(|difference| difference.p),
            direct,
            indirect,
            difference,
        }
    };
    effects.pairs().map(of).collect()
}
