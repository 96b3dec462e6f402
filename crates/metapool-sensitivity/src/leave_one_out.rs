//! The analysis without each study in turn.

use metapool_core::{Exclusion, Warning};
use metapool_effects::Effects;
use metapool_pool::{PoolError, PoolSettings, Pooling, Refits, Summary};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::SensitivityError;
use crate::error::at_least;

/// Both models after a study was left out or added.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Refit {
    /// That study's label.
    pub study: String,
    /// The result.
    #[serde(flatten)]
    pub summary: Summary,
}

/// The analysis without each study in turn.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LeaveOneOut {
    /// The choices that were used.
    pub settings: PoolSettings,
    /// The result with all the studies.
    #[serde(flatten)]
    pub all: Summary,
    /// The results without each, in the order of the studies.
    pub leave_one_out: Vec<Refit>,
    /// The studies that take no part in any of them.
    pub excluded: Vec<Exclusion>,
    /// What a reader should know about the data and the full fit.
    pub warnings: Vec<Warning>,
}

impl LeaveOneOut {
    /// Leaves out each study.
    ///
    /// # Errors
    /// If there are fewer than two, or they cannot be pooled.
    pub fn new(effects: &Effects, pooling: Pooling) -> Result<Self, SensitivityError> {
        let settings = pooling.settings(effects)?;
        at_least(2, effects.studies().len(), "leave-one-out")?;
        let (all, refits) = (settings.summarise(&effects.into())?, Refits::new(effects, settings)?);
        let leave_one_out = (effects.studies().par_iter().enumerate())
            .map(|(index, study)| {
                Ok(Refit { study: study.label.clone(), summary: refits.without(index)? })
            })
            .collect::<Result<_, PoolError>>()?;
        let warnings = effects.warnings().iter().chain(all.warnings()).cloned().collect();
        Ok(Self { settings, all, leave_one_out, excluded: effects.excluded().to_vec(), warnings })
    }
}
