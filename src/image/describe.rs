//! Builds and completes the directory of an image that is about to be written.

use super::Layout;
use crate::codec::{CodecOptions, StripHeight};
use crate::container::{Directory, Rational, Value};
use crate::tags::{self, Compression, Family, Photometric};
use crate::{Error, Result};

/// Strips of this size compress well and still leave a reader little to skip.
const STRIP_BYTES: usize = 64 << 10;

/// The tags that say how YCbCr samples are to be read.
pub(crate) const YCBCR_TAGS: [u16; 4] =
    [tags::YCBCR_COEFFICIENTS, tags::YCBCR_SUBSAMPLING, tags::YCBCR_POSITIONING, tags::REFERENCE_BLACK_WHITE];

impl Directory {
    /// The tags that every image needs. Set Compression, the tile size and anything else on the result.
    pub fn for_image(width: u32, height: u32, samples: u16, bits: u16, photometric: Photometric) -> Self {
        let mut directory = Self::new();
        directory
            .set(tags::IMAGE_WIDTH, Value::short_or_long(width))
            .set(tags::IMAGE_LENGTH, Value::short_or_long(height))
            .set(tags::SAMPLES_PER_PIXEL, samples)
            .set(tags::BITS_PER_SAMPLE, vec![bits; samples.into()])
            .set(tags::COMPRESSION, Compression::NONE)
            .set(tags::PHOTOMETRIC_INTERPRETATION, photometric.0);
        directory
    }
}

/// The ReferenceBlackWhite of YCbCr without headroom, which is not the tag's default.
pub(crate) fn full_range_ycbcr(bits: u16) -> Value {
    let top = ((1u64 << bits.min(32)) - 1) as u32;
    [0, top, top / 2 + 1, top, top / 2 + 1, top].map(|level| Rational::new(level, 1)).into()
}

/// Adds what the caller may leave out, and refuses what no reader would take.
pub(crate) fn complete(directory: &mut Directory, options: &CodecOptions) -> Result<()> {
    let layout = Layout::of(directory, options)?;
    if layout.height == 0 {
        return Err(Error::usage(format!("{} is missing or 0", tags::label(Family::Image, tags::IMAGE_LENGTH))));
    }
    let (width, height) = layout.segment_size();
    if layout.is_tiled() && (width | height) % 16 != 0 && layout.subsampling != (1, 1) {
        return Err(Error::usage(format!("subsampled tiles of {width} by {height} pixels are not multiples of 16")));
    }
    let mut default = |tag, value: Value| {
        if !directory.contains(tag) {
            directory.set(tag, value);
        }
    };
    if !layout.is_tiled() {
        default(tags::ROWS_PER_STRIP, Value::short_or_long(rows_per_strip(&layout)));
    }
    default(tags::PHOTOMETRIC_INTERPRETATION, layout.photometric.0.into());
    default(tags::COMPRESSION, layout.compression.0.into());
    if layout.samples > 1 {
        default(tags::PLANAR_CONFIGURATION, layout.planar.0.into());
    }
    if let Some((tag, value)) = (layout.scheme().options_tag)(options) {
        default(tag, value);
    }
    let is_ycbcr = directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0);
    if is_ycbcr && !directory.contains(tags::REFERENCE_BLACK_WHITE) {
        directory.set(tags::REFERENCE_BLACK_WHITE, full_range_ycbcr(layout.bits));
    }
    for tag in [tags::BITS_PER_SAMPLE, tags::SAMPLE_FORMAT] {
        if let Some(only) =
            directory.get(tag).filter(|value| value.count() == 1).and_then(|value| value.integer::<u16>(0))
        {
            directory.set(tag, vec![only; layout.samples.into()]);
        }
    }
    Ok(())
}

fn rows_per_strip(layout: &Layout) -> u32 {
    let rows = (STRIP_BYTES / layout.shape_of(0, 1).row_bytes).max(1) as u32;
    let rows = match layout.scheme().strip_height {
        StripHeight::Whole | StripHeight::UsuallyWhole => layout.height,
        StripHeight::MultipleOf(unit) => rows.next_multiple_of(unit),
        StripHeight::Any => rows.next_multiple_of(layout.subsampling.1.into()),
    };
    rows.min(layout.height)
}
