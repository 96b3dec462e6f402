//! The distribution of a sum of k uniform variables. Its textbook series cancels beyond k = 30.

use std::f64::consts::{PI, TAU};

use metapool_core::distributions::ln_gamma;
use metapool_core::roots::solve_increasing;

/// ln P(sum ≤ s) from ln s, for s up to k/2.
pub(crate) fn ln_cdf(ln_s: f64, k: usize) -> f64 {
    if ln_s <= 0.0 {
        k as f64 * ln_s - ln_gamma(k as f64 + 1.0)
    } else if k <= 100 {
        by_recurrence(ln_s.exp(), k).ln()
    } else {
        by_inversion(ln_s.exp(), k as f64)
    }
}

/// Fⱼ(x) = [x Fⱼ₋₁(x) + (j − x) Fⱼ₋₁(x − 1)]/j, a mean of positive terms, at x = s, s − 1, …
fn by_recurrence(s: f64, k: usize) -> f64 {
    let mut cdf = vec![1.0; s as usize + 1];
    cdf.push(0.0);
    for j in (1..=k).map(|j| j as f64) {
        for shift in 0..cdf.len() - 1 {
            let x = (s - shift as f64).min(j);
            cdf[shift] = (x * cdf[shift] + (j - x) * cdf[shift + 1]) / j;
        }
    }
    cdf[0]
}

/// Inverts the Laplace transform M(z)ᵏ/z, M = (1 − e⁻ᶻ)/z, along the line through its saddle point,
/// where the trapezoid rule converges geometrically.
fn by_inversion(s: f64, k: f64) -> f64 {
    let spread = (k / 12.0).sqrt();
    let shortfall = |ln_rate: f64| {
        let rate = ln_rate.exp().max(1.0 / spread);
        (s / k - 1.0 / rate + 1.0 / rate.exp_m1(), f64::NAN)
    };
    let lowest = -spread.ln();
    let rate =
        if shortfall(lowest).0 >= 0.0 { lowest } else { solve_increasing(shortfall, 0.0, 1.0) }
            .exp();
    // The logarithm and the angle of the integrand at z = rate + it.
    let integrand = |t: f64| {
        let decay = (-rate).exp();
        let (real, imaginary) =
            (-(-rate).exp_m1() + 2.0 * decay * (0.5 * t).sin().powi(2), decay * t.sin());
        let (size, angle) = (rate.hypot(t), t.atan2(rate));
        (
            k * (real.hypot(imaginary) / size).ln() - size.ln(),
            k * (imaginary.atan2(real) - angle) - angle + t * s,
        )
    };
    let step = TAU / (20.0 * spread.min(k.sqrt() / rate)).max(45.0 / rate);
    let top = integrand(0.0).0;
    let terms =
        (1_u32..).map(|j| integrand(f64::from(j) * step)).take_while(|&(ln, _)| ln > top - 45.0);
    let total = 0.5 + terms.map(|(ln, angle)| (ln - top).exp() * angle.cos()).sum::<f64>();
    top + rate * s + (total * step / PI).ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_methods_agree() {
        for (s, k) in [(1.5, 101), (7.3, 101), (30.0, 120), (50.4, 101), (60.0, 120), (470.5, 1000)]
        {
            let gap = by_recurrence(s, k).ln() - by_inversion(s, k as f64);
            assert!(gap.abs() < 1e-11, "s = {s}, k = {k}: {gap}");
        }
    }
}
