//! The description of LZMA.

use crate::codec::{Scale, Scheme};
use crate::tags::Compression;

/// The presets of xz.
pub(super) const LEVELS: Scale = Scale { min: 0, max: 9, default: 6 };

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "lzma")]
    decoder: Some(super::decoder),
    #[cfg(feature = "lzma")]
    encoder: Some(super::encoder),
    levels: |_| Some(LEVELS),
    takes_predictor: true,
    ..Scheme::new(Compression::LZMA, "lzma")
}];
