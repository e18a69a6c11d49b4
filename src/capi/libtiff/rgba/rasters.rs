//! An image, a strip or a tile as RGBA in one call.

use std::ffi::{CStr, c_int};

use crate::capi::guard::status;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, Shared};
use crate::compat::rgba::{Area, read_area};
use crate::tags::Orientation;

/// # Safety
/// `raster` has room for as many pixels as `area` says, or as a strip or a tile of the image has.
unsafe fn read(tif: Shared<TIFF>, function: &CStr, area: Area, raster: *mut u32, stop: c_int) -> c_int {
    // SAFETY: no more is asked for than the area has.
    let raster = |len| unsafe { pointer::output(raster, len, "the raster") };
    status(tif, function, |handle| read_area(handle, area, stop != 0, raster))
}

/// Reads the current image into a raster whose first row is the bottom one. With `stop`, damage ends the read.
/// A smaller raster crops the image. 1 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBAImage(
    tif: Shared<TIFF>,
    width: u32,
    height: u32,
    raster: *mut u32,
    stop: c_int,
) -> c_int {
    // SAFETY: the raster has `width` times `height` pixels.
    unsafe {
        read(
            tif,
            c"TIFFReadRGBAImage",
            Area::Image { width, height, orientation: Orientation::BOTTOM_LEFT.0 },
            raster,
            stop,
        )
    }
}

/// The same for a raster that starts at the corner that `orientation` names. Rows and columns are never exchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBAImageOriented(
    tif: Shared<TIFF>,
    width: u32,
    height: u32,
    raster: *mut u32,
    orientation: c_int,
    stop: c_int,
) -> c_int {
    // SAFETY: the raster has `width` times `height` pixels.
    unsafe {
        read(
            tif,
            c"TIFFReadRGBAImageOriented",
            Area::Image { width, height, orientation: orientation as u16 },
            raster,
            stop,
        )
    }
}

/// Reads the strip that starts at `row`, bottom row first, going on after damage. 1 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBAStrip(tif: Shared<TIFF>, row: u32, raster: *mut u32) -> c_int {
    // SAFETY: the raster has room for a strip.
    unsafe { read(tif, c"TIFFReadRGBAStrip", Area::Strip { row }, raster, 0) }
}

/// The same, with the choice to stop at damage.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBAStripExt(
    tif: Shared<TIFF>,
    row: u32,
    raster: *mut u32,
    stop_on_error: c_int,
) -> c_int {
    // SAFETY: the raster has room for a strip.
    unsafe { read(tif, c"TIFFReadRGBAStripExt", Area::Strip { row }, raster, stop_on_error) }
}

/// Reads the tile whose top left corner is given, bottom row first, going on after damage. What lies outside the image
/// is zero. 1 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBATile(tif: Shared<TIFF>, col: u32, row: u32, raster: *mut u32) -> c_int {
    // SAFETY: the raster has room for a tile.
    unsafe { read(tif, c"TIFFReadRGBATile", Area::Tile { x: col, y: row }, raster, 0) }
}

/// The same, with the choice to stop at damage.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadRGBATileExt(
    tif: Shared<TIFF>,
    col: u32,
    row: u32,
    raster: *mut u32,
    stop_on_error: c_int,
) -> c_int {
    // SAFETY: the raster has room for a tile.
    unsafe { read(tif, c"TIFFReadRGBATileExt", Area::Tile { x: col, y: row }, raster, stop_on_error) }
}
