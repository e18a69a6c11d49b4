//! From samples to colours: every photometric interpretation, colour management and orientation.
//!
//! [`PixelReader`] joins the parts. A band of stored rows becomes numbers, the pipeline turns those into the chosen
//! format, and they are put in their places. Common cases take a shortcut with the same result. `raster` is apart: it
//! gives the very bits that libtiff's RGBA calls give.

mod band;
mod camera;
mod chroma;
mod cie;
mod converter;
mod description;
mod format;
mod inks;
mod kernels;
mod lookup;
mod management;
mod model;
mod mosaic;
mod natural;
mod numbers;
mod orientation;
mod palette;
mod pipeline;
pub(crate) mod raster;
mod reader;
mod run;
pub(crate) mod separations;
mod shortcut;

pub(crate) use camera::value_in_first_directory;
pub(crate) use description::Description;
pub use format::{Alpha, Channels, Depth, PixelFormat};
use numbers::SampleType;
pub use reader::PixelReader;

#[cfg(doctest)]
#[doc = include_str!("../../docs/color.md")]
struct Manual;
