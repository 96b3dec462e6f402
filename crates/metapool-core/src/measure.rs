//! What an estimate measures, and the scale on which it is analysed.

use std::f64::consts::FRAC_PI_2;

use serde::{Deserialize, Serialize};

use crate::Interval;

crate::choice! {
    /// An effect measure. Two-arm measures compare arm 1, the treatment, with arm 2.
    pub enum Measure {
        /// Estimates that are pooled as they were given.
        Generic = ("generic", "effect"),
        /// The odds ratio, analysed as its logarithm.
        OddsRatio = ("or", "odds ratio"),
        /// The risk ratio, analysed as its logarithm.
        RiskRatio = ("rr", "risk ratio"),
        /// The risk difference.
        RiskDifference = ("rd", "risk difference"),
        /// The difference in means.
        MeanDifference = ("md", "mean difference"),
        /// Hedges' g: the standardised mean difference, corrected for its bias.
        HedgesG = ("smd", "standardised mean difference (Hedges' g)"),
    }
}

impl Measure {
    /// The scale on which this measure is pooled.
    #[inline]
    pub fn scale(self) -> Scale {
        match self {
            Self::OddsRatio | Self::RiskRatio => Scale::Log,
            Self::Generic | Self::RiskDifference | Self::MeanDifference | Self::HedgesG => {
                Scale::Identity
            }
        }
    }

    /// A heading for a narrow column, such as `OR`.
    pub fn abbreviation(self) -> &'static str {
        match self {
            Self::Generic => "Effect",
            Self::OddsRatio => "OR",
            Self::RiskRatio => "RR",
            Self::RiskDifference => "RD",
            Self::MeanDifference => "MD",
            Self::HedgesG => "SMD",
        }
    }
}

crate::choice! {
    /// The transformation from the natural scale, which is reported, to the scale of the analysis.
    pub enum Scale {
        /// None.
        Identity = ("identity", "natural"),
        /// The natural logarithm.
        Log = ("log", "log"),
        /// ln(p / (1 − p)).
        Logit = ("logit", "logit"),
        /// arcsin √p.
        Arcsine = ("arcsine", "arcsine"),
        /// Fisher's z, artanh r.
        FisherZ = ("fisher-z", "Fisher's z"),
    }
}

impl Scale {
    /// Takes a value from the scale of the analysis back to the natural one.
    pub fn to_natural(self, value: f64) -> f64 {
        match self {
            Self::Identity => value,
            Self::Log => value.exp(),
            Self::Logit => 1.0 / (1.0 + (-value).exp()),
            Self::Arcsine => value.clamp(0.0, FRAC_PI_2).sin().powi(2),
            Self::FisherZ => value.tanh(),
        }
    }

    /// Takes a natural value to the scale of the analysis; `None` outside the scale's range.
    pub fn to_analysis(self, natural: f64) -> Option<f64> {
        let value = match self {
            Self::Identity => natural,
            Self::Log => natural.ln(),
            Self::Logit => (natural / (1.0 - natural)).ln(),
            Self::Arcsine => natural.sqrt().asin(),
            Self::FisherZ => natural.atanh(),
        };
        value.is_finite().then_some(value)
    }

    /// An estimate and its interval on the natural scale; `None` if that is the scale they are on.
    #[inline]
    pub fn natural(self, estimate: f64, ci: Interval) -> Option<Natural> {
        (self != Self::Identity).then(|| Natural {
            estimate: Some(self.to_natural(estimate)).filter(|value| value.is_finite()),
            ci: ci.map(|limit| self.to_natural(limit)),
            prediction: None,
        })
    }
}

/// A result taken back to the natural scale, such as an odds ratio from its logarithm.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Natural {
    /// The estimate; `None` if it is infinite or undefined.
    pub estimate: Option<f64>,
    /// Its confidence interval.
    pub ci: Interval,
    /// The prediction interval, where the result has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prediction: Option<Interval>,
}
