//! Converts samples to colours: every photometric interpretation, colour management and orientation.
//!
//! [`PixelReader`] joins the parts. It decodes a band of rows, converts the samples to floats, sends those through the
//! pipeline to the chosen format, and orients the result. Common cases take an integer shortcut with the same result.
//! `raster` is separate, because it must give exactly the bits of libtiff's RGBA calls.

mod band;
mod camera;
mod chroma;
mod cie;
mod colorimetry;
mod converter;
mod description;
mod equivalent_profile;
mod format;
mod icc;
mod inks;
mod kernels;
mod lookup;
mod management;
pub(crate) mod mask;
mod model;
mod mosaic;
mod natural;
mod numbers;
mod options;
pub(crate) mod orientation;
mod palette;
mod pipeline;
pub(crate) mod raster;
mod reader;
mod run;
pub(crate) mod separations;
mod shortcut;
mod staged;
mod stretch;
mod typed;

pub(crate) use camera::value_in_first_directory;
pub(crate) use description::Description;
pub use format::{Alpha, Channels, Depth, PixelFormat};
pub(crate) use management::Proof;
pub(crate) use numbers::SampleType;
pub use options::{CmykProfile, ColorManagement, Intent};
pub(crate) use pipeline::luma;
pub use reader::PixelReader;
pub(crate) use reader::Rendering;
pub(crate) use stretch::Stretcher;
pub use typed::{DecodedPixel, DecodedSample, PixelBuffer};

#[cfg(doctest)]
#[doc = include_str!("../../docs/color.md")]
struct Manual;
