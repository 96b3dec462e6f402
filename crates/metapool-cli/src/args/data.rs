//! The options for reading a file and computing its effects.

use std::io::Read;
use std::path::PathBuf;

use sha2::Digest;

use clap::Args;
use metapool::core::table::{Condition, Table};
use metapool::effects::{DifferenceCorrection, SmdFormula};
use metapool::prelude::*;

use super::{apply, choice};
use crate::failure::Failure;

#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputArgs {
    /// The table of studies; - reads standard input
    #[arg(help_heading = "Arguments")]
    pub(crate) file: PathBuf,
    /// Leave out the study with this label; may be repeated
    #[arg(long, value_name = "LABEL")]
    exclude: Vec<String>,
    /// Keep only the rows that meet a condition, such as "year >= 1980" or "design = a|b"; may be repeated
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<Condition>,
}

impl InputArgs {
    pub(crate) fn name(&self) -> String {
        if self.file.as_os_str() == "-" {
            "standard input".to_owned()
        } else {
            self.file.display().to_string()
        }
    }

    pub(crate) fn table(&self) -> Result<Table, Failure> {
        let reader = TableReader::new();
        self.selected(if self.file.as_os_str() == "-" {
            reader.read(std::io::stdin().lock(), &self.name())?
        } else {
            reader.read_path(&self.file)?
        })
    }

    /// The table, and the SHA-256 of the bytes that it was read from.
    pub(crate) fn table_and_checksum(&self) -> Result<(Table, String), Failure> {
        let mut bytes = Vec::new();
        let read = if self.file.as_os_str() == "-" {
            std::io::stdin().read_to_end(&mut bytes)
        } else {
            std::fs::File::open(&self.file).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        read.map_err(|error| Failure::Data(error.to_string()))?;
        let checksum =
            sha2::Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        Ok((self.selected(TableReader::new().read(&bytes[..], &self.name())?)?, checksum))
    }

    fn selected(&self, mut table: Table) -> Result<Table, Failure> {
        table.select(&self.exclude, &self.conditions)?;
        Ok(table)
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Effects")]
pub(crate) struct EffectArgs {
    /// The effect measure [default: or for counts, md for means]
    #[arg(long, value_parser = choice::<Measure>(), ignore_case = true)]
    pub(crate) measure: Option<Measure>,
    /// Take another tool's defaults for every option that is not given
    #[arg(long, value_name = "TOOL", value_parser = choice::<Convention>(), ignore_case = true)]
    pub(crate) convention: Option<Convention>,
    /// What to add to the cells of a study with a zero cell: an amount, treatment-arm or none [default: 0.5]
    #[arg(long, value_name = "AMOUNT")]
    correction: Option<Correction>,
    /// Where that enters a difference [default: variance]
    #[arg(long, value_name = "PLACE", value_parser = choice::<DifferenceCorrection>())]
    difference_correction: Option<DifferenceCorrection>,
    /// What to do with a study that has no events, or only events, in both arms [default: exclude]
    #[arg(long, value_name = "RULE", value_parser = choice::<DoubleZero>())]
    double_zero: Option<DoubleZero>,
    /// The SD in the variance of a mean difference [default: separate]
    #[arg(long, value_name = "METHOD", value_parser = choice::<SdMethod>())]
    sd: Option<SdMethod>,
    /// The formulas for Hedges' g [default: exact]
    #[arg(long, value_name = "FORMULA", value_parser = choice::<SmdFormula>())]
    smd: Option<SmdFormula>,
    /// The correlation for paired trials and change scores that give none
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    correlation: Option<f64>,
    /// Convert between odds ratios and standardised mean differences
    #[arg(long)]
    convert: bool,
    /// Merge rows with the same label as arms of one study
    #[arg(long)]
    merge_arms: bool,
}

impl EffectArgs {
    pub(crate) fn builder(&self) -> EffectSizes {
        let builder = EffectSizes::new().convert(self.convert).merge_arms(self.merge_arms);
        apply!(builder, self; measure, convention, correction, difference_correction, double_zero, sd, smd, correlation)
    }
}
