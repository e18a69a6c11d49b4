//! Keeping the current directory right while others change the chain: other handles on the file, or a [`Writer`].

use super::{Arrival, Directories, NO_DIRECTORY};
use crate::compat::Mode;
use crate::container::Chain;
use crate::image::OpenFile;
use crate::sync::CheckedGuard;
use crate::sys::Access;
use crate::{Error, Result, Writer};

/// The chain, with what other handles have done to it. GDAL has several on one file, through its own I/O functions.
pub(crate) fn catch_up(file: &OpenFile, mode: Mode) -> Result<CheckedGuard<'_, Chain>> {
    let mut chain = file.chain()?;
    file.container().refresh();
    // A new file's read function need not work before there is something to read.
    if mode.access != Access::Write || chain.known() > 0 {
        chain.refresh(file.container(), mode.access != Access::Read && mode.has_callbacks);
    }
    Ok(chain)
}

impl Directories<'_> {
    /// Comes before anything that may add to the file. Opening does not do it, since it must leave the file as it is.
    pub fn prepare_to_append(self) -> Result<()> {
        self.0.check_writable()?;
        if self.0.file.is_sealed() {
            return Ok(());
        }
        self.with_cursor(|cursor| {
            drop(catch_up(&self.0.file, self.0.mode)?);
            self.0.file.seal(&mut cursor.warnings)
        })?;
        self.follow_chain()
    }

    /// Learns the current directory's number and successor anew.
    fn follow_chain(self) -> Result<()> {
        let cursor = &mut *self.0.cursor()?;
        if let Some(stored) = &mut cursor.stored
            && let Some(number) = self.0.file.chain()?.index_of(stored.offset)
        {
            stored.next = self.0.container().read_link(stored.link)?;
            cursor.next = stored.next;
            self.0.number.set(number);
        }
        Ok(())
    }

    /// Whether a later call of libtiff's may write to a directory that is in the file now.
    pub fn holds_stored(self) -> Result<bool> {
        self.0.cursor().map(|cursor| cursor.stored.is_some() || cursor.awaits_child())
    }

    /// A writer on the same file, for data that nothing points to yet.
    pub fn data_writer(self, may_grow: bool) -> Result<Writer> {
        self.prepare_to_append()?;
        // Turning into BigTIFF moves every directory, and libtiff's calls would go on writing the old one.
        Ok(Writer::over(self.0.file.clone(), may_grow && !self.holds_stored()?))
    }

    /// Lets `work` change the chain through a writer. libtiff's calls on directories are refused meanwhile.
    pub fn with_writer<T>(self, may_grow: bool, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
        let mut writer = self.data_writer(may_grow)?;
        let outcome = self.with_cursor(|_| {
            drop(catch_up(&self.0.file, self.0.mode)?);
            work(&mut writer)
        });
        let followed = self.follow_chain();
        outcome.and_then(|value| followed.map(|()| value))
    }

    /// Whether the directory at `offset` is the current one, which must then have no changes to lose.
    fn is_cleanly_at(self, offset: u64) -> Result<bool> {
        let is_current = self.0.cursor()?.stored.as_ref().is_some_and(|stored| stored.offset == offset);
        if is_current && (self.0.fields()?.is_dirty || self.0.image()?.is_dirty()) {
            return Err(Error::usage("the page is libtiff's current directory, and has changes that are not written"));
        }
        Ok(is_current)
    }

    /// Runs `change` on the directory at `offset`, and reads it again if it is the current one.
    pub fn changing(self, offset: u64, change: impl FnOnce() -> Result<()>) -> Result<Option<Arrival>> {
        let number = if self.is_cleanly_at(offset)? { self.0.file.chain()?.index_of(offset) } else { None };
        change()?;
        number.map_or(Ok(None), |number| self.read_number(number))
    }

    /// Runs `remove` on the directory at `offset`, and starts a new one if it is the current one.
    pub fn removing(self, offset: u64, remove: impl FnOnce() -> Result<()>) -> Result<Option<Arrival>> {
        let is_current = self.is_cleanly_at(offset)?;
        remove()?;
        if !is_current {
            return Ok(None);
        }
        self.0.number.set(NO_DIRECTORY);
        self.create().map(Some)
    }
}
