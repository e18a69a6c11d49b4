//! Differences between neighbouring pixels of a row, and the running sums that undo them.
//!
//! Samples have 1, 2, 4 or 8 bytes in the machine's order, and wrap round. A row holds whole samples.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x16, u16x8, u32x4, u64x2};

use super::level_with_shuffles;

const BLOCK: usize = 16;

/// The distance between a sample and the one that predicts it.
#[derive(Clone, Debug)]
pub(super) struct Stride {
    sample_bytes: usize,
    pixel_bytes: usize,
    /// Shuffles that move a block up by 1, 2, 4 and 8 pixels.
    shifts: [[u8; BLOCK]; 4],
    /// The shuffle that gives each byte of a block the same byte of the last pixel in the previous block.
    carry: [u8; BLOCK],
}

impl Stride {
    pub fn new(sample_bytes: usize, samples: usize) -> Self {
        use std::array::from_fn;
        let pixel_bytes = sample_bytes * samples;
        let shifts = from_fn(|step| from_fn(|at| at.checked_sub(pixel_bytes << step).map_or(0xff, |from| from as u8)));
        let carry = from_fn(|at| (BLOCK.saturating_sub(pixel_bytes) + at % pixel_bytes) as u8);
        Self { sample_bytes, pixel_bytes, shifts, carry }
    }

    /// Adds to each sample all those to its left.
    pub fn accumulate(&self, row: &mut [u8]) {
        let Some(level) = level_with_shuffles() else { return self.accumulate_plainly(row) };
        dispatch!(level, simd => match self.sample_bytes {
            1 => self.accumulate_with::<_, u8x16<_>>(simd, row),
            2 => self.accumulate_with::<_, u16x8<_>>(simd, row),
            4 => self.accumulate_with::<_, u32x4<_>>(simd, row),
            _ => self.accumulate_with::<_, u64x2<_>>(simd, row),
        });
    }

    fn accumulate_plainly(&self, row: &mut [u8]) {
        macro_rules! add {
            ($type:ty) => {{
                let (samples, step) = (row.as_chunks_mut().0, self.pixel_bytes / self.sample_bytes);
                for first in 0..step.min(samples.len()) {
                    let mut sum: $type = 0;
                    for sample in samples[first..].iter_mut().step_by(step) {
                        sum = sum.wrapping_add(<$type>::from_ne_bytes(*sample));
                        *sample = sum.to_ne_bytes();
                    }
                }
            }};
        }
        match self.sample_bytes {
            1 => add!(u8),
            2 => add!(u16),
            4 => add!(u32),
            _ => add!(u64),
        }
    }

    /// Writes each sample minus its left neighbour. `out` is as long as `row`.
    pub fn difference(&self, row: &[u8], out: &mut [u8]) {
        let first = self.pixel_bytes.min(row.len());
        out[..first].copy_from_slice(&row[..first]);
        macro_rules! subtract {
            ($type:ty) => {{
                let pairs = row[first..].as_chunks().0.iter().zip(row.as_chunks().0);
                for (result, (sample, left)) in out[first..].as_chunks_mut().0.iter_mut().zip(pairs) {
                    *result = <$type>::from_ne_bytes(*sample).wrapping_sub(<$type>::from_ne_bytes(*left)).to_ne_bytes();
                }
            }};
        }
        match self.sample_bytes {
            1 => subtract!(u8),
            2 => subtract!(u16),
            4 => subtract!(u32),
            _ => subtract!(u64),
        }
    }

    #[inline(always)]
    fn accumulate_with<S: Simd, V: Lanes<S>>(&self, simd: S, row: &mut [u8]) {
        match self.pixel_bytes {
            1 => self.accumulate_narrow::<S, V, 4>(simd, row),
            2..4 => self.accumulate_narrow::<S, V, 3>(simd, row),
            4..8 => self.accumulate_narrow::<S, V, 2>(simd, row),
            8..=BLOCK => self.accumulate_narrow::<S, V, 1>(simd, row),
            _ => self.accumulate_wide::<S, V>(simd, row),
        }
    }

    /// Computes the prefix sums of a block in `STEPS` shifts, then adds the last pixel of the previous block.
    #[inline(always)]
    fn accumulate_narrow<S: Simd, V: Lanes<S>, const STEPS: usize>(&self, simd: S, row: &mut [u8]) {
        let (shifts, carry) = (self.shifts, u8x16::load_array(simd, self.carry));
        let mut previous = u8x16::splat(simd, 0);
        let (blocks, tail) = row.as_chunks_mut::<BLOCK>();
        for block in blocks {
            previous = sum_block::<S, V>(simd, *block, &shifts[..STEPS], previous.swizzle_dyn(carry));
            previous.store_array(block);
        }
        if !tail.is_empty() {
            let sums = sum_block::<S, V>(simd, padded(tail), &shifts[..STEPS], previous.swizzle_dyn(carry));
            tail.copy_from_slice(&sums.as_slice()[..tail.len()]);
        }
    }

    /// A pixel is longer than a block, so no block depends on itself.
    #[inline(always)]
    fn accumulate_wide<S: Simd, V: Lanes<S>>(&self, simd: S, row: &mut [u8]) {
        for at in (self.pixel_bytes..row.len()).step_by(BLOCK) {
            let left = u8x16::from_slice(simd, &row[at - self.pixel_bytes..][..BLOCK]);
            let rest = &mut row[at..];
            if let Some(block) = rest.first_chunk_mut() {
                V::sum(u8x16::load_array(simd, *block), left).store_array(block);
            } else {
                let sums = V::sum(u8x16::load_array(simd, padded(rest)), left);
                rest.copy_from_slice(&sums.as_slice()[..rest.len()]);
            }
        }
    }
}

#[inline(always)]
fn sum_block<S: Simd, V: Lanes<S>>(simd: S, block: [u8; BLOCK], shifts: &[[u8; BLOCK]], before: u8x16<S>) -> u8x16<S> {
    let mut sums = u8x16::load_array(simd, block);
    for &shift in shifts {
        sums = V::sum(sums, sums.swizzle_dyn_precise(u8x16::load_array(simd, shift)));
    }
    V::sum(sums, before)
}

fn padded(tail: &[u8]) -> [u8; BLOCK] {
    let mut block = [0; BLOCK];
    block[..tail.len()].copy_from_slice(tail);
    block
}

/// A view of a block as samples of one size.
trait Lanes<S: Simd>: Bytes<Bytes = u8x16<S>> + std::ops::Add<Output = Self> {
    #[inline(always)]
    fn sum(left: u8x16<S>, right: u8x16<S>) -> u8x16<S> {
        (Self::from_bytes(left) + Self::from_bytes(right)).to_bytes()
    }
}

impl<S: Simd, V: Bytes<Bytes = u8x16<S>> + std::ops::Add<Output = V>> Lanes<S> for V {}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn the_plain_sums_undo_differences(mut row in vec(any::<u8>(), 0..300), size in 0..4u32, samples in 1..20usize) {
            row.truncate(row.len() >> size << size);
            let (stride, mut changed) = (Stride::new(1 << size, samples), vec![0; row.len()]);
            stride.difference(&row, &mut changed);
            stride.accumulate_plainly(&mut changed);
            prop_assert_eq!(changed, row);
        }
    }
}
