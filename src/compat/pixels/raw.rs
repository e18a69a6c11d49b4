//! Reading and writing the stored bytes of strips and tiles.

use super::segments::at_most;
use super::{Image, Segments};
use crate::compat::Output;
use crate::image::naming::{locate, out_of_range, segment_word};
use crate::{Error, Extent, Result};

impl Image<'_> {
    /// A segment's place, for a caller that wants its stored bytes.
    pub fn raw_extent(&mut self, index: u32) -> Result<Extent> {
        let is_tiled = self.handle.fields()?.is_tiled();
        match self.extent(index)? {
            None => Err(out_of_range(is_tiled, index, self.segment_count())),
            Some(Extent { length: 0, .. }) => {
                Err(Error::format(format!("{} {index} has a byte count of 0", segment_word(is_tiled))))
            }
            Some(extent) => Ok(extent),
        }
    }

    /// Reads up to `size` stored bytes, or all if that is negative, and returns how many.
    pub fn read_raw<'a>(mut self, kind: Segments, index: u32, size: isize, output: impl Output<'a>) -> Result<usize> {
        kind.check(self.handle.fields()?.is_tiled())?;
        let (container, extent) = (self.container, self.raw_extent(index)?);
        drop(self);
        let size = at_most(size, usize::try_from(extent.length).unwrap_or(usize::MAX));
        let read = || {
            container.check_holds(extent.offset, size as u64)?;
            container.read(extent.offset, output(size)?)
        };
        read().map(|()| size).map_err(|error| locate(kind.are_tiles(), index, error))
    }

    /// Stores compressed bytes as a segment, or adds them to it if the last call was for the same one.
    pub fn write_raw(&mut self, kind: Segments, index: u32, data: &[u8]) -> Result<()> {
        self.begin_writing(kind)?;
        self.flush()?;
        self.make_room_for(index)?;
        let row = match kind {
            Segments::Strips => index.wrapping_mul(self.geometry()?.rows_per_strip),
            Segments::Tiles => self.handle.position.get().row,
        };
        self.set_position(kind, index, row);
        self.mark_changed();
        let (container, continues) = (self.container, self.pixels.raw_segment == Some(index));
        let extents = self.extents()?;
        let outcome = match continues && !extents.get(index).is_absent() {
            true => extents.extend(container, index, data),
            false => extents.store(container, index, data),
        };
        outcome.map_err(|error| locate(kind.are_tiles(), index, error))?;
        // This comes last, or a second try after a failure would add to the segment's old bytes.
        self.pixels.raw_segment = Some(index);
        Ok(())
    }

    /// Makes the next raw write start its segment afresh, unless `offset` is where the last one ended.
    pub fn set_write_offset(&mut self, offset: u64) -> Result<()> {
        if let Some(index) = self.pixels.raw_segment
            && self.extent(index)?.is_none_or(|extent| extent.end() != offset)
        {
            self.pixels.raw_segment = None;
        }
        Ok(())
    }
}
