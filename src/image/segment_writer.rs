//! Encodes segments, whole or row by row, and places them in the file.
//!
//! Finished segments may be buffered, for a thread or for one larger write, until [`SegmentWriter::flush`]. They
//! always reach the file in order, so its bytes do not depend on the number of threads.

use std::collections::VecDeque;
use std::sync::Arc;

use super::encoder::SegmentEncoder;
use super::write_behind::{SegmentRun, WriteBehind};
use super::{Coding, Extents, Workers};
use crate::codec::Shape;
use crate::container::Container;
use crate::{Error, Result};

const WRITE_BYTES: usize = 256 << 10;
/// A larger segment is streamed to the file, and is encoded on the caller's thread.
const LARGEST_BUFFERED: usize = 8 << 20;

/// The file, and the table that records where segments went.
pub(crate) type Target<'a> = (&'a Container, &'a mut Extents);

pub(crate) struct SegmentWriter {
    coding: Arc<Coding>,
    encoder: SegmentEncoder,
    behind: Option<WriteBehind>,
    /// The encoded bytes of the finished segments, followed by those of the open one.
    waiting: SegmentRun,
    finished_bytes: usize,
    open: Option<OpenSegment>,
    /// The segments that may still be buffered. The highest number seen so far saves most searches of that list.
    pending: VecDeque<u32>,
    highest: Option<u32>,
    /// Whether every finished segment must be in the file when a call returns.
    is_write_through: bool,
    /// The error that lost data which an earlier call had accepted. Every later call fails with it.
    failure: Option<Error>,
}

#[derive(Clone, Copy)]
struct OpenSegment {
    index: u32,
    shape: Shape,
    buffering: Buffering,
    /// How many bytes of samples it has taken.
    taken: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Buffering {
    InMemory,
    OnWorkers,
    Streamed { started: bool },
}

impl SegmentWriter {
    pub fn new(coding: &Arc<Coding>, workers: &Workers) -> Result<Self> {
        Ok(Self {
            coding: coding.clone(),
            encoder: SegmentEncoder::new(coding)?,
            behind: WriteBehind::new(coding, workers),
            waiting: SegmentRun::default(),
            finished_bytes: 0,
            open: None,
            pending: VecDeque::new(),
            highest: None,
            is_write_through: false,
            failure: None,
        })
    }

    /// The value for the JPEGTables tag.
    pub fn shared_tables(&self) -> Option<Vec<u8>> {
        self.encoder.shared_tables()
    }

    /// Stops buffering finished segments, because the caller can now see the table of offsets at any time.
    pub fn write_through(&mut self) {
        self.is_write_through = true;
    }

    /// Runs `work`. If that fails, accepted segments may be lost, so the error is kept for every later call.
    fn run_or_poison(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)?;
        work(self).inspect_err(|error| self.failure = Some(error.clone()))
    }

    fn uses_workers(&self, shape: Shape, extents: &Extents) -> bool {
        self.behind.is_some() && !self.is_write_through && extents.count() > 1 && shape.bytes() <= LARGEST_BUFFERED
    }

    /// Whether a segment is neither in the file nor on its way there.
    pub fn is_unwritten(&self, extents: &Extents, index: u32) -> bool {
        extents.get(index).is_absent() && (Some(index) > self.highest || !self.pending.contains(&index))
    }

    /// Writes a whole segment.
    pub fn write(&mut self, (container, extents): Target, index: u32, shape: Shape, samples: &[u8]) -> Result<()> {
        self.end((container, extents))?;
        if self.is_unwritten(extents, index) && self.uses_workers(shape, extents) {
            self.begin((container, extents), index, shape)?;
            self.push((container, extents), samples)?;
            return self.end((container, extents));
        }
        self.flush((container, extents))?;
        let outcome = if self.encoder.is_identity() {
            extents.store(container, index, samples)
        } else {
            let encoded = &mut self.waiting.bytes;
            let outcome = self.encoder.encode_segment(shape, samples, encoded);
            let outcome = outcome.and_then(|()| extents.store(container, index, encoded));
            encoded.clear();
            outcome
        };
        outcome.map_err(|error| self.coding.locate(index, error))
    }

    /// Starts a segment that comes in pieces. It will lie at the end of the file.
    pub fn begin(&mut self, (container, extents): Target, index: u32, shape: Shape) -> Result<()> {
        self.end((container, extents))?;
        let buffering = match shape.bytes() {
            _ if self.uses_workers(shape, extents) => Buffering::OnWorkers,
            ..=LARGEST_BUFFERED => Buffering::InMemory,
            _ => Buffering::Streamed { started: false },
        };
        self.run_or_poison(|this| match buffering {
            Buffering::OnWorkers => {
                this.store_finished((container, extents))?;
                this.behind.as_mut().map_or(Ok(()), |behind| behind.begin(|run| store((container, extents), run)))
            }
            _ => this.flush_workers((container, extents)),
        })?;
        if buffering != Buffering::OnWorkers {
            self.encoder.begin(shape).map_err(|error| self.coding.locate(index, error))?;
        }
        self.open = Some(OpenSegment { index, shape, buffering, taken: 0 });
        Ok(())
    }

