//! Adapts the general-purpose compressors, which work on streams of bytes, to the codec interface.

mod decoder;
mod encoder;
#[cfg(test)]
mod tests;

pub(super) use decoder::{Step, Stop, StreamDecoder, Unpack};
pub(super) use encoder::{Pack, Piece, StreamEncoder};
