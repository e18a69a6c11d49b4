//! Writing: which search to use, and when to clear the table.

use super::codes::{CLEAR, COUNT, CodeWriter, END, FIRST};
use super::dictionary::{Dictionary, Match};
use crate::Result;
use crate::codec::{Encoder, Setup, Shape};
use crate::limits::make_room;

/// The search is chosen anew after this many bytes. Both searches give the same codes.
const STRETCH: usize = 512;
/// From this many bytes a code, strings count as long.
const LONG_STRING: usize = 5;
/// The compression ratio is reviewed at this interval of input.
const REVIEW_INTERVAL: usize = 10_000;

pub fn new(_: &Setup) -> Result<Box<dyn Encoder>> {
    Ok(Box::new(LzwEncoder {
        dictionary: Dictionary::new(),
        writer: CodeWriter::default(),
        current: None,
        strings_are_long: false,
        table: TableRecord::NEW,
    }))
}

struct LzwEncoder {
    dictionary: Dictionary,
    writer: CodeWriter,
    /// `None` before a segment's first byte.
    current: Option<Match>,
    strings_are_long: bool,
    table: TableRecord,
}

/// What the table has done since it was cleared.
struct TableRecord {
    /// The first string whose code has not been written.
    unwritten: usize,
    bytes_in: usize,
    bits_out: usize,
    next_review: usize,
    /// Bytes in for 256 bits out, at the last review.
    ratio: usize,
}

impl TableRecord {
    const NEW: Self = Self { unwritten: FIRST, bytes_in: 0, bits_out: 0, next_review: REVIEW_INTERVAL, ratio: 0 };
}

impl Encoder for LzwEncoder {
    fn begin(&mut self, _: Shape) -> Result<()> {
        self.dictionary.clear();
        (self.writer, self.current, self.table) = (CodeWriter::default(), None, TableRecord::NEW);
        Ok(())
    }

    fn encode(&mut self, mut rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let mut current = match self.current {
            Some(current) => current,
            None => {
                let Some(&first) = rows.split_off_first() else { return Ok(()) };
                self.write(&[CLEAR], out)?;
                Match::of(first)
            }
        };
        while !rows.is_empty() {
            let review_is_due = self.table.bytes_in >= self.table.next_review;
            let before = self.dictionary.next();
            // A review waits for the end of a string.
            let taken = if review_is_due {
                self.dictionary.take_long_strings(&mut current, &rows[..1])
            } else {
                self.take_stretch(&mut current, rows)
            };
            rows = &rows[taken..];
            self.table.bytes_in += taken;
            if self.dictionary.is_full() || review_is_due && self.dictionary.next() > before && self.is_stale(out)? {
                self.write(&[CLEAR], out)?;
                self.dictionary.clear();
                self.table = TableRecord::NEW;
            }
        }
        self.current = Some(current);
        Ok(())
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let last = self.current.take().map_or(CLEAR, |current| current.code as usize);
        self.write(&[last, END], out)?;
        self.writer.finish(out);
        Ok(())
    }
}

impl LzwEncoder {
    fn take_stretch(&mut self, current: &mut Match, rows: &[u8]) -> usize {
        let stretch = &rows[..rows.len().min(STRETCH).min(self.table.next_review - self.table.bytes_in)];
        let before = self.dictionary.next();
        let taken = if self.strings_are_long {
            self.dictionary.take_long_strings(current, stretch)
        } else {
            self.dictionary.take_short_strings(current, stretch)
        };
        self.strings_are_long = taken >= (self.dictionary.next() - before) * LONG_STRING;
        taken
    }

    /// Whether the ratio has stopped rising: the picture has changed, and a new table with narrow codes will do better.
    fn is_stale(&mut self, out: &mut Vec<u8>) -> Result<bool> {
        self.write(&[], out)?;
        let table = &mut self.table;
        table.next_review = table.bytes_in + REVIEW_INTERVAL;
        let ratio = table.bytes_in * 256 / table.bits_out;
        Ok(ratio <= std::mem::replace(&mut table.ratio, ratio))
    }

    /// Writes the codes that the dictionary has gathered, and then `more`.
    fn write(&mut self, more: &[usize], out: &mut Vec<u8>) -> Result<()> {
        let codes = self.dictionary.codes_since(self.table.unwritten);
        make_room(out, CodeWriter::room_for(codes.len() + more.len()), "LZW data")?;
        self.table.bits_out += self.writer.write(codes, self.table.unwritten, out);
        self.table.unwritten = self.dictionary.next();
        for (next, &code) in (self.table.unwritten..COUNT).zip(more) {
            self.writer.write(&[code as u16], next, out);
        }
        Ok(())
    }
}
