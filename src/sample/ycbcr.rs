//! 8-bit YCbCr to RGB (TIFF 6.0, sections 20 and 21).
//!
//! The conversion is linear, so a colour is the sum of three terms that each depend on one code. A term is tabulated as
//! a word with a lane for each of red, green and blue, and two additions then convert a pixel.
//!
//! The results equal libtiff's, which fixes the precision. Codes expand to whole numbers, truncated toward zero. Weights
//! have 16 fraction bits. Each channel is rounded once, with halves going up.

use std::array::from_fn;

use fearless_simd::{Level, dispatch};

const FRACTION_BITS: u32 = 16;
const ONE: i32 = 1 << FRACTION_BITS;

/// These two bounds keep the sum of three terms within a 16-bit lane, whatever the tags say.
const LARGEST_VALUE: f32 = 4096.0;
const LARGEST_WEIGHT: f32 = 2.0;

/// The code that stands for no chroma by default.
const NEUTRAL_CHROMA: u8 = 128;

/// What one code adds to a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub red: i32,
    /// Both chroma terms add to green, so it keeps its fraction bits until they have been summed.
    pub green: i32,
    pub blue: i32,
}

impl Term {
    /// From the lowest bit up, the 16-bit lanes are red, green's fraction, green and blue.
    const fn pack(self) -> i64 {
        (self.red as i64).wrapping_add((self.green as i64) << 16).wrapping_add((self.blue as i64) << 48)
    }

    /// The colour that the terms of a Y, a Cb and a Cr add up to.
    pub fn sum(terms: [Self; 3]) -> [u8; 3] {
        let total = |channel: fn(Self) -> i32| terms.into_iter().map(channel).map(i64::from).sum::<i64>();
        let sums = [total(|term| term.red), total(|term| term.green) >> FRACTION_BITS, total(|term| term.blue)];
        sums.map(|sum| sum.clamp(0, 255) as u8)
    }

    /// The term of a luma value, which adds the same to each channel.
    pub fn gray(value: i32) -> Self {
        Self { red: value, green: value.saturating_mul(ONE), blue: value }
    }
}

/// The sign bit of each channel's lane. Adding it keeps a negative lane from borrowing from the next one.
const BIAS: i64 = Term { red: 1 << 15, green: 0, blue: 1 << 15 }.pack() | 1 << 47;

/// One pair of ReferenceBlackWhite, which maps codes to values (section 20).
#[derive(Clone, Copy, Debug)]
struct CodeRange {
    /// The code that black and white are measured from.
    origin: i32,
    black: f32,
    white: f32,
    /// The value of white.
    full_scale: f32,
}

impl CodeRange {
    fn new(origin: u8, [black, white]: [f32; 2], full_scale: f32) -> Self {
        Self { origin: origin.into(), black: black - f32::from(origin), white: white - f32::from(origin), full_scale }
    }

    fn value(self, code: u8) -> i32 {
        let above_black = (i32::from(code) - self.origin).saturating_sub(self.black as i32);
        // An empty range counts as one code wide.
        let width = if self.white == self.black { 1.0 } else { self.white - self.black };
        (above_black as f32 * self.full_scale / width).clamp(-LARGEST_VALUE, LARGEST_VALUE) as i32
    }
}

/// Cb or Cr, which is the scaled difference between one primary and luma (section 21).
#[derive(Clone, Copy, Debug)]
struct ColorDifference {
    range: CodeRange,
    /// What a unit of it adds to its own primary, and what it takes from green to keep luma the same.
    own_weight: i32,
    green_weight: i32,
}

impl ColorDifference {
    /// `share` and `green_share` are the parts that its primary and green have in luma.
    fn new(share: f32, green_share: f32, reference: [f32; 2]) -> Self {
        let fixed_point = |weight: f32| (weight.clamp(0.0, LARGEST_WEIGHT) * ONE as f32).round() as i32;
        let scale = 2.0 - 2.0 * share;
        Self {
            range: CodeRange::new(NEUTRAL_CHROMA, reference, 127.0),
            own_weight: fixed_point(scale),
            green_weight: fixed_point(share * scale / green_share),
        }
    }

