//! The literals and matches of a block, in a form that can be counted and written without branches.

use crate::Result;
use crate::codec::deflate::alphabet::*;
use crate::codec::memory::lengthen;

/// Each token names a slot. There is one for each literal, each length and each distance symbol.
pub const SLOTS: usize = 1024;
pub const FIRST_LENGTH_SLOT: usize = 256;
pub const FIRST_DISTANCE_SLOT: usize = 512;

/// A slot in the low half, and the extra bits of a distance in the high half.
pub type PackedToken = u32;

#[derive(Default)]
pub struct TokenList {
    items: Vec<PackedToken>,
    len: usize,
}

impl TokenList {
    const STRIDE: usize = 16;

    /// Empties the list and makes room for the parse of `bytes` bytes.
    pub fn reset(&mut self, bytes: usize) -> Result<()> {
        self.len = 0;
        lengthen(&mut self.items, bytes + Self::STRIDE, "Deflate's matches")
    }

    pub fn as_slice(&self) -> &[PackedToken] {
        &self.items[..self.len]
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = len;
    }

    pub fn remove_first(&mut self, count: usize) {
        self.items.copy_within(count..self.len, 0);
        self.len -= count;
    }

    /// Adds the first `count` of `bytes`.
    #[inline(always)]
    pub fn push_literals(&mut self, bytes: &[u8], count: usize) {
        let room = &mut self.items[self.len..];
        self.len += count;
        if let (Some(room), Some(bytes), true) =
            (room.first_chunk_mut(), bytes.first_chunk::<{ Self::STRIDE }>(), count <= Self::STRIDE)
        {
            *room = bytes.map(PackedToken::from);
            return;
        }
        room.iter_mut().zip(&bytes[..count]).for_each(|(token, &byte)| *token = byte.into());
    }

    #[inline(always)]
    pub fn push_match(&mut self, length: usize, distance: usize) {
        let symbol = distance_symbol(distance);
        let extra = distance - usize::from(DISTANCES[symbol].base);
        let pair = [FIRST_LENGTH_SLOT + length - SHORTEST_MATCH, extra << 16 | (FIRST_DISTANCE_SLOT + symbol)];
        self.items[self.len..][..2].copy_from_slice(&pair.map(|token| token as PackedToken));
        self.len += 2;
    }
}

/// How often each symbol occurs.
#[derive(Clone)]
pub struct SymbolCounts {
    pub main: [u32; MAIN_SYMBOLS],
    pub distances: [u32; DISTANCE_SYMBOLS],
}

impl SymbolCounts {
    pub const NONE: Self = Self { main: [0; MAIN_SYMBOLS], distances: [0; DISTANCE_SYMBOLS] };

    /// Counts the symbols of fewer than 2^18 tokens.
    #[inline(always)]
    pub fn of(tokens: &[PackedToken]) -> Self {
        // With four tallies, equal neighbours do not wait for the same counter.
        let mut tallies = [[0u16; SLOTS + 8]; 4];
        let (fours, rest) = tokens.as_chunks::<4>();
        let mut tally = |tokens: &[PackedToken]| {
            tallies.iter_mut().zip(tokens).for_each(|(tally, &token)| tally[token as usize % SLOTS] += 1);
        };
        fours.iter().for_each(|four| tally(four));
        tally(rest);
        let sums: [u32; FIRST_DISTANCE_SLOT + DISTANCE_SYMBOLS] =
            std::array::from_fn(|slot| tallies.iter().map(|tally| u32::from(tally[slot])).sum());
        let mut counts = Self::NONE;
        counts.main[..FIRST_LENGTH_SLOT].copy_from_slice(&sums[..FIRST_LENGTH_SLOT]);
        counts.distances.copy_from_slice(&sums[FIRST_DISTANCE_SLOT..]);
        for (length, &sum) in (SHORTEST_MATCH..).zip(&sums[FIRST_LENGTH_SLOT..FIRST_DISTANCE_SLOT]) {
            counts.main[FIRST_LENGTH + length_symbol(length)] += sum;
        }
        counts
    }

    #[inline(always)]
    pub fn plus(&self, other: &Self) -> Self {
        self.merged(other, |this, other| this + other)
    }

    /// Updates a running average, in which older counts fade.
    #[inline(always)]
    pub fn followed_by(&self, newer: &Self) -> Self {
        self.merged(newer, |older, newer| older / 2 + newer)
    }

    #[inline(always)]
    fn merged(&self, other: &Self, merge: impl Fn(u32, u32) -> u32) -> Self {
        Self {
            main: std::array::from_fn(|symbol| merge(self.main[symbol], other.main[symbol])),
            distances: std::array::from_fn(|symbol| merge(self.distances[symbol], other.distances[symbol])),
        }
    }
}
