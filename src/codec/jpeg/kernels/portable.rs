//! The 8-bit kernels for any processor with 128-bit vectors, such as NEON or SSE2.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{i16x8, i32x4};

use super::divisors::Divisors;
use super::plain::{
    BASIS, FIRST_SHIFT, LAST_FORWARD_SHIFT, LAST_INVERSE_SHIFT, RGB_WEIGHTS, YCBCR_WEIGHTS, flat_sample, ycbcr_biases,
};
use super::{Block, QuantizationTable, Quantized};
use crate::codec::jpeg::batch::with_mask;
use crate::codec::jpeg::tables::ZIGZAG;

/// The eight rows of one block.
type BlockRows<S> = [i16x8<S>; 8];

/// Eight 32-bit sums, in two vectors.
type Sums<S> = [i32x4<S>; 2];

/// `a * a_weight + b * b_weight`, lane by lane.
#[inline(always)]
fn weigh<S: Simd>(a: i16x8<S>, a_weight: i16, b: i16x8<S>, b_weight: i16) -> Sums<S> {
    // x86 multiplies and adds adjacent lanes in one instruction. Other processors have a widening multiply-add.
    if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        let weights = i16x8::simd_from(a.simd, bytemuck::cast::<_, [i16; 8]>([[a_weight, b_weight]; 4]));
        let (low, high) = a.interleave(b);
        [low.pairwise_dot_product(weights), high.pairwise_dot_product(weights)]
    } else {
        add(a.widening_mul(a_weight).into(), b.widening_mul(b_weight).into())
    }
}

#[inline(always)]
fn add<S: Simd>(a: Sums<S>, b: Sums<S>) -> Sums<S> {
    [a[0] + b[0], a[1] + b[1]]
}

#[inline(always)]
fn subtract<S: Simd>(a: Sums<S>, b: Sums<S>) -> Sums<S> {
    [a[0] - b[0], a[1] - b[1]]
}

/// Adds what makes a later shift round to the nearest.
#[inline(always)]
fn plus_half<S: Simd>([low, high]: Sums<S>, shift: i32) -> Sums<S> {
    [low + (1 << (shift - 1)), high + (1 << (shift - 1))]
}

#[inline(always)]
fn shifted<S: Simd>([low, high]: Sums<S>, shift: i32) -> i16x8<S> {
    (low >> shift as u32).saturating_narrow(high >> shift as u32)
}

/// Three perfect shuffles of the 64 values swap their row and column numbers.
#[inline(always)]
fn transposed<S: Simd>(mut rows: BlockRows<S>) -> BlockRows<S> {
    for _ in 0..3 {
        let [(a, b), (c, d), (e, f), (g, h)] = each!(row in [0, 1, 2, 3] => rows[row].interleave(rows[row + 4]));
        rows = [a, b, c, d, e, f, g, h];
    }
    rows
}

#[inline(always)]
fn inverse_columns<S: Simd>(rows: BlockRows<S>, shift: i32) -> BlockRows<S> {
    let terms = each!(row in [0, 1, 2, 3] => {
        each!(place in [0, 1, 2, 3] => weigh(rows[row], BASIS[row][place], rows[row + 4], BASIS[row + 4][place]))
    });
    let (outer, inner) = (plus_half(terms[0][0], shift), plus_half(terms[0][1], shift));
    let even =
        [add(outer, terms[2][0]), add(inner, terms[2][1]), subtract(inner, terms[2][1]), subtract(outer, terms[2][0])];
    let odd = each!(place in [0, 1, 2, 3] => add(terms[1][place], terms[3][place]));
    each!(row => match row.min(7 - row) {
        place if row < 4 => shifted(add(even[place], odd[place]), shift),
        place => shifted(subtract(even[place], odd[place]), shift),
    })
}

