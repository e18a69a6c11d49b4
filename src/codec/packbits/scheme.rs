//! The description of PackBits.

use crate::codec::Scheme;
use crate::tags::Compression;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    decoder: Some(super::decoder::new),
    encoder: Some(super::encoder::new),
    has_separate_rows: |_| true,
    ..Scheme::new(Compression::PACKBITS, "packbits")
}];
