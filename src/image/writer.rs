//! A file that is open for writing, appending or updating.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::{ImageWriter, OpenFile, Reader, SizeClass, Tags, WriteOptions, rules};
use crate::codec::CodecOptions;
use crate::container::{Container, Directory, Format, StoredDirectory, Variant};
use crate::io::Sink;
use crate::limits::Budget;
use crate::tags::Family;
use crate::{Error, Result, Warning, Warnings};

/// A TIFF file that is open for adding, changing and removing pages.
///
/// Data is written first and the link to it last, so the pages that were in the file stay readable whenever the
/// process ends.
///
/// ```
/// use ferrotiff::{Reader, Tag, Writer, io::Memory, pixel::Gray};
///
/// let file = Memory::default();
/// let mut writer = Writer::new(file.clone(), &Default::default())?;
/// writer.new_image::<Gray<u8>>(2, 2).write(&[0, 80, 160, 240])?;
/// writer.edit_tags(0, |tags| tags.set(Tag::ARTIST, "Anonymous").map(drop))?;
/// writer.finish()?;
///
/// let page = Reader::new(file, &Default::default())?.page(0)?;
/// assert_eq!(page.read_samples::<u8>()?, [0, 80, 160, 240]);
/// assert_eq!(page.tags()?.get(Tag::ARTIST).as_deref(), Some("Anonymous"));
/// # Ok::<(), ferrotiff::Error>(())
/// ```
pub struct Writer {
    file: Arc<OpenFile>,
    /// The file has room for BigTIFF's header, and turns into that if it passes 4 GB.
    may_grow: bool,
}

impl Writer {
    /// Creates the file at `path`, and at once empties any that is there. [`Self::replace`] keeps that until the end.
    pub fn create(path: impl AsRef<Path>, options: &WriteOptions) -> Result<Self> {
        let create =
            || Self::new(File::options().read(true).write(true).create(true).truncate(true).open(&path)?, options);
        create().map_err(|error| error.at(path.as_ref().display()))
    }

    /// Starts a file that takes the place of `path` when it is [finished](Self::finish), and is removed if it never is.
    ///
    /// The file at `path` stays as it is until then, so it may be the one that is being read.
    pub fn replace(path: impl AsRef<Path>, options: &WriteOptions) -> Result<Self> {
        Self::new(super::WholeFile::new(path.as_ref())?, options).map_err(|error| error.at(path.as_ref().display()))
    }

    /// Opens the existing TIFF file at `path`, to add pages or change them. See [`Self::resume`].
    pub fn open(path: impl AsRef<Path>, options: &WriteOptions) -> Result<Self> {
        let open = || Self::resume(File::options().read(true).write(true).open(&path)?, options);
        open().map_err(|error| error.at(path.as_ref().display()))
    }

    /// Starts a new file in an empty [`Sink`], such as [`Memory`](crate::io::Memory).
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

    /// Opens the existing TIFF file in `sink`, and keeps its pages.
    ///
    /// A last link that loops or leads nowhere is cleared, at the latest before a page is added.
    pub fn resume(sink: impl Sink + 'static, options: &WriteOptions) -> Result<Self> {
        let container = Container::open_for_update(Arc::new(sink), Budget::new(options.limits))?;
        let file = OpenFile::new(container, options.threads);
        file.diagnostics().collect(None, |warnings| file.seal_if_short(warnings))?;
        Ok(Self::over(file, false))
    }

    /// A writer on a file that is open.
    pub(crate) fn over(file: Arc<OpenFile>, may_grow: bool) -> Self {
        Self { file, may_grow }
    }

    pub(crate) fn container(&self) -> &Container {
        self.file.container()
    }

    pub(crate) fn file(&self) -> &OpenFile {
        &self.file
    }

    /// Starts the image that `directory` describes. RowsPerStrip and the codec's own tags are chosen if it lacks them.
    ///
    /// This is the level below [`Self::new_image`]. It takes bytes, single or precompressed strips and tiles, and several
    /// images at once, also from different threads.
    pub fn image(&self, directory: Directory, options: &CodecOptions) -> Result<ImageWriter> {
        self.seal()?;
        ImageWriter::new(&self.data_container(), self.file.workers(), directory, options)
    }

    pub(crate) fn seal(&self) -> Result<()> {
        self.logging(None, |warnings| self.file.seal(warnings))
    }

    /// The file, for writing anything but directories.
    pub(crate) fn data_container(&self) -> Container {
        // If this fails, linking the page tries again and reports it.
        _ = self.seal();
        let mut container = self.container().clone();
        // Segments are the same in both variants, and their table is narrowed when its directory is written.
        if self.may_grow {
            container.format.variant = Variant::BigTiff;
        }
        container
    }

