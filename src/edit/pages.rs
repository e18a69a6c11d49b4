//! Copies chosen pages, and joins files.

use std::path::Path;

use super::PageList;
use crate::container::{Directory, Variant};
use crate::copy::{CopyOptions, Excerpt, Original, depends_on_byte_order};
use crate::image::stack::{UIC1, UIC4};
use crate::image::{Group, OpenOptions, Outline, Progress, Reader, SizeClass, Threads, WriteOptions, Writer};
use crate::tags::IMAGE_DESCRIPTION;
use crate::{ByteOrder, Result, Value, Warning, Warnings};

/// The lines of ImageJ's description that count the frames.
const IMAGEJ_COUNTS: [&[u8]; 5] = [b"images=", b"channels=", b"slices=", b"frames=", b"hyperstack="];

/// Takes out of a page what describes the frames of its old file, where it would make readers show wrong ones.
pub(crate) fn detach_from_series(directory: &mut Directory, warnings: &mut Warnings) {
    let text = directory.text(IMAGE_DESCRIPTION).unwrap_or_default();
    let has = |word: &[u8]| text.windows(word.len()).any(|window| window == word);
    if text.starts_with(b"ImageJ") {
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        let kept = lines.filter(|line| !IMAGEJ_COUNTS.iter().any(|count| line.starts_with(count)));
        let kept = Value::ascii(kept.collect::<Vec<_>>().concat());
        directory.set(IMAGE_DESCRIPTION, kept);
    } else if has(b"<OME ") || text.starts_with(b"{\"shape\"") {
        warnings.warn("description-outdated", "ImageDescription (270) still describes the pages of the original");
    }
    if (UIC1..=UIC4).filter_map(|tag| directory.remove(tag)).count() > 0 {
        warnings.warn("not-copied", "MetaMorph's tags describe the whole stack, and are left out");
    }
}

/// A file from which pages are copied, once or many times.
pub(super) struct PageSource<'a> {
    original: Original<'a>,
    pub outline: Outline,
}

impl<'a> PageSource<'a> {
    pub fn new(file: &'a Reader) -> Result<Self> {
        Ok(Self { original: Original::of(file)?, outline: Outline::of(file)? })
    }

    /// Adds `groups` to `writer`. `is_sole` says that the new file will have no other pages.
    pub fn copy(
        &self,
        (groups, is_sole): (&[Group], bool),
        writer: &mut Writer,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        let directories: Vec<u32> = groups.iter().flat_map(|group| group.directories.clone()).collect();
        let is_whole = directories.iter().copied().eq(0..self.outline.directory_count());
        let amend = (!is_whole || !is_sole).then_some(detach_from_series as fn(&mut Directory, &mut Warnings));
        self.original.copy(writer, Excerpt { directories: &directories, is_whole, is_sole, amend }, options, progress)
    }
}

impl WriteOptions {
    /// The options for a file that gets the pages of `original`: its byte order, and BigTIFF if it is or must be that.
    pub fn like(original: &Reader) -> Self {
        let size_class = if original.variant() == Variant::BigTiff { SizeClass::Big } else { SizeClass::BigIfNeeded };
        let (limits, threads) = (*original.container().budget.limits(), Threads::Count(original.workers().threads()));
        Self { byte_order: original.byte_order(), size_class, limits, threads }
    }

    /// The options for a file that gets the pages of all of `paths`.
    ///
    /// It is like the first file, unless the other byte order lets more data be copied without being decoded. Files
    /// that cannot be opened are passed over, since [`Writer::merge`] will report them.
    pub fn for_merging(paths: &[impl AsRef<Path>]) -> Self {
        let (mut first, mut bytes_by_order) = (None, [0, 0]);
        // Looking into a pipe would use it up.
        for file in paths.iter().filter(|path| path.as_ref().is_file()).filter_map(|path| Reader::open(path).ok()) {
            first.get_or_insert_with(|| Self::like(&file));
            if file.page(0).is_ok_and(|page| depends_on_byte_order(page.layout())) {
                bytes_by_order[usize::from(file.byte_order() == ByteOrder::Big)] +=
                    file.container().size().unwrap_or(0);
            }
        }
        let mut options = first.unwrap_or(Self { size_class: SizeClass::BigIfNeeded, ..Self::default() });
        if bytes_by_order[0] != bytes_by_order[1] {
            options.byte_order = if bytes_by_order[0] > bytes_by_order[1] { ByteOrder::Little } else { ByteOrder::Big };
        }
        options
    }
}

