//! Moving among directories, and writing them.

mod chop;
mod cursor;
mod navigate;
mod other_writers;
mod table;
mod write;

pub(super) use chop::STRIP_BYTES;
pub(super) use cursor::Cursor;
pub(crate) use navigate::Arrival;
pub(crate) use write::Purpose;

use super::Handle;
use crate::Result;

/// What `TIFFCurrentDirectory` gives while no directory of the file is current.
pub(super) const NO_DIRECTORY: u32 = u32::MAX;

/// A handle, as far as its directories are concerned.
#[derive(Clone, Copy)]
pub(crate) struct Directories<'a>(pub(super) &'a Handle);

impl Directories<'_> {
    /// Runs `work` on the cursor, and passes on what it had to warn about.
    fn with_cursor<T>(self, work: impl FnOnce(&mut Cursor) -> Result<T>) -> Result<T> {
        let mut cursor = self.0.cursor()?;
        let outcome = work(&mut cursor);
        self.0.messages.forward(&mut cursor.warnings);
        outcome
    }
}
