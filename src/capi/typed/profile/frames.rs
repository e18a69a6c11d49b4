//! Reading TIFF/EP frames.

use std::sync::Arc;

use super::constants::*;
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::pointer::{self, In, Out, Owned, Shared};
use crate::capi::typed::arguments::{choose, item};
use crate::capi::typed::call::{FTIFFStatus, FileRef, Object, Outcome, call_on, create_from, free, not_found, store};
use crate::capi::typed::file::shared;
use crate::capi::typed::page::FTIFFPage;
use crate::capi::typed::read::{FTIFFRegion, region_of};
use crate::capi::typed::tags::FTIFFTags;
use crate::profile::ep::{self, Frame};
use crate::tags::Family;
use crate::{ByteOrder, ErrorKind, Reader, Region, Result};

/// The shots of a camera's file, in the order in which they were taken: one, or a burst.
pub struct FTIFFFrames {
    frames: Vec<Result<Frame>>,
    file: FileRef,
}

impl Object for FTIFFFrames {
    const NAME: &str = "the frames object";

    fn file(&self) -> Option<Arc<SharedFile>> {
        self.file.open().ok()
    }
}

impl FTIFFFrames {
    pub(super) fn frame(&self, index: u32) -> Outcome<&Frame> {
        self.file.open()?;
        item(&self.frames, index as usize, "frame")?.as_ref().map_err(|error| error.clone().into())
    }
}

/// Keeps a damaged frame as its error. A broken chain or an I/O error fails the call, since the count would be wrong.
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
pub extern "C" fn FTIFFReadFrames(tif: Shared<TIFF>, frames: Out<Owned<FTIFFFrames>>) -> FTIFFStatus {
    create_from(shared(tif), frames, |file| {
        Ok(FTIFFFrames { frames: file.with_reader(find_frames)?, file: FileRef::of(file) })
    })
}

/// Counts the frames.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCountFrames(frames: In<FTIFFFrames>, count: Out<u32>) -> FTIFFStatus {
    call_on(frames, |own| store(count, || Ok(own.frames.len() as u32)))
}

/// Gets a frame's `FTIFF_FRAME_MAIN` image, or its `FTIFF_FRAME_THUMBNAIL` if it has one.
///
/// The main image has the frame's orientation, ICC profile and white balance among its tags, so `FTIFFDecodeRegion`
/// shows it correctly. For a colour filter array that is a plain demosaiced preview.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetFrameImage(
    frames: In<FTIFFFrames>,
    index: u32,
    which: u32,
    page: Out<Owned<FTIFFPage>>,
) -> FTIFFStatus {
    let get = |own: &FTIFFFrames| {
        let frame = own.frame(index)?;
        let images = [(FTIFF_FRAME_MAIN, Some(&frame.main)), (FTIFF_FRAME_THUMBNAIL, frame.thumbnail.as_ref())];
        let image = choose(which, &images, "the image")?.ok_or_else(|| not_found("the frame has no thumbnail"))?;
        Ok(FTIFFPage::new(image.clone(), own.file.clone()))
    };
    create_from(frames, page, get)
}

/// Gets a frame's camera data, under the tag numbers and codes of ISO 12234-2 table 1, with GPS as a child.
///
/// What only an Exif directory has is there too, as far as TIFF/EP can express it. In camera data, here and for
/// writing, the tables and the IPTC record are in the machine's byte order, whatever the file's.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetFrameCamera(
    frames: In<FTIFFFrames>,
    index: u32,
    camera: Out<Owned<FTIFFTags>>,
) -> FTIFFStatus {
    let get = |own: &FTIFFFrames| {
        let directory = own.frame(index)?.camera.to_directory(ByteOrder::NATIVE)?;
        Ok(FTIFFTags::new(directory, Family::Image))
    };
    create_from(frames, camera, get)
}

/// Gets the index of the page that holds a frame's camera data, for `FTIFFEditCamera`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetFramePageIndex(frames: In<FTIFFFrames>, index: u32, page_index: Out<u32>) -> FTIFFStatus {
    call_on(frames, |own| store(page_index, || Ok(own.frame(index)?.page)))
}

/// Frees the frames. Pages and tags that came from them stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreeFrames(frames: Owned<FTIFFFrames>) {
    free(frames)
}

/// Reads a rectangle of unsigned samples of up to 16 bits, such as a sensor's, as one number each and row after row.
///
/// No level or curve is applied. `count` is how many numbers there is room for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadRawSamples(
    page: In<FTIFFPage>,
    region: In<FTIFFRegion>,
    samples: *mut u16,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `count` items at `samples`, which nothing else uses during the call.
    let samples = unsafe { pointer::output(samples, count, "the array") };
    let read = |own: &FTIFFPage| {
        let (page, out) = (own.open()?, samples?);
        Ok(ep::read_raw_samples(page, region_of(region).unwrap_or(Region::whole(page.layout())), out)?)
    };
    call_on(page, read)
}
