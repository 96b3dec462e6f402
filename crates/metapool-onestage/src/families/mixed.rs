//! Any family with normal random treatment effects, integrated out by adaptive Gauss-Hermite quadrature.

use nalgebra::{DMatrix, DVector};

use crate::OneStageError;
use crate::design::{Block, Design};
use crate::newton::{Expansion, Family};

/// The nodes along each axis, for a study of 2, 3, 4 and more arms.
const NODES: [usize; 6] = [41, 17, 9, 7, 5, 3];

/// Its last parameter is τ.
pub(crate) struct Mixed<'a> {
    inner: &'a dyn Family,
    /// For each number of axes, the nodes with the logs of their weights over the normal density.
    rules: Vec<Vec<(DVector<f64>, f64)>>,
}

/// The rule for the standard normal: nodes by Golub and Welsch (1969), and weights from the polynomials.
fn hermite(count: usize) -> Vec<(f64, f64)> {
    let jacobi = DMatrix::from_fn(count, count, |i, j| {
        if i.abs_diff(j) == 1 { (i.max(j) as f64).sqrt() } else { 0.0 }
    });
    let weigh = |&x: &f64| {
        let (mut before, mut value, mut squares) = (0.0, 1.0, 0.0);
        for degree in (0..count).map(|degree| degree as f64) {
            squares += value * value;
            (before, value) = (value, (x * value - degree.sqrt() * before) / (degree + 1.0).sqrt());
        }
        (x, 0.5 * x * x - f64::ln(squares))
    };
    jacobi.symmetric_eigenvalues().iter().map(weigh).collect()
}

impl<'a> Mixed<'a> {
    pub(crate) fn new(inner: &'a dyn Family, design: &Design) -> Result<Self, OneStageError> {
        if let Some(block) = design.blocks.iter().find(|block| block.loadings.ncols() > NODES.len())
        {
            return Err(OneStageError::Data(format!(
                "{} has more than {} arms, which is beyond the quadrature",
                block.label,
                NODES.len() + 1
            )));
        }
        let product = |axes: usize| {
            let rule = hermite(NODES[axes - 1]);
            let node = |index: usize| {
                let along = |axis: usize| rule[index / rule.len().pow(axis as u32) % rule.len()];
                (
                    DVector::from_fn(axes, |axis, _| along(axis).0),
                    (0..axes).map(|axis| along(axis).1).sum(),
                )
            };
            (0..rule.len().pow(axes as u32)).map(node).collect()
        };
        Ok(Self {
            inner,
            rules: (1..=design
                .blocks
                .iter()
                .map(|block| block.loadings.ncols())
                .max()
                .unwrap_or(1))
                .map(product)
                .collect(),
        })
    }
}

impl Family for Mixed<'_> {
    fn start(&self, block: &Block, terms: &[f64]) -> Vec<f64> {
        self.inner.start(block, terms)
    }

    fn expand(&self, block: &Block, parameters: &[f64]) -> Option<Expansion> {
        let (&tau, centre) = parameters.split_last()?;
        let (size, axes) = (centre.len(), block.loadings.ncols());
        let mut loadings = DMatrix::zeros(size, axes);
        loadings
            .view_mut((size - block.terms.len(), 0), block.loadings.shape())
            .copy_from(&block.loadings);
        let centre = DVector::from_column_slice(centre);
        let at = |z: &DVector<f64>| {
            let mut given = self.inner.expand(block, (&centre + &loadings * z * tau).as_slice())?;
            given.value -= 0.5 * z.norm_squared();
            Some(given)
        };

        let mut mode = DVector::zeros(axes);
        let (mut top, mut rounds) = (at(&mode)?, 0..200);
        let lower = loop {
            rounds.next()?;
            let factor = (loadings.tr_mul(&top.information) * &loadings * (tau * tau)
                + DMatrix::identity(axes, axes))
            .cholesky()?;
            let slope = loadings.tr_mul(&top.gradient) * tau - &mode;
            let step = factor.solve(&slope);
            if slope.dot(&step) < 1e-14 {
                break factor.unpack();
            }
            let least = top.value - 1e-12 * (1.0 + top.value.abs());
            (mode, top) =
                (0..60).map(|halvings| &mode + &step * 0.5_f64.powi(halvings)).find_map(|z| {
                    at(&z).filter(|there| there.value >= least).map(|there| (z, there))
                })?;
        };

        // The information is the mean of that given the random effects, less the variance of the score.
        let (mut sum, mut total) = (Expansion::zero(size + 1), 0.0);
        for (node, ln_weight) in &self.rules[axes - 1] {
            let z = &mode + lower.tr_solve_lower_triangular(node)?;
            let Some(given) = at(&z) else { continue };
            let (weight, along) = ((ln_weight + given.value - top.value).exp(), &loadings * z);
            if weight < 1e-30 {
                continue;
            }
            let pull = &given.information * &along;
            total += weight;
            sum.add(0, given.gradient.push(given.gradient.dot(&along)).as_slice(), weight, -weight);
            sum.information
                .view_mut((0, 0), (size, size))
                .zip_apply(&given.information, |entry, own| *entry += weight * own);
            pull.iter()
                .chain([&pull.dot(&along)])
                .enumerate()
                .for_each(|(j, value)| sum.information[(size, j)] += weight * value);
        }
        sum.value = top.value + total.ln() - lower.diagonal().product().ln();
        sum.gradient /= total;
        sum.information /= total;
        sum.add(0, sum.gradient.clone().as_slice(), 0.0, 1.0);
        sum.finish()
    }
}
