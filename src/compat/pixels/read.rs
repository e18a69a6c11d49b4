//! Decoding strips, tiles and scanlines.

use std::sync::Arc;

use super::fax_fill::FaxRows;
use super::segments::{at_most, check_sizes, first_slice, tile_holding};
use super::{Image, Part, Pixels, Segments};
use crate::codec::{Shortfall, SliceInput};
use crate::compat::Output;
use crate::image::geometry::Geometry;
use crate::image::{Coding, SegmentDecoder, SegmentReader};
use crate::sample::reverse_bits;
use crate::{Error, Result};

/// Planes beyond these share readers, since each reader holds a codec.
const MOST_READERS: u16 = 16;

/// The result of a read.
pub(crate) struct Decoded {
    /// The number of bytes that the call reports.
    pub size: usize,
    /// If the program has a fill function, its buffer is untouched and that function is yet to be given these.
    pub unpainted: Option<Box<FaxRows>>,
}

impl Decoded {
    fn of(size: usize) -> Self {
        Self { size, unpainted: None }
    }
}

impl Pixels {
    pub(super) fn prepare_to_read(&mut self, coding: &Arc<Coding>) {
        if !self.read_coding.as_ref().is_some_and(|old| Arc::ptr_eq(old, coding)) {
            (self.read_coding, self.user_decoder, self.run_cursor) = (Some(coding.clone()), None, None);
            self.readers.clear();
        }
    }
}

