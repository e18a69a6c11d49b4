//! Writing whole strips and tiles, from their samples.

use std::borrow::Cow;
use std::ffi::{c_char, c_int, c_void};
use std::sync::Arc;

use super::segments::{check_kind, first_slice};
use super::state::load;
use crate::capi::guard::with_handle;
use crate::capi::libtiff::TIFF;
use crate::capi::libtiff::types::tmsize_t;
use crate::capi::pointer;
use crate::container::Value;
use crate::image::naming::out_of_range;
use crate::image::{Coding, SegmentWriter, full_range_ycbcr};
use crate::tags::{self, Compression, Photometric};
use crate::{Error, Result};

impl TIFF {
    /// Checks that the image can take pixels, and freezes the tags that shape them.
    pub(super) fn begin_writing(&self, wants_tiles: bool) -> Result<()> {
        self.check_writable()?;
        let mut fields = self.fields_mut()?;
        let geometry = fields.geometry();
        // libtiff checks the first write only, so some programs go on to write their tiles as strips.
        if fields.is_writing {
            return Ok(());
        }
        fields.check_is_image()?;
        check_kind(geometry.is_tiled, wants_tiles)?;
        drop(fields);
        geometry.scanline_size()?;
        if wants_tiles {
            geometry.tile_row_size()?;
        }
        self.prepare_to_append()?;
        self.set_up_table()?;
        self.fields_mut().map(|mut fields| fields.is_writing = true)
    }

    /// Whether the table must grow to have segment `index`. Only chunky strips may be added at the end.
    pub(super) fn check_reach(&self, index: u32) -> Result<bool> {
        let (geometry, count) = (self.fields_mut()?.geometry(), self.segment_count()?);
        if index < count {
            return Ok(false);
        }
        // Leaving out a few strips is allowed; a stray number must not allocate gigabytes.
        let furthest = geometry.strip_count()?.max(count).saturating_add(1 << 16);
        if geometry.is_tiled || geometry.is_planar || index >= furthest {
            return Err(out_of_range(geometry.is_tiled, index, count));
        }
        Ok(true)
    }

    /// Makes sure that the table has segment `index`.
    pub(super) fn make_room_for(&self, index: u32) -> Result<()> {
        if !self.check_reach(index)? {
            return Ok(());
        }
        self.fields_mut()?.is_dirty = true;
        load(&mut self.pixels()?.table, &self.container)?.grow(index + 1, &self.container.budget)
    }

    /// Makes sure of a writer for the tags as they are now. No strip may be open.
    pub(super) fn prepare_writer(&self) -> Result<Arc<Coding>> {
        let generation = self.fields()?.generation;
        if self.pixels()?.writer.as_ref().is_none_or(|(_, made_for)| *made_for != generation) {
            self.settle()?;
            let mut writer = self.new_writer()?;
            let mut pixels = self.pixels()?;
            if pixels.is_exposed {
                writer.be_prompt();
            }
            pixels.writer = Some((writer, self.fields()?.generation));
        }
        self.coding()
    }

    /// Also sets the tags that JPEG needs beside its segments.
    fn new_writer(&self) -> Result<SegmentWriter> {
        let coding = self.coding()?;
        let writer = SegmentWriter::new(&coding, &self.workers)?;
        let mut fields = self.fields_mut()?;
        let is_ycbcr = coding.layout.compression == Compression::JPEG && coding.setup.photometric == Photometric::YCBCR;
        if is_ycbcr && !fields.directory().contains(tags::REFERENCE_BLACK_WHITE) {
            fields.replace(tags::REFERENCE_BLACK_WHITE, Some(full_range_ycbcr(coding.layout.bits)));
        }
        let Some(tables) = writer.shared_tables() else { return Ok(writer) };
        // Programs reserve room for the tables with zeros.
        match fields
            .directory()
            .get(tags::JPEG_TABLES)
            .map(Value::as_bytes)
            .filter(|stored| stored.starts_with(&[0xff]))
        {
            None => fields.replace(tags::JPEG_TABLES, Some(Value::undefined(&tables))),
            Some(stored) if stored == tables => {}
            Some(_) => return SegmentWriter::with_own_tables(&coding, &self.workers),
        }
        Ok(writer)
    }

