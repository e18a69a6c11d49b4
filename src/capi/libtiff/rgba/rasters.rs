//! An image, a strip or a tile as RGBA in one call.

use std::ffi::{CStr, c_int};

use super::fill::fill;
use super::image::TIFFRGBAImage;
use crate::capi::guard::with_handle;
use crate::capi::libtiff::TIFF;
use crate::capi::pointer;
use crate::image::Tiling;
use crate::tags::Orientation;
use crate::{Error, Result};

const BOTTOM_LEFT: c_int = Orientation::BOTTOM_LEFT.0 as c_int;

/// An image that is ended whatever happens.
struct Begun(TIFFRGBAImage);

impl Drop for Begun {
    fn drop(&mut self) {
        unsafe { self.0.end() }
    }
}

/// Fills a raster of `width` by `height` from column `x` and row `y` on.
unsafe fn read(
    tif: &TIFF,
    (x, y): (u32, u32),
    (width, height): (u32, u32),
    raster: *mut u32,
    orientation: c_int,
    stop: c_int,
) -> Result<c_int> {
    let offset =
        |pixels: u32| c_int::try_from(pixels).map_err(|_| Error::limit(format!("{pixels} is too large an offset")));
    let Begun(image) = &mut Begun(TIFFRGBAImage::begin(tif, stop)?);
    (image.col_offset, image.row_offset, image.req_orientation) = (offset(x)?, offset(y)?, orientation as u16);
    let (raster, rows) = image.fit(raster, width, height);
    unsafe { fill(tif, image, raster, width, rows) }.map(|()| 1)
}

unsafe fn read_strip(tif: *mut TIFF, function: &CStr, row: u32, raster: *mut u32, stop: c_int) -> c_int {
    let read = |tif: &TIFF| {
        let layout = &tif.coding()?.layout;
        let Tiling::Strips { rows } = layout.tiling else {
            return Err(Error::usage("the image is in tiles, not in strips"));
        };
        if !row.is_multiple_of(rows) || row >= layout.height {
            return Err(Error::usage(format!("row {row} does not start one of the strips, which have {rows} rows")));
        }
        unsafe { read(tif, (0, row), (layout.width, rows.min(layout.height - row)), raster, BOTTOM_LEFT, stop) }
    };
    unsafe { with_handle(tif, function, 0, read) }
}

unsafe fn read_tile(tif: *mut TIFF, function: &CStr, (x, y): (u32, u32), raster: *mut u32, stop: c_int) -> c_int {
    let read = |tif: &TIFF| {
        let layout = &tif.coding()?.layout;
        let Tiling::Tiles { width, height, .. } = layout.tiling else {
            return Err(Error::usage("the image is in strips, not in tiles"));
        };
        if !x.is_multiple_of(width) || !y.is_multiple_of(height) || x >= layout.width || y >= layout.height {
            return Err(Error::usage(format!("{x}, {y} is not the corner of one of the tiles of {width} by {height}")));
        }
        if layout.width - x < width || layout.height - y < height {
            unsafe { pointer::slice_mut(raster, width as usize * height as usize, "the raster") }?.fill(0);
        }
        unsafe { read(tif, (x, y), (width, height), raster, BOTTOM_LEFT, stop) }
    };
    unsafe { with_handle(tif, function, 0, read) }
}

/// Reads the current image into a raster whose first row is the bottom one. With `stop`, damage ends the read.
/// A smaller raster crops the image. 1 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBAImage(
    tif: *mut TIFF,
    width: u32,
    height: u32,
    raster: *mut u32,
    stop: c_int,
) -> c_int {
    unsafe {
        with_handle(tif, c"TIFFReadRGBAImage", 0, |tif| read(tif, (0, 0), (width, height), raster, BOTTOM_LEFT, stop))
    }
}

/// The same for a raster that starts at the corner that `orientation` names. Rows and columns are never exchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBAImageOriented(
    tif: *mut TIFF,
    width: u32,
    height: u32,
    raster: *mut u32,
    orientation: c_int,
    stop: c_int,
) -> c_int {
    let read = |tif: &TIFF| unsafe { read(tif, (0, 0), (width, height), raster, orientation, stop) };
    unsafe { with_handle(tif, c"TIFFReadRGBAImageOriented", 0, read) }
}

/// Reads the strip that starts at `row`, bottom row first, going on after damage. 1 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBAStrip(tif: *mut TIFF, row: u32, raster: *mut u32) -> c_int {
    unsafe { read_strip(tif, c"TIFFReadRGBAStrip", row, raster, 0) }
}

/// The same, with the choice to stop at damage.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBAStripExt(
    tif: *mut TIFF,
    row: u32,
    raster: *mut u32,
    stop_on_error: c_int,
) -> c_int {
    unsafe { read_strip(tif, c"TIFFReadRGBAStripExt", row, raster, stop_on_error) }
}

/// Reads the tile whose top left corner is given, bottom row first, going on after damage. What lies outside the image
/// is zero. 1 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBATile(tif: *mut TIFF, col: u32, row: u32, raster: *mut u32) -> c_int {
    unsafe { read_tile(tif, c"TIFFReadRGBATile", (col, row), raster, 0) }
}

/// The same, with the choice to stop at damage.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBATileExt(
    tif: *mut TIFF,
    col: u32,
    row: u32,
    raster: *mut u32,
    stop_on_error: c_int,
) -> c_int {
    unsafe { read_tile(tif, c"TIFFReadRGBATileExt", (col, row), raster, stop_on_error) }
}
