//! Reading a page's samples and pixels.

use std::ffi::c_void;

use super::arguments::or_default;
use super::arrays::OutArray;
use super::call::{FTIFFProgress, FTIFFStatus, call_on, progress_callback};
use super::options::{FTIFFFormat, pixel_format};
use super::page::FTIFFPage;
use super::structs::{InStruct, OutStruct, fill_struct, growable};
use crate::capi::pointer::{self, In, Out, UserData};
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

pub(super) fn region_of(given: In<FTIFFRegion>) -> Option<Region> {
    let FTIFFRegion { x, y, width, height } = *given.optional()?;
    Some(Region { x, y, width, height })
}

/// Reads a rectangle of the page's own samples, in the form that `FTIFFLayout` describes. A NULL `region` is all of it.
///
/// The page keeps its decoders, so a band that starts where the last one ended decodes nothing twice, on any number of
/// threads. An absent segment reads as the GDAL_NODATA value, or else as zero. Damaged data gives `FTIFF_ERROR_FORMAT`,
/// but only after all that can be read has been; the rest is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadRegion(
    page: In<FTIFFPage>,
    region: In<FTIFFRegion>,
    buffer: *mut c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` bytes at `buffer`, which nothing else uses during the call.
    let buffer = unsafe { pointer::output(buffer.cast::<u8>(), size, "the buffer") };
    let read = |own: &FTIFFPage| {
        let page = own.open()?;
        let region = region_of(region).unwrap_or(Region::whole(page.layout()));
        let out = buffer?;
        let stride = or_default(stride, page.layout().row_bytes(region.width));
        Ok(own.readers.of_samples(page, Some(region), |reader: &mut RegionReader| {
            reader.read_with_progress(region, out, stride, &mut progress_callback(progress, user))
        })?)
    };
    call_on(page, read)
}

/// Gets the size of the page's picture in `format`. It fails if the page's colours cannot be converted to that format.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetDecodedSize(
    page: In<FTIFFPage>,
    format: InStruct<FTIFFFormat>,
    size: OutStruct<FTIFFPictureSize>,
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
    call_on(page, |own| {
        fill_struct(size, || Ok(own.readers.of_pixels(own.open()?, pixel_format(format)?, None, measure)?))
    })
}

/// Works like `FTIFFReadRegion`, but converts the pixels to `format`, whatever the page's depth and colours.
///
/// `region` lies in the decoded picture. Where `FTIFF_UPRIGHT` turns a large picture, bands of its whole width go
/// through a temporary file, so that nothing is decoded twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFDecodeRegion(
    page: In<FTIFFPage>,
    format: InStruct<FTIFFFormat>,
    region: In<FTIFFRegion>,
    buffer: *mut c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` bytes at `buffer`, which nothing else uses during the call.
    let buffer = unsafe { pointer::output(buffer.cast::<u8>(), size, "the buffer") };
    let decode = |own: &FTIFFPage| {
        let (page, format, region) = (own.open()?, pixel_format(format)?, region_of(region));
        let out = buffer?;
        Ok(own.readers.of_pixels(page, format, region, |reader: &mut PixelReader| {
            let region = region.unwrap_or(reader.whole());
            let stride = or_default(stride, reader.row_bytes(region.width));
            reader.read_with_progress(region, out, stride, &mut progress_callback(progress, user))
        })?)
    };
    call_on(page, decode)
}

/// Gets the offset and the length of a strip or tile. Both are 0 if it is absent, as in a sparse file. Either result
/// may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetSegment(page: In<FTIFFPage>, index: u32, offset: Out<u64>, length: Out<u64>) -> FTIFFStatus {
    let get = |page: &FTIFFPage| {
        let extent = Some(page.open()?.extent(index)?).filter(|extent| !extent.is_absent()).unwrap_or_default();
        offset.put(extent.offset);
        length.put(extent.length);
        Ok(())
    };
    call_on(page, get)
}

/// Reads a strip's or tile's bytes as stored, as an array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadRawSegment(
    page: In<FTIFFPage>,
    index: u32,
    bytes: *mut c_void,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `bytes`.
    let mut bytes = unsafe { OutArray::new(bytes.cast(), capacity, count) };
    call_on(page, |page| bytes.copy_from(&page.open()?.read_raw_segment(index)?))
}
