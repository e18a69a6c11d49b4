//! Sizes, counts and numbers of strips and tiles.

use std::ffi::{CStr, c_int};

use crate::capi::guard::with_handle;
use crate::capi::libtiff::TIFF;
use crate::capi::libtiff::directory::STRIP_BYTES;
use crate::capi::libtiff::fields::Geometry;
use crate::capi::libtiff::types::tmsize_t;
use crate::capi::pointer;
use crate::tags::Compression;
use crate::{Error, Result};

/// Answers from the geometry, or reports why not and gives 0.
unsafe fn measure<T: Default>(tif: *mut TIFF, function: &CStr, measure: impl FnOnce(&Geometry) -> Result<T>) -> T {
    unsafe { with_handle(tif, function, T::default(), |tif| measure(&tif.fields_mut()?.geometry())) }
}

fn in_memory(bytes: u64) -> Result<tmsize_t> {
    bytes.try_into().map_err(|_| Error::limit(format!("{bytes} bytes are more than memory can hold")))
}

impl TIFF {
    pub(super) fn tile_holding(&self, point: [u32; 3], sample: u16) -> Result<u32> {
        let geometry = self.fields_mut()?.geometry();
        geometry.check_tile(point, sample).map(|()| geometry.tile_at(point, sample))
    }

    /// What a segment's width and height must be multiples of for the codec's sake.
    fn block_size(&self) -> Result<[u32; 2]> {
        let fields = self.fields()?;
        let is_jpeg = fields.compression() == Compression::JPEG;
        Ok(fields.subsampling().map(|factor| if is_jpeg { 8 * u32::from(factor.max(1)) } else { 1 }))
    }
}

/// The bytes of one scanline, of one plane if the samples are apart. 0 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFScanlineSize(tif: *mut TIFF) -> tmsize_t {
    unsafe { measure(tif, c"TIFFScanlineSize", |geometry| in_memory(geometry.scanline_size()?)) }
}

/// `TIFFScanlineSize` in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFScanlineSize64(tif: *mut TIFF) -> u64 {
    unsafe { measure(tif, c"TIFFScanlineSize64", Geometry::scanline_size) }
}

/// The bytes of one scanline of all planes. 0 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRasterScanlineSize(tif: *mut TIFF) -> tmsize_t {
    unsafe { measure(tif, c"TIFFRasterScanlineSize", |geometry| in_memory(geometry.raster_scanline_size()?)) }
}

/// `TIFFRasterScanlineSize` in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRasterScanlineSize64(tif: *mut TIFF) -> u64 {
    unsafe { measure(tif, c"TIFFRasterScanlineSize64", Geometry::raster_scanline_size) }
}

/// The decoded bytes of a whole strip. 0 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFStripSize(tif: *mut TIFF) -> tmsize_t {
    unsafe { measure(tif, c"TIFFStripSize", |geometry| in_memory(geometry.whole_strip_size()?)) }
}

/// `TIFFStripSize` in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFStripSize64(tif: *mut TIFF) -> u64 {
    unsafe { measure(tif, c"TIFFStripSize64", Geometry::whole_strip_size) }
}

/// The decoded bytes of a strip of `nrows`. 0 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVStripSize(tif: *mut TIFF, nrows: u32) -> tmsize_t {
    unsafe { measure(tif, c"TIFFVStripSize", |geometry| in_memory(geometry.strip_size(nrows)?)) }
}

/// `TIFFVStripSize` in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVStripSize64(tif: *mut TIFF, nrows: u32) -> u64 {
    unsafe { measure(tif, c"TIFFVStripSize64", |geometry| geometry.strip_size(nrows)) }
}

/// The bytes of one row of a tile. 0 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFTileRowSize(tif: *mut TIFF) -> tmsize_t {
    unsafe { measure(tif, c"TIFFTileRowSize", |geometry| in_memory(geometry.tile_row_size()?)) }
}

/// `TIFFTileRowSize` in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFTileRowSize64(tif: *mut TIFF) -> u64 {
    unsafe { measure(tif, c"TIFFTileRowSize64", Geometry::tile_row_size) }
}

