//! Mirrors, flips and transposes an image whose rows go by from the top.
//!
//! Each old row becomes a *line* of the new image: a row, or a column if the image is transposed. Lines are gathered in
//! *pieces*. An image that is too large to be one piece has its pieces kept in a temporary file.

use std::fs::File;

use super::swapped_if;
use crate::color::orientation::{self, Reorientation};
use crate::io::{Sink, read_fully};
use crate::limits::{Budget, Buffer};
use crate::sample::{RowSink, copy_bits, reverse_bits};
use crate::{Error, Result, sys};

/// The most rows that are transposed at a time. They stay in the cache, and fill whole bytes at any depth.
const GROUP_ROWS: usize = 64;
const LARGEST_PIECE: usize = 32 << 20;
/// The pieces of a large image are about this many, since fewer take more memory and more take more reads.
const USUAL_PIECES: usize = 64;
const SMALLEST_PIECE: usize = 2 << 20;

pub(super) struct Turner {
    turn: Reorientation,
    /// The old width and height.
    size: (usize, usize),
    pixel_bits: usize,
    rows_given: usize,
    group_lines: usize,
    piece_lines: usize,
    /// The old rows that wait to be transposed, or the one that is mirrored.
    group: Buffer,
    piece: Buffer,
    spool: Option<File>,
    budget: Budget,
}

impl Turner {
    pub fn new(turn: Reorientation, (width, height): (u32, u32), pixel_bits: usize, budget: &Budget) -> Result<Self> {
        let (width, height, limits) = (width as usize, height as usize, budget.limits());
        let row_bytes = width.saturating_mul(pixel_bits).div_ceil(8);
        let room = LARGEST_PIECE.min(limits.total_memory / 16).min(limits.single_allocation / 2);
        let piece_bytes = match row_bytes.saturating_mul(height) {
            bytes if bytes <= room => bytes,
            bytes => (bytes / USUAL_PIECES).max(SMALLEST_PIECE).min(room),
        };
        let group_lines = if turn.transposed { (piece_bytes / row_bytes / 8 * 8).clamp(8, GROUP_ROWS) } else { 1 };
        let piece_lines = (piece_bytes / row_bytes).max(1).next_multiple_of(group_lines);
        let (group, piece, budget) = (Buffer::default(), Buffer::default(), budget.clone());
        let size = (width, height);
        let mut turner =
            Self { turn, size, pixel_bits, rows_given: 0, group_lines, piece_lines, group, piece, spool: None, budget };
        if turn.mirrored || turn.transposed {
            turner.group = turner.budget.zeroed(row_bytes.saturating_mul(group_lines), "rotating")?;
        }
        if turn.flipped || turn.transposed {
            let (stride, rows) = turner.piece_shape();
            turner.piece = turner.budget.zeroed(stride.saturating_mul(rows), "rotating")?;
            turner.spool = (piece_lines < height).then(sys::temporary_file).transpose()?;
        }
        Ok(turner)
    }

    fn bytes(&self, pixels: usize) -> usize {
        pixels.saturating_mul(self.pixel_bits).div_ceil(8)
    }

    /// The bytes of a row of a piece, and its rows.
    fn piece_shape(&self) -> (usize, usize) {
        let (pixels, rows) = swapped_if(self.turn.transposed, (self.size.0, self.piece_lines));
        (self.bytes(pixels), rows)
    }

