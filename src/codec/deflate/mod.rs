//! Deflate (RFC 1951) in the zlib wrapper (RFC 1950).

mod alphabet;
mod decode;
mod encode;
mod scheme;

use super::stream::{StreamDecoder, StreamEncoder};
use super::{Decoder, Encoder, Setup};
use crate::Result;
use crate::tags::Compression;
use decode::ZlibDecompressor;
use encode::ZlibCompressor;

pub(super) use scheme::{LEVELS, SCHEMES};

pub(super) fn decoder(_: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(StreamDecoder::new(ZlibDecompressor::new())))
}

pub(super) fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    // As in zlib, -1 asks for the default.
    let level = LEVELS.level(setup.options.level.filter(|&level| level != -1), Compression::DEFLATE)?;
    Ok(Box::new(StreamEncoder::new(ZlibCompressor::new(level as usize))))
}

/// Decodes a whole stream of unknown size, or as much of it as fits, and returns the number of bytes. The rest of
/// `out` may be overwritten.
#[cfg(any(feature = "lerc", test))]
pub(super) fn decompress_at_most(data: &[u8], out: &mut [u8]) -> Result<usize> {
    StreamDecoder::new(ZlibDecompressor::new()).decompress_at_most(data, out)
}

#[cfg(test)]
mod tests;
