//! A pooled analysis.

use metapool::core::display::{Digits, compact, decimals, percent, significant};
use metapool::effects::Superiority;
use metapool::pool::{PooledStudy, Summary};
use metapool::prelude::*;

use super::effects::{DataColumns, derivations, effect_fields};
use super::methods;
use super::statements::{self, labelled};
use crate::output::{Document, Fields, Grid, Line, Present, Shape, Sheet};

/// The rows of the table of studies.
pub(crate) struct StudyRows<'a> {
    analysis: &'a MetaAnalysis,
    data: DataColumns,
    pub(crate) digits: Digits,
}

impl<'a> StudyRows<'a> {
    pub(crate) fn new(analysis: &'a MetaAnalysis) -> Self {
        let data = DataColumns::new(analysis.studies.iter().map(|study| &study.effect.study));
        Self { analysis, data, digits: analysis.digits() }
    }

    pub(crate) fn grid(&self) -> Grid {
        let settings = &self.analysis.settings;
        let effect = statements::effect_heading(settings.effects.measure, settings.level);
        let headings = self.cells(
            "Study",
            self.data.headings.clone(),
            [effect, "Weight\nfixed".to_owned(), "Weight\nrandom".to_owned()],
        );
        Grid::new(headings).plot(settings.effects.measure, 1 + self.data.headings.len())
    }

    fn cells(&self, label: &str, data: Vec<String>, results: [String; 3]) -> Vec<String> {
        [vec![label.to_owned()], data, results.to_vec()].concat()
    }

    pub(crate) fn study(
        &self,
        PooledStudy { effect, weight_fixed, weight_random, .. }: &PooledStudy,
    ) -> Line {
        let estimate = effect.study.effect.value();
        let results = [
            self.digits.estimate(estimate, effect.ci),
            percent(*weight_fixed),
            percent(*weight_random),
        ];
        Line::new(self.cells(&effect.study.label, self.data.cells(Some(&effect.study)), results))
            .marked(Shape::Study, estimate, effect.ci)
    }

    fn result(&self, label: &str, text: String) -> Line {
        Line::new(self.cells(label, self.data.cells(None), [text, String::new(), String::new()]))
    }

    pub(crate) fn pooled(&self, Summary { fixed, random, .. }: &Summary) -> [Line; 2] {
        [("Fixed effect", fixed.point(), fixed.ci), ("Random effects", random.estimate, random.ci)]
            .map(|(label, estimate, ci)| {
                self.result(label, self.digits.estimate(estimate, ci)).marked(
                    Shape::Pooled,
                    estimate,
                    ci,
                )
            })
    }

    pub(crate) fn overall(&self) -> impl Iterator<Item = Line> {
        let random = &self.analysis.summary.random;
        let prediction = random.prediction.map(|interval| {
            self.result("Prediction", format!("({})", self.digits.interval(interval))).marked(
                Shape::Prediction,
                random.estimate,
                interval,
            )
        });
        self.pooled(&self.analysis.summary).map(Line::strong).into_iter().chain(prediction)
    }
}

