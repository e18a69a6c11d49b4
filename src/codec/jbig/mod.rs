//! JBIG (ITU-T T.82). Each segment is one bi-level image entity.
//!
//! libtiff stores the entity as it is under FillOrder 2 and with each byte reversed under FillOrder 1. So once
//! FillOrder is undone, the bytes are always reversed.

mod arithmetic;
mod decoder;
mod encoder;
mod layer;
mod stream;
mod tables;
mod template;

#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;

use super::Scheme;
use crate::tags::Compression;

pub(super) const SCHEMES: &[Scheme] = &[Scheme {
    records_height: true,
    ..Scheme::new(Compression::JBIG, decoder::JbigDecoder::boxed, Some(encoder::JbigEncoder::boxed))
}];
