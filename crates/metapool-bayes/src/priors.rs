//! The priors, on the scale of the analysis.

use std::fmt;
use std::str::FromStr;

use metapool_core::display::{compact, significant};
use metapool_core::{Estimate, Measure, Scale};
use serde::{Deserialize, Serialize};

use crate::BayesError;

/// The prior of τ, the SD between studies. It is written as in `half-normal:0.5`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
pub enum TauPrior {
    /// `half-normal:SCALE`.
    HalfNormal(f64),
    /// `half-cauchy:SCALE`.
    HalfCauchy(f64),
    /// `uniform:LARGEST`; `uniform` alone has no bound.
    Uniform(f64),
    /// `log-normal:MEAN,SD`, of ln τ. Halve both to use a published prior for τ².
    LogNormal {
        /// The mean of ln τ.
        mean: f64,
        /// Its SD.
        sd: f64,
    },
    /// `none`: τ is 0, which is the fixed-effect model.
    None,
}

/// The prior of the effect, or of each treatment's effect against the reference.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
pub enum EffectPrior {
    /// `flat`.
    Flat,
    /// `normal:MEAN,SD`.
    Normal {
        /// The mean.
        mean: f64,
        /// The SD.
        sd: f64,
    },
}

/// Weakly informative priors (after Röver and others 2021). A measure in the outcome's own units takes
/// its scale from the estimates, so that the units change nothing.
pub(crate) fn defaults(
    measure: Measure,
    estimates: impl Iterator<Item = Estimate> + Clone,
) -> (TauPrior, EffectPrior) {
    let (scale, effect) = match (measure, measure.scale()) {
        (Measure::RateLog, _) => (1.0, EffectPrior::Flat),
        (_, Scale::Logit) => (1.0, EffectPrior::Normal { mean: 0.0, sd: 4.0 }),
        (_, Scale::Log) => (0.5, EffectPrior::Normal { mean: 0.0, sd: 4.0 }),
        _ if measure.is_standardised() => (0.5, EffectPrior::Normal { mean: 0.0, sd: 4.0 }),
        (
            Measure::RiskDifference
            | Measure::ArcsineDifference
            | Measure::Proportion
            | Measure::Correlation,
            _,
        )
        | (_, Scale::Arcsine | Scale::FisherZ) => {
            (0.25, EffectPrior::Normal { mean: 0.0, sd: 2.0 })
        }
        _ => {
            let count = estimates.clone().count() as f64;
            let mean: f64 = estimates.clone().map(|estimate| estimate.value() / count).sum();
            let spread =
                estimates.clone().map(|estimate| estimate.value() - mean).fold(0.0, f64::hypot)
                    / (count - 1.0).max(1.0).sqrt();
            let mut errors: Vec<f64> = estimates.map(Estimate::se).collect();
            errors.sort_by(f64::total_cmp);
            let scale = errors.get(errors.len() / 2).map_or(spread, |median| median.max(spread));
            (significant(scale, 2).parse().unwrap_or(scale), EffectPrior::Flat)
        }
    };
    (TauPrior::HalfNormal(scale), effect)
}

impl TauPrior {
    pub(crate) fn checked(self) -> Result<Self, BayesError> {
        let valid = match self {
            Self::Uniform(f64::INFINITY) | Self::None => true,
            Self::LogNormal { sd, .. } if !(0.001..=10.0).contains(&sd) => false,
            _ => (1e-153..=1e153).contains(&self.scale()),
        };
        if valid {
            Ok(self)
        } else {
            Err(BayesError::Options(format!(
                "the prior {self} needs a scale above 0, and if log-normal an SD from 0.001 to 10"
            )))
        }
    }

    /// A typical τ.
    pub(crate) fn scale(self) -> f64 {
        match self {
            Self::HalfNormal(scale) | Self::HalfCauchy(scale) | Self::Uniform(scale) => scale,
            Self::LogNormal { mean, .. } => mean.exp(),
            Self::None => 0.0,
        }
    }

    pub(crate) fn bound(self) -> f64 {
        if let Self::Uniform(bound) = self { bound } else { f64::INFINITY }
    }

    /// The power of 1/τ at which the density falls far out.
    pub(crate) fn decay(self) -> f64 {
        match self {
            Self::HalfCauchy(_) => 2.0,
            Self::Uniform(f64::INFINITY) => 0.0,
            _ => f64::INFINITY,
        }
    }

    /// The log density up to a constant, and its slope.
    pub(crate) fn ln_density(self, tau: f64) -> (f64, f64) {
        match self {
            Self::HalfNormal(scale) => (-0.5 * (tau / scale).powi(2), -tau / scale / scale),
            Self::HalfCauchy(scale) => (
                -2.0 * (tau / scale).hypot(1.0).ln(),
                -2.0 * tau / scale / scale / (1.0 + (tau / scale).powi(2)),
            ),
            Self::LogNormal { .. } if tau == 0.0 => (f64::NEG_INFINITY, 0.0),
            Self::LogNormal { mean, sd } => {
                let z = (tau.ln() - mean) / sd;
                (-0.5 * z * z - tau.ln(), -(z / sd + 1.0) / tau)
            }
            Self::Uniform(_) | Self::None => (0.0, 0.0),
        }
    }

