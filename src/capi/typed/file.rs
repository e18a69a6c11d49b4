//! A handle as the core's reader and writer.
//!
//! Reading needs only the [`SharedFile`], so any number of threads may do it. Writing also keeps libtiff's current
//! directory right, and so is for one thread at a time.

use std::sync::Arc;

use super::call::{Home, Object};
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::hooks::navigate;
use crate::compat::{Arrival, Directories, catch_up};
use crate::sys::Access;
use crate::{Page, Reader, Result, Writer};

impl Object for TIFF {
    const NAME: &str = "the TIFF handle";

    fn journal(&self) -> Option<Arc<SharedFile>> {
        Some(self.shared.clone())
    }
}

impl SharedFile {
    /// A reader that the handle's later changes do not reach.
    pub(super) fn new_reader(&self) -> Result<Reader> {
        self.file.reopen().map(Reader::over)
    }

    /// Runs `work` on the file as it is now.
    pub(super) fn with_reader<T>(&self, work: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
        if self.mode.access == Access::Read { work(&self.reader) } else { work(&self.new_reader()?) }
    }

    /// Counts the pages as `TIFFNumberOfDirectories` would: with those that other handles have added.
    pub(super) fn page_count(&self) -> Result<u32> {
        drop(catch_up(&self.file, self.mode)?);
        self.reader.page_count()
    }

    /// The offset of page `index`. The two interfaces share the chain, so it is not walked anew after a change.
    pub(super) fn find_page(&self, index: u32) -> Result<Option<u64>> {
        if self.mode.access != Access::Read {
            drop(catch_up(&self.file, self.mode)?);
        }
        self.reader.find_page(index)
    }
}

impl TIFF {
    pub(super) fn home(&self) -> Home {
        Home::of(&self.shared)
    }

    pub(super) fn new_reader(&self) -> Result<Reader> {
        self.shared.new_reader()
    }

    pub(super) fn with_reader<T>(&self, work: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
        self.shared.with_reader(work)
    }

    pub(super) fn page_count(&self) -> Result<u32> {
        self.shared.page_count()
    }

    pub(super) fn find_page(&self, index: u32) -> Result<Option<u64>> {
        self.shared.find_page(index)
    }

    pub(super) fn page_at(&self, offset: u64) -> Result<Page> {
        self.shared.file.page_at(offset)
    }

    /// Runs `work` on libtiff's view, without calling libtiff's handlers. The diagnostics have its messages.
    fn quietly<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let earlier = self.libtiff.messages.len();
        let outcome = work();
        while self.libtiff.messages.take(earlier).is_some() {}
        outcome
    }

    /// Moves or writes libtiff's current directory.
    pub(super) fn navigate(&self, step: impl FnOnce(Directories) -> Result<Option<Arrival>>) -> Result<()> {
        self.quietly(|| navigate(self, step)).map(drop)
    }

    /// A writer of data that nothing points to yet.
    pub(super) fn data_writer(&self) -> Result<Writer> {
        self.quietly(|| self.libtiff.directories().data_writer(self.shared.may_grow))
    }

    /// Lets `work` change the file's pages.
    pub(super) fn with_writer<T>(&self, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
        self.quietly(|| self.libtiff.directories().with_writer(self.shared.may_grow, work))
    }
}
