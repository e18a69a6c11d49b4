//! The encoder's strings, and the search for the longest one that the input starts with.
//!
//! A string's slot comes from a hash of its bytes, not from its prefix's code, so one look-up need not wait for the
//! result of the one before.

use std::hint::select_unpredictable;

use super::codes::{COUNT, FIRST};

const SLOT_BITS: u32 = 14;
const SLOTS: usize = 1 << SLOT_BITS;
/// The table is cleared when this string would be next (TIFF 6.0 section 13).
const LIMIT: usize = COUNT - 2;
const CODE_MASK: u32 = COUNT as u32 - 1;

/// An unrelated number for each byte value.
static SCATTER: [u32; 256] = {
    let (mut table, mut state, mut byte) = ([0; 256], 1u64, 0);
    while byte < 256 {
        state = (state ^ state >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
        table[byte] = (state >> 32) as u32;
        byte += 1;
    }
    table
};

/// The string that the input has matched so far.
#[derive(Clone, Copy)]
pub struct Match {
    pub code: u32,
    hash: u32,
}

impl Match {
    #[inline(always)]
    pub fn of(byte: u8) -> Self {
        Self { code: byte.into(), hash: SCATTER[usize::from(byte)] }
    }
}

#[inline(always)]
fn extend_hash(hash: u32, byte: u8) -> u32 {
    hash.wrapping_mul(5).wrapping_add(SCATTER[usize::from(byte)])
}

#[inline(always)]
fn slot_of(hash: u32) -> usize {
    (hash >> (32 - SLOT_BITS)) as usize
}

#[inline(always)]
fn key_of(prefix: u32, byte: u8) -> u32 {
    prefix << 20 | u32::from(byte) << 12
}

pub struct Dictionary {
    /// 0, or a string's prefix code, last byte and own code, in 12, 8 and 12 bits.
    slots: Box<[u32; SLOTS]>,
    /// For each string, the code that was due when it was added. In order, these are the output.
    prefixes: Box<[u16; COUNT]>,
    next: usize,
}

impl Dictionary {
    pub fn new() -> Self {
        Self { slots: bytemuck::zeroed_box(), prefixes: bytemuck::zeroed_box(), next: FIRST }
    }

    pub fn clear(&mut self) {
        if self.next > FIRST {
            self.slots.fill(0);
        }
        self.next = FIRST;
    }

    /// The code that the next new string gets.
    pub fn next(&self) -> usize {
        self.next
    }

    pub fn is_full(&self) -> bool {
        self.next == LIMIT
    }

    /// The output since string `first` was next.
    pub fn codes_since(&self, first: usize) -> &[u16] {
        &self.prefixes[first..self.next]
    }

    /// Takes bytes until they run out or the table is full, and returns how many. Quick when strings are long.
    #[inline(never)]
    pub fn take_long_strings(&mut self, current: &mut Match, bytes: &[u8]) -> usize {
        let (slots, prefixes) = (&mut *self.slots, &mut *self.prefixes);
        let (mut matched, mut next, mut taken) = (*current, self.next, bytes.len());
        for (index, &byte) in bytes.iter().enumerate() {
            let (key, hash) = (key_of(matched.code, byte), extend_hash(matched.hash, byte));
            let mut slot = slot_of(hash);
            let mut entry = slots[slot];
            if (entry ^ key).wrapping_sub(1) >= CODE_MASK {
                if entry != 0 {
                    slot = probe(slots, slot, key);
                    entry = slots[slot];
                }
                if entry == 0 {
                    slots[slot] = key | next as u32;
                    prefixes[next] = matched.code as u16;
                    matched = Match::of(byte);
                    next += 1;
                    if next == LIMIT {
                        taken = index + 1;
                        break;
                    }
                    continue;
                }
            }
            matched = Match { code: entry & CODE_MASK, hash };
        }
        (*current, self.next) = (matched, next);
        taken
    }

    /// Does the same without a branch on whether a string goes on, which in a photograph cannot be foreseen.
    #[inline(never)]
    pub fn take_short_strings(&mut self, current: &mut Match, bytes: &[u8]) -> usize {
        let (slots, prefixes) = (&mut *self.slots, &mut *self.prefixes);
        let (mut code, mut next, mut index) = (current.code, self.next, 0);
        let Some(&(mut byte)) = bytes.first() else { return 0 };
        let mut hash = extend_hash(current.hash, byte);
        let mut slot = slot_of(hash);
        // One byte ahead, both of the slots that may come next are worked out while this one is loaded.
        while index + 1 < bytes.len() && next < LIMIT - 1 {
            let (key, following) = (key_of(code, byte), bytes[index + 1]);
            let (longer, fresh) = (extend_hash(hash, following), extend_hash(Match::of(byte).hash, following));
            let mut entry = slots[slot];
            let mut stored = select_unpredictable(entry == 0, key | next as u32, entry);
            if stored ^ key > CODE_MASK {
                slot = probe(slots, slot, key);
                entry = slots[slot];
                stored = select_unpredictable(entry == 0, key | next as u32, entry);
            }
            let is_new = entry == 0;
            slots[slot] = stored;
            prefixes[next] = code as u16;
            next += usize::from(is_new);
            code = select_unpredictable(is_new, byte.into(), entry & CODE_MASK);
            current.hash = select_unpredictable(is_new, Match::of(byte).hash, hash);
            hash = select_unpredictable(is_new, fresh, longer);
            slot = slot_of(hash);
            (byte, index) = (following, index + 1);
        }
        (current.code, self.next) = (code, next);
        index + self.take_long_strings(current, &bytes[index..])
    }
}

/// The first slot after `slot` that is free or holds `key`. The table is never near full.
#[cold]
#[inline(always)]
fn probe(slots: &[u32; SLOTS], mut slot: usize, key: u32) -> usize {
    loop {
        slot = (slot + 1) % SLOTS;
        if select_unpredictable(slots[slot] == 0, 0, slots[slot] ^ key) <= CODE_MASK {
            return slot;
        }
    }
}
