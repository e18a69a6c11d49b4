//! Writing images, and adding them as pages.

use std::ffi::c_void;
use std::sync::Arc;

use super::Journal;
use super::arguments::{fill_struct, or};
use super::call::{Exclusive, FTIFFProgress, FTIFFStatus, Home, Object, Outcome};
use super::call::{free, make_from, misuse, object, on, reporter};
use super::options::{FTIFFCodecOptions, codec_options};
use super::page::FTIFFLayout;
use super::tags::{FTIFFTags, check_finished};
use crate::capi::handle::TIFF;
use crate::capi::pointer;
use crate::tags::Family;
use crate::{Directory, ImageWriter};

/// An image that is being written. Nothing in the file points to it until its finished tags are added as a page.
pub struct FTIFFImage {
    writer: Exclusive<ImageWriter>,
    home: Home,
}

impl Object for FTIFFImage {
    const NAME: &str = "the image";

    fn journal(&self) -> Option<Arc<Journal>> {
        self.home.open().ok()
    }
}

impl FTIFFImage {
    fn new(writer: ImageWriter, tif: &TIFF) -> Self {
        Self { writer: Exclusive::new(writer), home: tif.home() }
    }

    pub(super) fn with<T>(&self, work: impl FnOnce(&mut ImageWriter) -> Outcome<T>) -> Outcome<T> {
        self.home.open().and_then(|_| self.writer.with(work))
    }
}

unsafe fn begin(tif: &TIFF, tags: *const FTIFFTags, codec: *const FTIFFCodecOptions) -> Outcome<ImageWriter> {
    let (tags, codec) = unsafe { (object(tags)?, codec_options(codec)?) };
    Ok(tif.data_writer()?.image(tags.for_new_image(tif)?, &codec)?)
}

/// Clears the current tags once an image has taken them. Closing would write them again, without an image.
unsafe fn spend(tif: &TIFF, tags: *const FTIFFTags) -> Outcome {
    if unsafe { object(tags) }?.is_current_of(tif)
        && !tif.libtiff.directories().holds_stored()?
        && !tif.libtiff.fields()?.is_writing
    {
        tif.navigate(|directories| directories.create().map(Some))?;
    }
    Ok(())
}

unsafe fn write_rows(
    writer: &mut ImageWriter,
    (pixels, size, stride): (*const c_void, usize, usize),
    rows: u32,
    mut progress: impl FnMut(f64) -> bool,
) -> Outcome {
    let stride = or(stride, writer.layout().row_bytes(writer.layout().width));
    let pixels = unsafe { pointer::bytes(pixels, size, "the buffer") }?;
    Ok(writer.write_rows_with_progress(pixels, stride, rows, &mut progress)?)
}

/// Writes a whole page and its children, and makes it the file's last. If that fails, the file has its earlier pages.
///
/// `tags` gives the size, samples, compression, predictor and tiles; RowsPerStrip and the codec's own tags are chosen
/// if it lacks them. `pixels` has the form that `FTIFFLayout` describes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWritePage(
    tif: *mut TIFF,
    tags: *const FTIFFTags,
    codec: *const FTIFFCodecOptions,
    pixels: *const c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: *mut c_void,
) -> FTIFFStatus {
    let write = |tif: &TIFF| {
        let mut image = unsafe { begin(tif, tags, codec) }?;
        let rows = image.layout().height;
        unsafe { write_rows(&mut image, (pixels, size, stride), rows, reporter(progress, user)) }?;
        let directory = image.finish()?;
        tif.with_writer(|writer| writer.add_page(directory))?;
        unsafe { spend(tif, tags) }
    };
    unsafe { on(tif, write) }
}

/// Starts the image that `tags` describes, to be written in bands of rows or segment by segment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFBeginImage(
    tif: *mut TIFF,
    tags: *const FTIFFTags,
    codec: *const FTIFFCodecOptions,
    image: *mut *mut FTIFFImage,
) -> FTIFFStatus {
    let start = |tif: &TIFF| {
        let writer = unsafe { begin(tif, tags, codec) }?;
        unsafe { spend(tif, tags) }?;
        Ok(FTIFFImage::new(writer, tif))
    };
    unsafe { make_from(tif, image, start) }
}

/// The shape of the samples to give.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetImageLayout(image: *mut FTIFFImage, layout: *mut FTIFFLayout) -> FTIFFStatus {
    unsafe { on(image, |image| fill_struct(layout, || image.writer.with(|writer| Ok(writer.layout().into())))) }
}

/// Takes the next `rows` rows, from the top down, however the image is cut into strips, tiles and planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteRows(
    image: *mut FTIFFImage,
    rows: u32,
    pixels: *const c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: *mut c_void,
) -> FTIFFStatus {
    let write = |writer: &mut _| unsafe { write_rows(writer, (pixels, size, stride), rows, reporter(progress, user)) };
    unsafe { on(image, |image| image.with(write)) }
}

/// Encodes one whole strip or tile, in any order. One that is never written stays absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteSegment(
    image: *mut FTIFFImage,
    index: u32,
    samples: *const c_void,
    size: usize,
) -> FTIFFStatus {
    let samples = || unsafe { pointer::bytes(samples, size, "the buffer") };
    unsafe { on(image, |image| image.with(|writer| Ok(writer.write_segment(index, samples()?)?))) }
}

/// Stores one strip or tile that is compressed already.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteRawSegment(
    image: *mut FTIFFImage,
    index: u32,
    bytes: *const c_void,
    size: usize,
) -> FTIFFStatus {
    let bytes = || unsafe { pointer::bytes(bytes, size, "the buffer") };
    unsafe { on(image, |image| image.with(|writer| Ok(writer.write_raw_segment(index, bytes()?)?))) }
}

/// Ends the image and gives its whole tags: for `FTIFFAddPage`, or for `FTIFFAddChild` under `TIFFTAG_SUBIFD`.
/// The image takes no more pixels afterwards, even if this fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFinishImage(image: *mut FTIFFImage, tags: *mut *mut FTIFFTags) -> FTIFFStatus {
    let finish = |image: &FTIFFImage| {
        image.home.open()?;
        Ok(FTIFFTags::new(image.writer.take()?.finish()?, Family::Image, Some(image.home.clone())))
    };
    unsafe { make_from(image, tags, finish) }
}

/// Frees an image, finished or not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFreeImage(image: *mut FTIFFImage) {
    unsafe { free(image) }
}

/// Writes the tags of a finished image, with their children, as the file's last page.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFAddPage(tif: *mut TIFF, tags: *const FTIFFTags) -> FTIFFStatus {
    let add = |tif: &TIFF| {
        let directory = unsafe { object(tags) }?.for_file(tif)?;
        if directory == Directory::new() {
            return Err(misuse("the directory has no tags, and other readers would take it for the file's end"));
        }
        check_finished(&directory)?;
        Ok(tif.with_writer(|writer| writer.add_page(directory))?)
    };
    unsafe { on(tif, add) }
}
