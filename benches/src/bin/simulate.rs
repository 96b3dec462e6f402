//! Compares the estimators of τ² and the intervals by simulation.
//!
//! `simulate [k=3,10] [tau2=0,0.1] [n=20,200] [spread=2] [runs=20000] [seed=1]` prints a Markdown table with a row for each
//! cell of the grid and each estimator. A study's arms have n patients each, times a factor that is
//! log-uniform from 1/spread to spread. Its effect is a mean difference of outcomes whose SD is 1, with an
//! estimated variance.

use metapool::core::display::{decimals, significant};
use metapool::prelude::*;
use metapool_benches::data::Simulator;
use metapool_benches::measure::{duration, on_threads};
use rand::RngExt;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

const ESTIMATORS: [&str; 9] = ["reml", "ml", "pm", "dl", "dl2", "ca", "ca2", "sj", "hs"];
const INTERVALS: [IntervalMethod; 3] =
    [IntervalMethod::Wald, IntervalMethod::Hksj, IntervalMethod::HksjFloor];

/// A mean with its Monte Carlo error.
fn average(values: impl ExactSizeIterator<Item = f64> + Clone, places: usize) -> String {
    let count = values.len() as f64;
    let mean = values.clone().sum::<f64>() / count;
    let error =
        (values.map(|value| (value - mean).powi(2)).sum::<f64>() / (count * (count - 1.0))).sqrt();
    format!("{} ± {}", decimals(mean, places), decimals(error, places))
}

fn cell(k: usize, tau2: f64, (n, spread): (f64, f64), runs: usize, seed: u64) -> Outcome {
    let (mut simulator, mut estimates, mut variances) =
        (Simulator::new(seed), Vec::new(), Vec::new());
    for _ in 0..k * runs {
        let size = (n * spread.powf(2.0 * simulator.0.random::<f64>() - 1.0)).round().max(2.0);
        estimates.push((tau2 + 2.0 / size).sqrt() * simulator.normal());
        variances.push(
            2.0 / size * simulator.0.sample(rand_distr::ChiSquared::new(2.0 * size - 2.0)?)
                / (2.0 * size - 2.0),
        );
    }
    let offsets: Vec<usize> = (0..=runs).map(|run| run * k).collect();
    let groups = Groups::new(&estimates, &variances, &offsets)?;
    for code in ESTIMATORS {
        let batch = Batch::new().tau2(code.parse()?);
        let (seconds, fits) = on_threads(1, || {
            let start = std::time::Instant::now();
            let fits = batch.fit(groups);
            (start.elapsed().as_secs_f64(), fits)
        });
        let fits = fits.into_iter().collect::<Result<Vec<_>, _>>()?;
        let errors = fits.iter().map(|fit| fit.tau2 - tau2);
        let mse = errors.clone().map(|error| error * error).sum::<f64>() / runs as f64;
        print!(
            "| {k} | {tau2} | {n} | `{code}` | {} | {} | {} |",
            average(errors, 4),
            significant(mse, 3),
            duration(seconds / runs as f64)
        );
        for interval in INTERVALS {
            let batch = batch.interval(interval)?;
            print!(
                " {} |",
                average(
                    fits.iter()
                        .map(|fit| 100.0 * f64::from(batch.summarise(fit).random.ci.contains(0.0))),
                    1
                )
            );
        }
        println!();
    }
    Ok(())
}

fn main() -> Outcome {
    let mut grid = [
        ("k", vec![3.0, 10.0, 30.0]),
        ("tau2", vec![0.0, 0.02, 0.1]),
        ("n", vec![30.0, 200.0]),
        ("spread", vec![4.0]),
        ("runs", vec![20_000.0]),
        ("seed", vec![1.0]),
    ];
    for argument in std::env::args().skip(1) {
        let (name, values) =
            argument.split_once('=').ok_or("expected NAME=VALUES, such as k=3,10")?;
        grid.iter_mut()
            .find(|axis| axis.0 == name)
            .ok_or("the names are k, tau2, n, spread, runs and seed")?
            .1 = values.split(',').map(str::parse).collect::<Result<_, _>>()?;
    }
    let [ks, tau2s, ns, spread, runs, seed] = grid.map(|axis| axis.1);
    println!(
        "| k | τ² | n | Estimator | Bias | MSE | Time | Wald, % | HKSJ, % | With its floor, % |\n|--:|--:|--:|---|--:|--:|--:|--:|--:|--:|"
    );
    for &k in &ks {
        for &tau2 in &tau2s {
            ns.iter().try_for_each(|&n| {
                cell(k as usize, tau2, (n, spread[0]), runs[0] as usize, seed[0] as u64)
            })?;
        }
    }
    Ok(())
}
