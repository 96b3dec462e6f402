//! The global maximum of the ML or REML likelihood.
//!
//! Newton's method finds a local maximum inside a bracket. The rest of the half-line is then proved
//! to hold no other, and is split only where the proof fails. Likelihoods are compared only when
//! there turn out to be several maxima.

use super::proof::{Point, Slope, holds_no_maximum};
use super::{Likelihood, Probe, Solution, TOLERANCE, VarianceModel, log_likelihood};

/// After this many Newton steps, every other step bisects, which bounds the worst case.
const PATIENCE: u32 = 8;

#[inline]
pub(super) fn maximise<M: VarianceModel>(
    model: &M,
    origin: &Probe<M::Extra>,
    likelihood: Likelihood,
    hint: Option<f64>,
) -> Solution<M::Extra> {
    // Q(0) = Σz²/λ. If it is at most 1, each term of a is below its term of b at every τ².
    if origin.q <= 1.0 {
        return Solution::at(*origin);
    }
    let size = model.dimensions();
    let start = Point::new(origin, likelihood);
    let mut search = Search {
        model,
        likelihood,
        floor: size.floor,
        final_slope: 1.0 / size.residual_squares.sqrt(),
        guess: hint.filter(|&hint| hint > 0.0).or_else(|| newton_step(origin, likelihood)),
        best: Solution::at(*origin),
        has_best: start.slope == Slope::Falling,
    };
    search.explore_beyond(start);
    search.best
}

/// Newton's step on b/a = 1, which is nearly straight in τ²; `None` where b/a is not increasing.
#[inline]
fn newton_step<Extra>(probe: &Probe<Extra>, likelihood: Likelihood) -> Option<f64> {
    let (b, b_rate) = probe.b(likelihood);
    let rate = probe.a_rate - b_rate;
    (rate > 0.0).then(|| (probe.a / b - 1.0) / rate)
}

struct Search<'a, M: VarianceModel> {
    model: &'a M,
    likelihood: Likelihood,
    floor: f64,
    final_slope: f64,
    /// Where to look first, if it lies in the bracket.
    guess: Option<f64>,
    best: Solution<M::Extra>,
    has_best: bool,
}

impl<M: VarianceModel> Search<'_, M> {
    /// Records every maximum above `low`.
    #[inline]
    fn explore_beyond(&mut self, mut low: Point) {
        while let Some(horizon) = low.horizon(self.final_slope) {
            let horizon = horizon.max(low.tau2 + TOLERANCE * (self.floor + low.tau2));
            if !horizon.is_finite() {
                return;
            }
            let high = match low.slope {
                Slope::Rising => self.climb(low.tau2, horizon),
                _ => self.point(horizon),
            };
            if !holds_no_maximum(&low, &high, self.floor) {
                self.explore(&low, &high);
            }
            low = high;
        }
    }

    /// Records every maximum strictly between two points.
    fn explore(&mut self, low: &Point, high: &Point) {
        let middle = if (low.slope, high.slope) == (Slope::Rising, Slope::Falling) {
            self.climb(low.tau2, high.tau2)
        } else if high.tau2 - low.tau2 <= TOLERANCE * (self.floor + low.tau2)
            || holds_no_maximum(low, high, self.floor)
        {
            return;
        } else {
            self.point(self.middle(low.tau2, high.tau2))
        };
        self.explore(low, &middle);
        self.explore(&middle, high);
    }

    /// Finds and records a maximum between a τ² where the likelihood rises and one where it falls.
    #[inline]
    fn climb(&mut self, mut low: f64, mut high: f64) -> Point {
        let mut proposal = self.guess;
        let mut steps = 0;
        loop {
            steps += 1;
            let tau2 = proposal
                .filter(|&t| low < t && t < high && (steps <= PATIENCE || steps % 2 == 0))
                .unwrap_or_else(|| self.middle(low, high));
            let probe = self.model.probe(tau2);
            let rising = probe.a > probe.b(self.likelihood).0;
            (low, high) = if rising { (tau2, high) } else { (low, tau2) };
            let step = newton_step(&probe, self.likelihood);
            let tolerance = TOLERANCE * (self.floor + tau2);
            let peak = match step {
                Some(step) if step.abs() <= tolerance => (tau2 + step).max(low).min(high),
                _ if high - low <= TOLERANCE * tolerance => tau2,
                _ => {
                    proposal = step.map(|step| tau2 + step);
                    continue;
                }
            };
            self.record(Solution { tau2: peak, near: probe });
            return Point::new(&probe, self.likelihood).peak(peak);
        }
    }

    #[inline]
    fn record(&mut self, candidate: Solution<M::Extra>) {
        if !self.has_best || self.beats_best(candidate.tau2) {
            (self.best, self.has_best) = (candidate, true);
        }
    }

    #[cold]
    fn beats_best(&self, tau2: f64) -> bool {
        let height = |tau2| log_likelihood(self.model, tau2, self.likelihood);
        height(tau2) > height(self.best.tau2)
    }

    fn point(&self, tau2: f64) -> Point {
        Point::new(&self.model.probe(tau2), self.likelihood)
    }

    /// The geometric middle of τ² + floor, the scale on which the weights change.
    fn middle(&self, low: f64, high: f64) -> f64 {
        let (below, above) = ((self.floor + low).sqrt(), (self.floor + high).sqrt());
        low + (high - low) * (below / (below + above))
    }
}
