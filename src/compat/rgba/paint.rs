//! Converting decoded samples into the rows of a raster.

use std::collections::VecDeque;
use std::ops::Range;
use std::slice::ChunksMut;

use crate::color::raster::{RasterConverter, RasterRow};
use crate::limits::Buffer;

/// How the decoded rows of a piece lie in each plane.
#[derive(Clone, Copy)]
pub(super) struct RowLayout {
    pub row_bytes: usize,
    /// The lines of pixels in one row, which are more than one in subsampled YCbCr.
    pub lines: usize,
    /// The column and the line at which the piece starts.
    pub start: (usize, usize),
}

impl RowLayout {
    /// Converts line `y` of the piece.
    #[inline]
    pub fn paint(self, converter: &RasterConverter, planes: [&[u8]; 4], y: usize, out: &mut [u32]) {
        let (row, line) = ((self.start.1 + y) / self.lines, (self.start.1 + y) % self.lines);
        let planes = planes.map(|plane| plane.get(row * self.row_bytes..).unwrap_or_default());
        converter.convert(RasterRow { planes, first: self.start.0, line }, out);
    }
}

/// The decoded samples of a piece, plane after plane.
pub(super) struct Samples {
    pub buffer: Buffer<u32>,
    pub plane_bytes: usize,
    pub layout: RowLayout,
}

impl Samples {
    /// Converts the piece into `rows`, and gives the buffer back for the next one.
    pub fn paint<'a>(self, converter: &RasterConverter, rows: impl Iterator<Item = &'a mut [u32]>) -> Buffer<u32> {
        let bytes: &[u8] = bytemuck::cast_slice(&self.buffer);
        let planes = [0, 1, 2, 3].map(|plane| bytes.get(plane * self.plane_bytes..).unwrap_or_default());
        rows.enumerate().for_each(|(y, out)| self.layout.paint(converter, planes, y, out));
        self.buffer
    }
}

/// What is still to be painted of a raster. It hands out parts that do not overlap, so threads may paint them at once.
pub(super) struct Unpainted<'a> {
    untouched: ChunksMut<'a, u32>,
    /// The image's first row is the raster's last.
    is_inverted: bool,
    width: usize,
    /// What is left of the rows that have been begun, which start with row `first_begun` of the image's part.
    begun: VecDeque<&'a mut [u32]>,
    first_begun: usize,
}

impl<'a> Unpainted<'a> {
    /// The first `width` pixels are painted of every `stride`.
    pub fn new(raster: &'a mut [u32], stride: usize, width: usize, is_inverted: bool) -> Self {
        Self { untouched: raster.chunks_mut(stride), is_inverted, width, begun: VecDeque::new(), first_begun: 0 }
    }

    /// Takes the next `width` pixels of each of `rows`. Each row must be taken from left to right.
    pub fn take(&mut self, rows: Range<usize>, width: usize) -> impl Iterator<Item = &'a mut [u32]> {
        while self.begun.front().is_some_and(|rest| rest.is_empty()) {
            self.begun.pop_front();
            self.first_begun += 1;
        }
        while self.first_begun + self.begun.len() < rows.end
            && let Some(row) = if self.is_inverted { self.untouched.next_back() } else { self.untouched.next() }
        {
            self.begun.push_back(&mut row[..self.width]);
        }
        let begun = self.begun.range_mut(rows.start - self.first_begun..rows.end - self.first_begun);
        begun.filter_map(move |rest| rest.split_off_mut(..width))
    }
}
