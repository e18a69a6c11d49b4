//! Decodes on other threads the segments that a sequential reader is about to ask for.
//!
//! The file is read on the caller's thread alone. A segment that fails, or has something new to warn about, is not
//! served from here: the caller decodes it again, so errors and warnings belong to the same calls as without threads.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::workers::{BATCH_BYTES, Ticket, batches_in_flight};
use super::{Coding, SegmentDecoder, SegmentTable, Workers};
use crate::codec::SliceInput;
use crate::container::Container;
use crate::limits::Buffer;
use crate::sample::reverse_bits;
use crate::{Result, Warning, Warnings};

const BATCH_SEGMENTS: usize = 1024;
const LARGEST_SEGMENT: usize = 32 << 20;
/// This many consecutive segments must be read before access counts as sequential.
const SHORTEST_RUN: u32 = 2;

/// A rectangle of segments, in reading order.
#[derive(Clone, Copy, Debug)]
pub(super) struct SegmentRectangle {
    pub first: u32,
    pub last: u32,
    /// The segments in a row of the rectangle, and in a row of the image.
    pub columns: u32,
    pub across: u32,
}

impl SegmentRectangle {
    fn after(&self, index: u32) -> Option<u32> {
        let ends_row = index.checked_sub(self.first)? % self.across + 1 >= self.columns;
        index.checked_add(if ends_row { self.across - self.columns + 1 } else { 1 }).filter(|&next| next <= self.last)
    }
}

#[derive(Default)]
struct DecodeBatch {
    parts: Vec<Part>,
    stored: Buffer,
    samples: Buffer,
    decoder: Option<SegmentDecoder>,
}

struct Part {
    index: u32,
    stored: Range<usize>,
    samples: Range<usize>,
    /// The warnings from decoding, or `None` if the segment was not decoded successfully.
    warnings: Option<Vec<Warning>>,
}

impl DecodeBatch {
    fn decode(&mut self, coding: &Arc<Coding>) {
        self.decoder = self.decoder.take().or_else(|| SegmentDecoder::new(coding).ok());
        let Some(decoder) = &mut self.decoder else { return };
        for part in self.parts.iter_mut().filter(|part| !part.stored.is_empty()) {
            let (stored, samples) = (&mut self.stored[part.stored.clone()], &mut self.samples[part.samples.clone()]);
            if coding.reversed_bits {
                reverse_bits(stored);
            }
            let mut warnings = Warnings::default();
            let decoded = decoder.begin(coding.layout.shape(part.index)).is_ok()
                && decoder.read(&mut SliceInput(stored), samples, &mut warnings).is_ok();
            part.warnings = decoded.then(|| warnings.take());
        }
    }
}

pub(super) struct ReadAhead {
    coding: Arc<Coding>,
    workers: Workers,
    /// The rectangle that the caller announced. Without one, sequential reading is expected to reach the last segment.
    plan: Option<SegmentRectangle>,
    last_asked: Option<u32>,
    run: u32,
    /// The first segment that is in no batch yet.
    upcoming: Option<u32>,
    in_flight: VecDeque<(Range<u32>, Ticket<DecodeBatch>)>,
    ready: DecodeBatch,
    /// Where `last_asked` is in `ready`, if it can be served from there.
    serving: Option<Range<usize>>,
    spare: Vec<DecodeBatch>,
}

impl ReadAhead {
    /// Returns `None` if threads cannot help.
    pub fn new(coding: &Arc<Coding>, workers: &Workers) -> Option<Self> {
        let layout = &coding.layout;
        let helps = workers.threads() > 1
            && !coding.is_stored()
            && coding.old_jpeg.is_none()
            && layout.segment_count() > 1
            && layout.segment_bytes(0) <= LARGEST_SEGMENT
            && layout.segment_bytes(0).saturating_mul(layout.segment_count() as usize) >= 3 * BATCH_BYTES;
        helps.then(|| Self {
            coding: coding.clone(),
            workers: workers.clone(),
            plan: None,
            last_asked: None,
            run: 0,
            upcoming: None,
            in_flight: VecDeque::new(),
            ready: DecodeBatch::default(),
            serving: None,
            spare: Vec::new(),
        })
    }

    pub fn cancel(&mut self) {
        self.in_flight.clear();
        self.ready.parts.clear();
        (self.last_asked, self.run, self.upcoming, self.serving) = (None, 0, None, None);
    }

    pub fn expect(&mut self, plan: SegmentRectangle) {
        // A full-width band is usually followed by the next one, so read-ahead is not limited to it.
        self.plan = (plan.columns < plan.across).then_some(plan);
    }

