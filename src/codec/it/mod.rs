//! The image data of TIFF/IT (ISO 12639): LW and HC runs, padded lines and line interleave.

mod interleave;
mod padded;
mod pixels;
mod runs;
#[cfg(test)]
mod tests;

use super::{Scheme, Setup};
use crate::tags::Compression;
use crate::{Error, Result};

pub(crate) use interleave::LINE_INTERLEAVED;
pub(crate) use pixels::{for_each_run, repeat_pixel};
pub(crate) use runs::RunCode;

pub(super) const SCHEMES: &[Scheme] = &[
    Scheme::new(Compression::IT_PADDED, padded::decoder, Some(padded::encoder)),
    Scheme::new(Compression::IT_LINE_WORK, pixels::decoder, Some(pixels::encoder)),
    Scheme::new(Compression::IT_HIGH_RESOLUTION, pixels::decoder, Some(pixels::encoder)),
    Scheme::new(Compression::IT_BINARY_LINE_WORK, refuse_binary_line_work, Some(refuse_binary_line_work)),
];

fn refuse_binary_line_work<T>(_: &Setup) -> Result<T> {
    Err(unpublished("TIFF/IT binary line work (BL)"))
}

/// The refusal of data whose bytes only the paid text of the standard describes.
pub(crate) fn unpublished(what: impl std::fmt::Display) -> Error {
    Error::unsupported(format!(
        "{what} cannot be decoded or encoded, because no public source gives its byte layout; \
         its strips can still be copied raw"
    ))
}
