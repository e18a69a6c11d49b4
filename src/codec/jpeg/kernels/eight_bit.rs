//! The kernels for 8-bit samples.

use fearless_simd::{Level, dispatch};

use super::divisors::Divisors;
use super::{Block, Kernels, QuantizationTable, Quantized, portable};
#[cfg(target_arch = "x86_64")]
use super::{avx2_blocks, avx2_colors};

/// Uses the AVX2 kernels where they can run, and the portable ones on other processors and for leftovers.
pub(in crate::codec::jpeg) struct Kernels8 {
    level: Level,
}

impl Default for Kernels8 {
    fn default() -> Self {
        Self { level: Level::new() }
    }
}

#[cfg(test)]
impl Kernels8 {
    /// The kernels of a processor without AVX2.
    pub fn portable() -> Self {
        Self { level: Level::baseline() }
    }
}

impl Kernels for Kernels8 {
    type JpegSample = u8;
    type Divisors = Divisors;

    fn precision(&self) -> u32 {
        8
    }

    fn inverse(&self, blocks: &mut [Block], steps: &QuantizationTable, out: &mut [u8], stride: usize) {
        #[cfg(target_arch = "x86_64")]
        let done = self.level.as_avx2().map_or(0, |avx2| {
            avx2_blocks::inverse(avx2, blocks.as_chunks_mut().0, steps, out, stride);
            blocks.len() / 2 * 2
        });
        #[cfg(not(target_arch = "x86_64"))]
        let done = 0;
        if done < blocks.len() {
            let (blocks, out) = (&mut blocks[done..], &mut out[8 * done..]);
            dispatch!(self.level, simd => portable::inverse(simd, blocks, steps, out, stride));
        }
    }

    fn divisors(&self, steps: &QuantizationTable) -> Divisors {
        Divisors::new(steps)
    }

    fn forward(&self, samples: &[u8], stride: usize, divisors: &Divisors, blocks: &mut [Quantized]) {
        #[cfg(target_arch = "x86_64")]
        let done = self.level.as_avx2().map_or(0, |avx2| {
            avx2_blocks::forward(avx2, samples, stride, divisors, blocks.as_chunks_mut().0);
            blocks.len() / 2 * 2
        });
        #[cfg(not(target_arch = "x86_64"))]
        let done = 0;
        if done < blocks.len() {
            let (samples, blocks) = (&samples[8 * done..], &mut blocks[done..]);
            dispatch!(self.level, simd => portable::forward(simd, samples, stride, divisors, blocks));
        }
    }

    fn put_row(&self, row: &mut [u8], staging: &mut [u8], fill: impl FnOnce(&mut [u8])) {
        let (samples, rest) = row.split_at_mut(staging.len());
        fill(samples);
        rest.fill(0);
    }

    fn get_row<'a>(&self, row: &'a [u8], staging: &'a mut [u8]) -> &'a [u8] {
        &row[..staging.len()]
    }

    fn to_rgb(&self, [luma, blue, red]: [&[u8]; 3], rgb: &mut [u8]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.level.as_avx2().filter(|_| rgb.len() >= 3 * avx2_colors::PIXELS) {
            return avx2_colors::to_rgb(avx2, [luma, blue, red], rgb);
        }
        dispatch!(self.level, _ => portable::to_rgb([luma, blue, red], rgb));
    }

    fn to_ycbcr(&self, rgb: &[u8], [luma, blue, red]: [&mut [u8]; 3]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.level.as_avx2().filter(|_| rgb.len() >= 3 * avx2_colors::PIXELS) {
            return avx2_colors::to_ycbcr(avx2, rgb, [luma, blue, red]);
        }
        dispatch!(self.level, _ => portable::to_ycbcr(rgb, [luma, blue, red]));
    }
}
