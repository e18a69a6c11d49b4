//! The symbols and codes of RFC 1951, 3.2.

/// How far back a match may reach.
pub const WINDOW: usize = 1 << 15;
pub const SHORTEST_MATCH: usize = 3;
pub const LONGEST_MATCH: usize = 258;
pub const LONGEST_CODE: u8 = 15;

pub const END_OF_BLOCK: usize = 256;
pub const FIRST_LENGTH: usize = 257;
/// Literals, the end of block and lengths share the main alphabet.
pub const MAIN_SYMBOLS: usize = FIRST_LENGTH + LENGTHS.len();
pub const DISTANCE_SYMBOLS: usize = 30;

/// The order in which a block header stores the code lengths of the run symbols.
pub const HEADER_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// The values of one symbol: `base` plus the number in the bits after its code.
#[derive(Clone, Copy)]
pub struct Span {
    pub base: u16,
    pub extra_bits: u8,
}

/// Consecutive spans. The first two groups of `group` symbols have no extra bits, and each later group has one more.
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
