//! The encoder's strings, and the search for the longest one that the input starts with.
//!
//! A string is known by its slot in a hash table, and the slot of a longer one follows from that and the next byte. So
//! a look-up need not wait for the one before, and a slot need hold only that byte: the table fits in the first-level
//! cache. Slots are turned into codes afterwards.

use std::hint::select_unpredictable;

use bytemuck::zeroed_box;

use super::codes::{COUNT, FIRST};

const SLOTS: usize = 1 << 14;
/// The table is cleared when this string would be next (TIFF 6.0 section 13).
pub const LIMIT: usize = COUNT - 2;

/// By slot: the string's last byte, plus [`TRY`] for each slot that was tried in vain.
type Marks = [i16; SLOTS + 1];

/// The only negative mark.
const FREE: i16 = -1;
/// The mark of the first 256 slots, which are the strings of one byte.
const ROOT: i16 = i16::MAX;
/// What a mark gains for each slot that was taken already.
const TRY: i16 = 0x100;
const MOST_TRIES: usize = 100;
/// How far apart those slots are.
const DETOUR: usize = 0x9e5;
/// Where a string goes that finds no slot. It is never found again, which costs only size.
const NOWHERE: usize = SLOTS;

/// An unrelated number for each byte value.
static SCATTER: [u32; 256] = {
    let (mut table, mut state, mut byte) = ([0; 256], 1u64, 0);
    while byte < 256 {
        state = (state ^ state >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
        table[byte] = (state >> 48) as u32 | 1;
        byte += 1;
    }
    table
};

/// The first slot to try. For any one byte no two prefixes share it, which is why a mark need not name the prefix.
#[inline(always)]
fn home_of(prefix: usize, byte: u8) -> usize {
    (prefix * 5 + SCATTER[usize::from(byte)] as usize) % SLOTS
}

pub struct Dictionary {
    marks: Box<Marks>,
    /// By code: the slots of the string and of its prefix. In order, the prefixes are the output.
    strings: Box<[[u16; 2]; COUNT]>,
    /// By slot, as far as the output has been collected.
    codes: Box<[u16; SLOTS + 1]>,
    output: Box<[u16; COUNT]>,
    /// One for dark bytes and one for light, as a page has both.
    runs: [Run; 2],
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
        let runs = std::array::from_fn(|_| Run { slots: zeroed_box(), known: 0, reached: 0 });
        Self { marks, strings: zeroed_box(), codes, output: zeroed_box(), runs, current: 0, next: FIRST }
    }

    /// Forgets the strings. The match goes on, so it must be one byte long.
    pub fn clear(&mut self) {
        let (marks, strings) = (&mut *self.marks, &*self.strings);
        self.runs.iter_mut().for_each(Run::forget);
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

    /// The output since string `first` was next. All the output before that must have been collected.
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

    /// Takes bytes until they run out or string `stop` is next, and returns how many. Quick when strings are long.
    #[inline(never)]
    pub fn take_long_strings(&mut self, bytes: &[u8], stop: usize) -> usize {
        let (marks, strings, runs) = (&mut *self.marks, &mut *self.strings, &mut self.runs);
        let (mut current, mut next, mut rest) = (self.current, self.next, bytes);
        if let Some(run) = runs.iter_mut().find(|run| run.slot() == current) {
            rest = &rest[run.follow(marks, rest)..];
            current = run.slot();
        }
        while let Some(&byte) = rest.split_off_first() {
            let (mut slot, mut mark) = (home_of(current, byte), i16::from(byte));
            if marks[slot] != mark {
                if marks[slot] != FREE {
                    (slot, mark) = detour(marks, slot, mark);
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

    /// Takes some of the bytes, without a branch on whether a string goes on: in a photograph it cannot be foreseen.
    #[inline(never)]
    pub fn take_short_strings(&mut self, bytes: &[u8]) -> usize {
        let (marks, strings) = (&mut *self.marks, &mut *self.strings);
        let Some((&(mut byte), later)) = bytes.split_first() else { return 0 };
        let (mut current, mut next, mut taken) = (self.current, self.next, 0);
        let mut slot = home_of(current, byte);
        let mut found = marks[slot];
        // Each byte adds one string at most, and one is left for the last byte.
        for &following in &later[..later.len().min(LIMIT - 1 - next)] {
            let mut mark = i16::from(byte);
            // Neither free nor this string, in one test.
            if found ^ mark > 0 {
                (slot, mark) = detour(marks, slot, mark);
                found = marks[slot];
            }
            marks[slot] = mark;
            // Both look-ups that may come next start before this one is known. The store between them keeps the
            // compiler from merging them into one that waits.
            let (fresh, longer) = (home_of(byte.into(), following), home_of(slot, following));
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

/// The strings that repeat one byte, by length, so that a blank stretch takes one step and not one for each byte.
struct Run {
    /// The first is the byte itself.
    slots: Box<[u16; COUNT]>,
    /// The last of them that has been looked up.
    known: usize,
    /// The one that the input has matched.
    reached: usize,
}

impl Run {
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
            let (mut slot, mark) = (home_of(self.slots[self.known].into(), byte), i16::from(byte));
            if marks[slot] ^ mark > 0 {
                (slot, _) = detour(marks, slot, mark);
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

/// The string's slot and mark, or those that it should get, when its home is taken by another.
#[cold]
#[inline(always)]
fn detour(marks: &mut Marks, mut slot: usize, mut mark: i16) -> (usize, i16) {
    for _ in 0..MOST_TRIES {
        (slot, mark) = ((slot + DETOUR) % SLOTS, mark + TRY);
        if marks[slot] ^ mark <= 0 {
            return (slot, mark);
        }
    }
    marks[NOWHERE] = FREE;
    (NOWHERE, mark)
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
