//! The posterior of τ as a piecewise polynomial in u, where τ = c·sinh u: linear near 0, and logarithmic far out.

use std::sync::LazyLock;

use metapool_core::Interval;
use metapool_core::roots::solve_increasing;
use rayon::prelude::*;

use crate::posterior::Distribution;

const ORDER: usize = 12;
/// What is this far below the peak, in logs, is left out.
const NEGLIGIBLE: f64 = 32.0;

/// The Legendre polynomials at x, up to the degree `ORDER`.
fn legendre(x: f64) -> [f64; ORDER + 1] {
    let mut values = [x; ORDER + 1];
    values[0] = 1.0;
    (2..=ORDER).for_each(|n| {
        values[n] =
            ((2 * n - 1) as f64 * x * values[n - 1] - (n - 1) as f64 * values[n - 2]) / n as f64
    });
    values
}

/// Gauss's nodes and weights on −1 to 1.
static RULE: LazyLock<[(f64, f64); ORDER]> = LazyLock::new(|| {
    let slope =
        |x: f64| ORDER as f64 * (x * legendre(x)[ORDER] - legendre(x)[ORDER - 1]) / (x * x - 1.0);
    std::array::from_fn(|i| {
        let start = -(std::f64::consts::PI * (i as f64 + 0.75) / (ORDER as f64 + 0.5)).cos();
        let x = (0..8).fold(start, |x, _| x - legendre(x)[ORDER] / slope(x));
        (x, 2.0 / ((1.0 - x * x) * slope(x).powi(2)))
    })
});

struct Panel {
    middle: f64,
    half: f64,
    /// The density in u at the nodes, and its Legendre series.
    heights: [f64; ORDER],
    series: [f64; ORDER],
}

impl Panel {
    /// One panel, or more where the last terms of its series are not below `tolerance` in mass.
    fn cover(
        density: &impl Fn(f64) -> f64,
        (low, high): (f64, f64),
        tolerance: f64,
        depth: u32,
    ) -> Vec<Self> {
        let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
        let heights = RULE.map(|(x, _)| density(middle + half * x));
        let series: [f64; ORDER] = std::array::from_fn(|n| {
            (n as f64 + 0.5)
                * RULE
                    .iter()
                    .zip(heights)
                    .map(|(&(x, weight), height)| weight * height * legendre(x)[n])
                    .sum::<f64>()
        });
        if depth < 16 && half * (series[ORDER - 1].abs() + series[ORDER - 2].abs()) > tolerance {
            return [(low, middle), (middle, high)]
                .into_iter()
                .flat_map(|part| Self::cover(density, part, tolerance, depth + 1))
                .collect();
        }
        vec![Self { middle, half, heights, series }]
    }

    /// The mass below u, and the density there.
    fn at(&self, u: f64) -> (f64, f64) {
        let x = (u - self.middle) / self.half;
        if x.abs() > 1.0 {
            return (if x > 0.0 { 2.0 * self.half * self.series[0] } else { 0.0 }, 0.0);
        }
        let values = legendre(x);
        let integral = |n: usize| {
            if n == 0 { x + 1.0 } else { (values[n + 1] - values[n - 1]) / (2 * n + 1) as f64 }
        };
        (0..ORDER).fold((0.0, 0.0), |sum, n| {
            (sum.0 + self.half * self.series[n] * integral(n), sum.1 + self.series[n] * values[n])
        })
    }
}

pub(super) struct Panels {
    panels: Vec<Panel>,
    total: f64,
    unit: f64,
    /// The highest point, and the width of its peak.
    peak: (f64, f64),
    moments: u8,
}

/// Where a function with one minimum in a range has it, by golden section.
fn lowest(f: impl Fn(f64) -> f64, (mut low, mut high): (f64, f64), rounds: u32) -> f64 {
    let mut inner = low + 0.381_966_011_250_105 * (high - low);
    let mut value = f(inner);
    for _ in 0..rounds {
        let next = inner
            + 0.381_966_011_250_105 * (if high - inner > inner - low { high } else { low } - inner);
        let other = f(next);
        let worse = if other < value {
            (value = other, std::mem::replace(&mut inner, next)).1
        } else {
            next
        };
        *(if worse < inner { &mut low } else { &mut high }) = worse;
    }
    inner
}

