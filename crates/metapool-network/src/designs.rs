//! Heterogeneity within designs, and inconsistency between them (Krahn, Binder and König 2013).
//!
//! A design is the set of treatments that a study compares.

use std::collections::BTreeMap;

use metapool_core::{ChiSquaredTest, Level};
use metapool_effects::network::Network;
use metapool_heterogeneity::solver::{self, Probe, VarianceModel};
use metapool_heterogeneity::{Heterogeneity, HeterogeneityIntervals, Tau2Method};
use metapool_regression::linear::{LinearModel, Observation, Parts};
use serde::{Deserialize, Serialize};

use crate::NetworkModelError;

/// How far the studies depart from one consistent set of effects.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct NetworkHeterogeneity {
    /// Q, τ² and I² of the whole network.
    #[serde(flatten)]
    pub overall: Heterogeneity,
    /// The number of designs.
    pub designs: usize,
    /// The part of Q among studies of the same design.
    pub within_designs: ChiSquaredTest,
    /// The rest.
    pub between_designs: ChiSquaredTest,
    /// The test for inconsistency under random effects; `None` without a loop of designs.
    pub design_by_treatment: Option<DesignTest>,
}

/// Q between designs, with the τ² of the model in which each design has its own effects (Higgins and others 2012).
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct DesignTest {
    /// The test.
    #[serde(flatten)]
    pub test: ChiSquaredTest,
    /// That τ².
    pub tau2: f64,
}

impl NetworkHeterogeneity {
    /// `contrasts` holds each study's observations by arm, and `tau2` is in the model's working units.
    pub(crate) fn new(
        network: &Network,
        contrasts: &[Vec<Observation>],
        model: &Parts,
        origin: &Probe<()>,
        (method, tau2): (Tau2Method, f64),
        level: Level,
    ) -> Result<Self, NetworkModelError> {
        let size = model.dimensions();
        let typical = (size.df > 0).then(|| size.df as f64 / origin.trace_p * size.unit);
        let mut overall = Heterogeneity::new(origin.q, size.df, tau2 * size.unit, typical);
        if let Some(typical) = typical {
            let se = solver::standard_error(model, origin, method, tau2).map(|se| se * size.unit);
            let ci = solver::q_profile(model, origin, level).map(|limit| limit * size.unit);
            overall.intervals = HeterogeneityIntervals::new(overall.test, se, ci, typical, level)
                .for_method(method);
        }

        let mut designs: BTreeMap<Vec<usize>, Vec<Observation>> = BTreeMap::new();
        for (study, rows) in network.studies().iter().zip(contrasts) {
            let own = |row: &Observation| row.by_treatment(|arm| arm.checked_sub(1));
            designs
                .entry(study.arms().iter().map(|arm| arm.treatment).collect())
                .or_default()
                .extend(rows.iter().map(own));
        }
        let count = designs.len();
        let apart = LinearModel::side_by_side(
            designs.into_iter().map(|(design, rows)| (rows, design.len() - 1)).collect(),
        )?;
        let (within, df) = (apart.probe(0.0), apart.dimensions().df);
        let between = |total: f64, within: f64| ChiSquaredTest::new(total - within, size.df - df);
        let own_tau2 = solver::solve(&apart, &within, method, None)?.tau2;
        let design_by_treatment = (size.df > df).then(|| DesignTest {
            test: between(model.probe(own_tau2).q, apart.probe(own_tau2).q),
            tau2: own_tau2 * size.unit,
        });
        Ok(Self {
            overall,
            designs: count,
            within_designs: ChiSquaredTest::new(within.q, df),
            between_designs: between(origin.q, within.q),
            design_by_treatment,
        })
    }
}
