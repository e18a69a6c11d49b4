//! Changes the size of a picture as its rows are asked for.

use crate::Result;
use crate::limits::Budget;
use crate::sample::Mixer;

/// It holds nothing if the size stays the same.
pub(super) struct Resampler(Option<Mixer<f32>>);

impl Resampler {
    pub fn new(from: (u32, u32), to: (u32, u32), channels: usize, is_smooth: bool, budget: &Budget) -> Result<Self> {
        (from != to).then(|| Mixer::new(from, to, channels, is_smooth, budget)).transpose().map(Self)
    }

    /// Makes the next row from as many rows of `source` as it needs.
    pub fn next_row(&mut self, out: &mut [f32], mut source: impl FnMut(&mut [f32]) -> Result<()>) -> Result<()> {
        let Some(mixer) = &mut self.0 else { return source(out) };
        while !mixer.give(out) {
            mixer.take(&mut source)?;
        }
        Ok(())
    }
}
