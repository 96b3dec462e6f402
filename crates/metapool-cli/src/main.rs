//! The `metapool` command: arguments, output and exit codes. The statistics are in the library.

mod args;
mod batch;
mod commands;
mod failure;
mod figures;
mod input;
mod output;
mod present;
mod report;
mod schema;

use std::process::ExitCode;

fn main() -> ExitCode {
    let (command, given) = args::parse();
    commands::run(command, &given).map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
