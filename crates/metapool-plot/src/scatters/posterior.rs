//! Posterior densities.

use metapool_bayes::{BayesAnalysis, Posterior};
use metapool_core::Scale;
use metapool_core::axis::Axis;
use metapool_core::display::{Digits, significant};

use super::chart::{Chart, Swatch};
use crate::canvas::{ACCENT, Canvas, GREY, PALE, Paint};
use crate::forests::axis_label;
use crate::options::{X, Y};
use crate::{Figure, PlotError, PlotOptions};

/// The posterior density of the effect with its predictive density, of a network's effects, or of τ.
#[derive(Debug, Clone)]
#[must_use]
pub struct PosteriorPlot<'a> {
    analysis: &'a BayesAnalysis,
    tau: bool,
}

impl<'a> PosteriorPlot<'a> {
    /// The effect, or each treatment's against the reference.
    pub fn new(analysis: &'a BayesAnalysis) -> Self {
        Self { analysis, tau: false }
    }

    /// The SD between studies.
    pub fn tau(analysis: &'a BayesAnalysis) -> Self {
        Self { analysis, tau: true }
    }

    /// Draws it.
    ///
    /// # Errors
    /// If there is no such density, as in a deserialized result, or an option is invalid.
    pub fn draw(&self, options: &PlotOptions) -> Result<Figure, PlotError> {
        let (analysis, settings) = (self.analysis, &self.analysis.settings);
        let (measure, main) =
            (settings.effects.measure, if self.tau { &analysis.tau } else { &analysis.effect });
        let (scale, predictive) = if self.tau {
            (Scale::Identity, None)
        } else {
            (analysis.scale, analysis.predictive.as_ref())
        };
        let others: Vec<(&str, &Posterior)> = analysis
            .against_reference()
            .filter(|_| main.is_none() && !self.tau)
            .map(|pair| (pair.treatment.as_str(), &pair.posterior))
            .collect();
        let points = || {
            main.iter()
                .chain(predictive)
                .chain(others.iter().map(|other| other.1))
                .flat_map(|posterior| &posterior.density)
        };
        if points().next().is_none() {
            return Err(PlotError::Needs("a fresh analysis with this quantity"));
        }
        let across =
            Axis::spanning(scale, points().map(|point| point[0]).chain(self.tau.then_some(0.0)));
        let up = Axis::spanning(Scale::Identity, points().map(|point| 1.1 * point[1]).chain([0.0]));
        let mut chart = Chart::new(
            Canvas::new(options)?,
            [options.axis(X, scale, across)?, options.axis(Y, Scale::Identity, up)?],
            0.62,
        )?;
        let curve =
            |posterior: &'a Posterior| posterior.density.iter().map(|&[x, height]| (x, height));
        let (solid, dashed) = (Paint::line(ACCENT, 1.3), Paint::line(GREY, 0.9).dashed());
        if let Some(main) = main {
            // Beyond the interval the outline follows its limits, up to the curve's height there.
            let (low, high) = (main.ci.lower(), main.ci.upper());
            let step = main.density.get(1).map_or(0.0, |second| second[0] - main.density[0][0]);
            let inside = curve(main)
                .filter(|point| point.0 > low - step && point.0 < high + step)
                .map(|(x, height)| (x.clamp(low, high), height));
            chart.area(
                [(low, 0.0)].into_iter().chain(inside).chain([(high, 0.0)]),
                Paint::fill(PALE),
            );
            chart.curve(curve(main), solid);
            let digits = Digits::for_intervals(scale, [main.ci]);
            chart.explain(
                Swatch::Line(solid),
                format!(
                    "Posterior, median {}",
                    if self.tau { significant(main.median, 3) } else { digits.value(main.median) }
                ),
            );
            chart.explain(
                Swatch::Area(Paint::fill(PALE)),
                format!("{} credible interval, {}", settings.level, digits.interval(main.ci)),
            );
        }
        if let Some(predictive) = predictive {
            chart.curve(curve(predictive), dashed);
            chart.explain(Swatch::Line(dashed), "A new study");
        }
        if !self.tau && measure.has_null() {
            chart.curve(chart.along(Y, 1).map(|height| (0.0, height)), Paint::line(GREY, 0.5));
        }
        for (place, (_, posterior)) in others.iter().enumerate() {
            let paint = Paint::line([ACCENT, GREY][place % 2], 1.1);
            chart.curve(curve(posterior), [paint, paint.dashed(), paint.dotted()][place % 3]);
        }
        for (name, posterior) in &others {
            curve(posterior)
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .into_iter()
                .for_each(|peak| chart.label(name, chart.place(peak), 1.0));
        }
        let label = match &settings.reference {
            _ if self.tau => "SD between studies, τ".to_owned(),
            Some(reference) => format!("{} against {reference}", axis_label(measure)),
            None => axis_label(measure),
        };
        chart.finish("Posterior density", [&label, "Density"])
    }
}
