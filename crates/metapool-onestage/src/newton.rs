//! The fitting core: Newton's method on a concave likelihood, with each study's own parameters
//! eliminated in its block. Time and memory are linear in the studies.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use crate::OneStageError;
use crate::design::{Block, Design};

/// A study's log-likelihood, with its gradient and its information.
pub(crate) struct Expansion {
    pub(crate) value: f64,
    pub(crate) gradient: DVector<f64>,
    pub(crate) information: DMatrix<f64>,
}

/// A likelihood for one study. Its parameters are the study's own, then the block's terms, then the
/// variance parameter if the point has one.
pub(crate) trait Family: Sync {
    /// A start for the study's own parameters, at these values of its terms.
    fn start(&self, block: &Block, terms: &[f64]) -> Vec<f64>;

    /// `None` where the likelihood is 0 or cannot be computed.
    fn expand(&self, block: &Block, parameters: &[f64]) -> Option<Expansion>;
}

impl Expansion {
    pub(crate) fn zero(size: usize) -> Self {
        Self { value: 0.0, gradient: DVector::zeros(size), information: DMatrix::zeros(size, size) }
    }

    /// Adds `score`·x to the gradient, and `weight`·xx′ to the lower triangle, from the place `at` on.
    #[inline]
    pub(crate) fn add(&mut self, at: usize, x: &[f64], score: f64, weight: f64) {
        let size = self.gradient.len();
        for (j, &value) in x.iter().enumerate() {
            self.gradient[at + j] += score * value;
            let column = &mut self.information.as_mut_slice()[(at + j) * (size + 1)..];
            column
                .iter_mut()
                .zip(&x[j..])
                .for_each(|(entry, other)| *entry += weight * value * other);
        }
    }

    /// Fills the upper triangle.
    pub(crate) fn finish(mut self) -> Option<Self> {
        self.information.fill_upper_triangle_with_lower_triangle();
        (self.value + self.gradient.sum() + self.information.trace()).is_finite().then_some(self)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Point {
    pub(crate) own: Vec<Vec<f64>>,
    /// The terms, and perhaps a variance parameter after them.
    pub(crate) shared: Vec<f64>,
}

impl Point {
    pub(crate) fn new(design: &Design, family: &dyn Family, shared: Vec<f64>) -> Self {
        let start = |block: &Block| {
            family.start(block, &block.terms.iter().map(|&term| shared[term]).collect::<Vec<_>>())
        };
        Self { own: design.blocks.iter().map(start).collect(), shared }
    }

    fn places<'a>(
        &self,
        design: &Design,
        block: &'a Block,
    ) -> impl Iterator<Item = usize> + Clone + use<'a> {
        block.terms.iter().copied().chain(design.names.len()..self.shared.len())
    }

    pub(crate) fn parameters(&self, design: &Design, study: usize) -> Vec<f64> {
        self.own[study]
            .iter()
            .copied()
            .chain(self.places(design, &design.blocks[study]).map(|place| self.shared[place]))
            .collect()
    }
}

/// A study's own Newton step, and how that changes with a step in the shared parameters.
type OwnStep = (DVector<f64>, DMatrix<f64>);

/// The likelihood of the shared parameters, with the studies' own eliminated to second order.
pub(crate) struct Reduced {
    pub(crate) total: Expansion,
    /// The diagonal of the information before the elimination.
    gross: DVector<f64>,
    steps: Vec<OwnStep>,
    own_decrement: f64,
}

pub(crate) fn reduce(design: &Design, family: &dyn Family, point: &Point) -> Option<Reduced> {
    let eliminate = |study: usize| {
        let Expansion { value, gradient, information } =
            family.expand(&design.blocks[study], &point.parameters(design, study))?;
        let (own, rest) = (point.own[study].len(), gradient.len() - point.own[study].len());
        let (factor, cross) = (
            information.view((0, 0), (own, own)).cholesky()?,
            information.view((0, own), (own, rest)),
        );
        let (step, coupling) = (factor.solve(&gradient.rows(0, own)), factor.solve(&cross));
        let shared = information.view((own, own), (rest, rest));
        let part = Expansion {
            value,
            gradient: gradient.rows(own, rest) - cross.tr_mul(&step),
            information: shared - cross.tr_mul(&coupling),
        };
        Some((part, shared.diagonal(), step.dot(&gradient.rows(0, own)), (step, coupling)))
    };
    let parts: Vec<_> =
        (0..design.blocks.len()).into_par_iter().map(eliminate).collect::<Option<_>>()?;
    let size = point.shared.len();
    let mut all = Reduced {
        total: Expansion::zero(size),
        gross: DVector::zeros(size),
        steps: Vec::new(),
        own_decrement: 0.0,
    };
    for (block, (part, gross, decrement, step)) in design.blocks.iter().zip(parts) {
        let places = point.places(design, block).enumerate();
        for (i, row) in places.clone() {
            all.total.gradient[row] += part.gradient[i];
            all.gross[row] += gross[i];
            places.clone().for_each(|(j, column)| {
                all.total.information[(row, column)] += part.information[(i, j)]
            });
        }
        all.total.value += part.value;
        all.own_decrement += decrement;
        all.steps.push(step);
    }
    Some(all)
}

