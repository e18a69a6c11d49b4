//! The description of JBIG2.

use crate::codec::Scheme;
use crate::tags::Compression;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "jbig2")]
    decoder: Some(super::decoder),
    ..Scheme::new(Compression::JBIG2, "jbig2")
}];
