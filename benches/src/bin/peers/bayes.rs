//! Effective draws per second on the smoking network.

use metapool::core::display::grouped;
use metapool::prelude::*;
use metapool_benches::measure::best_time;

use crate::Outcome;
use crate::peer::{self, Timed};

/// Both sides' draws go to the same estimator of the effective sample size, coda's.
pub(crate) fn run() -> Outcome {
    let text = include_str!("../../../../fixtures/smoking.csv");
    let table = TableReader::new().read(text.as_bytes(), "smoking")?;
    let bayes = Bayes::new()
        .likelihood(Likelihood::Binomial)
        .tau_prior(TauPrior::Uniform(5.0))
        .effect_prior(EffectPrior::Normal { mean: 0.0, sd: 100.0 })
        .reference("no_contact");
    let fit = || -> Outcome<_> { Ok(bayes.fit_network(&EffectSizes::new().network(&table)?)?) };
    let columns = fit()?.draws.ok_or("no draws")?.columns;
    let rows = (0..columns[0].1.len()).map(|draw| {
        columns.iter().map(|column| column.1[draw].to_string()).collect::<Vec<_>>().join(",") + "\n"
    });
    let effective = peer::r(
        "effective",
        &["a,b,c,tau\n".to_owned()].into_iter().chain(rows).collect::<String>(),
    )?;
    let ours = Timed { seconds: best_time(fit) / effective.seconds, answers: effective.answers };
    peer::heading();
    for (task, name) in [("jags", "JAGS"), ("jags_glm", "JAGS, with its module `glm`")] {
        peer::compare(
            "An effective draw of the slowest parameter",
            name,
            &ours,
            &peer::r(task, text)?,
            0.04,
        )?;
    }
    println!(
        "\nmetapool: {} effective draws of {}.",
        grouped(effective.seconds as u64),
        grouped(columns[0].1.len() as u64)
    );
    Ok(())
}
