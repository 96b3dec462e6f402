//! What a reader should know before trusting a result.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::display::{list, quoted};

/// A caution that travels with a result. It is serialized with its `kind` and its `message`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "Warning", transform = crate::schema::with_message))]
#[serde(remote = "Self", tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Warning {
    /// There is one study, so τ² cannot be estimated.
    SingleStudy,
    /// The plain HKSJ interval is narrower than the Wald interval.
    HksjNarrowerThanWald,
    /// The estimates are identical, so the HKSJ standard error would be 0; its floor was used.
    HksjWithoutScatter,
    /// The chosen fixed-effect method is undefined for these counts; inverse variance was used.
    FixedMethodUndefined,
    /// One arm has no events (or nothing else) in every study, so the ratio is 0 or infinite.
    OneSidedInterval,
    /// Peto's method was used on trials with arms of very different sizes.
    PetoUnbalanced {
        /// The trials with one arm at least four times the other.
        studies: Vec<String>,
    },
    /// Peto's method was used on an odds ratio beyond 0.2 or 5.
    PetoLargeEffect,
    /// Inverse-variance weights were used on rare events.
    RareEvents,
    /// The observed information for τ² was unusable, so Kenward and Roger's method took the expected.
    ExpectedInformation,
    /// At the baseline risk, the effect or one of its limits implies a risk outside 0 to 1.
    RiskOutOfRange,
    /// Published intervals are not symmetric about their estimates on the scale of the analysis.
    AsymmetricIntervals {
        /// The studies concerned.
        studies: Vec<String>,
    },
    /// Change scores and final values were standardised, each by its own SD, and pooled together.
    MixedChangeAndFinal,
    /// Kenward and Roger's degrees of freedom are below 1.
    FewDegreesOfFreedom,
    /// An interval of an untransformed proportion, rate or correlation reaches beyond the possible values.
    BeyondRange,
    /// Rows have a `correlation` or baseline values that played no part.
    UnusedCorrelation {
        /// The studies concerned.
        studies: Vec<String>,
    },
    /// p-values of exactly 0 or 1 decide some of the combined tests on their own.
    ExtremePValues {
        /// The studies concerned.
        studies: Vec<String>,
    },
    /// The weighted combination of p-values was left out, because only some studies have a weight.
    MissingWeights {
        /// The studies that have none.
        studies: Vec<String>,
    },
    /// Names that count as different differ only in case or spacing.
    SimilarNames {
        /// The names.
        names: Vec<String>,
    },
    /// Names that are written differently count as one, because they are the same number.
    MergedNames {
        /// The names, with those of each number together.
        names: Vec<String>,
    },
    /// A model has as many terms as there are data, so nothing is left to estimate τ² from.
    Saturated,
    /// Tests for small-study effects were made on fewer than ten studies.
    FewStudiesForBias,
    /// A figure's fonts lack some characters, which may be drawn as boxes.
    MissingCharacters {
        /// The characters.
        characters: String,
    },
    /// Points lie beyond a figure's axis limits and are not drawn.
    OutsideAxes {
        /// The studies concerned.
        studies: Vec<String>,
    },
    /// Rows have the same data as an earlier row.
    DuplicateData {
        /// The later rows' labels.
        studies: Vec<String>,
    },
    /// Rows have both an SE and a variance that is not its square. The SE was used.
    SeAgainstVariance {
        /// The studies concerned.
        studies: Vec<String>,
    },
    /// Estimates look like ratios, where their logarithms belong.
    RatiosForLogarithms,
    /// Treatments were not ranked, because it was not said which direction is better.
    NotRanked,
    /// Multi-arm studies bear on several parts of an indirect comparison, and were used in one.
    UsedOnce {
        /// The studies concerned.
        studies: Vec<String>,
    },
    /// A random-effects model could not be fitted beside the fixed-effect one.
    NoRandomEffects {
        /// Why not.
        cause: String,
    },
    /// A sampler's results cannot be trusted.
    PoorSampling {
        /// The diagnostics that say so.
        signs: Vec<String>,
    },
    /// At most one draw in 500 diverged.
    FewDivergences {
        /// Their number.
        count: usize,
    },
    /// Patients were left out for a missing value.
    MissingPatients {
        /// The studies concerned, each with their number.
        studies: Vec<(String, usize)>,
    },
    /// The profile likelihood of τ² could not be followed to the limits of its interval.
    NoTau2Interval,
    /// Rows that compare different pairs of treatments were pooled as one comparison.
    MixedComparisons,
    /// Several rows carry the same label.
    RepeatedLabels {
        /// The labels that repeat.
        studies: Vec<String>,
    },
}

