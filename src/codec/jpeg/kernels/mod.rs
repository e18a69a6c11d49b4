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
mod eight_bit;
pub(super) mod plain;
mod portable;
mod sixteen_bit;

#[cfg(test)]
mod tests;

use bytemuck::Pod;

pub(super) use eight_bit::Kernels8;
pub(super) use sixteen_bit::Kernels16;

use super::batch::{Block, Quantized};
use super::tables::QuantizationTable;

/// The integer type of one sample.
pub(super) trait JpegSample: Pod + Default + Send + Into<u32> {
    /// The low bits of `value`.
    fn truncate(value: u32) -> Self;
}

impl JpegSample for u8 {
    #[inline(always)]
    fn truncate(value: u32) -> Self {
        value as u8
    }
}

impl JpegSample for u16 {
    #[inline(always)]
    fn truncate(value: u32) -> Self {
        value as u16
    }
}

/// The kernels for one size of sample. Unless said otherwise, the length of the output decides how much is done.
pub(super) trait Kernels: Send {
    type JpegSample: JpegSample;
    /// Quantization steps in the form that `forward` wants.
    type Divisors: Send;

    fn precision(&self) -> u32;

    /// Turns blocks (row by row) into the samples that lie side by side at the start of `out`, and zeroes the blocks.
    fn inverse(&self, blocks: &mut [Block], steps: &QuantizationTable, out: &mut [Self::JpegSample], stride: usize);

    fn divisors(&self, steps: &QuantizationTable) -> Self::Divisors;

    /// Turns the samples at the start of `samples` into quantized blocks.
    fn forward(&self, samples: &[Self::JpegSample], stride: usize, divisors: &Self::Divisors, blocks: &mut [Quantized]);

    /// Calls `fill` for `staging.len()` samples, and stores them in the caller's `row` with zeros after them.
    fn put_row(&self, row: &mut [u8], staging: &mut [Self::JpegSample], fill: impl FnOnce(&mut [Self::JpegSample]));

    /// The first `staging.len()` samples of the caller's `row`.
    fn get_row<'a>(&self, row: &'a [u8], staging: &'a mut [Self::JpegSample]) -> &'a [Self::JpegSample];

    fn to_rgb(&self, ycbcr: [&[Self::JpegSample]; 3], rgb: &mut [Self::JpegSample]) {
        plain::to_rgb(ycbcr, rgb, self.precision());
    }

    /// Converts all of `rgb`.
    fn to_ycbcr(&self, rgb: &[Self::JpegSample], ycbcr: [&mut [Self::JpegSample]; 3]) {
        plain::to_ycbcr(rgb, ycbcr, self.precision());
    }
}

/// Runs `work` with AVX2 if the processor has it. `work` must be inlined, or it is not compiled for that.
#[inline(always)]
pub(super) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = fearless_simd::Level::new().as_avx2() {
        return fearless_simd::Simd::vectorize(avx2, work);
    }
    work()
}
