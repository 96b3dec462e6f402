//! The linear model by REML, from each study's centred cross-products.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use crate::design::{Block, Design};
use crate::newton::{Expansion, inverse_root};
use crate::solution::Solution;
use crate::{OneStage, OneStageError, Residual, search};

/// One study, with its outcome as a last column.
struct Products {
    sums: DMatrix<f64>,
    loadings: DMatrix<f64>,
    df: f64,
}

impl Products {
    fn new(block: &Block, unit: f64) -> Self {
        let width = block.terms.len();
        let (mut row, mut means, mut sum) =
            (vec![0.0; width + 1], vec![0.0; width + 1], Expansion::zero(width + 1));
        let values = |x, y: f64| <[f64]>::iter(x).copied().chain([(y - block.y[0]) / unit]);
        block.rows().for_each(|(x, y, _)| {
            means.iter_mut().zip(values(x, y)).for_each(|(mean, value)| *mean += value)
        });
        for (x, y, _) in block.rows() {
            row.iter_mut()
                .zip(values(x, y))
                .zip(&means)
                .for_each(|((entry, value), total)| *entry = value - total / block.y.len() as f64);
            sum.add(0, &row, 0.0, 1.0);
        }
        sum.information.fill_upper_triangle_with_lower_triangle();
        Self {
            sums: sum.information,
            loadings: block.loadings.clone().resize_vertically(width + 1, 0.0),
            df: block.y.len() as f64 - 1.0,
        }
    }

    /// The cross-products through the inverse of σ²I + τ²ZZ′, by Woodbury's identity, and the log of its determinant.
    fn whitened(&self, sigma2: f64, tau2: f64) -> Option<(DMatrix<f64>, f64)> {
        let (cross, axes) = (&self.sums * &self.loadings, self.loadings.ncols());
        let factor = (self.loadings.tr_mul(&cross) * (tau2 / sigma2)
            + DMatrix::identity(axes, axes))
        .cholesky()?;
        Some((
            (&self.sums - &cross * factor.solve(&cross.transpose()) * (tau2 / sigma2)) / sigma2,
            self.df * sigma2.ln() + factor.ln_determinant(),
        ))
    }
}

struct Fit<'a> {
    design: &'a Design,
    studies: Vec<Products>,
    residual: Residual,
    variances: Vec<f64>,
    terms: DVector<f64>,
    root: DMatrix<f64>,
}

