//! libtiff's behaviour in safe Rust: a current directory, tags by calling convention, scanlines, RGBA rasters and
//! messages, all as a view of the core's [`OpenFile`](crate::image::OpenFile).
//!
//! Two things are left to `capi`, which exports this under libtiff's names:
//!
//! - **The caller's memory.** Most of libtiff's calls take a buffer without its size. A function here works the size
//!   out, and gets a slice of it from an [`Input`] or an [`Output`].
//! - **The program's hooks.** Nothing here calls an extender, a tag method or a `put` routine. Where one is due, a
//!   function returns what is needed to go on, such as an [`Arrival`], so that the hook runs with nothing borrowed.

#![forbid(unsafe_code)]

pub(crate) mod codecs;
pub(crate) mod constants;
mod directory;
pub(crate) mod fields;
mod handle;
mod messages;
mod mode;
mod pixels;
pub(crate) mod print;
pub(crate) mod rgba;
mod wording;

pub(crate) use directory::{Arrival, Directories, Purpose};
pub(crate) use handle::Handle;
pub(crate) use messages::{Level, Text};
pub(crate) use mode::Mode;
pub(crate) use pixels::{
    Decoded, Part, Segments, TIFFFaxFillFunc, default_strip_rows, default_tile_side, fill_row, tile_number,
};

use crate::Result;

/// Gives the caller's data as a slice of the length asked for, which is never more than libtiff would read.
pub(crate) trait Input<'a>: FnOnce(usize) -> Result<&'a [u8]> {}

impl<'a, F: FnOnce(usize) -> Result<&'a [u8]>> Input<'a> for F {}

/// Gives the caller's buffer as a slice of the length asked for, which is never more than libtiff's manual demands.
pub(crate) trait Output<'a, T: 'a = u8>: FnOnce(usize) -> Result<&'a mut [T]> {}

impl<'a, T: 'a, F: FnOnce(usize) -> Result<&'a mut [T]>> Output<'a, T> for F {}
