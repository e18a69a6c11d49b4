//! The LZW encoder. It chooses between the two searches, and decides when to clear the table.

use super::codes::{CLEAR, CodeWriter, END, FIRST};
use super::dictionary::{Dictionary, LIMIT};
use crate::Result;
use crate::codec::{Encoder, Setup, Shape};
use crate::limits::make_room;

/// The search is chosen again after this many bytes of short strings, or a matching number of long ones. Both searches
/// give the same codes.
const SEARCH_INTERVAL: usize = 512;
/// Strings count as long if they average this many bytes.
const LONG_STRING: usize = 6;
/// The compression ratio is reviewed at this interval of input.
const REVIEW_INTERVAL: usize = 10_000;

pub fn new(_: &Setup) -> Result<Box<dyn Encoder>> {
    Ok(Box::new(LzwEncoder {
        dictionary: Dictionary::new(),
        writer: CodeWriter::default(),
        started: false,
        strings_are_long: false,
        next_review: REVIEW_INTERVAL,
        table: TableStatistics::NEW,
    }))
}

struct LzwEncoder {
    dictionary: Dictionary,
    writer: CodeWriter,
    /// Whether the segment's first byte has come.
    started: bool,
    strings_are_long: bool,
    /// The value of `table.bytes_in` at which the next review is due. It survives a Clear code, so reviews get rarer
    /// when tables live long.
    next_review: usize,
    table: TableStatistics,
}

/// Statistics since the table was last cleared.
struct TableStatistics {
    /// The first string whose code has not been written.
    unwritten: usize,
    bytes_in: usize,
    bits_out: usize,
    /// The input bytes for each 256 output bits, at the last review.
    ratio: usize,
}

impl TableStatistics {
    const NEW: Self = Self { unwritten: FIRST, bytes_in: 0, bits_out: 0, ratio: 0 };
}

impl Encoder for LzwEncoder {
    fn begin(&mut self, _: Shape) -> Result<()> {
        self.dictionary.clear();
        (self.writer, self.started) = (CodeWriter::default(), false);
        (self.next_review, self.table) = (REVIEW_INTERVAL, TableStatistics::NEW);
        Ok(())
    }

    fn encode(&mut self, mut rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        if !self.started {
            let Some(&first) = rows.split_off_first() else { return Ok(()) };
            self.start_table(out)?;
            self.dictionary.start_match(first);
            (self.started, self.table.bytes_in) = (true, 1);
        }
        while !rows.is_empty() {
            let before = self.dictionary.next();
            let until_review = self.next_review.saturating_sub(self.table.bytes_in + 1);
            let taken = match until_review {
                // A review waits for the end of a string.
                0 => self.dictionary.take_long_strings(rows, before + 1),
                _ => self.search(&rows[..rows.len().min(until_review)]),
            };
            rows = &rows[taken..];
            self.table.bytes_in += taken;
            let next = self.dictionary.next();
            let is_under_review = until_review == 0 && next > before && !next.is_power_of_two();
            if next == LIMIT || is_under_review && self.is_stale(out)? {
                self.start_table(out)?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.write_output(out)?;
        let last = if self.started { self.dictionary.current_code() } else { CLEAR };
        self.writer.write(&[last as u16, END as u16], self.dictionary.next(), out);
        self.writer.finish(out);
        Ok(())
    }
}

impl LzwEncoder {
    fn search(&mut self, bytes: &[u8]) -> usize {
        let before = self.dictionary.next();
        let taken = if self.strings_are_long {
            self.dictionary.take_long_strings(bytes, LIMIT.min(before + SEARCH_INTERVAL / LONG_STRING))
        } else {
            self.dictionary.take_short_strings(&bytes[..bytes.len().min(SEARCH_INTERVAL)])
        };
        self.strings_are_long = taken >= (self.dictionary.next() - before) * LONG_STRING;
        taken
    }

    /// Whether the compression ratio has stopped rising. The picture has then changed, and a new table may do better.
    ///
    /// Moving a Clear code changes the size by several per cent either way, so they are placed exactly where libtiff's
    /// are.
    fn is_stale(&mut self, out: &mut Vec<u8>) -> Result<bool> {
        self.write_output(out)?;
        self.next_review = self.table.bytes_in + REVIEW_INTERVAL;
        let ratio = self.table.bytes_in * 256 / self.table.bits_out;
        Ok(ratio <= std::mem::replace(&mut self.table.ratio, ratio))
    }

    fn start_table(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.write_output(out)?;
        let bits_out = self.writer.write(&[CLEAR as u16], self.dictionary.next(), out);
        self.dictionary.clear();
        self.table = TableStatistics { bits_out, ..TableStatistics::NEW };
        Ok(())
    }

    /// Writes the codes that the dictionary has gathered, and leaves room for two more.
    fn write_output(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let codes = self.dictionary.collect_output(self.table.unwritten);
        make_room(out, CodeWriter::room_for(codes.len() + 2), "LZW data")?;
        self.table.bits_out += self.writer.write(codes, self.table.unwritten, out);
        self.table.unwritten = self.dictionary.next();
        Ok(())
    }
}