impl Fit<'_> {
    fn exact(&self, study: usize) -> OneStageError {
        OneStageError::Data(match self.residual {
            Residual::ByStudy => format!(
                "the model fits the patients of {} exactly, so it has no residual variance",
                self.design.blocks[study].label
            ),
            _ => "the model fits the patients exactly, so there is no residual variance".to_owned(),
        })
    }

    /// Settles the residual variances at this τ², and gives the restricted likelihood and its slope in τ².
    fn at(&mut self, tau2: f64) -> Result<(f64, f64), OneStageError> {
        let (size, blocks) = (self.design.names.len(), &self.design.blocks);
        for _ in 0..5000 {
            let whitened = |(study, (own, &sigma2)): (usize, (&Products, &f64))| {
                own.whitened(sigma2, tau2).ok_or_else(|| self.exact(study))
            };
            let parts = self
                .studies
                .iter()
                .zip(&self.variances)
                .enumerate()
                .map(whitened)
                .collect::<Result<Vec<_>, _>>()?;
            let mut all = Expansion::zero(size);
            for (block, (products, _)) in blocks.iter().zip(&parts) {
                for (i, &row) in block.terms.iter().enumerate() {
                    all.gradient[row] += products[(i, block.terms.len())];
                    block.terms.iter().enumerate().for_each(|(j, &column)| {
                        all.information[(row, column)] += products[(i, j)]
                    });
                }
            }
            self.root = inverse_root(&all.information, &all.information.diagonal(), &[])
                .map_err(|term| OneStageError::Aliased(self.design.names[term].clone()))?;
            self.terms = &self.root * self.root.tr_mul(&all.gradient);
            let (mut value, mut slope, mut sums) =
                (self.root.diagonal().iter().map(|entry| entry.ln()).sum::<f64>(), 0.0, Vec::new());
            for (((block, own), (products, ln_determinant)), sigma2) in
                blocks.iter().zip(&self.studies).zip(&parts).zip(&self.variances)
            {
                let residual = (-self.terms.select_rows(&block.terms)).push(1.0);
                let root =
                    self.root.select_rows(&block.terms).resize_vertically(residual.len(), 0.0);
                let (cross, squares) =
                    (own.loadings.tr_mul(products), residual.dot(&(products * &residual)));
                let (pull, trace) = (
                    (&cross * residual).norm_squared(),
                    (&cross * &own.loadings).trace() - (&cross * &root).norm_squared(),
                );
                value -= 0.5 * (ln_determinant + squares);
                slope += 0.5 * (pull - trace);
                // The score for σ² is 0 where it is the residual sum of squares over what is left of the df.
                sums.push((
                    sigma2 * (squares - tau2 * pull),
                    own.df - root.dot(&(products * &root)) - tau2 * trace,
                ));
            }
            if self.residual != Residual::ByStudy {
                let total = sums.iter().fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
                sums.fill(total);
            }
            if let Some(study) = sums.iter().zip(&self.studies).position(|(&(squares, df), own)| {
                !(df > 1e-6 && squares > 1e-12 * own.sums.diagonal()[own.sums.nrows() - 1])
            }) {
                return Err(self.exact(study));
            }
            let changes = self.variances.iter_mut().zip(sums).map(|(sigma2, (squares, df))| {
                (std::mem::replace(sigma2, squares / df) / *sigma2 - 1.0).abs()
                    * sigma2.min(1.0).sqrt()
            });
            if changes.fold(0.0, f64::max) < 1e-10 {
                return Ok((value, slope));
            }
        }
        Err(OneStageError::Unconverged(
            "the residual variances still move after 5,000 steps".to_owned(),
        ))
    }
}

pub(crate) fn solve(design: &Design, options: &OneStage) -> Result<Solution, OneStageError> {
    let unit = design
        .blocks
        .iter()
        .flat_map(|block| block.y.iter().map(|y| (y - block.y[0]).abs()))
        .fold(1e-150, f64::max);
    let mut fit = Fit {
        design,
        studies: design.blocks.par_iter().map(|block| Products::new(block, unit)).collect(),
        residual: options.residual.unwrap_or_default(),
        variances: vec![1.0; design.blocks.len()],
        terms: DVector::zeros(0),
        root: DMatrix::zeros(0, 0),
    };
    let (fixed_value, _) = fit.at(0.0)?;
    let mut tau2 = options.random.then_some((0.0, None));
    if options.random && design.spare_contrasts() > 0 {
        let small = fit.root.row(0).norm_squared();
        let best = search::best_variance(&mut |tau2| fit.at(tau2), small, 1e6, "τ²")?;
        let interval = search::variance_interval(
            &mut |tau2| fit.at(tau2),
            best,
            options.level.z(),
            (small, 1e6),
        )
        .ok();
        fit.at(best.0)?;
        tau2 = Some((
            best.0 * unit * unit,
            interval.map(|interval| interval.map(|limit| limit * unit * unit)),
        ));
    }
    Ok(Solution {
        terms: fit.terms.iter().map(|term| term * unit).collect(),
        root: fit.root * unit,
        df: (!options.random).then(|| {
            fit.studies.iter().map(|study| study.df).sum::<f64>() - design.names.len() as f64
        }),
        fixed_value,
        tau2,
        residual_variances: fit.variances.iter().map(|variance| variance * unit * unit).collect(),
        ..Solution::default()
    })
}
