//! Hash chains, which link each position to earlier ones that start with the same bytes.
//!
//! The key of a position is not a fixed number of bytes, but as many as cost about as much as a match. Noisy samples
//! have many short repeats that are not worth coding, and such keys keep them out of the chains.

use super::costs::SymbolCosts;
use crate::Result;
use crate::codec::deflate::alphabet::{SHORTEST_MATCH, WINDOW};
use crate::codec::memory::lengthen;

const LONGEST_KEY: usize = 16;
const POSITION_BITS: u32 = 19;
/// Positions count from here, so that an empty slot looks like a position outside the window.
const FIRST_POSITION: usize = 2 * WINDOW;
pub const MAX_BYTES: usize = (1 << POSITION_BITS) - FIRST_POSITION - WINDOW;
const MAX_SLOTS: usize = 1 << 16;
const BATCH: usize = 512;

#[derive(Default)]
pub struct HashChains {
    /// For each hash value: more bits of the hash, and below them the last position that had it.
    slots: Vec<u32>,
    /// For each position, how many lie between it and the last one with its key. The top bit is set if that one is
    /// outside the window.
    steps: Vec<u16>,
}

#[inline(always)]
fn slot_count(bytes: usize) -> usize {
    (2 * bytes).next_power_of_two().min(MAX_SLOTS)
}

impl HashChains {
    /// Empties the chains and makes room for `bytes` bytes. It comes before each [`Self::build`].
    pub fn reset(&mut self, bytes: usize) -> Result<()> {
        self.slots.clear();
        lengthen(&mut self.slots, slot_count(bytes), "Deflate's hash table")?;
        lengthen(&mut self.steps, bytes, "Deflate's hash chains")
    }

    /// Links each position of `data` to the last one whose first `key_cost` worth of bytes are the same.
    #[inline(always)]
    pub fn build(&mut self, data: &[u8], costs: &SymbolCosts, key_cost: u16) {
        let slot_count = slot_count(data.len());
        let slots = &mut self.slots[..slot_count];
        let (mut hashes, mut steps_back) = ([0; BATCH], [0; BATCH]);
        let mut keys = Keys::new();
        for (batch, steps) in self.steps[..data.len()].chunks_mut(BATCH).enumerate() {
            keys.hash(&data[batch * BATCH..], costs, key_cost, &mut hashes);
            let (mut marks, mut places) = ([0; BATCH], [0; BATCH]);
            for (at, &hash) in hashes.iter().enumerate() {
                marks[at] = (hash >> 3 << POSITION_BITS) + (FIRST_POSITION + batch * BATCH + at) as u32;
                places[at] = (hash >> 16) as u16;
            }
            for at in 0..steps.len().min(BATCH) {
                steps_back[at] = std::mem::replace(&mut slots[usize::from(places[at]) & (slot_count - 1)], marks[at]);
            }
            for ((step, mark), earlier) in steps.iter_mut().zip(&marks).zip(&steps_back) {
                *step = mark.wrapping_sub(*earlier).wrapping_sub(1).min(u16::MAX.into()) as u16;
            }
        }
    }

    /// The first position from `at` on that has a link, or `end`.
    #[inline(always)]
    pub fn next_linked(&self, mut at: usize, end: usize) -> usize {
        while let Some(steps) = self.steps[at..end].first_chunk::<4>() {
            let linked = !bytemuck::cast::<_, u64>(steps.map(u16::to_le)).to_le() & 0x8000_8000_8000_8000;
            if linked != 0 {
                return at + linked.trailing_zeros() as usize / 16;
            }
            at += 4;
        }
        (at..end).find(|&at| usize::from(self.steps[at]) < WINDOW).unwrap_or(end)
    }

    /// The distances from `at` to the earlier places with its key, nearest first.
    #[inline(always)]
    pub fn distances(&self, at: usize) -> impl Iterator<Item = usize> {
        let mut distance = 0;
        std::iter::from_fn(move || {
            distance += usize::from(self.steps[at - distance]) + 1;
            (distance <= WINDOW).then_some(distance)
        })
    }
}

/// Scratch space to hash a batch of keys, in loops that vectorise.
struct Keys {
    sums: [u16; BATCH + LONGEST_KEY],
    bytes: [u8; BATCH + LONGEST_KEY + 3],
    words: [u32; BATCH + LONGEST_KEY],
    bits: [u16; BATCH],
}

impl Keys {
    #[inline(always)]
    fn new() -> Self {
        Self { sums: [0; _], bytes: [0; _], words: [0; _], bits: [0; _] }
    }

    #[inline(always)]
    fn hash(&mut self, data: &[u8], costs: &SymbolCosts, key_cost: u16, hashes: &mut [u32; BATCH]) {
        let Self { sums, bytes, words, bits } = self;
        let count = data.len().min(bytes.len());
        bytes[..count].copy_from_slice(&data[..count]);
        bytes[count..].fill(0);
        costs.running_sums(bytes, sums);
        for (at, bits) in bits.iter_mut().enumerate() {
            let beyond = |length: usize| u16::from(sums[at + length].wrapping_sub(sums[at]) < key_cost);
            let short = SHORTEST_MATCH as u16 + beyond(3) + beyond(4) + beyond(5) + beyond(6) + beyond(7);
            *bits = 8 * (short + 2 * (beyond(8) + beyond(10)) + 4 * beyond(12));
        }
        for (at, word) in words.iter_mut().enumerate() {
            let byte = |index: usize| u32::from(bytes[at + index]);
            *word = byte(0) << 24 | byte(1) << 16 | byte(2) << 8 | byte(3);
        }
        for (at, hash) in hashes.iter_mut().enumerate() {
            let bits = u32::from(bits[at]);
            let word =
                |index: u32| words[at + 4 * index as usize].unbounded_shr((32 * index + 32).saturating_sub(bits));
            let mix = |hash: u32, word: u32| (hash.rotate_left(13) ^ word).wrapping_mul(0x9e37_79b1);
            *hash = mix(mix(mix(mix(bits, word(0)), word(1)), word(2)), word(3));
        }
    }
}
