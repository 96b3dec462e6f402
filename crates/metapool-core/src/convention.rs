//! Choices that concern every stage of an analysis.

crate::choice! {
    /// A set of defaults that reproduces a tool's results. An option that is set always prevails.
    #[derive(Default)]
    pub enum Convention {
        /// metapool's own defaults.
        #[default]
        Metapool = ("metapool", "metapool"),
        /// Those of RevMan 5.
        Revman5 = ("revman5", "RevMan 5"),
        /// Those of the R package metafor.
        Metafor = ("metafor", "metafor"),
    }
}

crate::choice! {
    /// The direction in which an outcome is good for the patient.
    pub enum Better {
        /// Fewer events or lower values.
        Lower = ("lower", "lower is better"),
        /// More events or higher values.
        Higher = ("higher", "higher is better"),
    }
}
