//! Walks a row and finds the context of each pixel (ITU-T T.82, clauses 6.5 to 6.7).

use super::arithmetic::{Coder, Contexts};

/// Zero bytes on each side of a stored row, as far as the adaptive pixel can reach.
pub(super) const MARGIN: usize = 18;

/// The bytes of a stored row.
pub(super) fn stored_bytes(width: u32) -> usize {
    width.div_ceil(8) as usize + 2 * MARGIN
}

/// The position of the adaptive pixel, relative to the pixel being coded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Offset {
    pub left: i8,
    pub up: u8,
}

impl Offset {
    pub const USUAL_LOWEST: Self = Self { left: -2, up: 1 };
    pub const USUAL_DIFFERENTIAL: Self = Self { left: 1, up: 1 };

    /// The position, within a stored row, of the adaptive pixel for column 0.
    pub fn origin(self) -> usize {
        (8 * MARGIN).wrapping_add_signed(-isize::from(self.left))
    }
}

/// The stored rows that a context draws on, other than the current one.
pub(super) struct Surroundings<'a> {
    pub above: &'a [u8],
    pub two_above: &'a [u8],
    pub adaptive: Offset,
    /// `None` if the adaptive pixel is in the current row.
    pub adaptive_row: Option<&'a [u8]>,
}

/// The context of the flag that says whether a row of the lowest layer repeats the one above.
pub(super) const fn typical_lowest_context(two_rows: bool) -> u32 {
    if two_rows { 0b01_1001_0101 } else { 0b00_1110_0101 }
}

/// The context of the typical-prediction flag for a pair of rows in a differential layer.
pub(super) const TYPICAL_DIFFERENTIAL_CONTEXT: u32 = 0b1100_0011_1111;

/// Codes a stored row of the lowest layer, and leaves its pixels in `row`.
#[inline(always)]
pub(super) fn code_lowest<const TWO_ROWS: bool>(
    coder: &mut impl Coder,
    contexts: &mut Contexts,
    width: u32,
    around: &Surroundings,
    row: &mut [u8],
) {
    // A close adaptive pixel may be in the byte being coded, so it comes from `recent` and not from the row.
    let is_close = around.adaptive_row.is_none() && around.adaptive.left < 8;
    let close_mask = if is_close { 1 << (around.adaptive.left - 1) } else { 0 };
    let origin = around.adaptive.origin();
    let (mut above, mut two_above) = (u32::from(around.above[MARGIN]), u32::from(around.two_above[MARGIN]));
    let mut recent = 0u32;
    for index in 0..width.div_ceil(8) as usize {
        let at = MARGIN + index;
        // The byte over this one is in bits 8 to 15.
        above = above << 8 | u32::from(around.above[at + 1]);
        two_above = two_above << 8 | u32::from(around.two_above[at + 1]);
        let source = &around.adaptive_row.unwrap_or(row)[origin / 8 + index..][..2];
        let far = if is_close { 0 } else { u32::from(u16::from_be_bytes([source[0], source[1]])) << (origin % 8) };
        let pixels = row[at];
        let count = (width - 8 * index as u32).min(8);

        let color = recent & 1;
        let all = color.wrapping_neg();
        let mixed = ((above ^ all) | (two_above ^ all)) & 0x7_ff80 | (recent ^ all) & 0xff;
        let is_plain = mixed == 0 && count == 8 && (is_close || (far ^ all) & 0xff00 == 0);
        if is_plain && coder.code_uniform(contexts, all & 0x3ff, color, pixels) {
            recent = recent << 8 | all & 0xff;
        } else {
            for bit in 0..count {
                let adaptive = (far >> (15 - bit) & 1) | u32::from(recent & close_mask != 0);
                let context = if TWO_ROWS {
                    (above >> (14 - bit) & 31) << 5 | adaptive << 4 | recent & 15
                } else {
                    (two_above >> (14 - bit) & 7) << 7 | (above >> (14 - bit) & 15) << 3 | adaptive << 2 | recent & 3
                };
                recent = recent << 1 | coder.code(contexts, context, u32::from(pixels >> (7 - bit) & 1));
            }
        }
        row[at] = (recent << (8 - count)) as u8;
    }
}

/// The pixels and settings that a differential row needs from the layer below.
pub(super) struct Lower<'a> {
    /// The row of the lower layer that covers this one, between its two neighbours.
    pub rows: [&'a [u8]; 3],
    /// Whether this is the second of the two rows that the lower row covers.
    pub is_second: bool,
    /// Whether typical prediction holds. A pixel over a uniform neighbourhood then has its colour and is not coded.
    pub is_typical: bool,
    /// The table for deterministic prediction, if that is on.
    pub predictions: Option<&'a [u8]>,
}

/// `count` pixels from `place` in a stored row, the first in the highest bit.
#[inline(always)]
fn pixels_at(row: &[u8], place: usize, count: usize) -> u32 {
    u32::from(u16::from_be_bytes([row[place / 8], row[place / 8 + 1]]) << (place % 8) >> (16 - count))
}

/// Decodes a stored row of a differential layer.
pub(super) fn decode_differential(
    decoder: &mut impl Coder,
    contexts: &mut Contexts,
    width: u32,
    around: &Surroundings,
    lower: &Lower,
    row: &mut [u8],
) {
    row.fill(0);
    for x in 0..width as usize {
        let (place, odd) = (8 * MARGIN + x, x % 2);
        let [before, under, after] = lower.rows.map(|row| pixels_at(row, 8 * MARGIN + x / 2 - 1, 3));
        let phase = 2 * usize::from(lower.is_second) + odd;
        let typical = (lower.is_typical && before == under && after == under && under % 7 == 0).then_some(under & 1);
        let determined = || {
            let table = lower.predictions?;
            // The references in reading order: four pixels below, then a block of three by three up to this pixel.
            let corner = place - odd - 1;
            let (mut references, mut count) = ((before >> 1) << 2 | under >> 1, 4);
            for full in &[around.two_above, around.above][usize::from(!lower.is_second)..] {
                (references, count) = (references << 3 | pixels_at(full, corner, 3), count + 3);
            }
            (references, count) = (references << (1 + odd) | pixels_at(row, corner, 1 + odd), count + 1 + odd);
            let index = [0, 256, 768, 2816][phase] + (references.reverse_bits() >> (32 - count)) as usize;
            Some(u32::from(table[index / 4] >> (6 - 2 * (index % 4)) & 3)).filter(|&color| color < 2)
        };
        let color = typical.or_else(determined).unwrap_or_else(|| {
            let adaptive = pixels_at(around.adaptive_row.unwrap_or(row), around.adaptive.origin() + x, 1);
            let own = pixels_at(around.two_above, place, 1) << 5
                | adaptive << 4
                | pixels_at(around.above, place, 2) << 2
                | pixels_at(row, place - 2, 2);
            let below = (under >> (1 - odd) & 3) << 2 | after >> (1 - odd) & 3;
            decoder.code(contexts, (phase as u32) << 10 | below << 6 | own, 0)
        });
        row[place / 8] |= (color as u8) << (7 - place % 8);
    }
}
