//! The description of JPEG XL, under GDAL's number and DNG's.

use crate::codec::{Loss, Scheme};
use crate::tags::Compression;

pub(in crate::codec) const SCHEMES: &[Scheme] =
    &[JPEG_XL, Scheme { compression: Compression::DNG_JPEG_XL, name: "dng-jpegxl", ..JPEG_XL }];

const JPEG_XL: Scheme = Scheme {
    #[cfg(feature = "jpegxl")]
    decoder: Some(super::decoder),
    loss: Loss::Blocks,
    follows_fill_order: false,
    native_samples: true,
    gives_only_rgb: true,
    ..Scheme::new(Compression::JPEG_XL, "jpegxl")
};
