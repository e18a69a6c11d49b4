//! LW and HC lines as runs.

use crate::capi::pointer::{self, In, Out, Shared};
use crate::capi::typed::arrays::OutArray;
use crate::capi::typed::call::{FTIFFStatus, call_on, misuse};
use crate::capi::typed::page::FTIFFPage;
use crate::capi::typed::write::FTIFFImage;
use crate::profile::it::Runs;

/// Reads line `y` of an LW or HC page as an array of runs. `lengths` gets the length of each run, and the `size` bytes
/// of `pixels` get its pixel.
///
/// A pixel is a colour number in LW, and a byte for each ink in HC. A line has at most as many runs as pixels. Lines
/// that are asked for in order are decoded once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadRuns(
    page: In<FTIFFPage>,
    y: u32,
    pixels: *mut u8,
    size: usize,
    lengths: *mut u32,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `lengths`.
    let mut lengths = unsafe { OutArray::new(lengths, capacity, count) };
    let read = |own: &FTIFFPage| {
        let page = own.open()?;
        own.readers.of_runs(page, y, |lines| {
            lines.go_to(y)?;
            let given = &lines.pixels[..lines.lengths.len().min(capacity) * lines.reader.pixel_bytes()];
            if given.len() > size {
                return Ok(Err(misuse(format!("the pixels need {} bytes, but there is room for {size}", given.len()))));
            }
            // SAFETY: the header requires room for `size` bytes at `pixels`, and `given` is no longer.
            unsafe { pointer::output(pixels, given.len(), "the array of pixels") }?.copy_from_slice(given);
            Ok(lengths.copy_from(&lines.lengths))
        })?
    };
    call_on(page, read)
}

/// Writes the next row as `count` runs, whose lengths add up to the width. `pixels` has one for each, in `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteRuns(
    image: Shared<FTIFFImage>,
    pixels: *const u8,
    size: usize,
    lengths: *const u32,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` initialised items at `pixels`.
    let pixels = unsafe { pointer::input(pixels, size, "the array of pixels") };
    // SAFETY: the header requires `count` initialised items at `lengths`.
    let lengths = unsafe { pointer::input(lengths, count, "the array of lengths") };
    call_on(image, |image| {
        let runs = Runs { pixels: pixels?, lengths: lengths? };
        image.with(|writer| Ok(writer.write_runs(runs)?))
    })
}
