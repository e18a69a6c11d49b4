//! The encoder's string table, and the search for the longest string that the input starts with.
//!
//! A string is identified by its slot in a hash table. The slot of a longer string is computed from that slot and the
//! next byte, so one look-up need not wait for the previous one. A slot holds only that byte, so the table fits in the
//! L1 cache. Slots are translated to codes afterwards.

use std::hint::select_unpredictable;

use bytemuck::zeroed_box;

use super::codes::{COUNT, FIRST};

const SLOTS: usize = 1 << 14;
/// The table is cleared when this string would be next (TIFF 6.0 section 13).
pub const LIMIT: usize = COUNT - 2;

/// For each slot, the last byte of its string, plus [`COLLISION`] for each collision on the way to it.
type Marks = [i16; SLOTS + 1];

/// The mark of an empty slot. No other mark is negative.
const FREE: i16 = -1;
/// The mark of the first 256 slots, which are the strings of one byte.
const ROOT: i16 = i16::MAX;
/// This is added to a mark for each collision.
const COLLISION: i16 = 0x100;
const MAX_PROBES: usize = 100;
/// The distance between the slots that are probed.
const PROBE_STEP: usize = 0x9e5;
/// The slot of a string that finds no free one. The string is never matched again, which only costs some size.
const OVERFLOW_SLOT: usize = SLOTS;

