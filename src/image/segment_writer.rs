//! Encodes segments, whole or row by row, and gives them their places in the file.
//!
//! Finished segments may wait, for a thread or for one larger write, until [`SegmentWriter::settle`]. They reach the
//! file in their order either way, so its bytes do not depend on the number of threads.

use std::collections::VecDeque;
use std::sync::Arc;

use super::encoder::SegmentEncoder;
use super::write_behind::{Run, WriteBehind};
use super::{Coding, Extents, Workers};
use crate::codec::Shape;
use crate::container::Container;
use crate::{Error, Result};

const WRITE_BYTES: usize = 256 << 10;
/// A larger segment goes to the file piecemeal, and to no other thread.
const LARGEST_HELD: usize = 8 << 20;

/// The file, and the table that records where segments went.
pub(crate) type Target<'a> = (&'a Container, &'a mut Extents);

pub(crate) struct SegmentWriter {
    coding: Arc<Coding>,
    encoder: SegmentEncoder,
    behind: Option<WriteBehind>,
    /// Finished segments, then the bytes of the open one.
    waiting: Run,
    finished_bytes: usize,
    open: Option<Open>,
    /// The numbers of the segments that may still wait, and the highest there has been, which saves looking.
    unsettled: VecDeque<u32>,
    highest: Option<u32>,
    /// Whether every finished segment must be in the file when a call returns.
    prompt: bool,
    /// Set once data is lost whose call has already succeeded. Every later call fails with it.
    lost: Option<Error>,
}

#[derive(Clone, Copy)]
struct Open {
    index: u32,
    shape: Shape,
    route: Route,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Route {
    Held,
    Behind,
    Piecemeal { started: bool },
}

impl SegmentWriter {
    pub fn new(coding: &Arc<Coding>, workers: &Workers) -> Result<Self> {
        Ok(Self {
            coding: coding.clone(),
            encoder: SegmentEncoder::new(coding)?,
            behind: WriteBehind::new(coding, workers),
            waiting: Run::default(),
            finished_bytes: 0,
            open: None,
            unsettled: VecDeque::new(),
            highest: None,
            prompt: false,
            lost: None,
        })
    }

    /// A writer whose JPEG segments bring their own tables, since other segments depend on those in JPEGTables.
    pub fn with_own_tables(coding: &Coding, workers: &Workers) -> Result<Self> {
        let mut coding = coding.clone();
        let jpeg = &mut coding.setup.options.jpeg;
        (jpeg.share_quantization_tables, jpeg.share_huffman_tables) = (false, false);
        Self::new(&Arc::new(coding), workers)
    }

    /// The value for the JPEGTables tag.
    pub fn shared_tables(&self) -> Option<Vec<u8>> {
        self.encoder.shared_tables()
    }

    /// From now on no finished segment waits, because the caller can see the table at any time.
    pub fn be_prompt(&mut self) {
        self.prompt = true;
    }

    /// Runs `work`, whose failure may cost segments that were already accepted.
    fn risking(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.lost.clone().map_or(Ok(()), Err)?;
        work(self).inspect_err(|error| self.lost = Some(error.clone()))
    }

    fn goes_behind(&self, shape: Shape, extents: &Extents) -> bool {
        self.behind.is_some() && !self.prompt && extents.count() > 1 && shape.bytes() <= LARGEST_HELD
    }

    /// Whether a segment is neither in the file nor on its way there.
    pub fn is_unwritten(&self, extents: &Extents, index: u32) -> bool {
        extents.get(index).is_absent() && (Some(index) > self.highest || !self.unsettled.contains(&index))
    }

