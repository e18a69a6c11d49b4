//! Finds where each row starts, also when the data is not framed as its tags say.

use super::FaxCoding;
use super::bits::BitReader;
use super::codes::END_OF_LINE;
use super::read_damaged::RowFault;
use super::rows::RowBuffers;

/// The number of zeros that an EOL starts with, including up to 32 fill bits.
const FILLED_END_OF_LINE_ZEROS: std::ops::Range<u32> = 11..11 + 32;

/// What separates rows, as far as the data has shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Separator {
    /// The tags say that there are EOLs, and no row has been read yet.
    Expected,
    EndOfLine,
    /// Padding to a multiple of this many bits, as the tags say.
    Padding(usize),
    /// The expected EOLs are missing, and every row so far has started on a byte.
    GuessedBytes,
    /// The expected EOLs are missing, and rows are not padded.
    GuessedNothing,
    Group4,
    /// The page has ended early, by an end marker or by damage that cannot be passed.
    PageEnded,
}

/// The result of reading one row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowOutcome {
    Clean,
    /// The row is intact, but lacks the EOL that the tags call for.
    NoEndOfLine,
    /// The row is intact, but follows an EOL although the scheme has none.
    StrayEndOfLine,
    Damaged(RowFault),
    /// The page ended before this row.
    Blank,
    /// The data ended before this row.
    Missing,
}

/// A position in a segment. It is all the state that reading a row changes, so restoring a copy undoes the read.
#[derive(Clone, Copy)]
pub(super) struct RowCursor {
    /// In bits, from the start of the window.
    pub position: usize,
    /// Whether the window starts at an odd byte of the segment.
    pub odd_window: bool,
    pub row: u32,
    separator: Separator,
    coding: FaxCoding,
}

impl RowCursor {
    pub fn new(coding: FaxCoding) -> Self {
        let separator = match coding.framing {
            _ if coding.group4 => Separator::Group4,
            framing if framing.end_of_line => Separator::Expected,
            framing => Separator::Padding(framing.row_alignment.into()),
        };
        Self { position: 0, odd_window: false, row: 0, separator, coding }
    }

    /// Reads the next row into `rows`.
    pub fn read_row(&mut self, data: &[u8], rows: &mut RowBuffers) -> RowOutcome {
        let mut reader = BitReader::new(data, self.position);
        let outcome = match self.separator {
            Separator::Group4 => self.read_group4(&mut reader, rows),
            Separator::EndOfLine => self.read_after_end_of_line(&mut reader, rows),
            Separator::Expected => self.read_first(&mut reader, rows),
            Separator::Padding(alignment) => self.read_padded(&mut reader, alignment, rows),
            Separator::GuessedBytes | Separator::GuessedNothing => self.read_guessed(&mut reader, rows),
            Separator::PageEnded => RowOutcome::Blank,
        };
        self.position = reader.position();
        self.row += 1;
        outcome
    }

    fn read_group4(&mut self, reader: &mut BitReader, rows: &mut RowBuffers) -> RowOutcome {
        let mut clean = RowOutcome::Clean;
        if reader.at_end_of_line() {
            let marked = reader.take(END_OF_LINE);
            if !marked && self.row == 0 {
                return RowOutcome::Missing;
            }
            if reader.at_end_of_line() {
                self.separator = Separator::PageEnded;
                return RowOutcome::Blank;
            }
            clean = RowOutcome::StrayEndOfLine;
        }
        let Some(fault) = rows.read(reader, true) else { return clean };
        // Group 4 has no EOLs to resynchronize at, so nothing can be read after an unknown code.
        if fault == RowFault::Cut || reader.peek().leading_zeros() >= 6 {
            self.separator = Separator::PageEnded;
        }
        RowOutcome::Damaged(fault)
    }

    fn read_after_end_of_line(&mut self, reader: &mut BitReader, rows: &mut RowBuffers) -> RowOutcome {
        self.separator = Separator::EndOfLine;
        if !reader.seek_end_of_line() {
            return RowOutcome::Missing;
        }
        let start = *reader;
        let Some(fault) = self.read_tagged(reader, rows) else { return RowOutcome::Clean };
        // The row's last code may have taken zeros from the next EOL, so the search for that starts over.
        *reader = start;
        RowOutcome::Damaged(fault)
    }

    /// Reads a Group 3 row with the bit before it that tells 1-D from 2-D.
    fn read_tagged(&self, reader: &mut BitReader, rows: &mut RowBuffers) -> Option<RowFault> {
        let two_dimensional = self.coding.two_dimensional() && !reader.take_bit();
        rows.read(reader, two_dimensional)
    }

    fn read_first(&mut self, reader: &mut BitReader, rows: &mut RowBuffers) -> RowOutcome {
        // One bit can be a whole 2-D row, so junk would often pass for one. A real first row is always 1-D.
        let is_1d = !self.coding.two_dimensional() || reader.peek().leading_zeros() == 0;
        if is_1d && !reader.at_end_of_line() {
            let mut trial = *reader;
            if self.read_tagged(&mut trial, rows).is_none() {
                *reader = trial;
                self.separator = Separator::GuessedBytes;
                return RowOutcome::NoEndOfLine;
            }
        }
        self.read_after_end_of_line(reader, rows)
    }

    fn read_guessed(&mut self, reader: &mut BitReader, rows: &mut RowBuffers) -> RowOutcome {
        let padding = reader.position().wrapping_neg() as u32 % 8;
        let padded = self.separator == Separator::GuessedBytes && reader.peek().leading_zeros() >= padding;
        let mut aligned = *reader;
        if padded {
            aligned.skip(padding);
            if self.read_tagged(&mut aligned, rows).is_none() {
                *reader = aligned;
                return RowOutcome::NoEndOfLine;
            }
        }
        if reader.at_end_of_line() {
            return self.read_after_end_of_line(reader, rows);
        }
        let Some(fault) = self.read_tagged(reader, rows) else {
            self.separator = Separator::GuessedNothing;
            return RowOutcome::NoEndOfLine;
        };
        // Resume after the further of the two attempts. Otherwise each later row could scan the same data again.
        if aligned.position() > reader.position() {
            *reader = aligned;
        }
        RowOutcome::Damaged(fault)
    }

    fn read_padded(&mut self, reader: &mut BitReader, alignment: usize, rows: &mut RowBuffers) -> RowOutcome {
        if reader.remaining() == 0 {
            return RowOutcome::Missing;
        }
        if self.row == 0 && FILLED_END_OF_LINE_ZEROS.contains(&reader.peek().leading_zeros()) {
            let mut trial = *reader;
            if trial.seek_end_of_line() && self.read_tagged(&mut trial, rows).is_none() {
                *reader = trial;
                self.separator = Separator::EndOfLine;
                return RowOutcome::StrayEndOfLine;
            }
        }
        let two_dimensional = self.coding.refers_to_row_above(self.row);
        let fault = rows.read(reader, two_dimensional);
        if fault == Some(RowFault::Short) {
            reader.skip(END_OF_LINE.length - 1);
        }
        if !two_dimensional {
            reader.refill();
            let position = reader.position() + 8 * usize::from(self.odd_window);
            reader.skip((position.wrapping_neg() % alignment) as u32);
        }
        fault.map_or(RowOutcome::Clean, RowOutcome::Damaged)
    }
}