    /// What `code` adds to its own primary, rounded, and to green, with fraction bits.
    fn effect(self, code: u8) -> (i32, i32) {
        let value = self.range.value(code);
        ((value * self.own_weight + ONE / 2) >> FRACTION_BITS, -value * self.green_weight)
    }
}

/// What the codes of an image mean.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoding {
    luma: CodeRange,
    cb: ColorDifference,
    cr: ColorDifference,
}

impl Encoding {
    /// Takes the values of YCbCrCoefficients and ReferenceBlackWhite.
    pub fn new([red, green, blue]: [f32; 3], reference: [f32; 6]) -> Self {
        let pair = |component: usize| [reference[2 * component], reference[2 * component + 1]];
        Self {
            luma: CodeRange::new(0, pair(0), 255.0),
            cb: ColorDifference::new(blue, green, pair(1)),
            cr: ColorDifference::new(red, green, pair(2)),
        }
    }

    pub fn luma_term(&self, code: u8) -> Term {
        Term::gray(self.luma.value(code))
    }

    /// This term also carries the half that rounds green.
    pub fn cb_term(&self, code: u8) -> Term {
        let (blue, green) = self.cb.effect(code);
        Term { red: 0, green: green + ONE / 2, blue }
    }

    pub fn cr_term(&self, code: u8) -> Term {
        let (red, green) = self.cr.effect(code);
        Term { red, green, blue: 0 }
    }

    /// Converts one pixel the plain way, for comparison with a [`YCbCrConverter`].
    #[cfg(test)]
    fn pixel(&self, [y, cb, cr]: [u8; 3]) -> [u8; 3] {
        Term::sum([self.luma_term(y), self.cb_term(cb), self.cr_term(cr)])
    }
}

/// Converts rows, with the packed term of each code.
#[derive(Clone, Debug)]
pub(crate) struct YCbCrConverter {
    pub encoding: Encoding,
    /// These include [`BIAS`].
    luma: [i64; 256],
    cb: [i64; 256],
    cr: [i64; 256],
}

/// The pixels whose sums are held at a time.
const BATCH: usize = 256;

impl YCbCrConverter {
    pub fn new(encoding: Encoding) -> Self {
        Self {
            encoding,
            luma: from_fn(|code| encoding.luma_term(code as u8).pack().wrapping_add(BIAS)),
            cb: from_fn(|code| encoding.cb_term(code as u8).pack()),
            cr: from_fn(|code| encoding.cr_term(code as u8).pack()),
        }
    }

    /// Fills `out` with opaque RGBA from one line of a row of data units, starting at column `first`.
    ///
    /// A unit's chroma serves all its pixels. Without subsampling, a unit is one pixel.
    pub fn convert(
        &self,
        units: &[u8],
        (across, down): (usize, usize),
        line: usize,
        first: usize,
        out: &mut [[u8; 4]],
    ) {
        let add_terms = match across {
            1 => Self::add_terms::<1>,
            2 => Self::add_terms::<2>,
            _ => Self::add_terms::<4>,
        };
        // A row may start within a unit, whose earlier pixels are converted and dropped.
        let (unit_bytes, dropped) = (across * down + 2, first % across);
        let mut sums = [0; BATCH + 4];
        for (out, column) in out.chunks_mut(BATCH).zip((first..).step_by(BATCH)) {
            let needed = (dropped + out.len()).next_multiple_of(across);
            add_terms(self, &units[column / across * unit_bytes..], unit_bytes, line, &mut sums[..needed]);
            unpack(&sums[dropped..], out);
        }
    }

