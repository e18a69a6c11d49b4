//! Turns a page into black and white.

use crate::container::Directory;
use crate::image::Layout;
use crate::sample::PixelForm;
use crate::tags::{self, Photometric, SampleFormat};

/// The level between dark and light on a page that shows no two groups of them.
const MIDDLE: u8 = 128;
/// Two groups whose means are closer than this are only the grain of blank paper.
const LEAST_CONTRAST: f64 = 40.0;

/// Whether a tag describes the old samples or their colours.
fn is_stale(tag: u16) -> bool {
    use tags::*;
    matches!(tag, THRESHHOLDING | MIN_SAMPLE_VALUE | MAX_SAMPLE_VALUE | PLANAR_CONFIGURATION | TRANSFER_FUNCTION)
        || matches!(tag, GRAY_RESPONSE_UNIT | GRAY_RESPONSE_CURVE | WHITE_POINT..=HALFTONE_HINTS | INK_SET..=DOT_RANGE)
        || matches!(tag, EXTRA_SAMPLES..=TRANSFER_RANGE | INDEXED | YCBCR_COEFFICIENTS..=REFERENCE_BLACK_WHITE)
        || matches!(tag, MATTEING | DATA_TYPE | ICC_PROFILE | GDAL_NODATA | COLOR_SEQUENCE | COLOR_TABLE)
        || matches!(tag, PIXEL_INTENSITY_RANGE | TRANSPARENCY_INDICATOR)
}

/// The lightness that parts black from white, when a page is made bilevel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Threshold {
    /// Pixels darker than this become black. The scale runs from 0 for black to 255 for white, whatever the depth.
    Level(u8),
    /// Each page gets the level that best parts its ink from its paper (Otsu's method). It is read twice for that.
    Auto,
}

pub(super) fn is_bilevel(layout: &Layout) -> bool {
    let is_gray = matches!(layout.photometric, Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK);
    is_gray && layout.pixel_bits() == 1
}

pub(super) fn form() -> PixelForm {
    PixelForm { samples: vec![(1, SampleFormat::UNSIGNED)], ..PixelForm::default() }
}

/// Removes the tags that describe the old samples and their colours.
pub(super) fn remove_sample_tags(directory: &mut Directory) {
    let stale = Vec::from_iter(directory.iter().map(|(tag, _)| tag).filter(|&tag| is_stale(tag)));
    stale.into_iter().for_each(|tag| _ = directory.remove(tag));
}

/// Makes `directory` describe bilevel samples.
pub(super) fn describe(directory: &mut Directory) {
    remove_sample_tags(directory);
    directory.set(tags::SAMPLES_PER_PIXEL, 1u16).set(tags::BITS_PER_SAMPLE, 1u16);
    directory.set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::MIN_IS_WHITE);
}

/// How many pixels have each lightness. With four tables, a run of one level does not wait for the same counter.
pub(super) struct Histogram(Box<[[u64; 256]; 4]>);

impl Histogram {
    pub fn new() -> Self {
        Self(Box::new([[0; 256]; 4]))
    }

    pub fn add(&mut self, levels: &[u8]) {
        let (groups, rest) = levels.as_chunks::<4>();
        for group in groups {
            self.0.iter_mut().zip(group).for_each(|(table, &level)| table[usize::from(level)] += 1);
        }
        rest.iter().for_each(|&level| self.0[0][usize::from(level)] += 1);
    }

    /// The level halfway between the means of the two groups that differ most.
    pub fn best_level(&self) -> u8 {
        let counts: [f64; 256] = std::array::from_fn(|level| self.0.iter().map(|table| table[level] as f64).sum());
        let (count, sum) =
            (counts.iter().sum::<f64>(), (0..=255).zip(counts).map(|(level, n)| f64::from(level) * n).sum::<f64>());
        let (mut dark_count, mut dark_sum, mut best) = (0.0, 0.0, (0.0, 0.0, 0.0));
        for (level, n) in (0..255).zip(counts) {
            (dark_count, dark_sum) = (dark_count + n, dark_sum + f64::from(level) * n);
            let (dark, light) = (dark_sum / dark_count, (sum - dark_sum) / (count - dark_count));
            let variance = dark_count * (count - dark_count) * (light - dark).powi(2);
            if variance > best.0 {
                best = (variance, dark, light);
            }
        }
        let (_, dark, light) = best;
        if light - dark < LEAST_CONTRAST { MIDDLE } else { f64::midpoint(dark, light).ceil() as u8 }
    }
}

/// Sets the bit of each pixel that is darker than `level`.
pub(super) fn apply(levels: &[u8], level: u8, bits: &mut [u8]) {
    // The multiplication moves the low bit of each of eight bytes into the top byte.
    let pack = |eight: &[u8; 8]| {
        (u64::from_le_bytes(eight.map(|pixel| u8::from(pixel < level))).wrapping_mul(0x8040_2010_0804_0201) >> 56) as u8
    };
    let (groups, rest) = levels.as_chunks();
    bits.iter_mut().zip(groups).for_each(|(byte, eight)| *byte = pack(eight));
    if !rest.is_empty() {
        bits[groups.len()] = pack(&std::array::from_fn(|x| rest.get(x).copied().unwrap_or(u8::MAX)));
    }
}
