//! Why effects cannot be computed.

use metapool_core::display::list;
use metapool_core::table::Faults;
use metapool_core::{Choice, InvalidValue, Measure};

/// Data that do not give the effects that were asked for.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EffectsError {
    /// Cells that do not hold what they should.
    #[error(transparent)]
    Cells(#[from] Faults),
    /// An option's value is invalid.
    #[error(transparent)]
    Value(#[from] InvalidValue),
    /// The table lacks columns of every layout.
    #[error("{table} has no column {}; {}.\nIts columns are: {}.\n{}", list(missing), expected(layout), found.join(", "), advice(missing, layout, hints))]
    #[non_exhaustive]
    MissingColumns {
        /// The name of the file or sheet.
        table: String,
        /// What the nearest layout lacks.
        missing: Vec<String>,
        /// The columns of that layout; empty if no layout is near.
        layout: Vec<String>,
        /// The table's headings.
        found: Vec<String>,
        /// What the reader suggests.
        hints: Vec<String>,
    },
    /// The measure cannot be computed from this kind of data.
    #[error(
        "the measure {} does not fit the data of {data}; those that do: {}",
        measure.code(),
        fitting.iter().map(|measure| measure.code()).collect::<Vec<_>>().join(", ")
    )]
    #[non_exhaustive]
    MeasureDoesNotFit {
        /// The measure that was asked for.
        measure: Measure,
        /// The name of the table or the study.
        data: String,
        /// The measures that the data can give.
        fitting: Vec<Measure>,
    },
    /// The rows report these two measures, among others, and none was chosen.
    #[error("the rows report different measures, such as {} and {}; choose one with --measure", .0.code(), .1.code())]
    MixedMeasures(Measure, Measure),
    /// The table has a row for each arm, and no measure of one group was asked for.
    #[error(
        "{0} has a row for each arm, which the command `network` compares, also for two treatments; to pool the rows as single groups, give --measure"
    )]
    RowPerArm(String),
    /// A study is in both of two sets that are to be joined.
    #[error(
        "the study {0} has both patients and a summary; remove the summary, or --exclude the patients"
    )]
    CountedTwice(String),
    /// A model of counts was asked for, and no study has those that it needs.
    #[error("the {} likelihood needs {}, and no study has them", .0.code(), if *.0 == crate::Likelihood::Poisson { "events and time" } else { "events and n" })]
    NoCounts(crate::Likelihood),
    /// A study's data are unusable for the measure.
    #[error("study {study}: {error}")]
    #[non_exhaustive]
    Study {
        /// Its label.
        study: String,
        /// The value at fault.
        error: InvalidValue,
    },
}

fn advice(missing: &[String], layout: &[String], hints: &[String]) -> String {
    let example = missing.first().filter(|_| !layout.is_empty()).map_or("events1", String::as_str);
    let general = format!(
        "Say which heading holds each, as in --column \"{example}=HEADING\"; arm 1 is the treatment and arm 2 the control."
    );
    if hints.is_empty() { general } else { hints.join("\n") }
}

fn expected(layout: &[String]) -> String {
    if layout.is_empty() {
        "expected events1 n1 events2 n2, or mean1 sd1 n1 mean2 sd2 n2, or estimate se, or another \
         layout of docs/input.md"
            .to_owned()
    } else {
        format!("expected {}", layout.join(" "))
    }
}
