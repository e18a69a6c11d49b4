//! Decodes one block of a progressive Huffman-coded scan (T.81, G.1.2).

use super::bits::ScanBits;
use super::huffman::HuffmanDecoder;
use crate::codec::jpeg::batch::Block;
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::tables::ZIGZAG;

/// The coefficient at `place` in the order of coding. Damaged data may overshoot, and then changes the last one.
fn coefficient(block: &mut Block, place: usize) -> &mut i16 {
    &mut block[usize::from(ZIGZAG[place.min(63)])]
}

/// Reads how many blocks an end-of-band run covers. `size` is the high half of its symbol.
fn run_length(bits: &mut ScanBits, size: u8) -> u32 {
    (1 << size) + bits.take(size.into())
}

/// Reads the high bits of a band. `end_of_band_run` counts the blocks still to come whose band is empty.
pub(super) fn first_band(
    scan: &Scan,
    table: &HuffmanDecoder,
    bits: &mut ScanBits,
    end_of_band_run: &mut u32,
    block: &mut Block,
) {
    let mut place = usize::from(scan.first);
    while *end_of_band_run == 0 && place <= scan.last.into() {
        let symbol = table.symbol(bits);
        let (zeros, size) = (symbol >> 4, symbol & 15);
        place += usize::from(zeros);
        if size != 0 {
            *coefficient(block, place) = bits.take_signed(size.into()) << scan.shift;
        } else if zeros != 15 {
            *end_of_band_run = run_length(bits, zeros);
        }
        place += 1;
    }
    *end_of_band_run = end_of_band_run.saturating_sub(1);
}

/// Reads one more bit of a band.
pub(super) fn refine_band(
    scan: &Scan,
    table: &HuffmanDecoder,
    bits: &mut ScanBits,
    end_of_band_run: &mut u32,
    block: &mut Block,
) {
    let bit = 1i16 << scan.shift;
    let mut place = usize::from(scan.first);
    while place <= scan.last.into() {
        // Within an end-of-band run, all remaining coefficients get their correction bits, whatever zeros lie between.
        let (mut zeros, mut new_value) = (u8::MAX, 0);
        if *end_of_band_run == 0 {
            let symbol = table.symbol(bits);
            match (symbol >> 4, symbol & 15) {
                (15, 0) => zeros = 15,
                (size, 0) => *end_of_band_run = run_length(bits, size),
                (run, _) => (zeros, new_value) = (run, if bits.take(1) == 1 { bit } else { -bit }),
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
        if new_value != 0 {
            *coefficient(block, place) = new_value;
        }
        place += 1;
    }
    *end_of_band_run = end_of_band_run.saturating_sub(1);
}
