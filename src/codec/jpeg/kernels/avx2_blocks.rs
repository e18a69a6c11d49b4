//! The 8-bit transforms for two blocks at once, one in each half of a vector.

use std::arch::x86_64::*;
use std::hint::black_box;

use bytemuck::cast;
use fearless_simd::kernel;

use super::divisors::Divisors;
use super::plain::{BASIS, FIRST_SHIFT, LAST_FORWARD_SHIFT, LAST_INVERSE_SHIFT, flat_sample};
use super::{Block, QuantizationTable, Quantized};
use crate::codec::jpeg::tables::ZIGZAG;

/// Eight rows of eight 16-bit values, for two blocks.
type PairRows = [__m256i; 8];

/// For each eight coefficients in zigzag order, the bytes that each row supplies.
const ZIGZAG_SHUFFLES: [[[i8; 16]; 8]; 8] = {
    let mut shuffles = [[[-1; 16]; 8]; 8];
    let mut index = 0;
    while index < 64 {
        let (row, column) = (ZIGZAG[index] as usize / 8, ZIGZAG[index] as i8 % 8);
        shuffles[index / 8][row][index % 8 * 2] = column * 2;
        shuffles[index / 8][row][index % 8 * 2 + 1] = column * 2 + 1;
        index += 1;
    }
    shuffles
};

#[inline]
#[target_feature(enable = "avx2")]
fn row_of<T: bytemuck::Pod>(values: &[T; 64], row: usize) -> __m128i {
    cast(values.as_chunks::<8>().0[row])
}

#[inline]
#[target_feature(enable = "avx2")]
fn in_both_halves(values: &[u16; 64], row: usize) -> __m256i {
    _mm256_broadcastsi128_si256(row_of(values, row))
}

#[inline]
#[target_feature(enable = "avx2")]
fn paired(a: __m256i, b: __m256i) -> [__m256i; 2] {
    [_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)]
}

/// The 32-bit sum of each pair, weighted.
#[inline]
#[target_feature(enable = "avx2")]
fn weigh(pairs: __m256i, first: i16, second: i16) -> __m256i {
    _mm256_madd_epi16(pairs, _mm256_set1_epi32(cast([first, second])))
}

#[inline]
#[target_feature(enable = "avx2")]
fn narrowed<const SHIFT: i32>([low, high]: [__m256i; 2]) -> __m256i {
    _mm256_packs_epi32(_mm256_srai_epi32::<SHIFT>(low), _mm256_srai_epi32::<SHIFT>(high))
}

#[inline]
#[target_feature(enable = "avx2")]
fn transposed(rows: PairRows) -> PairRows {
    let twos = each!(pair in [0, 1, 2, 3] => paired(rows[2 * pair], rows[2 * pair + 1]));
    let fours = each!(index => {
        let (a, b) = (twos[index / 4 * 2][index / 2 % 2], twos[index / 4 * 2 + 1][index / 2 % 2]);
        if index.is_multiple_of(2) { _mm256_unpacklo_epi32(a, b) } else { _mm256_unpackhi_epi32(a, b) }
    });
    each!(index => {
        let (a, b) = (fours[index / 2], fours[index / 2 + 4]);
        if index.is_multiple_of(2) { _mm256_unpacklo_epi64(a, b) } else { _mm256_unpackhi_epi64(a, b) }
    })
}

#[inline]
#[target_feature(enable = "avx2")]
fn inverse_columns<const SHIFT: i32>(rows: PairRows) -> PairRows {
    let pairs = each!(row in [0, 1, 2, 3] => paired(rows[row], rows[row + 4]));
    let halves = each!(half in [0, 1] => {
        let terms = each!(row in [0, 1, 2, 3] => {
            each!(place in [0, 1, 2, 3] => weigh(pairs[row][half], BASIS[row][place], BASIS[row + 4][place]))
        });
        let rounded = each!(place in [0, 1] => _mm256_add_epi32(terms[0][place], _mm256_set1_epi32(1 << (SHIFT - 1))));
        let even = [
            _mm256_add_epi32(rounded[0], terms[2][0]),
            _mm256_add_epi32(rounded[1], terms[2][1]),
            _mm256_sub_epi32(rounded[1], terms[2][1]),
            _mm256_sub_epi32(rounded[0], terms[2][0]),
        ];
        let odd = each!(place in [0, 1, 2, 3] => _mm256_add_epi32(terms[1][place], terms[3][place]));
        each!(row => match row.min(7 - row) {
            place if row < 4 => _mm256_add_epi32(even[place], odd[place]),
            place => _mm256_sub_epi32(even[place], odd[place]),
        })
    });
    each!(row => narrowed::<SHIFT>([halves[0][row], halves[1][row]]))
}

