//! Preparing to write, and encoding whole strips and tiles.

use std::borrow::Cow;
use std::sync::Arc;

use super::segments::{first_slice, tile_holding};
use super::{Image, Part, Segments};
use crate::compat::Input;
use crate::image::naming::out_of_range;
use crate::image::{Coding, JpegTables, Layout, SegmentWriter, full_range_ycbcr};
use crate::tags::{self, Photometric};
use crate::{Error, Result};

impl Image<'_> {
    /// Encodes a part of the image. For a strip or a tile, returns how many bytes were taken.
    #[inline]
    pub fn write<'a>(&mut self, part: Part, input: impl Input<'a>) -> Result<usize> {
        match part {
            Part::Scanline { row, sample } => self.write_scanline(row, sample, input).map(|()| 0),
            Part::Segment { kind, index, size } => self.write_segment(kind, index, size, input),
            Part::TileAt { point, sample } => {
                self.write_segment(Segments::Tiles, tile_holding(&self.geometry()?, point, sample)?, -1, input)
            }
        }
    }

    /// Checks that the image can take pixels, and freezes the tags that shape them.
    pub fn begin_writing(&mut self, kind: Segments) -> Result<()> {
        self.handle.check_writable()?;
        // libtiff checks the first write only, so some programs go on to write their tiles as strips.
        if self.handle.fields()?.is_writing {
            return Ok(());
        }
        self.handle.fields()?.check_is_image()?;
        let geometry = self.geometry()?;
        kind.check(geometry.is_tiled)?;
        geometry.scanline_size()?;
        if kind.are_tiles() {
            geometry.tile_row_size()?;
        }
        self.handle.directories().prepare_to_append()?;
        self.set_up_table()?;
        self.handle.fields_mut().map(|mut fields| fields.is_writing = true)
    }

    /// Whether the table must grow to have segment `index`. Only chunky strips may be added at the end.
    pub(super) fn must_grow_for(&self, index: u32) -> Result<bool> {
        let count = self.segment_count();
        if index < count {
            return Ok(false);
        }
        // Leaving out a few strips is allowed, but a stray number must not allocate gigabytes.
        let geometry = self.geometry()?;
        let furthest = geometry.strip_count()?.max(count).saturating_add(1 << 16);
        if geometry.is_tiled || geometry.is_planar || index >= furthest {
            return Err(out_of_range(geometry.is_tiled, index, count));
        }
        Ok(true)
    }

    /// Makes sure that the table has segment `index`.
    pub(super) fn make_room_for(&mut self, index: u32) -> Result<()> {
        if !self.must_grow_for(index)? {
            return Ok(());
        }
        self.handle.fields_mut()?.is_dirty = true;
        let budget = &self.container.budget;
        self.extents()?.grow(index + 1, budget)
    }

    /// Makes sure of a writer for the tags as they are now. No strip may be open.
    pub(super) fn prepare_writer(&mut self) -> Result<Arc<Coding>> {
        let generation = self.handle.fields()?.generation;
        if self.pixels.writer.as_ref().is_none_or(|(_, made_for)| *made_for != generation) {
            self.write_pending()?;
            let mut writer = self.new_writer()?;
            if self.pixels.is_exposed {
                writer.write_through();
            }
            self.pixels.writer = Some((writer, self.handle.fields()?.generation));
        }
        self.handle.coding()
    }

    /// Makes a writer, and sets the tags that JPEG needs beside its segments.
    fn new_writer(&self) -> Result<SegmentWriter> {
        let coding = self.handle.coding()?;
        let mut fields = self.handle.fields_mut()?;
        let mut tables = JpegTables::in_use(fields.directory());
        let writer = tables.new_writer(&coding, self.handle.file.workers())?;
        let is_ycbcr = coding.layout.scheme().converts_ycbcr && coding.setup.photometric == Photometric::YCBCR;
        if is_ycbcr && !fields.directory().contains(tags::REFERENCE_BLACK_WHITE) {
            fields.replace(tags::REFERENCE_BLACK_WHITE, Some(full_range_ycbcr(coding.layout.bits)));
        }
        if let Some(value) = tables.replacement() {
            fields.replace(tags::JPEG_TABLES, Some(value));
        }
        Ok(writer)
    }

    /// How many bytes a tile is written from. A `size` that is not positive stands for the `whole` tile's.
    fn tile_input_size(&self, layout: &Layout, size: isize, whole: usize) -> Result<usize> {
        let geometry = self.geometry()?;
        geometry.check_describes(layout)?;
        match usize::try_from(size) {
            Ok(size @ 1..) => Ok(size.min(whole)),
            // The buffer has what TIFFTileSize gave, which for strips may be nothing.
            _ if geometry.tile_size(geometry.tile[1])? < whole as u64 => {
                Err(Error::usage("the image is in strips, which give a tile no size"))
            }
            _ => Ok(whole),
        }
    }

    /// Encodes `size` bytes as a segment, and returns how many were taken.
    fn write_segment<'a>(&mut self, kind: Segments, index: u32, size: isize, input: impl Input<'a>) -> Result<usize> {
        self.begin_writing(kind)?;
        self.end_scanlines()?;
        self.make_room_for(index)?;
        let coding = self.prepare_writer()?;
        let layout = &coding.layout;
        let (mut shape, full) = (layout.shape(index), first_slice(layout, index % layout.segments_per_plane().max(1)));
        let size = match kind {
            Segments::Strips => size.try_into().map_err(|_| Error::usage(format!("a strip cannot have {size} bytes"))),
            Segments::Tiles => self.tile_input_size(layout, size, full.bytes()),
        }?;
        let mut samples = Cow::Borrowed(input(size)?);
        if index >= layout.segment_count() || shape.rows == 0 {
            // A strip beyond ImageLength is as tall as its data.
            let rows = size.div_ceil(shape.row_bytes).clamp(1, u32::MAX as usize / 4) as u32;
            shape = layout.shape_of(shape.plane, rows * layout.rows_per_unit(shape.plane));
        } else if shape.plane > 0 && size > shape.bytes() && shape.row_bytes < full.row_bytes {
            // A small chroma plane comes in the rows of a full-size one, as it is read.
            let rows = samples.chunks_exact(full.row_bytes).take(shape.rows as usize);
            samples = rows.flat_map(|row| &row[..shape.row_bytes]).copied().collect();
        }
        // Programs often pass a whole strip's size for the short last one. An image codec would record that height.
        let is_image_codec = layout.scheme().native_samples || layout.scheme().records_height;
        let samples = if is_image_codec { &samples[..samples.len().min(shape.bytes())] } else { &samples[..] };

        self.set_position(kind, index, layout.first_row(index));
        self.mark_changed();
        self.pixels.raw_segment = None;
        self.with_writer(|writer, target| writer.write(target, index, shape, samples)).map(|()| size)
    }
}