crate::serde_with_message!(Warning);

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SingleStudy => f.write_str(
                "there is only one study, so heterogeneity cannot be estimated and the pooled \
                 result is that study's own",
            ),
            Self::HksjNarrowerThanWald => f.write_str(
                "the HKSJ interval is narrower than the Wald interval, because the studies agree \
                 more closely than chance would have it; hksj-floor avoids this",
            ),
            Self::HksjWithoutScatter => f.write_str(
                "the estimates are identical, so the HKSJ standard error would be 0; the Wald \
                 standard error was used with t (hksj-floor)",
            ),
            Self::FixedMethodUndefined => f.write_str(
                "the fixed-effect method for counts is undefined on these, so inverse variance was used, which depends on the zero-cell correction",
            ),
            Self::OneSidedInterval => f.write_str(
                "in every study the same arm has no events (or only events), so the ratio is 0 or \
                 infinite; the fixed-effect interval is exact and bounded on one side only, and the \
                 random-effects result rests on the zero-cell correction",
            ),
            Self::PetoUnbalanced { studies } => write!(
                f,
                "Peto's method is biased when the arms are unbalanced, and one is at least four \
                 times the other in {}",
                list(studies)
            ),
            Self::PetoLargeEffect => f.write_str(
                "Peto's method is biased for an effect this large (an odds ratio beyond 0.2 or 5); \
                 prefer Mantel-Haenszel or an exact method",
            ),
            Self::RareEvents => f.write_str(
                "events are rare, so inverse-variance results, the random-effects one included, \
                 are biased towards no effect; prefer Mantel-Haenszel, Peto or an exact method",
            ),
            Self::ExpectedInformation => f.write_str(
                "τ² is 0, where the observed information does not measure its precision; the \
                 Kenward-Roger interval uses the expected information",
            ),
            Self::RiskOutOfRange => f.write_str(
                "at this baseline risk the effect, or one of its limits, implies a risk outside 0 \
                 to 1; the absolute effect is cut off there",
            ),
            Self::AsymmetricIntervals { studies } => write!(
                f,
                "the published interval is not symmetric on the scale of the analysis in {}; check \
                 the figures and the measure, since the SE is taken from its width",
                list(studies)
            ),
            Self::MixedChangeAndFinal => f.write_str(
                "change scores and final values have different SDs, so their standardised \
                 differences are not comparable",
            ),
            Self::UnusedCorrelation { studies } => write!(
                f,
                "the correlation or the baseline is not used in {}: a paired trial has n in place of n1 and n2, and a change score needs a correlation, and baseline_mean and baseline_sd for each arm",
                list(studies)
            ),
            Self::ExtremePValues { studies } => write!(f, "the one-sided p-value is exactly 0 or 1 in {}, which outweighs all other studies in most methods; if it was rounded, give more digits", list(studies)),
            Self::MissingWeights { studies } => write!(f, "the Mosteller-Bush test is left out, because there is no weight or n for {}", list(studies)),
            Self::SimilarNames { names } => write!(f, "{} count as different, but differ only in case or spacing", quoted(names)),
            Self::MergedNames { names } => write!(f, "among {}, those that are equal as numbers count as one; if they are different codes, put a letter before each", quoted(names)),
            Self::Saturated => f.write_str("the model fits the data exactly, so heterogeneity cannot be estimated; the intervals are Wald's and make no allowance for it"),
            Self::FewStudiesForBias => f.write_str("with fewer than ten studies the tests for small-study effects have little power, and a large p-value is no reassurance"),
            Self::MissingCharacters { characters } => write!(f, "the figure's font lacks {characters:.40}, which may be drawn as boxes; give a font that has them (--font)"),
            Self::OutsideAxes { studies } => write!(f, "the figure does not show {}, beyond the limits of its axes", list(studies)),
            Self::DuplicateData { studies } => write!(f, "the data of {} are the same as those of an earlier row; check that no study was entered twice", list(studies)),
            Self::SeAgainstVariance { studies } => write!(f, "the variance is not the square of the SE in {}; the SE was used", list(studies)),
            Self::RatiosForLogarithms => f.write_str("the estimates look like ratios, but `estimate` is pooled as it stands and should hold their logarithms; for ratios with their intervals, call the column `ratio` (--column ratio=HEADING)"),
            Self::FewDegreesOfFreedom => f.write_str("Kenward-Roger has less than 1 degree of freedom here, because one study dominates or τ² is barely estimable, and its interval is of no use; prefer hksj-floor or profile"),
            Self::BeyondRange => f.write_str("an interval reaches beyond the possible values; a transformed measure (logit, log or Fisher's z) avoids this"),
            Self::NoRandomEffects { cause } => write!(f, "there is no random-effects result: {cause}"),
            Self::MissingPatients { studies } => write!(f, "patients with a missing value were left out: {}", list(&studies.iter().map(|(study, count)| format!("{count} in {study}")).collect::<Vec<_>>())),
            Self::NoTau2Interval => f.write_str("τ² has no interval, because its likelihood could not be followed far enough"),
            Self::MixedComparisons => f.write_str("the rows differ in treatment1 or treatment2, but count as one comparison; `network` keeps them apart"),
            Self::PoorSampling { signs } => write!(f, "DO NOT RELY ON THESE RESULTS: {}. More --draws, or narrower priors, may help", list(signs)),
            Self::FewDivergences { count } => write!(f, "{} diverged, so the far tail of τ may be understated; a lighter-tailed prior, such as half-normal, avoids this", crate::display::counted(*count, "draw", "draws")),
            Self::NotRanked => f.write_str("the treatments are not ranked, because that needs --better higher or lower"),
            Self::UsedOnce { studies } => write!(f, "the parts of an indirect comparison must be independent, so a multi-arm study ({}) counts in one only, the direct one first; a network analysis uses all its arms", list(studies)),
            Self::RepeatedLabels { studies } => write!(
                f,
                "more than one row is labelled {}; each row counts as an independent study",
                list(studies)
            ),
        }
    }
}
