//! Each command: from its arguments to one result value, which is then written.

use clap::Args;
use metapool::prelude::*;
use metapool::pvalues::Sides;

use crate::args::{Command, InputArgs, OutputArgs, Pooled};
use crate::failure::Failure;
use crate::output::{self, Present};

pub(crate) fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Pool(args) => match args.own.builder() {
            Some(subgrouping) => {
                analyse(&args, |effects, pooling| Ok(subgrouping.fit(effects, pooling)?))
            }
            None => analyse(&args, |effects, pooling| Ok(pooling.fit(effects)?)),
        },
        Command::LeaveOneOut(args) => {
            analyse(&args, |effects, pooling| args.own.fit(effects, pooling))
        }
        Command::Cumulative(args) => {
            analyse(&args, |effects, pooling| args.own.fit(effects, pooling))
        }
        Command::Influence(args) => {
            analyse(&args, |effects, pooling| Ok(Influence::new(effects, pooling)?))
        }
        Command::Bias(args) => analyse(&args, |effects, pooling| {
            Ok(SmallStudyEffects::new(effects, pooling, args.own.side)?)
        }),
        Command::Sensitivity(Pooled { analysis, output, .. }) => {
            write(&analysis.input, &output, || {
                Ok(Scenarios::new(
                    &analysis.input.table()?,
                    analysis.sizes(),
                    analysis.pool.builder(),
                )?)
            })
        }
        Command::Regress(args) => write(&args.input, &args.output, || {
            let effects = args.effects.builder().from_table(&args.input.table()?)?;
            args.moderators.fit(&effects, &args.random)
        }),
        Command::Effects(args) => write(&args.input, &args.output, || {
            Ok(args
                .effects
                .builder()
                .from_table(&args.input.table()?)?
                .table(args.level.level.unwrap_or_default()))
        }),
        Command::Plot(kind) => crate::figures::run(*kind),
        Command::Report(args) => crate::report::run(&args),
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
    Pooled { analysis, output, .. }: &Pooled<impl Args>,
    method: impl FnOnce(&Effects, Pooling) -> Result<T, Failure>,
) -> Result<(), Failure> {
    write(&analysis.input, output, || {
        let effects = analysis.sizes().from_table(&analysis.input.table()?)?;
        method(&effects, analysis.pool.builder())
    })
}
