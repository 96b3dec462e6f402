//! Each command: from its arguments to one result value, which is then written.

use metapool::prelude::*;
use metapool::pvalues::Sides;

use crate::args::{Analysis, Command, InputArgs, OutputArgs};
use crate::failure::Failure;
use crate::output::{self, Present};

pub(crate) fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Pool(args) => {
            analyse(&args.analysis, &args.output, |effects, pooling| Ok(pooling.fit(effects)?))
        }
        Command::LeaveOneOut(args) => analyse(&args.analysis, &args.output, |effects, pooling| {
            Ok(LeaveOneOut::new(effects, pooling)?)
        }),
        Command::Effects(args) => write(&args.input, &args.output, || {
            Ok(args
                .effects
                .builder()
                .from_table(&args.input.table()?)?
                .table(args.level.level.unwrap_or_default()))
        }),
        Command::Pvalues(args) => write(&args.input, &args.output, || {
            let sides =
                args.two_sided.then_some(Sides::Two).or(args.one_sided.then_some(Sides::One));
            Ok(CombinedPValues::from_table(&args.input.table()?, sides)?)
        }),
    }
}

fn write<T: Present>(
    input: &InputArgs,
    output: &OutputArgs,
    result: impl FnOnce() -> Result<T, Failure>,
) -> Result<(), Failure> {
    output::protect(&input.file, output.output.as_deref())?;
    output::emit(&result().map_err(|failure| failure.in_file(&input.name()))?, output)
}

fn analyse<T: Present>(
    analysis: &Analysis,
    output: &OutputArgs,
    method: impl FnOnce(&Effects, Pooling) -> Result<T, Failure>,
) -> Result<(), Failure> {
    write(&analysis.input, output, || {
        let mut builder = analysis.effects.builder();
        // Under Peto's method, RevMan shows each study's one-step odds ratio too.
        if analysis.effects.convention == Some(Convention::Revman5)
            && analysis.pool.fixed == Some(FixedMethod::Peto)
            && analysis.effects.measure.is_none_or(|measure| measure == Measure::OddsRatio)
        {
            builder = builder.measure(Measure::PetoOddsRatio);
        }
        method(&builder.from_table(&analysis.input.table()?)?, analysis.pool.builder())
    })
}
