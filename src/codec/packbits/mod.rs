//! PackBits: TIFF 6.0 section 9.

mod decoder;
mod encoder;

#[cfg(test)]
mod tests;

use super::Scheme;
use crate::tags::Compression;

pub(super) const SCHEMES: &[Scheme] =
    &[Scheme { has_separate_rows: true, ..Scheme::new(Compression::PACKBITS, decoder::new, Some(encoder::new)) }];

/// The most bytes that one packet stands for.
const LONGEST: usize = 128;
/// Short packets are moved as this many bytes, whatever their length. The next packet overwrites the excess.
const STEP: usize = 32;
