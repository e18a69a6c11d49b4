//! Feeds the row reader from the input window, and decides what damage means for the caller.

use super::framing::{RowCursor, RowOutcome};
use super::read_damaged::RowFault;
use super::rows::RowBuffers;
use super::{FaxCoding, check_shape};
use crate::codec::{Decoder, Input, Setup, Shape, Shortfall};
use crate::limits::Budget;
use crate::{Error, Result, Warnings};

/// The row readers never look more than this many bits past their position.
const LOOK_AHEAD: usize = 64;

pub(super) struct FaxDecoder {
    coding: FaxCoding,
    budget: Budget,
    cursor: RowCursor,
    rows: RowBuffers,
    row_bytes: usize,
    row_count: u32,
    /// Damage may have swallowed whole rows, so an early end of the data is then not an error.
    saw_damage: bool,
    denies_uncompressed: bool,
}

impl FaxDecoder {
    pub fn boxed(setup: &Setup) -> Result<Box<dyn Decoder>> {
        Ok(Box::new(Self::new(setup)?))
    }

    fn new(setup: &Setup) -> Result<Self> {
        let coding = FaxCoding::new(setup)?;
        Ok(Self {
            coding,
            budget: setup.budget.clone(),
            cursor: RowCursor::new(coding),
            rows: RowBuffers::default(),
            row_bytes: 1,
            row_count: 0,
            saw_damage: false,
            denies_uncompressed: setup.options.fax.denies_uncompressed,
        })
    }

    /// Reads a row, and reports what is wrong with it.
    #[inline]
    fn next_row(&mut self, input: &mut dyn Input, warnings: &mut Warnings) -> Result<()> {
        match self.read_row(input)? {
            RowOutcome::Clean if !(self.rows.has_uncompressed && self.denies_uncompressed) => Ok(()),
            outcome => self.report(outcome, warnings),
        }
    }

    /// Reads a row. If the end of the window may have affected the result, it extends the window and reads the row
    /// again.
    fn read_row(&mut self, input: &mut dyn Input) -> Result<RowOutcome> {
        let mut has_more = true;
        loop {
            let window = input.window();
            let mut cursor = self.cursor;
            self.rows.farthest_fault = None;
            let outcome = cursor.read_row(window, &mut self.rows);
            let needed = match (outcome, self.rows.farthest_fault) {
                (RowOutcome::Clean, None) => cursor.position,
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
    fn report(&mut self, outcome: RowOutcome, warnings: &mut Warnings) -> Result<()> {
        let row = self.cursor.row - 1;
        let (name, what) = match outcome {
            RowOutcome::Clean => ("fax-unflagged-uncompressed", "uses uncompressed mode, which the tags rule out"),
            RowOutcome::NoEndOfLine => ("fax-no-eol", "has no EOL code before it"),
            RowOutcome::StrayEndOfLine => ("fax-stray-eol", "has an EOL code before it, though this scheme has none"),
            RowOutcome::Damaged(RowFault::Short) => ("fax-short-row", "ends early; the rest of it is white"),
            RowOutcome::Damaged(RowFault::Long) => ("fax-long-row", "is wider than the image; the excess is dropped"),
            RowOutcome::Damaged(RowFault::BadCode) => ("fax-bad-code", "has a bad code word; the rest of it is white"),
            RowOutcome::Damaged(RowFault::Cut) => ("fax-missing-rows", "is where the data ends; the rest is white"),
            RowOutcome::Missing if !self.tolerates_missing_row() => {
                return Err(Error::format(format!("the CCITT data ends after {row} of {} rows", self.row_count)));
            }
            RowOutcome::Blank | RowOutcome::Missing => {
                self.rows.clear();
                ("fax-missing-rows", "is past the end of the data; the rest is white")
            }
        };
        self.saw_damage |= matches!(outcome, RowOutcome::Damaged(fault) if fault != RowFault::Cut);
        warnings.warn(name, format_args!("CCITT row {row} of the segment {what}"));
        Ok(())
    }

    /// libtiff lets Modified Huffman data lack its last row.
    fn tolerates_missing_row(&self) -> bool {
        let is_last = self.cursor.row == self.row_count && self.row_count > 1;
        self.saw_damage || (is_last && !self.coding.framing.end_of_line)
    }
}

/// Extends the window if there is more data. Doubling it keeps the total work of rereading a row linear.
fn grow(input: &mut dyn Input) -> Result<bool> {
    let wanted = input.window().len() * 2;
    let grown = input.refill()?;
    // An error here is ignored. The row may be complete by now, and if it is not, the next call reports the error.
    while input.window().len() < wanted && matches!(input.refill(), Ok(true)) {}
    Ok(grown)
}

impl Decoder for FaxDecoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        check_shape(shape)?;
        self.cursor = RowCursor::new(self.coding);
        (self.row_bytes, self.row_count, self.saw_damage) = (shape.row_bytes, shape.rows, false);
        self.rows.reset(&self.budget, shape.width)
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        for (index, row) in out.chunks_mut(self.row_bytes).enumerate() {
            let produced = index * self.row_bytes;
            self.next_row(input, warnings).map_err(|error| Shortfall { produced, error })?;
            self.rows.deliver(row);
        }
        Ok(())
    }
}

/// Decodes one segment to the runs of its rows.
pub(crate) struct RunDecoder(FaxDecoder);

impl RunDecoder {
    pub fn new(setup: &Setup, shape: Shape) -> Result<Self> {
        let mut decoder = FaxDecoder::new(setup)?;
        decoder.begin(shape).map(|()| Self(decoder))
    }

    /// Replaces `runs` with those of the next row. They alternate from white, and empty ones are kept.
    pub fn read(&mut self, input: &mut dyn Input, runs: &mut Vec<u32>, warnings: &mut Warnings) -> Result<()> {
        self.0.next_row(input, warnings)?;
        self.0.rows.deliver_runs(runs)
    }
}
