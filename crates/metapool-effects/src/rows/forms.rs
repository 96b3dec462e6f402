//! The sets of columns in which a row can be reported.

use metapool_core::table::{Fault, Row, Table};
use metapool_core::{Choice, Measure, Scale};

use crate::formulas::{CORRELATION_MEASURES, PROPORTION_MEASURES, RATE_MEASURES};
use crate::{BinaryMeasure, ContinuousMeasure, EffectsError, OrdinalMeasure, RateMeasure};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Counts,
    Means,
    Paired,
    CutPoint,
    Rates,
    Ordinal,
    LogRank,
    Ratio,
    Estimate,
    LogRankP,
    Proportion,
    Rate,
    Mean,
    Correlation,
}

/// A group's mean and spread; `#` stands for the arm.
const CENTRE: &str = "mean# | median# min# max# | median# lower_quartile# upper_quartile#";
const SPREAD: &str =
    "sd# | se# | ci_lower# ci_upper# | min# max# | lower_quartile# upper_quartile#";

impl Form {
    /// In order of preference: raw data come before what was computed from them.
    const ALL: [Self; 14] = [
        Self::Counts,
        Self::Means,
        Self::Paired,
        Self::CutPoint,
        Self::Rates,
        Self::Ordinal,
        Self::LogRank,
        Self::Ratio,
        Self::Estimate,
        Self::LogRankP,
        Self::Proportion,
        Self::Rate,
        Self::Mean,
        Self::Correlation,
    ];

    /// What the form needs, separated by `;`. Each need has alternatives, separated by `|`.
    fn needs(self, categories: usize) -> String {
        let arms = |each: &str| format!("{}; {}", each.replace('#', "1"), each.replace('#', "2"));
        let means = format!("{CENTRE}; {SPREAD}; n#");
        match self {
            Self::Counts => arms("events#; n# | non_events#"),
            Self::Means => arms(&means),
            Self::Paired => arms("mean#; sd#") + "; n",
            Self::CutPoint => arms(&means) + "; cut_point",
            Self::Rates => arms("events#; time#"),
            Self::Ordinal => arms(
                &(1..=categories).map(|j| format!("count#_{j}")).collect::<Vec<_>>().join("; "),
            ),
            Self::LogRank => "o_minus_e; variance".into(),
            Self::Ratio => "ratio; ci_lower ci_upper | log_se | z | t | p".into(),
            Self::Estimate => "estimate; se | variance | ci_lower ci_upper | z | t | p".into(),
            Self::LogRankP => "p; direction; events | events1 events2".into(),
            Self::Proportion => "events; n | non_events".into(),
            Self::Rate => "events; time".into(),
            Self::Mean => means.replace('#', ""),
            Self::Correlation => "r; n".into(),
        }
    }

    /// The measures that the form gives, the default first.
    fn measures(self) -> &'static [Measure] {
        match self {
            Self::Counts => BinaryMeasure::MEASURES,
            Self::Means | Self::Paired => ContinuousMeasure::MEASURES,
            Self::CutPoint => &[Measure::OddsRatio],
            Self::Rates => RateMeasure::MEASURES,
            Self::Ordinal => OrdinalMeasure::MEASURES,
            Self::LogRank => &[
                Measure::HazardRatio,
                Measure::PetoOddsRatio,
                Measure::ScoreOddsRatio,
                Measure::OddsRatio,
                Measure::RateRatio,
                Measure::Ratio,
            ],
            Self::Ratio => &[Measure::Ratio],
            Self::Estimate => Measure::ALL,
            Self::LogRankP => &[Measure::HazardRatio],
            Self::Proportion => PROPORTION_MEASURES,
            Self::Rate => RATE_MEASURES,
            Self::Mean => &[Measure::Mean],
            Self::Correlation => CORRELATION_MEASURES,
        }
    }

    pub(super) fn default_measure(self) -> Measure {
        self.measures()[0]
    }

    pub(super) fn gives(self, measure: Measure) -> bool {
        self.measures().contains(&measure) || (self == Self::Ratio && measure.scale() == Scale::Log)
    }
}

/// The highest j among the columns `count1_j` and `count2_j`, and at least 2.
pub(super) fn categories<'a>(headings: impl Iterator<Item = &'a str>) -> usize {
    let number = |heading: &str| {
        let heading = heading.to_ascii_lowercase();
        heading.strip_prefix("count1_").or(heading.strip_prefix("count2_"))?.parse::<u16>().ok()
    };
    headings.filter_map(number).max().map_or(2, usize::from).max(2)
}

type Columns = Vec<String>;

