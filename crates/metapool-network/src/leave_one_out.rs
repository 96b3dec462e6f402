//! The network without each study in turn.

use metapool_core::ChiSquaredTest;
use metapool_effects::network::Network;
use metapool_heterogeneity::solver::VarianceModel;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::model::Solved;
use crate::{Comparison, NetworkModelError, NetworkSettings};

/// The analysis without one study.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct NetworkRefit {
    /// That study's label.
    pub study: String,
    /// The treatments that only it connects to the reference. They and their studies go with it.
    pub disconnected: Vec<String>,
    /// τ²; `None` if nothing is left.
    pub tau2: Option<f64>,
    /// Q.
    pub heterogeneity: Option<ChiSquaredTest>,
    /// The other treatments against the reference, under the fixed effect.
    pub fixed: Vec<Comparison>,
    /// The same under random effects.
    pub random: Vec<Comparison>,
}

pub(crate) fn refits(
    network: &Network,
    settings: &NetworkSettings,
    tau2: f64,
) -> Result<Vec<NetworkRefit>, NetworkModelError> {
    let reference = network.position(&settings.reference)?;
    let refit = |place: usize| {
        let rest = network.without(place, reference);
        let is_lost = |name: &&String| {
            **name != settings.reference
                && rest.as_ref().is_none_or(|rest| !rest.treatments().contains(name))
        };
        let (study, disconnected) = (
            network.studies()[place].label().to_owned(),
            network.treatments().iter().filter(is_lost).cloned().collect(),
        );
        let Some(rest) = rest else {
            return Ok(NetworkRefit {
                study,
                disconnected,
                tau2: None,
                heterogeneity: None,
                fixed: Vec::new(),
                random: Vec::new(),
            });
        };
        let (solved, reference) =
            (Solved::new(&rest, settings.tau2, Some(tau2))?, rest.position(&settings.reference)?);
        let against = |tau2| -> Result<Vec<Comparison>, NetworkModelError> {
            let effects = solved.effects(&rest, tau2)?;
            Ok(effects
                .pairs()
                .filter(|pair| pair.1 == reference)
                .map(|pair| {
                    effects.comparison(pair, settings.level, settings.effects.measure.scale(), None)
                })
                .collect())
        };
        let heterogeneity =
            Some(ChiSquaredTest::new(solved.origin.q, solved.model.dimensions().df));
        Ok(NetworkRefit {
            study,
            disconnected,
            tau2: Some(solved.tau2()),
            heterogeneity,
            fixed: against(0.0)?,
            random: against(solved.tau2())?,
        })
    };
    (0..network.studies().len()).into_par_iter().map(refit).collect()
}
