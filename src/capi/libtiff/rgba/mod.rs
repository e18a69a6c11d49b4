//! Images as rasters of packed 8-bit RGBA, and the colour conversions that programs drive themselves.

mod image;
mod lab;
mod rasters;
mod routines;
mod ycbcr;
