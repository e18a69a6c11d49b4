//! Compression schemes: bytes in, bytes out, resumable by row. A codec does no I/O and looks up no tag.

mod bilevel;
mod input;
mod interface;
mod lzw;
mod memory;
mod options;
mod packbits;
mod rows;
mod stored;
mod table;

pub(crate) mod ccitt;
#[cfg(feature = "deflate")]
mod deflate;
pub(crate) mod it;
#[cfg(feature = "jbig")]
mod jbig;
pub(crate) mod jpeg;
#[cfg(any(feature = "deflate", feature = "webp"))]
mod low_first_bits;
#[cfg(feature = "lzma")]
mod lzma;
pub(crate) mod old_jpeg;
#[cfg(any(feature = "deflate", feature = "lzma", feature = "zstd"))]
mod stream;
#[cfg(feature = "zstd")]
mod zstd;

#[cfg(feature = "next")]
mod next;
#[cfg(feature = "thunderscan")]
mod thunderscan;

#[cfg(feature = "lerc")]
mod lerc;
#[cfg(any(feature = "lerc", feature = "webp"))]
mod picture;
#[cfg(feature = "pixarlog")]
mod pixarlog;
#[cfg(any(feature = "lerc", feature = "webp"))]
mod prefix_code;
#[cfg(feature = "sgilog")]
pub(crate) mod sgilog;
#[cfg(feature = "webp")]
mod webp;

#[cfg(test)]
mod properties;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use input::{Input, SliceInput};
pub(crate) use interface::{Decoder, Encoder, Setup, Shape, Shortfall};
pub use options::*;
pub(crate) use table::{Scheme, find};
