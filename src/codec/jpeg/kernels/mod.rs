//! The arithmetic on blocks and rows. Every version of a kernel gives the samples that libjpeg gives.

/// An array of `$body` for each value of `$index`. Unlike a closure, it is always unrolled in its caller.
macro_rules! each {
    ($index:ident in [$($value:literal),*] => $body:expr) => {
        [$({ let $index: usize = $value; $body }),*]
    };
    ($index:ident => $body:expr) => {
        each!($index in [0, 1, 2, 3, 4, 5, 6, 7] => $body)
    };
}

#[cfg(target_arch = "x86_64")]
mod avx2_blocks;
#[cfg(target_arch = "x86_64")]
mod avx2_colors;
mod divisors;
mod narrow;
pub(super) mod plain;
mod portable;
mod wide;

#[cfg(test)]
mod tests;

use bytemuck::Pod;

pub(super) use narrow::Narrow;
pub(super) use wide::Wide;

use super::batch::{Block, Quantized};
use super::tables::Steps;

/// What holds one sample.
pub(super) trait Sample: Pod + Default + Send + Into<u32> {
    /// The low bits of `value`.
    fn truncate(value: u32) -> Self;
}

impl Sample for u8 {
    #[inline(always)]
    fn truncate(value: u32) -> Self {
        value as u8
    }
}

impl Sample for u16 {
    #[inline(always)]
    fn truncate(value: u32) -> Self {
        value as u16
    }
}

/// The kernels for one size of sample. Unless said otherwise, the length of the output decides how much is done.
pub(super) trait Kernels: Send {
    type Sample: Sample;
    /// Quantization steps in the form that `forward` wants.
    type Divisors: Send;

    fn precision(&self) -> u32;

    /// Turns blocks (row by row) into the samples that lie side by side at the start of `out`, and zeroes the blocks.
    fn inverse(&self, blocks: &mut [Block], steps: &Steps, out: &mut [Self::Sample], stride: usize);

    fn divisors(&self, steps: &Steps) -> Self::Divisors;

    /// Turns the samples at the start of `samples` into quantized blocks.
    fn forward(&self, samples: &[Self::Sample], stride: usize, divisors: &Self::Divisors, blocks: &mut [Quantized]);

    /// Lets `fill` make `staging.len()` samples, which end up in the caller's `row` with zeros after them.
    fn put_row(&self, row: &mut [u8], staging: &mut [Self::Sample], fill: impl FnOnce(&mut [Self::Sample]));

    /// The first `staging.len()` samples of the caller's `row`.
    fn get_row<'a>(&self, row: &'a [u8], staging: &'a mut [Self::Sample]) -> &'a [Self::Sample];

    fn to_rgb(&self, ycbcr: [&[Self::Sample]; 3], rgb: &mut [Self::Sample]) {
        plain::to_rgb(ycbcr, rgb, self.precision());
    }

    /// Converts all of `rgb`.
    fn to_ycbcr(&self, rgb: &[Self::Sample], ycbcr: [&mut [Self::Sample]; 3]) {
        plain::to_ycbcr(rgb, ycbcr, self.precision());
    }
}

/// Runs `work`, which must be inlined, compiled for the best instructions that this processor has.
#[inline(always)]
pub(super) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = fearless_simd::Level::new().as_avx2() {
        return fearless_simd::Simd::vectorize(avx2, work);
    }
    work()
}
