//! `TIFFTAG_FAXFILLFUNC`: CCITT rows that the program paints itself, from their runs.

use std::ffi::c_uchar;

use crate::Result;
use crate::codec::Shape;
use crate::codec::ccitt::run_lengths;
use crate::limits::Buffer;

/// Paints one CCITT row: the row, its first run, the end of its runs, and its width. Runs alternate from white.
type FillFunction = unsafe extern "C-unwind" fn(*mut c_uchar, *mut u32, *mut u32, u32);
pub(crate) type TIFFFaxFillFunc = Option<FillFunction>;

/// Decoded rows that are to reach the program through its fill function.
pub(crate) struct FaxRows {
    pub fill: FillFunction,
    pub shape: Shape,
    pub(super) bits: Buffer,
}

impl FaxRows {
    pub fn count(&self) -> usize {
        self.bits.len() / self.shape.row_bytes
    }

    /// Puts the runs of one row into `runs`, and returns how many they are.
    ///
    /// One more item follows them, which a fill function may write to make the count even.
    pub fn runs(&self, row: usize, runs: &mut Vec<u32>) -> Result<usize> {
        run_lengths(&self.bits[row * self.shape.row_bytes..][..self.shape.row_bytes], self.shape.width, runs)?;
        runs.push(0);
        Ok(runs.len() - 1)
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
