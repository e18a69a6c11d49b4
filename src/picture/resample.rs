//! Changes the size of a picture row by row: each new pixel is the mean of the area that it covers.

use crate::Result;
use crate::limits::{Budget, Buffer};

/// The cells of a line of `old` that the cell `at` of a line of `new` covers, each with its share of that cell.
fn shares(at: u32, new: u32, old: u32) -> impl Iterator<Item = (usize, f32)> {
    let (new, old) = (u64::from(new), u64::from(old));
    let (start, end) = (u64::from(at) * old, (u64::from(at) + 1) * old);
    (start / new..end.div_ceil(new))
        .map(move |cell| (cell as usize, (end.min((cell + 1) * new) - start.max(cell * new)) as f32 / old as f32))
}

pub(super) struct Resampler {
    from: (u32, u32),
    to: (u32, u32),
    channels: usize,
    rows_taken: usize,
    rows_given: u32,
    row: Buffer<f32>,
    sums: Buffer<f32>,
}

impl Resampler {
    pub fn new(from: (u32, u32), to: (u32, u32), channels: usize, budget: &Budget) -> Result<Self> {
        let len = if from == to { 0 } else { (from.0 as usize).saturating_mul(channels) };
        let row = || budget.zeroed(len, "a row of the picture");
        Ok(Self { from, to, channels, rows_taken: 0, rows_given: 0, row: row()?, sums: row()? })
    }

    /// Makes the next row from as many rows of `source` as it needs.
    pub fn next_row(&mut self, out: &mut [f32], mut source: impl FnMut(&mut [f32]) -> Result<()>) -> Result<()> {
        if self.from == self.to {
            return source(out);
        }
        self.sums.fill(0.0);
        for (y, share) in shares(self.rows_given, self.to.1, self.from.1) {
            if y == self.rows_taken {
                source(&mut self.row)?;
                self.rows_taken += 1;
            }
            self.sums.iter_mut().zip(&*self.row).for_each(|(sum, sample)| *sum += share * sample);
        }
        self.rows_given += 1;
        out.fill(0.0);
        for (x, pixel) in (0..).zip(out.chunks_exact_mut(self.channels)) {
            for (cell, share) in shares(x, self.to.0, self.from.0) {
                pixel
                    .iter_mut()
                    .zip(&self.sums[cell * self.channels..])
                    .for_each(|(sum, sample)| *sum += share * sample);
            }
        }
        Ok(())
    }
}
