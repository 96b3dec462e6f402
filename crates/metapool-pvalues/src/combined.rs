//! Every method on one set of studies.

use metapool_core::table::{Faults, Table};
use metapool_core::{Choice, Exclusion, ExclusionReason, PValue, Warning};
use serde::{Deserialize, Serialize};

use crate::{CombinedTest, PValueMethod, Sides, StudyPValue};

/// p-values that cannot be combined.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PValuesError {
    /// Cells that do not hold what they should.
    #[error(transparent)]
    Cells(#[from] Faults),
    /// There are none.
    #[error("there is no p-value to combine")]
    NoStudies,
    /// The table, named here, has no column `p`.
    #[error("{0} has no column p")]
    NoColumn(String),
    /// The table, named here, has two-sided values and no directions.
    #[error(
        "{0} has no column direction: two-sided p-values cannot be combined without each effect's direction, + or -"
    )]
    NoDirection(String),
    /// The table, named here, has directions or effects, which suggests that its values are two-sided.
    #[error(
        "{0} has directions or effects beside its p-values; say whether its p-values are two-sided (--two-sided) or already one-sided for the positive direction (--one-sided)"
    )]
    SidesUnclear(String),
}

/// The combined tests.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct CombinedPValues {
    /// The number of studies.
    pub k: usize,
    /// One result for each method; Mosteller-Bush only if every study has a weight.
    pub methods: Vec<CombinedTest>,
    /// The studies, with their one-sided p-values.
    pub studies: Vec<StudyPValue>,
    /// The rows without a p-value.
    pub excluded: Vec<Exclusion>,
    /// What a reader should know.
    pub warnings: Vec<Warning>,
}

impl CombinedPValues {
    /// Combines the studies by every method.
    ///
    /// # Errors
    /// If there are none.
    pub fn new(studies: impl IntoIterator<Item = StudyPValue>) -> Result<Self, PValuesError> {
        let studies: Vec<StudyPValue> = studies.into_iter().collect();
        if studies.is_empty() {
            return Err(PValuesError::NoStudies);
        }
        let labels = |wanted: fn(&StudyPValue) -> bool| -> Vec<String> {
            studies.iter().filter(|study| wanted(study)).map(|study| study.study.clone()).collect()
        };
        let (extreme, unweighted) = (
            labels(|study| study.p == PValue::ZERO || study.opposite == PValue::ZERO),
            labels(|study| study.weight.is_none()),
        );
        let mut warnings = Vec::new();
        if !extreme.is_empty() {
            warnings.push(Warning::ExtremePValues { studies: extreme });
        }
        if (1..studies.len()).contains(&unweighted.len()) {
            warnings.push(Warning::MissingWeights { studies: unweighted });
        }
        let methods =
            PValueMethod::ALL.iter().filter_map(|method| method.combine(&studies)).collect();
        Ok(Self { k: studies.len(), methods, studies, excluded: Vec::new(), warnings })
    }

    /// Combines a table's column `p`, with weights from `weight`, or else √`n`. Unless `sides` says
    /// otherwise the values are one-sided.
    ///
    /// # Errors
    /// With every bad cell; if two-sided values lack a `direction`; or if there are directions and
    /// `sides` does not say what the values are.
    pub fn from_table(table: &Table, sides: Option<Sides>) -> Result<Self, PValuesError> {
        let source = table.source().to_owned();
        let sides = match (sides, table.has("direction")) {
            _ if !table.has("p") => return Err(PValuesError::NoColumn(source)),
            (Some(Sides::Two), false) => return Err(PValuesError::NoDirection(source)),
            (None, _)
                if ["direction", "estimate", "ratio"].iter().any(|column| table.has(column)) =>
            {
                return Err(PValuesError::SidesUnclear(source));
            }
            (sides, _) => sides.unwrap_or(Sides::One),
        };
        let (mut studies, mut faults, mut excluded) =
            (Vec::new(), Vec::new(), table.excluded().to_vec());
        for row in table.rows() {
            match row.get("p").map(|_| StudyPValue::read(row, sides, table.has("weight"))) {
                Some(Ok(study)) => studies.push(study),
                Some(Err(fault)) => faults.push(fault),
                None => excluded.push(Exclusion::new(
                    row.label(),
                    ExclusionReason::Missing { columns: vec!["p".to_owned()] },
                )),
            }
        }
        table.check(faults)?;
        Ok(Self { excluded, ..Self::new(studies)? })
    }

    /// The result of one method.
    pub fn test(&self, method: PValueMethod) -> Option<&CombinedTest> {
        self.methods.iter().find(|test| test.method == method)
    }
}
