//! Where the literature says that a method misleads.

use metapool_core::{Interval, Measure, Warning};
use metapool_effects::{Outcome, Subset};

use crate::{FixedMethod, Summary, fixed};

/// Where the summary's methods are known to mislead on these studies.
pub fn cautions(subset: &Subset<'_>, summary: &Summary) -> Vec<Warning> {
    let measure = subset.settings().measure;
    let tables = || {
        fixed::rows(subset).filter_map(|(label, data, _)| match data {
            Outcome::Binary(table) => Some((label, *table)),
            _ => None,
        })
    };
    let mut warnings = Vec::new();
    let one_step = matches!(measure, Measure::PetoOddsRatio | Measure::ScoreOddsRatio);
    if (summary.fixed.method == FixedMethod::Peto || one_step) && tables().next().is_some() {
        // Greenland and Salvan (1990); Bradburn and others (2007).
        let unbalanced = tables()
            .filter(|(_, table)| (table.arm1.n() / table.arm2.n()).ln().abs() >= 4_f64.ln());
        let studies: Vec<String> = unbalanced.map(|(label, _)| label.to_owned()).collect();
        if !studies.is_empty() {
            warnings.push(Warning::PetoUnbalanced { studies });
        }
        if summary.fixed.point().abs() > 5_f64.ln() {
            warnings.push(Warning::PetoLargeEffect);
        }
    }
    // Events are rare if most studies have fewer than five of them in an arm, at a risk below 5%,
    // or if a quarter of the studies needed a correction.
    let sparse = |data: &Outcome| match data {
        Outcome::Binary(table) => {
            let (a, c) = (table.arm1.events(), table.arm2.events());
            a.min(c) < 5.0 && a + c < 0.05 * table.total()
        }
        Outcome::Rates(arms) => arms.arm1.events().min(arms.arm2.events()) < 5.0,
        _ => false,
    };
    let studies = subset.studies();
    let rare = studies.iter().filter(|study| sparse(&study.data));
    let corrected = rare.clone().filter(|study| study.correction() != [0.0; 2]).count();
    if !one_step
        && measure != Measure::ArcsineDifference
        && !summary.fixed.warnings.contains(&Warning::FixedMethodUndefined)
        && (2 * rare.count() > studies.len() || 4 * corrected >= studies.len())
    {
        warnings.push(Warning::RareEvents);
    }
    let possible = match measure {
        Measure::Proportion => Interval::between(0.0, 1.0),
        Measure::Rate => Interval::between(0.0, f64::INFINITY),
        Measure::Correlation => Interval::between(-1.0, 1.0),
        _ => Interval::UNBOUNDED,
    };
    if [Some(summary.fixed.ci), Some(summary.random.ci), summary.random.prediction]
        .into_iter()
        .flatten()
        .any(|ci| possible.hull(ci) != possible)
    {
        warnings.push(Warning::BeyondRange);
    }
    let absolutes = [&summary.fixed.absolute, &summary.random.absolute];
    if absolutes.into_iter().flatten().any(|absolute| absolute.truncated) {
        warnings.push(Warning::RiskOutOfRange);
    }
    warnings
}
