//! The description of LZW.

use crate::codec::Scheme;
use crate::tags::Compression;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    decoder: Some(super::decoder::new),
    encoder: Some(super::encoder::new),
    takes_predictor: true,
    ..Scheme::new(Compression::LZW, "lzw")
}];
