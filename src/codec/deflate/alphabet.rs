//! The symbols and codes of RFC 1951, 3.2.

/// How far back a match may reach.
pub const WINDOW: usize = 1 << 15;
pub const SHORTEST_MATCH: usize = 3;
pub const LONGEST_MATCH: usize = 258;
pub const LONGEST_CODE: usize = 15;

pub const END_OF_BLOCK: usize = 256;
pub const FIRST_LENGTH: usize = 257;
/// Literals, the end of block and lengths share the main alphabet.
pub const MAIN_SYMBOLS: usize = FIRST_LENGTH + LENGTHS.len();
pub const DISTANCE_SYMBOLS: usize = 30;

/// The order in which a block header lists the lengths of its own code.
pub const HEADER_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
pub const REPEAT_PREVIOUS: usize = 16;
/// The counts that header symbols 16 (the previous length), 17 and 18 (zero) stand for.
pub const REPEATS: [Span; 3] =
    [Span { base: 3, extra_bits: 2 }, Span { base: 3, extra_bits: 3 }, Span { base: 11, extra_bits: 7 }];

/// The values of one symbol: `base` plus the number in the bits after its code.
#[derive(Clone, Copy)]
pub struct Span {
    pub base: u16,
    pub extra_bits: u8,
}

/// Adjoining spans that double in size after every `group` symbols, but for the first two groups.
const fn spans<const N: usize>(mut base: u16, group: usize) -> [Span; N] {
    let mut spans = [Span { base, extra_bits: 0 }; N];
    let mut symbol = 0;
    while symbol < N {
        spans[symbol] = Span { base, extra_bits: (symbol / group).saturating_sub(1) as u8 };
        base += 1 << spans[symbol].extra_bits;
        symbol += 1;
    }
    spans
}

pub const LENGTHS: [Span; 29] = {
    let mut lengths = spans(SHORTEST_MATCH as u16, 4);
    lengths[28] = Span { base: LONGEST_MATCH as u16, extra_bits: 0 };
    lengths
};
pub const DISTANCES: [Span; DISTANCE_SYMBOLS] = spans(1, 2);

static LENGTH_SYMBOLS: [u8; LONGEST_MATCH + 1] = {
    let mut symbols = [0; LONGEST_MATCH + 1];
    let (mut length, mut symbol) = (SHORTEST_MATCH, 0);
    while length <= LONGEST_MATCH {
        if length == LENGTHS[symbol + 1].base as usize {
            symbol += 1;
        }
        symbols[length] = symbol as u8;
        length += 1;
    }
    symbols
};

/// The index of `length` in [`LENGTHS`].
#[inline(always)]
pub fn length_symbol(length: usize) -> usize {
    LENGTH_SYMBOLS[length].into()
}

/// The index of `distance` in [`DISTANCES`].
#[inline(always)]
pub fn distance_symbol(distance: usize) -> usize {
    let offset = distance - 1;
    let extra_bits = (offset | 2).ilog2() as usize - 1;
    2 * extra_bits + (offset >> extra_bits)
}

/// The code lengths of a fixed block, with two unused symbols in each alphabet.
pub const FIXED_MAIN: [u8; 288] = {
    let mut lengths = [8; 288];
    let mut symbol = 144;
    while symbol < 280 {
        lengths[symbol] = if symbol < 256 { 9 } else { 7 };
        symbol += 1;
    }
    lengths
};
pub const FIXED_DISTANCES: [u8; 32] = [5; 32];

/// A symbol's Huffman code, first bit lowest.
#[derive(Clone, Copy, Default)]
pub struct Code {
    pub symbol: u16,
    pub bits: u16,
    pub length: u8,
}

/// Lists the codes that `lengths` define, shortest first. Returns how much of the code space is left over, which is
/// negative if they ask for more than there is.
pub fn assign_codes(lengths: &[u8], codes: &mut Vec<Code>) -> i32 {
    let mut symbols = [[0; FIXED_MAIN.len()]; LONGEST_CODE + 1];
    let mut counts = [0; LONGEST_CODE + 1];
    for (symbol, &length) in (0..).zip(lengths) {
        let length = usize::from(length) % counts.len();
        symbols[length][counts[length]] = symbol;
        counts[length] += 1;
    }
    codes.clear();
    let mut used = 0;
    for length in 1..=LONGEST_CODE {
        let space = 1 << (16 - length);
        codes.extend(symbols[length][..counts[length]].iter().enumerate().map(|(index, &symbol)| Code {
            symbol,
            bits: ((used + index as i32 * space) as u16).reverse_bits(),
            length: length as u8,
        }));
        used += counts[length] as i32 * space;
    }
    (1 << 16) - used
}
