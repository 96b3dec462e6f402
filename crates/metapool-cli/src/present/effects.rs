//! The studies and their effects.

use metapool::core::display::{Digits, percent, significant};
use metapool::effects::{EffectsTable, Study, StudyEffect};
use metapool::prelude::*;

use super::{methods, statements};
use crate::output::{Document, Fields, Grid, Line, Present, Shape, Sheet};

/// The columns that show what the studies reported.
pub(crate) struct DataColumns {
    pub(crate) headings: Vec<String>,
    kind: &'static str,
}

impl DataColumns {
    /// They are those of the first study that has data; other kinds of data are not shown.
    pub(crate) fn new<'a>(mut studies: impl Iterator<Item = &'a Study>) -> Self {
        let first = studies.find(|study| !study.data.summary().is_empty()).map(|study| &study.data);
        let kind = first.map_or("", |data| data.summary_heading());
        let headings = match first.map_or(0, |data| data.summary().len()) {
            2 => vec![format!("Treatment\n{kind}"), format!("Control\n{kind}")],
            arms => vec![kind.to_owned(); arms],
        };
        Self { headings, kind }
    }

    pub(crate) fn cells(&self, study: Option<&Study>) -> Vec<String> {
        let mut cells = study
            .filter(|study| study.data.summary_heading() == self.kind)
            .map(|study| study.data.summary())
            .unwrap_or_default();
        cells.resize(self.headings.len(), String::new());
        cells
    }
}

/// For each study that needed more than its measure's formula, what was done.
pub(crate) fn derivations<'a>(studies: impl Iterator<Item = &'a Study>) -> Vec<String> {
    let derived: Vec<(&str, String)> =
        studies.map(|study| (study.label.as_str(), steps(study))).collect();
    match derived.first() {
        Some((_, first))
            if derived.len() > 1
                && !first.is_empty()
                && derived.iter().all(|(_, steps)| steps == first) =>
        {
            vec![format!("Every study: {first}")]
        }
        _ => derived
            .iter()
            .filter(|(_, steps)| !steps.is_empty())
            .map(|(label, steps)| format!("{label}: {steps}"))
            .collect(),
    }
}

fn steps(study: &Study) -> String {
    study.derivation.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

/// Whether a text is this number with no sign, and with a decimal point if it has a fraction.
fn is_plain(text: &str, value: f64) -> bool {
    text.starts_with(|letter: char| letter.is_ascii_digit()) && text.parse() == Ok(value)
}

pub(crate) fn effect_fields(fields: Fields, effect: &StudyEffect, scale: Scale) -> Fields {
    let estimate = effect.study.effect;
    fields.text("study", &effect.study.label).effect(
        "",
        scale,
        (estimate.value(), Some(estimate.se())),
        effect.ci,
        effect.p,
    )
}

impl Present for EffectsTable {
    fn document(&self) -> Document {
        let (measure, studies) =
            (self.settings.effects.measure, || self.studies.iter().map(|effect| &effect.study));
        let (data, digits) = (
            DataColumns::new(studies()),
            Digits::for_intervals(self.scale, self.studies.iter().map(|study| study.ci)),
        );
        let transformed = self.scale != Scale::Identity;
        let mut headings = [
            vec!["Study".to_owned()],
            data.headings.clone(),
            vec![statements::effect_heading(measure, self.settings.level)],
        ]
        .concat();
        headings.extend(transformed.then(|| format!("Estimate\n({})", self.scale)));
        headings.push("SE".to_owned());
        headings.extend(
            self.studies
                .first()
                .and_then(|study| study.superiority)
                .map(|_| "Arm 1\nahead".to_owned()),
        );
        let plain = Digits::for_intervals(
            Scale::Identity,
            self.studies.iter().map(|study| study.ci.map(|limit| limit / 20.0)),
        );
        let line = |StudyEffect { study, ci, superiority, .. }: &StudyEffect| {
            let estimate = study.effect.value();
            let mut cells = [
                vec![study.label.clone()],
                data.cells(Some(study)),
                vec![digits.estimate(estimate, *ci)],
            ]
            .concat();
            cells.extend(transformed.then(|| plain.value(estimate)));
            cells.push(if transformed {
                plain.value(study.effect.se())
            } else {
                significant(study.effect.se(), 3)
            });
            cells.extend(superiority.map(|superiority| percent(superiority.probability)));
            Line::new(cells).marked(Shape::Study, estimate, *ci)
        };
        let participants = studies().map(Study::participants).sum();
        Document::new(statements::title(measure, self.k, participants))
            .grid(
                Grid::new(headings)
                    .plot(measure, 1 + data.headings.len())
                    .lines(self.studies.iter().map(line)),
            )
            .facts([("Methods", methods::of_effects(&self.settings.effects, studies()))])
            .notes("Derived", derivations(studies()))
    }

    /// The other commands can read this sheet, so it keeps the covariates and drops the raw data.
    fn sheet(&self) -> Sheet {
        let row = |effect: &StudyEffect| {
            let fields = effect_fields(Fields::new(), effect, self.scale)
                .text("measure", self.settings.effects.measure.code());
            let fields = fields.text("derivation", &steps(&effect.study));
            effect.study.covariates().fold(fields, |fields, (heading, cell)| match cell.value() {
                _ if fields.has(heading) => fields,
                // A code such as 007 or 1.10 keeps its zeros.
                Some(value) if !is_plain(cell.as_str(), value) => fields.number(heading, value),
                _ => fields.text(heading, cell.as_str()),
            })
        };
        self.studies.iter().map(row).collect()
    }

    remarks!();
}
