//! Conversion between 8-bit RGB and YCbCr, 32 pixels at a time: 16 in each half of a vector.

use std::arch::x86_64::*;

use bytemuck::cast;
use fearless_simd::kernel;

use super::plain::{RGB_WEIGHTS, YCBCR_WEIGHTS, ycbcr_biases};

/// The pixels of one step. A row must have at least so many, and its last step may overlap the one before.
pub(super) const PIXELS: usize = 32;

/// For each third of 16 RGB pixels, the bytes that each color supplies. Colors have their even pixels first.
const INTERLEAVING: [[[i8; 16]; 3]; 3] = {
    let mut shuffles = [[[-1; 16]; 3]; 3];
    let mut byte = 0;
    while byte < 48 {
        let pixel = byte as i8 / 3;
        shuffles[byte / 16][byte % 3][byte % 16] = pixel / 2 + pixel % 2 * 8;
        byte += 1;
    }
    shuffles
};

/// Spreads four pixels, from byte `start` on, to 16-bit pairs of `color` and green.
const fn with_green(color: i8, start: i8) -> [[i8; 4]; 4] {
    let mut shuffle = [[-1; 4]; 4];
    let mut pixel = 0;
    while pixel < 4 {
        let first = start + 3 * pixel as i8;
        shuffle[pixel] = [first + color, -1, first + 1, -1];
        pixel += 1;
    }
    shuffle
}

fn starts(width: usize) -> impl Iterator<Item = usize> {
    (0..width.div_ceil(PIXELS)).map(move |step| (step * PIXELS).min(width - PIXELS))
}

#[inline(always)]
fn vector(bytes: &[u8], start: usize) -> __m256i {
    bytemuck::pod_read_unaligned(&bytes[start..start + 32])
}

#[inline]
#[target_feature(enable = "avx2")]
fn weigh(pairs: __m256i, first: i32, second: i32) -> __m256i {
    _mm256_madd_epi16(pairs, _mm256_set1_epi32(cast([first as i16, second as i16])))
}

/// Converts 16-bit Y, Cb and Cr to RGB.
/// A weight's integer part is applied separately, so that the rest fits in 16 bits.
#[inline]
#[target_feature(enable = "avx2")]
fn colors([luma, blue, red]: [__m256i; 3]) -> [__m256i; 3] {
    const ONE: i32 = 1 << 16;
    let [[_, red_in_red], [blue_in_green, red_in_green], [blue_in_blue, _]] = RGB_WEIGHTS;
    let (blue, red) = (_mm256_sub_epi16(blue, _mm256_set1_epi16(128)), _mm256_sub_epi16(red, _mm256_set1_epi16(128)));
    // Fifteen fractional bits round every 8-bit value as sixteen do.
    let times = |values, weight: i32| _mm256_mulhrs_epi16(values, _mm256_set1_epi16(((weight + 1) >> 1) as i16));
    let green = |pairs| {
        let sum = _mm256_add_epi32(weigh(pairs, blue_in_green, red_in_green + ONE), _mm256_set1_epi32(ONE / 2));
        _mm256_srai_epi32::<16>(sum)
    };
    let green = _mm256_packs_epi32(green(_mm256_unpacklo_epi16(blue, red)), green(_mm256_unpackhi_epi16(blue, red)));
    [
        _mm256_add_epi16(_mm256_add_epi16(luma, red), times(red, red_in_red - ONE)),
        _mm256_add_epi16(_mm256_sub_epi16(luma, red), green),
        _mm256_add_epi16(_mm256_add_epi16(luma, _mm256_add_epi16(blue, blue)), times(blue, blue_in_blue - 2 * ONE)),
    ]
}

kernel!(
    pub(super) fn to_rgb(avx2: Avx2, ycbcr: [&[u8]; 3], rgb: &mut [u8]) {
        let low = |bytes| _mm256_and_si256(bytes, _mm256_set1_epi16(0xff));
        let high = |bytes| _mm256_srli_epi16::<8>(bytes);
        for start in starts(rgb.len() / 3) {
            let (luma, blue, red) = (vector(ycbcr[0], start), vector(ycbcr[1], start), vector(ycbcr[2], start));
            let (even, odd) = (colors([low(luma), low(blue), low(red)]), colors([high(luma), high(blue), high(red)]));
            let third = |third: usize| {
                let part = |color: usize| {
                    let bytes = _mm256_packus_epi16(even[color], odd[color]);
                    _mm256_shuffle_epi8(bytes, cast([INTERLEAVING[third][color]; 2]))
                };
                _mm256_or_si256(_mm256_or_si256(part(0), part(1)), part(2))
            };
            let (first, second, last) = (third(0), third(1), third(2));
            let pixels = [
                _mm256_permute2x128_si256::<0x20>(first, second),
                _mm256_permute2x128_si256::<0x30>(last, first),
                _mm256_permute2x128_si256::<0x31>(second, last),
            ];
            rgb[3 * start..3 * (start + PIXELS)].copy_from_slice(bytemuck::bytes_of(&pixels));
        }
    }
);

/// Y, Cb and Cr of the four pixels that start at byte `START` of each half, in 32 bits.
#[inline]
#[target_feature(enable = "avx2")]
fn components<const START: i8>(pixels: &[u8], offset: usize) -> [__m256i; 3] {
    let half = |offset: usize| bytemuck::pod_read_unaligned(&pixels[offset..offset + 16]);
    let bytes = _mm256_set_m128i(half(offset + 48), half(offset));
    let red = _mm256_shuffle_epi8(bytes, cast([const { with_green(0, START) }; 2]));
    let blue = _mm256_shuffle_epi8(bytes, cast([const { with_green(2, START) }; 2]));
    let [y, cb, cr] = YCBCR_WEIGHTS;
    let luma = _mm256_add_epi32(weigh(red, y[0], y[1] / 2), weigh(blue, y[2], y[1] / 2));
    // A weight of one half fits in 16 bits only if negated.
    let blueness = _mm256_sub_epi32(weigh(red, cb[0], cb[1]), weigh(blue, -cb[2], 0));
    let redness = _mm256_sub_epi32(weigh(blue, cr[2], cr[1]), weigh(red, -cr[0], 0));
    let rounded = |sum, bias| _mm256_srli_epi32::<16>(_mm256_add_epi32(sum, _mm256_set1_epi32(bias)));
    let biases = const { ycbcr_biases(8) };
    [rounded(luma, biases[0]), rounded(blueness, biases[1]), rounded(redness, biases[2])]
}

kernel!(
    pub(super) fn to_ycbcr(avx2: Avx2, rgb: &[u8], ycbcr: [&mut [u8]; 3]) {
        for start in starts(rgb.len() / 3) {
            let pixels = &rgb[3 * start..][..3 * PIXELS];
            let (a, b) = (components::<0>(pixels, 0), components::<0>(pixels, 12));
            let (c, d) = (components::<0>(pixels, 24), components::<4>(pixels, 32));
            for index in 0..3 {
                let (first, second) = (_mm256_packs_epi32(a[index], b[index]), _mm256_packs_epi32(c[index], d[index]));
                let bytes = _mm256_packus_epi16(first, second);
                ycbcr[index][start..start + PIXELS].copy_from_slice(bytemuck::bytes_of(&bytes));
            }
        }
    }
);