#[inline]
#[target_feature(enable = "avx2")]
fn forward_columns<const SHIFT: i32>(rows: PairRows) -> PairRows {
    let sums = each!(row in [0, 1, 2, 3] => _mm256_add_epi16(rows[row], rows[7 - row]));
    let odd = each!(row in [0, 1, 2, 3] => _mm256_sub_epi16(rows[row], rows[7 - row]));
    let odd = [paired(odd[0], odd[1]), paired(odd[2], odd[3])];
    let even = [
        paired(_mm256_add_epi16(sums[0], sums[3]), _mm256_add_epi16(sums[1], sums[2])),
        paired(_mm256_sub_epi16(sums[0], sums[3]), _mm256_sub_epi16(sums[1], sums[2])),
    ];
    each!(row => narrowed::<SHIFT>(each!(half in [0, 1] => {
        let [a, b, c, d] = BASIS[row];
        let sum = if row.is_multiple_of(2) {
            weigh(even[row / 2 % 2][half], a, b)
        } else {
            _mm256_add_epi32(weigh(odd[0][half], a, b), weigh(odd[1][half], c, d))
        };
        _mm256_add_epi32(sum, _mm256_set1_epi32(1 << (SHIFT - 1)))
    })))
}

/// Eight rows of `count` runs of 16 samples.
fn output_rows(out: &mut [u8], stride: usize, count: usize) -> [&mut [[u8; 16]]; 8] {
    let mut rows = out.chunks_mut(stride);
    std::array::from_fn(|_| &mut rows.next().unwrap_or_default().as_chunks_mut().0[..count])
}

kernel!(
    pub(super) fn inverse(
        avx2: Avx2,
        pairs: &mut [[Block; 2]],
        steps: &QuantizationTable,
        out: &mut [u8],
        stride: usize,
    ) {
        let out = output_rows(out, stride, pairs.len());
        for (index, pair) in pairs.iter_mut().enumerate() {
            let rows = each!(row => _mm256_set_m128i(row_of(&pair[1], row), row_of(&pair[0], row)));
            let mut detail = _mm256_srli_si256::<2>(rows[0]);
            each!(row in [1, 2, 3, 4, 5, 6, 7] => detail = _mm256_or_si256(detail, rows[row]));
            if _mm256_testz_si256(detail, detail) == 1 {
                let flat = each!(side in [0, 1] => [flat_sample(std::mem::take(&mut pair[side][0]), steps[0]); 8]);
                each!(row => out[row][index] = cast(flat));
                continue;
            }
            *pair = [[0; 64]; 2];
            let rows = each!(row => _mm256_mullo_epi16(rows[row], in_both_halves(steps, row)));
            let half_done = transposed(inverse_columns::<FIRST_SHIFT>(rows));
            let done = transposed(inverse_columns::<LAST_INVERSE_SHIFT>(half_done));
            each!(row in [0, 2, 4, 6] => {
                let centered = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(done[row], done[row + 1]));
                let samples: [[u8; 16]; 2] = cast(_mm256_xor_si256(centered, _mm256_set1_epi8(i8::MIN)));
                (out[row][index], out[row + 1][index]) = (samples[0], samples[1]);
            });
        }
    }
);

kernel!(
    pub(super) fn forward(avx2: Avx2, samples: &[u8], stride: usize, by: &Divisors, pairs: &mut [[Quantized; 2]]) {
        let input = each!(row => &samples[row * stride..].as_chunks::<16>().0[..pairs.len()]);
        for (index, [(left, left_mask), (right, right_mask)]) in pairs.iter_mut().enumerate() {
            let rows =
                each!(row => _mm256_sub_epi16(_mm256_cvtepu8_epi16(cast(input[row][index])), _mm256_set1_epi16(128)));
            let half_done = forward_columns::<FIRST_SHIFT>(transposed(rows));
            let done = forward_columns::<LAST_FORWARD_SHIFT>(transposed(half_done));
            // Unless their factors are hidden from it, the compiler widens the products to 32 bits.
            let by = black_box(by);
            let quantized = each!(row => {
                let rounded = _mm256_add_epi16(_mm256_abs_epi16(done[row]), in_both_halves(&by.halves, row));
                let scaled = _mm256_mulhi_epu16(rounded, in_both_halves(&by.reciprocals, row));
                _mm256_sign_epi16(_mm256_mulhi_epu16(black_box(scaled), in_both_halves(&by.scales, row)), done[row])
            });
            let ordered = each!(part => {
                let mut gathered = _mm256_setzero_si256();
                each!(row => {
                    let picked = _mm256_shuffle_epi8(quantized[row], cast([ZIGZAG_SHUFFLES[part][row]; 2]));
                    gathered = _mm256_or_si256(gathered, picked);
                });
                gathered
            });
            *left = cast(each!(part => _mm256_castsi256_si128(ordered[part])));
            *right = cast(each!(part => _mm256_extracti128_si256::<1>(ordered[part])));
            let zeros = each!(part in [0, 2, 4, 6] => {
                let bytes = _mm256_packs_epi16(ordered[part], ordered[part + 1]);
                u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256())) as u32)
            });
            let (even, odd) = (zeros[0] | zeros[2] << 32, zeros[1] | zeros[3] << 32);
            const LEFT: u64 = 0x0000_ffff_0000_ffff;
            *left_mask = !(even & LEFT | (odd & LEFT) << 16);
            *right_mask = !((even & !LEFT) >> 16 | odd & !LEFT);
        }
    }
);
