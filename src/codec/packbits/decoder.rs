//! The PackBits decoder.

use fearless_simd::{Level, dispatch};

use super::{LONGEST, STEP};
use crate::codec::{Decoder, Input, Setup, Shape, Shortfall};
use crate::{Error, Result, Warnings};

const NO_OPERATION: u8 = 0x80;

pub fn new(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(PackBitsDecoder { has_plain_rows: setup.subsampling == (1, 1), ..Default::default() }))
}

#[derive(Default)]
struct PackBitsDecoder {
    /// This is false for subsampled YCbCr. Writers disagree on what its rows are, so a run across two gets no warning.
    has_plain_rows: bool,
    row_bytes: usize,
    rows: u32,
    rows_done: u32,
    /// How many bytes of the current packet have not been produced yet.
    remaining: usize,
    /// The byte that the current packet repeats, or `None` for a literal.
    repeated: Option<u8>,
}

impl Decoder for PackBitsDecoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        *self =
            Self { row_bytes: shape.row_bytes, rows: shape.rows, rows_done: 0, remaining: 0, repeated: None, ..*self };
        Ok(())
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let mut produced = 0;
        while produced < out.len() {
            let row_end = out.len().min(produced + self.row_bytes);
            while produced < row_end {
                let (window, rest, wanted) = (input.window(), &mut out[produced..], row_end - produced);
                let (used, made) = self.unpack(window, rest, wanted);
                input.consume(used);
                produced += made;
                if used + made == 0 && !input.refill().map_err(|error| Shortfall { produced, error })? {
                    let message = format!("the PackBits data ends after {} of {} rows", self.rows_done, self.rows);
                    return Err(Shortfall { produced, error: Error::format(message) });
                }
            }
            self.rows_done += 1;
            if self.remaining > 0 && self.rows_done < self.rows && self.has_plain_rows {
                warnings.warn("packbits-run-crosses-rows", "a PackBits run goes on into the next row");
            } else if self.remaining > 0 && self.rows_done == self.rows {
                warnings.warn("packbits-overlong-run", "a PackBits run goes past the last pixel; the rest is ignored");
            }
        }
        Ok(())
    }
}

impl PackBitsDecoder {
    /// Produces up to `wanted` bytes, and may overwrite the rest of `out`. Returns the bytes consumed and produced.
    fn unpack(&mut self, data: &[u8], out: &mut [u8], wanted: usize) -> (usize, usize) {
        let (mut used, mut made) = (0, 0);
        if self.remaining == 0 {
            (used, made) = dispatch!(Level::new(), _ => unpack_by_steps(data, out, wanted));
        }
        while made < wanted {
            let was_open = self.remaining > 0;
            if !was_open {
                let (header_bytes, remaining, repeated) = match data[used..] {
                    [NO_OPERATION, ..] => (1, 0, None),
                    [header @ ..NO_OPERATION, ..] => (1, usize::from(header) + 1, None),
                    [header, byte, ..] => (2, 257 - usize::from(header), Some(byte)),
                    _ => break,
                };
                (used, self.remaining, self.repeated) = (used + header_bytes, remaining, repeated);
            }
            let mut count = self.remaining.min(wanted - made);
            if let Some(byte) = self.repeated {
                out[made..][..count].fill(byte);
            } else {
                count = count.min(data.len() - used);
                out[made..][..count].copy_from_slice(&data[used..][..count]);
                used += count;
            }
            made += count;
            self.remaining -= count;
            if was_open || self.remaining > 0 {
                break;
            }
        }
        (used, made)
    }
}

/// The fast path. It decodes whole packets while both buffers have room for copies of a fixed size.
#[inline(always)]
fn unpack_by_steps(data: &[u8], out: &mut [u8], wanted: usize) -> (usize, usize) {
    let (mut used, mut made) = (0, 0);
    while made < wanted {
        let Some([header, packet @ ..]) = data.get(used..used + 1 + STEP) else { break };
        let Some(place) = out.get_mut(made..made + STEP) else { break };
        if *header < NO_OPERATION {
            let count = usize::from(*header) + 1;
            if made + count > wanted {
                break;
            }
            place.copy_from_slice(packet);
            if count > STEP {
                let (from, to) = (data.get(used + 1..used + 1 + LONGEST), out.get_mut(made..made + LONGEST));
                let (Some(from), Some(to)) = (from, to) else { break };
                to.copy_from_slice(from);
            }
            (used, made) = (used + 1 + count, made + count);
        } else if *header > NO_OPERATION {
            let count = 257 - usize::from(*header);
            if made + count > wanted {
                break;
            }
            place.fill(packet[0]);
            if count > STEP {
                let Some(to) = out.get_mut(made..made + LONGEST) else { break };
                to.fill(packet[0]);
            }
            (used, made) = (used + 2, made + count);
        } else {
            used += 1;
        }
    }
    (used, made)
}
