//! Reading TIFF/EP frames.

use std::sync::Arc;

use super::constants::*;
use crate::capi::handle::TIFF;
use crate::capi::pointer;
use crate::capi::typed::Journal;
use crate::capi::typed::arguments::{choose, item};
use crate::capi::typed::call::{FTIFFStatus, Home, Object, Outcome, free, give, make_from, not_found, on};
use crate::capi::typed::page::FTIFFPage;
use crate::capi::typed::read::{FTIFFRegion, region_of};
use crate::capi::typed::tags::FTIFFTags;
use crate::profile::ep::{self, Frame};
use crate::tags::Family;
use crate::{ByteOrder, ErrorKind, Reader, Region, Result};

/// The shots of a camera's file, in the order in which they were taken: one, or a burst.
pub struct FTIFFFrames {
    frames: Vec<Result<Frame>>,
    home: Home,
}

impl Object for FTIFFFrames {
    const NAME: &str = "the frames object";

    fn journal(&self) -> Option<Arc<Journal>> {
        self.home.open().ok()
    }
}

impl FTIFFFrames {
    pub(super) fn frame(&self, index: u32) -> Outcome<&Frame> {
        self.home.open()?;
        item(&self.frames, index as usize, "frame")?.as_ref().map_err(|error| error.clone().into())
    }
}

/// A failure of the chain or of reading is no damaged frame: the frames would be miscounted.
fn find_frames(file: &Reader) -> Result<Vec<Result<Frame>>> {
    file.page_count()?;
    let keep = |frame: Result<Frame>| match frame {
        Err(error) if error.kind() == ErrorKind::Io => Err(error),
        frame => Ok(frame),
    };
    ep::frames(file).map(keep).collect()
}

/// Finds each frame's main image, thumbnail and camera data. The file need not call itself TIFF/EP.
///
/// A damaged frame is counted, and gives its error when it is asked for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadFrames(tif: *mut TIFF, frames: *mut *mut FTIFFFrames) -> FTIFFStatus {
    let read = |tif: &TIFF| {
        let frames = tif.with_reader(find_frames)?;
        frames.iter().flatten().for_each(|frame: &Frame| tif.shared.note(&frame.warnings));
        Ok(FTIFFFrames { frames, home: tif.home() })
    };
    unsafe { make_from(tif, frames, read) }
}

/// How many frames there are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCountFrames(frames: *const FTIFFFrames, count: *mut u32) -> FTIFFStatus {
    unsafe { on(frames, |own| give(count, || Ok(own.frames.len() as u32))) }
}

/// A frame's `FTIFF_FRAME_MAIN` image, or its `FTIFF_FRAME_THUMBNAIL` if it has one.
///
/// The main image has the frame's orientation, ICC profile and white balance among its tags, so `FTIFFDecodeRegion`
/// shows it rightly. For a colour filter array that is a plain demosaiced preview.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetFrameImage(
    frames: *const FTIFFFrames,
    index: u32,
    which: u32,
    page: *mut *mut FTIFFPage,
) -> FTIFFStatus {
    let get = |own: &FTIFFFrames| {
        let frame = own.frame(index)?;
        let images = [(FTIFF_FRAME_MAIN, Some(&frame.main)), (FTIFF_FRAME_THUMBNAIL, frame.thumbnail.as_ref())];
        let image = choose(which, &images, "the image")?.ok_or_else(|| not_found("the frame has no thumbnail"))?;
        FTIFFPage::new(image.clone(), own.home.clone())
    };
    unsafe { make_from(frames, page, get) }
}

/// A frame's camera data, under the tag numbers and codes of ISO 12234-2 table 1, with GPS as a child.
///
/// What only an Exif directory has is there too, as far as TIFF/EP can express it. In camera data, here and for
/// writing, the tables and the IPTC record are in the machine's byte order, whatever the file's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetFrameCamera(
    frames: *const FTIFFFrames,
    index: u32,
    camera: *mut *mut FTIFFTags,
) -> FTIFFStatus {
    let get = |own: &FTIFFFrames| {
        let directory = own.frame(index)?.camera.to_directory(ByteOrder::NATIVE)?;
        Ok(FTIFFTags::new(directory, Family::Image, Some(own.home.clone())))
    };
    unsafe { make_from(frames, camera, get) }
}

/// The index of the page that holds a frame's camera data, for `FTIFFEditCamera`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetFramePageIndex(
    frames: *const FTIFFFrames,
    index: u32,
    page_index: *mut u32,
) -> FTIFFStatus {
    unsafe { on(frames, |own| give(page_index, || Ok(own.frame(index)?.page))) }
}

/// Frees the frames. Pages and tags that came from them stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFreeFrames(frames: *mut FTIFFFrames) {
    unsafe { free(frames) }
}

/// A rectangle of unsigned samples of up to 16 bits, such as a sensor's, as one number each and row after row.
///
/// No level or curve is applied. `count` is how many numbers there is room for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadRawSamples(
    page: *const FTIFFPage,
    region: *const FTIFFRegion,
    samples: *mut u16,
    count: usize,
) -> FTIFFStatus {
    let read = |own: &FTIFFPage| {
        let (page, out) = (own.open()?.0, unsafe { pointer::slice_mut(samples, count, "the array") }?);
        Ok(ep::read_raw_samples(page, unsafe { region_of(region) }.unwrap_or(Region::whole(page.layout())), out)?)
    };
    unsafe { on(page, read) }
}
