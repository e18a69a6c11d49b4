//! ThunderScan: 4-bit pixels as runs, small steps and plain values. Read only.
//!
//! The top two bits of each byte say what its other six are. Each row starts afresh, from a pixel of 0.

mod scheme;

use super::{Decoder, Input, Setup, Shape, Shortfall};
use crate::limits::{Budget, Buffer};
use crate::sample::pack;
use crate::{Error, Result, Warnings};

pub(super) use scheme::SCHEMES;

/// The differences that 2- and 3-bit fields stand for. `None` is a filler that gives no pixel.
const SMALL_DELTAS: [Option<i8>; 4] = [Some(0), Some(1), None, Some(-1)];
const LARGE_DELTAS: [Option<i8>; 8] = [Some(0), Some(1), Some(2), Some(3), None, Some(-3), Some(-2), Some(-1)];

/// The pixels that one byte of differences gives: their number, and each one's difference from the pixel before the
/// byte.
#[derive(Clone, Copy)]
struct Deltas {
    count: u8,
    offsets: [u8; 3],
}

/// The table is indexed by the low seven bits of the byte, which are 64 or more for 2-bit fields.
static DELTAS: [Deltas; 128] = {
    let mut table = [Deltas { count: 0, offsets: [0; 3] }; 128];
    let mut byte = 0;
    while byte < 128 {
        let fields = match byte {
            64.. => [SMALL_DELTAS[byte >> 4 & 3], SMALL_DELTAS[byte >> 2 & 3], SMALL_DELTAS[byte & 3]],
            _ => [LARGE_DELTAS[byte >> 3], LARGE_DELTAS[byte & 7], None],
        };
        let (mut field, mut offset) = (0, 0);
        while field < 3 {
            if let Some(step) = fields[field] {
                offset += step;
                table[byte].offsets[table[byte].count as usize] = offset as u8;
                table[byte].count += 1;
            }
            field += 1;
        }
        byte += 1;
    }
    table
};

/// The most pixels that one byte stands for, rounded up.
const MAX_PIXELS: usize = 64;

fn new(setup: &Setup) -> Result<Box<dyn Decoder>> {
    if setup.bits != 4 || setup.samples != 1 {
        return Err(Error::unsupported(format!(
            "ThunderScan holds one sample of 4 bits, not {} of {} bits",
            setup.samples, setup.bits
        )));
    }
    let (budget, pixels) = (setup.budget.clone(), Buffer::default());
    Ok(Box::new(ThunderScanDecoder { budget, pixels, width: 0, row_bytes: 1, rows: 0, rows_done: 0 }))
}

struct ThunderScanDecoder {
    budget: Budget,
    /// One row with a byte for each pixel, plus room for the last code to overshoot.
    pixels: Buffer,
    width: usize,
    row_bytes: usize,
    rows: u32,
    rows_done: u32,
}

impl Decoder for ThunderScanDecoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        (self.width, self.row_bytes, self.rows, self.rows_done) =
            (shape.width as usize, shape.row_bytes, shape.rows, 0);
        self.budget.scratch(&mut self.pixels, self.width.saturating_add(MAX_PIXELS), "a ThunderScan row").map(drop)
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        for (index, row) in out.chunks_mut(self.row_bytes).enumerate() {
            self.read_row(input, warnings).map_err(|error| Shortfall { produced: index * self.row_bytes, error })?;
            pack(&self.pixels[..self.width], 4, row);
            self.rows_done += 1;
        }
        Ok(())
    }
}

impl ThunderScanDecoder {
    fn read_row(&mut self, input: &mut dyn Input, warnings: &mut Warnings) -> Result<()> {
        // Only the low four bits of a pixel count.
        let (mut count, mut pixel) = (0, 0u8);
        loop {
            let mut used = 0;
            for &code in input.window() {
                if count >= self.width {
                    break;
                }
                used += 1;
                let place = &mut self.pixels[count..count + MAX_PIXELS];
                match code >> 6 {
                    0 => {
                        place.fill(pixel);
                        count += usize::from(code);
                        if count > self.width {
                            warnings.warn("thunderscan-overlong-run", "a ThunderScan run is cut at the end of its row");
                        }
                    }
                    3 => (place[0], pixel, count) = (code, code, count + 1),
                    _ => {
                        let Deltas { count: made, offsets } = DELTAS[usize::from(code & 0x7f)];
                        place[..3].copy_from_slice(&offsets.map(|offset| pixel.wrapping_add(offset)));
                        pixel = pixel.wrapping_add(offsets[usize::from(made.saturating_sub(1))]);
                        count += usize::from(made);
                    }
                }
            }
            input.consume(used);
            if count >= self.width {
                return Ok(());
            }
            if !input.refill()? {
                let (done, rows) = (self.rows_done, self.rows);
                return Err(Error::format(format!("the ThunderScan data ends after {done} of {rows} rows")));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::testing::{Decoded, decode, noise, setup, shape};
    use crate::tags::Compression;

    fn read(width: u32, height: u32, data: &[u8]) -> Decoded {
        let setup = setup(Compression::THUNDERSCAN, 1, 4);
        decode(&setup, shape(&setup, width, height), data)
    }

    #[test]
    fn each_kind_of_code_gives_its_pixels() {
        // The value 14; a run of 2; steps of 1, none, 1; steps of -3 and 2; steps of 0, -1, -1. Then a run from 0.
        let decoded = read(9, 2, &[0xce, 0x02, 0b0101_1001, 0b1010_1010, 0b0100_1111, 0x08, 0b1001_1100]);
        assert_eq!(decoded.pixels, [0xee, 0xef, 0x0d, 0xff, 0xe0, 0, 0, 0, 0, 0x30]);
        assert!(decoded.error.is_none() && decoded.warnings.as_slice().is_empty());
    }

    #[test]
    fn a_run_stops_at_the_end_of_its_row() {
        let decoded = read(4, 2, &[0xc5, 0x3f, 0xc6, 0x03]);
        assert_eq!(decoded.pixels, [0x55, 0x55, 0x66, 0x66]);
        assert!(decoded.warnings.contains("thunderscan-overlong-run"));
    }

    #[test]
    fn short_data_gives_the_rows_before_it() {
        let decoded = read(2, 3, &[0xc1, 0xc2, 0xc3]);
        assert_eq!(decoded.pixels, [0x12]);
        assert_eq!(decoded.error.unwrap().to_string(), "the ThunderScan data ends after 1 of 3 rows");
    }

    #[test]
    fn any_bytes_make_rows() {
        for width in 1..70 {
            assert_eq!(read(width, 5, &noise(1000, width.into())).pixels.len(), 5 * width.div_ceil(2) as usize);
        }
    }

    #[test]
    fn other_depths_are_refused() {
        assert!(new(&setup(Compression::THUNDERSCAN, 1, 8)).err().unwrap().to_string().contains("not 1 of 8 bits"));
    }
}
