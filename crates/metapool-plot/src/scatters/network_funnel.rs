//! The comparison-adjusted funnel plot (Chaimani and Salanti 2012).

use std::collections::HashMap;

use metapool_core::Scale;
use metapool_core::axis::Axis;
use metapool_network::NetworkAnalysis;

use super::chart::{Chart, Dot, Swatch};
use crate::canvas::{ACCENT, Canvas, GREY, INK, Paint, WHITE};
use crate::forests::axis_label;
use crate::options::{X, Y};
use crate::{Figure, PlotError, PlotOptions};

/// Each study's effects, less the fixed-effect mean of the studies of the same pair, against their SEs.
///
/// Asymmetry has a meaning only if every pair reads from the treatment that bias would favour to the other.
#[derive(Debug, Clone)]
#[must_use]
pub struct NetworkFunnelPlot<'a> {
    analysis: &'a NetworkAnalysis,
    order: Vec<String>,
    labels: bool,
}

impl<'a> NetworkFunnelPlot<'a> {
    /// The plot of the contrasts with the reference.
    pub fn new(analysis: &'a NetworkAnalysis) -> Self {
        Self { analysis, order: Vec::new(), labels: false }
    }

    /// Plots the contrasts among these treatments, each as the later against the earlier; list the oldest first.
    pub fn treatment_order(self, treatments: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { order: treatments.into_iter().map(Into::into).collect(), ..self }
    }

    /// Whether to label the studies, as far as there is room.
    pub fn labels(self, labels: bool) -> Self {
        Self { labels, ..self }
    }

    /// Draws it.
    ///
    /// # Errors
    /// If the order names no pair of the network's treatments, or an option is invalid.
    pub fn draw(&self, options: &PlotOptions) -> Result<Figure, PlotError> {
        let (settings, paint) = (&self.analysis.settings, Paint::fill(ACCENT).outlined(WHITE, 0.4));
        if self
            .order
            .iter()
            .any(|name| self.analysis.treatments.iter().all(|node| node.treatment != *name))
        {
            return Err(PlotError::Needs("an order that holds only the network's treatments"));
        }
        let means: HashMap<_, f64> = self
            .analysis
            .fixed
            .split
            .iter()
            .filter_map(|pair| {
                Some(((&pair.treatment, &pair.versus), pair.direct.as_ref()?.estimate))
            })
            .collect();
        let place = |name: &String| {
            if self.order.is_empty() {
                Some(usize::from(*name != settings.reference))
            } else {
                self.order.iter().position(|other| other == name)
            }
        };
        let dot = |study: &'a metapool_network::StudyContrast| {
            let sign = Some(place(&study.treatment)?.cmp(&place(&study.versus)?))
                .filter(|order| order.is_ne())? as i8;
            Some(Dot {
                label: &study.study,
                at: (
                    f64::from(sign)
                        * (study.effect.value() - means.get(&(&study.treatment, &study.versus))?),
                    study.effect.se(),
                ),
                radius: 2.6,
                paint,
            })
        };
        let dots: Vec<Dot<'_>> = self.analysis.studies.iter().filter_map(dot).collect();
        let (widest, z) = (
            1.08 * dots
                .iter()
                .map(|dot| dot.at.1)
                .reduce(f64::max)
                .ok_or(PlotError::Needs("a study of two of the treatments in the order"))?,
            settings.level.z(),
        );
        let across = Axis::spanning(
            self.analysis.scale,
            dots.iter().map(|dot| dot.at.0).chain([-z * widest, z * widest]),
        )
        .map(|axis| axis.padded(0.05));
        let axes = [
            options.axis(X, self.analysis.scale, across)?,
            options.axis(Y, Scale::Identity, Axis::spanning(Scale::Identity, [0.0, widest]))?,
        ];
        let (mut chart, dashed) =
            (Chart::new(Canvas::new(options)?, axes, 0.75)?, Paint::line(GREY, 0.75).dashed());
        chart.inverted = true;
        for (slope, paint) in [(0.0, Paint::line(INK, 0.75)), (-z, dashed), (z, dashed)] {
            chart.curve(chart.along(Y, 1).map(|se| (slope * se.max(0.0), se)), paint);
        }
        chart.dots(&dots, (0..dots.len()).filter(|_| self.labels));
        chart.explain(
            Swatch::Dot(paint),
            if self.order.is_empty() {
                format!("A treatment against {}", settings.reference)
            } else {
                "A later treatment against an earlier".to_owned()
            },
        );
        chart.explain(Swatch::Line(dashed), format!("{} pseudo-limits", settings.level));
        chart.finish(
            "Comparison-adjusted funnel plot",
            [
                &format!(
                    "{}, centred within each comparison",
                    axis_label(settings.effects.measure)
                ),
                "Standard error",
            ],
        )
    }
}
