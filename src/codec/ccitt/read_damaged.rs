//! The slow way to read a row: it knows uncompressed mode, and keeps what comes before a fault.

use super::bits::BitReader;
use super::changes::{Changes, FIRST};
use super::codes::{LONGEST_CODE, UNCOMPRESSED_FROM_1D, UNCOMPRESSED_FROM_2D};
use super::lookup::{Mode, Run};

/// Why a row could not be read to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    /// An EOL came early.
    Short,
    /// The runs add up to more than the width.
    Long,
    BadCode,
    /// The data ended.
    Cut,
}

/// The index from which runs of no pixels are dropped, so that endless ones cannot overflow the list.
pub(super) fn crowded_at(width: u32) -> usize {
    width as usize + 64
}

/// Reads a row, in 2-D if there is one `above`. After a fault the rest of the row is white.
#[cold]
pub(super) fn read(reader: &mut BitReader, width: u32, above: Option<&[u32]>, row: &mut Changes) -> Option<Fault> {
    let mut state = Row { reader, width, places: &mut row.places, end: FIRST, place: 0 };
    let fault = match above {
        Some(above) => state.read_2d(above).err(),
        None => state.read_1d().err(),
    };
    state.set_color(false);
    let end = state.end;
    row.close(end, width);
    match fault {
        _ if reader.is_past_end() => Some(Fault::Cut),
        Some(Fault::Short | Fault::BadCode) if reader.remaining() < LONGEST_CODE as usize => Some(Fault::Cut),
        _ => fault,
    }
}

struct Row<'a, 'data> {
    reader: &'a mut BitReader<'data>,
    width: u32,
    places: &'a mut [u32],
    end: usize,
    place: u32,
}

impl Row<'_, '_> {
    fn read_1d(&mut self) -> Result<(), Fault> {
        while self.place < self.width {
            if self.reader.take(UNCOMPRESSED_FROM_1D) { self.read_uncompressed()? } else { self.read_run()? }
        }
        Ok(())
    }

    fn read_2d(&mut self, above: &[u32]) -> Result<(), Fault> {
        let mut next = FIRST;
        loop {
            let (mode, length) = Mode::find(self.reader.peek());
            self.reader.skip(length);
            match mode {
                Mode::Vertical(offset) => {
                    let change = above[next].checked_add_signed(offset.into()).filter(|&change| change >= self.place);
                    self.advance(change.ok_or(Fault::BadCode)? - self.place)?;
                    self.change_color();
                }
                Mode::Horizontal => {
                    // Both runs are taken even if the first is too long, or Group 4 would lose its place.
                    let first = self.read_run();
                    if matches!(first, Ok(()) | Err(Fault::Long)) {
                        self.read_run()?;
                    }
                    first?;
                }
                Mode::Pass => {
                    self.place = above[next + 1];
                    next += 2;
                }
                Mode::Other if self.reader.take(UNCOMPRESSED_FROM_2D) => self.read_uncompressed()?,
                Mode::Other => return Err(self.unknown_code()),
            }
            if self.place == self.width {
                return Ok(());
            }
            if next % 2 != self.end % 2 {
                next -= 1;
            }
            while above[next] <= self.place {
                next += 2;
            }
        }
    }

    fn read_run(&mut self) -> Result<(), Fault> {
        let mut pixels = 0u32;
        loop {
            let run = Run::find(self.end, self.reader.peek());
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
    fn read_uncompressed(&mut self) -> Result<(), Fault> {
        loop {
            let zeros = self.reader.peek().leading_zeros();
            if zeros > 10 {
                return Err(Fault::Short);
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

    fn unknown_code(&mut self) -> Fault {
        if self.reader.at_end_of_line() { Fault::Short } else { Fault::BadCode }
    }

    fn advance(&mut self, pixels: u32) -> Result<(), Fault> {
        let room = self.width - self.place;
        self.place += pixels.min(room);
        if pixels > room { Err(Fault::Long) } else { Ok(()) }
    }

    /// Ends a coded run. As in libtiff, one of no pixels counts when the next row refers to this one.
    fn change_color(&mut self) {
        self.push(self.end >= crowded_at(self.width));
    }

    fn set_color(&mut self, black: bool) {
        if black != (self.end % 2 == 1) {
            self.push(true);
        }
    }

    fn push(&mut self, drop_empty_run: bool) {
        if drop_empty_run && self.end > FIRST && self.places[self.end - 1] == self.place {
            self.end -= 1;
        } else {
            self.places[self.end] = self.place;
            self.end += 1;
        }
    }
}
