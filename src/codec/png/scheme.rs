//! The description of PNG.

use crate::codec::Scheme;
use crate::tags::Compression;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "png")]
    decoder: Some(super::decoder),
    follows_fill_order: false,
    native_samples: true,
    ..Scheme::new(Compression::PNG, "png")
}];
