//! Feeds rows to a compressor.

use crate::Result;
use crate::codec::memory::append;
use crate::codec::{Encoder, Shape};

/// Part of a stream to compress.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Chunk<'a> {
    /// Up to [`Compressor::HISTORY`] bytes that were compressed already, then the new ones.
    pub data: &'a [u8],
    /// Where the new bytes start.
    pub start: usize,
    pub first: bool,
    pub last: bool,
}

impl<'a> Chunk<'a> {
    pub fn bytes(&self) -> &'a [u8] {
        &self.data[self.start..]
    }
}

/// A compressor.
pub(in crate::codec) trait Compressor: Send {
    /// The number of new bytes in every chunk but the last.
    const CHUNK_BYTES: usize;
    /// How many earlier bytes the compressor needs in front of each chunk. This is at most `CHUNK_BYTES`.
    const HISTORY: usize = 0;

    /// Starts a stream that will probably hold a segment of this shape.
    fn reset(&mut self, shape: Shape) -> Result<()>;

    fn compress(&mut self, chunk: Chunk<'_>, out: &mut Vec<u8>) -> Result<()>;
}

/// Cuts a segment into chunks at fixed offsets, so that the output cannot depend on how the rows arrive.
pub(in crate::codec) struct StreamEncoder<P> {
    stream: P,
    gathered: Vec<u8>,
    first: bool,
}

impl<P: Compressor> StreamEncoder<P> {
    pub fn new(stream: P) -> Self {
        Self { stream, gathered: Vec::new(), first: true }
    }

    fn history(&self) -> usize {
        if self.first { 0 } else { P::HISTORY }
    }

    fn pack_gathered(&mut self, last: bool, out: &mut Vec<u8>) -> Result<()> {
        self.stream.compress(Chunk { data: &self.gathered, start: self.history(), first: self.first, last }, out)?;
        self.gathered.drain(..self.gathered.len().saturating_sub(P::HISTORY));
        self.first = false;
        Ok(())
    }
}

impl<P: Compressor> Encoder for StreamEncoder<P> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.gathered.clear();
        self.first = true;
        self.stream.reset(shape)
    }

    fn encode(&mut self, mut rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        loop {
            let room = self.history() + P::CHUNK_BYTES - self.gathered.len();
            let (now, later) = rows.split_at(room.min(rows.len()));
            append(&mut self.gathered, now, "the rows to compress")?;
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
        for at in (0..rows.len().max(1)).step_by(P::CHUNK_BYTES) {
            let (start, end) = (at.min(P::HISTORY), rows.len().min(at + P::CHUNK_BYTES));
            let chunk = Chunk { data: &rows[at - start..end], start, first: at == 0, last: end == rows.len() };
            self.stream.compress(chunk, out)?;
        }
        Ok(())
    }
}
