//! A handle as the core's reader and writer.
//!
//! Reading needs only the [`SharedFile`], so any number of threads may do it. Writing also keeps libtiff's current
//! directory right, and so is for one thread at a time.

use std::sync::Arc;

use super::call::{Failure, FileRef, Object, Outcome, misuse, not_found};
use super::reentry::ReentryGuard;
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::hooks::navigate;
use crate::capi::pointer::{In, Shared};
use crate::compat::{Arrival, Directories};
use crate::diagnostics::Diagnostics;
use crate::sys::Access;
use crate::{Page, Reader, Result, Writer};

impl Object for TIFF {
    const NAME: &str = "the TIFF handle";

    fn file(&self) -> Option<Arc<SharedFile>> {
        Some(self.shared.clone())
    }
}

impl Object for Arc<SharedFile> {
    const NAME: &str = TIFF::NAME;

    fn file(&self) -> Option<Arc<SharedFile>> {
        Some(self.clone())
    }
}

/// The part of a handle that is `Sync`. An export that threads may call at once takes this, and sees nothing else.
pub(super) fn shared(tif: Shared<'_, TIFF>) -> In<'_, Arc<SharedFile>> {
    tif.optional().map(|tif| In::from(&tif.shared)).unwrap_or_default()
}

impl SharedFile {
    pub(super) fn diagnostics(&self) -> &Diagnostics {
        self.file.diagnostics()
    }

    /// A reader that the handle's later changes do not reach.
    pub(super) fn new_reader(&self) -> Result<Reader> {
        self.file.reopen().map(Reader::over)
    }

    /// Runs `work` on the file as it is now.
    pub(super) fn with_reader<T>(&self, work: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
        let _guard = ReentryGuard::enter(self)?;
        if self.mode.access == Access::Read { work(&self.reader) } else { work(&self.new_reader()?) }
    }

    /// Counts the pages as `TIFFNumberOfDirectories` would: with those that other handles have added.
    pub(super) fn page_count(&self) -> Result<u32> {
        let _guard = ReentryGuard::enter(self)?;
        drop(self.file.current_chain()?);
        self.reader.page_count()
    }

    /// The reader over the chain that both interfaces share, so that it is not walked anew after a change.
    fn current_reader(&self) -> Result<&Reader> {
        if self.mode.access != Access::Read {
            drop(self.file.current_chain()?);
        }
        Ok(&self.reader)
    }

    pub(super) fn page(&self, index: u32) -> Outcome<Page> {
        match self.current_reader()?.page_if_any(index)? {
            Some(page) => Ok(page?),
            None => Err(self.no_page(index)?),
        }
    }

    /// The offset of the directory of page `index`.
    pub(super) fn page_offset(&self, index: u32) -> Outcome<u64> {
        match self.current_reader()?.find_page(index)? {
            Some(offset) => Ok(offset),
            None => Err(self.no_page(index)?),
        }
    }

    fn no_page(&self, index: u32) -> Result<Failure> {
        Ok(match self.page_count()? {
            count if index < count => {
                misuse(format!("page {index} is a frame of a stack, without a directory of its own"))
            }
            count => not_found(format!("there is no page {index}: the file has {count}")),
        })
    }
}

impl TIFF {
    pub(super) fn file_ref(&self) -> FileRef {
        FileRef::of(&self.shared)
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