/// The decoded bytes of a tile. 0 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFTileSize(tif: *mut TIFF) -> tmsize_t {
    unsafe { measure(tif, c"TIFFTileSize", |geometry| in_memory(geometry.tile_size(geometry.tile[1])?)) }
}

/// `TIFFTileSize` in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFTileSize64(tif: *mut TIFF) -> u64 {
    unsafe { measure(tif, c"TIFFTileSize64", |geometry| geometry.tile_size(geometry.tile[1])) }
}

/// The decoded bytes of a tile of `nrows`. 0 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVTileSize(tif: *mut TIFF, nrows: u32) -> tmsize_t {
    unsafe { measure(tif, c"TIFFVTileSize", |geometry| in_memory(geometry.tile_size(nrows)?)) }
}

/// `TIFFVTileSize` in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVTileSize64(tif: *mut TIFF, nrows: u32) -> u64 {
    unsafe { measure(tif, c"TIFFVTileSize64", |geometry| geometry.tile_size(nrows)) }
}

/// The stored bytes of a strip or tile. -1 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRawStripSize(tif: *mut TIFF, strip: u32) -> tmsize_t {
    unsafe { with_handle(tif, c"TIFFRawStripSize", -1, |tif| in_memory(tif.raw_extent(strip)?.length)) }
}

/// `TIFFRawStripSize` in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRawStripSize64(tif: *mut TIFF, strip: u32) -> u64 {
    unsafe { with_handle(tif, c"TIFFRawStripSize64", u64::MAX, |tif| Ok(tif.raw_extent(strip)?.length)) }
}

/// How many strips the image has, in all planes.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFNumberOfStrips(tif: *mut TIFF) -> u32 {
    unsafe { measure(tif, c"TIFFNumberOfStrips", Geometry::strip_count) }
}

/// How many tiles the image has, in all planes.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFNumberOfTiles(tif: *mut TIFF) -> u32 {
    unsafe { measure(tif, c"TIFFNumberOfTiles", Geometry::tile_count) }
}

/// The strip that holds a row of a sample.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFComputeStrip(tif: *mut TIFF, row: u32, sample: u16) -> u32 {
    unsafe { measure(tif, c"TIFFComputeStrip", |geometry| geometry.strip_at(row, sample)) }
}

/// The tile that holds a pixel of sample `s`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFComputeTile(tif: *mut TIFF, x: u32, y: u32, z: u32, s: u16) -> u32 {
    unsafe { measure(tif, c"TIFFComputeTile", |geometry| Ok(geometry.tile_at([x, y, z], s))) }
}

/// Whether a pixel and a sample lie within the image. If not, an error says why.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCheckTile(tif: *mut TIFF, x: u32, y: u32, z: u32, s: u16) -> c_int {
    unsafe { measure(tif, c"TIFFCheckTile", |geometry| geometry.check_tile([x, y, z], s).map(|()| 1)) }
}

/// A RowsPerStrip that suits the codec: near `request`, or for strips of about 8 KB if that is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFDefaultStripSize(tif: *mut TIFF, request: u32) -> u32 {
    let choose = |tif: &TIFF| {
        let geometry = tif.fields_mut()?.geometry();
        let fitting = || (STRIP_BYTES / geometry.scanline_size().unwrap_or(1)).max(1) as u32;
        let rows = if request.cast_signed() < 1 { fitting() } else { request };
        Ok(if rows < geometry.image[1] { rows.next_multiple_of(tif.block_size()?[1]) } else { rows })
    };
    unsafe { with_handle(tif, c"TIFFDefaultStripSize", 0, choose) }
}

/// Rounds a tile size up to one that the format and the codec allow. 0 becomes 256.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFDefaultTileSize(tif: *mut TIFF, tw: *mut u32, th: *mut u32) {
    let choose = |tif: &TIFF| {
        for (size, block) in [tw, th].into_iter().zip(tif.block_size()?) {
            let size = unsafe { pointer::reference_mut(size, "the size") }?;
            *size = if size.cast_signed() < 1 { 256 } else { *size }.next_multiple_of(16).next_multiple_of(block);
        }
        Ok(())
    };
    unsafe { with_handle(tif, c"TIFFDefaultTileSize", (), choose) }
}
