//! libtiff's handle as the core's reader and writer.
//!
//! On a file that is open for reading, nothing here touches the handle's cells, so any number of threads may be in it.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::Journal;
use super::call::{Home, Object};
use super::stream::Stream;
use super::tags::FTIFFTags;
use crate::capi::libtiff::{Access, TIFF};
use crate::container::Chain;
use crate::io::Memory;
use crate::{Error, Page, Reader, Result, Writer};

/// The typed interface's part of a handle.
#[derive(Default)]
pub(crate) struct State {
    reader: OnceLock<Arc<Reader>>,
    pub(super) current: OnceLock<FTIFFTags>,
    pub(super) may_grow: AtomicBool,
    pub(super) memory: Option<Memory>,
    pub(super) stream: Option<Arc<Stream>>,
}

impl Object for TIFF {
    const NAME: &str = "the TIFF handle";

    fn journal(&self) -> Option<Arc<Journal>> {
        Some(self.messages.journal.clone())
    }
}

/// Marks a file whose reader this thread is in. An I/O callback that entered it again would wait for itself.
struct Visit;

thread_local!(static VISITED: RefCell<Vec<*const TIFF>> = const { RefCell::new(Vec::new()) });

impl Visit {
    fn begin(tif: &TIFF) -> Result<Self> {
        let enter = |visited: &RefCell<Vec<*const TIFF>>| {
            let mut visited = visited.borrow_mut();
            if visited.contains(&std::ptr::from_ref(tif)) {
                return Err(Error::usage("this call cannot be made from inside a callback of the same file"));
            }
            visited.push(tif);
            Ok(Self)
        };
        // The list is gone by the time exit handlers and static destructors run.
        VISITED.try_with(enter).unwrap_or_else(|_| Ok(Self))
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        _ = VISITED.try_with(|visited| visited.borrow_mut().pop());
    }
}

impl TIFF {
    pub(super) fn home(&self) -> Home {
        Home::of(&self.messages.journal)
    }

    /// Runs façade code without calling libtiff's handlers. The journal has its messages.
    pub(super) fn quietly<T>(&self, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let earlier = self.messages.len();
        let outcome = work(self);
        while self.messages.take(earlier).is_some() {}
        outcome
    }

    fn view(&self, chain: Chain) -> Arc<crate::image::OpenFile> {
        crate::image::OpenFile::assemble(self.container.clone(), chain, self.workers.clone())
    }

    pub(super) fn new_reader(&self) -> Result<Reader> {
        let first = self.container.read_link(self.container.format.first_link())?;
        Ok(Reader::over(self.view(Chain::new(first))))
    }

    /// The file as it is now.
    pub(super) fn reader(&self) -> Result<Arc<Reader>> {
        if let Some(reader) = self.typed.reader.get() {
            return Ok(reader.clone());
        }
        let reader = Arc::new(self.new_reader()?);
        Ok(if self.mode.access == Access::Read { self.typed.reader.get_or_init(|| reader).clone() } else { reader })
    }

    pub(super) fn with_reader<T>(&self, work: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
        let _visit = Visit::begin(self)?;
        let reader = self.reader()?;
        work(&reader)
    }

    pub(super) fn page_count(&self) -> Result<u32> {
        match self.mode.access {
            Access::Read => self.with_reader(Reader::page_count),
            _ => self.quietly(|tif| tif.with_chain(|chain, warnings| chain.image_count(&tif.container, warnings))),
        }
    }

    /// Where page `index` is. A file that changes has one chain, the façade's, which both interfaces keep up to date.
    pub(super) fn find_page(&self, index: u32) -> Result<Option<u64>> {
        match self.mode.access {
            Access::Read => self.with_reader(|reader| reader.find_page(index)),
            _ => self.quietly(|tif| {
                tif.with_chain(|chain, warnings| match chain.image(&tif.container, index, warnings)? {
                    Some(number) => chain.offset(&tif.container, number, warnings),
                    None => Ok(None),
                })
            }),
        }
    }

    pub(super) fn page_at(&self, offset: u64) -> Result<Page> {
        Page::load(&self.container, &self.workers, self.container.read_stored(offset)?)
    }

    fn writer(&self, chain: Chain) -> Result<Writer> {
        self.quietly(Self::prepare_to_append)?;
        // Growing moves every directory, and libtiff's calls would go on writing the old one.
        let may_grow = self.typed.may_grow.load(Relaxed) && !self.holds_stored_directory()?;
        Ok(Writer::over(self.view(chain), may_grow))
    }

    /// A writer of data that nothing points to yet.
    pub(super) fn data_writer(&self) -> Result<Writer> {
        self.writer(Chain::default())
    }

    /// Lends the chain to a writer.
    pub(super) fn with_writer<T>(&self, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
        let mut writer = self.data_writer()?;
        let outcome = self.quietly(|tif| {
            tif.with_chain(|chain, _| {
                std::mem::swap(chain, &mut *writer.file().chain()?);
                let outcome = crate::capi::guard::catching(|| work(&mut writer));
                std::mem::swap(chain, &mut *writer.file().chain()?);
                outcome
            })
        });
        if writer.container().format != self.container.format {
            self.container.grow(writer.container().clone());
            self.typed.may_grow.store(false, Relaxed);
        }
        let followed = self.quietly(Self::follow_chain);
        outcome.and_then(|value| followed.map(|()| value))
    }
}
