//! One pass by the normal equations: linear in the observations, and cubic only in the coefficients.

use nalgebra::{DMatrix, DVector};

use super::Pass;

/// `None` if rounding leaves X′WX without a Cholesky factor.
pub(super) fn pass(
    rows: &[Vec<(usize, f64)>],
    count: usize,
    y: &DVector<f64>,
    weights: &DVector<f64>,
    traces: bool,
) -> Option<Pass> {
    // X′WᵖX.
    let gram = |power: i32| {
        let mut matrix = DMatrix::<f64>::zeros(count, count);
        for (terms, weight) in rows.iter().zip(weights.iter().map(|weight| weight.powi(power))) {
            terms.iter().for_each(|&(a, x)| {
                terms.iter().for_each(|&(b, z)| matrix[(a, b)] += weight * x * z)
            });
        }
        matrix
    };
    let factor = gram(1).cholesky()?;
    // The second round removes the first's rounding.
    let split = |values: &DVector<f64>| {
        let (mut coefficients, mut residuals) = (DVector::zeros(count), values.clone());
        for _ in 0..2 {
            let mut step = DVector::zeros(count);
            rows.iter().enumerate().for_each(|(i, terms)| {
                terms.iter().for_each(|&(a, x)| step[a] += weights[i] * residuals[i] * x)
            });
            factor.solve_mut(&mut step);
            rows.iter().enumerate().for_each(|(i, terms)| {
                residuals[i] -= terms.iter().map(|&(a, x)| x * step[a]).sum::<f64>()
            });
            coefficients += step;
        }
        let weighted = residuals.component_mul(weights);
        (coefficients, weighted.dot(&residuals), weighted)
    };
    let (coefficients, q, e) = split(y);
    let mut root = DMatrix::<f64>::identity(count, count);
    factor.l_dirty().tr_solve_lower_triangular_mut(&mut root);
    let traces = if traces {
        let covariance = &root * root.transpose();
        let product = &covariance * gram(2);
        [
            weights.sum() - product.trace(),
            weights.norm_squared() - 2.0 * covariance.dot(&gram(3)) + product.tr_dot(&product),
        ]
    } else {
        [0.0; 2]
    };
    Some(Pass {
        coefficients,
        root,
        log_determinant: factor.ln_determinant(),
        forms: [q, e.norm_squared(), split(&e).1],
        traces,
    })
}
