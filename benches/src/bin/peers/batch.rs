//! Many fits at once: in memory, and without each study.

use std::hint::black_box;

use metapool::core::display::{grouped, significant};
use metapool::heterogeneity::Sample;
use metapool::heterogeneity::solver::VarianceModel;
use metapool::prelude::*;
use metapool_benches::data;
use metapool_benches::measure::{best_time, duration, time_each};

use crate::Outcome;
use crate::peer::{self, Timed};

/// The estimates, variances and offsets of sets of one size.
fn flat(sets: &[Vec<Estimate>]) -> (Vec<f64>, Vec<f64>, Vec<usize>) {
    let (estimates, variances) =
        sets.iter().flatten().map(|study| (study.value(), study.variance())).unzip();
    (estimates, variances, (0..=sets.len()).map(|set| set * sets[0].len()).collect())
}

/// From flat slices to each group's τ², and both means with their SEs and Q.
fn in_memory(sets: &[Vec<Estimate>], method: Tau2Method) -> Outcome<Timed> {
    let (estimates, variances, offsets) = flat(sets);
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

/// The gain from a second thread, beside the most that the machine allows: that from running two copies at once.
pub(crate) fn threads() -> Outcome {
    println!(
        "| Work | One thread | Two | Gain | Gain of two separate copies |\n|---|--:|--:|--:|--:|"
    );
    let (many, long) = (flat(&data::sets(200_000, 10)), data::effects(&data::sets(1, 10_000)[0]));
    let groups = Groups::new(&many.0, &many.1, &many.2)?;
    let works: [(&str, &(dyn Fn() + Sync)); 2] = [
        ("Batch REML, 200,000 groups of 10", &|| drop(black_box(Batch::new().fit(groups)))),
        ("Leave-one-out, k = 10,000", &|| drop(black_box(LeaveOneOut::new(&long, Pooling::new())))),
    ];
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let (one, other, two) = (pool(1)?, pool(1)?, pool(2)?);
    for (name, work) in works {
        let both = || {
            std::thread::scope(|scope| {
                scope.spawn(|| other.install(work));
                one.install(work);
            })
        };
        let ways: [&dyn Fn(); 3] = [&|| one.install(work), &|| two.install(work), &both];
        // Turn and turn about, since other work on the machine comes and goes.
        let mut best = [f64::INFINITY; 3];
        for way in (0..3).cycle().take(24) {
            best[way] = best[way].min(best_time(ways[way]));
        }
        let [gain, most] =
            [best[0] / best[1], 2.0 * best[0] / best[2]].map(|ratio| significant(ratio, 3));
        println!("| {name} | {} | {} | {gain} | {most} |", duration(best[0]), duration(best[1]));
    }
    Ok(())
}

pub(crate) fn run() -> Outcome {
    let (sets, studies) = (data::sets(5_000, 10), &data::sets(1, 100)[0]);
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
    Ok(())
}
