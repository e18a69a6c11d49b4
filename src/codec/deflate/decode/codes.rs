//! The Huffman codes of one block.

use super::groups::Groups;
use crate::codec::deflate::alphabet::*;
use crate::codec::low_first_bits::{LowFirstBits, low_bits};
use crate::codec::prefix_code::runs::{REPEAT_PREVIOUS, RUN_SYMBOLS, run_size};
use crate::codec::prefix_code::{CodeWord, Coverage, DecodingTable, TableEntry, canonical_code};

/// What is wrong with a stream.
pub type Damage = &'static str;

pub enum Token {
    Literal(u8),
    Match { length: usize, distance: usize },
    EndOfBlock,
    Invalid,
}

/// In an entry's tag, this marks a match length. The rest of the tag is the length of the code word alone, while the
/// entry's length includes the extra bits.
const IS_LENGTH: u8 = 0x40;

/// The entry for bits that start no code word. The only incomplete codes that are allowed have words of one bit.
const MISSING: TableEntry = invalid_entry(1);

const fn span_entry(word_length: u8, span: Span) -> TableEntry {
    TableEntry::new(span.base, word_length + span.extra_bits).with_tag(word_length)
}

/// The entry for a symbol that has a code word but must not occur. Its value is no symbol and no distance.
const fn invalid_entry(word_length: u8) -> TableEntry {
    span_entry(word_length, Span { base: u16::MAX, extra_bits: 0 })
}

fn main_entry(word: CodeWord) -> TableEntry {
    match usize::from(word.symbol).checked_sub(FIRST_LENGTH).map(|index| LENGTHS.get(index)) {
        None => TableEntry::of_symbol(word),
        Some(Some(&span)) => span_entry(word.length, span).with_tag(IS_LENGTH),
        Some(None) => invalid_entry(word.length),
    }
}

fn distance_entry(word: CodeWord) -> TableEntry {
    DISTANCES.get(usize::from(word.symbol)).map_or(invalid_entry(word.length), |&span| span_entry(word.length, span))
}

/// The length or distance that `entry` and its extra bits stand for. `ahead` starts with the code word.
#[inline(always)]
fn span_value(entry: TableEntry, ahead: u64) -> usize {
    entry.value() + (low_bits(ahead, entry.length()) as u64).wrapping_shr(entry.tag().into()) as usize
}

pub struct BlockCodes {
    main: DecodingTable<1024, false>,
    distances: DecodingTable<256, false>,
    pub groups: Groups,
    fixed: bool,
    header: DecodingTable<128, false>,
    list: Vec<CodeWord>,
    distance_list: Vec<CodeWord>,
}

impl BlockCodes {
    pub fn new() -> Self {
        Self {
            main: DecodingTable::constant(MISSING),
            distances: DecodingTable::constant(MISSING),
            groups: Groups::new(),
            fixed: false,
            header: DecodingTable::constant(MISSING),
            list: Vec::new(),
            distance_list: Vec::new(),
        }
    }

    pub fn use_fixed(&mut self) -> Result<(), Damage> {
        if !self.fixed {
            self.build(&FIXED_MAIN, &FIXED_DISTANCES)?;
            self.fixed = true;
        }
        Ok(())
    }

    /// Reads the header of a dynamic block (RFC 1951, 3.2.7).
    pub fn read(&mut self, bits: &mut LowFirstBits<'_>) -> Result<(), Damage> {
        let (main, distances, listed) = (FIRST_LENGTH + bits.take(5), 1 + bits.take(5), 4 + bits.take(4));
        let mut header_lengths = [0; HEADER_ORDER.len()];
        for &symbol in &HEADER_ORDER[..listed] {
            header_lengths[symbol] = bits.take(3) as u8;
        }
        list_codes(&header_lengths, &mut self.list)?;
        self.header.build(&self.list, MISSING, TableEntry::of_symbol);

        let mut lengths = [0; FIXED_MAIN.len() + FIXED_DISTANCES.len()];
        let lengths = &mut lengths[..main + distances];
        let mut filled = 0;
        while filled < lengths.len() {
            let entry = self.header.find(bits.peek());
            bits.position += entry.length() as usize;
            if entry.value() >= RUN_SYMBOLS {
                return Err("an invalid code in a block header");
            }
            let symbol = entry.value() as u8;
            if symbol < REPEAT_PREVIOUS {
                lengths[filled] = symbol;
                filled += 1;
                continue;
            }
            let (fewest, extra_bits) = run_size(symbol);
            let count = fewest + bits.take(extra_bits.into());
            let length = match symbol {
                REPEAT_PREVIOUS => *lengths[..filled].last().ok_or("a block header starts with a repeat")?,
                _ => 0,
            };
            lengths.get_mut(filled..filled + count).ok_or("a block header has too many code lengths")?.fill(length);
            filled += count;
        }
        if lengths[END_OF_BLOCK] == 0 {
            return Err("a block has no code for its end");
        }
        self.build(&lengths[..main], &lengths[main..])
    }

    fn build(&mut self, main: &[u8], distances: &[u8]) -> Result<(), Damage> {
        self.fixed = false;
        list_codes(distances, &mut self.distance_list)?;
        list_codes(main, &mut self.list)?;
        self.distances.build(&self.distance_list, MISSING, distance_entry);
        self.main.build(&self.list, MISSING, main_entry);
        self.groups.build(&self.list, &self.distance_list);
        Ok(())
    }

    /// The token at the start of `ahead`, and its size, which is at most 48 bits. The distance is not checked.
    #[inline(always)]
    pub fn token(&self, ahead: u64) -> (Token, u32) {
        let entry = self.main.find(ahead);
        if entry.tag() & IS_LENGTH != 0 {
            let after = ahead.wrapping_shr(entry.length());
            let distance = self.distances.find(after);
            let token = Token::Match { length: span_value(entry, ahead), distance: span_value(distance, after) };
            return (token, entry.length() + distance.length());
        }
        let token = match u8::try_from(entry.value()) {
            Ok(literal) => Token::Literal(literal),
            Err(_) if entry.value() == END_OF_BLOCK => Token::EndOfBlock,
            Err(_) => Token::Invalid,
        };
        (token, entry.length())
    }
}

/// Lists a code's words. A code must be complete, unless it is empty or has one word of one bit.
fn list_codes(lengths: &[u8], list: &mut Vec<CodeWord>) -> Result<(), Damage> {
    let coverage = canonical_code::<false>(lengths, list);
    match (coverage, &list[..]) {
        (Coverage::Complete, _) | (_, [] | [CodeWord { length: 1, .. }]) => Ok(()),
        _ => Err("code lengths that make no Huffman code"),
    }
}
