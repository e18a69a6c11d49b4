//! Splits input into rows, for encoders that can only take whole ones.

use crate::Result;
use crate::limits::make_room;

/// Hands each row to `take`. A last row that stops short is filled with zeros.
pub(super) fn for_each_row(rows: &[u8], row_bytes: usize, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let mut whole = rows.chunks_exact(row_bytes);
    whole.try_for_each(&mut take)?;
    if whole.remainder().is_empty() {
        return Ok(());
    }
    let mut last = Vec::new();
    make_room(&mut last, row_bytes, "a row")?;
    last.extend_from_slice(whole.remainder());
    last.resize(row_bytes, 0);
    take(&last)
}
