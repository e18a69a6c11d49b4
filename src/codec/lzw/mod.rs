//! LZW: TIFF 6.0 section 13.

mod codes;
mod decoder;
mod dictionary;
mod encoder;
mod history;

#[cfg(test)]
mod tests;

use super::Scheme;
use crate::tags::Compression;

pub(super) const SCHEMES: &[Scheme] =
    &[Scheme { takes_predictor: true, ..Scheme::new(Compression::LZW, decoder::new, Some(encoder::new)) }];
