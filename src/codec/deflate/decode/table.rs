//! Look-up tables for Huffman codes.

use crate::codec::deflate::alphabet::{Code, FIRST_LENGTH, LENGTHS, Span};
use crate::codec::low_first_bits::low_bits;

/// What a code means. From the lowest byte up: the bits of the code and its extra bits, the bits of the code alone with
/// the flags, and two bytes of base value.
#[derive(Clone, Copy)]
pub struct Entry(u32);

impl Entry {
    const LINK: u32 = 1 << 15;
    const LENGTH: u32 = 1 << 14;
    /// Bits that stand for nothing. One bit shows that in the only incomplete codes that are allowed.
    const INVALID: Self = Self::unused(1);

    pub const fn new(code_bits: u8, span: Span) -> Self {
        Self((span.base as u32) << 16 | (code_bits as u32) << 8 | (code_bits + span.extra_bits) as u32)
    }

    /// A symbol that has a code but may not occur. Its value is no symbol, and too great for a distance.
    pub const fn unused(code_bits: u8) -> Self {
        Self::new(code_bits, Span { base: u16::MAX, extra_bits: 0 })
    }

    pub fn symbol(code: Code) -> Self {
        Self::new(code.length, Span { base: code.symbol, extra_bits: 0 })
    }

    pub fn main(code: Code) -> Self {
        match usize::from(code.symbol).checked_sub(FIRST_LENGTH).map(|index| LENGTHS.get(index)) {
            None => Self::symbol(code),
            Some(Some(&span)) => Self(Self::new(code.length, span).0 | Self::LENGTH),
            Some(None) => Self::unused(code.length),
        }
    }

    /// The bits to pass over.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.0 & 63
    }

    #[inline(always)]
    pub fn is_length(self) -> bool {
        self.0 & Self::LENGTH != 0
    }

    /// The value, given the bits from the code on.
    #[inline(always)]
    pub fn value(self, word: u64) -> usize {
        (self.0 >> 16) as usize + (low_bits(word, self.0) as u64).wrapping_shr(self.0 >> 8) as usize
    }
}

/// A code, indexed by its first bits. `SIZE` is a power of two; longer codes go on in a second level.
pub struct Table<const SIZE: usize> {
    first: [Entry; SIZE],
    /// Where each link of the first level leads.
    links: [u8; SIZE],
    second: Vec<Entry>,
    second_bits: u32,
}

impl<const SIZE: usize> Table<SIZE> {
    const BITS: u8 = SIZE.ilog2() as u8;

    pub fn new() -> Self {
        Self { first: [Entry::INVALID; SIZE], links: [0; SIZE], second: Vec::new(), second_bits: 0 }
    }

    /// `codes` come shortest first and do not overlap.
    pub fn build(&mut self, codes: &[Code], meaning: impl Fn(Code) -> Entry) {
        let mut codes = codes;
        self.first[0] = Entry::INVALID;
        for length in 1..=Self::BITS {
            self.first.copy_within(..1 << (length - 1), 1 << (length - 1));
            let (these, longer) = codes.split_at(codes.partition_point(|code| code.length == length));
            these.iter().for_each(|&code| self.first[usize::from(code.bits)] = meaning(code));
            codes = longer;
        }
        self.second.clear();
        self.second_bits = codes.last().map_or(0, |code| code.length - Self::BITS).into();
        for &code in codes {
            let (low, high) = (usize::from(code.bits) % SIZE, usize::from(code.bits) / SIZE);
            // Codes with the same first bits are neighbours, and at least two of the 288 share each link.
            if self.first[low].0 != Entry::LINK {
                (self.first[low], self.links[low]) =
                    (Entry(Entry::LINK), (self.second.len() >> self.second_bits) as u8);
                self.second.resize(self.second.len() + (1 << self.second_bits), Entry::INVALID);
            }
            let start = self.second.len() - (1 << self.second_bits) + high;
            let entry = meaning(code);
            self.second[start..].iter_mut().step_by(1 << (code.length - Self::BITS)).for_each(|slot| *slot = entry);
        }
    }

    #[inline(always)]
    pub fn find(&self, word: u64) -> Entry {
        let entry = self.first[word as usize % SIZE];
        if entry.0 != Entry::LINK {
            return entry;
        }
        let start = usize::from(self.links[word as usize % SIZE]) << self.second_bits;
        self.second[start + low_bits(word >> Self::BITS, self.second_bits)]
    }
}
