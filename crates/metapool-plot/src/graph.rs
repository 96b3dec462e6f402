//! The graph of a network.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use metapool_core::display::grouped;
use metapool_network::NetworkAnalysis;

use crate::canvas::{
    ACCENT, Anchor, BODY, Bounds, Canvas, LEADING, Paint, Point, RULE, SMALL, TINT, WHITE,
};
use crate::{Figure, PlotError, PlotOptions};

/// The widest line of a label.
const LABEL: f64 = 95.0;

/// Treatments on a circle, with areas by patients, joined by lines as wide as their studies are many.
#[derive(Debug, Clone)]
#[must_use]
pub struct NetworkGraph<'a>(&'a NetworkAnalysis);

/// A label's lines, the middle of the first, its anchor, and the box of all.
type Label = (Vec<String>, Point, Anchor, Bounds);

impl<'a> NetworkGraph<'a> {
    /// The graph of an analysis. Without numbers of patients, the areas are by studies.
    pub fn new(analysis: &'a NetworkAnalysis) -> Self {
        Self(analysis)
    }

    /// Draws it.
    ///
    /// # Errors
    /// If an option is invalid.
    pub fn draw(&self, options: &PlotOptions) -> Result<Figure, PlotError> {
        let (nodes, mut canvas) = (&self.0.treatments, Canvas::new(options)?);
        let place =
            |name: &String| nodes.iter().position(|node| node.treatment == *name).unwrap_or(0);
        let mut edges: BTreeMap<(usize, usize), usize> = BTreeMap::new();
        self.0.studies.iter().for_each(|contrast| {
            *edges.entry((place(&contrast.treatment), place(&contrast.versus))).or_default() += 1
        });
        let people: Option<Vec<f64>> = nodes.iter().map(|node| node.participants).collect();
        let sizes =
            people.clone().unwrap_or_else(|| nodes.iter().map(|node| node.k as f64).collect());
        let (largest, full) = (
            sizes.iter().copied().fold(0.0, f64::max),
            (260.0 / nodes.len() as f64).clamp(5.0, 17.0),
        );
        let radii: Vec<f64> =
            sizes.iter().map(|size| (full * (size / largest).sqrt()).max(2.0)).collect();
        let directions = directions(nodes.len(), place(&self.0.settings.reference), &edges);

        // The circle grows until no two labels, and no label and node, meet.
        let mut ring = options.points()?.map_or(105.0, |width| (width / 2.0 - 85.0).max(60.0));
        let labels = loop {
            let label =
                |node: usize| self.label(&canvas, node, directions[node], ring + radii[node] + 5.0);
            let labels: Vec<Label> = (0..nodes.len()).map(label).collect();
            let disc = |node: usize| {
                Bounds::around((ring * directions[node].0, ring * directions[node].1), radii[node])
            };
            let clash = |a: usize, b: usize| {
                a != b
                    && (labels[a].3.grown(1.0).meets(labels[b].3)
                        || labels[a].3.meets(disc(b))
                        || disc(a).meets(disc(b)))
            };
            if !(0..nodes.len()).any(|a| (0..nodes.len()).any(|b| clash(a, b))) {
                break labels;
            }
            ring *= 1.08;
        };
        let at = |node: usize| (ring * directions[node].0, ring * directions[node].1);
        let most = edges.values().copied().max().unwrap_or(1) as f64;
        for (&(a, b), &count) in &edges {
            canvas.path(
                [at(a), at(b)],
                Paint::line(RULE, (count as f64 * (7.0 / most).min(1.2)).max(0.6)),
            );
        }
        for (node, (lines, start, anchor, _)) in labels.iter().enumerate() {
            canvas.circle(at(node), radii[node], Paint::fill(TINT).outlined(ACCENT, 0.75));
            canvas.lines(lines, *start, *anchor, BODY);
        }
        for (&(a, b), count) in edges.iter().filter(|_| edges.len() <= 45) {
            let along = |share: f64| {
                (at(a).0 + share * (at(b).0 - at(a).0), at(a).1 + share * (at(b).1 - at(a).1))
            };
            let clear = |&point: &Point| {
                canvas.is_free(Bounds::around(point, 6.0))
                    && (0..nodes.len()).all(|node| {
                        (point.0 - at(node).0).hypot(point.1 - at(node).1) > radii[node] + 7.0
                    })
            };
            if let Some(point) = [0.42, 0.58, 0.3, 0.7].map(along).into_iter().find(clear) {
                canvas.circle(point, 6.0, Paint::fill(WHITE));
                canvas.text(&count.to_string(), point, Anchor::Middle, SMALL);
            }
        }
        let bottom = labels.iter().map(|label| label.3.bottom).fold(ring + full, f64::max);
        let note = format!(
            "A circle's area shows the number of {}, and a line's width the number of studies.",
            if people.is_some() { "participants" } else { "studies" }
        );
        canvas.lines(
            &canvas.wrap(&note, SMALL, 2.0 * ring + 120.0),
            (0.0, bottom + 14.0),
            Anchor::Middle,
            SMALL,
        );
        canvas.finish("Network graph")
    }

    fn label(&self, canvas: &Canvas<'_>, node: usize, (x, y): Point, distance: f64) -> Label {
        let (node, anchor) = (
            &self.0.treatments[node],
            if x.abs() < 0.01 {
                Anchor::Middle
            } else if x > 0.0 {
                Anchor::Start
            } else {
                Anchor::End
            },
        );
        let mut lines = canvas.wrap(&node.treatment, BODY, LABEL);
        lines.extend(
            node.participants
                .filter(|_| self.0.treatments.len() <= 16)
                .map(|people| format!("n = {}", grouped(people as u64))),
        );
        let half = LEADING * lines.len() as f64 / 2.0;
        let start = (distance * x, (distance + half) * y - half + LEADING / 2.0);
        let boxes = lines.iter().zip(0_u32..).map(|(line, row)| {
            canvas.bounds_of(line, (start.0, start.1 + LEADING * f64::from(row)), anchor, BODY)
        });
        let bounds = boxes.reduce(Bounds::union).unwrap_or(Bounds::around(start, 0.0));
        (lines, start, anchor, bounds)
    }
}

/// Each node's direction from the centre: the reference at the top, and the rest swapped until the lines are short.
fn directions(
    count: usize,
    reference: usize,
    edges: &BTreeMap<(usize, usize), usize>,
) -> Vec<Point> {
    let mut slots: Vec<usize> = (0..count).collect();
    slots.swap(0, reference);
    let length = |slots: &[usize]| {
        edges
            .keys()
            .map(|&(a, b)| slots[a].abs_diff(slots[b]))
            .map(|gap| gap.min(count - gap))
            .sum::<usize>()
    };
    let movable = || (0..count).filter(|&node| node != reference && count <= 40);
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for (a, b) in movable().flat_map(|a| movable().filter(move |&b| b < a).map(move |b| (a, b)))
        {
            let before = length(&slots);
            slots.swap(a, b);
            if length(&slots) < before { improved = true } else { slots.swap(a, b) }
        }
    }
    slots
        .into_iter()
        .map(|slot| TAU * slot as f64 / count as f64)
        .map(|angle| (angle.sin(), -angle.cos()))
        .collect()
}
