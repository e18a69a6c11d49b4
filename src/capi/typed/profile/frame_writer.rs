//! Writing, copying and editing TIFF/EP frames.

use std::ffi::c_void;
use std::sync::Arc;

use super::constants::*;
use super::frames::FTIFFFrames;
use crate::ByteOrder;
use crate::capi::handle::TIFF;
use crate::capi::pointer;
use crate::capi::typed::Journal;
use crate::capi::typed::arguments::{check_flags, choose, growable, narrow, or, read_struct};
use crate::capi::typed::call::{Exclusive, FTIFFProgress, FTIFFStatus, Home, Object, Outcome};
use crate::capi::typed::call::{free, make_from, misuse, object, on, reporter};
use crate::capi::typed::tags::FTIFFTags;
use crate::capi::typed::update::Changes;
use crate::profile::ep::{self, Camera, Coding, FrameWriter, Options};

/// A frame that is being written. It holds only a few rows at a time.
pub struct FTIFFFrameWriter {
    writer: Exclusive<FrameWriter>,
    home: Home,
}

/// How to store a frame.
#[repr(C)]
pub struct FTIFFFrameOptions {
    pub struct_size: usize,
    /// An `FTIFF_CODING` value.
    pub coding: u32,
    /// Of baseline JPEG, 1 to 100. 0: 90.
    pub quality: u32,
    /// Store colour as YCbCr, with this many pixels across and down for each chroma sample. 0 and 0: baseline JPEG takes
    /// 2 by 2 as far as that divides the size, and the other codings keep the samples.
    pub subsampling_x: u32,
    pub subsampling_y: u32,
    /// The thumbnail's longer side at most, 1 to 256. 0: 160.
    pub thumbnail_size: u32,
    /// `FTIFF_FRAME_FILL_UNKNOWN`.
    pub flags: u32,
}

growable!(FTIFFFrameOptions);

impl Object for FTIFFFrameWriter {
    const NAME: &str = "the frame writer";

    fn journal(&self) -> Option<Arc<Journal>> {
        self.home.open().ok()
    }
}

impl FTIFFFrameWriter {
    fn with(&self, work: impl FnOnce(&mut FrameWriter) -> crate::Result<()>) -> Outcome {
        self.home.open().and_then(|_| self.writer.with(|writer| Ok(work(writer)?)))
    }
}

/// The options, and whether to fill in unknown camera data.
unsafe fn frame_options(given: *const FTIFFFrameOptions) -> Outcome<(Options, bool)> {
    let (given, usual) = (unsafe { read_struct(given) }?, Options::default());
    check_flags(given.flags, FTIFF_FRAME_FILL_UNKNOWN)?;
    let codings = [
        (FTIFF_CODING_UNCOMPRESSED, Coding::Uncompressed),
        (FTIFF_CODING_JPEG, Coding::Jpeg),
        (FTIFF_CODING_LOSSLESS_JPEG, Coding::LosslessJpeg),
    ];
    let subsampling = (narrow(given.subsampling_x, "subsampling_x")?, narrow(given.subsampling_y, "subsampling_y")?);
    let options = Options {
        coding: choose(given.coding, &codings, "coding")?,
        quality: or(narrow(given.quality, "quality")?, usual.quality),
        subsampling: (subsampling != (0, 0)).then_some(subsampling),
        thumbnail_size: or(given.thumbnail_size, usual.thumbnail_size),
    };
    Ok((options, given.flags & FTIFF_FRAME_FILL_UNKNOWN != 0))
}

/// Starts a TIFF/EP frame, whose thumbnail is made for it. Several frames make a burst.
///
/// `image` describes the rows that will be given: `FTIFFNewImageTags` for gray, RGB, YCbCr at full size, or a colour
/// filter array with `FTIFFSetCFAPattern`. `camera` is as `FTIFFGetFrameCamera` gives it. Nothing is written unless
/// TIFF/EP allows all the tags, and Make, Model, Software, ImageDescription, Copyright, DateTime and DateTimeOriginal
/// are there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFBeginFrame(
    tif: *mut TIFF,
    image: *const FTIFFTags,
    camera: *const FTIFFTags,
    options: *const FTIFFFrameOptions,
    writer: *mut *mut FTIFFFrameWriter,
) -> FTIFFStatus {
    let begin = |tif: &TIFF| {
        let (image, camera) = unsafe { (object(image)?.for_new_image(tif)?, object(camera)?.for_new_image(tif)?) };
        let (options, fills_unknown) = unsafe { frame_options(options) }?;
        let (mut camera, warnings) = Camera::from_directory(&camera, ByteOrder::NATIVE);
        tif.shared.note(&warnings);
        if fills_unknown {
            camera.fill_unknown();
        }
        let writer = FrameWriter::new(&tif.data_writer()?, &image, &camera, &options)?;
        Ok(FTIFFFrameWriter { writer: Exclusive::new(writer), home: tif.home() })
    };
    unsafe { make_from(tif, writer, begin) }
}

