//! LW and HC lines as runs.

use crate::capi::pointer;
use crate::capi::typed::arguments::fill_array;
use crate::capi::typed::call::{FTIFFStatus, misuse, on};
use crate::capi::typed::page::FTIFFPage;
use crate::capi::typed::write::FTIFFImage;
use crate::profile::it::Runs;

/// Line `y` of an LW or HC page as an array of runs: the length of each, and its pixel in the `size` bytes of `pixels`.
///
/// A pixel is a colour number in LW, and a byte for each ink in HC. A line has at most as many runs as pixels. Lines
/// that are asked for in order are decoded once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadRuns(
    page: *const FTIFFPage,
    y: u32,
    pixels: *mut u8,
    size: usize,
    lengths: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    let read = |own: &FTIFFPage| {
        let (page, journal) = own.open()?;
        own.readers.of_runs(page, y, |lines| {
            let outcome = lines.go_to(y);
            journal.note(&lines.reader.take_warnings());
            outcome?;
            let given = &lines.pixels[..lines.lengths.len().min(capacity) * lines.reader.pixel_bytes()];
            if given.len() > size {
                return Ok(Err(misuse(format!("the pixels need {} bytes, but there is room for {size}", given.len()))));
            }
            unsafe { pointer::slice_mut(pixels, given.len(), "the array of pixels") }?.copy_from_slice(given);
            Ok(unsafe { fill_array(&lines.lengths, lengths, capacity, count) })
        })?
    };
    unsafe { on(page, read) }
}

/// Takes the next row as `count` runs, whose lengths add up to the width. `pixels` has one for each, in `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteRuns(
    image: *mut FTIFFImage,
    pixels: *const u8,
    size: usize,
    lengths: *const u32,
    count: usize,
) -> FTIFFStatus {
    let write = |image: &FTIFFImage| {
        let pixels = unsafe { pointer::slice(pixels, size, "the array of pixels") }?;
        let lengths = unsafe { pointer::slice(lengths, count, "the array of lengths") }?;
        image.with(|writer| Ok(writer.write_runs(Runs { lengths, pixels })?))
    };
    unsafe { on(image, write) }
}
