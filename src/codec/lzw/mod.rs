//! LZW: TIFF 6.0 section 13.

mod codes;
mod decoder;
mod dictionary;
mod encoder;
mod history;
mod scheme;

#[cfg(test)]
mod tests;

pub(super) use scheme::SCHEMES;
