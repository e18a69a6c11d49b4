//! The part of TIFF 6.0 that every reader takes (its sections 3 to 8).

use super::pages;
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::Subject;
use crate::tags::*;

const IMAGES: &str = "TIFF 6.0 sections 3 to 6";

rules! {
    Error "baseline-resolution", BASELINE, IMAGES, "An image has a resolution",
        pages => Present(&[X_RESOLUTION, Y_RESOLUTION]);
    Error "baseline-compression", BASELINE, IMAGES, "The data is uncompressed, Modified Huffman or PackBits",
        pages => Among(&[(COMPRESSION, &[1, 2, 32773])]);
    Error "baseline-color", BASELINE, IMAGES, "An image is bilevel, gray, palette, RGB or a mask",
        pages => Among(&[(PHOTOMETRIC_INTERPRETATION, &[0, 1, 2, 3, 4])]);
    Error "baseline-depth", BASELINE, IMAGES, "Gray has 1, 4 or 8 bits, a palette 4 or 8, and RGB 8",
        pages => Custom(depth);
    Error "baseline-strips", BASELINE, IMAGES, "The data is in strips", pages => Absent(&[TILE_WIDTH, TILE_LENGTH]);
    Error "baseline-samples", BASELINE, "TIFF 6.0 sections 7 and 8", "Samples are unsigned, highest bit first",
        pages => Among(&[(SAMPLE_FORMAT, &[1]), (FILL_ORDER, &[1])]);
    Error "baseline-chunky", BASELINE, "TIFF 6.0 section 8", "The samples of a pixel are stored together",
        |s| pages(s) && s.samples() > 1 => Among(&[(PLANAR_CONFIGURATION, &[1])]);
    Error "baseline-rgb", BASELINE, "TIFF 6.0 section 6", "RGB has no ColorMap",
        |s| pages(s) && s.has_photometric(Photometric::RGB) => Absent(&[COLOR_MAP]);
    Error "baseline-free-space", BASELINE, "TIFF 6.0 sections 1 and 8", "Unused bytes are not listed, which is an extension",
        pages => Absent(&[FREE_OFFSETS, FREE_BYTE_COUNTS]);
    Warning "baseline-orientation", BASELINE, "TIFF 6.0 section 8", "Orientation is 1, since readers need know no other",
        pages => Among(&[(ORIENTATION, &[1])]);
}

fn depth(subject: &Subject) -> Complaint {
    let (colors, allowed): (_, &[u64]) = match subject.number(PHOTOMETRIC_INTERPRETATION)? {
        0 | 1 => (1, &[1, 4, 8]),
        2 => (3, &[8]),
        3 => (1, &[4, 8]),
        _ => return None,
    };
    let bits = subject.numbers(BITS_PER_SAMPLE).take(colors).find(|bits| !allowed.contains(bits))?;
    Some(format!("{} is {bits}, not {}", subject.label(BITS_PER_SAMPLE), list(allowed, "or")))
}
