//! How messages name a strip or tile. These need no layout, which a half-described image lacks.

use crate::Error;

pub(crate) fn segment_word(is_tiled: bool) -> &'static str {
    if is_tiled { "tile" } else { "strip" }
}

/// Names the segment that an error belongs to.
pub(crate) fn locate(is_tiled: bool, index: u32, error: Error) -> Error {
    error.at(format_args!("{} {index}", segment_word(is_tiled)))
}

pub(crate) fn out_of_range(is_tiled: bool, index: u32, count: u32) -> Error {
    Error::usage(format!("{} {index} is out of range: there are {count}", segment_word(is_tiled)))
}