/// A form as far as a table has its columns.
pub(super) struct Layout {
    pub(super) form: Form,
    /// For each need, the alternatives whose columns the table has.
    needs: Vec<Vec<Columns>>,
    /// For each need that the table cannot meet, what its nearest alternative lacks.
    absent: Columns,
    /// The first alternative of each need.
    usual: Columns,
}

impl Layout {
    pub(super) fn all(table: &Table) -> impl Iterator<Item = Self> {
        let categories = categories(table.headings().iter().map(String::as_str));
        Form::ALL.into_iter().map(move |form| {
            let mut layout =
                Self { form, needs: Vec::new(), absent: Vec::new(), usual: Vec::new() };
            for need in form.needs(categories).split(';') {
                let mut alternatives: Vec<Columns> = need
                    .split('|')
                    .map(|columns| columns.split_whitespace().map(String::from).collect())
                    .collect();
                layout.usual.extend_from_slice(&alternatives[0]);
                let begun = alternatives
                    .iter()
                    .find(|columns| columns.iter().any(|column| table.has(column)));
                let mut lacking = begun.unwrap_or(&alternatives[0]).clone();
                lacking.retain(|column| !table.has(column));
                alternatives.retain(|columns| columns.iter().all(|column| table.has(column)));
                if alternatives.is_empty() {
                    layout.absent.extend(lacking);
                } else {
                    layout.needs.push(alternatives);
                }
            }
            layout
        })
    }

    pub(super) fn is_present(&self) -> bool {
        self.absent.is_empty()
    }

    pub(super) fn is_complete(&self, row: &Row) -> bool {
        // `n` marks a paired trial only in place of the arms' sizes; beside one, it is their total.
        let has_arms =
            self.form == Form::Paired && (row.get("n1").is_some() || row.get("n2").is_some());
        !has_arms && self.needs.iter().all(|alternatives| filled(alternatives, row).is_some())
    }

    /// The empty columns that keep the row from being complete, and the number of needs that it meets.
    pub(super) fn gaps(&self, row: &Row) -> (Columns, usize) {
        let unmet: Vec<_> =
            self.needs.iter().filter(|alternatives| filled(alternatives, row).is_none()).collect();
        let gaps: Columns = unmet
            .iter()
            .flat_map(|alternatives| &alternatives[0])
            .filter(|c| row.get(c).is_none())
            .cloned()
            .collect();
        let met = if gaps.is_empty() { 0 } else { self.needs.len() - unmet.len() };
        (gaps, met)
    }

    /// The cells of this form that hold text where a number belongs.
    pub(super) fn text_cells<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = Fault> + 'a {
        let columns =
            self.needs.iter().filter_map(|alternatives| filled(alternatives, row)).flatten();
        columns
            .filter(|column| *column != "direction")
            .filter_map(|column| row.number(column).err())
    }
}

fn filled<'a>(alternatives: &'a [Columns], row: &Row) -> Option<&'a Columns> {
    alternatives.iter().find(|columns| columns.iter().all(|column| row.get(column).is_some()))
}

/// The error for a table that has no form for the measure, or none at all.
pub(super) fn missing_columns(table: &Table, measure: Option<Measure>) -> EffectsError {
    let present: Vec<Form> =
        Layout::all(table).filter(Layout::is_present).map(|layout| layout.form).collect();
    let most_met = |layout: &Layout| (usize::MAX - layout.needs.len(), layout.absent.len());
    let begun =
        || Layout::all(table).filter(|layout| !layout.needs.is_empty() && !layout.is_present());
    let nearest = begun()
        .filter(|layout| measure.is_none_or(|measure| layout.form.gives(measure)))
        .min_by_key(most_met);
    if let Some(measure) = measure.filter(|_| !present.is_empty()) {
        let fitting = Measure::ALL
            .iter()
            .copied()
            .filter(|&other| present.iter().any(|form| form.gives(other)));
        return EffectsError::MeasureDoesNotFit {
            measure,
            data: table.source().to_owned(),
            fitting: fitting.collect(),
        };
    }
    let (missing, layout) = match nearest.or_else(|| begun().min_by_key(most_met)) {
        Some(layout) => (layout.absent, layout.usual),
        None => (vec!["of study data".to_owned()], Vec::new()),
    };
    EffectsError::MissingColumns {
        table: table.source().to_owned(),
        missing,
        layout,
        found: table
            .headings()
            .iter()
            .map(|name| {
                table
                    .provenance()
                    .heading(name)
                    .map_or(name.clone(), |heading| format!("{heading} (read as {name})"))
            })
            .collect(),
        hints: table.provenance().hints.clone(),
    }
}
