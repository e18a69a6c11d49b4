//! Deflate (RFC 1951) in the zlib wrapper (RFC 1950).

mod alphabet;
mod decode;
mod encode;

use super::stream::{StreamDecoder, StreamEncoder, checked_level};
use super::{Decoder, Encoder, Scheme, Setup};
use crate::Result;
use crate::tags::Compression;
use decode::Unpacker;
use encode::Packer;

pub(super) const SCHEMES: &[Scheme] =
    &[scheme(Compression::DEFLATE), scheme(Compression::OLD_DEFLATE), scheme(Compression::PIXTIFF_DEFLATE)];

const DEFAULT_LEVEL: usize = 6;

const fn scheme(compression: Compression) -> Scheme {
    Scheme { takes_predictor: true, ..Scheme::new(compression, decoder, Some(encoder)) }
}

pub(super) fn decoder(_: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(StreamDecoder::new(Unpacker::new())))
}

pub(super) fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    let level = checked_level(setup, "Deflate", -1..=12)?.and_then(|level| usize::try_from(level).ok());
    Ok(Box::new(StreamEncoder::new(Packer::new(level.unwrap_or(DEFAULT_LEVEL)))))
}

/// Decodes a whole stream of unknown size, or as much of it as fits, and returns the count. The rest of `out` is spoilt.
#[cfg(any(feature = "lerc", test))]
pub(super) fn decompress_at_most(data: &[u8], out: &mut [u8]) -> Result<usize> {
    StreamDecoder::new(Unpacker::new()).decompress_at_most(data, out)
}

#[cfg(test)]
mod tests;
