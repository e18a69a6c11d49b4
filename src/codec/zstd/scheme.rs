//! The description of Zstandard.

use crate::codec::{Scale, Scheme};
use crate::tags::Compression;

pub(in crate::codec) const LEVELS: Scale = Scale { min: 1, max: 22, default: 9 };

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "zstd")]
    decoder: Some(super::decoder),
    #[cfg(feature = "zstd")]
    encoder: Some(super::encoder),
    levels: |_| Some(LEVELS),
    takes_predictor: true,
    ..Scheme::new(Compression::ZSTD, "zstd")
}];
