//! Compression schemes: bytes in, bytes out, resumable by row. A codec does no I/O and looks up no tag.

mod input;
mod interface;
mod options;
mod table;

#[cfg(test)]
pub(crate) mod testing;

pub(crate) use input::{Input, SliceInput};
pub(crate) use interface::{Decoder, Encoder, Setup, Shape, Shortfall};
pub use options::*;
pub(crate) use table::{Scheme, find, schemes};
