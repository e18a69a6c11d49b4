//! What a handle holds for the pixels of its current image.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::scanlines::Parked;
use crate::capi::libtiff::{Level, TIFF};
use crate::container::Container;
use crate::image::{Coding, Extents, SegmentDecoder, SegmentReader, SegmentTable, SegmentWriter};
use crate::{Error, Result, Warnings};

/// What `TIFFCurrentRow`, `TIFFCurrentStrip` and `TIFFCurrentTile` give.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub row: u32,
    pub strip: u32,
    pub tile: u32,
}

impl Default for Position {
    fn default() -> Self {
        Self { row: u32::MAX, strip: u32::MAX, tile: 0 }
    }
}

#[derive(Default)]
pub(crate) struct Pixels {
    /// `None` until a new image is first written to.
    pub(super) table: Option<SegmentTable>,
    /// The table differs from the file's.
    pub(super) is_dirty: bool,
    /// The caller has pointers into the table.
    pub(super) is_exposed: bool,
    pub(super) is_chopped: bool,

    /// What the readers were made for, one reader for each plane, and the decoder of the caller's own buffers.
    pub(super) read_coding: Option<Arc<Coding>>,
    pub(super) readers: Vec<SegmentReader>,
    pub(super) user_decoder: Option<SegmentDecoder>,
    pub(super) warnings: Warnings,

    /// The writer, and the generation of the tags that it was made for.
    pub(super) writer: Option<(SegmentWriter, u32)>,
    /// How many rows the codec can take into the open strip.
    pub(super) flow_rows: u32,
    /// The strip that scanlines are flowing into, and the row that continues it.
    pub(super) flowing: Option<(u32, u32)>,
    /// The same pair for a strip that was ended early, if more rows can be added to its bytes.
    pub(super) flushed: Option<(u32, u32)>,
    /// Strips whose scanlines come out of order, by plane.
    pub(super) parked: BTreeMap<u16, Parked>,
    /// The segment that another raw write would add to.
    pub(super) raw_segment: Option<u32>,
}

pub(super) fn load<'a>(table: &'a mut Option<SegmentTable>, container: &Container) -> Result<&'a mut Extents> {
    table.as_mut().ok_or_else(|| Error::usage("the image has no strips or tiles yet"))?.load(container)
}

impl Pixels {
    pub fn adopt(&mut self, table: SegmentTable, is_chopped: bool) {
        (self.table, self.is_chopped) = (Some(table), is_chopped);
    }

    pub fn is_dirty(&self) -> bool {
        self.is_dirty
    }

    /// Runs `work` on the writer, if there is one.
    pub(super) fn with_writer(
        &mut self,
        container: &Container,
        work: impl FnOnce(&mut SegmentWriter, (&Container, &mut Extents)) -> Result<()>,
    ) -> Result<()> {
        let Some((writer, _)) = &mut self.writer else { return Ok(()) };
        work(writer, (container, load(&mut self.table, container)?))
    }

    pub(super) fn settle(&mut self, container: &Container) -> Result<()> {
        self.with_writer(container, |writer, target| writer.settle(target))
    }

    /// Notes that the file is about to change.
    pub(super) fn touch(&mut self) {
        (self.is_dirty, self.flushed) = (true, None);
        self.readers.iter_mut().for_each(SegmentReader::forget);
    }
}

impl TIFF {
    /// How the pixels are coded under the tags as they are now.
    pub(crate) fn coding(&self) -> Result<Arc<Coding>> {
        self.fields_mut()?.coding(&self.container, self.mode.lowest_bit_first)
    }

    /// Brings every finished segment into the file.
    pub(crate) fn settle(&self) -> Result<()> {
        self.pixels()?.settle(&self.container)
    }

    /// The same for a call that cannot fail. The writer keeps the error for the next write, flush or close.
    pub(crate) fn settle_quietly(&self) {
        _ = self.settle();
    }

    /// Ends the strips that scanlines have begun, and brings all into the file.
    pub(crate) fn flush_data(&self) -> Result<()> {
        self.end_scanlines().and_then(|()| self.settle())
    }

    /// Forgets the current image's pixels. What was accepted reaches the file first, as it has without threads.
    pub(crate) fn drop_pixels(&self) -> Result<()> {
        let mut pixels = self.pixels()?;
        if let Err(error) = pixels.settle(&self.container) {
            self.messages.push(Level::Error, error);
        }
        *pixels = Pixels::default();
        self.position.set(Position { tile: u32::MAX, ..Position::default() });
        Ok(())
    }

    /// Notes the segment that is being read or written.
    pub(super) fn visit(&self, is_tile: bool, index: u32, row: u32) {
        let old = self.position.get();
        self.position.set(if is_tile {
            Position { tile: index, row, ..old }
        } else {
            Position { strip: index, row, ..old }
        });
    }
}
