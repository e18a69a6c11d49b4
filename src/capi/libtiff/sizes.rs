//! The sizes, counts, numbers and places of strips and tiles.

use std::ffi::{CStr, c_int};

use crate::capi::guard::{status, with_handle};
use crate::capi::handle::TIFF;
use crate::capi::pointer::{InOut, Out, Shared};
use crate::capi::types::tmsize_t;
use crate::compat::{Handle, default_strip_rows, default_tile_side, tile_number};
use crate::image::geometry::Geometry;
use crate::{Error, Result};

/// Answers from the geometry, or reports why not and gives 0.
fn measure<T: Default>(tif: Shared<TIFF>, function: &CStr, measure: impl FnOnce(&Geometry) -> Result<T>) -> T {
    with_handle(tif, function, T::default(), |handle| measure(&handle.fields_mut()?.geometry()))
}

fn in_memory(bytes: u64) -> Result<tmsize_t> {
    bytes.try_into().map_err(|_| Error::limit(format!("{bytes} bytes are more than memory can hold")))
}

/// The bytes of one scanline, of one plane if the samples are apart. 0 on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFScanlineSize(tif: Shared<TIFF>) -> tmsize_t {
    measure(tif, c"TIFFScanlineSize", |geometry| in_memory(geometry.scanline_size()?))
}

/// `TIFFScanlineSize` in 64 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFScanlineSize64(tif: Shared<TIFF>) -> u64 {
    measure(tif, c"TIFFScanlineSize64", Geometry::scanline_size)
}

/// The bytes of one scanline of all planes. 0 on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFRasterScanlineSize(tif: Shared<TIFF>) -> tmsize_t {
    measure(tif, c"TIFFRasterScanlineSize", |geometry| in_memory(geometry.raster_scanline_size()?))
}

/// `TIFFRasterScanlineSize` in 64 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFRasterScanlineSize64(tif: Shared<TIFF>) -> u64 {
    measure(tif, c"TIFFRasterScanlineSize64", Geometry::raster_scanline_size)
}

/// The decoded bytes of a whole strip. 0 on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFStripSize(tif: Shared<TIFF>) -> tmsize_t {
    measure(tif, c"TIFFStripSize", |geometry| in_memory(geometry.whole_strip_size()?))
}

/// `TIFFStripSize` in 64 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFStripSize64(tif: Shared<TIFF>) -> u64 {
    measure(tif, c"TIFFStripSize64", Geometry::whole_strip_size)
}

/// The decoded bytes of a strip of `nrows`. 0 on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFVStripSize(tif: Shared<TIFF>, nrows: u32) -> tmsize_t {
    measure(tif, c"TIFFVStripSize", |geometry| in_memory(geometry.strip_size(nrows)?))
}

/// `TIFFVStripSize` in 64 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFVStripSize64(tif: Shared<TIFF>, nrows: u32) -> u64 {
    measure(tif, c"TIFFVStripSize64", |geometry| geometry.strip_size(nrows))
}

/// The bytes of one row of a tile. 0 on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFTileRowSize(tif: Shared<TIFF>) -> tmsize_t {
    measure(tif, c"TIFFTileRowSize", |geometry| in_memory(geometry.tile_row_size()?))
}

/// `TIFFTileRowSize` in 64 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFTileRowSize64(tif: Shared<TIFF>) -> u64 {
    measure(tif, c"TIFFTileRowSize64", Geometry::tile_row_size)
}

/// The decoded bytes of a tile. 0 on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFTileSize(tif: Shared<TIFF>) -> tmsize_t {
    measure(tif, c"TIFFTileSize", |geometry| in_memory(geometry.tile_size(geometry.tile[1])?))
}

/// `TIFFTileSize` in 64 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFTileSize64(tif: Shared<TIFF>) -> u64 {
    measure(tif, c"TIFFTileSize64", |geometry| geometry.tile_size(geometry.tile[1]))
}

/// The decoded bytes of a tile of `nrows`. 0 on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFVTileSize(tif: Shared<TIFF>, nrows: u32) -> tmsize_t {
    measure(tif, c"TIFFVTileSize", |geometry| in_memory(geometry.tile_size(nrows)?))
}

/// `TIFFVTileSize` in 64 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFVTileSize64(tif: Shared<TIFF>, nrows: u32) -> u64 {
    measure(tif, c"TIFFVTileSize64", |geometry| geometry.tile_size(nrows))
}