/// The results in words.
pub(crate) fn facts(analysis: &MetaAnalysis) -> Vec<(&'static str, String)> {
    let (Summary { fixed, random, heterogeneity, .. }, digits) =
        (&analysis.summary, analysis.digits());
    let mut facts = vec![
        ("Fixed effect", statements::fixed(fixed, digits)),
        ("Random effects", statements::random(random, digits)),
    ];
    if let Some(interval) = random.prediction {
        facts.push((
            "Prediction",
            format!(
                "{} ({} interval for the true effect in a new study)",
                digits.interval(interval),
                random.level
            ),
        ));
    }
    if let Some(chance) = random.threshold {
        let (below, above) = (percent(chance.probability_below), percent(chance.probability_above));
        facts.push(("Threshold", format!("the true effect in a new study is below {} with probability {below}, and above it with {above}", compact(chance.value))));
    }
    facts.extend(labelled("Heterogeneity", statements::heterogeneity(heterogeneity)));
    if let (Some(fixed), Some(random)) = (&fixed.absolute, &random.absolute) {
        let good = if fixed.better == Better::Higher { "more" } else { "fewer" };
        let baseline = format!(
            "at a baseline risk of {} per 1,000, taking {good} events as a benefit",
            compact((1e9 * fixed.baseline_risk).round() / 1e6)
        );
        facts.extend(labelled(
            "Absolute effect",
            [baseline, format!("fixed: {fixed}"), format!("random: {random}")],
        ));
    }
    if let (Some(fixed), Some(random)) = (analysis.superiority_fixed, analysis.superiority_random) {
        let chance = |Superiority { probability, ci, .. }| {
            format!(
                "{} ({} to {})",
                significant(probability, 3),
                decimals(ci.lower(), 3),
                decimals(ci.upper(), 3)
            )
        };
        let event = if analysis.settings.effects.measure.is_standardised() {
            "has a higher value"
        } else {
            "lies in an earlier category"
        };
        facts.push(("Superiority", format!("a treated patient {event} than a control with probability {} under the fixed effect and {} under random effects", chance(fixed), chance(random))));
    }
    if let Some(tests) = analysis.table_tests {
        let common = [("Breslow-Day", tests.breslow_day), ("Tarone", tests.tarone)]
            .map(|(name, test)| test.map(|test| format!("{name} χ² = {test}")));
        let common: Vec<String> =
            common.into_iter().flatten().filter(|_| fixed.measure.is_odds_ratio()).collect();
        let lines = [format!("Cochran-Mantel-Haenszel χ² = {}", tests.cmh), common.join("; ")];
        facts.extend(labelled("2 × 2 tables", lines.into_iter().filter(|line| !line.is_empty())));
    }
    facts
}

pub(crate) fn describe_methods(analysis: &MetaAnalysis) -> String {
    let (settings, summary) = (&analysis.settings, &analysis.summary);
    let effects = methods::of_effects(
        &settings.effects,
        analysis.studies.iter().map(|study| &study.effect.study),
    );
    format!(
        "{effects} {}{}",
        methods::of_models(settings, summary),
        methods::of_intervals(settings, summary)
    )
}

/// A row for each model, with the heterogeneity beside the random-effects one.
pub(crate) fn model_rows(
    start: impl Fn(&str) -> Fields,
    Summary { k, fixed, random, heterogeneity, .. }: &Summary,
) -> [Fields; 2] {
    let scale = random.measure.scale();
    let second = start("random")
        .effect("", scale, (random.estimate, Some(random.se)), random.ci, random.p)
        .count("k", *k);
    [
        start("fixed")
            .effect("", scale, (fixed.point(), fixed.se), fixed.ci, fixed.p)
            .count("k", *k),
        statements::heterogeneity_fields(
            second.interval("prediction", random.prediction),
            heterogeneity,
        )
        .interval("tau2_ci", heterogeneity.intervals.tau2_ci),
    ]
}

pub(crate) fn rows(analysis: &MetaAnalysis) -> impl Iterator<Item = Fields> {
    let start = |kind: &str| Fields::new().text("row", kind);
    let study = move |study: &PooledStudy| {
        effect_fields(start("study"), &study.effect, analysis.scale)
            .number("weight_fixed", study.weight_fixed)
            .number("weight_random", study.weight_random)
    };
    analysis.studies.iter().map(study).chain(model_rows(start, &analysis.summary))
}

impl Present for MetaAnalysis {
    fn document(&self) -> Document {
        let rows = StudyRows::new(self);
        let studies = self.studies.iter().map(|study| rows.study(study));
        Document::new(statements::title(
            self.settings.effects.measure,
            self.summary.k,
            self.participants,
        ))
        .grid(rows.grid().lines(studies).lines([Line::gap()]).lines(rows.overall()))
        .facts(facts(self).into_iter().chain([("Methods", describe_methods(self))]))
        .notes("Derived", derivations(self.studies.iter().map(|study| &study.effect.study)))
    }

    fn sheet(&self) -> Sheet {
        rows(self).collect()
    }

    remarks!();
}
