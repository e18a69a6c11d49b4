//! The encoder. The caller's rows become planes, planes become blocks or differences, and those are Huffman-coded.

mod entropy;
mod lossless;
mod lossy;
mod plan;
mod scans;
mod splitter;

use lossless::LosslessEncoder;
use lossy::LossyEncoder;
use scans::ScanPerSample;

use super::Frame;
use super::kernels::{Kernels8, Kernels16};
use crate::codec::{Encoder, Setup};
use crate::{Error, Result};

pub(super) fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    plan::check(setup)?;
    Ok(match (setup.options.jpeg.lossless_predictor, setup.bits) {
        _ if setup.samples > plan::MAX_INTERLEAVED => Box::new(ScanPerSample::new(setup)?),
        (Some(predictor), _) => Box::new(LosslessEncoder::new(setup, predictor)),
        (None, 8) => Box::new(LossyEncoder::new(setup, Kernels8::default())),
        (None, bits) => Box::new(LossyEncoder::new(setup, Kernels16 { precision: bits.into(), row_bits: bits })),
    })
}

fn check_begun(frame: &Frame) -> Result<()> {
    if frame.components.is_empty() { Err(Error::usage("no JPEG segment has been begun")) } else { Ok(()) }
}
