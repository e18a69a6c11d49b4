//! What an absent tag stands for. Every part of the library takes a tag's default from here.

use super::*;

/// The default of a tag in one directory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Implied {
    Integers(Vec<u32>),
    Fractions(&'static [(u32, u32)]),
    Text(&'static str),
    /// A TransferFunction for samples from 0 to this value. It can be large, so [`gamma_curve`] makes it on demand.
    GammaCurve(u32),
}

/// A default TransferFunction for deeper samples would take more than 32 MiB.
const DEEPEST_TRANSFER_FUNCTION: u32 = 24;

/// The default of `tag`, if its standard gives one. `field` gives the first value of another tag in the directory.
///
/// A tag with one value for each sample gets a single value, which holds for all of them.
pub(crate) fn default_of(family: Family, tag: u16, field: impl Fn(u16) -> Option<u32>) -> Option<Implied> {
    let info = find(family, tag)?;
    let bits = || field(BITS_PER_SAMPLE).unwrap_or(1);
    let largest_sample = || u32::MAX.checked_shr(32u32.saturating_sub(bits())).unwrap_or(0);
    // Most of these tags are SHORTs, which cannot hold the largest value of a deeper sample.
    let largest = || largest_sample().min(if info.types.contains(&FieldType::Long) { u32::MAX } else { 0xffff });
    Some(Implied::Integers(match (info.default, family, tag) {
        (Some(DefaultValue::Text(text)), ..) => return Some(Implied::Text(text)),
        (Some(DefaultValue::Fractions(fractions)), ..) => return Some(Implied::Fractions(fractions)),
        (Some(DefaultValue::Number(number)), ..) => vec![number],
        (Some(DefaultValue::Numbers(numbers)), ..) => numbers.to_vec(),
        (Some(DefaultValue::LargestSample), ..) => vec![largest()],
        (Some(DefaultValue::SampleRange), ..) => vec![0, largest()],
        (None, Family::Image, EXTRA_SAMPLES) => Vec::new(),
        (None, Family::Image, TRANSFER_RANGE) => [0, largest()].repeat(3),
        (None, Family::Image, TRANSFER_FUNCTION) => {
            return (bits() <= DEEPEST_TRANSFER_FUNCTION).then(|| Implied::GammaCurve(largest_sample()));
        }
        (None, Family::Image, REFERENCE_BLACK_WHITE) => {
            let is_ycbcr = field(PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0.into());
            reference_black_white(largest_sample(), is_ycbcr)
        }
        (None, Family::Image, DEFAULT_CROP_SIZE) => vec![field(IMAGE_WIDTH)?, field(IMAGE_LENGTH)?],
        (None, ..) => return None,
    }))
}

/// The full range of each component. TIFF 6.0 gives YCbCr the default of RGB, which leaves no room for negative
/// chroma, so chroma is centred here as every reader does.
fn reference_black_white(white: u32, is_ycbcr: bool) -> Vec<u32> {
    let zero = if is_ycbcr { white / 2 + 1 } else { 0 };
    vec![0, white, zero, white, zero, white]
}

/// The curve of gamma 2.2, with one entry for each sample value from 0 to `largest`.
pub(crate) fn gamma_curve(largest: u32) -> impl ExactSizeIterator<Item = u16> {
    let intensity = move |level| (f64::from(level) / f64::from(largest)).powf(2.2);
    (0..largest + 1).map(move |level| (65535.0 * intensity(level) + 0.5) as u16)
}
