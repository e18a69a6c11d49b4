//! Reads any range of any segment's samples from the file. Reading forward never decodes anything twice.

use std::sync::Arc;

use super::ndpi::SliceReader;
use super::read_ahead::{ReadAhead, SegmentRectangle};
use super::window::Window;
use super::{Coding, Extent, SegmentDecoder, SegmentTable, Workers, cropped_tiles, old_jpeg};
use crate::codec::{Input, Shortfall};
use crate::container::Container;
use crate::limits::Buffer;
use crate::{Error, ErrorKind, Result, Warnings};

/// An uncompressed read of at least this size goes straight from the file into the caller's buffer.
const DIRECT_BYTES: usize = 4 << 10;
/// A segment up to this size that is read backwards is decoded once and kept.
const LARGEST_CACHED: usize = 256 << 20;

pub(crate) struct SegmentReader {
    coding: Arc<Coding>,
    decoder: Option<SegmentDecoder>,
    window: Window,
    /// The segment that the decoder is in, and how far into it the decoder started.
    cursor: Option<(u32, usize)>,
    /// The last extent from a table that is read on demand. It is asked for again with every row.
    last_extent: Option<(u32, Extent)>,
    cached: Option<CachedSegment>,
    ahead: Option<ReadAhead>,
    old_jpeg: Option<old_jpeg::OldJpegReader>,
    /// The reader of an NDPI strip, once it is known whether the strip needs one.
    slices: Option<Option<Box<SliceReader>>>,
    /// A tile at the right edge has turned out to have whole rows.
    has_whole_rows: bool,
    takes_offset_zero: bool,
}

struct CachedSegment {
    index: u32,
    samples: Buffer,
    valid: usize,
}

/// One call's request.
#[derive(Clone, Copy)]
struct Request<'a> {
    container: &'a Container,
    index: u32,
    extent: Extent,
    position: usize,
}

impl SegmentReader {
    pub fn new(coding: &Arc<Coding>, workers: &Workers) -> Self {
        Self {
            coding: coding.clone(),
            decoder: None,
            window: Window::default(),
            cursor: None,
            last_extent: None,
            cached: None,
            ahead: ReadAhead::new(coding, workers),
            old_jpeg: None,
            slices: None,
            has_whole_rows: false,
            takes_offset_zero: false,
        }
    }

    /// Reads a segment that has a byte count even if its offset is 0, as libtiff does.
    pub fn taking_offset_zero(self) -> Self {
        Self { takes_offset_zero: true, ..self }
    }

    /// Drops everything that is cached. Call it when the file has changed.
    pub fn forget(&mut self) {
        (self.cursor, self.last_extent, self.cached, self.old_jpeg) = (None, None, None, None);
        self.slices = None;
        self.ahead.iter_mut().for_each(ReadAhead::cancel);
    }

    /// Says which segments will be asked for, so that read-ahead need not guess.
    pub(super) fn expect(&mut self, plan: SegmentRectangle) {
        self.ahead.iter_mut().for_each(|ahead| ahead.expect(plan));
    }

    /// Fills `out` from `position` bytes into a segment. After a failure, what could not be read is zero.
    pub fn read(
        &mut self,
        (container, table): (&Container, &SegmentTable),
        index: u32,
        position: usize,
        out: &mut [u8],
        warnings: &mut Warnings,
    ) -> Result<(), Shortfall> {
        let ahead = self.ahead.as_mut().and_then(|ahead| ahead.get(container, table, index, warnings));
        let cached =
            self.cached.as_ref().filter(|cached| cached.index == index).map(|cached| &cached.samples[..cached.valid]);
        if let Some(ready) = ahead.or(cached).and_then(|samples| samples.get(position..position + out.len())) {
            out.copy_from_slice(ready);
            return Ok(());
        }
        let mut found = Warnings::default();
        let mut outcome = self.read_now(container, table, index, position, out, &mut found);
        // The JPEG decoder fills in missing data. That is a repair for a short stream, but it must not hide a
        // truncated file.
        if outcome.is_ok() && found.contains("jpeg-short-data") {
            let end = table.get(container, index).map_or(0, Extent::end);
            if let Some(size) = container.size().filter(|&size| size < end) {
                let error = Error::format(format!("the file is cut short at offset {size}, within the JPEG data"));
                outcome = Err(Shortfall { produced: out.len(), error });
            }
        }
        warnings.absorb(found.take());
        outcome.map_err(|Shortfall { produced, error }| {
            out[produced..].fill(0);
            Shortfall { produced, error: self.coding.locate(index, error) }
        })
    }