    /// Takes the next row. If the new rows come in another order, `sink` gets them all after the last.
    pub fn push(&mut self, row: &[u8], sink: &mut RowSink) -> Result<()> {
        let (Reorientation { mirrored, flipped, transposed }, (width, height)) = (self.turn, self.size);
        let line = if flipped { height - 1 - self.rows_given } else { self.rows_given };
        self.rows_given += 1;
        let is_last = self.rows_given == height;
        let completes = |lines: usize| is_last || (line + usize::from(!flipped)).is_multiple_of(lines);
        let (row_bytes, stride) = (row.len(), self.piece_shape().0);
        if transposed {
            self.group[line % self.group_lines * row_bytes..][..row_bytes].copy_from_slice(row);
            if completes(self.group_lines) {
                let start = self.bytes(line % self.piece_lines / self.group_lines * self.group_lines);
                transpose(&self.group, width, self.pixel_bits, &mut self.piece[start..], stride);
            }
        } else {
            if mirrored {
                mirror(row, width, self.pixel_bits, &mut self.group);
            }
            let row = if mirrored { &self.group } else { row };
            if !flipped {
                return sink(row);
            }
            self.piece[line % self.piece_lines * stride..][..stride].copy_from_slice(row);
        }
        if let Some(spool) = self.spool.as_ref().filter(|_| completes(self.piece_lines)) {
            spool.write_at((line / self.piece_lines) as u64 * self.piece.len() as u64, &self.piece)?;
        }
        match (is_last, transposed) {
            (false, _) => Ok(()),
            (true, false) => self.give_rows(sink),
            (true, true) => self.give_columns(sink),
        }
    }

    fn give_rows(&mut self, sink: &mut RowSink) -> Result<()> {
        let (height, stride) = (self.size.1, self.piece_shape().0);
        for (index, first) in (0..).zip((0..height).step_by(self.piece_lines)) {
            if let Some(spool) = &self.spool {
                read(spool, index * self.piece.len() as u64, &mut self.piece)?;
            }
            self.piece.chunks(stride).take(height - first).try_for_each(&mut *sink)?;
        }
        Ok(())
    }

    /// Gives the rows of a transposed image, of which each piece holds some columns.
    fn give_columns(&mut self, sink: &mut RowSink) -> Result<()> {
        let ((stride, rows), columns, is_reversed) = (self.piece_shape(), self.size.1, self.turn.mirrored);
        let (row_bytes, padding) = (self.bytes(columns), columns.wrapping_mul(self.pixel_bits).wrapping_neg() % 8);
        let mut give = |band: &mut [u8], stride: usize| {
            in_order(band.len() / stride, is_reversed).try_for_each(|y| {
                let row = &mut band[y * stride..][..row_bytes];
                row[row_bytes - 1] &= 0xff << padding;
                sink(row)
            })
        };
        let Some(spool) = &self.spool else { return give(&mut self.piece, stride) };
        let (pieces, piece_bytes) = (columns.div_ceil(self.piece_lines), self.piece.len() as u64);
        let band_rows = rows.div_ceil(pieces);
        let mut band = self.budget.zeroed((band_rows * stride).saturating_mul(pieces), "rotating")?;
        for first in in_order(rows.div_ceil(band_rows), is_reversed).map(|band| band * band_rows) {
            let count = band_rows.min(rows - first);
            let (band, part) = (&mut band[..count * stride * pieces], &mut self.piece[..count * stride]);
            for piece in 0..pieces {
                read(spool, piece as u64 * piece_bytes + (first * stride) as u64, part)?;
                for (row, part) in band.chunks_exact_mut(stride * pieces).zip(part.chunks_exact(stride)) {
                    row[piece * stride..][..stride].copy_from_slice(part);
                }
            }
            give(band, stride * pieces)?;
        }
        Ok(())
    }
}

fn in_order(count: usize, is_reversed: bool) -> impl Iterator<Item = usize> {
    (0..count).map(move |index| if is_reversed { count - 1 - index } else { index })
}

fn read(spool: &File, offset: u64, buffer: &mut [u8]) -> Result<()> {
    match read_fully(spool, offset, buffer)? == buffer.len() {
        true => Ok(()),
        false => Err(Error::from(std::io::Error::from(std::io::ErrorKind::UnexpectedEof)).at("a temporary file")),
    }
}

