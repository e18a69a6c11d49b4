//! Names strips and tiles in messages. It needs no layout, which an incomplete directory does not have.

use crate::Error;

pub(crate) fn segment_word(is_tiled: bool) -> &'static str {
    if is_tiled { "tile" } else { "strip" }
}

/// Adds the segment's number to an error.
pub(crate) fn locate(is_tiled: bool, index: u32, error: Error) -> Error {
    error.at(format_args!("{} {index}", segment_word(is_tiled)))
}

pub(crate) fn out_of_range(is_tiled: bool, index: u32, count: u32) -> Error {
    Error::usage(format!("{} {index} is out of range: there are {count}", segment_word(is_tiled)))
}
