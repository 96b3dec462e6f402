//! The command `batch`, from file to file.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use metapool::core::display::grouped;
use metapool_benches::data::Simulator;
use metapool_benches::measure::{best_time, duration};

use crate::Outcome;
use crate::peer::{self, Timed};

/// A file for each of ten studies, or one long table.
fn files(folder: &Path, variants: usize, long: bool) -> Outcome<Vec<PathBuf>> {
    let (mut simulator, mut paths) = (Simulator::new(2), Vec::new());
    for file in 0..if long { 1 } else { 10 } {
        paths.push(folder.join(format!("{file}.txt")));
        let mut out = std::io::BufWriter::new(std::fs::File::create(&paths[file])?);
        writeln!(out, "SNP\tBETA\tSE")?;
        for variant in (0..variants)
            .flat_map(|variant| std::iter::repeat_n(variant, if long { 10 } else { 1 }))
        {
            let study = simulator.study(0.3);
            writeln!(out, "rs{variant}\t{:.5}\t{:.5}", study.value(), study.se())?;
        }
        out.flush()?;
    }
    Ok(paths)
}

/// The command is built beside this program.
fn command(paths: &[PathBuf], output: &Path, cores: usize) -> Outcome<Command> {
    let mut command = Command::new("taskset");
    command
        .args(["-c", if cores == 1 { "0" } else { "0,1" }])
        .arg(std::env::current_exe()?.with_file_name("metapool"));
    command.arg("batch").args(paths).args(["--by", "SNP", "-o"]).arg(output);
    Ok(command)
}

/// A program's time, and one column of the table that it writes.
fn timed(mut command: Command, output: &Path, column: &str) -> Outcome<Timed> {
    let mut run = || command.stdout(Stdio::null()).stderr(Stdio::null()).status();
    run()?.success().then_some(()).ok_or("a program failed")?;
    let (seconds, text) = (best_time(run), std::fs::read_to_string(output)?);
    let mut rows = text
        .lines()
        .map(|line| line.split([',', ' ']).filter(|cell| !cell.is_empty()).collect::<Vec<_>>());
    let place = rows
        .next()
        .and_then(|header| header.iter().position(|name| *name == column))
        .ok_or("no such column")?;
    Ok(Timed { seconds, answers: rows.map(|row| row[place].parse()).collect::<Result<_, _>>()? })
}

/// The seconds of one run, and the peak memory that Linux reports for it.
fn watched(mut command: Command) -> Outcome<(f64, f64)> {
    let (start, mut child, mut peak) =
        (std::time::Instant::now(), command.stderr(Stdio::null()).spawn()?, 0.0);
    while child.try_wait()?.is_none() {
        peak = metapool_benches::measure::peak_memory(child.id()).unwrap_or(peak);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    Ok((start.elapsed().as_secs_f64(), peak))
}

pub(crate) fn run() -> Outcome {
    let folder = tempfile::tempdir()?;
    peer::heading();
    let (paths, output) = (files(folder.path(), 200_000, false)?, folder.path().join("out.csv"));
    let mut plink = Command::new("plink1.9");
    plink
        .arg("--meta-analysis")
        .args(&paths)
        .args(["+", "qt", "no-map", "no-allele", "--out"])
        .arg(folder.path().join("plink"));
    let theirs = timed(plink, &folder.path().join("plink.meta"), "BETA")?;
    for (threads, name) in [(1, "one core"), (2, "two cores")] {
        let ours = timed(command(&paths, &output, threads)?, &output, "fixed_estimate")?;
        peer::compare(
            &format!("File to file, 200,000 groups of 10, {name}"),
            "PLINK 1.9, fixed and DL",
            &ours,
            &theirs,
            1e-4,
        )?;
    }

    println!("\n| Rows of one long table, on two cores | Time | Peak memory |\n|--:|--:|--:|");
    for variants in [200_000, 2_000_000] {
        let (seconds, peak) =
            watched(command(&files(folder.path(), variants, true)?, &output, 2)?)?;
        println!("| {} | {} | {peak:.0} MB |", grouped(10 * variants as u64), duration(seconds));
    }
    Ok(())
}
