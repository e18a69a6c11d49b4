//! PackBits: TIFF 6.0 section 9.

mod decoder;
mod encoder;
mod scheme;

#[cfg(test)]
mod tests;

pub(super) use scheme::SCHEMES;

/// The most bytes that one packet stands for.
const LONGEST: usize = 128;
/// Short packets are moved as this many bytes, whatever their length. The next packet overwrites the excess.
const STEP: usize = 32;
