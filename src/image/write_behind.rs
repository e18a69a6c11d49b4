//! Encodes segments on other threads while the caller supplies the next ones. They come back in their order.

use std::collections::VecDeque;
use std::sync::Arc;

use super::encoder::SegmentEncoder;
use super::workers::{BATCH_BYTES, Ticket, batches_in_flight};
use super::{Coding, Workers};
use crate::Result;
use crate::codec::Shape;
use crate::limits::make_room;

/// Segments that lie together in memory and will lie together in the file.
#[derive(Default)]
pub(super) struct Run {
    /// The number and the length of each.
    pub segments: Vec<(u32, usize)>,
    pub bytes: Vec<u8>,
}

impl Run {
    pub fn clear(&mut self) {
        self.segments.clear();
        self.bytes.clear();
    }
}

#[derive(Default)]
struct Batch {
    samples: Run,
    shapes: Vec<Shape>,
}

/// What a thread needs to encode a batch, and what it leaves.
#[derive(Default)]
struct Bench {
    encoder: Option<SegmentEncoder>,
    encoded: Run,
}

impl Bench {
    fn encode(mut self, coding: &Arc<Coding>, batch: &Batch) -> Result<Self> {
        let mut encoder = self.encoder.take().map_or_else(|| SegmentEncoder::new(coding), Ok)?;
        self.encoded.clear();
        let mut rest = &batch.samples.bytes[..];
        for (&(index, length), &shape) in batch.samples.segments.iter().zip(&batch.shapes) {
            let (samples, start) = (&rest[..length], self.encoded.bytes.len());
            rest = &rest[length..];
            encoder
                .encode_segment(shape, samples, &mut self.encoded.bytes)
                .map_err(|error| coding.locate(index, error))?;
            self.encoded.segments.push((index, self.encoded.bytes.len() - start));
        }
        Ok(Self { encoder: Some(encoder), ..self })
    }
}

pub(super) struct WriteBehind {
    coding: Arc<Coding>,
    workers: Workers,
    /// Whole segments, then the start of the one that is being given.
    gathering: Batch,
    gathered: usize,
    /// Each batch is kept beside its ticket, so that a child after `fork` can encode it itself.
    flying: VecDeque<(Arc<Batch>, Ticket<Result<Bench>>)>,
    spare_batches: Vec<Batch>,
    spare_benches: Vec<Bench>,
}

impl WriteBehind {
    /// `None` where threads cannot help.
    pub fn new(coding: &Arc<Coding>, workers: &Workers) -> Option<Self> {
        (workers.threads() > 1 && !coding.is_stored()).then(|| Self {
            coding: coding.clone(),
            workers: workers.clone(),
            gathering: Batch::default(),
            gathered: 0,
            flying: VecDeque::new(),
            spare_batches: Vec::new(),
            spare_benches: Vec::new(),
        })
    }

    /// Makes room for another segment, handing finished ones to `store`.
    ///
    /// A full batch leaves only now, so a caller who looks at each segment's size at once never wakes a thread.
    pub fn begin(&mut self, mut store: impl FnMut(&Run) -> Result<()>) -> Result<()> {
        self.gathering.samples.bytes.truncate(self.gathered);
        if self.gathered < BATCH_BYTES {
            return Ok(());
        }
        let room = batches_in_flight(&self.workers, &self.coding.setup.budget, self.gathered);
        let batch = Arc::new(std::mem::replace(&mut self.gathering, self.spare_batches.pop().unwrap_or_default()));
        self.gathered = 0;
        let (coding, given, bench) = (self.coding.clone(), batch.clone(), self.spare_benches.pop().unwrap_or_default());
        self.flying.push_back((batch, self.workers.submit(move || bench.encode(&coding, &given))));
        while self.flying.len() > room {
            self.land(&mut store)?;
        }
        Ok(())
    }

    pub fn push(&mut self, samples: &[u8]) -> Result<()> {
        make_room(&mut self.gathering.samples.bytes, samples.len(), "write-behind")?;
        self.gathering.samples.bytes.extend_from_slice(samples);
        Ok(())
    }

    /// Makes what was pushed since `begin` a segment.
    pub fn end(&mut self, index: u32, shape: Shape) {
        let Batch { samples, shapes } = &mut self.gathering;
        samples.segments.push((index, samples.bytes.len() - self.gathered));
        shapes.push(shape);
        self.gathered = samples.bytes.len();
    }

    fn land(&mut self, store: &mut impl FnMut(&Run) -> Result<()>) -> Result<()> {
        let Some((batch, ticket)) = self.flying.pop_front() else { return Ok(()) };
        let bench = self.workers.wait(ticket).unwrap_or_else(|| Bench::default().encode(&self.coding, &batch))?;
        store(&bench.encoded)?;
        self.spare_benches.push(bench);
        if let Ok(mut batch) = Arc::try_unwrap(batch) {
            batch.samples.clear();
            batch.shapes.clear();
            self.spare_batches.push(batch);
        }
        Ok(())
    }

    /// Hands every whole segment to `store`.
    pub fn settle(&mut self, mut store: impl FnMut(&Run) -> Result<()>) -> Result<()> {
        let is_gathering = !self.gathering.shapes.is_empty();
        let last =
            is_gathering.then(|| self.spare_benches.pop().unwrap_or_default().encode(&self.coding, &self.gathering));
        self.gathering.samples.bytes.drain(..std::mem::take(&mut self.gathered));
        self.gathering.samples.segments.clear();
        self.gathering.shapes.clear();
        while !self.flying.is_empty() {
            self.land(&mut store)?;
        }
        if let Some(bench) = last.transpose()? {
            store(&bench.encoded)?;
            self.spare_benches.push(bench);
        }
        Ok(())
    }
}
