//! One image of an open file.

use std::sync::Arc;

use super::repair::{self, Repaired};
use super::{
    Coding, Extent, Extents, Layout, Region, RegionReader, SegmentReader, SegmentTable, Tags, Workers, tag_set,
};
use crate::codec::CodecOptions;
use crate::container::{Container, Directory, StoredDirectory, Value};
use crate::tags::{self, Family};
use crate::{Error, Result, Warning, Warnings};

/// One image of a file, whose directory has been read, repaired and checked.
///
/// A page never changes, and is cheap to clone. Any number of threads may read from it at once. It keeps its file open.
#[derive(Clone)]
pub struct Page {
    shared: Arc<LoadedPage>,
    coding: Arc<Coding>,
}

struct LoadedPage {
    container: Container,
    workers: Workers,
    stored: StoredDirectory,
    repaired: Repaired,
    warnings: Vec<Warning>,
    /// Whether it is a later frame of a stack, whose segments no stored entry lists.
    is_frame: bool,
}

impl LoadedPage {
    fn page(self: &Arc<Self>, options: CodecOptions) -> Result<Page> {
        let mut coding = Coding::new(&self.container, &self.repaired.directory, options)?;
        if self.repaired.full_size_chroma {
            coding.ignore_plane_subsampling();
        }
        Ok(Page { shared: self.clone(), coding: Arc::new(coding) })
    }
}

impl Page {
    pub(crate) fn load(container: &Container, workers: &Workers, stored: StoredDirectory) -> Result<Self> {
        let mut warnings = Warnings::default();
        let repaired = repair::load_page(container, &stored, &mut warnings)?;
        let (container, workers) = (container.clone(), workers.clone());
        Arc::new(LoadedPage { container, workers, stored, repaired, warnings: warnings.take(), is_frame: false })
            .page(CodecOptions::default())
    }

    /// The same image, with those of `tags` that it lacks and `other` has.
    pub(crate) fn inheriting(&self, other: &Self, tags: &[u16]) -> Result<Self> {
        let LoadedPage { container, workers, stored, warnings, .. } = &*self.shared;
        let mut repaired = repair::load_page(container, stored, &mut Warnings::default())?;
        for &tag in tags.iter().filter(|&&tag| !self.directory().contains(tag)) {
            other.directory().get(tag).inspect(|&value| _ = repaired.directory.set(tag, value.clone()));
        }
        let (container, workers, stored, warnings) =
            (container.clone(), workers.clone(), stored.clone(), warnings.clone());
        Arc::new(LoadedPage { container, workers, stored, repaired, warnings, is_frame: false })
            .page(CodecOptions::default())
    }

    /// A later frame of the stack that this page starts, with its own tags and segments.
    pub(crate) fn as_frame(&self, directory: Directory, extents: Extents) -> Result<Self> {
        let LoadedPage { container, workers, stored, repaired, warnings, .. } = &*self.shared;
        let repaired = Repaired { directory, segments: SegmentTable::Loaded(extents), ..*repaired };
        let (container, workers) = (container.clone(), workers.clone());
        let (stored, warnings) = (stored.clone(), warnings.clone());
        Arc::new(LoadedPage { container, workers, stored, repaired, warnings, is_frame: true })
            .page(CodecOptions::default())
    }

    /// The same image with other decoding options, for example to get JPEG's YCbCr as stored, or LogLuv as floats.
    pub fn with_options(&self, options: CodecOptions) -> Result<Self> {
        self.shared.page(options)
    }

    /// The size of the image, the form of its samples, and how they are stored.
    pub fn layout(&self) -> &Layout {
        &self.coding.layout
    }

    /// The page's fields by number, after repairs. The offsets and byte counts of its strips or tiles are left out.
    ///
    /// Pointers such as ExifIFD are still offsets in this file. For tags that can go into another, use [`Self::tags`].
    pub fn directory(&self) -> &Directory {
        &self.shared.repaired.directory
    }

    /// The directory's offset and entries as the file has them, without repairs.
    pub fn stored(&self) -> &StoredDirectory {
        &self.shared.stored
    }

    /// The repairs that the directory needed.
    #[deprecated(note = "use `take_warnings`, which gives all the warnings of the file")]
    pub fn warnings(&self) -> &[Warning] {
        self.repairs()
    }

