//! The table of strip or tile offsets and byte counts, as programs see it and as it goes into the file.

use super::Image;
use crate::Result;
use crate::container::Value;
use crate::image::{Extent, Extents, SegmentTable};
use crate::tags::Family;

impl Image<'_> {
    /// Gives a new image its table.
    pub fn set_up_table(&mut self) -> Result<()> {
        if self.pixels.table.is_none() && self.handle.fields()?.family == Family::Image {
            let geometry = self.geometry()?;
            // An image whose length is not known yet starts with one strip in each plane.
            let count = geometry.segment_count()?.max(geometry.planes());
            self.pixels.table = Some(SegmentTable::Loaded(Extents::new(count, &self.container.budget)?));
        }
        Ok(())
    }

    /// The address of the offsets (0) or of the byte counts (1). It is no copy, since GDAL changes them through it.
    pub(in crate::compat) fn expose_column(&mut self, column: usize) -> Result<Option<*mut u64>> {
        _ = self.write_flushed();
        if self.pixels.table.is_none() {
            return Ok(None);
        }
        self.pixels.is_exposed = true;
        self.pixels.writer.iter_mut().for_each(|(writer, _)| writer.write_through());
        let extents = self.extents()?;
        extents.changes.expose();
        Ok(Some(extents.columns_mut()[column].as_mut_ptr()))
    }

    pub(in crate::compat) fn segment_count(&self) -> u32 {
        self.pixels.table.as_ref().map_or(0, SegmentTable::count)
    }

    /// Where a segment is, if the image has one of that number.
    pub fn extent(&mut self, index: u32) -> Result<Option<Extent>> {
        // The writer keeps a failure for the next write, flush or close.
        _ = self.write_flushed();
        let table = self.pixels.table.as_ref().filter(|table| index < table.count());
        table.map(|table| table.get(self.container, index)).transpose()
    }

    /// A segment's offset alone. A byte count may cost the program another request to a server.
    pub fn offset(&mut self, index: u32) -> Result<Option<u64>> {
        _ = self.write_flushed();
        let table = self.pixels.table.as_ref().filter(|table| index < table.count());
        table.map(|table| table.offset(self.container, index)).transpose()
    }

    /// The table's two fields, if the image has a table.
    pub(in crate::compat) fn table_fields(&mut self) -> Result<Option<[(u16, Value); 2]>> {
        if self.pixels.table.is_none() {
            return Ok(None);
        }
        let (container, geometry, compression) =
            (self.container, self.geometry()?, self.handle.fields()?.compression());
        let size = if geometry.is_tiled { geometry.tile_size(geometry.tile[1]) } else { geometry.whole_strip_size() };
        self.extents()?.fields(container, geometry.is_tiled, compression, size.unwrap_or(u64::MAX)).map(Some)
    }
}
