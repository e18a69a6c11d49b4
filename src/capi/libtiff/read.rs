//! Reading strips, tiles and scanlines.

use std::ffi::{CStr, c_int, c_void};

use crate::Error;
use crate::capi::guard::{catching, status, with_handle, with_hooks};
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, Shared};
use crate::capi::types::tmsize_t;
use crate::compat::{Decoded, Part, Segments};

/// Decodes a part of the image, and returns its size or -1.
///
/// # Safety
/// `buffer` has the room that libtiff's manual demands for the part. With a fill function, it suits that function.
#[inline]
unsafe fn decode(tif: Shared<TIFF>, function: &CStr, part: Part, buffer: *mut c_void) -> tmsize_t {
    // SAFETY: no more is asked for than the manual demands.
    let output = |size| unsafe { pointer::output(buffer.cast(), size, "the buffer") };
    with_hooks(tif, function, -1, |tif| {
        let Decoded { size, unpainted } = catching(|| tif.libtiff.image()?.read(part, output))?;
        if let Some(rows) = unpainted {
            let mut runs = Vec::new();
            for (line, row) in rows.rows.clone().enumerate() {
                let count = catching(|| tif.libtiff.image()?.fax_runs(rows.segment, row, &mut runs))?;
                let (out, first) = (buffer.wrapping_byte_add(line * rows.shape.row_bytes).cast(), runs.as_mut_ptr());
                // SAFETY: the runs are there up to and with the end, and the row is the program's own to paint.
                unsafe { (rows.fill)(out, first, first.wrapping_add(count), rows.shape.width) };
            }
        }
        Ok(size as tmsize_t)
    })
}

/// Decodes one row, of one plane if the samples are apart. Rows may be read in any order. 1 on success, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadScanline(tif: Shared<TIFF>, buf: *mut c_void, row: u32, sample: u16) -> c_int {
    // SAFETY: the buffer has room for `TIFFScanlineSize` bytes.
    if unsafe { decode(tif, c"TIFFReadScanline", Part::Scanline { row, sample }, buf) } < 0 { -1 } else { 1 }
}

/// Decodes up to `size` bytes of a strip, or all of it for -1. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadEncodedStrip(
    tif: Shared<TIFF>,
    strip: u32,
    buf: *mut c_void,
    size: tmsize_t,
) -> tmsize_t {
    // SAFETY: the buffer has room for `size` bytes, or for the strip if that is less or `size` is negative.
    unsafe { decode(tif, c"TIFFReadEncodedStrip", Part::Segment { kind: Segments::Strips, index: strip, size }, buf) }
}

/// Decodes up to `size` bytes of a tile, or all of it for -1. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadEncodedTile(
    tif: Shared<TIFF>,
    tile: u32,
    buf: *mut c_void,
    size: tmsize_t,
) -> tmsize_t {
    // SAFETY: the buffer has room for `size` bytes, or for the tile if that is less or `size` is negative.
    unsafe { decode(tif, c"TIFFReadEncodedTile", Part::Segment { kind: Segments::Tiles, index: tile, size }, buf) }
}

/// Decodes the tile that holds a pixel of sample `s`. Returns its size, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadTile(
    tif: Shared<TIFF>,
    buf: *mut c_void,
    x: u32,
    y: u32,
    z: u32,
    s: u16,
) -> tmsize_t {
    // SAFETY: the buffer has room for `TIFFTileSize` bytes.
    unsafe { decode(tif, c"TIFFReadTile", Part::TileAt { point: [x, y, z], sample: s }, buf) }
}

/// Reads up to `size` stored bytes of a strip, or all of them for -1. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRawStrip(
    tif: Shared<TIFF>,
    strip: u32,
    buf: *mut c_void,
    size: tmsize_t,
) -> tmsize_t {
    // SAFETY: no more is asked for than `size`, or than the strip has, for which the buffer has room.
    let output = |size| unsafe { pointer::output(buf.cast(), size, "the buffer") };
    with_handle(tif, c"TIFFReadRawStrip", -1, |handle| {
        Ok(handle.image()?.read_raw(Segments::Strips, strip, size, output)? as tmsize_t)
    })
}

/// Reads up to `size` stored bytes of a tile, or all of them for -1. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRawTile(
    tif: Shared<TIFF>,
    tile: u32,
    buf: *mut c_void,
    size: tmsize_t,
) -> tmsize_t {
    // SAFETY: no more is asked for than `size`, or than the tile has, for which the buffer has room.
    let output = |size| unsafe { pointer::output(buf.cast(), size, "the buffer") };
    with_handle(tif, c"TIFFReadRawTile", -1, |handle| {
        Ok(handle.image()?.read_raw(Segments::Tiles, tile, size, output)? as tmsize_t)
    })
}

/// Decodes a strip or tile whose stored bytes the caller has fetched. They are not changed.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadFromUserBuffer(
    tif: Shared<TIFF>,
    strile: u32,
    inbuf: *mut c_void,
    insize: tmsize_t,
    outbuf: *mut c_void,
    outsize: tmsize_t,
) -> c_int {
    status(tif, c"TIFFReadFromUserBuffer", |handle| {
        // SAFETY: the program gives two separate buffers, each with its size.
        let (stored, out) = unsafe {
            let stored = pointer::input(inbuf.cast(), insize as usize, "the input")?;
            (stored, pointer::output(outbuf.cast(), outsize as usize, "the output")?)
        };
        handle.image()?.decode_given(strile, stored, out)
    })
}

/// Frees the buffers for reading. The next read sizes its own, so `bp` is never used and stays the caller's.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFReadBufferSetup(tif: Shared<TIFF>, bp: *mut c_void, size: tmsize_t) -> c_int {
    status(tif, c"TIFFReadBufferSetup", |handle| match (bp.is_null(), size) {
        (true, ..=0) => Err(Error::usage(format!("a buffer cannot have {size} bytes"))),
        _ => handle.image().map(|mut image| image.free_readers()),
    })
}
