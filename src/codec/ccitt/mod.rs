//! CCITT Modified Huffman, Group 3 and Group 4 (ITU-T T.4 and T.6; TIFF 6.0, sections 10 and 11).

mod bits;
mod changes;
mod codes;
mod decoder;
mod encoder;
mod framing;
mod lookup;
mod mode_series;
mod read_clean;
mod read_damaged;
mod rows;
mod scheme;
mod write_row;

#[cfg(test)]
mod tests;

pub(crate) use decoder::RunDecoder;

use super::{FaxFraming, Setup, Shape, bilevel};
use crate::tags::Compression;
use crate::{Error, Result};

pub(super) use scheme::SCHEMES;

/// This limit leaves room to add a run to any position in a row without overflow, signed or not.
const MAX_WIDTH: u32 = 1 << 30;

/// The variant of CCITT coding that the Compression value and the options select.
#[derive(Clone, Copy)]
struct FaxCoding {
    group4: bool,
    /// T.4's K: in Group 3, one row in this many is coded on its own.
    cycle: u32,
    fill_bits: bool,
    framing: FaxFraming,
}

impl FaxCoding {
    fn new(setup: &Setup) -> Result<Self> {
        bilevel::check_samples("CCITT", setup)?;
        let options = setup.options.fax;
        let framing = options.framing.unwrap_or(FaxFraming::usual(setup.compression));
        if ![1, 8, 16].contains(&framing.row_alignment) {
            return Err(Error::usage(format!("CCITT rows align to 1, 8 or 16 bits, not {}", framing.row_alignment)));
        }
        let cycle = match (setup.compression, options.two_dimensional, options.fine_resolution) {
            (Compression::GROUP3, true, true) => 4,
            (Compression::GROUP3, true, false) => 2,
            _ => 1,
        };
        Ok(Self { group4: setup.compression == Compression::GROUP4, cycle, fill_bits: options.fill_bits, framing })
    }

    /// Whether this is 2-D Group 3.
    fn two_dimensional(self) -> bool {
        self.cycle > 1
    }

    /// Whether `row` is coded in 2-D, for data that has no tag bits to say so.
    fn refers_to_row_above(self, row: u32) -> bool {
        self.group4 || row & (self.cycle - 1) != 0
    }
}

fn check_shape(shape: Shape) -> Result<()> {
    if !(1..=MAX_WIDTH).contains(&shape.width) {
        return Err(Error::unsupported(format!("a CCITT row has 1 to {MAX_WIDTH} pixels, not {}", shape.width)));
    }
    bilevel::check_rows("CCITT", shape)
}
