//! What a reader should know before trusting a result.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::display::list;

/// A caution that travels with a result. It is serialized with its `kind` and its `message`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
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
                "the chosen fixed-effect method is undefined for these counts, so inverse \
                 variance was used, which depends on the zero-cell correction",
            ),
            Self::RepeatedLabels { studies } => write!(
                f,
                "more than one row is labelled {}; each row counts as an independent study",
                list(studies)
            ),
        }
    }
}
