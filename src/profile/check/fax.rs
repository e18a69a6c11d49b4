//! Looks at how a CCITT segment starts and ends (TIFF 6.0 section 11), which its decoder does not mind.

use super::findings::Faults;
use super::rule::Fault;
use crate::tags::{self, Compression};
use crate::{Extent, Page, Result};

/// An EOL code is this many zeros and a one.
const END_OF_LINE_ZEROS: u32 = 11;
/// Two EOL codes.
const END_OF_BLOCK: u128 = 0x001_001;
const EDGE_BYTES: u64 = size_of::<u128>() as u64;

/// The bits of a few bytes, the first bit highest, filled up with zeros.
fn bits_at(page: &Page, offset: u64, length: u64) -> Result<u128> {
    let mut bytes = [0; EDGE_BYTES as usize];
    page.container().read(offset, &mut bytes[..length as usize])?;
    let is_reversed = page.directory().integer(tags::FILL_ORDER) == Some(2u16);
    Ok(u128::from_be_bytes(if is_reversed { bytes.map(u8::reverse_bits) } else { bytes }))
}

pub(super) fn examine(page: &Page, index: u32, extent: Extent, faults: &mut Faults) -> Result<()> {
    let (word, length) = (page.layout().segment_word(), extent.length.min(EDGE_BYTES));
    let is_two_dimensional = page.directory().integer::<u32>(tags::T4_OPTIONS).is_some_and(|flags| flags & 1 != 0);
    match page.layout().compression {
        Compression::GROUP3 if is_two_dimensional => {
            let bits = bits_at(page, extent.offset, length)?;
            // The bit after an EOL code is 1 if the row does not refer to the one above.
            let zeros = bits.leading_zeros();
            if (END_OF_LINE_ZEROS..u128::BITS - 1).contains(&zeros) && (bits << (zeros + 1)).leading_ones() == 0 {
                faults.note(Fault::FaxFirstRow, format_args!("{word} {index} starts with a row that is coded in 2-D"));
            }
        }
        Compression::GROUP4 => {
            let bits = bits_at(page, extent.end() - length, length)?;
            if bits == 0 || (bits >> bits.trailing_zeros()) & 0xff_ffff != END_OF_BLOCK {
                faults.note(Fault::FaxEndOfBlock, format_args!("{word} {index} does not end with EOFB"));
            }
        }
        _ => {}
    }
    Ok(())
}
