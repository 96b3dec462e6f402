//! Recomputes a RevMan review from its study data, each analysis by its own settings.
//!
//! ```no_run
//! use metapool::io::{Contents, TableReader};
//!
//! if let Contents::Review(review) = TableReader::new().open_path("review.rm5")? {
//!     for analysis in metapool::revman::Recomputed::new(&review).analyses {
//!         println!("{}: {} differences", analysis.id, analysis.differences.len());
//!     }
//! }
//! # Ok::<(), metapool::Error>(())
//! ```

mod check;
mod guess;

pub use check::Difference;
pub use guess::with_settings;
use metapool_core::table::Table;
use metapool_core::{
    ChiSquaredTest, Convention, Estimate, Exclusion, Interval, Natural, PValue, Warning,
};
use metapool_effects::EffectSizes;
use metapool_heterogeneity::{Heterogeneity, Sample, Tau2Method};
use metapool_io::revman::{Analysis, Review, Settings, Subgroup};
use metapool_pool::{I2Method, MetaAnalysis, PooledStudy, Pooling, QCentre};
use serde::{Deserialize, Serialize};

use crate::Error;

/// The options that reproduce an analysis's settings.
pub fn options(settings: &Settings) -> (EffectSizes, Pooling) {
    let pooling =
        Pooling::new().fixed(settings.fixed).level(settings.level).interval(settings.interval);
    let pooling = if settings.tau2 != Tau2Method::DerSimonianLaird {
        pooling.tau2(settings.tau2).i2(I2Method::Tau2).q_centre(QCentre::InverseVariance)
    } else {
        pooling
    };
    (EffectSizes::new().convention(Convention::Revman5).measure(settings.measure), pooling)
}

/// Every analysis of a review.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Recomputed {
    /// The review's title, where the file has one.
    pub title: Option<String>,
    /// The analyses.
    pub analyses: Vec<RecomputedAnalysis>,
}

/// One analysis, from its study data.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct RecomputedAnalysis {
    /// Its number, such as `1.2`.
    pub id: String,
    /// The outcome.
    pub name: String,
    /// The comparison.
    pub comparison: String,
    /// The settings that were used.
    pub settings: Settings,
    /// Whether the file states them. If not, they are those that best reproduce its study rows.
    pub settings_stated: bool,
    /// All the studies.
    #[serde(flatten)]
    pub overall: Part,
    /// The subgroups.
    pub subgroups: Vec<RecomputedSubgroup>,
    /// The Wald test between their subtotals.
    pub subgroup_test: Option<ChiSquaredTest>,
    /// The studies that have an effect.
    pub studies: Vec<PooledStudy>,
    /// Those that do not.
    pub excluded: Vec<Exclusion>,
    /// What a reader should know.
    pub warnings: Vec<Warning>,
    /// The number of stored values that were compared.
    pub compared: usize,
    /// Those that differ.
    pub differences: Vec<Difference>,
    /// Why it could not be computed, if its data are invalid.
    pub error: Option<String>,
}

/// A subgroup's result.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct RecomputedSubgroup {
    /// Its name.
    pub level: String,
    /// Its studies.
    #[serde(flatten)]
    pub part: Part,
}

/// The result of some studies.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Part {
    /// The number that have an effect.
    pub k: usize,
    /// Their pooled effect; `None` if the review shows none, or none has an effect.
    pub total: Option<Total>,
    /// Their heterogeneity, beside a total.
    pub heterogeneity: Option<Heterogeneity>,
}

/// A pooled effect under the analysis's own model.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Total {
    /// On the scale of the analysis.
    pub estimate: f64,
    /// Its standard error.
    pub se: f64,
    /// Its interval.
    pub ci: Interval,
    /// Its test.
    #[serde(flatten)]
    pub p: PValue,
    /// As RevMan shows it; for a difference, the same numbers again.
    pub natural: Natural,
}

