//! Reads the prefix codes of an image (RFC 9649, 3.7.2.1).

use super::{LENGTH_ORDER, Pixel, alphabets, cut_short, damaged};
use crate::Result;
use crate::codec::low_first_bits::LowFirstBits;
use crate::codec::prefix_code::runs::{REPEAT_PREVIOUS, RUN_SYMBOLS, run_size};
use crate::codec::prefix_code::{CodeWord, Coverage, DecodingTable, TableEntry, canonical_code};

type SymbolTable = DecodingTable<1024, false>;

/// The words of the codes for green, red, blue, alpha and distances, before tables are made of them.
pub(super) struct GroupLengths([Vec<CodeWord>; 5]);

impl GroupLengths {
    pub fn read(bits: &mut LowFirstBits, cached_colours: usize) -> Result<Self> {
        let mut codes: [Vec<CodeWord>; 5] = Default::default();
        for (words, alphabet) in codes.iter_mut().zip(alphabets(cached_colours)) {
            let code = if bits.take(1) == 1 { read_simple(bits, alphabet) } else { read_normal(bits, alphabet) };
            *words = if bits.overran() { Err(cut_short()) } else { code }?;
        }
        Ok(Self(codes))
    }
}

/// The five codes that serve some part of an image. They are boxed, since together they would overflow a small stack.
pub(super) struct CodeGroup {
    pub green: Box<SymbolTable>,
    red: Box<SymbolTable>,
    blue: Box<SymbolTable>,
    alpha: Box<SymbolTable>,
    pub distance: Box<SymbolTable>,
    /// These are set if the code has only one symbol, which saves the look-ups.
    only_red_and_blue: Option<(u8, u8)>,
    only_alpha: Option<u8>,
}

impl CodeGroup {
    /// The memory of a group, without its subtables.
    pub const BYTES: usize = size_of::<Self>() + 5 * size_of::<SymbolTable>();

    pub fn new(GroupLengths([green, red, blue, alpha, distance]): &GroupLengths) -> Self {
        let only = |words: &[CodeWord]| if let [word] = words { Some(word.symbol as u8) } else { None };
        Self {
            green: boxed_table_of(green),
            red: boxed_table_of(red),
            blue: boxed_table_of(blue),
            alpha: boxed_table_of(alpha),
            distance: boxed_table_of(distance),
            only_red_and_blue: only(red).zip(only(blue)),
            only_alpha: only(alpha),
        }
    }

    pub fn subtable_bytes(&self) -> usize {
        [&self.green, &self.red, &self.blue, &self.alpha, &self.distance].iter().map(|table| table.heap_bytes()).sum()
    }

    /// Reads the red, blue and alpha that follow `green`. `ahead` holds at least the next 30 bits.
    #[inline(always)]
    pub fn rest_of_literal(&self, green: u8, mut ahead: u64, bits: &mut LowFirstBits) -> Pixel {
        let (red, blue) = match self.only_red_and_blue {
            Some(pair) => pair,
            None => (next_symbol(&self.red, &mut ahead, bits) as u8, next_symbol(&self.blue, &mut ahead, bits) as u8),
        };
        let alpha = match self.only_alpha {
            Some(alpha) => alpha,
            None => next_symbol(&self.alpha, &mut bits.peek(), bits) as u8,
        };
        [red, green, blue, alpha]
    }
}

/// Decodes the symbol at the start of `ahead`, which was peeked from `bits`, and moves both past it.
#[inline(always)]
pub(super) fn next_symbol<const SIZE: usize>(
    table: &DecodingTable<SIZE, false>,
    ahead: &mut u64,
    bits: &mut LowFirstBits,
) -> usize {
    let entry = table.find(*ahead);
    *ahead = ahead.wrapping_shr(entry.length());
    bits.position += entry.length() as usize;
    entry.value()
}

/// `words` is a complete code, or a lone symbol, which takes no bits.
fn table_of<const SIZE: usize>(words: &[CodeWord]) -> DecodingTable<SIZE, false> {
    let lone = TableEntry::new(words[0].symbol, 0);
    let mut table = DecodingTable::constant(lone);
    if words.len() > 1 {
        table.build(words, lone, TableEntry::of_symbol);
    }
    table
}

/// This is never inlined, so that only one table at a time passes through the stack.
#[inline(never)]
fn boxed_table_of(words: &[CodeWord]) -> Box<SymbolTable> {
    Box::new(table_of(words))
}

fn checked_words(lengths: &[u8]) -> Result<Vec<CodeWord>> {
    let mut words = Vec::new();
    let is_complete = canonical_code::<false>(lengths, &mut words) == Coverage::Complete;
    if is_complete || words.len() == 1 { Ok(words) } else { Err(damaged("code lengths make no prefix code")) }
}

/// Reads a code of one or two symbols.
fn read_simple(bits: &mut LowFirstBits, alphabet: usize) -> Result<Vec<CodeWord>> {
    let (has_second, first_bits) = (bits.take(1) == 1, if bits.take(1) == 1 { 8 } else { 1 });
    let first = bits.take(first_bits);
    let second = if has_second { bits.take(8) } else { first };
    if first.max(second) >= alphabet {
        return Err(damaged("a prefix code has a symbol outside its alphabet"));
    }
    let symbols = [first.min(second), first.max(second)].into_iter().take(if first == second { 1 } else { 2 });
    Ok((0..).zip(symbols).map(|(bits, symbol)| CodeWord { symbol: symbol as u16, length: 1, bits }).collect())
}

/// Reads a code whose lengths are stored as runs, which have a prefix code of their own.
fn read_normal(bits: &mut LowFirstBits, alphabet: usize) -> Result<Vec<CodeWord>> {
    let mut run_lengths = [0; RUN_SYMBOLS];
    LENGTH_ORDER[..4 + bits.take(4)].iter().for_each(|&symbol| run_lengths[symbol] = bits.take(3) as u8);
    let runs = table_of::<128>(&checked_words(&run_lengths)?);
    let mut most_runs = alphabet;
    if bits.take(1) == 1 {
        let width = 2 + 2 * bits.take(3) as u32;
        most_runs = 2 + bits.take(width);
    }
    // Unlike Deflate, a repeat passes over zeros, and it may come first.
    let (mut lengths, mut previous) = (Vec::with_capacity(alphabet), 8);
    for _ in 0..most_runs {
        let symbol = next_symbol(&runs, &mut bits.peek(), bits) as u8;
        if (1..REPEAT_PREVIOUS).contains(&symbol) {
            previous = symbol;
        }
        let (fewest, extra_bits) = run_size(symbol);
        let length = if (1..=REPEAT_PREVIOUS).contains(&symbol) { previous } else { 0 };
        lengths.extend(std::iter::repeat_n(length, fewest + bits.take(extra_bits.into())));
        if lengths.len() >= alphabet {
            break;
        }
    }
    if most_runs.max(lengths.len()) > alphabet {
        return Err(damaged("a prefix code has more lengths than symbols"));
    }
    checked_words(&lengths)
}
