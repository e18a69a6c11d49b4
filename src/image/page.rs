//! One image of an open file.

use std::sync::Arc;

use super::repair::{self, Repaired};
use super::{Coding, Extent, Layout, Region, RegionReader, SegmentReader, SegmentTable, Workers};
use crate::codec::CodecOptions;
use crate::container::{Container, Directory, StoredDirectory, Value};
use crate::tags::{self, Family};
use crate::{Error, Result, Warning, Warnings};

/// An image whose directory has been read, repaired and checked.
///
/// It never changes, is cheap to clone, and any number of threads may read from it at once.
#[derive(Clone)]
pub struct Page {
    shared: Arc<Shared>,
    coding: Arc<Coding>,
}

struct Shared {
    container: Container,
    workers: Workers,
    stored: StoredDirectory,
    repaired: Repaired,
    warnings: Vec<Warning>,
}

impl Shared {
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
        let repaired = repair::load(container, &stored, &mut warnings)?;
        let (container, workers) = (container.clone(), workers.clone());
        Arc::new(Shared { container, workers, stored, repaired, warnings: warnings.take() })
            .page(CodecOptions::default())
    }

    /// The same image, decoded with other options: JPEG's YCbCr as stored, say, or LogLuv as floating point.
    pub fn with_options(&self, options: CodecOptions) -> Result<Self> {
        self.shared.page(options)
    }

    /// The shape of the samples.
    pub fn layout(&self) -> &Layout {
        &self.coding.layout
    }

    /// The fields, repaired, without the offsets and byte counts of the segments.
    pub fn directory(&self) -> &Directory {
        &self.shared.repaired.directory
    }

    /// The directory as the file has it.
    pub fn stored(&self) -> &StoredDirectory {
        &self.shared.stored
    }

    /// The repairs that the directory needed.
    pub fn warnings(&self) -> &[Warning] {
        &self.shared.warnings
    }

    /// The value of any tag, the segments' offsets and byte counts included.
    pub fn value(&self, tag: u16) -> Result<Option<Value>> {
        match self.stored().entry(tag).filter(|_| super::SEGMENT_TAGS.contains(&tag)) {
            Some(entry) => self.container().read_value(entry).map(Some),
            None => Ok(self.directory().get(tag).cloned()),
        }
    }

    /// The directory that a pointer such as [`tags::EXIF_IFD`] or [`tags::GPS_IFD`] leads to, with its own children.
    pub fn child(&self, tag: u16) -> Result<Option<Directory>> {
        let Some(pointers) = self.directory().get(tag) else { return Ok(None) };
        let Some(offset) = crate::container::child_offsets(pointers).next() else { return Ok(None) };
        let family = crate::container::child_family(tag, pointers.field_type()).unwrap_or_default();
        let read =
            || self.container().read_tree(&self.container().read_stored(offset)?, family, &mut Warnings::default());
        read().map(Some).map_err(|error| error.at(tags::label(Family::Image, tag)))
    }

    /// The fields with Exif, GPS and the like as children, fit for a new image in any file.
    ///
    /// SubIFDs are left out, and so are the fields that locate other data in this file.
    pub fn metadata(&self, warnings: &mut Warnings) -> Result<Directory> {
        let mut directory = self.directory().clone();
        let old_jpeg = tags::JPEG_PROC..=tags::JPEG_AC_TABLES;
        for tag in old_jpeg.chain([tags::SUB_IFDS, tags::FREE_OFFSETS, tags::FREE_BYTE_COUNTS]) {
            directory.remove(tag);
        }
        self.container().adopt_children(self.stored().offset, &mut directory, warnings).map(|()| directory)
    }

    /// The images among its SubIFDs: reduced sizes, masks, or a camera's main image.
    pub fn sub_pages(&self) -> Result<Vec<Page>> {
        self.sub_pages_with_warnings(&mut Warnings::default())
    }

    /// [`Self::sub_pages`], with a warning if one cannot be read and so is left out.
    pub fn sub_pages_with_warnings(&self, warnings: &mut Warnings) -> Result<Vec<Page>> {
        let Some(pointers) = self.directory().get(tags::SUB_IFDS) else { return Ok(Vec::new()) };
        let children = self.container().read_children(self.stored().offset, tags::SUB_IFDS, pointers, warnings)?;
        let load = |child| Self::load(self.container(), self.workers(), child).map_err(|error| error.at("a SubIFD"));
        children.into_iter().filter(StoredDirectory::has_image).map(load).collect()
    }

    /// Where a segment is stored, and whether it is there at all.
    pub fn extent(&self, index: u32) -> Result<Extent> {
        self.coding.check_index(index, self.layout().segment_count())?;
        self.segments().get(self.container(), index)
    }

    /// A segment's bytes as stored. An absent one has none.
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

    /// Decodes one segment into the first [`Layout::segment_bytes`] of `out`, in its stored arrangement.
    pub fn read_segment(&self, index: u32, out: &mut [u8]) -> Result<Vec<Warning>> {
        self.coding.check_index(index, self.layout().segment_count())?;
        let (size, given) = (self.layout().segment_bytes(index), out.len());
        let out = out.get_mut(..size).ok_or_else(|| Error::usage(format!("the buffer has {given} of {size} bytes")))?;
        let mut warnings = Warnings::default();
        let outcome = self.segment_reader().read((self.container(), self.segments()), index, 0, out, &mut warnings);
        outcome.map(|()| warnings.take()).map_err(|short| short.error)
    }

    /// A reader of rectangles. Keep it to read band after band without decoding anything twice.
    pub fn reader(&self) -> RegionReader {
        RegionReader::new(self)
    }

    /// The whole image as rows of whole pixels, [`Layout::row_bytes`] each.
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
