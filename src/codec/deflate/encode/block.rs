//! Writes one block in the shortest of the three forms: stored, fixed or dynamic.

use super::bits::StreamBits;
use super::tokens::{FIRST_DISTANCE_SLOT, FIRST_LENGTH_SLOT, PackedToken, SLOTS, SymbolCounts};
use crate::codec::deflate::alphabet::*;
use crate::codec::prefix_code::runs::{LengthRuns, run_size};
use crate::codec::prefix_code::{CodeWord, code_lengths, words_by_symbol};

const LONGEST_STORED: usize = u16::MAX as usize;

pub fn write_stored(bytes: &[u8], last: bool, writer: &mut StreamBits<'_>) {
    for start in (0..bytes.len().max(1)).step_by(LONGEST_STORED) {
        let part = &bytes[start..bytes.len().min(start + LONGEST_STORED)];
        writer.put(u64::from(last && start + part.len() == bytes.len()), 3);
        writer.put_bytes(&(part.len() as u32 | !(part.len() as u32) << 16).to_le_bytes());
        writer.put_bytes(part);
    }
}

/// Writes `bytes` as a block. `tokens` is their parse, and `counts` counts its symbols.
#[inline(always)]
pub fn write(bytes: &[u8], tokens: &[PackedToken], counts: &SymbolCounts, last: bool, writer: &mut StreamBits<'_>) {
    let mut counts = counts.clone();
    counts.main[END_OF_BLOCK] = 1;
    let main = code_lengths(&counts.main, LONGEST_CODE);
    let distances = code_lengths(&counts.distances, LONGEST_CODE);
    let header = DynamicHeader::new(&main, &distances);
    let dynamic_bits = header.bits() + body_bits(&counts, &main, &distances);
    let fixed_bits = body_bits(&counts, &FIXED_MAIN, &FIXED_DISTANCES);
    if dynamic_bits.min(fixed_bits) > 8 * (bytes.len() + 4) {
        return write_stored(bytes, last, writer);
    }
    let slots = if dynamic_bits < fixed_bits {
        writer.put(u64::from(last) | 2 << 1, 3);
        header.write(writer);
        SlotCodes::new(&main, &distances)
    } else {
        writer.put(u64::from(last) | 1 << 1, 3);
        SlotCodes::new(&FIXED_MAIN, &FIXED_DISTANCES)
    };
    slots.write(tokens, writer);
}

fn weighed(counts: &[u32], bits: impl Iterator<Item = u8>) -> usize {
    counts.iter().zip(bits).map(|(&count, bits)| count * u32::from(bits)).sum::<u32>() as usize
}

fn extra_bits(spans: &[Span]) -> impl Iterator<Item = u8> {
    spans.iter().map(|span| span.extra_bits)
}

fn body_bits(counts: &SymbolCounts, main: &[u8], distances: &[u8]) -> usize {
    weighed(&counts.main, main.iter().copied())
        + weighed(&counts.main[FIRST_LENGTH..], extra_bits(&LENGTHS))
        + weighed(&counts.distances, distances.iter().copied())
        + weighed(&counts.distances, extra_bits(&DISTANCES))
}

/// The header of a dynamic block (RFC 1951, 3.2.7).
struct DynamicHeader {
    /// How many symbols of each alphabet have their length stored.
    main: usize,
    distances: usize,
    lengths: LengthRuns,
}

impl DynamicHeader {
    fn new(main: &[u8], distances: &[u8]) -> Self {
        let used = |lengths: &[u8]| lengths.iter().rposition(|&length| length > 0).map_or(1, |last| last + 1);
        let (main, distances) = (&main[..used(main)], &distances[..used(distances)]);
        Self { main: main.len(), distances: distances.len(), lengths: LengthRuns::new(&[main, distances].concat()) }
    }

