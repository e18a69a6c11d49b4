//! Reads rows from a decompressor, and checks how its stream ends.

use crate::codec::{Decoder, Input, Shape, Shortfall};
use crate::{Error, ErrorKind, Result, Warnings};

/// This many bytes tell the start of a stream from junk.
const SIGNATURE_BYTES: usize = 4;

/// Why a stream gives no more bytes.
#[derive(Clone, Debug)]
pub(in crate::codec) enum Stop {
    Finished,
    CutShort,
    Failed(Error),
}

/// What one call of [`Decompressor::step`] did. The counts hold even if it failed.
#[derive(Debug, Default)]
pub(in crate::codec) struct Step {
    pub consumed: usize,
    pub produced: usize,
    pub stop: Option<Stop>,
}

/// A decompressor.
pub(in crate::codec) trait Decompressor: Send {
    const NAME: &str;
    /// The name of the warning for data after the last row.
    const EXTRA_DATA: &str;
    /// The name of the warning for a missing end of stream.
    const NO_END: &str;
    /// The name of the warning for damage after the last row, if libtiff tolerates that. Otherwise it is an error.
    const BAD_END: Option<&str> = None;

    /// Whether `start`, the [`SIGNATURE_BYTES`] after the end of a stream, begin another that continues it.
    fn continues_with(_start: &[u8]) -> bool {
        false
    }

    /// Starts a stream that should hold `size` bytes.
    fn reset(&mut self, size: usize) -> Result<()>;

    /// Decodes some of `input` into `out`, which is not empty. `complete` says that no more input follows.
    ///
    /// A step that consumes and produces nothing is a request for more input.
    fn step(&mut self, input: &[u8], complete: bool, out: &mut [u8]) -> Step;
}

pub(in crate::codec) struct StreamDecoder<U> {
    stream: U,
    size: usize,
    delivered: usize,
    stop: Option<Stop>,
}

impl<U: Decompressor> StreamDecoder<U> {
    pub fn new(stream: U) -> Self {
        Self { stream, size: 0, delivered: 0, stop: None }
    }

    fn start(&mut self, size: usize) -> Result<()> {
        (self.size, self.delivered, self.stop) = (size, 0, None);
        self.stream.reset(size)
    }

    /// Fills `out` unless the stream stops first, and returns the count.
    fn fill(&mut self, input: &mut dyn Input, out: &mut [u8]) -> usize {
        let mut filled = 0;
        while filled < out.len() && self.stop.is_none() {
            let complete = input.is_complete();
            let step = self.stream.step(input.window(), complete, &mut out[filled..]);
            input.consume(step.consumed);
            filled += step.produced;
            self.stop = step.stop;
            let missing = self.size.saturating_sub(self.delivered + filled);
            if matches!(self.stop, Some(Stop::Finished)) && missing > 0 {
                self.stop = self.next_stream(input, missing).unwrap_or_else(|error| Some(Stop::Failed(error)));
                continue;
            }
            if self.stop.is_none() && step.consumed == 0 && step.produced == 0 {
                self.stop = match input.refill() {
                    // If the end of the input has only just become known, the decompressor gets one more step.
                    Ok(false) if complete == input.is_complete() => Some(Stop::CutShort),
                    Ok(_) => None,
                    Err(error) => Some(Stop::Failed(error)),
                };
            }
        }
        filled
    }

    /// Goes on with the next stream if one follows, as from a compressor that works in parallel.
    fn next_stream(&mut self, input: &mut dyn Input, missing: usize) -> Result<Option<Stop>> {
        while input.window().len() < SIGNATURE_BYTES && input.refill()? {}
        match input.window().get(..SIGNATURE_BYTES).is_some_and(U::continues_with) {
            true => self.stream.reset(missing).map(|()| None),
            false => Ok(Some(Stop::Finished)),
        }
    }

    /// Checks what follows the last row, which includes the checksum.
    fn check_end(&mut self, input: &mut dyn Input, warnings: &mut Warnings) -> Result<()> {
        let name = U::NAME;
        if self.fill(input, &mut [0]) > 0 {
            warnings
                .warn(U::EXTRA_DATA, format_args!("the {name} data goes on after the last row; the rest is ignored"));
            return Ok(());
        }
        match (&self.stop, U::BAD_END) {
            (Some(Stop::CutShort), _) => {
                warnings.warn(U::NO_END, format_args!("the {name} data holds every row but lacks its end"));
            }
            (Some(Stop::Failed(error)), Some(repair)) if error.kind() == ErrorKind::Format => {
                warnings.warn(repair, format_args!("{error}; every row was decoded, but some may be wrong"));
            }
            (Some(Stop::Failed(error)), _) => return Err(error.clone()),
            (Some(Stop::Finished) | None, _) => {}
        }
        Ok(())
    }

    fn shortage(&self) -> Error {
        let how = match &self.stop {
            Some(Stop::Failed(error)) => return error.clone(),
            Some(Stop::Finished) => "ends",
            Some(Stop::CutShort) | None => "is cut short",
        };
        Error::format(format!("the {} data {how} after {} of {} bytes", U::NAME, self.delivered, self.size))
    }

    /// Decodes a whole stream of unknown size, or as much of it as fits, and returns the count.
    #[cfg(any(feature = "lerc", all(test, any(feature = "deflate", feature = "zstd"))))]
    pub fn decompress_at_most(&mut self, data: &[u8], out: &mut [u8]) -> Result<usize> {
        self.start(out.len())?;
        let mut input = crate::codec::SliceInput(data);
        let filled = self.fill(&mut input, out);
        self.delivered = filled;
        if filled == out.len() {
            self.check_end(&mut input, &mut Warnings::default())?;
            return Ok(filled);
        }
        match self.stop.take() {
            Some(Stop::Finished) => Ok(filled),
            Some(Stop::Failed(error)) => Err(error),
            _ => Err(Error::format(format!("the {} data is cut short after {filled} bytes", U::NAME))),
        }
    }
}

impl<U: Decompressor> Decoder for StreamDecoder<U> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.start(shape.bytes())
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let produced = self.fill(input, out);
        self.delivered += produced;
        if produced < out.len() {
            return Err(Shortfall { produced, error: self.shortage() });
        }
        if produced > 0 && self.delivered == self.size {
            self.check_end(input, warnings).map_err(|error| Shortfall { produced, error })?;
        }
        Ok(())
    }
}
