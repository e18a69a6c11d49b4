//! Kernels for any precision, written for the compiler to vectorize.
//!
//! The transforms are the factorization of Loeffler, Ligtenberg and Moschytz, multiplied out. With 13-bit constants
//! and these two roundings they are libjpeg's "accurate integer" method, which decides every decoded pixel.

use std::array::from_fn;

use super::{Block, JpegSample, QuantizationTable, Quantized, vectorized};
use crate::codec::jpeg::batch::with_mask;
use crate::codec::jpeg::tables::ZIGZAG;

const CONSTANT_BITS: u32 = 13;

/// The weight of frequency `row` in sample `column`. The other four samples mirror these, negated for odd rows.
pub(super) const BASIS: [[i16; 4]; 8] = [
    [8192, 8192, 8192, 8192],
    [11363, 9633, 6437, 2260],
    [10703, 4433, -4433, -10703],
    [9633, -2259, -11362, -6436],
    [8192, -8192, -8192, 8192],
    [6437, -11362, 2261, 9633],
    [4433, -10704, 10704, -4433],
    [2260, -6436, 9633, -11363],
];

/// The weights of red, green and blue in Y, Cb and Cr, in 16 fractional bits (ITU-T T.871, clause 7).
pub(super) const YCBCR_WEIGHTS: [[i32; 3]; 3] = [[19595, 38470, 7471], [-11059, -21709, 32768], [32768, -27439, -5329]];

/// What is added to the weighted sums for Y, Cb and Cr, to center and round them.
pub(super) const fn ycbcr_biases(precision: u32) -> [i32; 3] {
    // Chroma is rounded by just under a half, so that the largest value does not overflow.
    let chroma = (1 << (precision + 15)) + (1 << 15) - 1;
    [1 << 15, chroma, chroma]
}

/// The weights of Cb and Cr in red, green and blue.
pub(super) const RGB_WEIGHTS: [[i32; 2]; 3] = [[0, 91881], [-22554, -46802], [116130, 0]];

type Square = [[i32; 8]; 8];

/// The fractional bits kept between a transform's two passes.
const fn kept_bits(precision: u32) -> u32 {
    if precision == 8 { 2 } else { 1 }
}

// The shifts that end each pass over 8-bit samples.
pub(super) const FIRST_SHIFT: i32 = (CONSTANT_BITS - kept_bits(8)) as i32;
pub(super) const LAST_FORWARD_SHIFT: i32 = (CONSTANT_BITS + kept_bits(8)) as i32;
pub(super) const LAST_INVERSE_SHIFT: i32 = LAST_FORWARD_SHIFT + 3;

/// The value of all 8-bit samples of a block that has no AC coefficients.
#[inline(always)]
pub(super) fn flat_sample(dc: i16, step: u16) -> u8 {
    (((i32::from(dc.wrapping_mul(step as i16)) + 4) >> 3) + 128).clamp(0, 255) as u8
}

#[inline(always)]
fn transposed(square: Square) -> Square {
    from_fn(|row| from_fn(|column| square[column][row]))
}

/// Damaged data may overflow the sum. Wrapping then gives wrong pixels, and no panic.
#[inline(always)]
fn weighted(sum: i32, value: i32, weight: i16) -> i32 {
    sum.wrapping_add(value.wrapping_mul(weight.into()))
}

#[inline(always)]
fn inverse_columns(input: Square, shift: u32) -> Square {
    let mut output = [[0; 8]; 8];
    for place in 0..4 {
        let mut sums = [[1 << (shift - 1); 8], [0; 8]];
        for (frequency, values) in input.iter().enumerate() {
            for (sum, &value) in sums[frequency % 2].iter_mut().zip(values) {
                *sum = weighted(*sum, value, BASIS[frequency][place]);
            }
        }
        let [even, odd] = sums;
        output[place] = from_fn(|column| even[column].wrapping_add(odd[column]) >> shift);
        output[7 - place] = from_fn(|column| even[column].wrapping_sub(odd[column]) >> shift);
    }
    output
}

#[inline(always)]
fn forward_columns(input: Square, shift: u32) -> Square {
    let mut output = [[1 << (shift - 1); 8]; 8];
    for (frequency, sums) in output.iter_mut().enumerate() {
        let mirror = if frequency % 2 == 0 { 1 } else { -1 };
        for (place, weight) in BASIS[frequency].into_iter().enumerate() {
            for (column, sum) in sums.iter_mut().enumerate() {
                *sum = weighted(*sum, input[place][column] + mirror * input[7 - place][column], weight);
            }
        }
        sums.iter_mut().for_each(|sum| *sum >>= shift);
    }
    output
}

pub(super) fn inverse<T: JpegSample>(
    blocks: &mut [Block],
    steps: &QuantizationTable,
    out: &mut [T],
    stride: usize,
    precision: u32,
) {
    let (kept, middle) = (kept_bits(precision), 1 << (precision - 1));
    vectorized(
        #[inline(always)]
        || {
            for (index, block) in blocks.iter_mut().enumerate() {
                let scaled: [i32; 64] = from_fn(|place| i32::from(block[place]) * i32::from(steps[place]));
                *block = [0; 64];
                let half_done = transposed(inverse_columns(bytemuck::cast(scaled), CONSTANT_BITS - kept));
                let done = transposed(inverse_columns(half_done, CONSTANT_BITS + kept + 3));
                for (row, values) in done.into_iter().enumerate() {
                    let samples = values.map(|value| T::truncate((value + middle).clamp(0, 2 * middle - 1) as u32));
                    out[row * stride + index * 8..][..8].copy_from_slice(&samples);
                }
            }
        },
    );
}

