//! The ways to combine p-values.

use std::f64::consts::PI;

use metapool_core::distributions::{chi_squared, normal, student_t};
use metapool_core::{PValue, choice};
use serde::{Deserialize, Serialize};

use crate::{StudyPValue, irwin_hall};

choice! {
    /// A test that no study has an effect, from k one-sided p-values.
    pub enum PValueMethod {
        /// −2 Σ ln p, as χ² on 2k df.
        Fisher = ("fisher", "Fisher"),
        /// The same on 1 − p: the test for an effect in the other direction.
        FisherOpposite = ("fisher-opposite", "Fisher, opposite direction"),
        /// The smallest p, whose tail is 1 − (1 − p)ᵏ.
        Tippett = ("tippett", "Tippett"),
        /// Σz/√k, with z = Φ⁻¹(1 − p).
        Stouffer = ("stouffer", "Stouffer"),
        /// Σwz/√Σw².
        MostellerBush = ("mosteller-bush", "Mosteller-Bush"),
        /// Σp, with the exact distribution of a sum of uniform variables.
        Edgington = ("edgington", "Edgington"),
        /// −Σ logit p, scaled to t on 5k + 4 df (Mudholkar and George 1979).
        Logit = ("logit", "logit"),
        /// The mean of tan π(½ − p), which is standard Cauchy (Liu and Xie 2020).
        Cauchy = ("cauchy", "Cauchy"),
    }
}

/// The result of one method. A p-value of 0 or 1 gives the limit of the method's formula.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct CombinedTest {
    /// The method.
    pub method: PValueMethod,
    /// Its statistic; `None` if that is infinite or undefined.
    pub statistic: Option<f64>,
    /// The degrees of freedom, where there are any.
    pub df: Option<usize>,
    /// The one-sided p-value; `None` if a 0 and a 1 would have to cancel.
    #[serde(flatten, serialize_with = "PValue::serialize_or_nulls")]
    #[cfg_attr(feature = "schema", schemars(with = "metapool_core::schema::OptionalP"))]
    pub p: Option<PValue>,
}

impl PValueMethod {
    /// Combines the studies; `None` if there are none, or if Mosteller-Bush lacks a weight.
    pub fn combine(self, studies: &[StudyPValue]) -> Option<CombinedTest> {
        let (k, count) = (studies.len(), studies.len() as f64);
        let smallest =
            studies.iter().map(|study| study.p).min_by(|a, b| a.ln().total_cmp(&b.ln()))?;
        let sum = |term: &dyn Fn(&StudyPValue) -> f64| studies.iter().map(term).sum::<f64>();
        let fisher = |statistic: f64| {
            (statistic + 0.0, Some(2 * k), chi_squared::sf(statistic, 2.0 * count))
        };
        let by_normal = |z: f64| (z, None, normal::sf(z));
        let (statistic, df, p) = match self {
            Self::Fisher => fisher(-2.0 * sum(&|study| study.p.ln())),
            Self::FisherOpposite => fisher(-2.0 * sum(&|study| study.opposite.ln())),
            Self::Tippett if smallest.value() < 1e-100 => {
                (smallest.value(), None, smallest.times(count))
            }
            Self::Tippett => (
                smallest.value(),
                None,
                PValue::from_ln(count * smallest.complement().ln()).complement(),
            ),
            Self::Stouffer => by_normal(sum(&deviate) / count.sqrt()),
            Self::MostellerBush => {
                let length = studies.iter().try_fold(0.0, |length, study| {
                    study.weight.map(|weight| weight.hypot(length))
                })?;
                by_normal(sum(&|study| study.weight.unwrap_or(0.0) / length * deviate(study)))
            }
            Self::Edgington => (sum(&|study| study.p.value()), None, edgington(studies)),
            Self::Logit => {
                let scale = (3.0 * (5.0 * count + 4.0) / (count * (5.0 * count + 2.0))).sqrt() / PI;
                let t = scale * sum(&|study| study.opposite.ln() - study.p.ln());
                (t, Some(5 * k + 4), student_t::sf(t, 5.0 * count + 4.0))
            }
            Self::Cauchy => cauchy(studies),
        };
        Some(CombinedTest {
            method: self,
            statistic: statistic.is_finite().then_some(statistic),
            df,
            p: (!statistic.is_nan()).then_some(p),
        })
    }
}

/// The sign of a study's evidence, and the smaller of its two tails.
fn smaller_tail(study: &StudyPValue) -> (f64, PValue) {
    if study.p.value() <= 0.5 { (1.0, study.p) } else { (-1.0, study.opposite) }
}

fn deviate(study: &StudyPValue) -> f64 {
    let (sign, tail) = smaller_tail(study);
    sign * normal::deviate(tail)
}

fn edgington(studies: &[StudyPValue]) -> PValue {
    let ln_sum = |tail: fn(&StudyPValue) -> PValue| {
        let largest = studies.iter().map(|study| tail(study).ln()).fold(f64::MIN, f64::max);
        largest + studies.iter().map(|study| (tail(study).ln() - largest).exp()).sum::<f64>().ln()
    };
    let (own, opposite) = (ln_sum(|study| study.p), ln_sum(|study| study.opposite));
    let tail = PValue::from_ln(irwin_hall::ln_cdf(own.min(opposite), studies.len()));
    if own <= opposite { tail } else { tail.complement() }
}

/// The cotangents are summed relative to the largest, which may be beyond floating point.
fn cauchy(studies: &[StudyPValue]) -> (f64, Option<usize>, PValue) {
    let terms = || {
        studies.iter().map(smaller_tail).map(|(sign, tail)| {
            (
                sign,
                if tail.value() == 0.5 {
                    f64::MIN
                } else if tail.value() < 1e-10 {
                    -PI.ln() - tail.ln()
                } else {
                    -(PI * tail.value()).tan().ln()
                },
            )
        })
    };
    let largest = terms().map(|(_, ln)| ln).fold(0.0, f64::max);
    let relative =
        |(sign, ln): (f64, f64)| sign * if ln == largest { 1.0 } else { (ln - largest).exp() };
    if largest.is_infinite() {
        let statistic: f64 =
            terms().map(|(sign, ln)| if ln == largest { sign * ln } else { 0.0 }).sum();
        return (statistic, None, if statistic > 0.0 { PValue::ZERO } else { PValue::ONE });
    }
    let mean = terms().map(relative).sum::<f64>() / studies.len() as f64;
    let ln_size = largest + mean.abs().ln();
    let tail = PValue::from_ln(if ln_size > 30.0 {
        -ln_size - PI.ln()
    } else {
        ((-ln_size).exp().atan() / PI).ln()
    });
    (ln_size.exp().copysign(mean), None, if mean >= 0.0 { tail } else { tail.complement() })
}