    fn after(&self, index: u32) -> Option<u32> {
        let whole = SegmentRectangle { first: 0, last: self.coding.layout.segment_count() - 1, columns: 1, across: 1 };
        self.plan.unwrap_or(whole).after(index)
    }

    /// The samples of segment `index`, if they have been decoded ahead.
    pub fn get(
        &mut self,
        container: &Container,
        table: &SegmentTable,
        index: u32,
        warnings: &Warnings,
    ) -> Option<&[u8]> {
        if self.last_asked != Some(index) {
            if self.last_asked.and_then(|last| self.after(last)) == Some(index) {
                self.run += 1;
            } else {
                self.cancel();
                // A caller that starts at the first strip, or at the announced rectangle, will most likely continue.
                let is_start =
                    self.plan.map_or(index == 0 && !self.coding.layout.is_tiled(), |plan| plan.first == index);
                self.run = if is_start { SHORTEST_RUN - 1 } else { 0 };
            }
            self.last_asked = Some(index);
            self.serving = self.advance(container, table, index, warnings);
        }
        self.serving.clone().map(|range| &self.ready.samples[range])
    }

    fn advance(
        &mut self,
        container: &Container,
        table: &SegmentTable,
        index: u32,
        known: &Warnings,
    ) -> Option<Range<usize>> {
        let is_large = self.coding.layout.segment_bytes(index) >= 4 * BATCH_BYTES;
        if self.run + u32::from(is_large) < SHORTEST_RUN {
            return None;
        }
        if self.ready.parts.last().is_none_or(|part| part.index < index) {
            if self.upcoming.is_none_or(|upcoming| upcoming <= index) && self.in_flight.is_empty() {
                self.upcoming = self.after(index);
            }
            self.submit_batches(container, table);
            if self.in_flight.front().is_some_and(|(range, _)| range.contains(&index)) {
                let finished = self.in_flight.pop_front().and_then(|(_, ticket)| self.workers.wait(ticket))?;
                self.spare.push(std::mem::replace(&mut self.ready, finished));
            }
        }
        let part = &self.ready.parts[self.ready.parts.binary_search_by_key(&index, |part| part.index).ok()?];
        let is_quiet = part.warnings.as_ref()?.iter().all(|warning| known.contains(warning.name()));
        is_quiet.then(|| part.samples.clone())
    }

    fn submit_batches(&mut self, container: &Container, table: &SegmentTable) {
        let batch_bytes = self.coding.layout.segment_bytes(0).max(BATCH_BYTES);
        let depth = batches_in_flight(&self.workers, &container.budget, batch_bytes).min(2 * self.run as usize);
        while let Some(first) = self.upcoming.filter(|_| self.in_flight.len() < depth && self.workers.is_usable()) {
            let mut batch = self.spare.pop().unwrap_or_default();
            if self.gather(container, table, first, &mut batch).is_err() {
                self.upcoming = None;
                return;
            }
            let last = batch.parts.last().map_or(first, |part| part.index);
            self.upcoming = self.after(last);
            let coding = self.coding.clone();
            let ticket = self.workers.submit(move || {
                batch.decode(&coding);
                batch
            });
            self.in_flight.push_back((first..last + 1, ticket));
        }
    }

    /// Reads the stored bytes of the batch that starts at `first`.
    fn gather(&self, container: &Container, table: &SegmentTable, first: u32, batch: &mut DecodeBatch) -> Result<()> {
        batch.parts.clear();
        // Segments that lie together in the file are read together.
        let mut reads: Vec<(u64, Range<usize>)> = Vec::new();
        let (mut stored, mut samples) = (0, 0);
        for index in std::iter::successors(Some(first), |&index| self.after(index)).take(BATCH_SEGMENTS) {
            let (extent, size) = (table.get(container, index)?, self.coding.layout.segment_bytes(index));
            let is_plausible = !extent.is_absent() && extent.length <= 4 * size as u64 + 4096;
            let length = if is_plausible { extent.length as usize } else { 0 };
            match reads.last_mut() {
                Some((offset, range)) if offset.checked_add(range.len() as u64) == Some(extent.offset) => {
                    range.end += length
                }
                _ => reads.push((extent.offset, stored..stored + length)),
            }
            batch.parts.push(Part {
                index,
                stored: stored..stored + length,
                samples: samples..samples + size,
                warnings: None,
            });
            (stored, samples) = (stored + length, samples + size);
            if samples >= BATCH_BYTES {
                break;
            }
        }
        container.budget.scratch(&mut batch.samples, samples, "read-ahead")?;
        let stored =
            container.budget.scratch(&mut batch.stored, stored.next_multiple_of(BATCH_BYTES / 2), "read-ahead")?;
        reads.into_iter().try_for_each(|(offset, range)| container.read(offset, &mut stored[range]))
    }
}
