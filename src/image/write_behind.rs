//! Encodes segments on other threads while the caller supplies the next ones. They come back in their order.

use std::collections::VecDeque;
use std::sync::Arc;

use super::encoder::SegmentEncoder;
use super::workers::{BATCH_BYTES, Ticket, batches_in_flight};
use super::{Coding, Workers};
use crate::Result;
use crate::codec::Shape;
use crate::limits::make_room;

/// Segments that are consecutive in memory, and will be consecutive in the file.
#[derive(Default)]
pub(super) struct SegmentRun {
    /// The number and the length of each.
    pub segments: Vec<(u32, usize)>,
    pub bytes: Vec<u8>,
}

impl SegmentRun {
    pub fn clear(&mut self) {
        self.segments.clear();
        self.bytes.clear();
    }
}

#[derive(Default)]
struct EncodeBatch {
    samples: SegmentRun,
    shapes: Vec<Shape>,
}

/// An encoder and its output buffer, which are reused from batch to batch.
#[derive(Default)]
struct EncoderState {
    encoder: Option<SegmentEncoder>,
    encoded: SegmentRun,
}

impl EncoderState {
    fn encode(mut self, coding: &Arc<Coding>, batch: &EncodeBatch) -> Result<Self> {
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
    /// The finished segments of the next batch, followed by the start of the open one.
    gathering: EncodeBatch,
    gathered: usize,
    /// Each batch is kept beside its ticket, so that a child after `fork` can encode it itself.
    in_flight: VecDeque<(Arc<EncodeBatch>, Ticket<Result<EncoderState>>)>,
    spare_batches: Vec<EncodeBatch>,
    spare_states: Vec<EncoderState>,
}

impl WriteBehind {
    /// Returns `None` if threads cannot help.
    pub fn new(coding: &Arc<Coding>, workers: &Workers) -> Option<Self> {
        (workers.threads() > 1 && !coding.is_stored()).then(|| Self {
            coding: coding.clone(),
            workers: workers.clone(),
            gathering: EncodeBatch::default(),
            gathered: 0,
            in_flight: VecDeque::new(),
            spare_batches: Vec::new(),
            spare_states: Vec::new(),
        })
    }

    /// Makes room for another segment, and passes finished ones to `store`.
    ///
    /// A full batch is submitted only here, so a caller that flushes after every segment never wakes a thread.
    pub fn begin(&mut self, mut store: impl FnMut(&SegmentRun) -> Result<()>) -> Result<()> {
        self.gathering.samples.bytes.truncate(self.gathered);
        if self.gathered < BATCH_BYTES {
            return Ok(());
        }
        let room = batches_in_flight(&self.workers, &self.coding.setup.budget, self.gathered);
        let batch = Arc::new(std::mem::replace(&mut self.gathering, self.spare_batches.pop().unwrap_or_default()));
        self.gathered = 0;
        let (coding, given, state) = (self.coding.clone(), batch.clone(), self.spare_states.pop().unwrap_or_default());
        self.in_flight.push_back((batch, self.workers.submit(move || state.encode(&coding, &given))));
        while self.in_flight.len() > room {
            self.store_oldest(&mut store)?;
        }
        Ok(())
    }

    pub fn push(&mut self, samples: &[u8]) -> Result<()> {
        make_room(&mut self.gathering.samples.bytes, samples.len(), "write-behind")?;
        self.gathering.samples.bytes.extend_from_slice(samples);
        Ok(())
    }

    /// Gives back the samples that have been pushed since `begin`.
    pub fn take_open(&mut self) -> Result<Vec<u8>> {
        let (bytes, mut samples) = (&mut self.gathering.samples.bytes, Vec::new());
        make_room(&mut samples, bytes.len() - self.gathered, "write-behind")?;
        samples.extend(bytes.drain(self.gathered..));
        Ok(samples)
    }

    /// Ends the segment that has been pushed since `begin`.
    pub fn end(&mut self, index: u32, shape: Shape) {
        let EncodeBatch { samples, shapes } = &mut self.gathering;
        samples.segments.push((index, samples.bytes.len() - self.gathered));
        shapes.push(shape);
        self.gathered = samples.bytes.len();
    }

    fn store_oldest(&mut self, store: &mut impl FnMut(&SegmentRun) -> Result<()>) -> Result<()> {
        let Some((batch, ticket)) = self.in_flight.pop_front() else { return Ok(()) };
        let state =
            self.workers.wait(ticket).unwrap_or_else(|| EncoderState::default().encode(&self.coding, &batch))?;
        store(&state.encoded)?;
        self.spare_states.push(state);
        if let Ok(mut batch) = Arc::try_unwrap(batch) {
            batch.samples.clear();
            batch.shapes.clear();
            self.spare_batches.push(batch);
        }
        Ok(())
    }

    /// Hands every whole segment to `store`.
    pub fn flush(&mut self, mut store: impl FnMut(&SegmentRun) -> Result<()>) -> Result<()> {
        let is_gathering = !self.gathering.shapes.is_empty();
        let last =
            is_gathering.then(|| self.spare_states.pop().unwrap_or_default().encode(&self.coding, &self.gathering));
        self.gathering.samples.bytes.drain(..std::mem::take(&mut self.gathered));
        self.gathering.samples.segments.clear();
        self.gathering.shapes.clear();
        while !self.in_flight.is_empty() {
            self.store_oldest(&mut store)?;
        }
        if let Some(state) = last.transpose()? {
            store(&state.encoded)?;
            self.spare_states.push(state);
        }
        Ok(())
    }
}