    /// Takes the next samples of the open segment.
    pub fn push(&mut self, (container, extents): Target, samples: &[u8]) -> Result<()> {
        let mut open = self.open.ok_or_else(|| Error::usage("no strip has been started"))?;
        open.taken = open.taken.saturating_add(samples.len());
        self.run_or_poison(|this| {
            if open.taken > open.shape.bytes().max(WRITE_BYTES) {
                this.start_streaming((container, extents), &mut open)?;
            }
            this.open = Some(open);
            match (open.buffering, &mut this.behind) {
                (Buffering::OnWorkers, Some(behind)) => behind.push(samples),
                _ => this.encoder.push(samples, &mut this.waiting.bytes),
            }
            .map_err(|error| this.coding.locate(open.index, error))?;
            match open.buffering {
                Buffering::Streamed { started } if this.is_piece_due((container, extents), open.index, started)? => {
                    this.open = Some(OpenSegment { buffering: Buffering::Streamed { started: true }, ..open });
                    this.store_piece((container, extents), open.index, started)
                }
                _ => Ok(()),
            }
        })
    }

    /// Stops holding a strip that has outgrown its shape, since it may go on for ever.
    fn start_streaming(&mut self, target: Target, open: &mut OpenSegment) -> Result<()> {
        match (open.buffering, &mut self.behind) {
            (Buffering::Streamed { .. }, _) => return Ok(()),
            (Buffering::OnWorkers, Some(behind)) => {
                let samples = behind.take_open()?;
                self.flush_workers(target)?;
                let resumed = self.encoder.begin(open.shape);
                let resumed = resumed.and_then(|()| self.encoder.push(&samples, &mut self.waiting.bytes));
                resumed.map_err(|error| self.coding.locate(open.index, error))?;
            }
            _ => {}
        }
        open.buffering = Buffering::Streamed { started: false };
        Ok(())
    }

    /// Whether to write the buffered part of a streamed segment now. If another image has written after the segment,
    /// it must be moved, and waiting until it has doubled keeps the total work linear.
    fn is_piece_due(&self, (container, extents): Target, index: u32, started: bool) -> Result<bool> {
        let (piece, stored) = (self.waiting.bytes.len() - self.finished_bytes, extents.get(index));
        Ok(piece >= WRITE_BYTES && (!started || piece as u64 >= stored.length || stored.end() == container.end()?))
    }

    /// Finishes the open segment, if there is one.
    pub fn end(&mut self, (container, extents): Target) -> Result<()> {
        let Some(OpenSegment { index, shape, buffering, .. }) = self.open.take() else { return Ok(()) };
        while self.pending.front().is_some_and(|&oldest| !extents.get(oldest).is_absent()) {
            self.pending.pop_front();
        }
        self.pending.push_back(index);
        self.highest = self.highest.max(Some(index));
        self.run_or_poison(|this| {
            if let (Buffering::OnWorkers, Some(behind)) = (buffering, &mut this.behind) {
                behind.end(index, shape);
                return Ok(());
            }
            this.encoder.finish(&mut this.waiting.bytes).map_err(|error| this.coding.locate(index, error))?;
            if buffering == (Buffering::Streamed { started: true }) {
                return this.store_piece((container, extents), index, true);
            }
            this.waiting.segments.push((index, this.waiting.bytes.len() - this.finished_bytes));
            this.finished_bytes = this.waiting.bytes.len();
            if this.finished_bytes >= WRITE_BYTES { this.store_finished((container, extents)) } else { Ok(()) }
        })?;
        if self.is_write_through { self.flush((container, extents)) } else { Ok(()) }
    }

    /// Writes every finished segment to the file. An open one stays open.
    pub fn flush(&mut self, (container, extents): Target) -> Result<()> {
        self.pending.clear();
        self.run_or_poison(|this| {
            this.flush_workers((container, extents))?;
            this.store_finished((container, extents))
        })
    }

    fn flush_workers(&mut self, (container, extents): Target) -> Result<()> {
        self.behind.as_mut().map_or(Ok(()), |behind| behind.flush(|run| store((container, extents), run)))
    }

    fn store_finished(&mut self, (container, extents): Target) -> Result<()> {
        let Some(&(first, _)) = self.waiting.segments.first() else { return Ok(()) };
        let stored = extents.store_run(container, &self.waiting.segments, &self.waiting.bytes[..self.finished_bytes]);
        self.waiting.segments.clear();
        self.waiting.bytes.drain(..std::mem::take(&mut self.finished_bytes));
        stored.map_err(|error| self.coding.locate(first, error))
    }

    fn store_piece(&mut self, (container, extents): Target, index: u32, started: bool) -> Result<()> {
        self.store_finished((container, extents))?;
        let piece = &self.waiting.bytes;
        let stored = match started {
            true => extents.extend(container, index, piece),
            false => extents.store_run(container, &[(index, piece.len())], piece),
        };
        self.waiting.bytes.clear();
        stored.map_err(|error| self.coding.locate(index, error))
    }
}

fn store((container, extents): Target, run: &SegmentRun) -> Result<()> {
    let first = run.segments.first().map_or(0, |&(index, _)| index);
    let failed = |error: Error| error.at(format_args!("the strips or tiles from {first} on"));
    extents.store_run(container, &run.segments, &run.bytes).map_err(failed)
}
