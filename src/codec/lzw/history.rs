//! The decoder's string table, stored as positions in the output since the last Clear code.
//!
//! Each string is an earlier one plus the byte that followed it, so decoding a code is one copy of a fixed size. The
//! output goes to a private buffer, which stays in the cache, outlives a row, and has room for a copy to overshoot.

use std::cell::Cell;
use std::hint::select_unpredictable;

use bytemuck::zeroed_box;
use fearless_simd::{Level, dispatch};

use super::codes::{CLEAR, COUNT, FIRST};
use crate::Result;
use crate::limits::{Budget, Buffer};

/// The bytes that one copy moves.
const STEP: usize = 16;
/// The buffer starts with each byte value, so that a literal is copied like any other string.
const LITERALS: usize = 256 + STEP;
/// Room for the longest string and the overshoot of its copy.
const SLACK: usize = COUNT + 4 * STEP;
/// The length recorded for the Clear and End codes and for long strings, which all need the slow path.
const SLOW_PATH: u32 = 0xff;

pub struct StringTable {
    /// For each code, its string's start in `bytes` times 256, plus its length. The strings total under 2²³ bytes.
    entries: Box<[u32; COUNT]>,
    /// The lengths that `entries` records as unusual.
    long_lengths: Box<[u16; COUNT]>,
    bytes: Buffer,
    /// The end of the decoded bytes.
    end: usize,
    /// The end of the bytes that the caller has received.
    delivered: usize,
    /// The entry that the next code starts. The entry before it still lacks its last byte.
    next: usize,
    budget: Budget,
}

impl StringTable {
    pub fn new(budget: &Budget) -> Self {
        let mut entries: Box<[u32; COUNT]> = zeroed_box();
        entries[CLEAR..FIRST].fill(SLOW_PATH);
        for (entry, byte) in entries.iter_mut().zip(0..256) {
            *entry = byte << 8 | 1;
        }
        let (long_lengths, bytes) = (zeroed_box(), Buffer::default());
        Self { entries, long_lengths, bytes, end: LITERALS, delivered: LITERALS, next: FIRST, budget: budget.clone() }
    }

    /// Forgets all strings, and any bytes not delivered.
    pub fn clear(&mut self) {
        (self.end, self.delivered, self.next) = (LITERALS, LITERALS, FIRST);
    }

    pub fn next(&self) -> usize {
        self.next
    }

    /// Whether codes kept coming after the table was full. One more is allowed before a Clear code.
    pub fn overflowed(&self) -> bool {
        self.next > COUNT + 1
    }

    pub fn has_undelivered(&self) -> bool {
        self.delivered < self.end
    }

    /// Moves decoded bytes to the front of `out`, and returns how many.
    pub fn deliver(&mut self, out: &mut [u8]) -> usize {
        let count = out.len().min(self.end - self.delivered);
        if count > 0 {
            out[..count].copy_from_slice(&self.bytes[self.delivered..][..count]);
            self.delivered += count;
        }
        count
    }

    /// Decodes until `wanted` bytes are there or a code is not a string, and returns how many codes it took.
    ///
    /// All the earlier bytes must have been delivered.
    pub fn extend(&mut self, codes: &[u16], wanted: usize) -> Result<usize> {
        if self.next > COUNT {
            // The table is full, so the output after its last string can be overwritten.
            self.end = (self.entries[COUNT - 1] >> 8) as usize + self.length_of(COUNT - 1);
            self.delivered = self.end;
        }
        let goal = self.end + wanted;
        self.make_room(goal + SLACK)?;
        let taken = dispatch!(Level::new(), _ => match self.next {
            ..COUNT => self.decode::<true>(codes, goal),
            _ => self.decode::<false>(codes, goal),
        });
        self.next += taken;
        Ok(taken)
    }

    fn length_of(&self, code: usize) -> usize {
        match self.entries[code] & 0xff {
            SLOW_PATH => self.long_lengths[code].into(),
            length => length as usize,
        }
    }

    fn make_room(&mut self, len: usize) -> Result<()> {
        if self.bytes.len() < len {
            let mut larger = self.budget.zeroed(len.next_power_of_two(), "the LZW strings")?;
            if self.bytes.is_empty() {
                larger.iter_mut().zip(0..=255).for_each(|(byte, value)| *byte = value);
            } else {
                larger[..self.end].copy_from_slice(&self.bytes[..self.end]);
            }
            self.bytes = larger;
        }
        Ok(())
    }

    #[inline(always)]
    fn decode<const GROWING: bool>(&mut self, codes: &[u16], goal: usize) -> usize {
        let (entries, long_lengths) = (&mut *self.entries, &mut *self.long_lengths);
        // Cells let the compiler see that one check covers each side of a copy.
        let bytes = Cell::from_mut(&mut self.bytes[..]).as_slice_of_cells();
        let wanted = &bytes[..goal + STEP - 1];
        let first = self.next.min(COUNT);
        let count = if GROWING { codes.len().min(COUNT - first) } else { codes.len() };
        let (mut end, mut taken) = (self.end, 0);
        while taken < count {
            let (code, string) = (usize::from(codes[taken]), if GROWING { first + taken } else { COUNT });
            if code >= string {
                break;
            }
            let Some(to) = wanted.get(end..).and_then(<[_]>::first_chunk::<STEP>) else { break };
            let entry = entries[code % COUNT];
            let (start, mut length) = ((entry >> 8) as usize, (entry & 0xff) as usize);
            if length < STEP {
                let Some(from) = wanted.get(start..start + STEP) else { break };
                // The newest string ends with its own first byte, so that must be in place before the copy.
                to[0].set(from[0].get());
                copy::<STEP>(from, to);
                if GROWING {
                    entries[string % COUNT] = ((end << 8) + length + 1) as u32;
                }
            } else {
                if (CLEAR..FIRST).contains(&code) {
                    break;
                }
                length = select_unpredictable(length > STEP, long_lengths[code % COUNT].into(), STEP);
                copy_long(&bytes[start..], &bytes[end..], length);
                if GROWING {
                    entries[string % COUNT] = (end << 8) as u32 | SLOW_PATH;
                    long_lengths[string % COUNT] = length as u16 + 1;
                }
            }
            end += length;
            taken += 1;
        }
        self.end = end;
        taken
    }
}

/// Reads all `N` bytes before it writes any.
#[inline(always)]
fn copy<const N: usize>(from: &[Cell<u8>], to: &[Cell<u8>]) {
    let mut bytes = [0; N];
    bytes.iter_mut().zip(&from[..N]).for_each(|(byte, cell)| *byte = cell.get());
    to[..N].iter().zip(bytes).for_each(|(cell, byte)| cell.set(byte));
}

#[inline(always)]
fn copy_long(from: &[Cell<u8>], to: &[Cell<u8>], length: usize) {
    to[0].set(from[0].get());
    let mut done = 0;
    while done < length {
        copy::<{ 4 * STEP }>(&from[done..], &to[done..]);
        done += 4 * STEP;
    }
}
