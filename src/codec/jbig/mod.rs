//! JBIG (ITU-T T.82). Each segment is one bi-level image entity.
//!
//! libtiff stores the entity as it is under FillOrder 2 and with each byte reversed under FillOrder 1. So once
//! FillOrder is undone, the bytes are always reversed.

mod arithmetic;
mod decoder;
mod encoder;
mod layer;
mod scheme;
mod stream;
mod tables;
mod template;

#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;

pub(super) use scheme::SCHEMES;
