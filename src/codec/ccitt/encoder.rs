//! Adds EOL codes and padding around coded rows. The output equals libtiff's.

use fearless_simd::{Level, dispatch};

use super::bits::{CodeWordWriter, PendingBits};
use super::changes::ChangeList;
use super::codes::{CodeWord, END_OF_LINE};
use super::write_row::{write_1d, write_2d};
use super::{FaxCoding, check_shape};
use crate::codec::memory::append;
use crate::codec::{Encoder, Setup, Shape};
use crate::limits::{Budget, Buffer};
use crate::{Error, Result};

/// No coding mode needs more bytes than this for a pixel.
const MAX_BYTES_PER_PIXEL: usize = 2;
/// This is enough for the codes around a row, or for those that end a segment.
const MAX_FRAMING_BYTES: usize = 32;

pub(super) struct FaxEncoder {
    coding: FaxCoding,
    budget: Budget,
    width: u32,
    row_bytes: usize,
    row: u32,
    current: ChangeList,
    above: ChangeList,
    coded: Buffer,
    pending: PendingBits,
    /// Whether the segment has an odd number of whole bytes so far.
    odd_length: bool,
}

impl FaxEncoder {
    pub fn boxed(setup: &Setup) -> Result<Box<dyn Encoder>> {
        Ok(Box::new(Self {
            coding: FaxCoding::new(setup)?,
            budget: setup.budget.clone(),
            width: 0,
            row_bytes: 1,
            row: 0,
            current: ChangeList::default(),
            above: ChangeList::default(),
            coded: Buffer::default(),
            pending: PendingBits::default(),
            odd_length: false,
        }))
    }

    /// Codes a row into `coded`, and gives the count of whole bytes there.
    #[inline(always)]
    fn encode_row(&mut self, pixels: &[u8]) -> usize {
        let FaxCoding { framing, group4, fill_bits, .. } = self.coding;
        let mut writer = CodeWordWriter::new(&mut self.coded, self.pending);
        self.current.find(pixels, self.width);
        if framing.end_of_line && !group4 {
            if fill_bits {
                writer.pad(END_OF_LINE.length);
            }
            writer.put(end_of_line(self.coding, self.row));
        }
        if self.coding.refers_to_row_above(self.row) {
            write_2d(&mut writer, self.width, &self.above.positions, &self.current.positions);
        } else {
            write_1d(&mut writer, &self.current);
            if framing.row_alignment >= 8 {
                writer.pad(0);
            }
            if framing.row_alignment == 16 && self.odd_length != (writer.bytes().len() % 2 == 1) {
                writer.put_zeros(8);
            }
        }
        std::mem::swap(&mut self.current, &mut self.above);
        self.row = self.row.wrapping_add(1);
        self.pending = writer.pending();
        self.odd_length ^= writer.bytes().len() % 2 == 1;
        writer.bytes().len()
    }
}

/// The EOL before `row`. In 2-D Group 3 it says how that row is coded.
fn end_of_line(coding: FaxCoding, row: u32) -> CodeWord {
    if coding.two_dimensional() {
        END_OF_LINE.then(CodeWord { bits: u32::from(!coding.refers_to_row_above(row)), length: 1 })
    } else {
        END_OF_LINE
    }
}

impl Encoder for FaxEncoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        check_shape(shape)?;
        (self.width, self.row_bytes, self.row) = (shape.width, shape.row_bytes, 0);
        (self.pending, self.odd_length) = (PendingBits::default(), false);
        let width = shape.width as usize;
        self.current.reset(&self.budget, width, shape.width)?;
        self.above.reset(&self.budget, width, shape.width)?;
        let bytes = (width * MAX_BYTES_PER_PIXEL).saturating_add(MAX_FRAMING_BYTES + CodeWordWriter::SLACK);
        self.budget.scratch(&mut self.coded, bytes, "a CCITT row").map(drop)
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        if !rows.len().is_multiple_of(self.row_bytes) {
            return Err(Error::usage(format!(
                "CCITT codes whole rows of {} bytes, but {} bytes were given",
                self.row_bytes,
                rows.len()
            )));
        }
        for row in rows.chunks_exact(self.row_bytes) {
            let length = dispatch!(Level::new(), _ => self.encode_row(row));
            append(out, &self.coded[..length], "CCITT data")?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let mut writer = CodeWordWriter::new(&mut self.coded, self.pending);
        if self.coding.group4 {
            writer.put(END_OF_LINE.then(END_OF_LINE));
        }
        writer.pad(0);
        if self.coding.framing.return_to_control {
            (0..6).for_each(|_| writer.put(end_of_line(self.coding, self.row)));
            // libtiff pads here even if the last byte is full.
            writer.put_zeros(1);
            writer.pad(0);
        }
        append(out, writer.bytes(), "CCITT data")
    }
}
