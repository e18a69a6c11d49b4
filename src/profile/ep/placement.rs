//! Which tags belong to an image, and which to the camera data of its frame.

use crate::Directory;
use crate::tags::*;

/// Whether a tag says how and where samples are stored, and so becomes wrong when they are stored anew.
pub(super) fn describes_storage(tag: u16) -> bool {
    matches!(
        tag,
        NEW_SUBFILE_TYPE | SUBFILE_TYPE | COMPRESSION | FILL_ORDER | STRIP_OFFSETS | ROWS_PER_STRIP | STRIP_BYTE_COUNTS
    ) || matches!(tag, PLANAR_CONFIGURATION | FREE_OFFSETS | FREE_BYTE_COUNTS | T4_OPTIONS | T6_OPTIONS | PREDICTOR)
        || matches!(tag, TILE_WIDTH..=TILE_BYTE_COUNTS | SUB_IFDS | JPEG_TABLES | JPEG_PROC..=JPEG_AC_TABLES)
        || matches!(
            tag,
            YCBCR_SUBSAMPLING | YCBCR_POSITIONING | TILE_DEPTH | COMPRESSED_BITS_PER_PIXEL | LERC_PARAMETERS
        )
}

/// Whether a tag is true only of the image in its own directory.
pub(in crate::profile) fn describes_image(tag: u16) -> bool {
    describes_storage(tag)
        || matches!(tag, IMAGE_WIDTH..=CELL_LENGTH | SAMPLES_PER_PIXEL..=Y_RESOLUTION | RESOLUTION_UNIT | COLOR_MAP)
        || matches!(tag, GRAY_RESPONSE_UNIT | GRAY_RESPONSE_CURVE | INK_SET..=DOT_RANGE | EXTRA_SAMPLES..=TRANSFER_RANGE)
        || matches!(tag, YCBCR_COEFFICIENTS..=REFERENCE_BLACK_WHITE | MATTEING..=IMAGE_DEPTH)
        || matches!(tag, CFA_REPEAT_PATTERN_DIM | CFA_PATTERN)
        // DNG puts these in its raw directory: layout and levels, crop and areas, opcodes and noise.
        || matches!(tag, 50710..=50720 | 50733 | 50737 | 50738 | 50780 | ACTIVE_AREA | MASKED_AREAS)
        || matches!(tag, 51008 | 51009 | 51022 | 51041 | 51125)
}

/// The tags of a frame's first directory that are needed to show its main image.
pub(super) const INHERITED: [u16; 5] = [ORIENTATION, ICC_PROFILE, AS_SHOT_NEUTRAL, COLOR_MATRIX_1, COLOR_MATRIX_2];

/// The tags of a directory's fields and children.
pub(super) fn tags_of(directory: &Directory) -> Vec<u16> {
    directory.iter().map(|(tag, _)| tag).chain(directory.child_tags()).collect()
}

pub(super) fn retain(directory: &mut Directory, mut keep: impl FnMut(u16) -> bool) {
    for tag in tags_of(directory).into_iter().filter(|&tag| !keep(tag)) {
        directory.remove(tag);
    }
}

/// Makes `tag` in `to` what it is in `from`: a value, children, or nothing.
pub(super) fn transfer(tag: u16, from: &Directory, to: &mut Directory) {
    to.remove(tag);
    if let Some(value) = from.get(tag) {
        to.set(tag, value.clone());
    }
    for child in from.children(tag) {
        to.add_child(tag, child.clone());
    }
}

pub(super) fn set_if_missing(directory: &mut Directory, tag: u16, value: impl Into<crate::Value>) {
    if !directory.contains(tag) {
        directory.set(tag, value);
    }
}