/// The stored bytes of a strip or tile. -1 on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFRawStripSize(tif: Shared<TIFF>, strip: u32) -> tmsize_t {
    with_handle(tif, c"TIFFRawStripSize", -1, |handle| in_memory(handle.image()?.raw_extent(strip)?.length))
}

/// `TIFFRawStripSize` in 64 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFRawStripSize64(tif: Shared<TIFF>, strip: u32) -> u64 {
    with_handle(tif, c"TIFFRawStripSize64", u64::MAX, |handle| Ok(handle.image()?.raw_extent(strip)?.length))
}

/// How many strips the image has, in all planes.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFNumberOfStrips(tif: Shared<TIFF>) -> u32 {
    measure(tif, c"TIFFNumberOfStrips", Geometry::strip_count)
}

/// How many tiles the image has, in all planes.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFNumberOfTiles(tif: Shared<TIFF>) -> u32 {
    measure(tif, c"TIFFNumberOfTiles", Geometry::tile_count)
}

/// The strip that holds a row of a sample.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFComputeStrip(tif: Shared<TIFF>, row: u32, sample: u16) -> u32 {
    measure(tif, c"TIFFComputeStrip", |geometry| geometry.strip_at(row, sample))
}

/// The tile that holds a pixel of sample `s`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFComputeTile(tif: Shared<TIFF>, x: u32, y: u32, z: u32, s: u16) -> u32 {
    measure(tif, c"TIFFComputeTile", |geometry| Ok(tile_number(geometry, [x, y, z], s)))
}

/// Whether a pixel and a sample lie within the image. If not, an error says why.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCheckTile(tif: Shared<TIFF>, x: u32, y: u32, z: u32, s: u16) -> c_int {
    measure(tif, c"TIFFCheckTile", |geometry| geometry.check_tile([x, y, z], s).map(|()| 1))
}

/// A RowsPerStrip that suits the codec: near `request`, or for strips of about 8 KB if that is 0.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFDefaultStripSize(tif: Shared<TIFF>, request: u32) -> u32 {
    with_handle(tif, c"TIFFDefaultStripSize", 0, |handle| Ok(default_strip_rows(&mut *handle.fields_mut()?, request)))
}

/// Rounds a tile size up to one that the format and the codec allow. 0 becomes 256.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFDefaultTileSize(tif: Shared<TIFF>, tw: InOut<u32>, th: InOut<u32>) {
    status(tif, c"TIFFDefaultTileSize", |handle| {
        let fields = handle.fields()?;
        // The sides are taken one by one, since a program may pass one variable for both.
        for (axis, side) in [tw, th].into_iter().enumerate() {
            let side = side.get("the size")?;
            *side = default_tile_side(&fields, axis, *side);
        }
        Ok(())
    });
}

fn table_value(
    tif: Shared<TIFF>,
    function: &CStr,
    failed: Out<c_int>,
    find: impl FnOnce(&Handle) -> Result<Option<u64>>,
) -> u64 {
    let value = with_handle(tif, function, None, find);
    failed.put(value.is_none().into());
    value.unwrap_or(0)
}

/// The offset of a strip or tile; 0 if there is none. Only the part of the table that holds it is read.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetStrileOffset(tif: Shared<TIFF>, strile: u32) -> u64 {
    TIFFGetStrileOffsetWithErr(tif, strile, Out::default())
}

/// The byte count of a strip or tile; 0 if there is none.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetStrileByteCount(tif: Shared<TIFF>, strile: u32) -> u64 {
    TIFFGetStrileByteCountWithErr(tif, strile, Out::default())
}

/// `TIFFGetStrileOffset`, which also stores whether it failed.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetStrileOffsetWithErr(tif: Shared<TIFF>, strile: u32, failed: Out<c_int>) -> u64 {
    table_value(tif, c"TIFFGetStrileOffset", failed, |handle| handle.image()?.offset(strile))
}

/// `TIFFGetStrileByteCount`, which also stores whether it failed.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetStrileByteCountWithErr(tif: Shared<TIFF>, strile: u32, failed: Out<c_int>) -> u64 {
    table_value(tif, c"TIFFGetStrileByteCount", failed, |handle| {
        Ok(handle.image()?.extent(strile)?.map(|extent| extent.length))
    })
}
