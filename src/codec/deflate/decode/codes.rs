//! The Huffman codes of one block.

use super::groups::Groups;
use super::table::{Entry, Table};
use crate::codec::deflate::alphabet::*;
use crate::codec::low_first_bits::Bits;

/// What is wrong with a stream.
pub type Damage = &'static str;

pub enum Token {
    Literal(u8),
    Match { length: usize, distance: usize },
    EndOfBlock,
    Invalid,
}

pub struct Codes {
    main: Table<1024>,
    distances: Table<256>,
    pub groups: Groups,
    fixed: bool,
    header: Table<128>,
    list: Vec<Code>,
    distance_list: Vec<Code>,
}

impl Codes {
    pub fn new() -> Self {
        Self {
            main: Table::new(),
            distances: Table::new(),
            groups: Groups::new(),
            fixed: false,
            header: Table::new(),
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
    pub fn read(&mut self, bits: &mut Bits<'_>) -> Result<(), Damage> {
        let (main, distances, listed) = (FIRST_LENGTH + bits.take(5), 1 + bits.take(5), 4 + bits.take(4));
        let mut header_lengths = [0; HEADER_ORDER.len()];
        for &symbol in &HEADER_ORDER[..listed] {
            header_lengths[symbol] = bits.take(3) as u8;
        }
        list_codes(&header_lengths, &mut self.list)?;
        self.header.build(&self.list, Entry::symbol);

        let mut lengths = [0; FIXED_MAIN.len() + FIXED_DISTANCES.len()];
        let lengths = &mut lengths[..main + distances];
        let mut filled = 0;
        while filled < lengths.len() {
            let word = bits.peek();
            let entry = self.header.find(word);
            bits.position += entry.bits() as usize;
            let symbol = entry.value(word);
            if symbol < REPEAT_PREVIOUS {
                lengths[filled] = symbol as u8;
                filled += 1;
                continue;
            }
            let span = REPEATS.get(symbol - REPEAT_PREVIOUS).ok_or("an invalid code in a block header")?;
            let count = usize::from(span.base) + bits.take(span.extra_bits.into());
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
        self.distances.build(&self.distance_list, |code| match DISTANCES.get(usize::from(code.symbol)) {
            Some(&span) => Entry::new(code.length, span),
            None => Entry::unused(code.length),
        });
        self.main.build(&self.list, Entry::main);
        self.groups.build(&self.list, &self.distance_list);
        Ok(())
    }

    /// The token at the start of `word`, and its size: at most 48 bits. The distance is not checked.
    #[inline(always)]
    pub fn token(&self, word: u64) -> (Token, u32) {
        let entry = self.main.find(word);
        let value = entry.value(word);
        if entry.is_length() {
            let word = word >> entry.bits();
            let distance = self.distances.find(word);
            return (Token::Match { length: value, distance: distance.value(word) }, entry.bits() + distance.bits());
        }
        let token = match u8::try_from(value) {
            Ok(literal) => Token::Literal(literal),
            Err(_) if value == END_OF_BLOCK => Token::EndOfBlock,
            Err(_) => Token::Invalid,
        };
        (token, entry.bits())
    }
}

fn list_codes(lengths: &[u8], list: &mut Vec<Code>) -> Result<(), Damage> {
    let spare = assign_codes(lengths, list);
    match list[..] {
        [] | [Code { length: 1, .. }] => Ok(()),
        _ if spare == 0 => Ok(()),
        _ => Err("code lengths that make no Huffman code"),
    }
}