    fn bits(&self) -> usize {
        let run_bits = |&(symbol, _): &(u8, u8)| self.lengths.symbol_lengths[usize::from(symbol)] + run_size(symbol).1;
        let runs: usize = self.lengths.runs.iter().map(run_bits).map(usize::from).sum();
        5 + 5 + 4 + 3 * self.lengths.listed(&HEADER_ORDER).len() + runs
    }

    fn write(&self, writer: &mut StreamBits<'_>) {
        let (listed, symbol_lengths) = (self.lengths.listed(&HEADER_ORDER), &self.lengths.symbol_lengths);
        writer.put((self.main - FIRST_LENGTH) as u64, 5);
        writer.put(self.distances as u64 - 1, 5);
        writer.put(listed.len() as u64 - 4, 4);
        listed.iter().for_each(|&symbol| writer.put(symbol_lengths[symbol].into(), 3));
        let words = words_by_symbol::<false>(symbol_lengths);
        for &(symbol, extra) in &self.lengths.runs {
            let CodeWord { bits, length, .. } = words[usize::from(symbol)];
            writer.put(u64::from(bits) | u64::from(extra) << length, (length + run_size(symbol).1).into());
        }
    }
}

#[derive(Clone, Copy, Default)]
struct SlotCode {
    bits: u32,
    /// The length of the code word alone. A distance's extra bits follow it.
    code_length: u8,
    length: u8,
}

/// The bits to write for each slot of tokens.
struct SlotCodes {
    slots: [SlotCode; SLOTS],
    end_of_block: CodeWord,
}

impl SlotCodes {
    fn new(main: &[u8], distances: &[u8]) -> Self {
        let (main, distances) = (words_by_symbol::<false>(main), words_by_symbol::<false>(distances));
        let slot = |code: CodeWord, extra: usize, extra_bits: u8| SlotCode {
            bits: code.bits | (extra as u32) << code.length,
            code_length: code.length,
            length: code.length + extra_bits,
        };
        let mut slots = [SlotCode::default(); SLOTS];
        for index in 0..FIRST_LENGTH_SLOT {
            let length = index + SHORTEST_MATCH;
            let symbol = length_symbol(length);
            let Span { base, extra_bits } = LENGTHS[symbol];
            slots[index] = slot(main[index], 0, 0);
            slots[FIRST_LENGTH_SLOT + index] =
                slot(main[FIRST_LENGTH + symbol], length - usize::from(base), extra_bits);
        }
        for (symbol, span) in DISTANCES.iter().enumerate() {
            slots[FIRST_DISTANCE_SLOT + symbol] = slot(distances[symbol], 0, span.extra_bits);
        }
        Self { slots, end_of_block: main[END_OF_BLOCK] }
    }

    /// Returns a token's bits, of which there are at most 28, and their count.
    #[inline(always)]
    fn code(&self, token: PackedToken) -> (u64, u32) {
        let slot = &self.slots[token as usize % SLOTS];
        ((slot.bits | (token >> 16).wrapping_shl(slot.code_length.into())).into(), slot.length.into())
    }

    #[inline(always)]
    fn write(&self, tokens: &[PackedToken], writer: &mut StreamBits<'_>) {
        // A local copy can stay in registers.
        let mut local = StreamBits { bytes: &mut *writer.bytes, end: writer.end, pending: writer.pending };
        let join =
            |first: (u64, u32), second: (u64, u32)| (first.0 | second.0.wrapping_shl(first.1), first.1 + second.1);
        let (fours, rest) = tokens.as_chunks();
        for &[a, b, c, d] in fours {
            let (front, back) = (join(self.code(a), self.code(b)), join(self.code(c), self.code(d)));
            let (bits, count) = join(front, back);
            if count <= 56 {
                local.put(bits, count);
            } else {
                local.put(front.0, front.1);
                local.put(back.0, back.1);
            }
        }
        rest.iter().map(|&token| self.code(token)).for_each(|(bits, count)| local.put(bits, count));
        local.put(self.end_of_block.bits.into(), self.end_of_block.length.into());
        (writer.end, writer.pending) = (local.end, local.pending);
    }
}
