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

use super::{Scheme, Setup, Shape};
use crate::tags::Compression;
use crate::{Error, Result};

pub(super) const SCHEMES: &[Scheme] = &[Scheme {
    records_height: true,
    ..Scheme::new(Compression::JBIG, decoder::JbigDecoder::boxed, Some(encoder::JbigEncoder::boxed))
}];

fn check_setup(setup: &Setup) -> Result<()> {
    if (setup.bits, setup.samples) != (1, 1) {
        return Err(Error::unsupported(format!(
            "JBIG compression needs one 1-bit sample a pixel or plane, not {} of {} bits",
            setup.samples, setup.bits
        )));
    }
    Ok(())
}

fn check_shape(shape: Shape) -> Result<()> {
    if shape.row_bytes != shape.width.div_ceil(8) as usize {
        return Err(Error::unsupported("JBIG compression does not apply to subsampled pixels"));
    }
    Ok(())
}
