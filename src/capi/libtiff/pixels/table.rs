//! The table of strip or tile offsets and byte counts, as callers see it and as it goes into the file.

use std::ffi::{CStr, c_int};
use std::ptr::null_mut;

use super::state::load;
use crate::capi::guard::with_handle;
use crate::capi::libtiff::TIFF;
use crate::capi::pointer;
use crate::container::Value;
use crate::image::{Extent, Extents, SegmentTable};
use crate::tags::Family;
use crate::{Error, Result};

impl TIFF {
    /// Gives a new image its table.
    pub(crate) fn set_up_table(&self) -> Result<()> {
        let mut pixels = self.pixels()?;
        if pixels.table.is_none() && self.fields()?.family == Family::Image {
            let geometry = self.fields_mut()?.geometry();
            // An image whose length is not known yet starts with one strip in each plane.
            let count = geometry.segment_count()?.max(geometry.planes());
            pixels.table = Some(SegmentTable::Loaded(Extents::new(count, &self.container.budget)?));
        }
        Ok(())
    }

    /// The offsets (0) or the byte counts (1) themselves: GDAL changes them through the pointer.
    pub(crate) fn expose_column(&self, column: usize) -> Result<Option<*mut u64>> {
        self.settle_quietly();
        let pixels = &mut *self.pixels()?;
        let Some(table) = &mut pixels.table else { return Ok(None) };
        pixels.is_exposed = true;
        pixels.writer.iter_mut().for_each(|(writer, _)| writer.be_prompt());
        Ok(Some(table.load(&self.container)?.columns()[column].as_mut_ptr()))
    }

    pub(crate) fn segment_count(&self) -> Result<u32> {
        Ok(self.pixels()?.table.as_ref().map_or(0, SegmentTable::count))
    }

    /// Where a segment is, if there is such a one.
    pub(crate) fn extent(&self, index: u32) -> Result<Option<Extent>> {
        self.settle_quietly();
        let pixels = self.pixels()?;
        pixels
            .table
            .as_ref()
            .filter(|table| index < table.count())
            .map(|table| table.get(&self.container, index))
            .transpose()
    }

    /// The table's two fields, if the image has one, in the stored types where those still hold them.
    pub(crate) fn table_fields(&self) -> Result<Option<[(u16, Value); 2]>> {
        let mut pixels = self.pixels()?;
        let Some(table) = &mut pixels.table else { return Ok(None) };
        let geometry = self.fields_mut()?.geometry();
        let size = if geometry.is_tiled { geometry.tile_size(geometry.tile[1]) } else { geometry.whole_strip_size() };
        let compression = self.fields()?.compression();
        let extents = table.load(&self.container)?;
        let mut fields = extents.fields(&self.container, geometry.is_tiled, compression, size.unwrap_or(u64::MAX))?;
        if let Some(stored) = &self.place()?.stored {
            for (tag, value) in &mut fields {
                let kind = stored.entry(*tag).and_then(|entry| entry.field_type()).filter(|kind| !kind.is_real());
                *value = kind.and_then(|kind| value.convert(kind).ok()).unwrap_or_else(|| value.clone());
            }
        }
        Ok(Some(fields))
    }

    /// Whether the stored directory has entries for the table, and still describes the image with them replaced.
    pub(crate) fn can_patch_table(&self) -> Result<bool> {
        let tags = Extents::tags(self.fields()?.is_tiled());
        let has_entries =
            self.place()?.stored.as_ref().is_some_and(|stored| tags.iter().all(|&tag| stored.entry(tag).is_some()));
        Ok(has_entries && !self.pixels()?.is_chopped)
    }

    pub(crate) fn patch_table(&self) -> Result<()> {
        self.prepare_to_append()?;
        let fields = self.table_fields()?;
        if let Some((stored, fields)) = self.place()?.stored.as_mut().zip(fields) {
            fields.iter().try_for_each(|(tag, value)| self.container.patch(stored, *tag, value))?;
        }
        self.pixels().map(|mut pixels| pixels.is_dirty = false)
    }

    fn force_table(&self) -> Result<()> {
        self.check_writable()?;
        let place = self.place()?;
        let stored = place.stored.as_ref().ok_or_else(|| Error::usage("the directory has not been written yet"))?;
        let is_deferred = Extents::tags(self.fields()?.is_tiled())
            .iter()
            .all(|&tag| stored.entry(tag).is_some_and(|it| it.type_code == 0));
        drop(place);
        if self.fields()?.is_dirty || !self.can_patch_table()? {
            return Err(Error::usage("the directory has other changes too: TIFFRewriteDirectory writes them all"));
        }
        if !is_deferred && !self.pixels()?.is_dirty {
            return Err(Error::usage("the table was neither deferred with TIFFDeferStrileArrayWriting nor changed"));
        }
        self.flush_data()?;
        self.set_up_table()?;
        load(&mut self.pixels()?.table, &self.container)?;
        self.patch_table()
    }
}

/// Gives a new image its table of strips or tiles, as the first write would.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetupStrips(tif: *mut TIFF) -> c_int {
    unsafe { with_handle(tif, c"TIFFSetupStrips", 0, |tif| tif.set_up_table().map(|()| 1)) }
}

/// Has the current directory written with its offsets and byte counts left out, for `TIFFForceStrileArrayWriting`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFDeferStrileArrayWriting(tif: *mut TIFF) -> c_int {
    let defer = |tif: &TIFF| {
        tif.check_writable()?;
        let mut place = tif.place()?;
        place.defers_table = place.stored.is_none();
        if place.defers_table { Ok(1) } else { Err(Error::usage("the directory has been written already")) }
    };
    unsafe { with_handle(tif, c"TIFFDeferStrileArrayWriting", 0, defer) }
}

/// Writes the offsets and byte counts of a directory that is in the file, and nothing else of it.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFForceStrileArrayWriting(tif: *mut TIFF) -> c_int {
    unsafe { with_handle(tif, c"TIFFForceStrileArrayWriting", 0, |tif| tif.force_table().map(|()| 1)) }
}

unsafe fn extent(tif: *mut TIFF, function: &CStr, strile: u32, failed: *mut c_int) -> Extent {
    let extent = unsafe { with_handle(tif, function, None, |tif| tif.extent(strile)) };
    unsafe { pointer::put(failed, extent.is_none().into()) };
    extent.unwrap_or_default()
}

/// The offset of a strip or tile; 0 if there is none. Only the part of the table that holds it is read.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetStrileOffset(tif: *mut TIFF, strile: u32) -> u64 {
    unsafe { TIFFGetStrileOffsetWithErr(tif, strile, null_mut()) }
}

/// The byte count of a strip or tile; 0 if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetStrileByteCount(tif: *mut TIFF, strile: u32) -> u64 {
    unsafe { TIFFGetStrileByteCountWithErr(tif, strile, null_mut()) }
}

/// `TIFFGetStrileOffset`, which also stores whether it failed.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetStrileOffsetWithErr(tif: *mut TIFF, strile: u32, failed: *mut c_int) -> u64 {
    unsafe { extent(tif, c"TIFFGetStrileOffset", strile, failed) }.offset
}

/// `TIFFGetStrileByteCount`, which also stores whether it failed.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetStrileByteCountWithErr(tif: *mut TIFF, strile: u32, failed: *mut c_int) -> u64 {
    unsafe { extent(tif, c"TIFFGetStrileByteCount", strile, failed) }.length
}
