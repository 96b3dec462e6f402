//! One whole REML fit at a time: τ², estimate, SE, interval and p.

use metapool::prelude::*;
use metapool_benches::{data, measure};

use crate::Outcome;
use crate::peer::{self, Timed};

fn ours(sets: &[Vec<Estimate>]) -> Outcome<Timed> {
    let fit = |set: &Vec<Estimate>| RandomEffects::new().fit(set);
    let fits = sets.iter().map(fit).collect::<Result<Vec<_>, _>>()?;
    Ok(Timed {
        seconds: measure::time_each(sets, fit),
        answers: fits.iter().flat_map(|fit| [fit.tau2, fit.estimate]).collect(),
    })
}

pub(crate) fn run() -> Outcome {
    peer::heading();
    for (k, count) in [(10, 5_000), (100, 1_000)] {
        let (sets, work) = (data::sets(count, k), format!("REML fit, k = {k}"));
        peer::compare(
            &work,
            "PyMARE, vectorised",
            &ours(&sets)?,
            &peer::python("reml", &peer::table(&sets))?,
            1e-5,
        )?;
        peer::compare(
            &work,
            "metafor `rma`",
            &ours(&sets)?,
            &peer::r("reml", &peer::table(&sets[..300]))?,
            1e-4,
        )?;
    }
    Ok(())
}