impl Part {
    fn new(fit: Option<&MetaAnalysis>, settings: &Settings, shown: bool) -> Self {
        let Some(summary) = fit.map(|fit| &fit.summary) else { return Self::default() };
        let (fixed, random) = (&summary.fixed, &summary.random);
        let result = if settings.random {
            Some((random.estimate, random.se, random.ci, random.p))
        } else {
            fixed.estimate.zip(fixed.se).map(|(estimate, se)| (estimate, se, fixed.ci, fixed.p))
        };
        let total = result.filter(|_| shown).map(|(estimate, se, ci, p)| Total {
            estimate,
            se,
            ci,
            p,
            natural: Natural::new(settings.measure.scale(), estimate, ci),
        });
        Self { k: summary.k, heterogeneity: total.map(|_| summary.heterogeneity), total }
    }
}

/// The fit of a table, or the exclusions if no study has an effect.
fn fit(table: &Table, settings: &Settings) -> Result<Result<MetaAnalysis, Vec<Exclusion>>, Error> {
    let (sizes, pooling) = options(settings);
    let effects = sizes.from_table(table)?;
    if effects.studies().is_empty() {
        return Ok(Err(effects.excluded().to_vec()));
    }
    Ok(Ok(pooling.fit(&effects)?))
}

impl Recomputed {
    /// Recomputes each analysis and compares it with what the file stores. One whose data are invalid has an `error`.
    pub fn new(review: &Review) -> Self {
        Self {
            title: review.title.clone(),
            analyses: review.analyses.iter().map(RecomputedAnalysis::new).collect(),
        }
    }
}

impl RecomputedAnalysis {
    /// Recomputes one analysis.
    pub fn new(analysis: &Analysis) -> Self {
        let analysis = with_settings(analysis);
        let mut result = Self {
            id: analysis.id.clone(),
            name: analysis.name.clone(),
            comparison: analysis.comparison.clone(),
            settings: analysis.settings,
            settings_stated: analysis.settings_stated,
            overall: Part::default(),
            subgroups: Vec::new(),
            subgroup_test: None,
            studies: Vec::new(),
            excluded: Vec::new(),
            warnings: Vec::new(),
            compared: 0,
            differences: Vec::new(),
            error: None,
        };
        result.error = result.compute(&analysis).err().map(|error| error.to_string());
        result
    }

    fn compute(&mut self, analysis: &Analysis) -> Result<(), Error> {
        let (settings, mut checker, mut means) =
            (self.settings, check::Checker::new(analysis.settings), Vec::new());
        match fit(&analysis.overall_table(), &settings)? {
            Ok(fit) => {
                self.overall = Part::new(Some(&fit), &settings, settings.total);
                (self.studies, self.excluded, self.warnings) =
                    (fit.studies, fit.excluded, fit.warnings);
            }
            Err(excluded) => self.excluded = excluded,
        }
        checker.studies(analysis, &self.studies);
        checker.part("total", analysis.stored.filter(|_| settings.total), &self.overall);
        for Subgroup { level, stored, .. } in &analysis.subgroups {
            let fit = fit(&analysis.subgroup_table(level), &settings)?.ok();
            let part = Part::new(fit.as_ref(), &settings, settings.subtotals);
            checker.part(
                &format!("subgroup {level}"),
                stored.filter(|_| settings.subtotals),
                &part,
            );
            if let (Some(fit), Some(total)) = (fit, part.total) {
                let weight: f64 = fit
                    .studies
                    .iter()
                    .map(|study| {
                        1.0 / (study.effect.study.effect.variance() + fit.summary.random.tau2)
                    })
                    .sum();
                means.push(Estimate::with_se(
                    total.estimate,
                    if settings.random { weight.sqrt().recip() } else { total.se },
                )?);
            }
            self.subgroups.push(RecomputedSubgroup { level: level.clone(), part });
        }
        if means.len() > 1 {
            self.subgroup_test =
                Some(ChiSquaredTest::new(Sample::new(&means)?.fixed().q, means.len() - 1));
        }
        (self.compared, self.differences) = checker.finish();
        Ok(())
    }
}