impl Writer {
    /// Adds copies of some pages of `from`, each with its masks, overviews and thumbnails. PageNumber stays true.
    ///
    /// It carries over what [`Self::copy_file`] does, and reports losses in the same way.
    ///
    /// ```
    /// use ferrotiff::{Writer, io::Memory, pixel::Gray};
    ///
    /// let mut scans = Writer::new(Memory::default(), &Default::default())?;
    /// (0..3).try_for_each(|shade| scans.new_image::<Gray<u8>>(1, 1).write(&[shade]))?;
    ///
    /// let mut ordered = Writer::new(Memory::default(), &Default::default())?;
    /// ordered.copy_pages(&scans.reader(), &"2,0-1".parse()?, &Default::default(), &mut |_| true)?;
    /// assert_eq!(ordered.reader().page(0)?.read_all()?, [2]);
    /// # Ok::<(), ferrotiff::Error>(())
    /// ```
    pub fn copy_pages(
        &mut self,
        from: &Reader,
        pages: &PageList,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        let warnings = self.append_pages(from, pages, options, progress)?;
        self.renumber_pages().map(|()| warnings)
    }

    /// [`Self::copy_pages`], but PageNumber is left as it was.
    pub(super) fn append_pages(
        &mut self,
        from: &Reader,
        pages: &PageList,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        let (source, mut warnings) = (PageSource::new(from)?, Warnings::default());
        let groups = pages.choose(&source.outline, &mut warnings)?;
        self.container().diagnostics.report(None, &mut warnings);
        let is_sole = self.reader().directory_offset(0)?.is_none();
        warnings.absorb(source.copy((&groups, is_sole), self, options, progress)?);
        Ok(warnings.take())
    }

    /// Adds all the pages of the files at `paths`, of which one is open at a time. PageNumber stays true.
    ///
    /// Errors and warnings name their file. [`WriteOptions::for_merging`] gives the best options for this writer.
    pub fn merge(
        &mut self,
        paths: &[impl AsRef<Path>],
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        let threads = Threads::Count(self.file().workers().threads());
        let settings = OpenOptions { limits: *self.container().budget.limits(), threads };
        self.merge_with(paths, &mut |path| Reader::open_unnamed(path, &settings), options, progress)
    }

    /// [`Self::merge`] for files that `open` opens, from wherever they are.
    pub fn merge_with(
        &mut self,
        names: &[impl AsRef<Path>],
        open: &mut dyn FnMut(&Path) -> Result<Reader>,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        if names.is_empty() {
            return Err(crate::Error::usage("there are no files to merge"));
        }
        let is_empty = self.reader().directory_offset(0)?.is_none();
        let (mut warnings, mut may_have_numbers) = (Vec::new(), !is_empty);
        for (index, name) in names.iter().map(AsRef::as_ref).enumerate() {
            let mut progress = |done| progress((index as f64 + done) / names.len() as f64);
            let mut add = |file: Reader| {
                let source = PageSource::new(&file)?;
                may_have_numbers |= source.outline.has_page_numbers();
                let groups = PageList::all().choose(&source.outline, &mut Warnings::default())?;
                source.copy((&groups, is_empty && names.len() == 1), self, options, &mut progress)
            };
            let found = open(name).and_then(&mut add).map_err(|error| error.at(name.display()))?;
            warnings.extend(found.into_iter().map(|warning| warning.at(name.display())));
        }
        if may_have_numbers {
            self.renumber_pages()?;
        }
        Ok(warnings)
    }
}
