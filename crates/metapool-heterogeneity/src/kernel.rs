//! The fused pass: every sum that the solvers need at one τ², four studies at a time.
//!
//! The instruction set is chosen at run time. The lanes are always four and no operation is fused,
//! so every processor gives the same bits.

use std::ops::{Add, Mul};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};

pub(crate) const LANES: usize = 4;

/// Four studies. A lane without a study has infinite variance, and so no weight.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Block {
    pub(crate) deviation: [f64; LANES],
    pub(crate) variance: [f64; LANES],
}

impl Block {
    pub(crate) const EMPTY: Self =
        Self { deviation: [0.0; LANES], variance: [f64::INFINITY; LANES] };

    #[inline]
    pub(crate) fn clear(&mut self, lane: usize) {
        (self.deviation[lane], self.variance[lane]) = (0.0, f64::INFINITY);
    }
}

/// `sums[m][j]` is Σ u^(m+1)·d^j, for relative weights u and deviations d.
pub(crate) type Sums<T = f64> = [[T; 3]; 3];

/// One study's part of each sum, or four studies' parts.
#[inline(always)]
pub(crate) fn terms<T: Copy + Mul<Output = T>>(u: T, d: T) -> Sums<T> {
    let (uu, ud) = (u * u, u * d);
    let uud = u * ud;
    [[u, ud, ud * d], [uu, uud, ud * ud], [uu * u, uu * ud, uud * ud]]
}

#[inline(always)]
fn accumulate<T: Copy + Add<Output = T>>(sums: &mut Sums<T>, terms: Sums<T>) {
    for m in 0..3 {
        for j in 0..3 {
            sums[m][j] = sums[m][j] + terms[m][j];
        }
    }
}

/// The sums over runs of blocks, with u = `scale`/(v + τ²).
#[inline]
pub(crate) fn pass<const RUNS: usize>(
    level: Level,
    runs: [&[Block]; RUNS],
    scale: f64,
    tau2: f64,
) -> Sums {
    dispatch!(level, simd => lanes(simd, runs, scale, tau2))
}

#[inline(always)]
pub(crate) fn lanes<S: Simd, const RUNS: usize>(
    simd: S,
    runs: [&[Block]; RUNS],
    scale: f64,
    tau2: f64,
) -> Sums {
    let (scale, tau2) = (f64x4::splat(simd, scale), f64x4::splat(simd, tau2));
    let mut sums = [[f64x4::splat(simd, 0.0); 3]; 3];
    for run in runs {
        for block in run {
            let u = scale / (f64x4::load_array_ref(simd, &block.variance) + tau2);
            accumulate(&mut sums, terms(u, f64x4::load_array_ref(simd, &block.deviation)));
        }
    }
    let mut totals = [[0.0; 3]; 3];
    for m in 0..3 {
        for j in 0..3 {
            let [a, b, c, d] = sums[m][j].to_array();
            totals[m][j] = (a + c) + (b + d);
        }
    }
    totals
}

/// The same pass, one study at a time: the baseline of the benchmarks.
pub(crate) fn scalar_pass(blocks: &[Block], scale: f64, tau2: f64) -> Sums {
    let mut sums = [[0.0; 3]; 3];
    for block in blocks {
        for lane in 0..LANES {
            accumulate(
                &mut sums,
                terms(scale / (block.variance[lane] + tau2), block.deviation[lane]),
            );
        }
    }
    sums
}