#[inline(always)]
fn forward_columns<S: Simd>(rows: BlockRows<S>, shift: i32) -> BlockRows<S> {
    let sums = each!(row in [0, 1, 2, 3] => rows[row] + rows[7 - row]);
    let odd = each!(row in [0, 1, 2, 3] => rows[row] - rows[7 - row]);
    let even = [[sums[0] + sums[3], sums[1] + sums[2]], [sums[0] - sums[3], sums[1] - sums[2]]];
    each!(row => {
        let ([a, b, c, d], [outer, inner]) = (BASIS[row], even[row / 2 % 2]);
        let sum = match row % 2 {
            0 => weigh(outer, a, inner, b),
            _ => add(weigh(odd[0], a, odd[1], b), weigh(odd[2], c, odd[3], d)),
        };
        shifted(plus_half(sum, shift), shift)
    })
}

#[inline(always)]
pub(super) fn inverse<S: Simd>(
    simd: S,
    blocks: &mut [Block],
    steps: &QuantizationTable,
    out: &mut [u8],
    stride: usize,
) {
    let step_rows = bytemuck::cast::<_, [[i16; 8]; 8]>(*steps);
    let step_rows = each!(row => i16x8::simd_from(simd, step_rows[row]));
    for (index, block) in blocks.iter_mut().enumerate() {
        let dc = std::mem::take(&mut block[0]);
        let samples: [[u8; 8]; 8] = if block.iter().fold(0, |any, &value| any | value) == 0 {
            [[flat_sample(dc, steps[0]); 8]; 8]
        } else {
            let mut rows = each!(row => i16x8::from_slice(simd, &block[8 * row..][..8]));
            rows[0] |= i16x8::simd_from(simd, [dc, 0, 0, 0, 0, 0, 0, 0]);
            *block = [0; 64];
            let half_done = transposed(inverse_columns(each!(row => rows[row] * step_rows[row]), FIRST_SHIFT));
            let done = transposed(inverse_columns(half_done, LAST_INVERSE_SHIFT));
            bytemuck::cast(each!(row in [0, 2, 4, 6] => *(done[row].saturating_narrow(done[row + 1]) ^ i8::MIN)))
        };
        each!(row => out[row * stride + index * 8..][..8].copy_from_slice(&samples[row]));
    }
}

#[inline(always)]
pub(super) fn forward<S: Simd>(simd: S, samples: &[u8], stride: usize, divisors: &Divisors, blocks: &mut [Quantized]) {
    for (index, block) in blocks.iter_mut().enumerate() {
        let rows = each!(row => {
            let samples = &samples[row * stride + index * 8..][..8];
            i16x8::simd_from(simd, each!(column => i16::from(samples[column]))) - 128
        });
        let half_done = forward_columns(transposed(rows), FIRST_SHIFT);
        let done = forward_columns(transposed(half_done), LAST_FORWARD_SHIFT);
        let mut values: Block = bytemuck::cast(each!(row => *done[row]));
        for (index, value) in values.iter_mut().enumerate() {
            *value = divisors.quantize(index, *value);
        }
        *block = with_mask(from_fn(|place| values[usize::from(ZIGZAG[place]) % 64]));
    }
}

/// The compiler vectorizes this and the next loop.
#[inline(always)]
pub(super) fn to_rgb([luma, blue, red]: [&[u8]; 3], rgb: &mut [u8]) {
    for (((pixel, &luma), &blue), &red) in rgb.as_chunks_mut().0.iter_mut().zip(luma).zip(blue).zip(red) {
        let (blue, red) = (i32::from(blue) - 128, i32::from(red) - 128);
        *pixel = each!(color in [0, 1, 2] => {
            let offset = (RGB_WEIGHTS[color][0] * blue + RGB_WEIGHTS[color][1] * red + (1 << 15)) >> 16;
            (i16::from(luma) + offset as i16).clamp(0, 255) as u8
        });
    }
}

#[inline(always)]
pub(super) fn to_ycbcr(rgb: &[u8], [luma, blue, red]: [&mut [u8]; 3]) {
    const BIASES: [i32; 3] = ycbcr_biases(8);
    for (((pixel, luma), blue), red) in rgb.as_chunks::<3>().0.iter().zip(luma).zip(blue).zip(red) {
        [*luma, *blue, *red] = each!(component in [0, 1, 2] => {
            let [r, g, b] = each!(color in [0, 1, 2] => i32::from(pixel[color]) * YCBCR_WEIGHTS[component][color]);
            ((r + g + b + BIASES[component]) >> 16) as u8
        });
    }
}
