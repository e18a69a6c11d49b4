//! Encoding: the caller's rows to planes, planes to blocks or differences, those to codes.

mod entropy;
mod intake;
mod lossless;
mod lossy;
mod plan;

use lossless::LosslessEncoder;
use lossy::LossyEncoder;

use super::Frame;
use super::kernels::{Narrow, Wide};
use crate::codec::{Encoder, Setup};
use crate::{Error, Result};

pub(super) fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    plan::check(setup)?;
    Ok(match (setup.options.jpeg.lossless_predictor, setup.bits) {
        (Some(predictor), _) => Box::new(LosslessEncoder::new(setup, predictor)),
        (None, 8) => Box::new(LossyEncoder::new(setup, Narrow::default())),
        (None, bits) => Box::new(LossyEncoder::new(setup, Wide { precision: bits.into(), row_bits: bits })),
    })
}

fn check_begun(frame: &Frame) -> Result<()> {
    if frame.components.is_empty() { Err(Error::usage("no JPEG segment has been begun")) } else { Ok(()) }
}