    /// Writes a whole segment.
    pub fn write(&mut self, (container, extents): Target, index: u32, shape: Shape, samples: &[u8]) -> Result<()> {
        self.end((container, extents))?;
        if self.is_unwritten(extents, index) && self.goes_behind(shape, extents) {
            self.begin((container, extents), index, shape)?;
            self.push((container, extents), samples)?;
            return self.end((container, extents));
        }
        self.settle((container, extents))?;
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
        let route = match shape.bytes() {
            _ if self.goes_behind(shape, extents) => Route::Behind,
            ..=LARGEST_HELD => Route::Held,
            _ => Route::Piecemeal { started: false },
        };
        self.risking(|this| match route {
            Route::Behind => {
                this.store_finished((container, extents))?;
                this.behind.as_mut().map_or(Ok(()), |behind| behind.begin(|run| store((container, extents), run)))
            }
            _ => this.settle_behind((container, extents)),
        })?;
        if route != Route::Behind {
            self.encoder.begin(shape).map_err(|error| self.coding.locate(index, error))?;
        }
        self.open = Some(Open { index, shape, route });
        Ok(())
    }

    /// Takes the next samples of the open segment.
    pub fn push(&mut self, (container, extents): Target, samples: &[u8]) -> Result<()> {
        let open = self.open.ok_or_else(|| Error::usage("no strip has been started"))?;
        self.risking(|this| {
            match (open.route, &mut this.behind) {
                (Route::Behind, Some(behind)) => behind.push(samples),
                _ => this.encoder.push(samples, &mut this.waiting.bytes),
            }
            .map_err(|error| this.coding.locate(open.index, error))?;
            match open.route {
                Route::Piecemeal { started } if this.is_piece_due((container, extents), open.index, started)? => {
                    this.open = Some(Open { route: Route::Piecemeal { started: true }, ..open });
                    this.store_piece((container, extents), open.index, started)
                }
                _ => Ok(()),
            }
        })
    }

    /// A segment that another image has written behind must move. Doing so only when it has doubled keeps that linear.
    fn is_piece_due(&self, (container, extents): Target, index: u32, started: bool) -> Result<bool> {
        let (piece, stored) = (self.waiting.bytes.len() - self.finished_bytes, extents.get(index));
        Ok(piece >= WRITE_BYTES && (!started || piece as u64 >= stored.length || stored.end() == container.end()?))
    }

    /// Finishes the open segment, if there is one.
    pub fn end(&mut self, (container, extents): Target) -> Result<()> {
        let Some(Open { index, shape, route }) = self.open.take() else { return Ok(()) };
        while self.unsettled.front().is_some_and(|&oldest| !extents.get(oldest).is_absent()) {
            self.unsettled.pop_front();
        }
        self.unsettled.push_back(index);
        self.highest = self.highest.max(Some(index));
        self.risking(|this| {
            if let (Route::Behind, Some(behind)) = (route, &mut this.behind) {
                behind.end(index, shape);
                return Ok(());
            }
            this.encoder.finish(&mut this.waiting.bytes).map_err(|error| this.coding.locate(index, error))?;
            if route == (Route::Piecemeal { started: true }) {
                return this.store_piece((container, extents), index, true);
            }
            this.waiting.segments.push((index, this.waiting.bytes.len() - this.finished_bytes));
            this.finished_bytes = this.waiting.bytes.len();
            if this.finished_bytes >= WRITE_BYTES { this.store_finished((container, extents)) } else { Ok(()) }
        })?;
        if self.prompt { self.settle((container, extents)) } else { Ok(()) }
    }

    /// Brings every finished segment into the file. An open one stays open.
    pub fn settle(&mut self, (container, extents): Target) -> Result<()> {
        self.unsettled.clear();
        self.risking(|this| {
            this.settle_behind((container, extents))?;
            this.store_finished((container, extents))
        })
    }

    fn settle_behind(&mut self, (container, extents): Target) -> Result<()> {
        self.behind.as_mut().map_or(Ok(()), |behind| behind.settle(|run| store((container, extents), run)))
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

fn store((container, extents): Target, run: &Run) -> Result<()> {
    let first = run.segments.first().map_or(0, |&(index, _)| index);
    let failed = |error: Error| error.at(format_args!("the strips or tiles from {first} on"));
    extents.store_run(container, &run.segments, &run.bytes).map_err(failed)
}
