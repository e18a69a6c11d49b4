//! Converting a rectangle of decoded samples into the caller's raster.

use crate::Result;
use crate::capi::pointer;
use crate::color::raster::{RasterConverter, RasterRow};

/// Rows of the caller's raster, which may run upwards in memory.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub first_pixel: *mut u32,
    /// From one row to the next, in pixels.
    pub step: isize,
    pub width: usize,
    pub height: usize,
}

// SAFETY: the targets of one call do not overlap, and the call waits for every thread that has one.
unsafe impl Send for Target {}

impl Target {
    pub unsafe fn row<'a>(self, y: usize) -> Result<&'a mut [u32]> {
        unsafe {
            pointer::slice_mut(self.first_pixel.wrapping_offset(y as isize * self.step), self.width, "the raster")
        }
    }
}

/// How decoded rows lie in each plane.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub row_bytes: usize,
    /// The lines of pixels in one row: more than 1 in subsampled YCbCr.
    pub lines: usize,
    /// The column and the line at which the rectangle starts.
    pub start: (usize, usize),
}

pub(super) unsafe fn paint(converter: &RasterConverter, planes: [&[u8]; 4], rows: Rows, target: Target) -> Result<()> {
    for y in 0..target.height {
        let (row, line) = ((rows.start.1 + y) / rows.lines, (rows.start.1 + y) % rows.lines);
        let planes = planes.map(|plane| plane.get(row * rows.row_bytes..).unwrap_or_default());
        converter.convert(RasterRow { planes, first: rows.start.0, line }, unsafe { target.row(y) }?);
    }
    Ok(())
}
