//! No compression (TIFF 6.0 section 3).

use super::memory::append;
use super::{Decoder, Encoder, Input, Scheme, Shape, Shortfall};
use crate::tags::Compression;
use crate::{Error, Result, Warnings};

pub(super) const SCHEMES: &[Scheme] = &[Scheme {
    decoder: Some(|_| Ok(Box::new(Stored))),
    encoder: Some(|_| Ok(Box::new(Stored))),
    is_uncompressed: true,
    has_separate_rows: |_| true,
    ..Scheme::new(Compression::NONE, "none")
}];

struct Stored;

impl Decoder for Stored {
    fn begin(&mut self, _: Shape) -> Result<()> {
        Ok(())
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], _: &mut Warnings) -> Result<(), Shortfall> {
        let mut produced = 0;
        loop {
            let count = input.window().len().min(out.len() - produced);
            out[produced..][..count].copy_from_slice(&input.window()[..count]);
            input.consume(count);
            produced += count;
            if produced == out.len() {
                return Ok(());
            }
            if !input.refill().map_err(|error| Shortfall { produced, error })? {
                let error = Error::format(format!("the data ends {} bytes early", out.len() - produced));
                return Err(Shortfall { produced, error });
            }
        }
    }
}

impl Encoder for Stored {
    fn begin(&mut self, _: Shape) -> Result<()> {
        Ok(())
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        append(out, rows, "uncompressed rows")
    }

    fn finish(&mut self, _: &mut Vec<u8>) -> Result<()> {
        Ok(())
    }
}