pub(super) fn forward<T: JpegSample>(
    samples: &[T],
    stride: usize,
    steps: &QuantizationTable,
    blocks: &mut [Quantized],
    precision: u32,
) {
    let (kept, middle) = (kept_bits(precision), 1 << (precision - 1));
    for (index, block) in blocks.iter_mut().enumerate() {
        let centered =
            from_fn(|column| from_fn(|row| samples[row * stride + index * 8 + column].into() as i32 - middle));
        let half_done = transposed(forward_columns(centered, CONSTANT_BITS - kept));
        let done: [i32; 64] = bytemuck::cast(forward_columns(half_done, CONSTANT_BITS + kept));
        *block = with_mask(ZIGZAG.map(usize::from).map(|place| {
            let (value, divisor) = (done[place], 8 * i32::from(steps[place]));
            (value.signum() * ((value.abs() + divisor / 2) / divisor)) as i16
        }));
    }
}

pub(super) fn to_rgb<T: JpegSample>([luma, blue, red]: [&[T]; 3], rgb: &mut [T], precision: u32) {
    let middle = 1i64 << (precision - 1);
    for (((pixel, &luma), &blue), &red) in rgb.as_chunks_mut().0.iter_mut().zip(luma).zip(blue).zip(red) {
        let [luma, blue, red] = [luma, blue, red].map(|sample| i64::from(sample.into()));
        *pixel = RGB_WEIGHTS.map(|[of_blue, of_red]| {
            let offset = (i64::from(of_blue) * (blue - middle) + i64::from(of_red) * (red - middle) + (1 << 15)) >> 16;
            T::truncate((luma + offset).clamp(0, 2 * middle - 1) as u32)
        });
    }
}

pub(super) fn to_ycbcr<T: JpegSample>(rgb: &[T], ycbcr: [&mut [T]; 3], precision: u32) {
    for ((out, weights), bias) in ycbcr.into_iter().zip(YCBCR_WEIGHTS).zip(ycbcr_biases(precision)) {
        for (sample, pixel) in out.iter_mut().zip(rgb.as_chunks::<3>().0) {
            let sum: i32 = pixel.iter().zip(weights).map(|(&value, weight)| value.into() as i32 * weight).sum();
            *sample = T::truncate(((sum + bias) >> 16) as u32);
        }
    }
}

/// Upsamples by two across. It blends `near` with `far` 3 to 1, and then each sample with its neighbour 3 to 1.
///
/// `out` is twice as long as the rows, which have two samples or more. `bias` rounds even and odd samples.
#[inline(always)]
pub(in crate::codec::jpeg) fn upsample_across<T: JpegSample>(near: &[T], far: &[T], bias: [u16; 2], out: &mut [T]) {
    // Sixteen times a 12-bit sample just fits.
    let column = |near: T, far: T| 3 * near.into() as u16 + far.into() as u16;
    let blend = |own: u16, other: u16, bias: u16| T::truncate(((3 * own + other + bias) >> 4).into());
    let (last, far) = (near.len() - 1, &far[..near.len()]);
    let (first_column, last_column) = (column(near[0], far[0]), column(near[last], far[last]));
    out[0] = blend(first_column, first_column, bias[0]);
    out[2 * last + 1] = blend(last_column, last_column, bias[1]);
    let (left, right) = (near.iter().zip(far), near[1..].iter().zip(&far[1..]));
    for ((pair, left), right) in out[1..].as_chunks_mut().0.iter_mut().zip(left).zip(right) {
        let (left, right) = (column(*left.0, *left.1), column(*right.0, *right.1));
        *pair = [blend(left, right, bias[1]), blend(right, left, bias[0])];
    }
}

/// Upsamples by two down, by blending `near` with `far` 3 to 1.
#[inline(always)]
pub(in crate::codec::jpeg) fn upsample_down<T: JpegSample>(near: &[T], far: &[T], bias: u16, out: &mut [T]) {
    for ((sample, &near), &far) in out.iter_mut().zip(near).zip(far) {
        *sample = T::truncate(((3 * near.into() as u16 + far.into() as u16 + bias) >> 2).into());
    }
}

/// Averages boxes of 2 samples across and `ROWS` down. The rounding alternates, so that it has no drift.
#[inline(always)]
pub(in crate::codec::jpeg) fn downsample<T: JpegSample, const ROWS: usize>(rows: [&[T]; ROWS], out: &mut [T]) {
    let rows = rows.map(|row| &row.as_chunks::<2>().0[..out.len()]);
    for (index, sample) in out.iter_mut().enumerate() {
        let sum: u16 = rows.iter().map(|row| row[index][0].into() as u16 + row[index][1].into() as u16).sum();
        *sample = T::truncate(((sum + ROWS as u16 - 1 + (index as u16 & 1)) >> ROWS).into());
    }
}

#[inline(always)]
pub(in crate::codec::jpeg) fn interleave<T: JpegSample, const COUNT: usize>(rows: [&[T]; COUNT], out: &mut [T]) {
    let pixels = out.as_chunks_mut::<COUNT>().0;
    let rows = rows.map(|row| &row[..pixels.len()]);
    for (index, pixel) in pixels.iter_mut().enumerate() {
        *pixel = from_fn(|component| rows[component][index]);
    }
}

/// Splits interleaved `samples` into one row for each component.
#[inline(always)]
pub(in crate::codec::jpeg) fn separate<T: JpegSample, const COUNT: usize>(samples: &[T], rows: [&mut [T]; COUNT]) {
    let pixels = samples.as_chunks::<COUNT>().0;
    let mut rows = rows.map(|row| &mut row[..pixels.len()]);
    for (index, pixel) in pixels.iter().enumerate() {
        for (row, &sample) in rows.iter_mut().zip(pixel) {
            row[index] = sample;
        }
    }
}