impl Image<'_> {
    #[inline]
    pub fn read<'a>(&mut self, part: Part, output: impl Output<'a>) -> Result<Decoded> {
        match part {
            Part::Scanline { row, sample } => self.read_scanline(row, sample, output),
            Part::Segment { kind, index, size } => self.read_segment(kind, index, size, output),
            Part::TileAt { point, sample } => {
                self.read_segment(Segments::Tiles, tile_holding(&self.geometry()?, point, sample)?, -1, output)
            }
        }
    }

    /// Decodes into `out` from `position` bytes into a segment, as the core arranges it. What fails is zero.
    pub(in crate::compat) fn read_samples(
        &mut self,
        coding: &Arc<Coding>,
        index: u32,
        position: usize,
        out: &mut [u8],
    ) -> Result<()> {
        if self.pixels.writer.is_some() {
            self.flush()?;
        }
        let outcome = self.decode(coding, index, position, out);
        self.handle.messages.forward(&mut self.pixels.warnings);
        outcome.map_err(|short| short.error)
    }

    pub(super) fn decode(
        &mut self,
        coding: &Arc<Coding>,
        index: u32,
        position: usize,
        out: &mut [u8],
    ) -> Result<(), Shortfall> {
        self.pixels.prepare_to_read(coding);
        let (layout, Pixels { table, readers, warnings, .. }) = (&coding.layout, &mut *self.pixels);
        let table = table.as_ref().ok_or_else(|| Error::usage("nothing of the image has been written yet"))?;
        coding.check_index(index, table.count())?;
        let slot = if layout.planes() == 1 { 0 } else { usize::from(layout.shape(index).plane % MOST_READERS) };
        if readers.len() <= slot {
            readers
                .resize_with(slot + 1, || SegmentReader::new(coding, self.handle.file.workers()).taking_offset_zero());
        }
        readers[slot].read((self.container, table), index, position, out, warnings)
    }

    /// The coding and the geometry of an image that can be read by segments of `kind`.
    fn readable(&self, kind: Segments) -> Result<(Arc<Coding>, Geometry)> {
        let (coding, geometry) = (self.handle.coding()?, self.geometry()?);
        kind.check(coding.layout.is_tiled())?;
        check_sizes(&geometry, &coding.layout).map(|()| (coding, geometry))
    }

    /// Decodes `size` bytes from `position` on, for the caller's buffer or else for its fill function.
    fn deliver<'a>(
        &mut self,
        coding: &Arc<Coding>,
        (index, position): (u32, usize),
        size: usize,
        output: impl Output<'a>,
    ) -> Result<Decoded> {
        let Some(fill) = self.handle.fields()?.fax_fill() else {
            return self.read_samples(coding, index, position, output(size)?).map(|()| Decoded::of(size));
        };
        let shape = coding.layout.shape(index);
        if !size.is_multiple_of(shape.row_bytes) {
            return Err(Error::usage(format!("a fill function paints whole rows, which {size} bytes are not")));
        }
        let rows = position / shape.row_bytes..(position + size) / shape.row_bytes;
        Ok(Decoded { size, unpainted: Some(Box::new(FaxRows { fill, shape, segment: index, rows })) })
    }

    /// Decodes up to `size` bytes of a segment, or all if that is negative.
    fn read_segment<'a>(
        &mut self,
        kind: Segments,
        index: u32,
        size: isize,
        output: impl Output<'a>,
    ) -> Result<Decoded> {
        let (coding, _) = self.readable(kind)?;
        let layout = &coding.layout;
        coding.check_index(index, layout.segment_count())?;
        self.set_position(kind, index, layout.first_row(index));
        let (shape, full) = (first_slice(layout, index), first_slice(layout, index % layout.segments_per_plane()));
        let (is_jpeg, down) = (layout.scheme().converts_ycbcr, usize::from(layout.subsampling.1));
        if is_jpeg && shape.plane > 0 && shape.bytes() != full.bytes() {
            // libtiff gives JPEG's small chroma planes in the rows of a full-size one.
            let out = output(at_most(size, full.bytes()))?;
            out.fill(0);
            for (row, out) in out.chunks_exact_mut(full.row_bytes).take(shape.rows as usize).enumerate() {
                self.read_samples(&coding, index, row * shape.row_bytes, &mut out[..shape.row_bytes])?;
            }
            return Ok(Decoded::of(out.len()));
        }
        let size = at_most(size, shape.bytes());
        if is_jpeg && kind == Segments::Strips && layout.planes() == 1 && down > 1 {
            // libtiff starts each row of data units one scanline after the last, so that they overlap.
            let out = output(size)?;
            out.fill(0);
            for start in (0..size).step_by(shape.row_bytes) {
                self.read_samples(
                    &coding,
                    index,
                    start,
                    &mut out[start / down..][..shape.row_bytes.min(size - start)],
                )?;
            }
            return Ok(Decoded::of(size));
        }
        self.deliver(&coding, (index, 0), size, output)
    }

    fn read_scanline<'a>(&mut self, row: u32, sample: u16, output: impl Output<'a>) -> Result<Decoded> {
        let (coding, geometry) = self.readable(Segments::Strips)?;
        if row >= geometry.image[1] {
            return Err(Error::usage(format!("row {row} is out of range: there are {}", geometry.image[1])));
        }
        let (strip, line) = (geometry.strip_at(row, sample)?, (row % geometry.rows_per_strip) as usize);
        let (layout, scanline_size) = (&coding.layout, geometry.scanline_size()? as usize);
        self.set_position(Segments::Strips, strip, row + 1);
        let outcome = if geometry.is_planar && sample > 0 && layout.subsampling != (1, 1) {
            // A small chroma plane's row serves every row that it covers, at the start of the scanline.
            let (out, size) = (output(scanline_size)?, layout.shape(strip).row_bytes);
            out.fill(0);
            let position = line / layout.rows_per_unit(sample) as usize * size;
            self.deliver(&coding, (strip, position), size, |size| Ok(&mut out[..size]))
        } else {
            self.deliver(&coding, (strip, line * scanline_size), scanline_size, output)
        };
        outcome.map_err(|error| error.at(format_args!("row {row}")))
    }

    /// Decodes a segment whose stored bytes the program has fetched itself.
    pub fn decode_given(&mut self, index: u32, stored: &[u8], out: &mut [u8]) -> Result<()> {
        let coding = self.handle.coding()?;
        coding.check_index(index, coding.layout.segment_count())?;
        self.pixels.prepare_to_read(&coding);
        let Pixels { user_decoder, warnings, .. } = &mut *self.pixels;
        let decoder = match user_decoder {
            Some(decoder) => decoder,
            none => none.insert(SegmentDecoder::new(&coding)?),
        };
        let mut reversed;
        let mut input = SliceInput(stored);
        if coding.reversed_bits {
            reversed = self.container.budget.zeroed(stored.len(), "reversed bits")?;
            reversed.copy_from_slice(stored);
            reverse_bits(&mut reversed);
            input = SliceInput(&reversed);
        }
        let shape = coding.layout.shape(index);
        let (out, beyond) = out.split_at_mut(out.len().min(shape.bytes()));
        beyond.fill(0);
        decoder.begin(shape)?;
        let outcome = decoder.read(&mut input, out, warnings);
        self.handle.messages.forward(warnings);
        outcome.map_err(|Shortfall { produced, error }| {
            out[produced..].fill(0);
            coding.locate(index, error)
        })
    }

    /// Frees the buffers for reading. The next read makes its own.
    pub fn free_readers(&mut self) {
        self.pixels.readers.clear();
    }
}
