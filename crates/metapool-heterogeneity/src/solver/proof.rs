//! Proofs that an interval of τ² holds no maximum of the likelihood, from the passes at its ends.
//!
//! The score has the sign of a − b, and so of h − g², where g = a^(−½) and h = 1/b. In the
//! eigenbasis of P, a = Σ z²/(λ + τ²)² and b = Σ 1/(λ + τ²), which makes g and h concave and
//! increasing: chords bound them from below, and tangents from above.

use super::{Likelihood, Probe};

/// A tangent is trusted only over this ratio of τ² + floor; further off, its rounding could mislead.
const REACH: f64 = 1e4;

/// Which way the likelihood runs at a point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Slope {
    Rising,
    /// Falling, or level by chance.
    Falling,
    /// A root of the score that has been recorded.
    Peak,
}

/// g and h with their derivatives at one τ².
#[derive(Debug, Clone, Copy)]
pub(super) struct Point {
    pub(super) tau2: f64,
    pub(super) slope: Slope,
    g: f64,
    dg: f64,
    h: f64,
    dh: f64,
}

impl Point {
    #[inline(always)]
    pub(super) fn new<Extra>(probe: &Probe<Extra>, likelihood: Likelihood) -> Self {
        let (b, b_rate) = probe.b(likelihood);
        let (g, h) = (1.0 / probe.a.sqrt(), 1.0 / b);
        let slope = if probe.a > b { Slope::Rising } else { Slope::Falling };
        Self { tau2: probe.tau2, slope, g, dg: 0.5 * g * probe.a_rate, h, dh: h * b_rate }
    }

    /// The root at `tau2`, a negligible distance away.
    #[inline(always)]
    pub(super) fn peak(self, tau2: f64) -> Self {
        let g = self.g + self.dg * (tau2 - self.tau2);
        Self { tau2, slope: Slope::Peak, g, h: g * g, ..self }
    }

    /// The coefficients of (g + s·x)² − (h + dh·x), a lower bound of g² − h at the distance x if
    /// the line of slope s stays below g.
    #[inline(always)]
    fn parabola(&self, s: f64) -> [f64; 3] {
        [self.g * self.g - self.h, 2.0 * self.g * s - self.dh, s * s]
    }

    /// A τ² beyond which the likelihood only falls; `None` if that is so from here.
    ///
    /// The slope of g never drops below `final_slope`, 1/√Σz².
    #[inline(always)]
    pub(super) fn horizon(&self, final_slope: f64) -> Option<f64> {
        let [constant, linear, square] = self.parabola(final_slope);
        if self.slope != Slope::Rising && linear >= 0.0 {
            return None;
        }
        let discriminant = linear * linear - 4.0 * square * constant;
        if self.slope != Slope::Rising && discriminant <= 0.0 {
            return None;
        }
        // This is at least the larger root, and nothing in it cancels.
        let distance = (discriminant.max(0.0).sqrt() + linear.abs()) / (2.0 * square);
        Some(self.tau2 + 1.001 * distance)
    }
}

/// Whether there is certainly no maximum strictly between two points. They must not be a rising
/// one followed by a falling one.
#[inline(always)]
pub(super) fn holds_no_maximum(low: &Point, high: &Point, floor: f64) -> bool {
    // Bounds on the derivative of g² − h: with one sign throughout, there is at most one root.
    if 2.0 * low.g * high.dg > low.dh {
        return true;
    }
    if floor + high.tau2 > REACH * (floor + low.tau2) {
        return false;
    }
    let never = |slope| low.slope != slope && high.slope != slope;
    (never(Slope::Falling) && rises_throughout(low, high))
        || (never(Slope::Rising) && falls_throughout(low, high))
        || 2.0 * high.g * low.dg < high.dh
}

/// The distance from `low` at which two tangents cross. Any distance gives a valid bound, so its
/// rounding does not matter.
#[inline(always)]
fn crossing(width: f64, (low, low_slope): (f64, f64), (high, high_slope): (f64, f64)) -> f64 {
    let distance = (high - low - high_slope * width) / (low_slope - high_slope);
    if distance > 0.0 { distance.min(width) } else { 0.0 }
}

/// The chord of h less a squared tangent of g is concave, so it is least at the ends of its stretch.
#[inline(always)]
fn rises_throughout(low: &Point, high: &Point) -> bool {
    let width = high.tau2 - low.tau2;
    let from_high = |x: f64| high.g - high.dg * (width - x);
    if low.h > from_high(0.0).powi(2) {
        return true;
    }
    let x = crossing(width, (low.g, low.dg), (high.g, high.dg));
    low.h + (high.h - low.h) * (x / width) > from_high(x).max(low.g + low.dg * x).powi(2)
}

/// The squared chord of g less a tangent of h is a parabola, which is least at its vertex.
#[inline(always)]
fn falls_throughout(low: &Point, high: &Point) -> bool {
    let width = high.tau2 - low.tau2;
    let chord = (high.g - low.g) / width;
    let stays_up = |end: &Point, from: f64, to: f64| {
        let [constant, linear, square] = end.parabola(chord);
        let x = (-0.5 * linear / square).max(from).min(to);
        constant + x * (linear + x * square) >= 0.0
    };
    let x = crossing(width, (low.h, low.dh), (high.h, high.dh));
    stays_up(low, 0.0, x) && stays_up(high, x - width, 0.0)
}
