//! Reading and writing the current image's strips, tiles and scanlines.

mod fax_fill;
mod raw;
mod read;
mod scanlines;
mod segments;
mod sizes;
mod state;
mod table;
mod write;

pub(super) use fax_fill::fill_runs;
pub(super) use state::{Pixels, Position};