    fn add_terms<const ACROSS: usize>(&self, units: &[u8], unit_bytes: usize, line: usize, sums: &mut [i64]) {
        for (sums, unit) in sums.as_chunks_mut::<ACROSS>().0.iter_mut().zip(units.chunks_exact(unit_bytes)) {
            let Some((lumas, &[cb, cr])) = unit.split_last_chunk() else { return };
            let chroma = self.cb[usize::from(cb)].wrapping_add(self.cr[usize::from(cr)]);
            for (sum, &y) in sums.iter_mut().zip(&lumas[line * ACROSS..][..ACROSS]) {
                *sum = chroma.wrapping_add(self.luma[usize::from(y)]) ^ BIAS;
            }
        }
    }
}

/// Clamps each lane of the sums to a byte, then drops green's fraction and adds an opaque alpha.
fn unpack(sums: &[i64], out: &mut [[u8; 4]]) {
    let lanes: &[i16] = bytemuck::cast_slice(sums);
    dispatch!(Level::new(), _ => {
        for (byte, &lane) in out.as_flattened_mut().iter_mut().zip(lanes) {
            *byte = lane.clamp(0, 255) as u8;
        }
        for pixel in out {
            let bytes = u32::from_ne_bytes(*pixel);
            *pixel = (bytes & 0xff | bytes >> 8 & 0xff_ff00 | 0xff00_0000).to_le_bytes();
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    const REC_601: [f32; 3] = [0.299, 0.587, 0.114];
    const FULL_RANGE: [f32; 6] = [0.0, 255.0, 128.0, 255.0, 128.0, 255.0];

    fn codes() -> impl Iterator<Item = [u8; 3]> {
        let steps = || (0..=255).step_by(15);
        steps().flat_map(move |y| steps().flat_map(move |cb| steps().map(move |cr| [y, cb, cr])))
    }

    #[test]
    fn colours_are_the_nearest_to_the_formulas_of_the_standard() {
        let (encoding, [red, green, blue]) = (Encoding::new(REC_601, FULL_RANGE), REC_601.map(f64::from));
        for pixel in codes() {
            let [y, cb, cr] = pixel.map(f64::from);
            let (r, b) = (y + (cr - 128.0) * (2.0 - 2.0 * red), y + (cb - 128.0) * (2.0 - 2.0 * blue));
            let exact = [r, (y - blue * b - red * r) / green, b].map(|value| value.clamp(0.0, 255.0));
            for (found, exact) in encoding.pixel(pixel).into_iter().zip(exact) {
                assert!((f64::from(found) - exact).abs() < 0.51, "{pixel:?}");
            }
        }
    }

    #[test]
    fn headroom_and_footroom_are_removed() {
        let encoding = Encoding::new(REC_601, [16.0, 235.0, 128.0, 240.0, 128.0, 240.0]);
        let grays = [0, 16, 89, 235, 255].map(|y| encoding.pixel([y, 128, 128]));
        assert_eq!(grays, [0, 0, 85, 255, 255].map(|gray| [gray; 3]));
    }

    #[test]
    fn rows_equal_single_pixels_even_where_the_terms_are_largest() {
        let steep = Encoding::new([0.0, 0.01, 0.5], [128.0, 128.5, 128.0, 127.5, 128.0, 128.0]);
        let steep_green = Encoding::new([0.5, 0.01, 0.5], [128.0, 128.5, 128.0, 127.5, 128.0, 128.0]);
        let bytes: Vec<u8> = codes().flatten().collect();
        for encoding in [Encoding::new(REC_601, FULL_RANGE), steep, steep_green] {
            for (across, down, first) in [(1, 1, 0), (2, 1, 1), (2, 2, 0), (4, 2, 3), (4, 4, 6)] {
                let (lumas, line) = (across * down, down - 1);
                let mut row = vec![[0; 4]; bytes.len() / (lumas + 2) * across - first];
                YCbCrConverter::new(encoding).convert(&bytes, (across, down), line, first, &mut row);
                for (x, found) in (first..).zip(row) {
                    let unit = &bytes[x / across * (lumas + 2)..];
                    let [r, g, b] = encoding.pixel([unit[line * across + x % across], unit[lumas], unit[lumas + 1]]);
                    assert_eq!(found, [r, g, b, 255]);
                }
            }
        }
    }
}
