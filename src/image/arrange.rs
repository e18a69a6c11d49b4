//! Moves samples between a segment's rows and rows of whole pixels: tiles, planes and subsampled chroma.

use std::ops::Range;

use super::Layout;
use crate::sample::{copy_bits, gather_plane, pack, scatter_plane, unpack};
use crate::tags::Planar;

/// Rows of whole pixels in memory.
#[derive(Clone, Copy)]
pub(crate) struct PixelRows<'a> {
    pub pixels: &'a [u8],
    pub stride: usize,
    pub count: usize,
}

impl<'a> PixelRows<'a> {
    /// The bytes from row `y` on. Past the last row, that one repeats.
    pub fn at(&self, y: usize) -> &'a [u8] {
        &self.pixels[y.min(self.count - 1) * self.stride..]
    }
}

/// Describes where the samples of one plane lie within whole pixels.
pub(crate) struct Arrangement<'a> {
    layout: &'a Layout,
    pub plane: u16,
    samples: usize,
    bits: usize,
    pixel_bits: usize,
    /// Where the plane's sample starts in a pixel.
    first_bit: usize,
    across: usize,
    down: usize,
}

/// Copies one sample. A sample of whole bytes keeps its byte order, since it starts on a byte on both sides.
#[inline]
fn copy_sample(from: &[u8], from_bit: usize, to: &mut [u8], to_bit: usize, bits: usize) {
    if bits == 8 && (from_bit | to_bit).is_multiple_of(8) {
        to[to_bit / 8] = from[from_bit / 8];
    } else {
        copy_bits(from, from_bit, to, to_bit, bits);
    }
}

impl<'a> Arrangement<'a> {
    /// Makes one for each plane, in linear time.
    pub fn of_planes(layout: &'a Layout) -> impl Iterator<Item = Self> {
        let (pixel_bits, mut next_bit) = (layout.pixel_bits() as usize, 0);
        (0..layout.planes()).map(move |plane| {
            let is_luma_plane = layout.planar == Planar::SEPARATE && plane == 0;
            let (across, down) = if is_luma_plane { (1, 1) } else { layout.subsampling };
            let (samples, bits, first_bit) = (layout.samples.into(), layout.sample_bits(plane).into(), next_bit);
            next_bit += bits;
            Self { layout, plane, samples, bits, pixel_bits, first_bit, across: across.into(), down: down.into() }
        })
    }

    /// Whether a segment's rows are rows of whole pixels.
    pub fn is_plain(layout: &Layout) -> bool {
        layout.planes() == 1 && layout.subsampling == (1, 1)
    }

    fn is_byte_plane(&self) -> bool {
        self.layout.mixed_bits.is_none() && self.bits.is_multiple_of(8) && self.across == 1
    }

    /// The positions in a row of data units (TIFF 6.0 section 21) of the Y, Cb and Cr of a pixel.
    fn unit_places(&self, x: usize, line: usize) -> [usize; 3] {
        let lumas = self.across * self.down;
        let unit = x / self.across * (lumas + 2);
        [unit + line * self.across + x % self.across, unit + lumas, unit + lumas + 1]
    }

    /// Puts `columns` of a decoded row into `pixels` from pixel `at` on. `line` picks a row within data units.
    pub fn spread(&self, row: &[u8], line: usize, columns: Range<usize>, pixels: &mut [u8], at: usize) {
        let Self { bits, pixel_bits, .. } = *self;
        if Self::is_plain(self.layout) {
            copy_bits(row, columns.start * pixel_bits, pixels, at * pixel_bits, columns.len() * pixel_bits);
        } else if self.layout.planar != Planar::SEPARATE {
            for (x, to) in columns.zip(at..) {
                for (sample, place) in self.unit_places(x, line).into_iter().enumerate() {
                    copy_sample(row, place * bits, pixels, to * pixel_bits + sample * bits, bits);
                }
            }
        } else if self.is_byte_plane() {
            let (size, step) = (bits / 8, pixel_bits / 8);
            let pixels = &mut pixels[at * step..][..columns.len() * step];
            scatter_plane(
                &row[columns.start * size..columns.end * size],
                pixels,
                self.plane.into(),
                self.samples,
                size,
            );
        } else {
            for (x, to) in columns.zip(at..) {
                copy_sample(row, x / self.across * bits, pixels, to * pixel_bits + self.first_bit, bits);
            }
        }
    }

    /// Fills the start of a segment's `row` from `columns` of the pixel rows that it covers, starting at row `y`.
    pub fn collect(&self, rows: PixelRows, y: usize, columns: Range<usize>, row: &mut [u8]) {
        let (bits, pixel_bits, pixels) = (self.bits, self.pixel_bits, rows.at(y));
        if Self::is_plain(self.layout) {
            copy_bits(pixels, columns.start * pixel_bits, row, 0, columns.len() * pixel_bits);
        } else if (self.across, self.down) != (1, 1) {
            self.subsample(rows, y, columns, row);
        } else if self.is_byte_plane() {
            let (size, step) = (bits / 8, pixel_bits / 8);
            let row = &mut row[..columns.len() * size];
            gather_plane(&pixels[columns.start * step..columns.end * step], row, self.plane.into(), self.samples, size);
        } else {
            for (to, x) in columns.enumerate() {
                copy_sample(pixels, x * pixel_bits + self.first_bit, row, to * bits, bits);
            }
        }
    }

    /// Averages the chroma of each unit. A unit that passes the image's edge repeats the last pixel.
    fn subsample(&self, rows: PixelRows, y: usize, columns: Range<usize>, mut row: &mut [u8]) {
        /// The pixels that are converted at a time. Tiles start on a multiple of 16, so each batch starts on a byte on
        /// both sides.
        const BATCH: usize = 1024;
        let (mut lines, mut stored) = (vec![vec![0u64; columns.len().min(BATCH) * 3]; self.down], Vec::new());
        for start in columns.clone().step_by(BATCH) {
            let last = (columns.end - start).min(BATCH) - 1;
            for (y, line) in (y..).zip(&mut lines) {
                unpack(&rows.at(y)[start * self.pixel_bits / 8..], self.layout.bits, &mut line[..(last + 1) * 3]);
            }
            stored.clear();
            for left in (0..=last).step_by(self.across) {
                let unit = |sample: usize| {
                    let places = (left..left + self.across).map(move |x| x.min(last) * 3 + sample);
                    lines.iter().flat_map(move |line| places.clone().map(|place| line[place]))
                };
                let area = (self.across * self.down) as u128;
                let mean = |sample| ((unit(sample).map(u128::from).sum::<u128>() + area / 2) / area) as u64;
                match self.layout.planar {
                    Planar::SEPARATE => stored.push(mean(self.plane.into())),
                    _ => stored.extend(unit(0).chain([mean(1), mean(2)])),
                }
            }
            pack(&stored, self.layout.bits, row);
            row = &mut row[stored.len() * self.bits / 8..];
        }
    }
}
