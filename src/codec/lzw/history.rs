//! The decoder's strings, kept as places in what it has decoded since the last Clear code.
//!
//! Each string is an earlier one and the byte that followed it, so decoding a code is one copy of a fixed size. The
//! buffer is ours, not the caller's: it stays in the cache, outlives a row, and may be written past its end.

use fearless_simd::{Level, dispatch};

use super::codes::{CLEAR, COUNT, FIRST, Style};
use crate::Result;
use crate::limits::{Budget, Buffer};

/// The bytes that one copy moves.
const STEP: usize = 16;
/// The buffer starts with each byte value, so that a literal is copied like any other string.
const LITERALS: usize = 256 + STEP;
/// Room for the longest string and the overshoot of its copy.
const SLACK: usize = COUNT + 4 * STEP;
/// The length recorded for a Clear or End code and for a long string, none of which one copy can do.
const UNUSUAL: u32 = 0xff;

pub struct History {
    /// For each code, its string's start in `bytes` times 256, plus its length. The strings total under 2²³ bytes.
    places: Box<[u32; COUNT + 1]>,
    /// The lengths that `places` records as unusual.
    long_lengths: Box<[u16; COUNT + 1]>,
    bytes: Buffer,
    /// The end of the decoded bytes.
    end: usize,
    /// The end of those that the caller has had.
    delivered: usize,
    /// The string that the next code begins. The one before it still lacks its last byte.
    next: usize,
    budget: Budget,
}

impl History {
    pub fn new(budget: &Budget) -> Self {
        let mut places = Box::new([UNUSUAL; COUNT + 1]);
        for (place, byte) in places.iter_mut().zip(0..256) {
            *place = byte << 8 | 1;
        }
        let (long_lengths, bytes) = (Box::new([0; COUNT + 1]), Buffer::default());
        Self { places, long_lengths, bytes, end: LITERALS, delivered: LITERALS, next: FIRST, budget: budget.clone() }
    }

    /// Forgets all strings, and any bytes not delivered.
    pub fn clear(&mut self) {
        (self.end, self.delivered, self.next) = (LITERALS, LITERALS, FIRST);
    }

    pub fn next(&self) -> usize {
        self.next
    }

    /// Whether codes went on coming after the table was full.
    pub fn overflowed(&self) -> bool {
        self.next > COUNT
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

    /// Decodes from bit `position` of `data` until `wanted` bytes are there, and returns the position reached.
    ///
    /// Stops sooner before a code that is not a string, and before the last three bytes. All must have been delivered.
    pub fn extend(&mut self, style: Style, data: &[u8], position: usize, wanted: usize) -> Result<usize> {
        if self.overflowed() {
            // No string refers to anything after the last one.
            self.end = (self.places[COUNT - 1] >> 8) as usize + self.length_of(COUNT - 1);
            self.delivered = self.end;
        }
        let goal = self.end + wanted;
        self.make_room(goal + SLACK)?;
        Ok(dispatch!(Level::new(), _ => match style {
            Style::Standard => self.decode(Style::Standard, data, position, goal),
            Style::Old => self.decode(Style::Old, data, position, goal),
        }))
    }

    fn length_of(&self, code: usize) -> usize {
        match self.places[code] & 0xff {
            UNUSUAL => self.long_lengths[code].into(),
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
    fn decode(&mut self, style: Style, data: &[u8], mut position: usize, goal: usize) -> usize {
        let (places, long_lengths, bytes) = (&mut *self.places, &mut *self.long_lengths, &mut self.bytes[..]);
        let (mut end, mut next) = (self.end, self.next);
        'widths: loop {
            // A full table takes one code at a time, and the spare last entry takes its string.
            let mut string = next.min(COUNT);
            let (width, wider) = style.width_at(string);
            let stop = wider.min(COUNT + 1);
            while string < stop {
                let word = data.get(position / 8..position / 8 + 4).filter(|_| end < goal);
                let Some(&[first, second, third, fourth]) = word else { break };
                let code = style.extract([first, second, third, fourth], position % 8, width);
                if code >= string {
                    break;
                }
                let (start, mut length) = ((places[code] >> 8) as usize, (places[code] & 0xff) as usize);
                if length < STEP {
                    // The newest string ends with its own first byte, so that must be in place before the copy.
                    bytes[end] = bytes[start];
                    bytes.copy_within(start..start + STEP, end);
                    places[string] = (end << 8 | (length + 1)) as u32;
                } else {
                    if (CLEAR..FIRST).contains(&code) {
                        break;
                    }
                    if length > STEP {
                        length = long_lengths[code].into();
                    }
                    copy_long(bytes, start, end, length);
                    places[string] = (end << 8) as u32 | UNUSUAL;
                    long_lengths[string] = length as u16 + 1;
                }
                end += length;
                position += width as usize;
                string += 1;
            }
            next = next.max(string);
            if string < stop {
                break 'widths;
            }
        }
        (self.end, self.next) = (end, next);
        position
    }
}

#[inline(always)]
fn copy_long(bytes: &mut [u8], from: usize, to: usize, length: usize) {
    bytes[to] = bytes[from];
    let mut done = 0;
    loop {
        bytes.copy_within(from + done..from + done + 4 * STEP, to + done);
        done += 4 * STEP;
        if done >= length {
            break;
        }
    }
}
