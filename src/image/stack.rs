//! Stacks whose frames lie in a row behind a single directory, as ImageJ, MetaMorph and tifffile write them.

use super::{Extent, Extents, Page, Reader};
use crate::container::{Container, Directory, StoredDirectory};
use crate::tags;
use crate::{ErrorKind, Result, Warnings};

/// ImageJ's tags: the sizes of the parts of its metadata, and those parts.
pub(crate) const IMAGEJ_METADATA_SIZES: u16 = 50838;
pub(crate) const IMAGEJ_METADATA: u16 = 50839;
/// MetaMorph's tags. The count of the second is the number of frames.
pub(crate) const UIC1: u16 = 33628;
pub(crate) const UIC2: u16 = 33629;
pub(crate) const UIC4: u16 = 33631;

/// The number of frames in a description such as "ImageJ=1.54f\nimages=4\n".
fn imagej_frames(description: &str) -> Option<u64> {
    let mut lines = description.strip_prefix("ImageJ")?.lines();
    lines.find_map(|line| line.trim().strip_prefix("images="))?.parse().ok()
}

/// The number of samples in a description such as `{"shape": [4, 40, 56], "truncated": true}`.
fn shaped_samples(description: &str) -> Option<u64> {
    let (_, shape) = description.strip_prefix('{')?.split_once("\"shape\"")?;
    let mut sides = shape.split_once('[')?.1.split_once(']')?.0.split(',');
    sides.try_fold(1u64, |product, side| product.checked_mul(side.trim().parse().ok()?))
}

fn description(directory: &Directory) -> &str {
    let text = directory.text(tags::IMAGE_DESCRIPTION).unwrap_or_default();
    text.utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

impl Reader {
    /// Whether the file is a stack whose readers take uncompressed frames to lie in a row, without looking at their
    /// directories.
    pub(crate) fn needs_frames_in_a_row(&self) -> bool {
        self.page(0).is_ok_and(|first| first.vendor_frames().is_some_and(|frames| frames > 1))
    }
}

impl Page {
    fn vendor_frames(&self) -> Option<u64> {
        imagej_frames(description(self.directory())).or(self.stored().entry(UIC2).map(|entry| entry.count))
    }

    fn declared_frames(&self) -> Option<u64> {
        let layout = self.layout();
        let samples = u128::from(layout.width) * u128::from(layout.height) * u128::from(layout.samples);
        let shaped = || Some((u128::from(shaped_samples(description(self.directory()))?) / samples) as u64);
        self.vendor_frames().or_else(shaped)
    }

    /// The bytes of an uncompressed image whose segments follow one another without a gap.
    pub(crate) fn contiguous_data(&self) -> Result<Option<Extent>> {
        if !self.coding().is_stored() {
            return Ok(None);
        }
        let mut data = Extent { offset: self.extent(0)?.offset, length: 0 };
        for index in 0..self.layout().segment_count() {
            let extent = self.extent(index)?;
            if extent.is_absent() || extent.offset != data.end() {
                return Ok(None);
            }
            data.length += self.layout().segment_bytes(index) as u64;
        }
        Ok(Some(data))
    }
}

/// The frames of a file that has one directory.
#[derive(Clone)]
pub(crate) struct Stack {
    first: Page,
    /// The tags of the later frames.
    later: Directory,
    first_data: Extent,
    pub frames: u32,
}

impl Stack {
    /// The stack that starts with `first`, the only directory of its file, if there is more than one frame.
    pub fn of(first: Result<Page>, warnings: &mut Warnings) -> Result<Option<Self>> {
        match first.and_then(|first| Self::find(first, warnings)) {
            // Reading the page itself will report the damage.
            Err(error) if matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported) => Ok(None),
            outcome => outcome,
        }
    }

    /// Whether a directory could describe a stack. This reads nothing.
    pub fn is_possible(stored: &StoredDirectory) -> bool {
        stored.next == 0 && stored.has_image() && stored.entry(tags::IMAGE_DESCRIPTION).or(stored.entry(UIC2)).is_some()
    }

    fn find(first: Page, warnings: &mut Warnings) -> Result<Option<Self>> {
        let Some(declared @ 2..) = first.declared_frames() else { return Ok(None) };
        let Some(first_data) = first.contiguous_data()? else { return Ok(None) };
        let (end, is_end_of_file) = end_of_room(first.container(), &first, first_data.offset);
        let held = (end - first_data.offset) / first_data.length;
        // A page that was taken out of a stack keeps the description, but its directory follows its one frame.
        if held < declared && !is_end_of_file || held < 2 {
            return Ok(None);
        }
        let frames = u32::try_from(held.min(declared)).unwrap_or(u32::MAX);
        let data = Extent { length: first_data.length * u64::from(frames), ..first_data };
        if has_removed_pages(&first, data) {
            return Ok(None);
        }
        if held < declared {
            warnings.warn("cut-short", format_args!("the file ends after {held} of the stack's {declared} frames"));
        }
        let mut later = first.directory().clone();
        later.take_pointers();
        for tag in [tags::IMAGE_DESCRIPTION, IMAGEJ_METADATA_SIZES, IMAGEJ_METADATA].into_iter().chain(UIC1..=UIC4) {
            later.remove(tag);
        }
        Ok(Some(Self { first, later, first_data, frames }))
    }

    /// The bytes of all the frames.
    pub fn data(&self) -> Extent {
        Extent { length: self.first_data.length * u64::from(self.frames), ..self.first_data }
    }

    /// Frame `index` as a page. Only the first has the tags that describe the whole stack.
    pub fn frame(&self, index: u32) -> Result<Page> {
        let (first, count) = (&self.first, self.first.layout().segment_count());
        let mut extents = Extents::new(count, &first.container().budget)?;
        let mut offset = self.first_data.offset + u64::from(index) * self.first_data.length;
        for segment in 0..count {
            let length = first.layout().segment_bytes(segment) as u64;
            extents.set(segment, Extent { offset, length });
            offset += length;
        }
        // Some writers give the first strip the byte count of the whole stack, so it gets a new extent too.
        first.as_frame(if index == 0 { first.directory() } else { &self.later }.clone(), extents)
    }
}

/// Whether an unlinked directory for one of the frames in `data` follows them or the first directory. The later pages
/// were then removed on purpose.
fn has_removed_pages(first: &Page, data: Extent) -> bool {
    let (container, stored) = (first.container(), first.stored());
    let values = stored.entries.iter().filter_map(|entry| Some(entry.value_offset?.saturating_add(entry.size())));
    let directory_end = values.fold(stored.link + container.format.offset_size() as u64, u64::max);
    let first_strip = |offset| {
        let entry = *container.read_stored(offset).ok()?.entry(tags::STRIP_OFFSETS).filter(|entry| entry.count > 0)?;
        container.read_values(&entry, 0..1).ok()?.integer::<u64>(0)
    };
    let places = [data.end(), directory_end].into_iter().flat_map(|end| [end, end.saturating_add(1)]);
    places.filter_map(first_strip).any(|strip| (data.offset + 1..data.end()).contains(&strip))
}

/// Where the first structure after `start` lies, and whether that is the end of the file.
fn end_of_room(container: &Container, page: &Page, start: u64) -> (u64, bool) {
    let stored = page.stored();
    let values = stored.entries.iter().filter_map(|entry| entry.value_offset);
    let size = container.size().unwrap_or(0).max(start);
    let end = values.chain([stored.offset]).filter(|&offset| offset > start).fold(size, u64::min);
    (end, end == size)
}