    fn extent(&mut self, container: &Container, table: &SegmentTable, index: u32) -> Result<Extent> {
        match (table, self.last_extent) {
            // A program may change a loaded table between two calls.
            (SegmentTable::Loaded(extents), _) => Ok(extents.get(index)),
            (_, Some((last, extent))) if last == index => Ok(extent),
            _ => table.get(container, index).inspect(|&extent| self.last_extent = Some((index, extent))),
        }
    }

    fn read_now(
        &mut self,
        container: &Container,
        table: &SegmentTable,
        index: u32,
        position: usize,
        out: &mut [u8],
        warnings: &mut Warnings,
    ) -> Result<(), Shortfall> {
        if self.coding.old_jpeg.is_some() {
            let reader = self.old_jpeg.get_or_insert_with(|| old_jpeg::OldJpegReader::new(&self.coding));
            return reader.read((container, table), index, position, out, warnings);
        }
        let request = Request { container, index, extent: self.extent(container, table, index)?, position };
        if request.extent.is_absent() && !(self.takes_offset_zero && request.extent.length > 0) {
            return Err(Error::format("it is not in the file: its offset or byte count is 0").into());
        }
        if self.coding.sliced_jpeg.is_some() {
            if self.slices.is_none() {
                self.slices = Some(SliceReader::open(&self.coding, container, request.extent)?);
            }
            if let Some(Some(slices)) = &mut self.slices {
                return slices.read(container, position, out, warnings);
            }
        }
        if cropped_tiles::is_at_edge(&self.coding.layout, index) {
            return self.read_edge_tile(request, out, warnings);
        }
        self.read_whole_rows(request, out, warnings)
    }

    /// Reads a tile that may hold only its visible pixels.
    fn read_edge_tile(&mut self, request: Request, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let Request { container, index, extent, position } = request;
        let (layout, end) = (&self.coding.layout, position + out.len());
        let (size, is_narrow) = (layout.segment_bytes(index), cropped_tiles::is_at_right_edge(layout, index));
        // Narrow rows would pass for whole ones until the data runs out, so a part of the tile proves nothing.
        let is_suspect = match self.coding.is_stored() {
            true => extent.length < size as u64,
            false if is_narrow && !self.has_whole_rows && out.len() < size => {
                let valid = self.cache_segment(request, warnings);
                self.has_whole_rows = valid == Some(size);
                valid.is_some_and(|valid| valid < size)
            }
            false => false,
        };
        let mut failure = None;
        if !is_suspect {
            if self.copy_cached(request, out) {
                return Ok(());
            }
            match self.read_whole_rows(request, out, warnings) {
                Err(short) if short.error.kind() == ErrorKind::Format => failure = Some(short),
                outcome => return outcome,
            }
        }
        match cropped_tiles::read(&self.coding, container, index, extent)? {
            Some(samples) => {
                // What was found so far came of reading the tile in the wrong shape.
                *warnings = cropped_tiles::warning();
                out.copy_from_slice(&samples[position..end]);
                self.cached = Some(CachedSegment { index, samples, valid: size });
                Ok(())
            }
            None => failure.map_or_else(|| self.read_whole_rows(request, out, warnings), Err),
        }
    }

    /// Fills `out` from the cached segment, if that has all of it.
    fn copy_cached(&self, Request { index, position, .. }: Request, out: &mut [u8]) -> bool {
        let cached = self.cached.as_ref().filter(|cached| cached.index == index);
        let ready = cached.and_then(|cached| cached.samples[..cached.valid].get(position..position + out.len()));
        ready.map(|ready| out.copy_from_slice(ready)).is_some()
    }

    fn read_whole_rows(&mut self, request: Request, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let Request { index, position, .. } = request;
        if self.is_direct(request, out.len()) {
            return self.read_directly(request, out);
        }
        let goes_back = self.resumes_at(index).is_some_and(|reached| (1..reached).contains(&position));
        if goes_back && self.cache_segment(request, warnings).is_some() && self.copy_cached(request, out) {
            return Ok(());
        }
        self.decode(request, out, warnings)
    }