    /// Takes the warnings of the page's whole file, as [`Reader::take_warnings`](super::Reader::take_warnings) does.
    pub fn take_warnings(&self) -> Vec<Warning> {
        self.container().diagnostics.take_all()
    }

    /// The repairs that the directory needed.
    pub(crate) fn repairs(&self) -> &[Warning] {
        &self.shared.warnings
    }

    /// Puts the directory's repairs in the file's log. Loading does not, since the checker loads pages too.
    pub(crate) fn log_repairs(&self) {
        self.container().diagnostics.note_about(Some(self.stored().offset), self.repairs());
    }

    /// Puts what is new in `warnings` in the file's log, as being about this page.
    pub(crate) fn log(&self, warnings: &mut Warnings) {
        self.container().diagnostics.report(Some(self.stored().offset), warnings);
    }

    /// Runs `work` and logs its warnings as being about this page. It also returns them.
    fn logging<T>(&self, work: impl FnOnce(&mut Warnings) -> T) -> (T, Vec<Warning>) {
        let mut warnings = Warnings::default();
        let outcome = work(&mut warnings);
        self.log(&mut warnings);
        (outcome, warnings.take())
    }

    /// Reads the page's tags, with those of its Exif and GPS directories.
    pub fn tags(&self) -> Result<Tags> {
        Ok(Tags::read_from(self.container(), self.portable_directory(&mut Warnings::default())?))
    }

    /// The value of any tag by its number. It also gives the segments' offsets and byte counts.
    pub fn value(&self, tag: u16) -> Result<Option<Value>> {
        match self.stored().entry(tag).filter(|_| super::SEGMENT_TAGS.contains(&tag)) {
            Some(_) if self.shared.is_frame => {
                let is_offsets = [tags::STRIP_OFFSETS, tags::TILE_OFFSETS].contains(&tag);
                let number = |extent: Extent| if is_offsets { extent.offset } else { extent.length };
                let numbers = (0..self.layout().segment_count()).map(|index| self.extent(index).map(number));
                Ok(Some(numbers.collect::<Result<Vec<u64>>>()?.into()))
            }
            Some(entry) => self.container().read_value(entry).map(Some),
            None => Ok(self.directory().get(tag).cloned()),
        }
    }

    /// The directory that a pointer such as [`tags::EXIF_IFD`] or [`tags::GPS_IFD`] leads to, with its own children.
    pub fn child(&self, tag: u16) -> Result<Option<Directory>> {
        let Some(pointers) = self.directory().get(tag) else { return Ok(None) };
        let Some(offset) = crate::container::child_offsets(pointers).next() else { return Ok(None) };
        let family = crate::container::child_family(tag, pointers.field_type()).unwrap_or_default();
        let file = self.container();
        let (read, _) = self.logging(|warnings| file.read_tree(&file.read_stored(offset)?, family, warnings));
        let mut child = read.map_err(|error| error.at(tags::label(Family::Image, tag)))?;
        child.mark_origin(file);
        Ok(Some(child))
    }

    /// The fields with Exif, GPS and the like as children, ready for a new image in any file.
    ///
    /// SubIFDs are left out, and so are the fields that locate other data in this file.
    #[deprecated(note = "use `tags`, and `take_warnings` for its warnings")]
    pub fn metadata(&self, warnings: &mut Warnings) -> Result<Directory> {
        self.portable_directory(warnings)
    }

    /// The fields with children in place of pointers, and without SubIFDs and other offsets into this file.
    pub(crate) fn portable_directory(&self, warnings: &mut Warnings) -> Result<Directory> {
        let (file, mut directory) = (self.container(), self.directory().clone());
        tag_set::remove_other_data(&mut directory);
        let (read, found) = self.logging(|found| file.adopt_children(self.stored().offset, &mut directory, found));
        warnings.absorb(found);
        directory.mark_origin_of_children(file);
        read.map(|()| directory)
    }

    /// The images among the page's SubIFDs, such as reduced sizes, masks, or a camera's main image.
    ///
    /// A directory that cannot be read is left out, with a warning.
    pub fn sub_pages(&self) -> Result<Vec<Page>> {
        self.read_sub_pages(&mut Warnings::default())
    }

