//! What a handle holds for the pixels of its current image.

use std::cell::RefMut;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::Segments;
use super::fax_fill::RunCursor;
use super::scanlines::{BufferedStrip, NextRow};
use crate::compat::Handle;
use crate::container::Container;
use crate::image::geometry::Geometry;
use crate::image::{Coding, Extents, SegmentDecoder, SegmentReader, SegmentTable, SegmentWriter, TableChanges};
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
    /// Pixels have been written since the last flush.
    is_written_to: bool,
    /// The program has pointers into the table, and may look at it at any time.
    pub(super) is_exposed: bool,
    /// The table has the small strips that one large strip is presented as.
    is_chopped: bool,

    /// The coding that the readers and the decoder were made for.
    pub(super) read_coding: Option<Arc<Coding>>,
    /// One reader for each plane, so that scanlines may alternate between planes.
    pub(super) readers: Vec<SegmentReader>,
    /// The decoder of `TIFFReadFromUserBuffer`.
    pub(super) user_decoder: Option<SegmentDecoder>,
    /// The decoder for a fill function.
    pub(super) run_cursor: Option<Box<RunCursor>>,
    pub(super) warnings: Warnings,

    /// The writer, and the generation of the tags that it was made for.
    pub(super) writer: Option<(SegmentWriter, u32)>,
    /// The row that would continue the strip which is open in the codec.
    pub(super) open: Option<NextRow>,
    /// How many rows the codec can take into that strip.
    pub(super) open_capacity: u32,
    /// The row that would continue a strip which a flush has ended.
    pub(super) flushed: Option<NextRow>,
    /// The strips whose scanlines come out of order, by plane.
    pub(super) buffered: BTreeMap<u16, BufferedStrip>,
    /// The segment that another raw write would add to.
    pub(super) raw_segment: Option<u32>,
}

/// A handle's current image, for the length of one call on its pixels.
pub(crate) struct Image<'a> {
    pub(in crate::compat) handle: &'a Handle,
    pub(in crate::compat) container: &'a Container,
    pub(in crate::compat) pixels: RefMut<'a, Pixels>,
}

fn load<'a>(table: &'a mut Option<SegmentTable>, container: &Container) -> Result<&'a mut Extents> {
    table.as_mut().ok_or_else(|| Error::usage("the image has no strips or tiles yet"))?.load(container)
}

impl Image<'_> {
    /// Takes the table of an image that was read.
    pub(in crate::compat) fn adopt(&mut self, table: SegmentTable, is_chopped: bool) {
        (self.pixels.table, self.pixels.is_chopped) = (Some(table), is_chopped);
    }

    /// Forgets the image. Segments that were accepted reach the file first, as they have without threads.
    pub(in crate::compat) fn clear(&mut self) {
        if let Err(error) = self.write_pending() {
            self.handle.messages.fail(error);
        }
        *self.pixels = Pixels::default();
        self.handle.position.set(Position { tile: u32::MAX, ..Position::default() });
    }

    #[inline]
    pub(super) fn geometry(&self) -> Result<Geometry> {
        Ok(self.handle.fields_mut()?.geometry())
    }

    /// The whole table of segments.
    pub(in crate::compat) fn extents(&mut self) -> Result<&mut Extents> {
        load(&mut self.pixels.table, self.container)
    }

    /// Whether pixels have been written since the last flush.
    pub(in crate::compat) fn is_written_to(&self) -> bool {
        self.pixels.is_written_to
    }

    pub(in crate::compat) fn is_chopped(&self) -> bool {
        self.pixels.is_chopped
    }

    /// How the table differs from the file's, if it has been read whole or was made here.
    pub(in crate::compat) fn changes(&mut self) -> Option<&mut TableChanges> {
        match &mut self.pixels.table {
            Some(SegmentTable::Loaded(extents)) => Some(&mut extents.changes),
            _ => None,
        }
    }

    /// Notes that a segment is about to change, so that nothing remembered of the old ones is used.
    pub(super) fn mark_changed(&mut self) {
        (self.pixels.is_written_to, self.pixels.flushed, self.pixels.run_cursor) = (true, None, None);
        self.pixels.readers.iter_mut().for_each(SegmentReader::forget);
    }

    pub(in crate::compat) fn mark_flushed(&mut self) {
        self.pixels.is_written_to = false;
    }

    /// Runs `work` on the writer, if there is one.
    pub(super) fn with_writer<T: Default>(
        &mut self,
        work: impl FnOnce(&mut SegmentWriter, (&Container, &mut Extents)) -> Result<T>,
    ) -> Result<T> {
        let Pixels { writer: Some((writer, _)), table, .. } = &mut *self.pixels else { return Ok(T::default()) };
        work(writer, (self.container, load(table, self.container)?))
    }

    /// Brings every finished segment into the file.
    pub fn write_pending(&mut self) -> Result<()> {
        self.with_writer(|writer, target| writer.flush(target))
    }

    /// Ends the strips that scanlines have begun, and brings all into the file.
    pub fn flush(&mut self) -> Result<()> {
        self.end_scanlines().and_then(|()| self.write_pending())
    }

    /// Notes the segment and the row that are being read or written.
    pub(super) fn set_position(&self, kind: Segments, index: u32, row: u32) {
        let old = self.handle.position.get();
        self.handle.position.set(match kind {
            Segments::Strips => Position { strip: index, row, ..old },
            Segments::Tiles => Position { tile: index, row, ..old },
        });
    }
}
