//! Begg and Mazumdar's (1994) rank correlation test.

use metapool_core::distributions::normal;
use metapool_core::{Estimate, PValue};
use metapool_heterogeneity::Sample;
use serde::{Deserialize, Serialize};

/// The correlation between the standardised deviations from the fixed effect and the variances.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Begg {
    /// Kendall's τ-b.
    pub kendall_tau: f64,
    /// The two-sided p-value.
    #[serde(flatten)]
    pub p: PValue,
    /// Whether it is exact, as it is for up to 150 studies without ties, or from the normal approximation.
    pub exact: bool,
}

impl Begg {
    pub(super) fn new(estimates: &[Estimate]) -> Option<Self> {
        let mean = Sample::new(estimates).ok()?.fixed();
        let deviation = |study: &Estimate| {
            (study.value() - mean.estimate)
                / (study.variance() - mean.se.powi(2)).max(1e-15 * study.variance()).sqrt()
                + 0.0
        };
        let mut points: Vec<(f64, f64)> =
            estimates.iter().map(|study| (study.variance(), deviation(study))).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let (x, both) = (ties(&points, |a, b| a.0 == b.0), ties(&points, |a, b| a == b));
        let mut deviations: Vec<f64> = points.iter().map(|point| point.1).collect();
        let discordant = sort_counting_inversions(&mut deviations);
        let (y, all) = (ties(&deviations, |a, b| a == b), ties(&points, |_, _| true));
        let score = all[0] - x[0] - y[0] + both[0] - 2.0 * discordant;
        let kendall_tau = Some(score / ((all[0] - x[0]) * (all[0] - y[0])).sqrt())
            .filter(|tau| tau.is_finite())?;
        let exact = x[0] + y[0] == 0.0 && points.len() <= 150;
        let p = if exact {
            PValue::from_ln(
                at_most_inversions(discordant.min(all[0] - discordant) as usize, points.len()).ln(),
            )
            .times(2.0)
        } else {
            let variance =
                (all[1] - x[1] - y[1]) / 18.0 + x[0] * y[0] / all[0] + x[2] * y[2] / (9.0 * all[2]);
            normal::two_sided(score / variance.sqrt())
        };
        Some(Self { kendall_tau, p, exact })
    }
}

/// Over the runs of t equal items: Σt(t − 1)/2, Σt(t − 1)(2t + 5) and Σt(t − 1)(t − 2).
fn ties<T>(sorted: &[T], same: impl FnMut(&T, &T) -> bool) -> [f64; 3] {
    sorted.chunk_by(same).map(|run| run.len() as f64).fold([0.0; 3], |[a, b, c], t| {
        let pairs = t * (t - 1.0);
        [a + pairs / 2.0, b + pairs * (2.0 * t + 5.0), c + pairs * (t - 2.0)]
    })
}

fn sort_counting_inversions(values: &mut [f64]) -> f64 {
    if values.len() < 2 {
        return 0.0;
    }
    let (left, right) = values.split_at_mut(values.len() / 2);
    let within = sort_counting_inversions(left) + sort_counting_inversions(right);
    let across: usize =
        right.iter().map(|value| left.len() - left.partition_point(|other| other <= value)).sum();
    values.sort_by(f64::total_cmp);
    within + across as f64
}

/// The chance of at most `most` inversions in a random order of `n`: the mth item adds 0 to m − 1 evenly.
fn at_most_inversions(most: usize, n: usize) -> f64 {
    let mut chances = vec![0.0; most + 1];
    chances[0] = 1.0;
    for m in 2..=n {
        chances = (0..=most)
            .map(|count| {
                chances[(count + 1).saturating_sub(m)..=count].iter().sum::<f64>() / m as f64
            })
            .collect();
    }
    chances.iter().sum()
}