impl Panels {
    /// The density of τ has no feature narrower than `unit` near 0 and no peak beyond `far`, and ends at `bound`.
    /// The tails are followed far enough for this many moments. `None` if there is no finite mass.
    pub(super) fn new(
        ln_density: &(impl Fn(f64) -> f64 + Sync),
        unit: f64,
        (far, bound): (f64, f64),
        moments: u8,
    ) -> Option<Self> {
        let ln_height = |u: f64| {
            Some(ln_density(unit * u.sinh()) + u.cosh().ln())
                .filter(|value| !value.is_nan())
                .unwrap_or(f64::NEG_INFINITY)
        };
        let end = (bound.min(1e154) / unit).min(1e130).asinh();
        let steps = (3.0 * (far / unit).asinh().min(end)).ceil() as u32;
        let scan: Vec<(f64, f64)> = (0..=steps)
            .into_par_iter()
            .map(|step| end.min(f64::from(step) / 3.0))
            .map(|u| (u, ln_height(u)))
            .collect();
        let best = scan.iter().max_by(|a, b| a.1.total_cmp(&b.1))?.0;
        let mode = lowest(|u| -ln_height(u), ((best - 0.34).max(0.0), end.min(best + 0.34)), 30);
        let top = ln_height(mode);
        let within = |width: f64| {
            [mode - width, mode + width].iter().all(|u| ln_height(u.clamp(0.0, end)) > top - 4.0)
        };
        let width = (0..40).map(|halvings| 0.5_f64.powi(halvings)).find(|&width| within(width))?;
        let mut ranges = Vec::new();
        for (direction, limit) in [(-1.0, 0.0), (1.0, end)] {
            let (mut u, mut step) = (mode, width);
            let matters = |u: f64, height: f64| {
                height + f64::from(moments) * (u - mode).max(0.0) > top - NEGLIGIBLE
            };
            while u != limit
                && (matters(u, ln_height(u))
                    || scan.iter().any(|&(other, height)| {
                        direction * (other - u) > 0.0 && matters(other, height)
                    }))
            {
                let next = (u + direction * step).clamp(0.0, end);
                ranges.push((u.min(next), u.max(next)));
                (u, step) = (next, (1.5 * step).min(2.5));
            }
        }
        ranges.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The tolerance allows for the rounding of a large log-likelihood.
        let (density, tolerance) =
            (|u: f64| (ln_height(u) - top).exp(), width * (1e-7 + 1e-13 * top.abs()));
        let panels: Vec<Panel> = ranges
            .into_par_iter()
            .flat_map_iter(|range| Panel::cover(&density, range, tolerance, 0))
            .collect();
        let total: f64 = panels.iter().map(|panel| 2.0 * panel.half * panel.series[0]).sum();
        (total.is_normal() && top.abs() < 1e10).then_some(Self {
            panels,
            total,
            unit,
            peak: (mode, width),
            moments,
        })
    }

    /// Each node's τ and weight.
    pub(super) fn nodes(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        self.panels.iter().flat_map(move |panel| {
            RULE.iter().zip(panel.heights).map(move |((x, weight), height)| {
                (
                    self.unit * (panel.middle + panel.half * x).sinh(),
                    panel.half * weight * height / self.total,
                )
            })
        })
    }

    /// Whether the density falls to a tenth of what it reaches on either side, with some mass on both.
    #[cfg(feature = "mcmc")]
    pub(super) fn has_two_modes(&self) -> bool {
        let heights: Vec<f64> = self.panels.iter().flat_map(|panel| panel.heights).collect();
        let (top, mut mass) = (|part: &[f64]| part.iter().copied().fold(0.0, f64::max), 0.0);
        self.nodes().enumerate().any(|(place, (_, weight))| {
            mass += weight;
            (0.002..0.998).contains(&mass)
                && 10.0 * heights[place] < top(&heights[..place]).min(top(&heights[place..]))
        })
    }

    fn at(&self, u: f64) -> (f64, f64) {
        let (mass, height) = self
            .panels
            .iter()
            .map(|panel| panel.at(u))
            .fold((0.0, 0.0_f64), |sum, part| (sum.0 + part.0, sum.1.max(part.1)));
        (mass / self.total, height / self.total)
    }
}

impl Distribution for &Panels {
    fn moments(&self) -> (Option<f64>, Option<f64>) {
        let mean: f64 = self.nodes().map(|(tau, weight)| tau * weight).sum();
        let sd =
            self.nodes().map(|(tau, weight)| (tau - mean) * weight.sqrt()).fold(0.0, f64::hypot);
        ((self.moments > 0).then_some(mean), (self.moments > 1).then_some(sd))
    }

    fn above(&self, tau: f64) -> f64 {
        (1.0 - self.at((tau / self.unit).asinh()).0).clamp(0.0, 1.0)
    }

    fn quantile(&self, p: f64) -> f64 {
        let gap = |u: f64| (self.at(u).0 - p.min(1.0 - 1e-13), self.at(u).1);
        if p > 0.0 {
            self.unit * solve_increasing(gap, self.peak.0, self.peak.1).max(0.0).sinh()
        } else {
            0.0
        }
    }

    fn density(&self, tau: f64) -> f64 {
        self.at((tau / self.unit).asinh()).1 / tau.hypot(self.unit)
    }

    fn shortest(&self, mass: f64) -> Interval {
        let from =
            |below: f64| Interval::between(self.quantile(below), self.quantile(below + mass));
        // With two modes the width has several minima.
        let step = (1.0 - mass) / 32.0;
        let widths =
            (0..32).map(|place| step * f64::from(place)).map(|below| (below, from(below).width()));
        let best = widths.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |best| best.0);
        let inner =
            from(lowest(|below| from(below).width(), ((best - step).max(0.0), best + step), 30));
        if from(0.0).width() <= inner.width() { from(0.0) } else { inner }
    }
}
