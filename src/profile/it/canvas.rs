//! One row of a composed page, as the exact area average of what is painted on it.

use crate::Result;
use crate::limits::{Budget, Buffer};

/// One composed pixel in the fixed-point units of page positions. Integer sums cannot drift as floats would.
pub(super) const PIXEL: i64 = 1 << FRACTION_BITS;
const FRACTION_BITS: u32 = 20;

/// A set of the page's inks, a bit each.
pub(super) type InkSet = u64;

/// Accumulates a row from horizontal slices. It stores differences, so a long run costs no more than a short one.
pub(super) struct Canvas {
    inks: usize,
    /// For each pixel and ink, how much more it has than the pixel to its left.
    steps: Buffer<i64>,
    /// The tint of each ink at the position that painting has reached.
    tints: [u8; InkSet::BITS as usize],
    left: i64,
    slice_height: i64,
}

impl Canvas {
    pub fn new(width: u32, inks: usize, budget: &Budget) -> Result<Self> {
        let steps = budget.zeroed((width as usize + 1).saturating_mul(inks), "a row of the page")?;
        Ok(Self { inks, steps, tints: [0; _], left: 0, slice_height: 0 })
    }

    /// Starts a slice whose first pixel lies at `left`.
    pub fn begin_slice(&mut self, left: i64, height: i64) {
        (self.tints, self.left, self.slice_height) = ([0; _], left, height);
    }

    /// Sets the tint of one ink from `x` to the right, until it is set again.
    #[inline]
    pub fn set(&mut self, ink: usize, x: i64, tint: u8) {
        let before = std::mem::replace(&mut self.tints[ink], tint);
        if tint != before {
            let (step, x) = ((i64::from(tint) - i64::from(before)) * self.slice_height, x - self.left);
            let (at, fraction) = ((x >> FRACTION_BITS) as usize * self.inks + ink, x & (PIXEL - 1));
            self.steps[at] += step * (PIXEL - fraction);
            self.steps[at + self.inks] += step * fraction;
        }
    }

    /// Sets the tint of these inks to 0 from `x` to the right.
    #[inline]
    pub fn clear(&mut self, mut inks: InkSet, x: i64) {
        while inks != 0 {
            self.set(inks.trailing_zeros() as usize, x, 0);
            inks &= inks - 1;
        }
    }

    /// Writes the row, a byte for each ink of each pixel, and clears the canvas.
    pub fn take_row(&mut self, row: &mut [u8]) {
        let mut sums = [PIXEL * PIXEL / 2; InkSet::BITS as usize];
        for (pixel, steps) in row.chunks_exact_mut(self.inks).zip(self.steps.chunks_exact_mut(self.inks)) {
            for ((tint, step), sum) in pixel.iter_mut().zip(steps).zip(&mut sums) {
                *sum += std::mem::take(step);
                *tint = (*sum >> (2 * FRACTION_BITS)) as u8;
            }
        }
        self.steps[row.len()..][..self.inks].fill(0);
    }

    /// Discards a row that was left half done.
    pub fn reset(&mut self) {
        self.steps.fill(0);
    }
}
