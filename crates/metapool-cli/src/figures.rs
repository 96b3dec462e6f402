//! The command `plot`: from arguments to a result, and from that to a figure in a file.

use std::io::IsTerminal;

use clap::Args;
use metapool::heterogeneity::Sample;
use metapool::heterogeneity::solver::Likelihood;
use metapool::plot::{
    BaujatPlot, BubblePlot, Figure, LabbePlot, PlotError, ProfilePlot, RadialPlot, RefitPlot,
};
use metapool::prelude::*;

use crate::args::{FigureArgs, Picture, PlotKind, Plotted};
use crate::failure::Failure;
use crate::output::{self, Present};

pub(crate) fn run(kind: PlotKind) -> Result<(), Failure> {
    match kind {
        PlotKind::Forest(args) => match args.own.subgroups.builder() {
            Some(subgrouping) => draw(
                &args,
                |effects, pooling| Ok(subgrouping.fit(effects, pooling)?),
                |result, options| args.own.style(ForestPlot::with_subgroups(result)).draw(options),
            ),
            None => draw(&args, pool, |result, options| {
                args.own.style(ForestPlot::new(result)).draw(options)
            }),
        },
        PlotKind::Funnel(args) => write(&args, |effects, pooling, options| {
            let (analysis, own) = (pooling.fit(effects)?, &args.own);
            let bias = own
                .fill
                .then(|| SmallStudyEffects::new(effects, pooling, own.side.side))
                .transpose()?;
            let plot = FunnelPlot::new(&analysis)
                .axis(own.y_axis)
                .contours(own.contours)
                .labels(own.labels.labels);
            remarked(
                &analysis,
                bias.iter().fold(plot, |plot, bias| plot.filled(&bias.trim_and_fill)).draw(options),
            )
        }),
        PlotKind::Radial(args) => draw(&args, pool, |result, options| {
            RadialPlot::new(result).labels(args.own.labels).draw(options)
        }),
        PlotKind::Labbe(args) => draw(&args, pool, |result, options| {
            LabbePlot::new(result)
                .models(args.own.first.show)
                .labels(args.own.second.labels)
                .draw(options)
        }),
        PlotKind::Baujat(args) => draw(
            &args,
            |effects, pooling| Ok(Influence::new(effects, pooling)?),
            |result, options| BaujatPlot::new(result).draw(options),
        ),
        PlotKind::Bubble(args) => draw(
            &args,
            |effects, _| args.own.moderators.fit(effects, &args.analysis.pool.random),
            |fit, options| {
                args.own
                    .against
                    .iter()
                    .fold(BubblePlot::new(fit), BubblePlot::against)
                    .labels(args.own.labels.labels)
                    .draw(options)
            },
        ),
        PlotKind::LeaveOneOut(args) => draw(
            &args,
            |effects, pooling| args.own.second.fit(effects, pooling),
            |result, options| {
                RefitPlot::leave_one_out(result).models(args.own.first.show).draw(options)
            },
        ),
        PlotKind::Cumulative(args) => draw(
            &args,
            |effects, pooling| args.own.second.fit(effects, pooling),
            |result, options| {
                RefitPlot::cumulative(result).models(args.own.first.show).draw(options)
            },
        ),
        PlotKind::Profile(args) => write(&args, |effects, pooling, options| {
            let analysis = pooling.fit(effects)?;
            let curve = Sample::new(effects)?
                .profile(Likelihood::of(analysis.settings.tau2))
                .curve(analysis.settings.level);
            remarked(
                &analysis,
                ProfilePlot::new(&curve.ok_or(PlotError::Needs("at least two studies"))?)
                    .draw(options),
            )
        }),
    }
}

fn pool(effects: &Effects, pooling: Pooling) -> Result<MetaAnalysis, Failure> {
    Ok(pooling.fit(effects)?)
}

/// Passes on a figure, and says what its result has to say.
fn remarked(result: &impl Present, figure: Result<Figure, PlotError>) -> Result<Figure, Failure> {
    let (figure, (excluded, warnings)) = (figure?, result.remarks());
    output::tell_remarks(excluded, warnings);
    Ok(figure)
}

fn draw<T: Present>(
    args: &Plotted<impl Args>,
    result: impl FnOnce(&Effects, Pooling) -> Result<T, Failure>,
    plot: impl FnOnce(&T, &PlotOptions) -> Result<Figure, PlotError>,
) -> Result<(), Failure> {
    write(args, |effects, pooling, options| {
        let result = result(effects, pooling)?;
        remarked(&result, plot(&result, options))
    })
}

fn write(
    Plotted { figure, analysis, .. }: &Plotted<impl Args>,
    make: impl FnOnce(&Effects, Pooling, &PlotOptions) -> Result<Figure, Failure>,
) -> Result<(), Failure> {
    save(figure, &analysis.input, |options| {
        make(
            &analysis.sizes().from_table(&analysis.input.table()?)?,
            analysis.pool.builder(),
            options,
        )
    })
}

fn save(
    args: &FigureArgs,
    input: &crate::args::InputArgs,
    make: impl FnOnce(&PlotOptions) -> Result<Figure, Failure>,
) -> Result<(), Failure> {
    output::protect(&input.file, args.output.as_deref())?;
    let format = match (args.format, args.output.as_deref().and_then(output::extension).as_deref())
    {
        (Some(format), _) => format,
        (_, Some("png")) => Picture::Png,
        (_, Some("pdf")) => Picture::Pdf,
        (_, Some("svg") | None) => Picture::Svg,
        (_, Some(other)) => {
            return Err(Failure::Usage(format!(
                "cannot write a figure as .{other}; use .svg, .png or .pdf"
            )));
        }
    };
    if args.output.is_none() && std::io::stdout().is_terminal() {
        return Err(Failure::Usage("say where the figure goes, as in -o figure.svg".to_owned()));
    }
    let figure = make(&args.options()?).map_err(|failure| failure.in_file(&input.name()))?;
    let bytes = match format {
        Picture::Svg if args.outline_text => figure.to_outlined_svg()?.into_bytes(),
        Picture::Svg => figure.to_svg().into_bytes(),
        Picture::Png => figure.to_png(args.dpi)?,
        Picture::Pdf => figure.to_pdf()?,
    };
    output::tell_remarks(&[], figure.warnings());
    output::write_to(args.output.as_deref(), |out| out.write_all(&bytes))
}
