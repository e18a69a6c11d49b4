//! The one JPEG strip of a Hamamatsu slide, which may have gigabytes and be larger than a JPEG frame can state.
//!
//! Each row of its MCUs is a whole number of restart intervals. Those are decoded one by one, as frames of their own.

use std::ops::Range;
use std::sync::Arc;

use super::old_jpeg::{FileBytes, read, read_start};
use super::{Coding, Extent, Layout, SegmentDecoder};
use crate::codec::jpeg::markers::{self, Markers, RST0, RST7, SOS};
use crate::codec::jpeg::{LONGEST_SIDE, Slicing};
use crate::codec::{Shortfall, SliceInput};
use crate::container::{Container, Directory, Value};
use crate::limits::{Buffer, make_room};
use crate::tags::ndpi;
use crate::{Error, Result, Warnings};

const MARKER_BYTES: u64 = 2;

/// What the directory says about such a strip.
#[derive(Clone, Debug)]
pub(super) struct SlicedJpeg {
    /// The low and the high halves of the intervals' offsets within the strip.
    starts: [Option<Value>; 2],
}

impl SlicedJpeg {
    pub fn of(directory: &Directory, layout: &Layout) -> Option<Self> {
        let is_one_stream = layout.scheme().converts_ycbcr && layout.segment_count() == 1 && layout.bits == 8;
        (is_one_stream && !layout.is_tiled() && directory.contains(ndpi::FORMAT_FLAG))
            .then(|| Self { starts: ndpi::INTERVAL_STARTS.map(|tag| directory.get(tag).cloned()) })
    }

    fn start(&self, interval: usize) -> Option<u64> {
        let [low, high] = self.starts.each_ref().map(|half| half.as_ref()?.integer::<u32>(interval).map(u64::from));
        Some(low? | high.unwrap_or(0) << 32)
    }
}

pub(super) struct SliceReader {
    coding: Arc<Coding>,
    strip: Extent,
    slicing: Slicing,
    decoder: SegmentDecoder,
    /// A band is a row of MCUs. These are the offsets in the strip of the first bands, as far as they were searched for.
    found_starts: Vec<u64>,
    band: Buffer,
    band_number: Option<usize>,
    piece: Buffer,
    stream: Buffer,
}

impl SliceReader {
    /// `None` if the strip has no such intervals, or is better read as the ordinary JPEG that it is.
    pub fn open(coding: &Arc<Coding>, container: &Container, strip: Extent) -> Result<Option<Box<Self>>> {
        let layout = &coding.layout;
        let header = read_start(container, strip.offset, |bytes| Markers::new(bytes).any(|marker| marker.code == SOS))?;
        let Some(slicing) = Slicing::of(&header, layout.width) else { return Ok(None) };
        // Subsampled chroma is interpolated across the borders of intervals only within one frame.
        let is_ordinary = layout.width.max(layout.height) <= LONGEST_SIDE && strip.length <= u32::MAX.into();
        if is_ordinary && slicing.is_subsampled || !slicing.height.is_multiple_of(layout.rows_per_unit(0)) {
            return Ok(None);
        }
        Ok(Some(Box::new(Self {
            coding: coding.clone(),
            strip,
            found_starts: vec![slicing.data_start as u64],
            slicing,
            decoder: SegmentDecoder::new(coding)?,
            band: Buffer::default(),
            band_number: None,
            piece: Buffer::default(),
            stream: Buffer::default(),
        })))
    }

    fn band_bytes(&self) -> usize {
        self.coding.layout.shape_of(0, self.slicing.height).bytes()
    }

    /// Fills `out` from `position` bytes into the strip.
    pub fn read(
        &mut self,
        container: &Container,
        position: usize,
        out: &mut [u8],
        warnings: &mut Warnings,
    ) -> Result<(), Shortfall> {
        let (size, mut produced) = (self.band_bytes(), 0);
        while produced < out.len() {
            let (number, skipped) = ((position + produced) / size, (position + produced) % size);
            if self.band_number != Some(number) {
                self.band_number = None;
                self.decode_band(container, number, warnings).map_err(|error| Shortfall { produced, error })?;
                self.band_number = Some(number);
            }
            let count = (size - skipped).min(out.len() - produced);
            out[produced..][..count].copy_from_slice(&self.band[skipped..][..count]);
            produced += count;
        }
        Ok(())
    }

