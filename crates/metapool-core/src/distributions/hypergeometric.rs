//! Fisher's noncentral hypergeometric distribution: the events in arm 1 of a 2 × 2 table, given its margins.

use super::stirling_error;

/// Probabilities below this fraction of the largest are not kept.
const NEGLIGIBLE: f64 = 1e-60;

/// The margins of a 2 × 2 table, in whole numbers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Margins {
    n1: f64,
    n2: f64,
    events: f64,
}

/// The part of a distribution on the whole numbers that is not negligible.
#[derive(Debug, Clone, PartialEq)]
pub struct Window {
    /// The value that the first probability belongs to.
    pub first: f64,
    /// The probabilities of consecutive values.
    pub probabilities: Vec<f64>,
    /// ln E₀ exp(θX), so that P₀(x) = P_θ(x)·exp(`cumulant` − θx).
    pub cumulant: f64,
}

impl Window {
    /// Spreads out from the mode, given P(x + 1)/P(x), which falls as x rises, and ln P₀(x).
    fn around_mode(
        (low, high): (f64, f64),
        theta: f64,
        ratio: impl Fn(f64) -> f64,
        ln_null: impl Fn(f64) -> f64,
    ) -> Self {
        let (mut mode, mut above) = (low, high);
        while mode < above {
            let middle = ((mode + above) / 2.0).floor();
            (mode, above) =
                if ratio(middle) > 1.0 { (middle + 1.0, above) } else { (mode, middle) };
        }
        let (mut probabilities, mut first, mut term) = (vec![1.0], mode, 1.0);
        while first > low && term > NEGLIGIBLE {
            first -= 1.0;
            term /= ratio(first);
            probabilities.push(term);
        }
        probabilities.reverse();
        let (mut x, mut term) = (mode, 1.0);
        while x < high && term > NEGLIGIBLE {
            term *= ratio(x);
            probabilities.push(term);
            x += 1.0;
        }
        let total: f64 = probabilities.iter().sum();
        probabilities.iter_mut().for_each(|p| *p /= total);
        Self { first, probabilities, cumulant: ln_null(mode) + theta * mode + total.ln() }
    }

    /// Each value with its probability.
    pub fn terms(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        (0_u32..).zip(&self.probabilities).map(|(offset, &p)| (self.first + f64::from(offset), p))
    }

    /// The distribution of the sum of two independent counts at the same θ.
    pub fn convolve(&self, other: &Self) -> Self {
        let mut sums =
            vec![0.0; (self.probabilities.len() + other.probabilities.len()).saturating_sub(1)];
        for (offset, p) in self.probabilities.iter().enumerate() {
            sums[offset..].iter_mut().zip(&other.probabilities).for_each(|(sum, q)| *sum += p * q);
        }
        let least = NEGLIGIBLE * sums.iter().copied().fold(0.0, f64::max);
        let start = sums.iter().position(|&p| p >= least).unwrap_or(0);
        sums.retain(|&p| p >= least);
        Self {
            first: self.first + other.first + start as f64,
            probabilities: sums,
            cumulant: self.cumulant + other.cumulant,
        }
    }

    /// The mean and the variance.
    pub fn moments(&self) -> (f64, f64) {
        let terms = || (0_u32..).map(f64::from).zip(&self.probabilities);
        let mean: f64 = terms().map(|(x, p)| x * p).sum();
        (self.first + mean, terms().map(|(x, p)| (x - mean).powi(2) * p).sum())
    }
}

impl Margins {
    /// Two arms of these sizes with this many events between them. The cost of
    /// [`window`](Self::window) grows with the square root of the smallest margin.
    pub fn new(n1: u32, n2: u32, events: u32) -> Self {
        let (n1, n2) = (f64::from(n1), f64::from(n2));
        Self { n1, n2, events: f64::from(events).min(n1 + n2) }
    }

    /// The fewest and the most events that arm 1 can have.
    pub fn support(self) -> (f64, f64) {
        ((self.events - self.n2).max(0.0), self.events.min(self.n1))
    }

    /// The distribution at the log odds ratio θ, which is taken to lie between −300 and 300.
    pub fn window(self, theta: f64) -> Window {
        let theta = if theta.is_nan() { 0.0 } else { theta.clamp(-300.0, 300.0) };
        let (Self { n1, n2, events }, odds) = (self, theta.exp());
        let ratio =
            |x: f64| odds * ((n1 - x) * (events - x)) / ((x + 1.0) * (n2 - events + x + 1.0));
        let ln_null =
            |x: f64| ln_choose(n1, x) + ln_choose(n2, events - x) - ln_choose(n1 + n2, events);
        Window::around_mode(self.support(), theta, ratio, ln_null)
    }
}

/// The limit for rare events: arm 1's share of `events` is binomial, with odds `null_odds`·exp(θ).
pub fn binomial_window(events: u32, null_odds: f64, theta: f64) -> Window {
    let theta = if theta.is_nan() { 0.0 } else { theta.clamp(-300.0, 300.0) };
    let (events, odds) = (f64::from(events), null_odds * theta.exp());
    let ratio = |x: f64| odds * (events - x) / (x + 1.0);
    let ln_null = |x: f64| {
        ln_choose(events, x) - x * null_odds.recip().ln_1p() - (events - x) * null_odds.ln_1p()
    };
    Window::around_mode((0.0, events), theta, ratio, ln_null)
}

fn ln_choose(n: f64, x: f64) -> f64 {
    let x = x.min(n - x);
    if x == 0.0 {
        return 0.0;
    }
    let entropy = x * (n / x).ln() - (n - x) * (-x / n).ln_1p();
    let errors = stirling_error(n) - stirling_error(x) - stirling_error(n - x);
    entropy + errors + 0.5 * (n / (std::f64::consts::TAU * x * (n - x))).ln()
}
