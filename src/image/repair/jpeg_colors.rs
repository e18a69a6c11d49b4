//! The repair of a PhotometricInterpretation that the markers of the JPEG data contradict. libtiff goes by the tag.

use crate::Warnings;
use crate::codec::jpeg::{ColorMarkers, Frame, StreamColors};
use crate::container::{Directory, Value};
use crate::image::describe::{YCBCR_TAGS, full_range_ycbcr};
use crate::tags::{self, Photometric};

/// `header` starts the first segment of a chunky image of three samples, and has `frame`.
pub(super) fn repair(
    directory: &mut Directory,
    header: &[u8],
    frame: &Frame,
    subsampling: Option<(u16, u16)>,
    warnings: &mut Warnings,
) {
    let shared = directory.get(tags::JPEG_TABLES).map_or(&[][..], Value::as_bytes);
    let stated = directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map(Photometric);
    let found = match (stated, ColorMarkers::default().and(shared).and(header).colors(frame)) {
        (Some(Photometric::YCBCR), Some(StreamColors::Rgb)) => {
            warnings.warn("jpeg-rgb-as-ycbcr", "the tags say YCbCr, but the JPEG data is RGB; it is read so");
            Photometric::RGB
        }
        (Some(Photometric::RGB) | None, Some(StreamColors::YCbCr)) => {
            warnings.warn("jpeg-ycbcr-as-rgb", "the tags say RGB, but the JPEG data is YCbCr; it is converted");
            Photometric::YCBCR
        }
        _ => return,
    };
    YCBCR_TAGS.into_iter().for_each(|tag| _ = directory.remove(tag));
    directory.set(tags::PHOTOMETRIC_INTERPRETATION, found.0);
    if found == Photometric::YCBCR {
        let bits = directory.integer(tags::BITS_PER_SAMPLE).unwrap_or(frame.precision.into());
        directory.set(tags::YCBCR_SUBSAMPLING, <[u16; 2]>::from(subsampling.unwrap_or((1, 1))));
        directory.set(tags::REFERENCE_BLACK_WHITE, full_range_ycbcr(bits));
    }
}
