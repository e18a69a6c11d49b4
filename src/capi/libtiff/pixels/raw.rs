//! Reading and writing the stored bytes of strips and tiles.

use std::ffi::c_void;

use super::segments::{at_most, check_kind};
use super::state::load;
use crate::capi::guard::with_handle;
use crate::capi::libtiff::TIFF;
use crate::capi::libtiff::types::{tmsize_t, toff_t};
use crate::capi::pointer;
use crate::image::naming::{locate, out_of_range, segment_word};
use crate::{Error, Extent, Result};

impl TIFF {
    /// A segment's place, for a caller that wants its stored bytes.
    pub(super) fn raw_extent(&self, index: u32) -> Result<Extent> {
        let is_tiled = self.fields()?.is_tiled();
        match self.extent(index)? {
            None => Err(out_of_range(is_tiled, index, self.segment_count()?)),
            Some(Extent { length: 0, .. }) => {
                Err(Error::format(format!("{} {index} has a byte count of 0", segment_word(is_tiled))))
            }
            Some(extent) => Ok(extent),
        }
    }

    unsafe fn read_raw(&self, wants_tiles: bool, index: u32, buffer: *mut c_void, size: tmsize_t) -> Result<tmsize_t> {
        check_kind(self.fields()?.is_tiled(), wants_tiles)?;
        let extent = self.raw_extent(index)?;
        let size = at_most(size, usize::try_from(extent.length).unwrap_or(usize::MAX));
        let read = || {
            self.container.check_holds(extent.offset, size as u64)?;
            self.container.read(extent.offset, unsafe { pointer::bytes_mut(buffer, size, "the buffer") }?)
        };
        read().map(|()| size as tmsize_t).map_err(|error| locate(wants_tiles, index, error))
    }

    unsafe fn write_raw(&self, wants_tiles: bool, index: u32, data: *mut c_void, size: tmsize_t) -> Result<tmsize_t> {
        let data = unsafe { pointer::bytes(data, size as usize, "the data") }?;
        self.begin_writing(wants_tiles)?;
        self.flush_data()?;
        self.make_room_for(index)?;
        let rows_per_strip = self.fields_mut()?.geometry().rows_per_strip;
        let row = if wants_tiles { self.position.get().row } else { index.wrapping_mul(rows_per_strip) };
        self.visit(wants_tiles, index, row);
        let pixels = &mut *self.pixels()?;
        pixels.touch();
        let extents = load(&mut pixels.table, &self.container)?;
        let outcome = match pixels.raw_segment == Some(index) && !extents.get(index).is_absent() {
            true => extents.extend(&self.container, index, data),
            false => extents.store(&self.container, index, data),
        };
        outcome.map_err(|error| locate(wants_tiles, index, error))?;
        // Only now, or a second try would add to the segment's old bytes.
        pixels.raw_segment = Some(index);
        Ok(size)
    }
}

/// Reads up to `size` stored bytes of a strip, or all of them for -1. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRawStrip(
    tif: *mut TIFF,
    strip: u32,
    buf: *mut c_void,
    size: tmsize_t,
) -> tmsize_t {
    unsafe { with_handle(tif, c"TIFFReadRawStrip", -1, |tif| tif.read_raw(false, strip, buf, size)) }
}

/// Reads up to `size` stored bytes of a tile, or all of them for -1. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRawTile(
    tif: *mut TIFF,
    tile: u32,
    buf: *mut c_void,
    size: tmsize_t,
) -> tmsize_t {
    unsafe { with_handle(tif, c"TIFFReadRawTile", -1, |tif| tif.read_raw(true, tile, buf, size)) }
}

/// Stores `cc` compressed bytes as a strip. Calls in a row for one strip add to it. Returns `cc`, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteRawStrip(
    tif: *mut TIFF,
    strip: u32,
    data: *mut c_void,
    cc: tmsize_t,
) -> tmsize_t {
    unsafe { with_handle(tif, c"TIFFWriteRawStrip", -1, |tif| tif.write_raw(false, strip, data, cc)) }
}

/// `TIFFWriteRawStrip` for a tile.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteRawTile(
    tif: *mut TIFF,
    tile: u32,
    data: *mut c_void,
    cc: tmsize_t,
) -> tmsize_t {
    unsafe { with_handle(tif, c"TIFFWriteRawTile", -1, |tif| tif.write_raw(true, tile, data, cc)) }
}

/// Makes the next raw write start its segment afresh, unless `off` is where the last one ended.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetWriteOffset(tif: *mut TIFF, off: toff_t) {
    let set = |tif: &TIFF| {
        let Some(index) = tif.pixels()?.raw_segment else { return Ok(()) };
        let continues = tif.extent(index)?.is_some_and(|extent| extent.end() == off);
        tif.pixels().map(|mut pixels| pixels.raw_segment = continues.then_some(index))
    };
    unsafe { with_handle(tif, c"TIFFSetWriteOffset", (), set) }
}
