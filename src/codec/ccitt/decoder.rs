//! Feeds the row reader from the input window, and decides what damage means for the caller.

use super::framing::{Cursor, Outcome};
use super::read_damaged::Fault;
use super::rows::Rows;
use super::{Coding, check_shape};
use crate::codec::{Decoder, Input, Setup, Shape, Shortfall};
use crate::limits::Budget;
use crate::{Error, Result, Warnings};

/// No decision about a row looks more bits than this past the place where it is made.
const LOOK_AHEAD: usize = 64;

pub(super) struct FaxDecoder {
    coding: Coding,
    budget: Budget,
    cursor: Cursor,
    rows: Rows,
    row_bytes: usize,
    row_count: u32,
    /// Rows may have been lost to damage, so data that ends early need not have been cut off.
    saw_damage: bool,
}

impl FaxDecoder {
    pub fn boxed(setup: &Setup) -> Result<Box<dyn Decoder>> {
        let coding = Coding::new(setup)?;
        Ok(Box::new(Self {
            coding,
            budget: setup.budget.clone(),
            cursor: Cursor::new(coding),
            rows: Rows::default(),
            row_bytes: 1,
            row_count: 0,
            saw_damage: false,
        }))
    }

    /// Reads a row, and again from a longer window for as long as the window's end may have had a say.
    fn read_row(&mut self, input: &mut dyn Input) -> Result<Outcome> {
        let mut has_more = true;
        loop {
            let window = input.window();
            let mut cursor = self.cursor;
            self.rows.farthest_fault = None;
            let outcome = cursor.read_row(window, &mut self.rows);
            let needed = match (outcome, self.rows.farthest_fault) {
                (Outcome::Clean, None) => cursor.position,
                (_, fault) => cursor.position.max(fault.unwrap_or(0)) + LOOK_AHEAD,
            };
            if needed <= window.len() * 8 || !has_more || input.is_complete() {
                self.cursor = cursor;
                return Ok(outcome);
            }
            self.consume(input);
            has_more = grow(input)?;
        }
    }

    fn consume(&mut self, input: &mut dyn Input) {
        let bytes = (self.cursor.position / 8).min(input.window().len());
        input.consume(bytes);
        self.cursor.position -= bytes * 8;
        self.cursor.odd_window ^= bytes % 2 == 1;
    }

    #[cold]
    fn report(&mut self, outcome: Outcome, warnings: &mut Warnings) -> Result<()> {
        let row = self.cursor.row - 1;
        let (name, what) = match outcome {
            Outcome::Clean => return Ok(()),
            Outcome::NoEndOfLine => ("fax-no-eol", "has no EOL code before it"),
            Outcome::StrayEndOfLine => ("fax-stray-eol", "has an EOL code before it, though this scheme has none"),
            Outcome::Damaged(Fault::Short) => ("fax-short-row", "ends early; the rest of it is white"),
            Outcome::Damaged(Fault::Long) => ("fax-long-row", "is wider than the image; the excess is dropped"),
            Outcome::Damaged(Fault::BadCode) => ("fax-bad-code", "has a bad code word; the rest of it is white"),
            Outcome::Damaged(Fault::Cut) => ("fax-missing-rows", "is where the data ends; the rest is white"),
            Outcome::Missing if !self.forgives_missing_row() => {
                return Err(Error::format(format!("the CCITT data ends after {row} of {} rows", self.row_count)));
            }
            Outcome::Blank | Outcome::Missing => {
                self.rows.clear();
                ("fax-missing-rows", "is past the end of the data; the rest is white")
            }
        };
        self.saw_damage |= matches!(outcome, Outcome::Damaged(fault) if fault != Fault::Cut);
        warnings.warn(name, format_args!("CCITT row {row} of the segment {what}"));
        Ok(())
    }

    /// libtiff lets Modified Huffman data lack its last row.
    fn forgives_missing_row(&self) -> bool {
        let is_last = self.cursor.row == self.row_count && self.row_count > 1;
        self.saw_damage || (is_last && !self.coding.framing.end_of_line)
    }
}

/// Extends the window, if it can be. Doubling it keeps the work of reading a row again linear.
fn grow(input: &mut dyn Input) -> Result<bool> {
    let wanted = input.window().len() * 2;
    let grown = input.refill()?;
    // A later failure can wait: the row may be whole by now, and if not, the next call meets it again.
    while input.window().len() < wanted && matches!(input.refill(), Ok(true)) {}
    Ok(grown)
}

impl Decoder for FaxDecoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        check_shape(shape)?;
        self.cursor = Cursor::new(self.coding);
        (self.row_bytes, self.row_count, self.saw_damage) = (shape.row_bytes, shape.rows, false);
        self.rows.reset(&self.budget, shape.width)
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        for (index, row) in out.chunks_mut(self.row_bytes).enumerate() {
            let produced = index * self.row_bytes;
            match self.read_row(input) {
                Ok(Outcome::Clean) => Ok(()),
                Ok(outcome) => self.report(outcome, warnings),
                Err(error) => Err(error),
            }
            .map_err(|error| Shortfall { produced, error })?;
            self.rows.deliver(row);
        }
        Ok(())
    }
}