    /// Writes a finished directory and its children, and makes it the last of the chain.
    ///
    /// It refuses what would lose a page: an empty directory, an image's size without its pixels or the reverse, and
    /// offsets that were made for another file. Offsets that you set yourself are taken on trust, and so is a directory
    /// that holds only metadata.
    pub fn add_page(&mut self, directory: Directory) -> Result<()> {
        rules::check_new_page(&directory, self.container())?;
        self.add_unchecked(directory)
    }

    /// [`Self::add_page`] without its rules, for a scratch file that only the checker reads.
    pub(crate) fn add_unchecked(&mut self, mut directory: Directory) -> Result<()> {
        self.seal()?;
        self.become_big_if_needed(&directory)?;
        let stored = self.container().write_tree(&mut directory)?;
        self.logging(None, |warnings| self.file.link(&stored, warnings)).map(drop)
    }

    /// Turns the file into BigTIFF if it may be that, and if `next` would not fit otherwise.
    pub(crate) fn become_big_if_needed(&self, next: &Directory) -> Result<()> {
        match self.may_grow && !self.container().format.is_big() {
            true => self.file.become_big_if_needed(next),
            false => Ok(()),
        }
    }

    /// Writes the page that `directory` describes in one call, from bytes: rows of whole pixels without gaps.
    pub fn write_page(&mut self, directory: Directory, options: &CodecOptions, pixels: &[u8]) -> Result<()> {
        let mut image = self.image(directory, options)?;
        let layout = image.layout();
        image.write_rows(pixels, layout.row_bytes(layout.width), layout.height)?;
        self.add_page(image.finish()?)
    }

    fn logging<T>(&self, directory: Option<u64>, work: impl FnOnce(&mut Warnings) -> T) -> T {
        self.file.diagnostics().collect(directory, work)
    }

    /// Takes the warnings that have gathered since the last call, as [`Reader::take_warnings`] does.
    ///
    /// They include what a copy into this file had to repair or could not carry over.
    pub fn take_warnings(&self) -> Vec<Warning> {
        self.file.diagnostics().take_all()
    }

    /// The number on the chain and the directory of page `index`.
    fn find(&mut self, index: u32) -> Result<(u32, StoredDirectory)> {
        drop(self.file.current_chain()?);
        let found = self.logging(None, |warnings| self.file.find_page(index, warnings))?;
        let (number, offset) = found.ok_or_else(|| Error::usage(format!("there is no page {index}")))?;
        Ok((number, self.container().read_stored(offset)?))
    }

    /// Changes the tags of page `index`, with its Exif and GPS tags. If `edit` fails, nothing is written.
    ///
    /// The pixels stay where they are, and no edit can make them unreadable, since the tags that say how they are stored
    /// never change. The bytes of a replaced or removed value stay in the file until it is [copied](Self::copy_file).
    pub fn edit_tags(&mut self, index: u32, edit: impl FnOnce(&mut Tags) -> Result<()>) -> Result<()> {
        let ((_, stored), file) = (self.find(index)?, self.container());
        let changes = self.logging(Some(stored.offset), |warnings| {
            let before = Tags::read_from(file, file.read_tree_to_rewrite(&stored, warnings)?);
            let mut edited = before.clone();
            edit(&mut edited)?;
            before.changes_to(edited, file, warnings)
        })?;
        self.update_page(index, |directory| changes.apply(directory))
    }

    /// Changes the fields of page `index` by number. Unlike [`Self::edit_tags`], it can mend a wrong Compression or
    /// ImageWidth, so those are not checked against the pixels.
    ///
    /// It refuses to remove the page's size or the location of its pixels. Pixels, children and values that stay the same
    /// are not moved. Children that `change` adds replace those under the same tag. A tag whose value lies outside the
    /// file is dropped, with a warning.
    pub fn update_page(&mut self, index: u32, change: impl FnOnce(&mut Directory)) -> Result<()> {
        let ((number, old), file) = (self.find(index)?, self.container());
        let before = self.logging(Some(old.offset), |warnings| file.read_fields(&old, Family::Image, &[], warnings))?;
        let mut directory = before.clone();
        change(&mut directory);
        rules::check_update(&before, &directory, file)?;
        self.container().write_children(&mut directory)?;
        let new = self.container().update_fields(&old, &directory)?;
        self.file.chain()?.replace(self.container(), number, &new)
    }

    /// Removes page `index` from the chain of pages. Its bytes stay in the file. The only page cannot be removed.
    ///
    /// [`Self::delete_pages`] also removes the page's masks and overviews, and is quicker for many pages.
    pub fn remove_page(&mut self, index: u32) -> Result<()> {
        let (number, stored) = self.find(index)?;
        if index == 0 && self.logging(None, |warnings| self.file.find_page(1, warnings))?.is_none() {
            return Err(rules::Refusal::OnlyPage.into());
        }
        self.file.chain()?.unlink(self.container(), number)?;
        if stored.entry(crate::tags::PAGE_NUMBER).is_some() { self.renumber_pages() } else { Ok(()) }
    }

    /// Makes a reader of the pages that the file has so far. It shares this writer's log of warnings.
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
