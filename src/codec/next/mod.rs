//! NeXT's scheme for 2-bit pixels. Read only.
//!
//! A row's first byte says whether it is stored whole, as one span on white, or as runs.

mod scheme;

use super::{Decoder, Input, Setup, Shape, Shortfall};
use crate::{Error, Result, Warnings};

pub(super) use scheme::SCHEMES;

const WHOLE_ROW: u8 = 0x00;
const SPAN: u8 = 0x40;
const WHITE: u8 = 0xff;

fn new(setup: &Setup) -> Result<Box<dyn Decoder>> {
    if setup.bits != 2 {
        return Err(Error::unsupported(format!("NeXT compression holds samples of 2 bits, not {}", setup.bits)));
    }
    Ok(Box::new(NextDecoder::default()))
}

#[derive(Default)]
struct NextDecoder {
    width: usize,
    row_bytes: usize,
    rows: u32,
    rows_done: u32,
}

impl Decoder for NextDecoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        *self = Self { width: shape.width as usize, row_bytes: shape.row_bytes, rows: shape.rows, rows_done: 0 };
        Ok(())
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        for (index, row) in out.chunks_mut(self.row_bytes).enumerate() {
            let produced = index * self.row_bytes;
            self.read_row(input, row, warnings).map_err(|error| Shortfall { produced, error })?;
            self.rows_done += 1;
        }
        Ok(())
    }
}

impl NextDecoder {
    fn read_row(&self, input: &mut dyn Input, row: &mut [u8], warnings: &mut Warnings) -> Result<()> {
        row.fill(WHITE);
        while input.window().is_empty() && input.refill()? {}
        match input.window().first() {
            None => {
                warnings.warn("next-missing-rows", "the NeXT data ends before the last row; the rest is white");
                Ok(())
            }
            Some(&WHOLE_ROW) => {
                input.consume(1);
                self.copy(input, row)
            }
            Some(&SPAN) => self.read_span(input, row),
            Some(_) => self.read_runs(input, row),
        }
    }

    fn read_span(&self, input: &mut dyn Input, row: &mut [u8]) -> Result<()> {
        let mut header = [0; 5];
        self.copy(input, &mut header)?;
        let [start, len] = [1, 3].map(|at| usize::from(u16::from_be_bytes([header[at], header[at + 1]])));
        let span = row.get_mut(start..start + len).ok_or_else(|| {
            Error::format(format!(
                "a NeXT span of {len} bytes at byte {start} does not fit in a row of {} bytes",
                self.row_bytes
            ))
        })?;
        self.copy(input, span)
    }

    /// Each byte is a gray level in 2 bits and a count in 6.
    fn read_runs(&self, input: &mut dyn Input, row: &mut [u8]) -> Result<()> {
        let (width, mut done) = (self.width.min(row.len().saturating_mul(4)), 0);
        loop {
            let mut used = 0;
            for &code in input.window() {
                if done == width {
                    break;
                }
                let (end, four_pixels) = (width.min(done + usize::from(code & 0x3f)), (code >> 6) * 0x55);
                if end > done {
                    let (first, earlier) = (done / 4, !(0xff >> (done % 4 * 2)));
                    row[first] = row[first] & earlier | four_pixels & !earlier;
                    row[first + 1..end.div_ceil(4)].fill(four_pixels);
                }
                (done, used) = (end, used + 1);
            }
            input.consume(used);
            if done == width {
                break;
            }
            self.refill(input)?;
        }
        if !width.is_multiple_of(4) {
            row[width / 4] &= !(0xff >> (width % 4 * 2));
        }
        Ok(())
    }

    fn copy(&self, input: &mut dyn Input, out: &mut [u8]) -> Result<()> {
        while input.window().len() < out.len() {
            self.refill(input)?;
        }
        out.copy_from_slice(&input.window()[..out.len()]);
        input.consume(out.len());
        Ok(())
    }

    fn refill(&self, input: &mut dyn Input) -> Result<()> {
        if input.refill()? {
            return Ok(());
        }
        Err(Error::format(format!(
            "the NeXT data ends in the middle of a row, after {} of {}",
            self.rows_done, self.rows
        )))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::testing::{Decoded, decode, setup, shape};
    use crate::tags::Compression;

    fn read(width: u32, height: u32, data: &[u8]) -> Decoded {
        let setup = setup(Compression::NEXT, 1, 2);
        decode(&setup, shape(&setup, width, height), data)
    }

    #[test]
    fn each_kind_of_row_gives_its_pixels() {
        // A whole row; a span of 1 byte at byte 1; runs of 3 × 1, 0 × 3, 6 × 2 and too many × 3.
        let decoded = read(11, 3, &[0, 1, 2, 3, 0x40, 0, 1, 0, 1, 0x1b, 0x43, 0xc0, 0x86, 0xff]);
        assert_eq!(decoded.pixels, [1, 2, 3, 0xff, 0x1b, 0xff, 0b0101_0110, 0xaa, 0b1011_1100]);
        assert!(decoded.error.is_none() && decoded.warnings.as_slice().is_empty());
    }

    #[test]
    fn missing_rows_are_white() {
        let decoded = read(4, 3, &[0x04]);
        assert_eq!(decoded.pixels, [0, 0xff, 0xff]);
        assert!(decoded.warnings.contains("next-missing-rows"));
    }

    #[test]
    fn a_damaged_row_gives_the_rows_before_it() {
        let cut = "ends in the middle of a row, after 1 of 2";
        let cases: [(&[u8], _); 4] =
            [(&[0, 1], cut), (&[0x40, 0, 0], cut), (&[0x87], cut), (&[0x40, 0, 1, 0, 2, 7, 7], "does not fit")];
        for (damaged, cause) in cases {
            let decoded = read(8, 2, &[&[0x48], damaged].concat());
            assert_eq!(decoded.pixels, [0x55, 0x55]);
            assert!(decoded.error.unwrap().to_string().contains(cause));
        }
    }

    #[test]
    fn other_depths_are_refused() {
        assert!(new(&setup(Compression::NEXT, 1, 8)).err().unwrap().to_string().contains("2 bits, not 8"));
    }
}
