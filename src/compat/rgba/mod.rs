//! Images as rasters of packed 8-bit RGBA.

mod accepted;
mod fill;
mod paint;
mod pieces;
mod put;
mod source;
mod whole;

pub(crate) use accepted::check_accepted;
pub(crate) use fill::{Fill, Request};
pub(crate) use put::{PutCall, PutSamples};
pub(crate) use source::RgbaSource;
pub(crate) use whole::{Area, read_area};
