//! Slow, plain versions of the estimators, sharing no code with the crate.
//!
//! Sums run over pairs of studies, so that they lose no digits when one study dominates.

pub(crate) struct Plain {
    pub(crate) y: Vec<f64>,
    pub(crate) v: Vec<f64>,
}

impl Plain {
    pub(crate) fn weights(&self, tau2: f64) -> Vec<f64> {
        self.v.iter().map(|v| 1.0 / (v + tau2)).collect()
    }

    /// Σ over i and j ≠ i of aᵢ·aⱼ·f(i, j), divided by Σa.
    fn pairs(a: &[f64], f: impl Fn(usize, usize) -> f64) -> f64 {
        let total: f64 = a.iter().sum();
        let k = a.len();
        let pair = |(i, j): (usize, usize)| a[i].min(a[j]) * (a[i].max(a[j]) / total) * f(i, j);
        (0..k).flat_map(|i| (0..k).map(move |j| (i, j))).filter(|(i, j)| i != j).map(pair).sum()
    }

    fn squares(&self, a: &[f64]) -> f64 {
        Self::pairs(a, |i, j| 0.5 * (self.y[i] - self.y[j]).powi(2))
    }

    pub(crate) fn q(&self, tau2: f64) -> f64 {
        self.squares(&self.weights(tau2))
    }

    pub(crate) fn mean(&self, tau2: f64) -> (f64, f64) {
        let w = self.weights(tau2);
        let total: f64 = w.iter().sum();
        (w.iter().zip(&self.y).map(|(w, y)| w / total * y).sum(), total.powf(-0.5))
    }

    pub(crate) fn moment(&self, a: &[f64]) -> f64 {
        ((self.squares(a) - Self::pairs(a, |i, _| self.v[i])) / Self::pairs(a, |_, _| 1.0)).max(0.0)
    }

    pub(crate) fn log_likelihood(&self, tau2: f64, restricted: bool) -> f64 {
        let w = self.weights(tau2);
        let penalty = if restricted { w.iter().sum::<f64>().ln() } else { 0.0 };
        0.5 * (w.iter().map(|w| w.ln()).sum::<f64>() - penalty - self.q(tau2))
    }

    fn score(&self, tau2: f64, restricted: bool) -> f64 {
        let w = self.weights(tau2);
        let total: f64 = w.iter().sum();
        let residual =
            |y: f64| w.iter().zip(&self.y).map(|(w, other)| w / total * (y - other)).sum::<f64>();
        let a: f64 = w.iter().zip(&self.y).map(|(w, &y)| (w * residual(y)).powi(2)).sum();
        a - if restricted { Self::pairs(&w, |_, _| 1.0) } else { total }
    }

    pub(crate) fn floor(&self) -> f64 {
        self.v.iter().copied().fold(f64::INFINITY, f64::min)
    }

    fn ceiling(&self) -> f64 {
        let spread = self.y.iter().map(|y| (y - self.y[0]).powi(2)).fold(0.0, f64::max);
        16.0 * spread + 2.0 * self.v.iter().copied().fold(0.0, f64::max)
    }

    /// Every local maximum, from a grid with steps of 3% and bisection of the score.
    pub(crate) fn maxima(&self, restricted: bool) -> Vec<f64> {
        let rises = |tau2| self.score(tau2, restricted) > 0.0;
        let (floor, ceiling) = (self.floor(), self.ceiling());
        let (mut low, mut rose) = (0.0, rises(0.0));
        let mut found = if rose { vec![] } else { vec![0.0] };
        while low < ceiling {
            let high = low + 0.03 * (low + floor);
            let still = rises(high);
            if rose && !still {
                found.push(bisect(rises, low, high));
            }
            (low, rose) = (high, still);
        }
        found
    }

    pub(crate) fn global_maximum(&self, restricted: bool) -> f64 {
        let height = |tau2: &f64| self.log_likelihood(*tau2, restricted);
        self.maxima(restricted).into_iter().max_by(|a, b| height(a).total_cmp(&height(b))).unwrap()
    }

    pub(crate) fn q_root(&self, target: f64) -> f64 {
        bisect(|tau2| self.q(tau2) > target, 0.0, 1e6 * self.ceiling())
    }
}

/// The last float at which `holds`, by bisecting the bits.
fn bisect(holds: impl Fn(f64) -> bool, low: f64, high: f64) -> f64 {
    let (mut low, mut high) = (low.to_bits(), high.to_bits());
    while high - low > 1 {
        let middle = low + (high - low) / 2;
        *(if holds(f64::from_bits(middle)) { &mut low } else { &mut high }) = middle;
    }
    f64::from_bits(low)
}
