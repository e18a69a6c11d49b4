//! The image data of TIFF/IT (ISO 12639): LW and HC runs, padded lines and line interleave.

mod interleave;
mod padded;
mod pixels;
mod runs;
mod scheme;
#[cfg(test)]
mod tests;

use super::Setup;
use crate::{Error, Result};

pub(crate) use interleave::LINE_INTERLEAVED;
pub(crate) use pixels::{for_each_run, repeat_pixel};
pub(crate) use runs::RunCode;

pub(super) use scheme::SCHEMES;
pub(crate) use scheme::{COLOR_ENTRY_BYTES, Parameters};

fn refuse_binary_line_work<T>(_: &Setup) -> Result<T> {
    Err(unpublished("TIFF/IT binary line work (BL)"))
}

/// The error for data whose byte layout is described only in the paid text of the standard.
pub(crate) fn unpublished(what: impl std::fmt::Display) -> Error {
    Error::unsupported(format!(
        "{what} cannot be decoded or encoded, because no public source gives its byte layout; \
         its strips can still be copied raw"
    ))
}
