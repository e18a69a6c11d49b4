//! The description of JPEG 2000, under each of its numbers.

use crate::codec::{Loss, Scheme};
use crate::tags::Compression;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[
    scheme(Compression::JPEG_2000, "jpeg2000"),
    scheme(Compression::APERIO_YCBCR, "aperio-ycbcr"),
    scheme(Compression::BIO_FORMATS_JPEG_2000, "bio-formats-jpeg2000"),
    scheme(Compression::APERIO_RGB, "aperio-rgb"),
];

const fn scheme(compression: Compression, name: &'static str) -> Scheme {
    Scheme {
        #[cfg(feature = "jpeg2000")]
        decoder: Some(super::decoder),
        loss: Loss::Blocks,
        follows_fill_order: false,
        native_samples: true,
        gives_only_rgb: true,
        ..Scheme::new(compression, name)
    }
}
