//! Networks by REML.

use metapool::core::display::grouped;
use metapool::effects::Mean;
use metapool::prelude::*;
use metapool_benches::data::Simulator;
use metapool_benches::measure::{best_time, duration};
use rand::seq::index::sample;

use crate::Outcome;
use crate::peer::{self, Timed};

type Arms = Vec<(String, String, Mean)>;

/// Studies among 200 treatments; one in five has three arms.
fn arms(studies: usize) -> Outcome<Arms> {
    let (mut simulator, mut arms) = (Simulator::new(1), Vec::new());
    for study in 0..studies {
        let treatments = if study < 199 {
            vec![study, study + 1]
        } else {
            sample(&mut simulator.0, 200, 2 + usize::from(study % 5 == 0)).into_vec()
        };
        for treatment in treatments {
            let arm = simulator.study(treatment as f64 / 100.0);
            arms.push((
                study.to_string(),
                format!("T{treatment}"),
                Mean::new(arm.value(), 10.0 * arm.se(), 100)?,
            ));
        }
    }
    Ok(arms)
}

/// From the arms to every comparison under both models, with the tests for inconsistency.
fn fit(arms: &Arms) -> Outcome<NetworkAnalysis> {
    Ok(NetworkModel::new().fit(&EffectSizes::new().network_of_arms(arms.iter().cloned())?)?)
}

pub(crate) fn fit_once(studies: usize) -> Outcome {
    fit(&arms(studies)?).map(drop)
}

pub(crate) fn run() -> Outcome {
    let text = include_str!("../../../../fixtures/diabetes.csv");
    let table = TableReader::new().read(text.as_bytes(), "diabetes")?;
    let fit_table =
        || -> Outcome<_> { Ok(NetworkModel::new().fit(&EffectSizes::new().network(&table)?)?) };
    let analysis = fit_table()?;
    let answers = [analysis.heterogeneity.overall.tau2]
        .into_iter()
        .chain(analysis.random.against("acarbose").map(|pair| pair.inference.estimate))
        .collect();
    peer::heading();
    peer::compare(
        "The diabetes network",
        "metafor `rma.mv`",
        &Timed { seconds: best_time(fit_table), answers },
        &peer::r("network", text)?,
        1e-5,
    )?;
    println!("\n| Studies of 200 treatments | Time | Peak memory |\n|--:|--:|--:|");
    for studies in [500, 5_000, 50_000] {
        let arms = arms(studies)?;
        println!(
            "| {} | {} | {} |",
            grouped(studies as u64),
            duration(best_time(|| fit(&arms))),
            crate::memory("network", studies)?
        );
    }
    Ok(())
}
