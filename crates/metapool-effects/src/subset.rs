//! Some of a set of studies, borrowed.

use metapool_core::{Estimate, Evidence, Measure};

use crate::{EffectSettings, Effects, NotEstimable, Study};

/// A selection from [`Effects`], such as a subgroup. `Subset::from(&effects)` selects all.
#[derive(Debug, Clone, PartialEq)]
pub struct Subset<'a> {
    settings: EffectSettings,
    studies: Vec<&'a Study>,
    bare_counts: Vec<&'a NotEstimable>,
}

impl Effects {
    /// The studies at these places, in this order, and the bare counts that are to be kept.
    pub fn subset(
        &self,
        places: impl IntoIterator<Item = usize>,
        keep: impl Fn(&NotEstimable) -> bool,
    ) -> Subset<'_> {
        Subset {
            settings: self.settings,
            studies: places.into_iter().filter_map(|place| self.studies.get(place)).collect(),
            bare_counts: self.bare_counts().filter(|study| keep(study)).collect(),
        }
    }
}

impl<'a> From<&'a Effects> for Subset<'a> {
    fn from(effects: &'a Effects) -> Self {
        effects.subset(0..effects.studies.len(), |_| true)
    }
}

impl<'a> Subset<'a> {
    /// The choices that produced the effects.
    pub fn settings(&self) -> EffectSettings {
        self.settings
    }

    /// The selected studies that have an effect.
    pub fn studies(&self) -> &[&'a Study] {
        &self.studies
    }

    /// The selected studies that have only counts.
    pub fn bare_counts(&self) -> &[&'a NotEstimable] {
        &self.bare_counts
    }
}

impl Evidence for Subset<'_> {
    fn estimates(&self) -> impl ExactSizeIterator<Item = Estimate> + Clone {
        self.studies.iter().map(|study| study.effect)
    }

    fn measure(&self) -> Measure {
        self.settings.measure
    }

    fn moment_weights(&self) -> Option<Vec<f64>> {
        self.studies.iter().map(|study| study.moment_weight()).collect()
    }
}