    unsafe fn write_segment(
        &self,
        wants_tiles: bool,
        index: u32,
        data: *mut c_void,
        size: tmsize_t,
    ) -> Result<tmsize_t> {
        self.begin_writing(wants_tiles)?;
        self.end_scanlines()?;
        self.make_room_for(index)?;
        let coding = self.prepare_writer()?;
        let layout = &coding.layout;
        let mut shape = layout.shape(index);
        let full = first_slice(layout, index % layout.segments_per_plane().max(1));
        let size = match usize::try_from(size) {
            Ok(size) if !wants_tiles => size,
            _ if !wants_tiles => return Err(Error::usage(format!("a strip cannot have {size} bytes"))),
            given => {
                let geometry = self.fields_mut()?.geometry();
                geometry.check_describes(layout)?;
                match given {
                    Ok(size @ 1..) => size.min(full.bytes()),
                    // The buffer has what TIFFTileSize gave, which for strips may be nothing.
                    _ if geometry.tile_size(geometry.tile[1])? < full.bytes() as u64 => {
                        return Err(Error::usage("the image is in strips, which give a tile no size"));
                    }
                    _ => full.bytes(),
                }
            }
        };
        let mut samples = Cow::Borrowed(unsafe { pointer::bytes(data, size, "the data") }?);
        if index >= layout.segment_count() || shape.rows == 0 {
            // A strip beyond ImageLength is as tall as its data.
            let rows = size.div_ceil(shape.row_bytes).clamp(1, u32::MAX as usize / 4) as u32;
            shape = layout.shape_of(shape.plane, rows * layout.rows_per_unit(shape.plane));
        } else if shape.plane > 0 && size > shape.bytes() && shape.row_bytes < full.row_bytes {
            // A small chroma plane comes in the rows of a full-size one, as it is read.
            let rows = samples.chunks_exact(full.row_bytes).take(shape.rows as usize);
            samples = rows.flat_map(|row| &row[..shape.row_bytes]).copied().collect();
        }
        // Callers often pass a whole strip's size for the short last one. An image codec would record that height.
        let is_image_codec = coding.scheme()?.native_samples || layout.compression == Compression::LERC;
        let samples = if is_image_codec { &samples[..samples.len().min(shape.bytes())] } else { &samples[..] };

        self.visit(wants_tiles, index, layout.first_row(index));
        let mut pixels = self.pixels()?;
        pixels.touch();
        pixels.raw_segment = None;
        pixels.with_writer(&self.container, |writer, target| writer.write(target, index, shape, samples))?;
        Ok(size as tmsize_t)
    }
}

/// Encodes `cc` bytes as a strip, replacing any that was there. `data` is not changed. Returns `cc`, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteEncodedStrip(
    tif: *mut TIFF,
    strip: u32,
    data: *mut c_void,
    cc: tmsize_t,
) -> tmsize_t {
    unsafe { with_handle(tif, c"TIFFWriteEncodedStrip", -1, |tif| tif.write_segment(false, strip, data, cc)) }
}

/// Encodes `cc` bytes, or a whole tile's for -1, as a tile. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteEncodedTile(
    tif: *mut TIFF,
    tile: u32,
    data: *mut c_void,
    cc: tmsize_t,
) -> tmsize_t {
    unsafe { with_handle(tif, c"TIFFWriteEncodedTile", -1, |tif| tif.write_segment(true, tile, data, cc)) }
}

/// Encodes the tile that holds a pixel of sample `s`. Returns its size, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteTile(
    tif: *mut TIFF,
    buf: *mut c_void,
    x: u32,
    y: u32,
    z: u32,
    s: u16,
) -> tmsize_t {
    unsafe {
        with_handle(tif, c"TIFFWriteTile", -1, |tif| tif.write_segment(true, tif.tile_holding([x, y, z], s)?, buf, -1))
    }
}

/// Does the checks of a first write, of tiles if `tiles` is not 0. Its errors name `module`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteCheck(tif: *mut TIFF, tiles: c_int, module: *const c_char) -> c_int {
    let function = unsafe { pointer::string(module, "the module") }.unwrap_or(c"TIFFWriteCheck");
    unsafe { with_handle(tif, function, 0, |tif| tif.begin_writing(tiles != 0).map(|()| 1)) }
}

/// Writes out what the buffers hold. They size themselves, so the caller's is never used and stays the caller's.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteBufferSetup(tif: *mut TIFF, _bp: *mut c_void, _size: tmsize_t) -> c_int {
    unsafe { with_handle(tif, c"TIFFWriteBufferSetup", 0, |tif| tif.settle().map(|()| 1)) }
}

/// Writes pending pixels, and not the directory.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFlushData(tif: *mut TIFF) -> c_int {
    unsafe { with_handle(tif, c"TIFFFlushData", 0, |tif| tif.flush_data().map(|()| 1)) }
}
