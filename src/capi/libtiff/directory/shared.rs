//! Keeping the current directory true while the typed interface changes the chain.

use crate::capi::libtiff::TIFF;
use crate::container::Chain;
use crate::{Error, Result, Warnings};

impl TIFF {
    pub(crate) fn directory_offset(&self) -> u64 {
        self.offset.get()
    }

    pub(crate) fn with_chain<T>(&self, work: impl FnOnce(&mut Chain, &mut Warnings) -> Result<T>) -> Result<T> {
        self.with_place(|place| {
            self.refresh_chain(place);
            work(&mut place.chain, &mut place.warnings)
        })
    }

    /// Whether a later call of libtiff's may write to a directory that is in the file now.
    pub(crate) fn holds_stored_directory(&self) -> Result<bool> {
        self.place().map(|place| place.stored.is_some() || place.awaits_child())
    }

    /// Learns the current directory's number and successor anew.
    pub(crate) fn follow_chain(&self) -> Result<()> {
        let place = &mut *self.place()?;
        if let Some(stored) = &mut place.stored
            && let Some(number) = place.chain.index_of(stored.offset)
        {
            stored.next = self.container.read_link(stored.link)?;
            place.next = stored.next;
            self.number.set(number);
        }
        Ok(())
    }

    /// Whether the directory at `offset` is the current one, which must then have nothing to lose.
    fn is_cleanly_at(&self, offset: u64) -> Result<bool> {
        let is_current = self.place()?.stored.as_ref().is_some_and(|stored| stored.offset == offset);
        if is_current && (self.fields()?.is_dirty || self.pixels()?.is_dirty()) {
            return Err(Error::usage("the page is libtiff's current directory, and has changes that are not written"));
        }
        Ok(is_current)
    }

    /// Runs `change` on the directory at `offset`, and reads it again if it is the current one.
    pub(crate) fn changing(&self, offset: u64, change: impl FnOnce() -> Result<()>) -> Result<()> {
        let number = self.is_cleanly_at(offset)?.then_some(self.place()?.chain.index_of(offset)).flatten();
        change()?;
        number.map_or(Ok(()), |number| self.go_to_directory(number).map(drop))
    }

    /// Runs `remove` on the directory at `offset`, and starts a new one if it is the current one.
    pub(crate) fn removing(&self, offset: u64, remove: impl FnOnce() -> Result<()>) -> Result<()> {
        let is_current = self.is_cleanly_at(offset)?;
        remove()?;
        if is_current {
            self.number.set(u32::MAX);
            self.begin_directory()?;
        }
        Ok(())
    }
}
