//! Keeping the current directory right while others change the chain: other handles on the file, or a [`Writer`].

use super::{Arrival, Directories, NO_DIRECTORY};
use crate::tags::Family;
use crate::{Error, Result, Writer};

impl Directories<'_> {
    /// Comes before anything that may add to the file. Opening does not do it, since it must leave the file as it is.
    pub fn prepare_to_append(self) -> Result<()> {
        self.prepare_for(|| Ok(self.0.fields()?.family == Family::Image && !self.holds_stored()?))
    }

    fn prepare_for(self, adds_page: impl FnOnce() -> Result<bool>) -> Result<()> {
        self.0.check_writable()?;
        let file = &self.0.file;
        if file.is_sealed() {
            return Ok(());
        }
        match adds_page()? {
            true => self.with_cursor(|cursor| file.seal(&mut cursor.warnings))?,
            false => self.with_cursor(|cursor| file.seal_if_short(&mut cursor.warnings))?,
        }
        if file.is_sealed() { self.follow_chain() } else { Ok(()) }
    }

    /// Learns the current directory's number and successor anew.
    fn follow_chain(self) -> Result<()> {
        let cursor = &mut *self.0.cursor()?;
        if let Some(stored) = &mut cursor.stored
            && let Some(number) = self.0.file.chain()?.index_of(stored.offset)
        {
            stored.next = self.0.container().next_of(stored)?;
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
        self.prepare_for(|| Ok(true))?;
        self.writer(may_grow)
    }

    fn writer(self, may_grow: bool) -> Result<Writer> {
        // Turning into BigTIFF moves every directory, and libtiff's calls would go on writing the old one.
        Ok(Writer::over(self.0.file.clone(), may_grow && !self.holds_stored()?))
    }

    /// Lets `work` change the chain through a writer. libtiff's calls on directories are refused meanwhile.
    pub fn with_writer<T>(self, may_grow: bool, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
        self.prepare_for(|| Ok(false))?;
        let mut writer = self.writer(may_grow)?;
        let outcome = self.with_cursor(|_| work(&mut writer));
        let followed = self.follow_chain();
        outcome.and_then(|value| followed.map(|()| value))
    }

    /// Whether the directory at `offset` is the current one, which must then have no changes to lose.
    fn is_cleanly_at(self, offset: u64) -> Result<bool> {
        let is_current = self.0.cursor()?.stored.as_ref().is_some_and(|stored| stored.offset == offset);
        if is_current && (self.0.fields()?.is_dirty || self.0.image()?.is_written_to()) {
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

    /// Runs `change`, which may move any directory, and reads the current one again: the same if it is still on the
    /// chain, and otherwise the first.
    pub fn rearranging(self, change: impl FnOnce() -> Result<()>) -> Result<Option<Arrival>> {
        let offset = self.0.cursor()?.stored.as_ref().map(|stored| stored.offset);
        let offset = offset.map(|offset| self.is_cleanly_at(offset).map(|_| offset)).transpose()?;
        let outcome = change();
        let Some(offset) = offset else { return outcome.map(|()| None) };
        let number = self.0.file.chain()?.find(self.0.container(), offset, &mut Default::default());
        let arrival = number.and_then(|number| self.read_number(number.unwrap_or(0)));
        outcome.and(arrival)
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
