//! Compares recomputed results with those that RevMan stored.

use std::collections::HashMap;

use metapool_heterogeneity::Tau2Method;
use metapool_io::revman::{Analysis, Settings, Stored};
use metapool_pool::PooledStudy;
use serde::{Deserialize, Serialize};

use super::Part;

/// A stored value that the study data do not give.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Difference {
    /// `total`, a subgroup or a study.
    pub place: String,
    /// `estimate`, `ci_lower` or `ci_upper` on the natural scale; `q`; or `tau2`.
    pub quantity: String,
    /// What the file has.
    pub stored: f64,
    /// What the data give; `None` if they give nothing.
    pub recomputed: Option<f64>,
}

pub(super) struct Checker {
    settings: Settings,
    compared: usize,
    differences: Vec<Difference>,
}

/// The recomputed study of each row that counts towards the total.
pub(super) fn paired<'a>(
    analysis: &'a Analysis,
    studies: &'a [PooledStudy],
) -> impl Iterator<Item = (&'a str, Stored, Option<&'a PooledStudy>)> {
    let by_row: HashMap<usize, &PooledStudy> =
        studies.iter().map(|study| (study.effect.study.columns.place(), study)).collect();
    analysis.rows.iter().filter(|row| row.in_total).filter_map(move |row| {
        Some((row.study.as_str(), row.stored?, by_row.get(&row.place()).copied()))
    })
}

impl Checker {
    pub(super) fn new(settings: Settings) -> Self {
        Self { settings, compared: 0, differences: Vec::new() }
    }

    /// Some files keep six decimals. `slack` is what an iterative τ² adds to that.
    fn value(
        &mut self,
        place: &str,
        quantity: &str,
        stored: f64,
        recomputed: Option<f64>,
        slack: f64,
    ) {
        self.compared += 1;
        if recomputed
            .is_none_or(|value| (value - stored).abs() > 1e-5 * stored.abs() + 1e-6 + slack)
        {
            self.differences.push(Difference {
                place: place.to_owned(),
                quantity: quantity.to_owned(),
                stored,
                recomputed,
            });
        }
    }

    pub(super) fn studies(&mut self, analysis: &Analysis, studies: &[PooledStudy]) {
        for (label, stored, study) in paired(analysis, studies) {
            let estimate = study.map(|study| {
                self.settings.measure.scale().to_natural(study.effect.study.effect.value())
            });
            self.value(&format!("study {label}"), "estimate", stored.estimate, estimate, 0.0);
        }
    }

    pub(super) fn part(&mut self, place: &str, stored: Option<Stored>, part: &Part) {
        let Some(stored) = stored else { return };
        // RevMan stops its REML search early, within about a thousandth of the interval's width.
        let slack = if self.settings.tau2 == Tau2Method::Reml { 2e-3 } else { 0.0 };
        let natural = part.total.map(|total| total.natural);
        self.value(
            place,
            "estimate",
            stored.estimate,
            natural.and_then(|natural| natural.estimate),
            slack * stored.ci.width(),
        );
        self.value(
            place,
            "ci_lower",
            stored.ci.lower(),
            natural.map(|natural| natural.ci.lower()),
            slack * stored.ci.width(),
        );
        self.value(
            place,
            "ci_upper",
            stored.ci.upper(),
            natural.map(|natural| natural.ci.upper()),
            slack * stored.ci.width(),
        );
        let Some((heterogeneity, total)) =
            part.heterogeneity.zip(part.total).filter(|_| part.k > 1)
        else {
            return;
        };
        if let Some(q) = stored.q {
            self.value(place, "q", q, Some(heterogeneity.test.q), 0.0);
        }
        if let Some(tau2) = stored.tau2.filter(|_| self.settings.random) {
            self.value(
                place,
                "tau2",
                tau2,
                Some(heterogeneity.tau2),
                5.0 * slack * part.k as f64 * total.se.powi(2),
            );
        }
    }

    pub(super) fn finish(self) -> (usize, Vec<Difference>) {
        (self.compared, self.differences)
    }
}