    /// Where the tags say that a band starts, if the right restart marker is in front of that. Some are wrong.
    fn stated_start(&self, container: &Container, number: usize) -> Result<Option<u64>> {
        let interval = number * self.slicing.across;
        let stated = self.coding.sliced_jpeg.as_ref().and_then(|tags| tags.start(interval));
        let Some(start) = stated.filter(|start| (MARKER_BYTES..self.strip.length).contains(start)) else {
            return Ok(None);
        };
        let marker = read(container, self.strip.offset.saturating_add(start - MARKER_BYTES), MARKER_BYTES)?;
        Ok((marker[..] == [0xff, RST0 + ((interval + 7) % 8) as u8]).then_some(start))
    }

    fn start(&mut self, container: &Container, number: usize) -> Result<u64> {
        if number >= self.found_starts.len()
            && let Some(start) = self.stated_start(container, number)?
        {
            return Ok(start);
        }
        while self.found_starts.len() <= number {
            let last = self.found_starts.len() - 1;
            self.read_band(container, last, self.found_starts[last])?;
        }
        Ok(self.found_starts[number])
    }

    /// Reads the coded bytes of a band, and finds its intervals in them.
    fn read_band(
        &mut self,
        container: &Container,
        number: usize,
        start: u64,
    ) -> Result<(FileBytes, Vec<Range<usize>>)> {
        let (wanted, left) = (self.slicing.across, self.strip.length.saturating_sub(start));
        // No coded block is this many times as large as its samples.
        let (mut length, longest) =
            (self.band_bytes() as u64 / 4 + 1024, left.min(8 * self.band_bytes() as u64 + 4096));
        loop {
            let bytes = read(container, self.strip.offset.saturating_add(start), length.min(longest))?;
            let (mut intervals, mut from) = (Vec::new(), 0);
            make_room(&mut intervals, wanted, "the restart intervals of a row")?;
            while let Some((end, code)) = markers::find(&bytes, from).filter(|_| intervals.len() < wanted) {
                intervals.push(from..end);
                from = if (RST0..=RST7).contains(&code) { end + MARKER_BYTES as usize } else { bytes.len() };
            }
            if intervals.len() == wanted {
                if number + 1 == self.found_starts.len() {
                    make_room(&mut self.found_starts, 1, "the restart intervals of a slide")?;
                    self.found_starts.push(start + from as u64);
                }
                return Ok((bytes, intervals));
            }
            if length >= longest {
                let (found, row) = (intervals.len(), number as u64 * u64::from(self.slicing.height));
                return Err(Error::format(format!(
                    "the JPEG data has {found} of {wanted} restart intervals at row {row}"
                )));
            }
            length *= 4;
        }
    }

    fn decode_band(&mut self, container: &Container, number: usize, warnings: &mut Warnings) -> Result<()> {
        let start = self.start(container, number)?;
        let (bytes, intervals) = self.read_band(container, number, start)?;
        let (layout, budget) = (&self.coding.layout, &container.budget);
        let whole = layout.shape_of(0, self.slicing.height);
        let shape = layout.shape_within(0, (self.slicing.width, self.slicing.height));
        let band = budget.scratch(&mut self.band, whole.bytes(), "a row of JPEG blocks")?;
        let piece = budget.scratch(&mut self.piece, shape.bytes(), "a row of JPEG blocks")?;
        for (left, interval) in (0..whole.row_bytes).step_by(shape.row_bytes).zip(intervals) {
            let stream = self.slicing.frame_of(&bytes[interval], &mut self.stream, budget)?;
            self.decoder.begin(shape)?;
            self.decoder.read(&mut SliceInput(stream), piece, warnings).map_err(|short| short.error)?;
            let count = shape.row_bytes.min(whole.row_bytes - left);
            for (to, from) in band.chunks_mut(whole.row_bytes).zip(piece.chunks(shape.row_bytes)) {
                to[left..][..count].copy_from_slice(&from[..count]);
            }
        }
        Ok(())
    }
}