    fn is_direct(&self, request: Request, size: usize) -> bool {
        let coding = &self.coding;
        let is_whole = || request.position == 0 && size as u64 >= request.extent.length;
        let splits_a_sample = [request.position, size].iter().any(|edge| edge % coding.swap_size() != 0);
        coding.is_stored() && !coding.reversed_bits && !splits_a_sample && (size >= DIRECT_BYTES || is_whole())
    }

    fn read_directly(&self, request: Request, out: &mut [u8]) -> Result<(), Shortfall> {
        let Request { container, extent, position, .. } = request;
        let stored = extent.length.saturating_sub(position as u64).min(out.len() as u64) as usize;
        let produced = container.read_some(extent.offset.saturating_add(position as u64), &mut out[..stored])?;
        self.coding.reorder(&mut out[..produced]);
        let cause = match produced {
            _ if produced == out.len() => return Ok(()),
            _ if produced < stored => format!("the file ends {} bytes too early", out.len() - produced),
            _ => format!("its byte count is {}, but {} bytes are needed", extent.length, position + out.len()),
        };
        Err(Shortfall { produced: produced - produced % self.coding.swap_size(), error: Error::format(cause) })
    }

    /// The position that the decoder has reached, if it is in this segment.
    fn resumes_at(&self, index: u32) -> Option<usize> {
        let (_, start) = self.cursor.filter(|&(current, _)| current == index)?;
        Some(start + self.decoder.as_ref()?.position())
    }

    /// Decodes and caches the whole segment if that is worthwhile, and returns how many of its bytes are valid.
    fn cache_segment(&mut self, request: Request, warnings: &mut Warnings) -> Option<usize> {
        let size = self.coding.layout.segment_bytes(request.index);
        if self.coding.is_stored()
            || size > LARGEST_CACHED
            || self.cached.as_ref().is_some_and(|cached| cached.index == request.index)
        {
            return None;
        }
        self.cached = None;
        let mut samples = request.container.budget.zeroed(size, "a decoded strip").ok()?;
        let outcome = self.decode(Request { position: 0, ..request }, &mut samples, warnings);
        let valid = outcome.err().map_or(size, |short| short.produced);
        self.cached = Some(CachedSegment { index: request.index, samples, valid });
        Some(valid)
    }

    fn restart(&mut self, request: Request, wanted: usize) -> Result<()> {
        let Request { index, extent, position, .. } = request;
        let shape = self.coding.layout.shape(index);
        self.cursor = None;
        match &mut self.decoder {
            Some(decoder) => decoder,
            empty => empty.insert(SegmentDecoder::new(&self.coding)?),
        }
        .begin(shape)?;
        let start = if self.coding.is_stored() { position - position % shape.row_bytes } else { 0 };
        let rest = Extent {
            offset: extent.offset.saturating_add(start as u64),
            length: extent.length.saturating_sub(start as u64),
        };
        self.window.reset(&self.coding, index, rest, wanted);
        self.window.over(request.container).refill()?;
        self.cursor = Some((index, start));
        Ok(())
    }

    fn decode(&mut self, request: Request, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let Request { container, index, position, .. } = request;
        // In uncompressed data, seeking is cheaper than reading through a gap that is wider than a window.
        let furthest = if self.coding.is_stored() { 64 << 10 } else { usize::MAX };
        if self.resumes_at(index).is_none_or(|reached| position < reached || position - reached > furthest) {
            self.restart(request, out.len())?;
        }
        let gap = position - self.resumes_at(index).unwrap_or(0);
        let Some(decoder) = &mut self.decoder else { unreachable!("a cursor implies a decoder") };
        let input = &mut self.window.over(container);
        let outcome = decoder.skip(input, gap, warnings).map_err(Shortfall::from);
        let outcome = outcome.and_then(|()| decoder.read(input, out, warnings));
        outcome.map_err(|Shortfall { produced, error }| {
            let error = match (error.kind(), self.window.cut_at) {
                (ErrorKind::Format, Some(end)) => error.at(format_args!("the file is cut short at offset {end}")),
                (ErrorKind::Format, None) | (ErrorKind::Unsupported, _) => error,
                // An I/O or memory error may be temporary, so the next call starts the segment again.
                _ => {
                    self.cursor = None;
                    error
                }
            };
            Shortfall { produced, error }
        })
    }
}
