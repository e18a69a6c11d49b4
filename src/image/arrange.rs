//! Moves samples between a segment's rows and rows of whole pixels: tiles, planes and subsampled chroma.

use std::ops::Range;

use super::Layout;
use crate::sample::{copy_bits, gather_plane, pack, scatter_plane, unpack};
use crate::tags::Planar;

/// One plane of one layout.
pub(super) struct Arrangement<'a> {
    layout: &'a Layout,
    plane: usize,
    samples: usize,
    bits: usize,
    pixel_bits: usize,
    /// Where the plane's sample starts in a pixel.
    first_bit: usize,
    across: usize,
    down: usize,
}

/// Copies one sample. Those of whole bytes keep the machine's order, since they start on a byte on both sides.
#[inline]
fn copy_sample(from: &[u8], from_bit: usize, to: &mut [u8], to_bit: usize, bits: usize) {
    if bits == 8 && (from_bit | to_bit).is_multiple_of(8) {
        to[to_bit / 8] = from[from_bit / 8];
    } else {
        copy_bits(from, from_bit, to, to_bit, bits);
    }
}

impl<'a> Arrangement<'a> {
    pub fn new(layout: &'a Layout, plane: u16) -> Self {
        let is_luma_plane = layout.planar == Planar::SEPARATE && plane == 0;
        let (across, down) = if is_luma_plane { (1, 1) } else { layout.subsampling };
        let first_bit = match &layout.mixed_bits {
            Some(widths) => widths[..plane.into()].iter().copied().map(usize::from).sum(),
            None => usize::from(plane) * usize::from(layout.bits),
        };
        Self {
            layout,
            plane: plane.into(),
            samples: layout.samples.into(),
            bits: layout.sample_bits(plane).into(),
            pixel_bits: layout.pixel_bits() as usize,
            first_bit,
            across: across.into(),
            down: down.into(),
        }
    }

    /// Whether a segment's rows are rows of whole pixels.
    pub fn is_plain(&self) -> bool {
        self.layout.planes() == 1 && (self.across, self.down) == (1, 1)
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
        if self.is_plain() {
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
            scatter_plane(&row[columns.start * size..columns.end * size], pixels, self.plane, self.samples, size);
        } else {
            for (x, to) in columns.zip(at..) {
                copy_sample(row, x / self.across * bits, pixels, to * pixel_bits + self.first_bit, bits);
            }
        }
    }

    /// Fills the start of a segment's `row` from `columns` of `lines`, the rows of pixels that it stands for.
    pub fn collect(&self, lines: &[&[u8]], columns: Range<usize>, row: &mut [u8]) {
        let (bits, pixel_bits, pixels) = (self.bits, self.pixel_bits, lines[0]);
        if self.is_plain() {
            copy_bits(pixels, columns.start * pixel_bits, row, 0, columns.len() * pixel_bits);
        } else if (self.across, self.down) != (1, 1) {
            self.subsample(lines, columns, row);
        } else if self.is_byte_plane() {
            let (size, step) = (bits / 8, pixel_bits / 8);
            let row = &mut row[..columns.len() * size];
            gather_plane(&pixels[columns.start * step..columns.end * step], row, self.plane, self.samples, size);
        } else {
            for (to, x) in columns.enumerate() {
                copy_sample(pixels, x * pixel_bits + self.first_bit, row, to * bits, bits);
            }
        }
    }

    /// Averages the chroma of each unit. A unit that passes the image's edge repeats the last pixel.
    fn subsample(&self, lines: &[&[u8]], columns: Range<usize>, row: &mut [u8]) {
        let unpacked = |line: usize| {
            // Tiles start on a multiple of 16 pixels, and so on a byte.
            let mut samples = vec![0u64; columns.len() * 3];
            let pixels = lines[line.min(lines.len() - 1)];
            unpack(&pixels[columns.start * self.pixel_bits / 8..], self.layout.bits, &mut samples);
            samples
        };
        let lines: Vec<Vec<u64>> = (0..self.down).map(unpacked).collect();
        let (mut stored, last) = (Vec::new(), columns.len() - 1);
        for left in (0..=last).step_by(self.across) {
            let unit = |sample: usize| {
                lines
                    .iter()
                    .flat_map(move |line| (left..left + self.across).map(move |x| line[x.min(last) * 3 + sample]))
            };
            let area = (self.across * self.down) as u128;
            let mean = |sample| ((unit(sample).map(u128::from).sum::<u128>() + area / 2) / area) as u64;
            match self.layout.planar {
                Planar::SEPARATE => stored.push(mean(self.plane)),
                _ => stored.extend(unit(0).chain([mean(1), mean(2)])),
            }
        }
        pack(&stored, self.layout.bits, row);
    }
}
