//! The result of the random-effects model.

use std::fmt;

use metapool_core::display::{Digits, capitalised, counted, percent, significant};
use metapool_core::distributions::{normal, student_t};
use metapool_core::{Choice, Interval, InvalidValue, Level, Measure, Natural, PValue, Warning};
use metapool_heterogeneity::{Heterogeneity, Tau2Method};
use serde::{Deserialize, Serialize};

use crate::{Absolute, IntervalMethod, PredictionMethod};

/// The mean effect under the random-effects model, on the scale of the analysis.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct RandomFit {
    /// What is estimated.
    pub measure: Measure,
    /// The number of studies.
    pub k: usize,
    /// The estimator of τ².
    pub tau2_method: Tau2Method,
    /// The method of the interval and the test. A warning says why, if it is not the one asked for.
    pub interval: IntervalMethod,
    /// The level of the intervals.
    pub level: Level,
    /// The mean.
    pub estimate: f64,
    /// Its standard error.
    pub se: f64,
    /// Its confidence interval.
    pub ci: Interval,
    /// z or t against 0; under a profile interval, the signed root of the likelihood-ratio statistic.
    pub statistic: f64,
    /// The degrees of freedom of t; `None` for z.
    pub df: Option<f64>,
    /// The two-sided p-value.
    #[serde(flatten)]
    pub p: PValue,
    /// Where the true effect of a new study should lie, if asked for and there are enough studies.
    pub prediction: Option<Interval>,
    /// The result on the natural scale, if that is another.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub natural: Option<Natural>,
    /// The variance between studies.
    pub tau2: f64,
    /// Cochran's Q.
    pub q: f64,
    /// The typical sampling variance, on which I² rests; `None` with one study.
    pub typical_variance: Option<f64>,
    /// The effect at a baseline risk, if one was given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub absolute: Option<Box<Absolute>>,
    /// The chance that a new study's effect passes a threshold, if one was given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub threshold: Option<Exceedance>,
    /// What a reader should know.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Warning>,
}

/// The probabilities that the true effect of a new study lies below and above a value.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Exceedance {
    /// The value, on the natural scale.
    pub value: f64,
    /// The probability of less.
    pub probability_below: f64,
    /// The probability of more.
    pub probability_above: f64,
}

impl RandomFit {
    /// Q, τ², I² and H², without their intervals.
    pub fn heterogeneity(&self) -> Heterogeneity {
        Heterogeneity::new(self.q, self.k.saturating_sub(1), self.tau2, self.typical_variance)
    }

    /// The chance that a new study's effect passes `threshold`, given on the natural scale, under
    /// the distribution of a prediction interval. It is `None` where that interval is.
    ///
    /// # Errors
    /// If the threshold is outside the range of the measure.
    pub fn exceedance(
        &self,
        threshold: f64,
        method: PredictionMethod,
    ) -> Result<Option<Exceedance>, InvalidValue> {
        let invalid = || {
            InvalidValue::new("threshold", threshold, format!("a possible {}", self.measure.name()))
        };
        let at = self.measure.scale().to_analysis(threshold).ok_or_else(invalid)?;
        let t = (at - self.estimate) / self.tau2.sqrt().hypot(self.se);
        Ok(method.df(self.k).map(|df| {
            let above = |t| df.map_or_else(|| normal::sf(t), |df| student_t::sf(t, df)).value();
            Exceedance {
                value: threshold,
                probability_below: above(-t),
                probability_above: above(t),
            }
        }))
    }
}

impl fmt::Display for RandomFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = Digits::for_intervals(self.measure.scale(), [self.ci]);
        let (name, estimate) = (capitalised(self.measure.name()), digits.value(self.estimate));
        write!(f, "{name} {estimate} ({} CI {})", self.level, digits.interval(self.ci))?;
        if self.measure.has_null() {
            write!(f, ", {:#}", self.p)?;
        }
        let studies = counted(self.k, "study", "studies");
        write!(f, "\nRandom effects, {studies}, {} interval", self.interval)?;
        write!(f, "; τ² = {} ({})", significant(self.tau2, 3), self.tau2_method)?;
        if let Some(i2) = self.heterogeneity().i2 {
            write!(f, ", I² = {}", percent(i2))?;
        }
        if let Some(prediction) = self.prediction {
            write!(f, "\n{} prediction interval {}", self.level, digits.interval(prediction))?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
