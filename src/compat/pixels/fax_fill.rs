//! `TIFFTAG_FAXFILLFUNC`: CCITT rows that the program paints itself, from their runs.

use std::ffi::c_uchar;
use std::ops::Range;

use super::Image;
use crate::Result;
use crate::codec::ccitt::RunDecoder;
use crate::codec::{Shape, SliceInput};
use crate::image::Coding;
use crate::limits::Buffer;
use crate::sample::reverse_bits;

/// Paints one CCITT row: the row, its first run, the end of its runs, and its width. Runs alternate from white.
type FillFunction = unsafe extern "C-unwind" fn(*mut c_uchar, *mut u32, *mut u32, u32);
pub(crate) type TIFFFaxFillFunc = Option<FillFunction>;

/// The rows of a segment that are to reach the program through its fill function.
pub(crate) struct FaxRows {
    pub fill: FillFunction,
    pub shape: Shape,
    pub segment: u32,
    pub rows: Range<usize>,
}

/// A position among the rows of one segment.
pub(super) struct RunCursor {
    segment: u32,
    next_row: usize,
    decoder: RunDecoder,
    stored: Buffer,
    consumed: usize,
}

impl Image<'_> {
    /// Puts the runs of one row into `runs`, as its codes give them, and returns how many they are.
    ///
    /// One more item follows them, which a fill function may write to make the count even.
    pub fn fax_runs(&mut self, segment: u32, row: usize, runs: &mut Vec<u32>) -> Result<usize> {
        let coding = self.handle.coding()?;
        self.pixels.prepare_to_read(&coding);
        let mut cursor = match self.pixels.run_cursor.take() {
            Some(cursor) if cursor.segment == segment && cursor.next_row <= row => cursor,
            _ => self.start_runs(&coding, segment)?,
        };
        let (mut input, warnings) = (SliceInput(&cursor.stored[cursor.consumed..]), &mut self.pixels.warnings);
        let outcome = (cursor.next_row..=row).try_for_each(|_| cursor.decoder.read(&mut input, runs, warnings));
        self.handle.messages.forward(warnings);
        outcome.map_err(|error| coding.locate(segment, error))?;
        (cursor.next_row, cursor.consumed) = (row + 1, cursor.stored.len() - input.0.len());
        self.pixels.run_cursor = Some(cursor);
        runs.push(0);
        Ok(runs.len() - 1)
    }

    fn start_runs(&mut self, coding: &Coding, segment: u32) -> Result<Box<RunCursor>> {
        self.flush()?;
        let (container, extent) = (self.container, self.raw_extent(segment)?);
        // A file that is cut short gives the rows that it has.
        let length =
            container.size().map_or(extent.length, |size| extent.length.min(size.saturating_sub(extent.offset)));
        let mut stored = container.budget.zeroed(usize::try_from(length).unwrap_or(usize::MAX), "CCITT data")?;
        container.read(extent.offset, &mut stored).map_err(|error| coding.locate(segment, error))?;
        if coding.reversed_bits {
            reverse_bits(&mut stored);
        }
        let decoder = RunDecoder::new(&coding.setup, coding.layout.shape(segment))?;
        Ok(Box::new(RunCursor { segment, next_row: 0, decoder, stored, consumed: 0 }))
    }
}

/// The work of the library's own fill function, which a program's may call.
pub(crate) fn fill_row(row: &mut [u8], runs: &[u32], width: u32) {
    row.fill(0);
    let mut start = 0u32;
    for (run, is_black) in runs.iter().zip([false, true].into_iter().cycle()) {
        let end = start.saturating_add(*run).min(width);
        (start..end).filter(|_| is_black).for_each(|x| row[x as usize / 8] |= 0x80 >> (x % 8));
        start = end;
    }
}
