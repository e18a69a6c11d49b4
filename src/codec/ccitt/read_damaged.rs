//! The slow row reader. It supports uncompressed mode, and keeps the pixels that come before a fault.

use super::bits::BitReader;
use super::changes::{ChangeList, FIRST};
use super::codes::{LONGEST_CODE, UNCOMPRESSED_FROM_1D, UNCOMPRESSED_FROM_2D};
use super::lookup::{CodingMode, RunEntry};

/// Why a row could not be read to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RowFault {
    /// An EOL came early.
    Short,
    /// The runs add up to more than the width.
    Long,
    BadCode,
    /// The data ended.
    Cut,
}

/// The list length from which empty runs are dropped, so that an endless series of them cannot overflow the list.
pub(super) fn empty_run_limit(width: u32) -> usize {
    width as usize + 64
}

/// Reads a row, in 2-D if there is one `above`. After a fault the rest of the row is white.
#[cold]
pub(super) fn read(
    reader: &mut BitReader,
    width: u32,
    above: Option<&[u32]>,
    row: &mut ChangeList,
    has_uncompressed: &mut bool,
) -> Option<RowFault> {
    let mut state =
        PartialRow { reader, width, positions: &mut row.positions, end: FIRST, position: 0, has_uncompressed };
    let fault = match above {
        Some(above) => state.read_2d(above).err(),
        None => state.read_1d().err(),
    };
    state.set_color(false);
    let end = state.end;
    row.close(end, width);
    match fault {
        _ if reader.is_past_end() => Some(RowFault::Cut),
        Some(RowFault::Short | RowFault::BadCode) if reader.remaining() < LONGEST_CODE as usize => Some(RowFault::Cut),
        _ => fault,
    }
}

struct PartialRow<'a, 'data> {
    reader: &'a mut BitReader<'data>,
    width: u32,
    positions: &'a mut [u32],
    end: usize,
    position: u32,
    has_uncompressed: &'a mut bool,
}

impl PartialRow<'_, '_> {
    fn read_1d(&mut self) -> Result<(), RowFault> {
        while self.position < self.width {
            if self.reader.take(UNCOMPRESSED_FROM_1D) { self.read_uncompressed()? } else { self.read_run()? }
        }
        Ok(())
    }

    fn read_2d(&mut self, above: &[u32]) -> Result<(), RowFault> {
        let mut next = FIRST;
        loop {
            let (mode, length) = CodingMode::find(self.reader.peek());
            self.reader.skip(length);
            match mode {
                CodingMode::Vertical(offset) => {
                    let change =
                        above[next].checked_add_signed(offset.into()).filter(|&change| change >= self.position);
                    self.advance(change.ok_or(RowFault::BadCode)? - self.position)?;
                    self.change_color();
                }
                CodingMode::Horizontal => {
                    // The second run is consumed even if the first is too long, or Group 4 would lose synchronization.
                    let first = self.read_run();
                    if matches!(first, Ok(()) | Err(RowFault::Long)) {
                        self.read_run()?;
                    }
                    first?;
                }
                CodingMode::Pass => {
                    self.position = above[next + 1];
                    next += 2;
                }
                CodingMode::Other if self.reader.take(UNCOMPRESSED_FROM_2D) => self.read_uncompressed()?,
                CodingMode::Other => return Err(self.unknown_code()),
            }
            if self.position == self.width {
                return Ok(());
            }
            if next % 2 != self.end % 2 {
                next -= 1;
            }
            while above[next] <= self.position {
                next += 2;
            }
        }
    }

    fn read_run(&mut self) -> Result<(), RowFault> {
        let mut pixels = 0u32;
        loop {
            let run = RunEntry::find(self.end, self.reader.peek());
            if run.length() == 0 {
                return Err(self.unknown_code());
            }
            self.reader.skip(run.length());
            pixels = pixels.saturating_add(run.pixels());
            if run.terminates() {
                let outcome = self.advance(pixels);
                self.change_color();
                return outcome;
            }
        }
    }

    /// T.4, table 5: the pixels themselves, with a 1 put in after five zeros. Six or more zeros end the mode.
    fn read_uncompressed(&mut self) -> Result<(), RowFault> {
        *self.has_uncompressed = true;
        loop {
            let zeros = self.reader.peek().leading_zeros();
            if zeros > 10 {
                return Err(RowFault::Short);
            }
            self.reader.skip(zeros + 1);
            self.set_color(false);
            self.advance(zeros % 6)?;
            if zeros < 5 {
                self.set_color(true);
                self.advance(1)?;
            } else if zeros > 5 {
                let black = self.reader.take_bit();
                self.set_color(black);
                return Ok(());
            }
        }
    }

    fn unknown_code(&mut self) -> RowFault {
        if self.reader.at_end_of_line() { RowFault::Short } else { RowFault::BadCode }
    }

    fn advance(&mut self, pixels: u32) -> Result<(), RowFault> {
        let room = self.width - self.position;
        self.position += pixels.min(room);
        if pixels > room { Err(RowFault::Long) } else { Ok(()) }
    }

    /// Ends a coded run. An empty run stays in the list, because in libtiff it counts when the next row refers to this
    /// one.
    fn change_color(&mut self) {
        self.push(self.end >= empty_run_limit(self.width));
    }

    fn set_color(&mut self, black: bool) {
        if black != (self.end % 2 == 1) {
            self.push(true);
        }
    }

    fn push(&mut self, drop_empty_run: bool) {
        if drop_empty_run && self.end > FIRST && self.positions[self.end - 1] == self.position {
            self.end -= 1;
        } else {
            self.positions[self.end] = self.position;
            self.end += 1;
        }
    }
}