    /// [`Self::sub_pages`], which also adds its warnings to `warnings`.
    #[deprecated(note = "use `sub_pages`, and `take_warnings` for its warnings")]
    pub fn sub_pages_with_warnings(&self, warnings: &mut Warnings) -> Result<Vec<Page>> {
        self.read_sub_pages(warnings)
    }

    pub(crate) fn read_sub_pages(&self, warnings: &mut Warnings) -> Result<Vec<Page>> {
        let Some(pointers) = self.directory().get(tags::SUB_IFDS) else { return Ok(Vec::new()) };
        let (file, offset) = (self.container(), self.stored().offset);
        let (children, found) = self.logging(|found| file.read_children(offset, tags::SUB_IFDS, pointers, found));
        warnings.absorb(found);
        let load = |child| Self::load(file, self.workers(), child).inspect(Self::log_repairs);
        let images = children?.into_iter().filter(StoredDirectory::has_image);
        images.map(|child| load(child).map_err(|error| error.at("a SubIFD"))).collect()
    }

    /// Where the strip or tile `index` is in the file, if it is there at all.
    pub fn extent(&self, index: u32) -> Result<Extent> {
        self.coding.check_index(index, self.layout().segment_count())?;
        self.segments().get(self.container(), index)
    }

    /// Reads the bytes of the strip or tile `index` without decoding them. One that is absent has none.
    pub fn read_raw_segment(&self, index: u32) -> Result<Vec<u8>> {
        let (container, extent) = (self.container(), self.extent(index)?);
        let read = || {
            let length = if extent.is_absent() { 0 } else { extent.length };
            container.check_holds(extent.offset, length)?;
            let mut bytes = container.budget.zeroed(length.try_into().unwrap_or(usize::MAX), "a raw segment")?;
            container.read(extent.offset, &mut bytes).map(|()| bytes.into_vec())
        };
        read().map_err(|error| self.coding.locate(index, error))
    }

    /// Decodes the strip or tile `index` into the first [`Layout::segment_bytes`] of `out`, in its stored arrangement.
    ///
    /// It returns the repairs that this needed, which are in the file's log as well.
    pub fn read_segment(&self, index: u32, out: &mut [u8]) -> Result<Vec<Warning>> {
        self.coding.check_index(index, self.layout().segment_count())?;
        let (size, given) = (self.layout().segment_bytes(index), out.len());
        let out = out.get_mut(..size).ok_or_else(|| Error::usage(format!("the buffer has {given} of {size} bytes")))?;
        let from = (self.container(), self.segments());
        let (outcome, warnings) = self.logging(|warnings| self.segment_reader().read(from, index, 0, out, warnings));
        outcome.map(|()| warnings).map_err(|short| short.error)
    }

    /// Makes a reader of rectangles of the page's own samples.
    ///
    /// Keep it to read band after band without decoding anything twice.
    pub fn reader(&self) -> RegionReader {
        RegionReader::new(self)
    }

    /// Reads the whole image as bytes, in rows of [`Layout::row_bytes`]. [`Self::read_samples`] gives numbers.
    pub fn read_all(&self) -> Result<Vec<u8>> {
        let layout = self.layout();
        let stride = layout.row_bytes(layout.width);
        let mut pixels = self.container().budget.zeroed(stride.saturating_mul(layout.height as usize), "the image")?;
        self.reader().read(Region::whole(layout), &mut pixels, stride)?;
        Ok(pixels.into_vec())
    }

    pub(crate) fn container(&self) -> &Container {
        &self.shared.container
    }

    pub(crate) fn coding(&self) -> &Coding {
        &self.coding
    }

    pub(crate) fn workers(&self) -> &Workers {
        &self.shared.workers
    }

    pub(crate) fn segments(&self) -> &SegmentTable {
        &self.shared.repaired.segments
    }

    pub(crate) fn segment_reader(&self) -> SegmentReader {
        self.segment_reader_with(self.workers())
    }

    pub(super) fn segment_reader_with(&self, workers: &Workers) -> SegmentReader {
        SegmentReader::new(&self.coding, workers)
    }
}

impl std::fmt::Debug for Page {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Page").field("offset", &self.stored().offset).field("layout", self.layout()).finish()
    }
}
