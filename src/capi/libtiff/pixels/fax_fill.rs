//! FAXFILLFUNC: CCITT rows handed to the caller as runs.

use std::ffi::c_uchar;

use crate::Result;
use crate::capi::libtiff::types::TIFFFaxFillFunc;
use crate::capi::pointer;
use crate::codec::Shape;
use crate::codec::ccitt::run_lengths;

/// The default painter, which a program's own may chain to.
pub(crate) unsafe extern "C-unwind" fn fill_runs(row: *mut c_uchar, runs: *mut u32, end: *mut u32, width: u32) {
    let count = end.addr().saturating_sub(runs.addr()) / size_of::<u32>();
    let row = unsafe { pointer::slice_mut(row, width.div_ceil(8) as usize, "the row") };
    let (Ok(row), Ok(runs)) = (row, unsafe { pointer::slice(runs, count, "the runs") }) else { return };
    row.fill(0);
    let mut start = 0u32;
    for (run, is_black) in runs.iter().zip([false, true].into_iter().cycle()) {
        let end = start.saturating_add(*run).min(width);
        (start..end).filter(|_| is_black).for_each(|x| row[x as usize / 8] |= 0x80 >> (x % 8));
        start = end;
    }
}

/// Calls `fill` for each of the decoded `rows`. `buffer` is only passed on: some programs give NULL.
pub(super) unsafe fn hand_over_runs(fill: TIFFFaxFillFunc, rows: &[u8], shape: Shape, buffer: *mut u8) -> Result<()> {
    let mut runs = Vec::new();
    for (index, row) in rows.chunks_exact(shape.row_bytes).enumerate() {
        run_lengths(row, shape.width, &mut runs)?;
        // Painters may write one run past the end to make the count even.
        let count = runs.len();
        runs.push(0);
        let (row, runs) = (buffer.wrapping_add(index * shape.row_bytes), runs.as_mut_ptr());
        fill.inspect(|fill| unsafe { fill(row, runs, runs.wrapping_add(count), shape.width) });
    }
    Ok(())
}
