//! Many fits at once: in memory, from file to file, and without each study.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use metapool::core::display::{grouped, significant};
use metapool::heterogeneity::Sample;
use metapool::heterogeneity::solver::VarianceModel;
use metapool::prelude::*;
use metapool_benches::data::{self, Simulator};
use metapool_benches::measure::{best_time, duration, on_threads, time_each};

use crate::Outcome;
use crate::peer::{self, Timed};

/// From flat slices to each group's τ², and both means with their SEs and Q.
fn in_memory(sets: &[Vec<Estimate>], method: Tau2Method) -> Outcome<Timed> {
    let (estimates, variances): (Vec<f64>, Vec<f64>) =
        sets.iter().flatten().map(|study| (study.value(), study.variance())).unzip();
    let offsets: Vec<usize> = (0..=sets.len()).map(|set| set * sets[0].len()).collect();
    let fit = || {
        Groups::new(&estimates, &variances, &offsets)
            .map(|groups| Batch::new().tau2(method).fit(groups))
    };
    let fits = fit()?.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(Timed {
        seconds: best_time(fit) / sets.len() as f64,
        answers: fits.iter().flat_map(|fit| [fit.tau2, fit.random.estimate]).collect(),
    })
}

fn leave_one_out(studies: &[Estimate]) -> Outcome<Timed> {
    let effects = data::effects(studies);
    let refit = || LeaveOneOut::new(&effects, Pooling::new());
    Ok(Timed {
        seconds: best_time(refit),
        answers: refit()?
            .leave_one_out
            .iter()
            .flat_map(|refit| [refit.summary.random.tau2, refit.summary.random.estimate])
            .collect(),
    })
}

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
    let (sets, studies, folder) =
        (data::sets(5_000, 10), &data::sets(1, 100)[0], tempfile::tempdir()?);
    peer::heading();
    peer::compare(
        "Batch REML, k = 10",
        "PyMARE, vectorised",
        &in_memory(&sets, Tau2Method::Reml)?,
        &peer::python("reml", &peer::table(&sets))?,
        1e-5,
    )?;
    peer::compare(
        "Batch Paule-Mandel, k = 10",
        "statsmodels `combine_effects`",
        &in_memory(&sets, Tau2Method::PauleMandel)?,
        &peer::python("pm", &peer::table(&sets))?,
        1e-4,
    )?;
    peer::compare(
        "REML leave-one-out, k = 100",
        "metafor `leave1out`",
        &leave_one_out(studies)?,
        &peer::r("leave_one_out", &peer::table(std::slice::from_ref(studies)))?,
        1e-4,
    )?;

    println!("\n| Work | One thread | Two | Ratio |\n|---|--:|--:|--:|");
    let (many, long) = (data::sets(200_000, 10), &data::sets(1, 10_000)[0]);
    let works: [(&str, &(dyn Fn() -> Outcome<f64> + Sync)); 2] = [
        ("Batch REML, 200,000 groups of 10", &|| {
            Ok(in_memory(&many, Tau2Method::Reml)?.seconds * many.len() as f64)
        }),
        ("Leave-one-out, k = 10,000", &|| Ok(leave_one_out(long)?.seconds)),
    ];
    for (name, work) in works {
        // Turn and turn about, since other work on the machine comes and goes.
        let mut best = [f64::INFINITY; 2];
        for turn in 0..6 {
            best[turn % 2] = best[turn % 2].min(on_threads(1 + turn % 2, work)?);
        }
        println!(
            "| {name} | {} | {} | {} |",
            duration(best[0]),
            duration(best[1]),
            significant(best[0] / best[1], 3)
        );
    }

    println!("\n| k | Batch REML, a group | One pass over it | Ratio |\n|--:|--:|--:|--:|");
    for k in [10, 100, 1000] {
        let sets = data::sets(50_000 / k, k);
        let samples = sets.iter().map(Sample::new).collect::<Result<Vec<_>, _>>()?;
        let (whole, pass) = (
            in_memory(&sets, Tau2Method::Reml)?.seconds,
            time_each(&samples, |sample| sample.probe(1.0)),
        );
        println!(
            "| {} | {} | {} | {} |",
            grouped(k as u64),
            duration(whole),
            duration(pass),
            significant(whole / pass, 2)
        );
    }

    // Files come last, since the system goes on writing them in the background.
    println!();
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
