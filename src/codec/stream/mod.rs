//! Rows to and from the general-purpose compressors, which know only streams of bytes.

mod decoder;
mod encoder;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

pub(super) use decoder::{Step, Stop, StreamDecoder, Unpack};
pub(super) use encoder::{Pack, Piece, StreamEncoder};

use super::Setup;
use crate::{Error, Result};

/// The level to write at, or `None` for the scheme's default.
pub(super) fn checked_level(setup: &Setup, scheme: &str, range: RangeInclusive<i32>) -> Result<Option<i32>> {
    match setup.options.level {
        Some(level) if !range.contains(&level) => {
            Err(Error::usage(format!("{scheme} level {level} is not within {} to {}", range.start(), range.end())))
        }
        level => Ok(level),
    }
}
