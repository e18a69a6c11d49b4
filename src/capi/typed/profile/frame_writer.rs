//! Writing, copying and editing TIFF/EP frames.

use std::ffi::c_void;
use std::sync::Arc;

use bytemuck::Zeroable;

use super::constants::*;
use super::frames::FTIFFFrames;
use crate::ByteOrder;
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::pointer::{self, In, Out, Owned, Shared, UserData};
use crate::capi::typed::arguments::{check_flags, choose, narrow, or_default};
use crate::capi::typed::call::{
    Exclusive, FTIFFProgress, FTIFFStatus, FileRef, Object, Outcome, call_on, create_from, free, misuse, object,
    progress_callback,
};
use crate::capi::typed::structs::{InStruct, growable};
use crate::capi::typed::tags::FTIFFTags;
use crate::capi::typed::update::tag_changes;
use crate::profile::ep::{self, Camera, Coding, FrameWriter, Options};

/// A frame that is being written. It holds only a few rows at a time.
pub struct FTIFFFrameWriter {
    writer: Exclusive<FrameWriter>,
    file: FileRef,
}

/// How to store a frame.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFFrameOptions {
    pub struct_size: usize,
    /// An `FTIFF_CODING` value.
    pub coding: u32,
    /// The quality of baseline JPEG, 1 to 100. 0 means 90.
    pub quality: u32,
    /// Store colour as YCbCr, with this many pixels across and down for each chroma sample. With 0 and 0, baseline JPEG
    /// takes 2 by 2 as far as that divides the size, and the other codings keep the samples.
    pub subsampling_x: u32,
    pub subsampling_y: u32,
    /// The thumbnail's longer side at most, 1 to 256. 0 means 160.
    pub thumbnail_size: u32,
    /// `FTIFF_FRAME_FILL_UNKNOWN`.
    pub flags: u32,
}

growable!(FTIFFFrameOptions);

impl Object for FTIFFFrameWriter {
    const NAME: &str = "the frame writer";

    fn file(&self) -> Option<Arc<SharedFile>> {
        self.file.open().ok()
    }
}

impl FTIFFFrameWriter {
    fn with(&self, work: impl FnOnce(&mut FrameWriter) -> crate::Result<()>) -> Outcome {
        self.file.open().and_then(|_| self.writer.with(|writer| Ok(work(writer)?)))
    }
}

/// The options, and whether to fill in unknown camera data.
fn frame_options(given: InStruct<FTIFFFrameOptions>) -> Outcome<(Options, bool)> {
    let (given, usual) = (given.read()?, Options::default());
    check_flags(given.flags, FTIFF_FRAME_FILL_UNKNOWN)?;
    let codings = [
        (FTIFF_CODING_UNCOMPRESSED, Coding::Uncompressed),
        (FTIFF_CODING_JPEG, Coding::Jpeg),
        (FTIFF_CODING_LOSSLESS_JPEG, Coding::LosslessJpeg),
    ];
    let subsampling = (narrow(given.subsampling_x, "subsampling_x")?, narrow(given.subsampling_y, "subsampling_y")?);
    let options = Options {
        coding: choose(given.coding, &codings, "coding")?,
        quality: or_default(narrow(given.quality, "quality")?, usual.quality),
        subsampling: (subsampling != (0, 0)).then_some(subsampling),
        thumbnail_size: or_default(given.thumbnail_size, usual.thumbnail_size),
    };
    Ok((options, given.flags & FTIFF_FRAME_FILL_UNKNOWN != 0))
}

