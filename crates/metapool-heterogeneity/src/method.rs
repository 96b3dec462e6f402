//! The estimators of τ².

use std::fmt;
use std::str::FromStr;

use metapool_core::display::compact;
use metapool_core::{InvalidValue, UnknownChoice};
use serde::{Deserialize, Serialize};

/// A value of τ² chosen by the user.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tau2(f64);

impl Tau2 {
    /// No variance between studies: the fixed-effect model.
    pub const ZERO: Self = Self(0.0);

    /// A variance on the scale of the analysis.
    ///
    /// # Errors
    /// Unless it is from 0 to 10³⁰⁴.
    pub fn new(tau2: f64) -> Result<Self, InvalidValue> {
        InvalidValue::unless((0.0..=1e304).contains(&tau2), "tau2", tau2, "a number from 0 up")
            .map(Self)
    }

    /// The variance.
    pub fn value(self) -> f64 {
        self.0
    }
}

/// How τ² is estimated. Below, w = 1/(v + τ²) and Q(τ²) = Σw(y − μ)². Negative estimates become 0.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Tau2Method {
    /// The global maximum of the restricted likelihood, −½[Σ ln(v + τ²) + ln Σw + Q(τ²)].
    #[default]
    Reml,
    /// The global maximum of the likelihood, −½[Σ ln(v + τ²) + Q(τ²)].
    Ml,
    /// Paule and Mandel (1982): the root of Q(τ²) = k − 1.
    PauleMandel,
    /// DerSimonian and Laird (1986): the moment estimator with weights 1/v.
    DerSimonianLaird,
    /// The moment estimator with weights 1/(v + τ²) at DerSimonian and Laird's τ².
    DerSimonianLaird2,
    /// Cochran's (1954) ANOVA estimator, also called Hedges': the moment estimator with equal weights.
    Cochran,
    /// The moment estimator with weights 1/(v + τ²) at Cochran's τ².
    Cochran2,
    /// Sidik and Jonkman (2005): t·Q(t)/(k − 1) at t = Σ(y − ȳ)²/k.
    SidikJonkman,
    /// Hunter and Schmidt (2004): (Q − k)/Σ(1/v).
    HunterSchmidt,
    /// The general moment estimator (DerSimonian and Kacker 2007, equation 6), with the weights
    /// of [`Evidence::moment_weights`](metapool_core::Evidence::moment_weights).
    Moment,
    /// Not estimated, but given.
    Given(Tau2),
}

const NAMED: [(Tau2Method, &str, &str); 11] = [
    (Tau2Method::Reml, "reml", "REML"),
    (Tau2Method::Ml, "ml", "maximum likelihood"),
    (Tau2Method::PauleMandel, "pm", "Paule-Mandel"),
    (Tau2Method::DerSimonianLaird, "dl", "DerSimonian-Laird"),
    (Tau2Method::DerSimonianLaird2, "dl2", "two-step DerSimonian-Laird"),
    (Tau2Method::Cochran, "ca", "Cochran's ANOVA"),
    (Tau2Method::Cochran2, "ca2", "two-step Cochran"),
    (Tau2Method::SidikJonkman, "sj", "Sidik-Jonkman"),
    (Tau2Method::HunterSchmidt, "hs", "Hunter-Schmidt"),
    (Tau2Method::Moment, "moment", "moments with given weights"),
    (Tau2Method::Given(Tau2::ZERO), "none", "fixed at 0"),
];

impl Tau2Method {
    /// The estimators that need nothing but the estimates and their variances.
    pub fn estimators() -> impl Iterator<Item = Self> {
        NAMED
            .into_iter()
            .map(|(method, ..)| method)
            .filter(|m| !matches!(m, Self::Moment | Self::Given(_)))
    }

    /// The form that flags and JSON use: a code such as `reml`, or the given value.
    pub fn code(self) -> String {
        match self {
            Self::Given(Tau2(tau2)) if tau2 > 0.0 => compact(tau2),
            _ => self.entry().0.to_owned(),
        }
    }

    fn entry(self) -> (&'static str, &'static str) {
        let found = NAMED.into_iter().find(|(method, ..)| *method == self);
        found.map_or(("", ""), |(_, code, name)| (code, name))
    }
}

impl fmt::Display for Tau2Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Given(Tau2(tau2)) => write!(f, "fixed at {}", compact(tau2)),
            _ => f.pad(self.entry().1),
        }
    }
}

impl FromStr for Tau2Method {
    type Err = UnknownChoice;

    fn from_str(text: &str) -> Result<Self, UnknownChoice> {
        let named = NAMED.into_iter().find(|(_, code, _)| code.eq_ignore_ascii_case(text));
        let given = || Tau2::new(text.parse().ok()?).ok().map(Self::Given);
        named.map(|(method, ..)| method).or_else(given).ok_or_else(|| {
            UnknownChoice::new(
                text,
                NAMED.iter().map(|entry| entry.1).chain(["or a value from 0 up"]),
            )
        })
    }
}

metapool_core::serde_as_text!(Tau2Method, |method: &Tau2Method| method.code());
