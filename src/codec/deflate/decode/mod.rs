//! The decoder. A whole segment goes straight into the caller's buffer, and single rows go through a sliding window.

mod codes;
mod fast;
mod groups;
mod inflater;

use std::ops::Range;

use super::alphabet::WINDOW;
use crate::Result;
use crate::codec::stream::{Decompressor, Step, Stop};
use crate::limits::make_room;
use inflater::Inflater;

/// The buffer holds one window of history, and room to decode ahead of the caller.
const BUFFER_BYTES: usize = 6 * WINDOW;

pub struct ZlibDecompressor {
    inflater: Inflater,
    size: usize,
    buffer: Vec<u8>,
    /// The part of `buffer` that the caller has not had yet.
    ready: Range<usize>,
    /// The end or the error that follows `ready`, if one was reached.
    stop: Option<Stop>,
}

impl ZlibDecompressor {
    pub fn new() -> Self {
        Self { inflater: Inflater::new(), size: 0, buffer: Vec::new(), ready: 0..0, stop: None }
    }

    fn decode_directly(&mut self, input: &[u8], out: &mut [u8]) -> Step {
        let step = self.inflater.run(input, out, 0);
        if step.stop.is_none() {
            let history = &out[step.produced.saturating_sub(WINDOW)..step.produced];
            self.buffer.resize(BUFFER_BYTES, 0);
            self.buffer[..history.len()].copy_from_slice(history);
            self.ready = history.len()..history.len();
        }
        step
    }

    /// Decodes more into the buffer, and returns how many bytes of input it consumed.
    fn decode_ahead(&mut self, input: &[u8], wanted: usize) -> usize {
        self.buffer.resize(BUFFER_BYTES, 0);
        let mut start = self.ready.end;
        if start == BUFFER_BYTES {
            self.buffer.copy_within(start - WINDOW.., 0);
            start = WINDOW;
        }
        // The look-ahead is limited, because the caller may want only the first rows.
        let end = BUFFER_BYTES.min(start + wanted.max(WINDOW));
        let step = self.inflater.run(input, &mut self.buffer[..end], start);
        (self.ready, self.stop) = (start..start + step.produced, step.stop);
        step.consumed
    }
}

impl Decompressor for ZlibDecompressor {
    const NAME: &str = "Deflate";
    const EXTRA_DATA: &str = "deflate-extra-data";
    const NO_END: &str = "deflate-no-end";

    fn reset(&mut self, size: usize) -> Result<()> {
        self.inflater.reset();
        (self.size, self.ready, self.stop) = (size, 0..0, None);
        // A step cannot fail for lack of memory. No page is touched unless the buffer is needed.
        let missing = BUFFER_BYTES - self.buffer.len();
        make_room(&mut self.buffer, missing, "Deflate's window")
    }

    fn step(&mut self, input: &[u8], _: bool, out: &mut [u8]) -> Step {
        if self.ready.end == 0 && out.len() == self.size {
            return self.decode_directly(input, out);
        }
        let consumed = if self.ready.is_empty() { self.decode_ahead(input, out.len()) } else { 0 };
        let produced = self.ready.len().min(out.len());
        out[..produced].copy_from_slice(&self.buffer[self.ready.start..][..produced]);
        self.ready.start += produced;
        Step { consumed, produced, stop: self.stop.take_if(|_| self.ready.is_empty()) }
    }
}
