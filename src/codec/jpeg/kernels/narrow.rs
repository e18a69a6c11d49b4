//! The kernels for 8-bit samples.

use std::array::from_fn;
use std::sync::LazyLock;

use libjpeg_turbo_rs::encode::pipeline::compute_reciprocal;
use libjpeg_turbo_rs::simd::{self, EncoderSimdRoutines, QuantDivisors, SimdRoutines};

use super::{Block, Kernels, Quantized, Steps};
#[cfg(target_arch = "x86_64")]
use super::{avx2_blocks, avx2_colors};
use crate::codec::jpeg::batch::with_mask;
use crate::codec::jpeg::tables::ZIGZAG;

static DECODING: LazyLock<SimdRoutines> = LazyLock::new(simd::detect);
static ENCODING: LazyLock<EncoderSimdRoutines> = LazyLock::new(simd::detect_encoder);

/// Our AVX2 kernels where they can run, and the library's for other processors and for leftovers.
pub(in crate::codec::jpeg) struct Narrow {
    #[cfg(target_arch = "x86_64")]
    avx2: Option<fearless_simd::Avx2>,
}

impl Default for Narrow {
    fn default() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: fearless_simd::Level::new().as_avx2(),
        }
    }
}

#[cfg(test)]
impl Narrow {
    /// The kernels of a processor without AVX2.
    pub fn portable() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: None,
        }
    }
}

impl Kernels for Narrow {
    type Sample = u8;
    type Divisors = QuantDivisors;

    fn precision(&self) -> u32 {
        8
    }

    fn inverse(&self, blocks: &mut [Block], steps: &Steps, out: &mut [u8], stride: usize) {
        #[cfg(target_arch = "x86_64")]
        let done = self.avx2.map_or(0, |avx2| {
            avx2_blocks::inverse(avx2, blocks.as_chunks_mut().0, steps, out, stride);
            blocks.len() / 2 * 2
        });
        #[cfg(not(target_arch = "x86_64"))]
        let done = 0;
        let (transform, mut samples) = (DECODING.idct_islow, [0; 64]);
        for (index, block) in blocks.iter_mut().enumerate().skip(done) {
            transform(block, steps, &mut samples);
            *block = [0; 64];
            for (row, samples) in samples.as_chunks::<8>().0.iter().enumerate() {
                out[row * stride + index * 8..][..8].copy_from_slice(samples);
            }
        }
    }

    fn divisors(&self, steps: &Steps) -> QuantDivisors {
        fn zigzag<T: Copy>(values: [T; 64]) -> [T; 64] {
            ZIGZAG.map(|place| values[usize::from(place)])
        }
        // The transform's results are eight times too large.
        let divisors = steps.map(|step| step.saturating_mul(8));
        let parts = divisors.map(compute_reciprocal);
        let (reciprocals, corrections) = (parts.map(|part| part.0), parts.map(|part| part.1));
        let (scales, shifts) = (parts.map(|part| part.2), parts.map(|part| part.3));
        QuantDivisors {
            divisors,
            reciprocals,
            corrections,
            shifts,
            scales,
            divisors_zigzag: zigzag(divisors),
            reciprocals_zigzag: zigzag(reciprocals),
            corrections_zigzag: zigzag(corrections),
            shifts_zigzag: zigzag(shifts),
            scales_zigzag: zigzag(scales),
            float_divisors: [0.0; 64],
            float_divisors_zigzag: [0.0; 64],
        }
    }

    fn forward(&self, samples: &[u8], stride: usize, divisors: &QuantDivisors, blocks: &mut [Quantized]) {
        #[cfg(target_arch = "x86_64")]
        let done = self.avx2.map_or(0, |avx2| {
            avx2_blocks::forward(avx2, samples, stride, divisors, blocks.as_chunks_mut().0);
            blocks.len() / 2 * 2
        });
        #[cfg(not(target_arch = "x86_64"))]
        let done = 0;
        let (transform, mut coefficients) = (ENCODING.fdct_quantize, [0; 64]);
        for (index, block) in blocks.iter_mut().enumerate().skip(done) {
            let centered: [[i16; 8]; 8] = from_fn(|row| {
                let row = &samples[row * stride + index * 8..][..8];
                from_fn(|column| i16::from(row[column]) - 128)
            });
            transform(&mut bytemuck::cast(centered), divisors, &mut coefficients);
            *block = with_mask(coefficients);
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
        if let Some(avx2) = self.avx2.filter(|_| rgb.len() >= 3 * avx2_colors::PIXELS) {
            return avx2_colors::to_rgb(avx2, [luma, blue, red], rgb);
        }
        DECODING.ycbcr_to_rgb_row(luma, blue, red, rgb, rgb.len() / 3);
    }

    fn to_ycbcr(&self, rgb: &[u8], [luma, blue, red]: [&mut [u8]; 3]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2.filter(|_| rgb.len() >= 3 * avx2_colors::PIXELS) {
            return avx2_colors::to_ycbcr(avx2, rgb, [luma, blue, red]);
        }
        ENCODING.rgb_to_ycbcr_row(rgb, luma, blue, red, rgb.len() / 3);
    }
}
