//! Writing one block, in the shortest of the three forms.

use super::bits::BitWriter;
use super::huffman::code_lengths;
use super::tokens::{Counts, FIRST_DISTANCE_SLOT, FIRST_LENGTH_SLOT, SLOTS, Token};
use crate::codec::deflate::alphabet::*;

const LONGEST_STORED: usize = u16::MAX as usize;
const LONGEST_HEADER_CODE: usize = 7;

pub fn write_stored(bytes: &[u8], last: bool, writer: &mut BitWriter<'_>) {
    for start in (0..bytes.len().max(1)).step_by(LONGEST_STORED) {
        let part = &bytes[start..bytes.len().min(start + LONGEST_STORED)];
        writer.put(u64::from(last && start + part.len() == bytes.len()), 3);
        writer.put_bytes(&(part.len() as u32 | !(part.len() as u32) << 16).to_le_bytes());
        writer.put_bytes(part);
    }
}

/// Writes `bytes`, of which `tokens` are the parse and `counts` its symbols.
#[inline(always)]
pub fn write(bytes: &[u8], tokens: &[Token], counts: &Counts, last: bool, writer: &mut BitWriter<'_>) {
    let mut counts = counts.clone();
    counts.main[END_OF_BLOCK] = 1;
    let main: [u8; MAIN_SYMBOLS] = code_lengths(&counts.main, LONGEST_CODE);
    let distances: [u8; DISTANCE_SYMBOLS] = code_lengths(&counts.distances, LONGEST_CODE);
    let header = Header::new(&main, &distances);
    let dynamic_bits = header.bits() + body_bits(&counts, &main, &distances);
    let fixed_bits = body_bits(&counts, &FIXED_MAIN, &FIXED_DISTANCES);
    if dynamic_bits.min(fixed_bits) > 8 * (bytes.len() + 4) {
        return write_stored(bytes, last, writer);
    }
    let slots = if dynamic_bits < fixed_bits {
        writer.put(u64::from(last) | 2 << 1, 3);
        header.write(writer);
        Slots::new(&main, &distances)
    } else {
        writer.put(u64::from(last) | 1 << 1, 3);
        Slots::new(&FIXED_MAIN, &FIXED_DISTANCES)
    };
    slots.write(tokens, writer);
}

fn weighed(counts: &[u32], bits: impl Iterator<Item = u8>) -> usize {
    counts.iter().zip(bits).map(|(&count, bits)| count * u32::from(bits)).sum::<u32>() as usize
}

fn extra_bits(spans: &[Span]) -> impl Iterator<Item = u8> {
    spans.iter().map(|span| span.extra_bits)
}

fn body_bits(counts: &Counts, main: &[u8], distances: &[u8]) -> usize {
    weighed(&counts.main, main.iter().copied())
        + weighed(&counts.main[FIRST_LENGTH..], extra_bits(&LENGTHS))
        + weighed(&counts.distances, distances.iter().copied())
        + weighed(&counts.distances, extra_bits(&DISTANCES))
}

/// The code of each symbol.
fn codes_of<const N: usize>(lengths: &[u8]) -> [Code; N] {
    let (mut list, mut codes) = (Vec::new(), [Code::default(); N]);
    assign_codes(lengths, &mut list);
    list.into_iter().for_each(|code| codes[usize::from(code.symbol)] = code);
    codes
}

/// The code lengths of a dynamic block, run-length coded (RFC 1951, 3.2.7).
struct Header {
    main: usize,
    distances: usize,
    listed: usize,
    /// Symbols and their extra bits.
    items: Vec<(u8, u8)>,
    counts: [u32; HEADER_ORDER.len()],
    lengths: [u8; HEADER_ORDER.len()],
}

impl Header {
    fn new(main: &[u8], distances: &[u8]) -> Self {
        let used = |lengths: &[u8]| lengths.iter().rposition(|&length| length > 0).map_or(1, |last| last + 1);
        let (main, distances) = (&main[..used(main)], &distances[..used(distances)]);
        let mut items = Vec::with_capacity(main.len() + distances.len());
        for run in [main, distances].concat().chunk_by(PartialEq::eq) {
            let (length, mut left) = (run[0], run.len());
            if length > 0 {
                items.push((length, 0));
                left -= 1;
            }
            while left >= REPEATS[0].base.into() {
                let kind = if length > 0 { 0 } else { 1 + usize::from(left >= REPEATS[2].base.into()) };
                let base = usize::from(REPEATS[kind].base);
                let extra = (left - base).min((1 << REPEATS[kind].extra_bits) - 1);
                items.push(((REPEAT_PREVIOUS + kind) as u8, extra as u8));
                left -= base + extra;
            }
            items.extend(std::iter::repeat_n((length, 0), left));
        }
        let mut counts = [0; HEADER_ORDER.len()];
        items.iter().for_each(|&(symbol, _)| counts[usize::from(symbol)] += 1);
        let lengths = code_lengths(&counts, LONGEST_HEADER_CODE);
        let listed = used(&HEADER_ORDER.map(|symbol| lengths[symbol])).max(4);
        Self { main: main.len(), distances: distances.len(), listed, items, counts, lengths }
    }

    fn bits(&self) -> usize {
        let repeats = weighed(&self.counts[REPEAT_PREVIOUS..], extra_bits(&REPEATS));
        5 + 5 + 4 + 3 * self.listed + weighed(&self.counts, self.lengths.into_iter()) + repeats
    }

    fn write(&self, writer: &mut BitWriter<'_>) {
        writer.put((self.main - FIRST_LENGTH) as u64, 5);
        writer.put(self.distances as u64 - 1, 5);
        writer.put(self.listed as u64 - 4, 4);
        HEADER_ORDER[..self.listed].iter().for_each(|&symbol| writer.put(self.lengths[symbol].into(), 3));
        let codes: [Code; HEADER_ORDER.len()] = codes_of(&self.lengths);
        for &(symbol, extra) in &self.items {
            let code = codes[usize::from(symbol)];
            let extra_bits =
                usize::from(symbol).checked_sub(REPEAT_PREVIOUS).map_or(0, |kind| REPEATS[kind].extra_bits);
            writer.put(u64::from(code.bits) | u64::from(extra) << code.length, (code.length + extra_bits).into());
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    bits: u32,
    /// Where the extra bits of a distance go.
    code_length: u8,
    length: u8,
}

/// What to write for each token.
struct Slots {
    slots: [Slot; SLOTS],
    end_of_block: Code,
}

impl Slots {
    fn new(main: &[u8], distances: &[u8]) -> Self {
        let main: [Code; FIXED_MAIN.len()] = codes_of(main);
        let distances: [Code; FIXED_DISTANCES.len()] = codes_of(distances);
        let slot = |code: Code, extra: usize, extra_bits: u8| Slot {
            bits: u32::from(code.bits) | (extra as u32) << code.length,
            code_length: code.length,
            length: code.length + extra_bits,
        };
        let mut slots = [Slot::default(); SLOTS];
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

    /// At most 28 bits, and their count.
    #[inline(always)]
    fn code(&self, token: Token) -> (u64, u32) {
        let slot = &self.slots[token as usize % SLOTS];
        ((slot.bits | (token >> 16).wrapping_shl(slot.code_length.into())).into(), slot.length.into())
    }

    #[inline(always)]
    fn write(&self, tokens: &[Token], writer: &mut BitWriter<'_>) {
        // A copy that can live in registers.
        let mut local = BitWriter { bytes: &mut *writer.bytes, end: writer.end, pending: writer.pending };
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
