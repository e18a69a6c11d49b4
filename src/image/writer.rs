//! A file that is open for writing, appending or updating.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::{ImageWriter, OpenFile, Reader, SizeClass, WriteOptions};
use crate::codec::CodecOptions;
use crate::container::{Container, Directory, Format, StoredDirectory, Variant};
use crate::io::Sink;
use crate::limits::Budget;
use crate::tags::Family;
use crate::{Error, Result, Warnings};

/// Adds, changes and removes pages.
///
/// Data is written first and the link to it last, so the pages that were in the file stay readable whenever the
/// process ends.
///
/// ```
/// use ferrotiff::{Directory, Reader, Writer, codec::CodecOptions, io::Memory, tags};
///
/// let file = Memory::default();
/// let mut writer = Writer::new(file.clone(), &Default::default())?;
/// let mut page = Directory::for_image(2, 2, 1, 8, tags::Photometric::MIN_IS_BLACK);
/// page.set(tags::COMPRESSION, tags::Compression::LZW.0).set(tags::ARTIST, "Anonymous");
/// writer.write_page(page, &CodecOptions::default(), &[0, 80, 160, 240])?;
/// writer.finish()?;
///
/// let page = Reader::new(file, &Default::default())?.page(0)?;
/// assert_eq!(page.read_all()?, [0, 80, 160, 240]);
/// # Ok::<(), ferrotiff::Error>(())
/// ```
pub struct Writer {
    file: Arc<OpenFile>,
    /// The file has room for BigTIFF's header, and turns into that if it passes 4 GB.
    may_grow: bool,
}

impl Writer {
    /// Creates the file at `path`, replacing any that is there.
    pub fn create(path: impl AsRef<Path>, options: &WriteOptions) -> Result<Self> {
        let create =
            || Self::new(File::options().read(true).write(true).create(true).truncate(true).open(&path)?, options);
        create().map_err(|error| error.at(path.as_ref().display()))
    }

    /// Opens the TIFF file at `path` to [resume](Self::resume) it.
    pub fn open(path: impl AsRef<Path>, options: &WriteOptions) -> Result<Self> {
        let open = || Self::resume(File::options().read(true).write(true).open(&path)?, options);
        open().map_err(|error| error.at(path.as_ref().display()))
    }

    /// Starts a file in an empty sink.
    pub fn new(sink: impl Sink + 'static, options: &WriteOptions) -> Result<Self> {
        let variant = if options.size_class == SizeClass::Big { Variant::BigTiff } else { Variant::Classic };
        let format = Format { order: options.byte_order, variant };
        let container = Container::create(Arc::new(sink), format, Budget::new(options.limits))?;
        let may_grow = options.size_class == SizeClass::BigIfNeeded;
        if may_grow {
            container.reserve_big_header()?;
        }
        Ok(Self::over(OpenFile::new((container, 0), options.threads), may_grow))
    }

    /// Goes on with the TIFF file in `sink`, keeping its pages. A last link that loops or leads nowhere is cleared.
    pub fn resume(sink: impl Sink + 'static, options: &WriteOptions) -> Result<Self> {
        let container = Container::open_for_update(Arc::new(sink), Budget::new(options.limits))?;
        let file = OpenFile::new(container, options.threads);
        file.seal(&mut Warnings::default())?;
        Ok(Self::over(file, false))
    }

    /// A writer on a file that is open and sealed.
    pub(crate) fn over(file: Arc<OpenFile>, may_grow: bool) -> Self {
        Self { file, may_grow }
    }

    pub(crate) fn container(&self) -> &Container {
        self.file.container()
    }

    pub(crate) fn file(&self) -> &Arc<OpenFile> {
        &self.file
    }

    /// Starts the image that `directory` describes. RowsPerStrip and the codec's own tags are chosen if it lacks them.
    ///
    /// Several images may be written at once, also by different threads.
    pub fn image(&self, directory: Directory, options: &CodecOptions) -> Result<ImageWriter> {
        ImageWriter::new(&self.data_container(), self.file.workers(), directory, options)
    }

    /// The file, for writing anything but directories.
    pub(super) fn data_container(&self) -> Container {
        let mut container = self.container().clone();
        // Segments are the same in both variants, and their table is narrowed when its directory is written.
        if self.may_grow {
            container.format.variant = Variant::BigTiff;
        }
        container
    }

    /// Writes a finished directory and its children, and makes it the last of the chain.
    pub fn add_page(&mut self, mut directory: Directory) -> Result<()> {
        if self.may_grow && !self.container().format.is_big() {
            self.file.become_big_if_needed(&directory)?;
        }
        let stored = self.container().write_tree(&mut directory)?;
        self.file.link(&stored, &mut Warnings::default()).map(drop)
    }

    /// Writes a page in one call, from rows of whole pixels without gaps.
    pub fn write_page(&mut self, directory: Directory, options: &CodecOptions, pixels: &[u8]) -> Result<()> {
        let mut image = self.image(directory, options)?;
        let layout = image.layout();
        image.write_rows(pixels, layout.row_bytes(layout.width), layout.height)?;
        self.add_page(image.finish()?)
    }

    /// The number on the chain and the directory of page `index`.
    fn find(&mut self, index: u32) -> Result<(u32, StoredDirectory)> {
        let found = self.file.find_page(index, &mut Warnings::default())?;
        let (number, offset) = found.ok_or_else(|| Error::usage(format!("there is no page {index}")))?;
        Ok((number, self.container().read_stored(offset)?))
    }

    /// Changes the tags of page `index`. Its pixels, its children and the values that stay the same are not moved.
    ///
    /// Children that `change` adds replace those under the same tag. A tag whose value lies outside the file is dropped.
    pub fn update_page(&mut self, index: u32, change: impl FnOnce(&mut Directory)) -> Result<()> {
        let (number, old) = self.find(index)?;
        let mut directory = self.container().read_fields(&old, Family::Image, &[], &mut Warnings::default())?;
        change(&mut directory);
        self.container().write_children(&mut directory)?;
        let new = self.container().update_fields(&old, &directory)?;
        self.file.chain()?.replace(self.container(), number, &new)
    }

    /// Takes page `index` off the chain. Its bytes stay in the file.
    pub fn remove_page(&mut self, index: u32) -> Result<()> {
        let (number, _) = self.find(index)?;
        self.file.chain()?.unlink(self.container(), number)
    }

    /// A reader of the pages written so far.
    pub fn reader(&self) -> Reader {
        // Only `&mut self` locks the chain, so it is free here.
        let chain = self.file.chain().map(|chain| chain.clone()).unwrap_or_default();
        Reader::over(self.file.fork(self.container().clone(), chain))
    }

    /// Ends the file. Each page is in it as soon as it is added, unless the sink holds bytes back, as a pipe's does.
    pub fn finish(self) -> Result<()> {
        Ok(self.container().sink()?.finish()?)
    }
}

impl std::fmt::Debug for Writer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Writer").field("format", &self.container().format).finish_non_exhaustive()
    }
}
