//! Rows to and from the general-purpose compressors, which know only streams of bytes.

mod decoder;
mod encoder;
#[cfg(test)]
mod tests;

pub(super) use decoder::{Step, Stop, StreamDecoder, Unpack};
pub(super) use encoder::{Pack, Piece, StreamEncoder};
