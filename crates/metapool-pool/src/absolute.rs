//! A relative effect as risks, and as the number needed to treat.

use std::fmt;

use metapool_core::display::{decimals, grouped, significant};
use metapool_core::{Better, Interval, InvalidValue, Measure};
use serde::{Deserialize, Serialize};

use crate::PoolError;

/// What an effect means for patients at a baseline risk.
///
/// The confidence set for the number needed to treat has two parts, for benefit and for harm
/// (Altman 1998). When the interval spans no effect, both are present and unbounded.
///
/// ```
/// use metapool_core::{Better, Interval, Measure};
/// use metapool_pool::Absolute;
///
/// let ci = Interval::between(-0.1, 0.02);
/// let absolute = Absolute::new(Measure::RiskDifference, -0.04, ci, 0.2, Better::Lower)?;
/// assert_eq!(absolute.nnt_text(), "NNTB 25 (NNTB 10 to ∞ to NNTH 50)");
/// # Ok::<(), metapool_pool::PoolError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Absolute {
    /// The risk without treatment.
    pub baseline_risk: f64,
    /// Whether a lower or a higher risk counts as a benefit.
    pub better: Better,
    /// The risk with treatment.
    pub risk: f64,
    /// Its confidence interval.
    pub risk_ci: Interval,
    /// The risk with treatment less that without.
    pub risk_difference: f64,
    /// Its confidence interval.
    pub risk_difference_ci: Interval,
    /// 1/|risk difference|; `None` without any difference.
    pub nnt: Option<f64>,
    /// Whether that is the number for one more patient to benefit, and not to be harmed.
    pub benefit: bool,
    /// The numbers needed for one benefit that are compatible with the data.
    pub nnt_benefit_ci: Option<Interval>,
    /// The numbers needed for one harm that are.
    pub nnt_harm_ci: Option<Interval>,
    /// Whether a risk was cut off at 0 or 1.
    pub truncated: bool,
}

impl Absolute {
    /// Applies an effect and its interval, on the scale of the analysis, to a baseline risk. A
    /// hazard ratio takes the risk at a fixed time to 1 − (1 − risk)^HR.
    ///
    /// # Errors
    /// Unless the risk lies between 0 and 1 and the measure compares risks.
    pub fn new(
        measure: Measure,
        estimate: f64,
        ci: Interval,
        baseline_risk: f64,
        better: Better,
    ) -> Result<Self, PoolError> {
        let base = baseline_risk;
        InvalidValue::unless(
            base > 0.0 && base < 1.0,
            "baseline risk",
            base,
            "between 0 and 1, such as 0.2",
        )?;
        let formula: fn(f64, f64) -> f64 = match measure {
            Measure::RiskDifference => |_, effect| effect,
            Measure::RiskRatio => |base, effect| base * effect.exp_m1(),
            Measure::HazardRatio => {
                |base, effect| -(1.0 - base) * ((-base).ln_1p() * effect.exp_m1()).exp_m1()
            }
            _ if measure.is_odds_ratio() => {
                |base, effect| base * (1.0 - base) / (base + 1.0 / effect.exp_m1())
            }
            _ => return Err(PoolError::NoAbsoluteEffect(measure)),
        };
        let difference = |effect| formula(base, effect).clamp(-base, 1.0 - base);
        let (risk_difference, risk_difference_ci) = (difference(estimate), ci.map(difference));
        let good = if better == Better::Higher { 1.0 } else { -1.0 };
        let needed = |sign: f64| {
            let gain =
                risk_difference_ci.map(|limit| if sign * limit > 0.0 { sign * limit } else { 0.0 });
            (gain.upper() > 0.0).then(|| gain.map(f64::recip))
        };
        Ok(Self {
            baseline_risk,
            better,
            risk: base + risk_difference,
            risk_ci: risk_difference_ci.map(|limit| base + limit),
            risk_difference,
            risk_difference_ci,
            nnt: Some(risk_difference.abs().recip()).filter(|nnt| nnt.is_finite()),
            benefit: good * risk_difference > 0.0,
            nnt_benefit_ci: needed(good),
            nnt_harm_ci: needed(-good),
            truncated: [ci.lower(), ci.upper()]
                .iter()
                .any(|&limit| (formula(base, limit) - difference(limit)).abs() > 1e-12),
        })
    }

    /// The number needed to treat with its interval, each rounded up, as `NNTB 60 (38 to 147)`.
    pub fn nnt_text(&self) -> String {
        let whole = |number: f64| {
            if number < 1e15 { grouped((number - 1e-9).ceil() as u64) } else { decimals(number, 0) }
        };
        let kind = if self.benefit { "NNTB" } else { "NNTH" };
        let estimate =
            self.nnt.map_or("NNT ∞".to_owned(), |nnt| format!("{kind} {}", whole(nnt)));
        match (self.nnt_benefit_ci, self.nnt_harm_ci) {
            (Some(benefit), Some(harm)) => format!(
                "{estimate} (NNTB {} to ∞ to NNTH {})",
                whole(benefit.lower()),
                whole(harm.lower())
            ),
            (Some(ci), None) | (None, Some(ci)) => {
                format!("{estimate} ({} to {})", whole(ci.lower()), whole(ci.upper()))
            }
            (None, None) => estimate,
        }
    }
}

/// As `183 per 1,000: 17 fewer (26 fewer to 7 fewer); NNTB 60 (38 to 147)`.
impl fmt::Display for Absolute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |risk: f64| {
            if risk < 0.001 {
                significant(1e3 * risk, 1)
            } else {
                decimals(1e3 * risk, usize::from(risk < 0.00995))
            }
        };
        let change = |difference: f64| {
            format!(
                "{} {}",
                count(difference.abs()),
                if difference < 0.0 { "fewer" } else { "more" }
            )
        };
        let ci = self.risk_difference_ci;
        write!(f, "{} per 1,000: {} ", count(self.risk), change(self.risk_difference))?;
        write!(f, "({} to {}); {}", change(ci.lower()), change(ci.upper()), self.nnt_text())
    }
}
