//! Reduces a picture row by row: each new pixel is the mean of the area that it covers.

use ferrotiff::Result;

use super::picture::zeroed_rows;

/// The size within `most` by `most` that keeps the proportions. Nothing is enlarged.
pub fn fit((width, height): (u32, u32), most: u32) -> (u32, u32) {
    let longest = u64::from(width.max(height).max(most));
    let side = |side: u32| ((u64::from(side) * u64::from(most) + longest / 2) / longest).max(1) as u32;
    (side(width), side(height))
}

/// The cells of a line of `new` that the cell `at` of a line of `old` covers, each with the share of it covered.
fn shares(at: u32, old: u32, new: u32) -> impl Iterator<Item = (usize, f32)> {
    let (old, new) = (u64::from(old), u64::from(new));
    let (start, end) = (u64::from(at) * new, (u64::from(at) + 1) * new);
    (start / old..end.div_ceil(old))
        .map(move |cell| (cell as usize, (end.min((cell + 1) * old) - start.max(cell * old)) as f32 / old as f32))
}

pub struct Reducer {
    from: (u32, u32),
    to: (u32, u32),
    channels: usize,
    rows_given: u32,
    /// The rows so far of the new row, weighted and added up.
    sums: Vec<f32>,
    reduced: Vec<f32>,
}

impl Reducer {
    pub fn new(from: (u32, u32), to: (u32, u32), channels: usize) -> Result<Self> {
        let row = |width: u32| zeroed_rows(width as usize * channels);
        Ok(Self { from, to, channels, rows_given: 0, sums: row(from.0)?, reduced: row(to.0)? })
    }

    /// Takes the next row, and gives a new one if that completes it.
    pub fn push(&mut self, row: impl Iterator<Item = f32> + Clone) -> Option<&[f32]> {
        let y = self.rows_given;
        self.rows_given += 1;
        let is_complete = u64::from(y + 1) * u64::from(self.to.1) / u64::from(self.from.1)
            > u64::from(y) * u64::from(self.to.1) / u64::from(self.from.1);
        for (nth, (_, share)) in shares(y, self.from.1, self.to.1).enumerate() {
            self.sums.iter_mut().zip(row.clone()).for_each(|(sum, sample)| *sum += share * sample);
            if nth == 0 && is_complete {
                self.narrow();
            }
        }
        is_complete.then_some(&self.reduced)
    }

    fn narrow(&mut self) {
        self.reduced.fill(0.0);
        for (x, pixel) in (0..).zip(self.sums.chunks_exact(self.channels)) {
            for (cell, share) in shares(x, self.from.0, self.to.0) {
                let sums = self.reduced[cell * self.channels..].iter_mut();
                sums.zip(pixel).for_each(|(sum, sample)| *sum += share * sample);
            }
        }
        self.sums.fill(0.0);
    }
}