/// A square root R of the inverse, RR′, with the `held` parameters taken as known. The error is the
/// first parameter of which next to nothing is left beside the earlier ones, relative to `gross`.
pub(crate) fn inverse_root(
    information: &DMatrix<f64>,
    gross: &DVector<f64>,
    held: &[usize],
) -> Result<DMatrix<f64>, usize> {
    let size = gross.len();
    let mut upper = DMatrix::<f64>::identity(size, size);
    for j in (0..size).filter(|j| !held.contains(j)) {
        for i in (0..=j).filter(|i| !held.contains(i)) {
            let rest =
                information[(i, j)] - upper.view((0, i), (i, 1)).dot(&upper.view((0, j), (i, 1)));
            upper[(i, j)] = match i == j {
                false => rest / upper[(i, i)],
                true if rest > 1e-11 * gross[j].abs() => rest.sqrt(),
                true => return Err(j),
            };
        }
    }
    let mut root = DMatrix::from_fn(size, size, |i, j| f64::from(i == j && !held.contains(&i)));
    upper.solve_upper_triangular_mut(&mut root);
    Ok(root)
}

impl Reduced {
    pub(crate) fn inverse_root(&self, held: &[usize]) -> Result<DMatrix<f64>, usize> {
        inverse_root(&self.total.information, &self.gross, held)
    }
}

/// Moves the point to the maximum over all that is not `held`.
pub(crate) fn maximise(
    design: &Design,
    family: &dyn Family,
    point: &mut Point,
    held: &[usize],
) -> Result<Reduced, OneStageError> {
    let stuck = |why: &str| OneStageError::Unconverged(why.to_owned());
    let mut here =
        reduce(design, family, point).ok_or_else(|| stuck("the likelihood is 0 at its start"))?;
    let (name, mut drifting) = (|term: usize| design.names[term].clone(), 0);
    for round in 0..200 {
        let root = here.inverse_root(held).map_err(|term| {
            if round == 0 {
                OneStageError::Aliased(name(term))
            } else {
                OneStageError::Separation(name(term))
            }
        })?;
        let standardised = root.tr_mul(&here.total.gradient);
        let (step, decrement) =
            (&root * &standardised, standardised.norm_squared() + here.own_decrement);
        // Under separation the gain vanishes while the steps stay near 1, in columns that reach to 1.
        drifting = if decrement < 1e-6 && step.amax() > 0.3 { drifting + 1 } else { 0 };
        if drifting == 3 {
            return Err(OneStageError::Separation(name(step.iamax())));
        }
        let moved = |length: f64| {
            let own = |((own, block), (alone, coupling)): ((&Vec<f64>, &Block), &OwnStep)| {
                let shared = DVector::from_iterator(
                    coupling.ncols(),
                    point.places(design, block).map(|place| step[place]),
                );
                own.iter()
                    .zip(&(alone - coupling * shared))
                    .map(|(value, change)| value + length * change)
                    .collect()
            };
            let next = Point {
                own: point.own.iter().zip(&design.blocks).zip(&here.steps).map(own).collect(),
                shared: point
                    .shared
                    .iter()
                    .zip(&step)
                    .map(|(value, change)| value + length * change)
                    .collect(),
            };
            // Close to the top, the gain is less than the error of the likelihood itself.
            let least = here.total.value
                - 1e-12 * here.total.value.abs()
                - if decrement < 1e-3 { 1e-3 } else { 0.0 };
            reduce(design, family, &next)
                .filter(|there| there.total.value >= least)
                .map(|there| (next, there))
        };
        (*point, here) = (0..60)
            .find_map(|halvings| moved(0.5_f64.powi(halvings)))
            .ok_or_else(|| stuck("no step raises the likelihood"))?;
        if decrement < 1e-11 && step.amax() < 1e-3 {
            return Ok(here);
        }
    }
    Err(stuck("the estimates still move after 200 steps"))
}
