//! An estimate with its interval and test.

use serde::{Deserialize, Serialize};

use crate::distributions::two_sided;
use crate::{Interval, Level, Natural, PValue, Scale};

/// An estimate with the interval and the test that follow from its SE, on the scale of the analysis.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Inference {
    /// The estimate.
    pub estimate: f64,
    /// Its standard error.
    pub se: f64,
    /// Its confidence interval.
    pub ci: Interval,
    /// z or t against 0.
    pub statistic: f64,
    /// The degrees of freedom of t; `None` for z.
    pub df: Option<f64>,
    /// The two-sided p-value.
    #[serde(flatten)]
    pub p: PValue,
    /// The result on the natural scale, if that is another.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub natural: Option<Natural>,
}

impl Inference {
    /// Refers `estimate`/`se` to t on `df` degrees of freedom, or to the normal for `None`.
    pub fn new(estimate: f64, se: f64, df: Option<f64>, level: Level) -> Self {
        let statistic =
            if estimate == 0.0 { 0.0 } else { (estimate / se).clamp(f64::MIN, f64::MAX) };
        Self {
            estimate,
            se,
            ci: Interval::around(estimate, level.critical(df) * se),
            statistic,
            df,
            p: two_sided(statistic, df),
            natural: None,
        }
    }

    /// Adds the values on the natural scale.
    pub fn on(self, scale: Scale) -> Self {
        Self { natural: scale.natural(self.estimate, self.ci), ..self }
    }
}

/// The effect of `treatment` less that of `versus`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Comparison {
    /// The first treatment.
    pub treatment: String,
    /// The second.
    pub versus: String,
    /// The estimate from all the evidence.
    #[serde(flatten)]
    pub inference: Inference,
    /// Where the true effect in a new study should lie, under random effects.
    pub prediction: Option<Interval>,
}

impl Comparison {
    /// A comparison whose inference, and prediction interval, are then put on `scale`.
    #[doc(hidden)]
    pub fn new(
        [treatment, versus]: [&str; 2],
        inference: Inference,
        prediction: Option<Interval>,
        scale: Scale,
    ) -> Self {
        let mut inference = inference.on(scale);
        if let Some(natural) = &mut inference.natural {
            natural.prediction =
                prediction.map(|interval| interval.map(|limit| scale.to_natural(limit)));
        }
        Self { treatment: treatment.to_owned(), versus: versus.to_owned(), inference, prediction }
    }
}
