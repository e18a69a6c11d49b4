//! Images as rasters of packed 8-bit RGBA, and the colour conversions that callers drive themselves.

mod fill;
mod image;
mod lab;
mod paint;
mod rasters;
mod source;
mod ycbcr;
