//! Finds where each row starts, also when the data is not framed as its tags say.

use super::Coding;
use super::bits::BitReader;
use super::codes::END_OF_LINE;
use super::read_damaged::Fault;
use super::rows::Rows;

/// The zeros of an EOL, with up to a word of fill.
const FILLED_END_OF_LINE_ZEROS: std::ops::Range<u32> = 11..11 + 32;

/// What separates rows, as far as the data has shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Separator {
    /// The tags promise EOLs, and no row has been read.
    Promised,
    EndOfLine,
    /// Padding to a multiple of this many bits, as the tags say.
    Padding(usize),
    /// The promised EOLs are missing, and every row so far fits byte alignment.
    GuessedBytes,
    /// The promised EOLs are missing, and so is padding.
    GuessedNothing,
    Group4,
    /// No rows are left, and the page was not simply cut off.
    PageEnded,
}

/// What came of reading one row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Clean,
    /// Clean, but without the EOL that the tags promise.
    NoEndOfLine,
    /// Clean, but after an EOL where the scheme has none.
    StrayEndOfLine,
    Damaged(Fault),
    /// The page ended before this row.
    Blank,
    /// The data ended before this row.
    Missing,
}

/// A place in a segment. Reading a row changes nothing else that matters, so a copy can undo it.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// In bits, from the start of the window.
    pub position: usize,
    /// Whether the window starts at an odd byte of the segment.
    pub odd_window: bool,
    pub row: u32,
    separator: Separator,
    coding: Coding,
}

impl Cursor {
    pub fn new(coding: Coding) -> Self {
        let separator = match coding.framing {
            _ if coding.group4 => Separator::Group4,
            framing if framing.end_of_line => Separator::Promised,
            framing => Separator::Padding(framing.row_alignment.into()),
        };
        Self { position: 0, odd_window: false, row: 0, separator, coding }
    }

    /// Reads the next row into `rows`.
    pub fn read_row(&mut self, data: &[u8], rows: &mut Rows) -> Outcome {
        let mut reader = BitReader::new(data, self.position);
        let outcome = match self.separator {
            Separator::Group4 => self.read_group4(&mut reader, rows),
            Separator::EndOfLine => self.read_after_end_of_line(&mut reader, rows),
            Separator::Promised => self.read_first(&mut reader, rows),
            Separator::Padding(alignment) => self.read_padded(&mut reader, alignment, rows),
            Separator::GuessedBytes | Separator::GuessedNothing => self.read_guessed(&mut reader, rows),
            Separator::PageEnded => Outcome::Blank,
        };
        self.position = reader.position();
        self.row += 1;
        outcome
    }

    fn read_group4(&mut self, reader: &mut BitReader, rows: &mut Rows) -> Outcome {
        let mut clean = Outcome::Clean;
        if reader.at_end_of_line() {
            let marked = reader.take(END_OF_LINE);
            if !marked && self.row == 0 {
                return Outcome::Missing;
            }
            if reader.at_end_of_line() {
                self.separator = Separator::PageEnded;
                return Outcome::Blank;
            }
            clean = Outcome::StrayEndOfLine;
        }
        let Some(fault) = rows.read(reader, true) else { return clean };
        // With no EOLs to find, nothing can be read past a code that has no meaning.
        if fault == Fault::Cut || reader.peek().leading_zeros() >= 6 {
            self.separator = Separator::PageEnded;
        }
        Outcome::Damaged(fault)
    }

    fn read_after_end_of_line(&mut self, reader: &mut BitReader, rows: &mut Rows) -> Outcome {
        self.separator = Separator::EndOfLine;
        if !reader.seek_end_of_line() {
            return Outcome::Missing;
        }
        let start = *reader;
        let Some(fault) = self.read_tagged(reader, rows) else { return Outcome::Clean };
        // The row's last code may have taken zeros from the next EOL, so the search for that starts over.
        *reader = start;
        Outcome::Damaged(fault)
    }

    /// Reads a Group 3 row with the bit before it that tells 1-D from 2-D.
    fn read_tagged(&self, reader: &mut BitReader, rows: &mut Rows) -> Option<Fault> {
        let two_dimensional = self.coding.two_dimensional() && !reader.take_bit();
        rows.read(reader, two_dimensional)
    }

    fn read_first(&mut self, reader: &mut BitReader, rows: &mut Rows) -> Outcome {
        // A single bit is a whole 2-D row, so junk would often pass for one. A true first row is 1-D.
        let is_1d = !self.coding.two_dimensional() || reader.peek().leading_zeros() == 0;
        if is_1d && !reader.at_end_of_line() {
            let mut trial = *reader;
            if self.read_tagged(&mut trial, rows).is_none() {
                *reader = trial;
                self.separator = Separator::GuessedBytes;
                return Outcome::NoEndOfLine;
            }
        }
        self.read_after_end_of_line(reader, rows)
    }

    fn read_guessed(&mut self, reader: &mut BitReader, rows: &mut Rows) -> Outcome {
        let padding = reader.position().wrapping_neg() as u32 % 8;
        let padded = self.separator == Separator::GuessedBytes && reader.peek().leading_zeros() >= padding;
        let mut aligned = *reader;
        if padded {
            aligned.skip(padding);
            if self.read_tagged(&mut aligned, rows).is_none() {
                *reader = aligned;
                return Outcome::NoEndOfLine;
            }
        }
        if reader.at_end_of_line() {
            return self.read_after_end_of_line(reader, rows);
        }
        let Some(fault) = self.read_tagged(reader, rows) else {
            self.separator = Separator::GuessedNothing;
            return Outcome::NoEndOfLine;
        };
        // Behind the place where the padded reading failed, each further row could repeat that work.
        if aligned.position() > reader.position() {
            *reader = aligned;
        }
        Outcome::Damaged(fault)
    }

    fn read_padded(&mut self, reader: &mut BitReader, alignment: usize, rows: &mut Rows) -> Outcome {
        if reader.remaining() == 0 {
            return Outcome::Missing;
        }
        if self.row == 0 && FILLED_END_OF_LINE_ZEROS.contains(&reader.peek().leading_zeros()) {
            let mut trial = *reader;
            if trial.seek_end_of_line() && self.read_tagged(&mut trial, rows).is_none() {
                *reader = trial;
                self.separator = Separator::EndOfLine;
                return Outcome::StrayEndOfLine;
            }
        }
        let two_dimensional = self.coding.refers_to_row_above(self.row);
        let fault = rows.read(reader, two_dimensional);
        if fault == Some(Fault::Short) {
            reader.skip(END_OF_LINE.length - 1);
        }
        if !two_dimensional {
            reader.refill();
            let position = reader.position() + 8 * usize::from(self.odd_window);
            reader.skip((position.wrapping_neg() % alignment) as u32);
        }
        fault.map_or(Outcome::Clean, Outcome::Damaged)
    }
}
