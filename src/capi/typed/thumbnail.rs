//! A small picture of a page in one call.

use std::ffi::c_void;

use super::call::{FTIFFProgress, FTIFFStatus, call_on, misuse, progress_callback};
use super::file::shared;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, Out, Shared, UserData};

/// Makes a picture of page `index` that fits `max_width` by `max_height`: upright, in sRGB, as 8-bit RGBA with straight
/// alpha. It reads only the smallest overview that is large enough, and enlarges nothing.
///
/// The rows go into `buffer` without gaps, so `4 * max_width * max_height` bytes always suffice. `width` and `height`
/// get the picture's size, even if the buffer is too small.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadThumbnail(
    tif: Shared<TIFF>,
    index: u32,
    max_width: u32,
    max_height: u32,
    buffer: *mut c_void,
    size: usize,
    width: Out<u32>,
    height: Out<u32>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` bytes at `buffer`, which nothing else uses during the call.
    let buffer = unsafe { pointer::output(buffer.cast::<u8>(), size, "the buffer") };
    call_on(shared(tif), |file| {
        // This gives a missing page the status that it has in every other call.
        file.page(index)?;
        let (out, mut progress) = (buffer?, progress_callback(progress, user));
        let picture = file.with_reader(|reader| reader.thumbnail(index, (max_width, max_height), &mut progress))?;
        width.put(picture.width);
        height.put(picture.height);
        let needed = picture.samples.len();
        let out = out
            .get_mut(..needed)
            .ok_or_else(|| misuse(format!("the buffer has {size} bytes, but {needed} are needed")))?;
        out.copy_from_slice(&picture.samples);
        Ok(())
    })
}