    /// Narrower, wider and heavier-tailed priors. `usual` stands in for a scale that this one lacks.
    pub(crate) fn alternatives(self, usual: f64) -> Vec<Self> {
        let rounded = |value: f64| significant(value, 3).parse().unwrap_or(value);
        match self {
            Self::HalfNormal(scale) => vec![
                Self::HalfNormal(scale / 2.0),
                Self::HalfNormal(2.0 * scale),
                Self::HalfCauchy(scale),
                Self::Uniform(rounded(10.0 * scale)),
            ],
            Self::HalfCauchy(scale) => vec![
                Self::HalfCauchy(scale / 2.0),
                Self::HalfCauchy(2.0 * scale),
                Self::HalfNormal(scale),
            ],
            Self::LogNormal { mean, sd } => vec![
                Self::LogNormal { mean, sd: (2.0 * sd).min(10.0) },
                Self::HalfNormal(usual),
                Self::HalfCauchy(usual),
            ],
            Self::Uniform(bound) if bound.is_finite() => vec![
                Self::Uniform(bound / 2.0),
                Self::Uniform(2.0 * bound),
                Self::HalfNormal(usual),
            ],
            _ => vec![Self::HalfNormal(usual), Self::HalfCauchy(usual)],
        }
    }
}

impl EffectPrior {
    pub(crate) fn checked(self) -> Result<Self, BayesError> {
        match self {
            Self::Normal { mean, sd } if Estimate::with_se(mean, sd).is_err() => {
                Err(BayesError::Options(format!(
                    "the prior {self} needs a finite mean and an SD above 0"
                )))
            }
            _ => Ok(self),
        }
    }
}

/// A prior's name and its numbers.
fn parts(text: &str) -> Option<(String, Vec<f64>)> {
    let (name, numbers) = text.split_once(':').unwrap_or((text, ""));
    let numbers =
        numbers.split(',').filter(|_| !numbers.is_empty()).map(|number| number.trim().parse().ok());
    Some((name.trim().to_lowercase(), numbers.collect::<Option<_>>()?))
}

impl FromStr for TauPrior {
    type Err = BayesError;

    fn from_str(text: &str) -> Result<Self, BayesError> {
        let (name, numbers) = parts(text).unwrap_or_default();
        match (name.as_str(), &numbers[..]) {
            ("half-normal", &[scale]) => Self::HalfNormal(scale),
            ("half-cauchy", &[scale]) => Self::HalfCauchy(scale),
            ("uniform", &[bound] | &[0.0, bound]) => Self::Uniform(bound),
            ("uniform" | "flat", []) => Self::Uniform(f64::INFINITY),
            ("log-normal", &[mean, sd]) => Self::LogNormal { mean, sd },
            ("none", []) => Self::None,
            _ => return Err(BayesError::Options("expected half-normal:SCALE, half-cauchy:SCALE, uniform:LARGEST, log-normal:MEAN,SD or none".to_owned())),
        }
        .checked()
    }
}

impl FromStr for EffectPrior {
    type Err = BayesError;

    fn from_str(text: &str) -> Result<Self, BayesError> {
        let (name, numbers) = parts(text).unwrap_or_default();
        match (name.as_str(), &numbers[..]) {
            ("flat", []) => Ok(Self::Flat),
            ("normal", &[mean, sd]) => Self::Normal { mean, sd }.checked(),
            _ => Err(BayesError::Options("expected flat or normal:MEAN,SD".to_owned())),
        }
    }
}

impl fmt::Display for TauPrior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::HalfNormal(scale) => write!(f, "half-normal:{}", compact(scale)),
            Self::HalfCauchy(scale) => write!(f, "half-cauchy:{}", compact(scale)),
            Self::Uniform(f64::INFINITY) => f.write_str("uniform"),
            Self::Uniform(bound) => write!(f, "uniform:{}", compact(bound)),
            Self::LogNormal { mean, sd } => {
                write!(f, "log-normal:{},{}", compact(mean), compact(sd))
            }
            Self::None => f.write_str("none"),
        }
    }
}

impl fmt::Display for EffectPrior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Flat => f.write_str("flat"),
            Self::Normal { mean, sd } => write!(f, "normal:{},{}", compact(mean), compact(sd)),
        }
    }
}

metapool_core::serde_as_text!(TauPrior, TauPrior::to_string);
metapool_core::serde_as_text!(EffectPrior, EffectPrior::to_string);
