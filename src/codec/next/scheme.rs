//! The description of NeXT's scheme.

use crate::codec::Scheme;
use crate::tags::Compression;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "next")]
    decoder: Some(super::new),
    ..Scheme::new(Compression::NEXT, "next")
}];
