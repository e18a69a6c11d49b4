//! A file that is open for reading.

use std::fs::File;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::{OpenOptions, Page, Workers};
use crate::container::{ByteOrder, Chain, Container, Directory, Entry, StoredDirectory, Value, Variant};
use crate::io::{Cached, Source};
use crate::limits::Budget;
use crate::tags::Family;
use crate::{Error, Result, Warning, Warnings};

/// An open TIFF file. Any number of threads may use it at once.
///
/// Its pages are the directories of the main chain that hold an image. Each is found in constant time once the chain
/// has been walked that far.
pub struct Reader {
    container: Container,
    workers: Workers,
    chain: Mutex<(Chain, Warnings)>,
}

impl Reader {
    /// Opens the file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &OpenOptions::default())
    }

    /// Opens the file at `path` with other limits or threads.
    pub fn open_with(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self> {
        let open = || Self::new(Cached::new(File::open(&path)?), options);
        open().map_err(|error| error.at(path.as_ref().display()))
    }

    /// Opens any source, such as a `Vec<u8>`.
    pub fn new(source: impl Source + 'static, options: &OpenOptions) -> Result<Self> {
        let (container, first) = Container::open(Arc::new(source), Budget::new(options.limits))?;
        Ok(Self::over(container, Chain::new(first), Workers::new(options.threads)))
    }

    pub(crate) fn over(container: Container, chain: Chain, workers: Workers) -> Self {
        Self { container, workers, chain: Mutex::new((chain, Warnings::default())) }
    }

    /// The file's byte order.
    pub fn byte_order(&self) -> ByteOrder {
        self.container.format.order
    }

    /// Whether it is classic TIFF or BigTIFF.
    pub fn variant(&self) -> Variant {
        self.container.format.variant
    }

    fn walk<T>(&self, walk: impl FnOnce(&mut Chain, &Container, &mut Warnings) -> T) -> T {
        let (chain, warnings) = &mut *self.chain.lock().unwrap_or_else(PoisonError::into_inner);
        walk(chain, &self.container, warnings)
    }

    /// What was odd about the chain as far as it has been walked: a loop, or a link to nowhere.
    pub fn warnings(&self) -> Vec<Warning> {
        self.walk(|_, _, warnings| warnings.as_slice().to_vec())
    }

    /// How many pages there are.
    pub fn page_count(&self) -> Result<u32> {
        self.walk(Chain::image_count)
    }

    /// How many directories the main chain has, images or not.
    pub(super) fn directory_count(&self) -> Result<u32> {
        self.walk(Chain::count)
    }

    pub(crate) fn take_warnings(&self) -> Vec<Warning> {
        self.walk(|_, _, warnings| warnings.take())
    }

    pub(crate) fn find_page(&self, index: u32) -> Result<Option<u64>> {
        self.walk(|chain, container, warnings| match chain.image(container, index, warnings)? {
            Some(directory) => chain.offset(container, directory, warnings),
            None => Ok(None),
        })
    }

    /// Page `index`, counted from 0.
    pub fn page(&self, index: u32) -> Result<Page> {
        match self.find_page(index)? {
            Some(offset) => self.page_at(offset).map_err(|error| error.at(format_args!("page {index}"))),
            None => Err(Error::usage(format!("there is no page {index}: the file has {}", self.page_count()?))),
        }
    }

    /// Every page in turn. A damaged one is an error, and the later ones still follow.
    pub fn pages(&self) -> impl Iterator<Item = Result<Page>> {
        let mut has_failed = false;
        (0..).map_while(move |index| match self.find_page(index) {
            Ok(found) => found.map(|_| self.page(index)),
            Err(error) => (!std::mem::replace(&mut has_failed, true)).then_some(Err(error)),
        })
    }

    /// The image whose directory is at `offset`, wherever that hangs.
    pub fn page_at(&self, offset: u64) -> Result<Page> {
        Page::load(&self.container, &self.workers, self.stored_directory(offset)?)
    }

    /// The offset of directory `index` of the main chain, image or not.
    pub fn directory_offset(&self, index: u32) -> Result<Option<u64>> {
        self.walk(|chain, container, warnings| chain.offset(container, index, warnings))
    }

    /// The directory at `offset` as the file has it, with nothing repaired.
    pub fn stored_directory(&self, offset: u64) -> Result<StoredDirectory> {
        self.container.read_stored(offset)
    }

    /// The values of an entry of a stored directory.
    pub fn stored_value(&self, entry: &Entry) -> Result<Value> {
        self.container.read_value(entry)
    }

    /// The directory at `offset` with all its children, unrepaired but for what cannot be read.
    pub fn tree(&self, offset: u64, family: Family) -> Result<Directory> {
        self.tree_with_warnings(offset, family, &mut Warnings::default())
    }

    /// [`Self::tree`], with a warning for what is left out.
    pub fn tree_with_warnings(&self, offset: u64, family: Family, warnings: &mut Warnings) -> Result<Directory> {
        self.container.read_tree(&self.stored_directory(offset)?, family, warnings)
    }

    pub(crate) fn workers(&self) -> &Workers {
        &self.workers
    }

    pub(crate) fn container(&self) -> &Container {
        &self.container
    }
}

impl std::fmt::Debug for Reader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reader").field("format", &self.container.format).finish_non_exhaustive()
    }
}
