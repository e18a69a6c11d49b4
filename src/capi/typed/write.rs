//! Writing images, and adding them as pages.

use std::ffi::c_void;
use std::sync::Arc;

use super::arguments::or_default;
use super::call::{
    Exclusive, FTIFFProgress, FTIFFStatus, FileRef, Object, Outcome, call_on, create_from, free, object,
    progress_callback,
};
use super::options::{FTIFFCodecOptions, codec_options};
use super::page::FTIFFLayout;
use super::structs::{InStruct, OutStruct, fill_struct};
use super::tags::FTIFFTags;
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::pointer::{self, In, Out, Owned, Shared, UserData};
use crate::tags::Family;
use crate::{ImageWriter, Progress, Result, heartbeat};

/// An image that is being written. Nothing in the file points to it until its finished tags are added as a page.
pub struct FTIFFImage {
    writer: Exclusive<ImageWriter>,
    file: FileRef,
}

impl Object for FTIFFImage {
    const NAME: &str = "the image";

    fn file(&self) -> Option<Arc<SharedFile>> {
        self.file.open().ok()
    }
}

impl FTIFFImage {
    fn new(writer: ImageWriter, tif: &TIFF) -> Self {
        Self { writer: Exclusive::new(writer), file: tif.file_ref() }
    }

    pub(super) fn with<T>(&self, work: impl FnOnce(&mut ImageWriter) -> Outcome<T>) -> Outcome<T> {
        self.file.open().and_then(|_| self.writer.with(work))
    }
}

fn begin(tif: &TIFF, tags: In<FTIFFTags>, codec: InStruct<FTIFFCodecOptions>) -> Outcome<ImageWriter> {
    let (tags, codec) = (object(tags)?, codec_options(codec)?);
    Ok(tif.data_writer()?.image(tags.for_new_image(tif)?, &codec)?)
}

/// Clears libtiff's current directory once an image has been made from it. Otherwise closing the file would write those
/// tags again, without pixels.
fn reset_current_tags(tif: &TIFF, tags: In<FTIFFTags>) -> Outcome {
    let is_current = object(tags)?.is_current_of(tif);
    if is_current && !tif.libtiff.directories().holds_stored()? && !tif.libtiff.fields()?.is_writing {
        tif.navigate(|directories| directories.create().map(Some))?;
    }
    Ok(())
}

fn write_rows(
    writer: &mut ImageWriter,
    pixels: &[u8],
    stride: usize,
    rows: u32,
    progress: &mut Progress,
) -> Result<()> {
    let stride = or_default(stride, writer.layout().row_bytes(writer.layout().width));
    writer.write_rows_with_progress(pixels, stride, rows, progress)
}

/// Writes a whole page and its children, and makes it the file's last. If that fails, the file has its earlier pages.
///
/// `tags` gives the size, samples, compression, predictor and tiles; RowsPerStrip and the codec's own tags are chosen
/// if it lacks them. `pixels` has the form that `FTIFFLayout` describes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWritePage(
    tif: Shared<TIFF>,
    tags: In<FTIFFTags>,
    codec: InStruct<FTIFFCodecOptions>,
    pixels: *const c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` initialised bytes at `pixels`.
    let pixels = unsafe { pointer::input(pixels.cast::<u8>(), size, "the buffer") };
    let write = |tif: &TIFF| {
        let mut image = begin(tif, tags, codec)?;
        let (pixels, rows) = (pixels?, image.layout().height);
        let encode = |progress: &mut Progress| {
            write_rows(&mut image, pixels, stride, rows, progress)?;
            image.finish()
        };
        // A cancelled page is given up, so unlike a band of rows it may stop in the middle of a segment.
        let directory = match progress {
            Some(_) => heartbeat::watched(&mut progress_callback(progress, user), encode),
            None => encode(&mut |_| true),
        }?;
        tif.with_writer(|writer| writer.add_page(directory))?;
        reset_current_tags(tif, tags)
    };
    call_on(tif, write)
}

/// Starts the image that `tags` describes, to be written in bands of rows or segment by segment.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFBeginImage(
    tif: Shared<TIFF>,
    tags: In<FTIFFTags>,
    codec: InStruct<FTIFFCodecOptions>,
    image: Out<Owned<FTIFFImage>>,
) -> FTIFFStatus {
    let start = |tif: &TIFF| {
        let writer = begin(tif, tags, codec)?;
        reset_current_tags(tif, tags)?;
        Ok(FTIFFImage::new(writer, tif))
    };
    create_from(tif, image, start)
}

/// Gets the image's size and the form in which it takes its samples.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetImageLayout(image: Shared<FTIFFImage>, layout: OutStruct<FTIFFLayout>) -> FTIFFStatus {
    call_on(image, |image| fill_struct(layout, || image.writer.with(|writer| Ok(writer.layout().into()))))
}

/// Writes the next `rows` rows, from the top down, however the image is cut into strips, tiles and planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteRows(
    image: Shared<FTIFFImage>,
    rows: u32,
    pixels: *const c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` initialised bytes at `pixels`.
    let pixels = unsafe { pointer::input(pixels.cast::<u8>(), size, "the buffer") };
    let write = |writer: &mut _| Ok(write_rows(writer, pixels?, stride, rows, &mut progress_callback(progress, user))?);
    call_on(image, |image| image.with(write))
}

/// Encodes one whole strip or tile, in any order. One that is never written stays absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteSegment(
    image: Shared<FTIFFImage>,
    index: u32,
    samples: *const c_void,
    size: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` initialised bytes at `samples`.
    let samples = unsafe { pointer::input(samples.cast::<u8>(), size, "the buffer") };
    call_on(image, |image| image.with(|writer| Ok(writer.write_segment(index, samples?)?)))
}

/// Stores one strip or tile that is compressed already.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteRawSegment(
    image: Shared<FTIFFImage>,
    index: u32,
    bytes: *const c_void,
    size: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` initialised bytes at `bytes`.
    let bytes = unsafe { pointer::input(bytes.cast::<u8>(), size, "the buffer") };
    call_on(image, |image| image.with(|writer| Ok(writer.write_raw_segment(index, bytes?)?)))
}

/// Ends the image and returns its complete tags, for `FTIFFAddPage`, or for `FTIFFAddChild` under `TIFFTAG_SUBIFD`. The
/// image takes no more pixels afterwards, even if this fails.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFinishImage(image: Shared<FTIFFImage>, tags: Out<Owned<FTIFFTags>>) -> FTIFFStatus {
    let finish = |image: &FTIFFImage| {
        image.file.open()?;
        Ok(FTIFFTags::new(image.writer.take()?.finish()?, Family::Image))
    };
    create_from(image, tags, finish)
}

/// Frees an image, finished or not.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreeImage(image: Owned<FTIFFImage>) {
    free(image)
}

/// Writes the tags of a finished image, with their children, as the file's last page.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFAddPage(tif: Shared<TIFF>, tags: In<FTIFFTags>) -> FTIFFStatus {
    let add = |tif: &TIFF| {
        let directory = object(tags)?.for_file(tif)?;
        Ok(tif.with_writer(|writer| writer.add_page(directory))?)
    };
    call_on(tif, add)
}
