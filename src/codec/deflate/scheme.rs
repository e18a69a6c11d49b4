//! The description of Deflate, under its three codes.

use crate::codec::{Scale, Scheme};
use crate::tags::Compression;

/// The levels of libdeflate. Those up to 9 match zlib's.
pub(in crate::codec) const LEVELS: Scale = Scale { min: 0, max: 12, default: 6 };

pub(in crate::codec) const SCHEMES: &[Scheme] = &[
    scheme(Compression::DEFLATE, "deflate"),
    scheme(Compression::OLD_DEFLATE, "old-deflate"),
    scheme(Compression::PIXTIFF_DEFLATE, "pixtiff-deflate"),
];

const fn scheme(compression: Compression, name: &'static str) -> Scheme {
    Scheme {
        #[cfg(feature = "deflate")]
        decoder: Some(super::decoder),
        #[cfg(feature = "deflate")]
        encoder: Some(super::encoder),
        levels: |_| Some(LEVELS),
        takes_predictor: true,
        ..Scheme::new(compression, name)
    }
}
