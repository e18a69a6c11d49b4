//! Reading a page's samples and pixels.

use std::ffi::c_void;

use super::arguments::{fill_array, fill_struct, growable, or};
use super::call::{FTIFFProgress, FTIFFStatus, on, reporter};
use super::options::{FTIFFFormat, pixel_format};
use super::page::FTIFFPage;
use crate::capi::pointer;
use crate::{PixelReader, Region, RegionReader};

/// A rectangle of pixels.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct FTIFFRegion {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

/// The size of a picture in some format.
#[repr(C)]
pub struct FTIFFPictureSize {
    pub struct_size: usize,
    /// The bytes of one whole row.
    pub row_bytes: usize,
    /// With `FTIFF_UPRIGHT`, width and height may have changed places.
    pub width: u32,
    pub height: u32,
    /// Samples in a pixel.
    pub channels: u32,
    /// The bytes of a pixel.
    pub pixel_bytes: u32,
}

growable!(FTIFFPictureSize);

pub(super) unsafe fn region_of(given: *const FTIFFRegion) -> Option<Region> {
    let FTIFFRegion { x, y, width, height } = *unsafe { pointer::reference(given, "the region") }.ok()?;
    Some(Region { x, y, width, height })
}

/// Reads a rectangle of the page's own samples, in the form that `FTIFFLayout` describes. A NULL `region` is all of it.
///
/// The page keeps its decoders, so a band that starts where the last one ended decodes nothing twice, on any number of
/// threads. An absent segment reads as the GDAL_NODATA value, or else as zero. Damaged data gives `FTIFF_ERROR_FORMAT`,
/// but only after all that can be read has been; the rest is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadRegion(
    page: *const FTIFFPage,
    region: *const FTIFFRegion,
    buffer: *mut c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: *mut c_void,
) -> FTIFFStatus {
    let read = |own: &FTIFFPage| {
        let (page, journal) = own.open()?;
        let region = unsafe { region_of(region) }.unwrap_or(Region::whole(page.layout()));
        let out = unsafe { pointer::bytes_mut(buffer, size, "the buffer") }?;
        let stride = or(stride, page.layout().row_bytes(region.width));
        Ok(own.readers.of_samples(page, Some(region), |reader: &mut RegionReader| {
            let outcome = reader.read_with_progress(region, out, stride, &mut unsafe { reporter(progress, user) });
            journal.note(&reader.take_warnings());
            outcome
        })?)
    };
    unsafe { on(page, read) }
}

/// The size of the page's picture in `format`. It fails if the page's colours cannot be had in that format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetDecodedSize(
    page: *const FTIFFPage,
    format: *const FTIFFFormat,
    size: *mut FTIFFPictureSize,
) -> FTIFFStatus {
    let measure = |reader: &mut PixelReader| {
        Ok(FTIFFPictureSize {
            struct_size: size_of::<FTIFFPictureSize>(),
            row_bytes: reader.row_bytes(reader.width()),
            width: reader.width(),
            height: reader.height(),
            channels: reader.channels().into(),
            pixel_bytes: reader.row_bytes(1) as u32,
        })
    };
    unsafe {
        on(page, |own| {
            fill_struct(size, || Ok(own.readers.of_pixels(own.open()?.0, pixel_format(format)?, None, measure)?))
        })
    }
}

/// `FTIFFReadRegion` with the pixels converted to `format`, whatever the page's depth and colours.
///
/// `region` lies in the decoded picture. Where `FTIFF_UPRIGHT` turns the picture, bands no longer follow the stored
/// rows, and one call for all of it is faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFDecodeRegion(
    page: *const FTIFFPage,
    format: *const FTIFFFormat,
    region: *const FTIFFRegion,
    buffer: *mut c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: *mut c_void,
) -> FTIFFStatus {
    let decode = |own: &FTIFFPage| {
        let ((page, journal), format, region) = unsafe { (own.open()?, pixel_format(format)?, region_of(region)) };
        let out = unsafe { pointer::bytes_mut(buffer, size, "the buffer") }?;
        Ok(own.readers.of_pixels(page, format, region, |reader: &mut PixelReader| {
            let region = region.unwrap_or(reader.whole());
            let stride = or(stride, reader.row_bytes(region.width));
            let outcome = reader.read_with_progress(region, out, stride, &mut unsafe { reporter(progress, user) });
            journal.note(&reader.take_warnings());
            outcome
        })?)
    };
    unsafe { on(page, decode) }
}

/// Where a strip or tile is stored. Both are 0 if it is absent, as in a sparse file. Either result may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetSegment(
    page: *const FTIFFPage,
    index: u32,
    offset: *mut u64,
    length: *mut u64,
) -> FTIFFStatus {
    let get = |page: &FTIFFPage| {
        let extent = Some(page.open()?.0.extent(index)?).filter(|extent| !extent.is_absent()).unwrap_or_default();
        unsafe { pointer::put(offset, extent.offset) };
        unsafe { pointer::put(length, extent.length) };
        Ok(())
    };
    unsafe { on(page, get) }
}

/// A strip's or tile's bytes as stored, as an array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadRawSegment(
    page: *const FTIFFPage,
    index: u32,
    bytes: *mut c_void,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    unsafe { on(page, |page| fill_array(&page.open()?.0.read_raw_segment(index)?, bytes.cast(), capacity, count)) }
}
