//! Writing strips, tiles and scanlines.

use std::ffi::{CStr, c_int, c_void};

use crate::capi::guard::{flushing, status, with_handle};
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, Shared, Text};
use crate::capi::types::{tmsize_t, toff_t};
use crate::compat::{Part, Segments};

/// Encodes a part of the image, and returns its size or -1.
///
/// # Safety
/// `data` has as many bytes as libtiff's manual demands for the part.
#[inline]
unsafe fn encode(tif: Shared<TIFF>, function: &CStr, part: Part, data: *const c_void) -> tmsize_t {
    let what = if let Part::Scanline { .. } = part { "the buffer" } else { "the data" };
    // SAFETY: no more is asked for than the manual demands.
    let input = |size| unsafe { pointer::input(data.cast(), size, what) };
    with_handle(tif, function, -1, |handle| Ok(handle.image()?.write(part, input)? as tmsize_t))
}

/// Encodes one row, of one plane if the samples are apart. A row past ImageLength raises it. 1 on success, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteScanline(tif: Shared<TIFF>, buf: *mut c_void, row: u32, sample: u16) -> c_int {
    // SAFETY: the buffer has `TIFFScanlineSize` bytes.
    if unsafe { encode(tif, c"TIFFWriteScanline", Part::Scanline { row, sample }, buf) } < 0 { -1 } else { 1 }
}

/// Encodes `cc` bytes as a strip, replacing any that was there. `data` is not changed. Returns `cc`, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteEncodedStrip(
    tif: Shared<TIFF>,
    strip: u32,
    data: *mut c_void,
    cc: tmsize_t,
) -> tmsize_t {
    // SAFETY: the data has `cc` bytes.
    unsafe {
        encode(tif, c"TIFFWriteEncodedStrip", Part::Segment { kind: Segments::Strips, index: strip, size: cc }, data)
    }
}

/// Encodes `cc` bytes, or a whole tile's for -1, as a tile. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteEncodedTile(
    tif: Shared<TIFF>,
    tile: u32,
    data: *mut c_void,
    cc: tmsize_t,
) -> tmsize_t {
    // SAFETY: the data has `cc` bytes, or `TIFFTileSize` if that is less or `cc` is not positive.
    unsafe {
        encode(tif, c"TIFFWriteEncodedTile", Part::Segment { kind: Segments::Tiles, index: tile, size: cc }, data)
    }
}

/// Encodes the tile that holds a pixel of sample `s`. Returns its size, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteTile(
    tif: Shared<TIFF>,
    buf: *mut c_void,
    x: u32,
    y: u32,
    z: u32,
    s: u16,
) -> tmsize_t {
    // SAFETY: the buffer has `TIFFTileSize` bytes.
    unsafe { encode(tif, c"TIFFWriteTile", Part::TileAt { point: [x, y, z], sample: s }, buf) }
}

/// Stores `cc` compressed bytes as a strip. Calls in a row for one strip add to it. Returns `cc`, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteRawStrip(
    tif: Shared<TIFF>,
    strip: u32,
    data: *mut c_void,
    cc: tmsize_t,
) -> tmsize_t {
    with_handle(tif, c"TIFFWriteRawStrip", -1, |handle| {
        // SAFETY: the data has `cc` bytes.
        let data = unsafe { pointer::input(data.cast(), cc as usize, "the data") }?;
        handle.image()?.write_raw(Segments::Strips, strip, data).map(|()| cc)
    })
}

/// `TIFFWriteRawStrip` for a tile.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteRawTile(
    tif: Shared<TIFF>,
    tile: u32,
    data: *mut c_void,
    cc: tmsize_t,
) -> tmsize_t {
    with_handle(tif, c"TIFFWriteRawTile", -1, |handle| {
        // SAFETY: the data has `cc` bytes.
        let data = unsafe { pointer::input(data.cast(), cc as usize, "the data") }?;
        handle.image()?.write_raw(Segments::Tiles, tile, data).map(|()| cc)
    })
}

/// Makes the next raw write start its segment afresh, unless `off` is where the last one ended.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetWriteOffset(tif: Shared<TIFF>, off: toff_t) {
    status(tif, c"TIFFSetWriteOffset", |handle| handle.image()?.set_write_offset(off));
}

/// Does the checks of a first write, of tiles if `tiles` is not 0. Its errors name `module`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFWriteCheck(tif: Shared<TIFF>, tiles: c_int, module: Text) -> c_int {
    let kind = if tiles == 0 { Segments::Strips } else { Segments::Tiles };
    status(tif, module.optional().unwrap_or(c"TIFFWriteCheck"), |handle| handle.image()?.begin_writing(kind))
}

/// Gives a new image its table of strips or tiles, as the first write would.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetupStrips(tif: Shared<TIFF>) -> c_int {
    status(tif, c"TIFFSetupStrips", |handle| handle.image()?.set_up_table())
}

/// Writes out what the buffers hold. They size themselves, so the caller's is never used and stays the caller's.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFWriteBufferSetup(tif: Shared<TIFF>, _bp: *mut c_void, _size: tmsize_t) -> c_int {
    status(tif, c"TIFFWriteBufferSetup", |handle| handle.image()?.write_pending())
}

/// Writes pending pixels, and not the directory.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFlushData(tif: Shared<TIFF>) -> c_int {
    flushing(tif, c"TIFFFlushData", |handle| handle.image()?.flush_data())
}