fn mirror(row: &[u8], width: usize, bits: usize, out: &mut [u8]) {
    if bits.is_multiple_of(8) {
        out.copy_from_slice(row);
        orientation::mirror(out, bits / 8);
    } else if bits == 1 {
        // The padding is moved to the start, so that reversing takes it to the end again.
        out[0] = 0;
        copy_bits(row, 0, out, width.wrapping_neg() % 8, width);
        out.reverse();
        reverse_bits(out);
    } else {
        (0..width).for_each(|x| copy_bits(row, x * bits, out, (width - 1 - x) * bits, bits));
    }
}

/// Writes each of `rows`, whose number is a multiple of 8, as a column of `out`.
fn transpose(rows: &[u8], width: usize, bits: usize, out: &mut [u8], stride: usize) {
    let row_bytes = (width * bits).div_ceil(8);
    if bits.is_multiple_of(8) {
        orientation::transpose(rows, row_bytes, bits / 8, out, stride);
    } else if bits == 1 {
        for (column, lines) in out.chunks_mut(8 * stride).enumerate() {
            for (at, eight) in rows.chunks_exact(8 * row_bytes).enumerate() {
                let block = transpose_block(std::array::from_fn(|y| eight[y * row_bytes + column]));
                lines.chunks_mut(stride).zip(block).for_each(|(line, byte)| line[at] = byte);
            }
        }
    } else {
        for (x, line) in out.chunks_mut(stride).enumerate() {
            rows.chunks_exact(row_bytes)
                .enumerate()
                .for_each(|(y, row)| copy_bits(row, x * bits, line, y * bits, bits));
        }
    }
}

/// Transposes 8 by 8 bits, by swapping the opposite corners of squares of 2, 4 and 8.
#[inline(always)]
fn transpose_block(rows: [u8; 8]) -> [u8; 8] {
    let mut block = u64::from_be_bytes(rows);
    for (distance, corners) in [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)] {
        let different = (block ^ block >> distance) & corners;
        block ^= different | different << distance;
    }
    block.to_be_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;
    use crate::tags::Orientation;

    #[test]
    fn every_turn_moves_each_pixel_to_its_place_in_memory_and_through_a_file() {
        let (width, height) = (21usize, 77usize);
        let cases = [1usize, 4, 12, 24, 40].into_iter().flat_map(|bits| (1..=8).map(move |code| (bits, code)));
        for ((bits, code), memory) in cases.flat_map(|case| [(case, 1 << 30), (case, 1000 * case.0)]) {
            let (turn, row_bytes) = (Reorientation::new(Orientation(code)), (width * bits).div_ceil(8));
            let old = Vec::from_iter((0..row_bytes * height).map(|at| (at * at / 7 + at) as u8));
            let (new_width, new_height) = swapped_if(turn.transposed, (width, height));
            let new_bits = (new_width * bits).next_multiple_of(8);
            let (mut expected, mut new) = (vec![0; new_bits / 8 * new_height], Vec::new());
            let mut rows = vec![0; old.len()];
            for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
                let place =
                    (if turn.mirrored { width - 1 - x } else { x }, if turn.flipped { height - 1 - y } else { y });
                let ((column, row), from) = (swapped_if(turn.transposed, place), 8 * y * row_bytes + x * bits);
                copy_bits(&old, from, &mut rows, from, bits);
                copy_bits(&old, from, &mut expected, row * new_bits + column * bits, bits);
            }
            let budget = Budget::new(Limits { total_memory: memory, ..Limits::default() });
            let mut turner = Turner::new(turn, (width as u32, height as u32), bits, &budget).unwrap();
            assert_eq!(turner.spool.is_some(), memory < 1 << 30 && code > 2);
            let mut keep = |row: &[u8]| {
                new.extend_from_slice(row);
                Ok(())
            };
            rows.chunks(row_bytes).for_each(|row| turner.push(row, &mut keep).unwrap());
            assert_eq!(new, expected, "{bits} bits, orientation {code}, {memory} bytes");
        }
    }
}
