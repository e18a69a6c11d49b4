//! One open file, as all its views share it: readers, writers and the two C interfaces.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::{Page, Threads, Workers};
use crate::container::{Chain, Container, Directory, Intent, StoredDirectory};
use crate::diagnostics::Diagnostics;
use crate::sync::{CheckedGuard, CheckedMutex};
use crate::{Error, Result, Warnings};

/// Owns a file's container, its chain of directories, its threads and its diagnostics.
pub(crate) struct OpenFile {
    as_opened: Container,
    /// The same file once it has turned into BigTIFF.
    as_big: OnceLock<Container>,
    chain: CheckedMutex<Chain>,
    /// The chain's last link is known not to lead into what is appended.
    is_sealed: AtomicBool,
    /// The chain is sealed, or too long for an edit to wait for that.
    is_ready_for_edits: AtomicBool,
    workers: Workers,
}

const _: () = {
    const fn is_shared_by_threads<T: Send + Sync>() {}
    is_shared_by_threads::<OpenFile>();
};

impl OpenFile {
    /// `first` is the offset of the first directory, or 0.
    pub fn new((container, first): (Container, u64), threads: Threads) -> Arc<Self> {
        Self::assemble(container, Chain::new(first), Workers::new(threads))
    }

    fn assemble(container: Container, chain: Chain, workers: Workers) -> Arc<Self> {
        let ([is_sealed, is_ready_for_edits], chain) =
            ([chain.is_empty(); 2].map(From::from), CheckedMutex::new(chain));
        Arc::new(Self { as_opened: container, as_big: OnceLock::new(), chain, is_sealed, is_ready_for_edits, workers })
    }

    /// The same file with a chain of its own, which later changes through `self` do not reach.
    pub fn fork(&self, container: Container, chain: Chain) -> Arc<Self> {
        Self::assemble(container, chain, self.workers.clone())
    }

    /// A [fork](Self::fork) that walks the chain anew from the header.
    pub fn reopen(&self) -> Result<Arc<Self>> {
        let container = self.container();
        let first = container.read_link(container.format.first_link())?;
        Ok(self.fork(container.clone(), Chain::new(first)))
    }

    /// Has the chain walked anew from the header, since its links have been changed.
    pub fn forget_chain(&self) -> Result<()> {
        let container = self.container();
        *self.chain()? = Chain::new(container.read_link(container.format.first_link())?);
        Ok(())
    }

    #[inline]
    pub fn container(&self) -> &Container {
        self.as_big.get().unwrap_or(&self.as_opened)
    }

    pub fn workers(&self) -> &Workers {
        &self.workers
    }

    pub fn diagnostics(&self) -> &Arc<Diagnostics> {
        &self.as_opened.diagnostics
    }

    /// The main chain. Walking it reads the file, so an I/O function that asks for it again gets an error.
    pub fn chain(&self) -> Result<CheckedGuard<'_, Chain>> {
        self.chain
            .lock()
            .ok_or_else(|| Error::usage("this call cannot be made from inside a callback of the same file"))
    }

    /// The chain, with what other handles have done to it. GDAL has several on one file.
    pub fn current_chain(&self) -> Result<CheckedGuard<'_, Chain>> {
        let mut chain = self.chain()?;
        chain.catch_up(self.container(), Intent::Other).map(|()| chain)
    }

    /// The number on the chain and the offset of page `index`. Directories without an image are not pages.
    pub fn find_page(&self, index: u32, warnings: &mut Warnings) -> Result<Option<(u32, u64)>> {
        let (mut chain, container) = (self.chain()?, self.container());
        let Some(number) = chain.image(container, index, warnings)? else { return Ok(None) };
        Ok(chain.offset(container, number, warnings)?.map(|offset| (number, offset)))
    }

    /// The image whose directory is at `offset`.
    pub fn page_at(&self, offset: u64) -> Result<Page> {
        Page::load(self.container(), &self.workers, self.container().read_stored(offset)?).inspect(Page::log_repairs)
    }

    /// Whether [`Self::seal`] has nothing left to do.
    pub fn is_sealed(&self) -> bool {
        self.is_sealed.load(Relaxed)
    }

    /// Clears a last link that loops or leads nowhere. This must come before the data of a new page.
    pub fn seal(&self, warnings: &mut Warnings) -> Result<()> {
        if !self.is_sealed() {
            self.chain()?.seal(self.container(), warnings)?;
            self.is_sealed.store(true, Relaxed);
        }
        Ok(())
    }

    /// [`Self::seal`] for a change to a page that is in the file, whose cost must not grow with the pages behind it.
    pub fn seal_if_short(&self, warnings: &mut Warnings) -> Result<()> {
        if !self.is_sealed() && !self.is_ready_for_edits.load(Relaxed) {
            if self.chain()?.ends_soon(self.container())? {
                self.seal(warnings)?;
            }
            self.is_ready_for_edits.store(true, Relaxed);
        }
        Ok(())
    }

    /// Links a directory that is whole in the file to the end of the chain, and returns its number.
    pub fn link(&self, stored: &StoredDirectory, warnings: &mut Warnings) -> Result<u32> {
        self.seal(warnings)?;
        let mut chain = self.chain()?;
        chain.catch_up(self.container(), Intent::Append)?;
        chain.append(self.container(), stored, warnings)
    }

    /// Turns the file into BigTIFF if `next` would not fit otherwise. Room for the longer header must be reserved.
    pub fn become_big_if_needed(&self, next: &Directory) -> Result<()> {
        if let Some(big) = self.container().become_big_if_needed(&mut *self.chain()?, next)? {
            self.as_big.get_or_init(|| big);
        }
        Ok(())
    }
}