/// Takes the next `rows` rows of the main image, in the form that `FTIFFLayout` describes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteFrameRows(
    writer: *mut FTIFFFrameWriter,
    rows: u32,
    pixels: *const c_void,
    size: usize,
    stride: usize,
) -> FTIFFStatus {
    let write = |writer: &mut FrameWriter| {
        let stride = or(stride, writer.layout().row_bytes(writer.layout().width));
        writer.write_rows(unsafe { pointer::bytes(pixels, size, "the buffer") }?, stride, rows)
    };
    unsafe { on(writer, |own| own.with(write)) }
}

/// Takes the next whole rows as `count` numbers, one for each sample, whatever its bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteFrameSamples(
    writer: *mut FTIFFFrameWriter,
    samples: *const u16,
    count: usize,
) -> FTIFFStatus {
    unsafe { on(writer, |own| own.with(|writer| writer.write_samples(pointer::slice(samples, count, "the array")?))) }
}

/// Ends the frame, and makes it the last of the file that it was begun in.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFAddFrame(tif: *mut TIFF, writer: *mut FTIFFFrameWriter) -> FTIFFStatus {
    let add = |tif: &TIFF| {
        let own = unsafe { object(writer) }?;
        if !own.home.is(&tif.home()) {
            return Err(misuse("the frame was begun in another file"));
        }
        let frame = own.writer.take()?;
        Ok(tif.with_writer(|writer| frame.finish(writer))?)
    };
    unsafe { on(tif, add) }
}

/// Frees a frame writer, whether or not its frame was added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFreeFrameWriter(writer: *mut FTIFFFrameWriter) {
    unsafe { free(writer) }
}

/// Adds frame `index` of any TIFF file as one of TIFF/EP, with a new thumbnail.
///
/// Mandatory camera data that it lacks becomes "unknown". A tag that TIFF/EP does not allow is left out, with a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCopyFrame(
    tif: *mut TIFF,
    frames: *const FTIFFFrames,
    index: u32,
    options: *const FTIFFFrameOptions,
    progress: FTIFFProgress,
    user: *mut c_void,
) -> FTIFFStatus {
    let copy = |tif: &TIFF| {
        let (frame, (options, _)) = unsafe { (object(frames)?.frame(index)?, frame_options(options)?) };
        let mut progress = unsafe { reporter(progress, user) };
        tif.shared.note(&tif.with_writer(|writer| ep::copy_frame(writer, frame, &options, &mut progress))?);
        Ok(())
    };
    unsafe { on(tif, copy) }
}

/// `FTIFFUpdatePage` for a frame's camera data. It writes only what TIFF/EP allows, and warns of a newer version.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFEditCamera(
    tif: *mut TIFF,
    page_index: u32,
    changes: *const FTIFFTags,
    removed: *const u32,
    removed_count: usize,
) -> FTIFFStatus {
    let edit = |tif: &TIFF| {
        let (changes, mut converted) = (unsafe { Changes::new(tif, changes, removed, removed_count) }?, Ok(()));
        let change = |camera: &mut Camera| {
            converted = camera.to_directory(ByteOrder::NATIVE).map(|mut directory| {
                changes.apply(&mut directory);
                *camera = Camera::from_directory(&directory, ByteOrder::NATIVE).0;
            });
        };
        tif.change_page(page_index, |writer| {
            ep::edit(writer, page_index, change).map(|warnings| tif.shared.note(&warnings))
        })?;
        Ok(converted?)
    };
    unsafe { on(tif, edit) }
}
