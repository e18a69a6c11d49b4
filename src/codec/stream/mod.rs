//! Rows to and from the general-purpose compressors, which know only streams of bytes.

use std::ops::RangeInclusive;

use super::{Decoder, Encoder, Input, Setup, Shape, Shortfall};
use crate::{Error, Result, Warnings};

/// The level to write at, or `None` for the scheme's default.
pub(super) fn checked_level(setup: &Setup, scheme: &str, range: RangeInclusive<i32>) -> Result<Option<i32>> {
    match setup.options.level {
        Some(level) if !range.contains(&level) => {
            Err(Error::usage(format!("{scheme} level {level} is not within {} to {}", range.start(), range.end())))
        }
        level => Ok(level),
    }
}

/// Why a stream gives no more bytes.
#[derive(Clone, Debug)]
pub(super) enum Stop {
    Finished,
    CutShort,
    Failed(Error),
}

/// What one call of [`Unpack::step`] did. The counts hold even if it failed.
#[derive(Debug, Default)]
pub(super) struct Step {
    pub consumed: usize,
    pub produced: usize,
    pub stop: Option<Stop>,
}

/// A decompressor.
pub(super) trait Unpack: Send {
    const NAME: &str;
    /// The repair that passes over data after the last row.
    const EXTRA_DATA: &str;
    /// The repair that passes over a missing end of stream.
    const NO_END: &str;
    /// The repair that passes over damage after the last row, where libtiff does so too.
    const BAD_END: Option<&str> = None;

    /// Starts a stream that should hold `size` bytes.
    fn reset(&mut self, size: usize) -> Result<()>;

    /// Decodes some of `input`, which reaches the end of the data if `complete`, into `out`, which is not empty.
    /// Doing nothing asks for more input.
    fn step(&mut self, input: &[u8], complete: bool, out: &mut [u8]) -> Step;
}

pub(super) struct StreamDecoder<U> {
    stream: U,
    size: usize,
    delivered: usize,
    stop: Option<Stop>,
}

impl<U: Unpack> StreamDecoder<U> {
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
            if self.stop.is_none() && step.consumed == 0 && step.produced == 0 {
                self.stop = match input.refill() {
                    // An input that has only now met its end gets one more step.
                    Ok(false) if complete == input.is_complete() => Some(Stop::CutShort),
                    Ok(_) => None,
                    Err(error) => Some(Stop::Failed(error)),
                };
            }
        }
        filled
    }

    /// Looks at what follows the last row, which is where the checksum is.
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
            (Some(Stop::Failed(error)), Some(repair)) if error.kind() == crate::ErrorKind::Format => {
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
    #[cfg(any(feature = "deflate", feature = "zstd"))]
    pub fn decompress_at_most(&mut self, data: &[u8], out: &mut [u8]) -> Result<usize> {
        self.start(out.len())?;
        let mut input = super::SliceInput(data);
        let filled = self.fill(&mut input, out);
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

impl<U: Unpack> Decoder for StreamDecoder<U> {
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

/// Part of a stream to compress.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    /// Up to [`Pack::HISTORY`] bytes that were compressed already, then the new ones.
    pub data: &'a [u8],
    /// Where the new bytes start.
    pub start: usize,
    pub first: bool,
    pub last: bool,
}

impl<'a> Piece<'a> {
    pub fn bytes(&self) -> &'a [u8] {
        &self.data[self.start..]
    }
}

/// A compressor.
pub(super) trait Pack: Send {
    /// The new bytes in every piece but the last.
    const PIECE: usize;
    /// How many earlier bytes it wants to see again. At most `PIECE`.
    const HISTORY: usize = 0;

    /// Starts a stream that will probably hold a segment of this shape.
    fn reset(&mut self, shape: Shape) -> Result<()>;

    fn pack(&mut self, piece: Piece<'_>, out: &mut Vec<u8>) -> Result<()>;
}

/// Cuts a segment into pieces at fixed places, so that the result cannot depend on how the rows arrive.
pub(super) struct StreamEncoder<P> {
    stream: P,
    gathered: Vec<u8>,
    first: bool,
}

impl<P: Pack> StreamEncoder<P> {
    pub fn new(stream: P) -> Self {
        Self { stream, gathered: Vec::new(), first: true }
    }

    fn history(&self) -> usize {
        if self.first { 0 } else { P::HISTORY }
    }

    fn pack_gathered(&mut self, last: bool, out: &mut Vec<u8>) -> Result<()> {
        self.stream.pack(Piece { data: &self.gathered, start: self.history(), first: self.first, last }, out)?;
        self.gathered.drain(..self.gathered.len().saturating_sub(P::HISTORY));
        self.first = false;
        Ok(())
    }
}

impl<P: Pack> Encoder for StreamEncoder<P> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.gathered.clear();
        self.first = true;
        self.stream.reset(shape)
    }

    fn encode(&mut self, mut rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        loop {
            let room = self.history() + P::PIECE - self.gathered.len();
            let (now, later) = rows.split_at(room.min(rows.len()));
            self.gathered.extend_from_slice(now);
            if later.is_empty() {
                return Ok(());
            }
            self.pack_gathered(false, out)?;
            rows = later;
        }
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.pack_gathered(true, out)
    }

    fn encode_segment(&mut self, shape: Shape, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        self.begin(shape)?;
        for at in (0..rows.len().max(1)).step_by(P::PIECE) {
            let (start, end) = (at.min(P::HISTORY), rows.len().min(at + P::PIECE));
            let piece = Piece { data: &rows[at - start..end], start, first: at == 0, last: end == rows.len() };
            self.stream.pack(piece, out)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