/// Starts a TIFF/EP frame, and makes its thumbnail as the rows are written. Several frames make a burst.
///
/// `image` describes the rows that will be given: `FTIFFNewImageTags` for gray, RGB, YCbCr at full size, or a colour
/// filter array with `FTIFFSetCFAPattern`. `camera` has tags like those from `FTIFFGetFrameCamera`. Nothing is written
/// unless TIFF/EP allows all the tags, and Make, Model, Software, ImageDescription, Copyright, DateTime and
/// DateTimeOriginal are there.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFBeginFrame(
    tif: Shared<TIFF>,
    image: In<FTIFFTags>,
    camera: In<FTIFFTags>,
    options: InStruct<FTIFFFrameOptions>,
    writer: Out<Owned<FTIFFFrameWriter>>,
) -> FTIFFStatus {
    let begin = |tif: &TIFF| {
        let (image, camera) = (object(image)?.for_new_image(tif)?, object(camera)?.for_new_image(tif)?);
        let (options, fills_unknown) = frame_options(options)?;
        let (mut camera, warnings) = Camera::from_directory(&camera, ByteOrder::NATIVE);
        tif.shared.diagnostics().note(&warnings);
        if fills_unknown {
            camera.fill_unknown();
        }
        let writer = FrameWriter::new(&tif.data_writer()?, &image, &camera, &options)?;
        Ok(FTIFFFrameWriter { writer: Exclusive::new(writer), file: tif.file_ref() })
    };
    create_from(tif, writer, begin)
}

/// Writes the next `rows` rows of the main image, in the form that `FTIFFLayout` describes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteFrameRows(
    writer: Shared<FTIFFFrameWriter>,
    rows: u32,
    pixels: *const c_void,
    size: usize,
    stride: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` initialised bytes at `pixels`.
    let pixels = unsafe { pointer::input(pixels.cast::<u8>(), size, "the buffer") };
    let write = |writer: &mut FrameWriter| {
        let stride = or_default(stride, writer.layout().row_bytes(writer.layout().width));
        writer.write_rows(pixels?, stride, rows)
    };
    call_on(writer, |own| own.with(write))
}

/// Writes the next whole rows as `count` numbers, one for each sample, whatever its bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteFrameSamples(
    writer: Shared<FTIFFFrameWriter>,
    samples: *const u16,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `count` initialised items at `samples`.
    let samples = unsafe { pointer::input(samples, count, "the array") };
    call_on(writer, |own| own.with(|writer| writer.write_samples(samples?)))
}

/// Ends the frame, and makes it the last of the file that it was begun in.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFAddFrame(tif: Shared<TIFF>, writer: Shared<FTIFFFrameWriter>) -> FTIFFStatus {
    let add = |tif: &TIFF| {
        let own = object(writer)?;
        if !own.file.is(&tif.file_ref()) {
            return Err(misuse("the frame was begun in another file"));
        }
        let frame = own.writer.take()?;
        Ok(tif.with_writer(|writer| frame.finish(writer))?)
    };
    call_on(tif, add)
}

/// Frees a frame writer, whether or not its frame was added.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreeFrameWriter(writer: Owned<FTIFFFrameWriter>) {
    free(writer)
}

/// Adds frame `index` of any TIFF file as one of TIFF/EP, with a new thumbnail.
///
/// Mandatory camera data that it lacks becomes "unknown". A tag that TIFF/EP does not allow is left out, with a warning.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCopyFrame(
    tif: Shared<TIFF>,
    frames: In<FTIFFFrames>,
    index: u32,
    options: InStruct<FTIFFFrameOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    let copy = |tif: &TIFF| {
        let (frame, (options, _)) = (object(frames)?.frame(index)?, frame_options(options)?);
        let mut progress = progress_callback(progress, user);
        tif.with_writer(|writer| ep::copy_frame(writer, frame, &options, &mut progress))?;
        Ok(())
    };
    call_on(tif, copy)
}

/// Changes a frame's camera data, as `FTIFFUpdatePage` changes tags. It writes only what TIFF/EP allows, and warns of a
/// newer version.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFEditCamera(
    tif: Shared<TIFF>,
    page_index: u32,
    changes: In<FTIFFTags>,
    removed: *const u32,
    removed_count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `removed_count` initialised items at `removed`.
    let removed = unsafe { pointer::input(removed, removed_count, "the array of removed tags") };
    let edit = |tif: &TIFF| {
        let (changes, mut converted) = (tag_changes(tif, changes, removed?)?, Ok(()));
        let change = |camera: &mut Camera| {
            converted = camera.to_directory(ByteOrder::NATIVE).map(|mut directory| {
                changes.apply(&mut directory);
                *camera = Camera::from_directory(&directory, ByteOrder::NATIVE).0;
            });
        };
        tif.change_page(page_index, |writer| ep::edit(writer, page_index, change).map(drop))?;
        Ok(converted?)
    };
    call_on(tif, edit)
}