/// A pseudo-random number for each byte value.
static BYTE_HASHES: [u32; 256] = {
    let (mut table, mut state, mut byte) = ([0; 256], 1u64, 0);
    while byte < 256 {
        state = (state ^ state >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
        table[byte] = (state >> 48) as u32 | 1;
        byte += 1;
    }
    table
};

/// The first slot to probe. For a given byte, no two prefixes share it, so a mark need not record the prefix.
#[inline(always)]
fn hash(prefix: usize, byte: u8) -> usize {
    (prefix * 5 + BYTE_HASHES[usize::from(byte)] as usize) % SLOTS
}

pub struct Dictionary {
    marks: Box<Marks>,
    /// For each code, the slots of its string and of that string's prefix. The prefixes, in order, are the output.
    strings: Box<[[u16; 2]; COUNT]>,
    /// The code of each slot, for the output that has been collected so far.
    codes: Box<[u16; SLOTS + 1]>,
    output: Box<[u16; COUNT]>,
    /// There is one for dark bytes and one for light ones, since a page has runs of both.
    runs: [RunCache; 2],
    /// The slot of the string that the input has matched so far.
    current: usize,
    next: usize,
}

impl Dictionary {
    pub fn new() -> Self {
        let (mut marks, mut codes): (Box<Marks>, Box<[u16; SLOTS + 1]>) = (zeroed_box(), zeroed_box());
        marks[..256].fill(ROOT);
        marks[256..].fill(FREE);
        codes.iter_mut().zip(0..256).for_each(|(code, byte)| *code = byte);
        let runs = std::array::from_fn(|_| RunCache { slots: zeroed_box(), known: 0, reached: 0 });
        Self { marks, strings: zeroed_box(), codes, output: zeroed_box(), runs, current: 0, next: FIRST }
    }

    /// Empties the table. The current match continues, so it must be one byte long.
    pub fn clear(&mut self) {
        let (marks, strings) = (&mut *self.marks, &*self.strings);
        self.runs.iter_mut().for_each(RunCache::forget);
        if self.next < SLOTS / 16 {
            strings[FIRST..self.next].iter().for_each(|&[slot, _]| marks[usize::from(slot)] = FREE);
        } else {
            marks[256..].fill(FREE);
        }
        self.next = FIRST;
    }

    pub fn start_match(&mut self, byte: u8) {
        self.current = byte.into();
    }

    /// The code that the next new string gets.
    pub fn next(&self) -> usize {
        self.next
    }

    /// Gives the codes emitted since entry `first` was added. All earlier output must have been collected.
    pub fn collect_output(&mut self, first: usize) -> &[u16] {
        let (strings, output) = (&self.strings[first..self.next], &mut self.output[first..self.next]);
        let codes = &mut *self.codes;
        for (&[slot, _], code) in strings.iter().zip(first as u16..COUNT as u16) {
            codes[usize::from(slot)] = code;
        }
        for (&[_, prefix], code) in strings.iter().zip(&mut *output) {
            *code = codes[usize::from(prefix) % SLOTS];
        }
        output
    }

    /// The code of the match so far. All the output must have been collected.
    pub fn current_code(&self) -> usize {
        self.codes[self.current].into()
    }

    /// Consumes bytes until they run out or entry `stop` is next, and returns how many. It is fastest for long
    /// strings.
    #[inline(never)]
    pub fn take_long_strings(&mut self, bytes: &[u8], stop: usize) -> usize {
        let (marks, strings, runs) = (&mut *self.marks, &mut *self.strings, &mut self.runs);
        let (mut current, mut next, mut rest) = (self.current, self.next, bytes);
        if let Some(run) = runs.iter_mut().find(|run| run.slot() == current) {
            rest = &rest[run.follow(marks, rest)..];
            current = run.slot();
        }
        while let Some(&byte) = rest.split_off_first() {
            let (mut slot, mut mark) = (hash(current, byte), i16::from(byte));
            if marks[slot] != mark {
                if marks[slot] != FREE {
                    (slot, mark) = probe(marks, slot, mark);
                }
                if marks[slot] == FREE {
                    marks[slot] = mark;
                    strings[next % COUNT] = [slot as u16, current as u16];
                    (slot, next) = (byte.into(), next + 1);
                    if next == stop {
                        current = slot;
                        break;
                    }
                    if rest.starts_with(&[byte; 8]) {
                        let run = &mut runs[usize::from(byte >> 7)];
                        run.start(byte);
                        rest = &rest[run.follow(marks, rest)..];
                        slot = run.slot();
                    }
                }
            }
            current = slot;
        }
        (self.current, self.next) = (current, next);
        bytes.len() - rest.len()
    }

    /// Consumes some of the bytes. It does not branch on whether a match continues, which is unpredictable in a
    /// photograph.
    #[inline(never)]
    pub fn take_short_strings(&mut self, bytes: &[u8]) -> usize {
        let (marks, strings) = (&mut *self.marks, &mut *self.strings);
        let Some((&(mut byte), later)) = bytes.split_first() else { return 0 };
        let (mut current, mut next, mut taken) = (self.current, self.next, 0);
        let mut slot = hash(current, byte);
        let mut found = marks[slot];
        // Each byte adds one string at most, and one is left for the last byte.
        for &following in &later[..later.len().min(LIMIT - 1 - next)] {
            let mut mark = i16::from(byte);
            // This one test finds a slot that is neither free nor holds this string.
            if found ^ mark > 0 {
                (slot, mark) = probe(marks, slot, mark);
                found = marks[slot];
            }
            marks[slot] = mark;
            // Both possible next look-ups start before the result of this one is known. The store between them keeps
            // the compiler from merging them into one that has to wait.
            let (fresh, longer) = (hash(byte.into(), following), hash(slot, following));
            let found_fresh = marks[fresh];
            strings[next % COUNT] = [slot as u16, current as u16];
            let (found_longer, is_new) = (marks[longer], found < 0);
            next += usize::from(is_new);
            current = select_unpredictable(is_new, byte.into(), slot);
            slot = select_unpredictable(is_new, fresh, longer);
            found = select_unpredictable(is_new, found_fresh, found_longer);
            (byte, taken) = (following, taken + 1);
        }
        (self.current, self.next) = (current, next);
        taken + self.take_long_strings(&[byte], LIMIT)
    }
}

/// The slots of the strings that repeat one byte, by length. With them a blank area is matched in one step.
struct RunCache {
    /// The first slot is that of the byte itself.
    slots: Box<[u16; COUNT]>,
    /// The index of the longest string that has been looked up.
    known: usize,
    /// The index of the string that the input has matched.
    reached: usize,
}

impl RunCache {
    fn forget(&mut self) {
        (self.known, self.reached) = (0, 0);
    }

    fn start(&mut self, byte: u8) {
        if self.slots[0] != byte.into() {
            (self.slots[0], self.known) = (byte.into(), 0);
        }
        self.reached = 0;
    }

    fn slot(&self) -> usize {
        self.slots[self.reached].into()
    }

    /// Matches as many of the first bytes as the table allows, and returns how many.
    fn follow(&mut self, marks: &mut Marks, bytes: &[u8]) -> usize {
        let byte = self.slots[0] as u8;
        let mut count = count_leading(byte, &bytes[..bytes.len().min(self.known - self.reached)]);
        while self.reached + count == self.known && bytes.get(count) == Some(&byte) {
            let (mut slot, mark) = (hash(self.slots[self.known].into(), byte), i16::from(byte));
            if marks[slot] ^ mark > 0 {
                (slot, _) = probe(marks, slot, mark);
            }
            if marks[slot] == FREE {
                break;
            }
            self.known += 1;
            self.slots[self.known] = slot as u16;
            count += 1;
        }
        self.reached += count;
        count
    }
}

fn count_leading(byte: u8, bytes: &[u8]) -> usize {
    let (words, tail) = bytes.as_chunks::<16>();
    for (index, word) in words.iter().enumerate() {
        let others = u128::from_le_bytes(*word) ^ u128::from_le_bytes([byte; 16]);
        if others != 0 {
            return index * 16 + others.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 16 + tail.iter().take_while(|&&other| other == byte).count()
}

/// Probes after a collision. Returns the string's slot and mark, or those that it should get if it is new.
#[cold]
#[inline(always)]
fn probe(marks: &mut Marks, mut slot: usize, mut mark: i16) -> (usize, i16) {
    for _ in 0..MAX_PROBES {
        (slot, mark) = ((slot + PROBE_STEP) % SLOTS, mark + COLLISION);
        if marks[slot] ^ mark <= 0 {
            return (slot, mark);
        }
    }
    marks[OVERFLOW_SLOT] = FREE;
    (OVERFLOW_SLOT, mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_that_find_no_slot_are_spelled_out() {
        let mut dictionary = Dictionary::new();
        dictionary.marks.fill(ROOT);
        dictionary.start_match(7);
        assert_eq!(dictionary.take_short_strings(&[7; 10]), 10);
        assert_eq!(dictionary.take_long_strings(&[7; 20], LIMIT), 20);
        assert_eq!(dictionary.collect_output(FIRST), [7; 30]);
    }
}
