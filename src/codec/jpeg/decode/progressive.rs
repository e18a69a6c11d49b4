//! One block's share of a progressive Huffman-coded scan (T.81, G.1.2).

use super::bits::Bits;
use super::huffman::Lookup;
use crate::codec::jpeg::batch::Block;
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::tables::ZIGZAG;

/// The coefficient at `place` in the order of coding. Damaged data may overshoot, and then hits the last.
fn coefficient(block: &mut Block, place: usize) -> &mut i16 {
    &mut block[usize::from(ZIGZAG[place.min(63)])]
}

/// The blocks in a run of empty bands, from the high half of its symbol.
fn run_length(bits: &mut Bits, size: u8) -> u32 {
    (1 << size) + bits.take(size.into())
}

/// Reads the high bits of a band. `empty_bands` counts the blocks still to come that have none.
pub(super) fn first_band(scan: &Scan, table: &Lookup, bits: &mut Bits, empty_bands: &mut u32, block: &mut Block) {
    let mut place = usize::from(scan.first);
    while *empty_bands == 0 && place <= scan.last.into() {
        let symbol = table.symbol(bits);
        let (zeros, size) = (symbol >> 4, symbol & 15);
        place += usize::from(zeros);
        if size != 0 {
            *coefficient(block, place) = bits.take_signed(size.into()) << scan.shift;
        } else if zeros != 15 {
            *empty_bands = run_length(bits, zeros);
        }
        place += 1;
    }
    *empty_bands = empty_bands.saturating_sub(1);
}

/// Reads one more bit of a band.
pub(super) fn refine_band(scan: &Scan, table: &Lookup, bits: &mut Bits, empty_bands: &mut u32, block: &mut Block) {
    let bit = 1i16 << scan.shift;
    let mut place = usize::from(scan.first);
    while place <= scan.last.into() {
        // In an empty band no zero stops the corrections.
        let (mut zeros, mut newcomer) = (u8::MAX, 0);
        if *empty_bands == 0 {
            let symbol = table.symbol(bits);
            match (symbol >> 4, symbol & 15) {
                (15, 0) => zeros = 15,
                (size, 0) => *empty_bands = run_length(bits, size),
                (run, _) => (zeros, newcomer) = (run, if bits.take(1) == 1 { bit } else { -bit }),
            }
        }
        while place <= scan.last.into() {
            let value = coefficient(block, place);
            if *value == 0 {
                let Some(fewer) = zeros.checked_sub(1) else { break };
                zeros = fewer;
            } else if bits.take(1) == 1 && *value & bit == 0 {
                *value = value.wrapping_add(value.signum() * bit);
            }
            place += 1;
        }
        if newcomer != 0 {
            *coefficient(block, place) = newcomer;
        }
        place += 1;
    }
    *empty_bands = empty_bands.saturating_sub(1);
}
