//! An analysis with subgroups.

use metapool::core::display::{compact, counted, percent, significant};
use metapool::regression::{Subgroup, SubgroupAnalysis, Subgroups};

use super::effects::derivations;
use super::pool::{self, StudyRows};
use super::statements::{self, labelled};
use crate::output::{Document, Fields, Line, Present, Sheet};

pub(crate) fn facts(subgroups: &Subgroups) -> Vec<(&'static str, String)> {
    let models = ["fixed effect", "random effects"];
    let between =
        models.iter().zip([subgroups.fixed_test, subgroups.random_test]).map(|(model, test)| {
            match test {
                Some(test) => format!("{model}: χ² = {test}"),
                None => format!("{model}: undefined, since a subgroup's ratio is 0 or infinite"),
            }
        });
    let partition =
        format!("Q = {}", statements::partition(&subgroups.partition, ["between", "within"]));
    let mut facts: Vec<_> = labelled("Between groups", between.chain([partition])).collect();
    if let Some(trend) = subgroups.trend.as_ref().filter(|trend| trend.scores.len() > 2) {
        let scores = format!(
            "slope on the scores {}, on the scale of the analysis",
            trend.scores.iter().map(|&score| compact(score)).collect::<Vec<_>>().join(", ")
        );
        let slopes = models
            .iter()
            .zip([trend.fixed, trend.random])
            .filter_map(|(model, slope)| Some(format!("{model}: {}", statements::tested(&slope?))));
        facts.extend(labelled("Trend", [scores].into_iter().chain(slopes)));
    }
    facts
}

pub(crate) fn describe_methods(subgroups: &Subgroups) -> String {
    format!(
        "Subgroups by {}, with {} and Wald tests between them.",
        subgroups.column, subgroups.tau2
    )
}

fn within(Subgroup { level, summary, .. }: &Subgroup) -> String {
    let heterogeneity = &summary.heterogeneity;
    let spread = heterogeneity.i2.map(|i2| {
        format!(
            "; τ² = {}; I² = {}; Q = {}",
            significant(heterogeneity.tau2, 3),
            percent(i2),
            heterogeneity.test
        )
    });
    format!("{level}: {}{}", counted(summary.k, "study", "studies"), spread.unwrap_or_default())
}

impl Present for SubgroupAnalysis {
    fn document(&self) -> Document {
        let (overall, subgroups, rows) =
            (&self.overall, &self.subgroups, StudyRows::new(&self.overall));
        let block = |level: &Subgroup| {
            let studies = level.members.iter().map(|&place| rows.study(&overall.studies[place]));
            let mut lines =
                vec![Line::new([format!("{} = {}", subgroups.column, level.level)]).strong()];
            lines.extend(studies.chain(rows.pooled(&level.summary)).chain([Line::gap()]));
            lines
        };
        let grid = rows
            .grid()
            .lines(subgroups.levels.iter().flat_map(block))
            .lines([Line::new(["All studies"]).strong()])
            .lines(rows.overall());
        let methods =
            format!("{} {}", pool::describe_methods(overall), describe_methods(subgroups));
        let within = labelled("Within groups", subgroups.levels.iter().map(within));
        Document::new(statements::title(
            overall.settings.effects.measure,
            overall.summary.k,
            overall.participants,
        ))
        .grid(grid)
        .facts(
            pool::facts(overall)
                .into_iter()
                .chain(within)
                .chain(facts(subgroups))
                .chain([("Methods", methods)]),
        )
        .notes(
            "Cautions",
            subgroups.levels.iter().flat_map(|level| {
                statements::departures(&level.level, &level.summary, &overall.summary)
            }),
        )
        .notes("Derived", derivations(overall.studies.iter().map(|study| &study.effect.study)))
    }

    fn sheet(&self) -> Sheet {
        let mut rows: Vec<Fields> = pool::rows(&self.overall).collect();
        for Subgroup { level, summary, members, .. } in &self.subgroups.levels {
            members.iter().for_each(|&place| {
                rows[place] = std::mem::take(&mut rows[place]).text("subgroup", level)
            });
            rows.extend(pool::model_rows(
                |kind| {
                    Fields::new().text("row", &format!("subgroup-{kind}")).text("subgroup", level)
                },
                summary,
            ));
        }
        for (kind, test) in [
            ("between-fixed", self.subgroups.fixed_test),
            ("between-random", self.subgroups.random_test),
        ] {
            rows.extend(test.map(|test| {
                Fields::new()
                    .text("row", kind)
                    .number("q", test.q)
                    .count("q_df", test.df)
                    .p("q_", test.p)
            }));
        }
        rows.into_iter().collect()
    }

    remarks!(overall);
}
