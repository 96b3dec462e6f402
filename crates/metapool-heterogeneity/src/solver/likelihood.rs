//! The global maximum of the ML or REML likelihood.
//!
//! Newton's method finds a local maximum inside a bracket. The rest of the half-line is then proved
//! to hold no other, and is split only where the proof fails. Likelihoods are compared only when
//! there turn out to be several maxima.

use super::proof::{Point, Slope, holds_no_maximum};
use super::{Likelihood, Probe, Solution, TOLERANCE, VarianceModel, log_likelihood};

/// After this many Newton steps, every other step bisects, which bounds the worst case.
const PATIENCE: u32 = 8;

#[inline(always)]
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
    let (start, step) = (Point::new(origin, likelihood), newton_step(origin, likelihood));
    let mut search = Search {
        model,
        likelihood,
        floor: size.floor,
        final_slope: 1.0 / size.residual_squares.sqrt(),
        guess: hint.filter(|&hint| hint > 0.0).or(step),
        start: step.map(|step| Aim::new(origin, likelihood, step)),
        best: Solution::at(*origin),
        has_best: start.slope == Slope::Falling,
    };
    search.explore_beyond(start);
    search.best
}

/// Newton's step on b/a = 1, which is nearly straight in τ²; `None` where b/a is not increasing.
#[inline(always)]
fn newton_step<Extra>(probe: &Probe<Extra>, likelihood: Likelihood) -> Option<f64> {
    let (b, b_rate) = probe.b(likelihood);
    let rate = probe.a_rate - b_rate;
    (rate > 0.0).then(|| (probe.a / b - 1.0) / rate)
}

/// A pass as a point on the inverse of f = b/a − 1: f, τ², and where Newton's step lands.
#[derive(Clone, Copy)]
struct Aim {
    f: f64,
    tau2: f64,
    landing: f64,
}

impl Aim {
    #[inline(always)]
    fn new<Extra>(probe: &Probe<Extra>, likelihood: Likelihood, step: f64) -> Self {
        Self {
            f: probe.b(likelihood).0 / probe.a - 1.0,
            tau2: probe.tau2,
            landing: probe.tau2 + step,
        }
    }

    /// The root by Hermite's cubic through this pass and the last, which saves about one pass in five.
    #[inline(always)]
    fn refined(self, last: Self) -> f64 {
        let t = self.f / (self.f - last.f);
        let (back, own, other) =
            (last.tau2 - self.tau2, self.landing - self.tau2, last.landing - last.tau2);
        let cubic = self.tau2 + (1.0 - t).powi(2) * own + t * t * (other + (3.0 - 2.0 * t) * back);
        if t.abs() < 1.0 { cubic } else { self.landing }
    }
}

struct Search<'a, M: VarianceModel> {
    model: &'a M,
    likelihood: Likelihood,
    floor: f64,
    final_slope: f64,
    /// Where to look first, if it lies in the bracket.
    guess: Option<f64>,
    /// The Newton step from 0.
    start: Option<Aim>,
    best: Solution<M::Extra>,
    has_best: bool,
}

impl<M: VarianceModel> Search<'_, M> {
    /// Records every maximum above `low`.
    #[inline(always)]
    fn explore_beyond(&mut self, mut low: Point) {
        while let Some(horizon) = low.horizon(self.final_slope) {
            let horizon = horizon.max(low.tau2 + TOLERANCE * (self.floor + low.tau2));
            if !horizon.is_finite() {
                return;
            }
            let high = match low.slope {
                Slope::Rising => self.climb::<true>(low.tau2, horizon),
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
            self.climb::<false>(low.tau2, high.tau2)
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
    #[inline(always)]
    fn climb<const USUAL: bool>(&mut self, mut low: f64, mut high: f64) -> Point {
        let mut proposal = self.guess;
        let (mut steps, mut last) = (0, self.start);
        loop {
            steps += 1;
            let tau2 = proposal
                .filter(|&t| low < t && t < high && (steps <= PATIENCE || steps % 2 == 0))
                .unwrap_or_else(|| self.middle(low, high));
            let probe = if USUAL { self.model.probe(tau2) } else { self.model.rare_probe(tau2) };
            let rising = probe.a > probe.b(self.likelihood).0;
            (low, high) = if rising { (tau2, high) } else { (low, tau2) };
            let step = newton_step(&probe, self.likelihood);
            let tolerance = TOLERANCE * (self.floor + tau2);
            let peak = match step {
                Some(step) if step.abs() <= tolerance => (tau2 + step).max(low).min(high),
                _ if high - low <= TOLERANCE * tolerance => tau2,
                _ => {
                    let here = step.map(|step| Aim::new(&probe, self.likelihood, step));
                    proposal =
                        here.map(|here| last.map_or(here.landing, |last| here.refined(last)));
                    last = here;
                    continue;
                }
            };
            self.record(Solution { tau2: peak, near: probe });
            return Point::new(&probe, self.likelihood).peak(peak);
        }
    }

    #[inline(always)]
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
        Point::new(&self.model.rare_probe(tau2), self.likelihood)
    }

    /// The geometric middle of τ² + floor, the scale on which the weights change.
    fn middle(&self, low: f64, high: f64) -> f64 {
        let (below, above) = ((self.floor + low).sqrt(), (self.floor + high).sqrt());
        low + (high - low) * (below / (below + above))
    }
}
