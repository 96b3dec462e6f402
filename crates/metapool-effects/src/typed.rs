//! The measures of each kind of two-arm data, so that the compiler rejects one that does not fit.

use metapool_core::Measure;

use crate::{EffectSizes, Effects, EffectsError, OrdinalTable, TwoByTwo, TwoMeans, TwoRates};

macro_rules! measures {
    ($(#[$doc:meta])* $name:ident for $data:ty: $($variant:ident),+) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("[`Measure::", stringify!($variant), "`].")] $variant,)+
        }

        impl $name {
            pub(crate) const MEASURES: &[Measure] = &[$(Measure::$variant),+];

            /// The effects of these studies, numbered from 1, with the default options;
            /// [`EffectSizes`] takes labels and other options.
            ///
            /// # Errors
            /// If a study's data are unusable for the measure, as a negative mean is for a ratio.
            pub fn effects(self, studies: &[$data]) -> Result<Effects, EffectsError> {
                EffectSizes::new().measure(self).effects(studies.iter().cloned())
            }
        }

        impl From<$name> for Measure {
            fn from(measure: $name) -> Self {
                match measure { $($name::$variant => Self::$variant,)+ }
            }
        }
    };
}

measures! {
    /// The measures for events in two arms.
    BinaryMeasure for TwoByTwo:
    OddsRatio, RiskRatio, RiskDifference, ScoreOddsRatio, PetoOddsRatio, ArcsineDifference
}

measures! {
    /// The measures for means in two arms.
    ContinuousMeasure for TwoMeans: MeanDifference, HedgesG, CohenD, GlassDelta, RatioOfMeans
}

measures! {
    /// The measures for events over person-time in two arms.
    RateMeasure for TwoRates: RateRatio, RateDifference
}

measures! {
    /// The measures for ordered categories in two arms.
    OrdinalMeasure for OrdinalTable:
    ProportionalOdds, ProportionalOddsScore, ProportionalOddsConditionalScore, ContinuationRatio,
    ContinuationRatioConditional, ContinuationRatioScore, ContinuationRatioUnconditionalScore
}
