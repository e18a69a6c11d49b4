//! Deflate (RFC 1951) in the zlib wrapper (RFC 1950).

use zlib_rs::{Deflate, DeflateFlush, Inflate, InflateFlush, Status};

use super::stream::{Pack, Piece, Step, Stop, StreamDecoder, StreamEncoder, Unpack, checked_level};
use super::{Decoder, Encoder, Scheme, Setup};
use crate::tags::Compression;
use crate::{Error, ErrorKind, Result};

pub(super) const SCHEMES: &[Scheme] =
    &[scheme(Compression::DEFLATE), scheme(Compression::OLD_DEFLATE), scheme(Compression::PIXTIFF_DEFLATE)];

const fn scheme(compression: Compression) -> Scheme {
    Scheme { takes_predictor: true, ..Scheme::new(compression, decoder, Some(encoder)) }
}

fn decoder(_: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(StreamDecoder::new(Inflate::new(true, 15))))
}

fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    let level = checked_level(setup, "Deflate", -1..=12)?.unwrap_or(-1);
    Ok(Box::new(StreamEncoder::new(Deflate::new(level.min(9), true, 15))))
}

/// Decodes a whole stream of unknown size, or as much of it as fits, and returns the count.
pub(crate) fn decompress_at_most(data: &[u8], out: &mut [u8]) -> Result<usize> {
    StreamDecoder::new(Inflate::new(true, 15)).decompress_at_most(data, out)
}

impl Unpack for Inflate {
    const NAME: &str = "Deflate";
    const EXTRA_DATA: &str = "deflate-extra-data";
    const NO_END: &str = "deflate-no-end";

    fn reset(&mut self, _: usize) -> Result<()> {
        Inflate::reset(self, true);
        Ok(())
    }

    fn step(&mut self, input: &[u8], _: bool, out: &mut [u8]) -> Step {
        let before = (self.total_in(), self.total_out());
        let stop = match self.decompress(input, out, InflateFlush::NoFlush) {
            Ok(status) => (status == Status::StreamEnd).then_some(Stop::Finished),
            Err(error) => {
                let cause = self.error_message().unwrap_or(error.as_str());
                Some(Stop::Failed(Error::format(format!("damaged Deflate data: {cause}"))))
            }
        };
        Step { consumed: (self.total_in() - before.0) as usize, produced: (self.total_out() - before.1) as usize, stop }
    }
}

impl Pack for Deflate {
    const PIECE: usize = 1 << 18;

    fn reset(&mut self, _: usize) -> Result<()> {
        Deflate::reset(self);
        Ok(())
    }

    fn pack(&mut self, piece: Piece<'_>, out: &mut Vec<u8>) -> Result<()> {
        let flush = if piece.last { DeflateFlush::Finish } else { DeflateFlush::NoFlush };
        let (mut rest, mut buffer) = (piece.bytes(), [0; 1 << 15]);
        loop {
            let before = (self.total_in(), self.total_out());
            let status = self.compress(rest, &mut buffer, flush);
            let status = status.map_err(|error| Error::new(ErrorKind::Internal, error.as_str()))?;
            rest = &rest[(self.total_in() - before.0) as usize..];
            out.extend_from_slice(&buffer[..(self.total_out() - before.1) as usize]);
            if status == Status::StreamEnd || (!piece.last && rest.is_empty()) {
                return Ok(());
            }
        }
    }
}
