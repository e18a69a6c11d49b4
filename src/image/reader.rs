//! A file that is open for reading.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::{OpenFile, OpenOptions, Page, Stack, Workers};
use crate::container::{ByteOrder, Container, Directory, Entry, StoredDirectory, Value, Variant};
use crate::io::{Cached, Source};
use crate::limits::Budget;
use crate::sync::lock;
use crate::tags::Family;
use crate::{Error, Result, Warning, Warnings};

/// An open TIFF file. Any number of threads may use it at once.
///
/// Its pages are the directories of the main chain that hold an image. Each is found in constant time once the chain
/// has been walked that far. A stack whose frames lie in a row behind a single directory, as ImageJ and MetaMorph write
/// them, has a page for each frame.
pub struct Reader {
    file: Arc<OpenFile>,
    chain_warnings: Mutex<Warnings>,
    path: Option<PathBuf>,
}

impl Reader {
    /// Opens the file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &OpenOptions::default())
    }

    /// Opens the file at `path` with other limits or threads.
    pub fn open_with(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self> {
        Self::open_unnamed(path.as_ref(), options).map_err(|error| error.at(path.as_ref().display()))
    }

    /// [`Self::open_with`] for a caller that adds the path to errors itself.
    pub(crate) fn open_unnamed(path: &Path, options: &OpenOptions) -> Result<Self> {
        Self::of_file(File::open(path)?, options).map(|reader| reader.with_path(path))
    }

    /// Reads a file that is open already. Unlike [`Self::new`], it serves small reads from a buffer.
    pub fn of_file(file: File, options: &OpenOptions) -> Result<Self> {
        Self::new(Cached::new(file), options)
    }

    /// Records where the file is, as [`Self::open`] does. Jobs that write several files then never replace it, and
    /// plates are named after it.
    #[must_use]
    pub fn with_path(self, path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    /// Where the file is, if that is known.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Opens a file in any [`Source`], such as a `Vec<u8>`.
    pub fn new(source: impl Source + 'static, options: &OpenOptions) -> Result<Self> {
        let container = Container::open(Arc::new(source), Budget::new(options.limits))?;
        Ok(Self::over(OpenFile::new(container, options.threads)))
    }

    pub(crate) fn over(file: Arc<OpenFile>) -> Self {
        Self { file, chain_warnings: Mutex::default(), path: None }
    }

    /// The file's byte order.
    pub fn byte_order(&self) -> ByteOrder {
        self.container().format.order
    }

    /// Whether the file is classic TIFF or BigTIFF.
    pub fn variant(&self) -> Variant {
        self.container().format.variant
    }

    /// Runs `walk` along the chain, and logs each fault of the chain once.
    fn walk<T>(&self, walk: impl FnOnce(&mut Warnings) -> Result<T>) -> Result<T> {
        let mut found = Warnings::default();
        let outcome = walk(&mut found);
        if !found.as_slice().is_empty() {
            let mut all = lock(&self.chain_warnings);
            all.absorb(found.take());
            self.file.diagnostics().report(None, &mut all);
        }
        outcome
    }

    /// Takes the warnings that have gathered since the last call: all that was repaired or skipped in this file.
    ///
    /// The file has one log for its pages and their readers, on all threads. A warning that is waiting already is not
    /// added again for the same page. The log holds 512 different messages, each for up to 1024 pages, and ends with
    /// the warning `too-many-warnings` if there were more.
    pub fn take_warnings(&self) -> Vec<Warning> {
        self.file.diagnostics().take_all()
    }

    /// The faults of the chain as far as it has been walked, such as a loop or a link to nowhere.
    #[deprecated(note = "use `take_warnings`, which gives all the warnings of the file")]
    pub fn warnings(&self) -> Vec<Warning> {
        self.chain_repairs()
    }

    /// The faults of the chain as far as it has been walked.
    pub(crate) fn chain_repairs(&self) -> Vec<Warning> {
        lock(&self.chain_warnings).as_slice().to_vec()
    }

    /// Counts the pages, which walks the whole chain of directories.
    pub fn page_count(&self) -> Result<u32> {
        match self.walk(|warnings| self.file.chain()?.image_count(self.container(), warnings))? {
            1 => Ok(self.stack()?.map_or(1, |stack| stack.frames)),
            count => Ok(count),
        }
    }

    /// The frames behind the file's only directory, if there are several.
    pub(crate) fn stack(&self) -> Result<Option<Stack>> {
        let Some(first) = self.directory_offset(0)? else { return Ok(None) };
        let stored = self.stored_directory(first)?;
        match Stack::is_possible(&stored) {
            true => self.walk(|warnings| Stack::of(Page::load(self.container(), self.workers(), stored), warnings)),
            false => Ok(None),
        }
    }

    /// How many directories the main chain has, images or not.
    pub(crate) fn directory_count(&self) -> Result<u32> {
        self.walk(|warnings| self.file.chain()?.count(self.container(), warnings))
    }

    pub(crate) fn find_page(&self, index: u32) -> Result<Option<u64>> {
        Ok(self.walk(|warnings| self.file.find_page(index, warnings))?.map(|(_, offset)| offset))
    }

    /// Reads the directory of page `index`, counted from 0.
    pub fn page(&self, index: u32) -> Result<Page> {
        match self.page_if_any(index)? {
            Some(page) => page,
            None => Err(Error::usage(format!("there is no page {index}: the file has {}", self.page_count()?))),
        }
    }

    /// The outer error is that of the chain, and the inner one that of the page.
    pub(crate) fn page_if_any(&self, index: u32) -> Result<Option<Result<Page>>> {
        let page = match self.find_page(index)? {
            Some(offset) => Some(self.page_at(offset)),
            None => self
                .stack()?
                .filter(|stack| index < stack.frames)
                .map(|stack| stack.frame(index).inspect(Page::log_repairs)),
        };
        Ok(page.map(|page| page.map_err(|error| error.at(format_args!("page {index}")))))
    }

    /// Iterates over the pages. A damaged page is an error, and the later ones still follow.
    pub fn pages(&self) -> impl Iterator<Item = Result<Page>> {
        let mut has_failed = false;
        (0..).map_while(move |index| match self.page_if_any(index) {
            Ok(page) => page,
            Err(error) => (!std::mem::replace(&mut has_failed, true)).then_some(Err(error)),
        })
    }

    /// Reads the image whose directory is at `offset`. It need not be on the main chain.
    pub fn page_at(&self, offset: u64) -> Result<Page> {
        self.file.page_at(offset)
    }

    /// The offset of directory `index` of the main chain, image or not.
    pub fn directory_offset(&self, index: u32) -> Result<Option<u64>> {
        self.walk(|warnings| self.file.chain()?.offset(self.container(), index, warnings))
    }

    /// Reads the entries of the directory at `offset` as the file has them, without repairs.
    pub fn stored_directory(&self, offset: u64) -> Result<StoredDirectory> {
        self.container().read_stored(offset)
    }

    /// Reads the values of an entry of a stored directory.
    pub fn stored_value(&self, entry: &Entry) -> Result<Value> {
        self.container().read_value(entry)
    }

    /// Reads the directory at `offset` with all its children. Nothing is repaired, but what cannot be read is left out,
    /// with a warning.
    pub fn tree(&self, offset: u64, family: Family) -> Result<Directory> {
        self.file.diagnostics().collect(Some(offset), |warnings| self.read_tree(offset, family, warnings))
    }

    /// [`Self::tree`], which also adds its warnings to `warnings`.
    #[deprecated(note = "use `tree`, and `take_warnings` for its warnings")]
    pub fn tree_with_warnings(&self, offset: u64, family: Family, warnings: &mut Warnings) -> Result<Directory> {
        self.file.diagnostics().collect(Some(offset), |found| {
            let tree = self.read_tree(offset, family, found);
            warnings.absorb(found.as_slice().iter().cloned());
            tree
        })
    }

    fn read_tree(&self, offset: u64, family: Family, warnings: &mut Warnings) -> Result<Directory> {
        let mut tree = self.container().read_tree(&self.stored_directory(offset)?, family, warnings)?;
        tree.mark_origin(self.container());
        Ok(tree)
    }

    pub(crate) fn workers(&self) -> &Workers {
        self.file.workers()
    }

    pub(crate) fn container(&self) -> &Container {
        self.file.container()
    }
}

impl std::fmt::Debug for Reader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reader").field("format", &self.container().format).finish_non_exhaustive()
    }
}
