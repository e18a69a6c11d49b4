//! Kernels over raw samples: byte order, bit order, bit packing, predictors, planes, YCbCr and resampling.
//!
//! No slice of bytes needs any alignment.

mod bits;
mod byte_planes;
mod differences;
mod order;
mod packing;
mod planes;
mod prediction;
mod resample;
mod short_floats;
mod shuffles;
pub(crate) mod ycbcr;

pub(crate) use bits::copy_bits;
pub(crate) use order::{reverse_bits, swap_bytes};
pub(crate) use packing::{Sample, pack, unpack, unpack_mixed};
pub(crate) use planes::{gather_plane, scatter_plane};
pub(crate) use prediction::Prediction;
pub(crate) use resample::{Mixer, PixelForm, Resampler, RowSink};
pub(crate) use short_floats::short_float;
pub(crate) use shuffles::level_with_shuffles;
