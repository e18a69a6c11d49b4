//! Reading and writing the current image's strips, tiles and scanlines.

mod fax_fill;
mod raw;
mod read;
mod scanlines;
mod segments;
mod state;
mod table;
mod write;

pub(crate) use fax_fill::{TIFFFaxFillFunc, fill_row};
pub(crate) use read::Decoded;
pub(crate) use segments::{Part, Segments, default_strip_rows, default_tile_side, tile_number};
pub(crate) use state::{Image, Pixels, Position};
