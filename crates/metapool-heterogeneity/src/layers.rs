//! Data sets turned on their side, so that each has a lane.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use crate::real::WIDTH;

/// The most studies in a lane. With more, one data set fills the vectors well enough by itself.
pub(crate) const DEPTH: usize = 128;

/// One study of each data set.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Layer {
    pub(crate) estimate: [f64; WIDTH],
    pub(crate) variance: [f64; WIDTH],
}

/// Where each lane's data set lies among all the estimates and variances.
pub(crate) struct Sources<'a> {
    pub(crate) estimates: &'a [f64],
    pub(crate) variances: &'a [f64],
    pub(crate) starts: [usize; WIDTH],
    pub(crate) sizes: [f64; WIDTH],
    /// The greatest size, from 2 to `DEPTH`.
    pub(crate) depth: usize,
}

impl Sources<'_> {
    /// Fills the layers, eight at a time, so the slices must reach to the next multiple of eight
    /// rows of each data set. Past a data set's end they hold whatever follows it.
    #[inline(always)]
    pub(crate) fn spread<S: Simd>(&self, simd: S, layers: &mut [Layer]) {
        for (part, layers) in
            layers.as_chunks_mut::<8>().0.iter_mut().enumerate().take(self.depth.div_ceil(8))
        {
            for (half, starts) in (0..2).zip(self.starts.as_chunks::<8>().0) {
                for (layer, row) in
                    layers.iter_mut().zip(&turned(simd, self.estimates, starts, 8 * part))
                {
                    row.store_slice(&mut layer.estimate[8 * half..][..8]);
                }
                for (layer, row) in
                    layers.iter_mut().zip(&turned(simd, self.variances, starts, 8 * part))
                {
                    row.store_slice(&mut layer.variance[8 * half..][..8]);
                }
            }
        }
    }
}

/// The square of eight values from each of eight places, transposed by three perfect shuffles.
#[inline(always)]
fn turned<S: Simd>(simd: S, values: &[f64], starts: &[usize; 8], offset: usize) -> [f64x8<S>; 8] {
    macro_rules! rows {
        ($($place:literal)+) => { [$(f64x8::load_array_ref(simd, values.get(starts[$place] + offset..).and_then(<[f64]>::first_chunk).unwrap_or(&[0.0; 8]))),+] };
    }
    shuffled(shuffled(shuffled(rows!(0 1 2 3 4 5 6 7))))
}

#[inline(always)]
fn shuffled<S: Simd>([a, b, c, d, e, f, g, h]: [f64x8<S>; 8]) -> [f64x8<S>; 8] {
    let ((a, e), (b, f), (c, g), (d, h)) =
        (a.interleave(e), b.interleave(f), c.interleave(g), d.interleave(h));
    [a, e, b, f, c, g, d, h]
}
