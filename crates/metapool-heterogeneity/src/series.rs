//! The sums of a large sample at any τ², in constant time.
//!
//! The half-line is cut into cells, eight to each doubling of τ² + reference. Within a cell a weight
//! moves by at most 1/16, so the sums are short power series about its centre. A cell's
//! coefficients cost one long pass, made when the cell is first needed.

use std::sync::OnceLock;

use crate::Sample;
use crate::kernel::Sums;

/// The last term is at most C(17, 2)/16¹⁵ of the first, which is below rounding.
const TERMS: usize = 16;
/// A cell is named by the exponent and the first three bits of its τ² + reference.
const SHIFT: u32 = 52 - 3;
const FIRST_CELL: u64 = 1.0_f64.to_bits() >> SHIFT;
const CELLS: usize = 8 * 64;

/// `[m][j]` is Σ u^(m+1)·d^j at the centre of a cell.
type Powers = [[f64; 3]; TERMS + 2];

#[derive(Debug)]
pub(crate) struct Series {
    cells: Vec<OnceLock<Box<Powers>>>,
}

impl Series {
    pub(crate) fn new() -> Self {
        Self { cells: (0..CELLS).map(|_| OnceLock::new()).collect() }
    }

    /// What a pass over `sample` would give; `None` beyond the last cell.
    pub(crate) fn sums(&self, sample: &Sample, tau2: f64) -> Option<Sums> {
        let scale = sample.reference + tau2;
        let cell = scale.to_bits() >> SHIFT;
        let centre = f64::from_bits((cell << SHIFT) | (1 << (SHIFT - 1)));
        let slot = self.cells.get(usize::try_from(cell.checked_sub(FIRST_CELL)?).ok()?)?;
        let powers = slot.get_or_init(|| Box::new(powers(sample, centre)));

        // u becomes (1 + x)·u/(1 + x·u), whose powers are binomial series in x·u.
        let x = (scale - centre) / centre;
        let mut sums = [[0.0; 3]; 3];
        for (m, row) in sums.iter_mut().enumerate() {
            let mut coefficient = (1.0 + x).powi(m as i32 + 1);
            for (n, power) in powers[m..m + TERMS].iter().enumerate() {
                for (sum, term) in row.iter_mut().zip(power) {
                    *sum += coefficient * term;
                }
                coefficient *= -x * ((m + n + 1) as f64 / (n + 1) as f64);
            }
        }
        Some(sums)
    }
}

fn powers(sample: &Sample, centre: f64) -> Powers {
    let mut powers = [[0.0; 3]; TERMS + 2];
    for block in &sample.blocks {
        for (d, v) in block.deviation.into_iter().zip(block.variance) {
            let u = centre / (v - sample.reference + centre);
            let mut terms = [1.0, d, d * d];
            for row in &mut powers {
                for (sum, term) in row.iter_mut().zip(&mut terms) {
                    *term *= u;
                    *sum += *term;
                }
            }
        }
    }
    powers
}
