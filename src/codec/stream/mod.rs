//! Adapts the general-purpose compressors, which work on streams of bytes, to the codec interface.

mod decoder;
mod encoder;
#[cfg(test)]
mod tests;

pub(super) use decoder::{Decompressor, Step, Stop, StreamDecoder};
pub(super) use encoder::{Chunk, Compressor, StreamEncoder};
