//! Walks all the directories of a file, and lists the bytes that they own.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use super::super::anchored::is_private;
use super::super::cloud::Ghost;
use super::super::raw::Stretches;
use crate::container::{Allowance, Container, Entry, StoredDirectory, child_family, child_offsets};
use crate::image::{Extent, Page, Reader, SEGMENT_TAGS};
use crate::limits::Reservation;
use crate::tags::{self, Family, FieldType};
use crate::{Error, ErrorKind, Result, Warnings, heartbeat};

/// Who owns some bytes. The numbers are indices into [`Owners::directories`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    /// The table or a value of a directory.
    Directory(usize),
    /// A strip or tile of the image that a directory describes.
    Segment(usize),
    Other,
}

pub(super) struct Span {
    pub range: Range<u64>,
    /// Where a segment ends by its byte count, which may be beyond its last row.
    pub counted_to: u64,
    pub owner: Owner,
}

/// The width and height of an image.
pub(super) type Size = (u32, u32);

/// A directory that can be reached from the header, or one that is known to be dead.
#[derive(Default)]
pub(super) struct KnownDirectory {
    pub offset: u64,
    pub size: Option<Size>,
    /// The highest offsets of its values and of its segments.
    pub last_value: u64,
    pub last_segment: u64,
}

pub(super) struct Owners {
    pub spans: Vec<Span>,
    pub directories: Vec<KnownDirectory>,
    /// The offsets of the live directories, and of the dead ones found so far.
    pub directory_offsets: HashSet<u64>,
    /// The entries whose values may hold offsets that the library does not follow.
    pub private: Vec<Entry>,
    pub repeated_tags: BTreeSet<u16>,
    pub first_segment: u64,
    size: u64,
    /// The bytes before and after each tile of a cloud-optimized file.
    margins: (u64, u64),
    private_seen: HashSet<(u16, u64)>,
    allowance: Allowance,
    memory: Reservation,
}

const PURPOSE: &str = "the survey of the file";

/// `None` for a structure that is damaged, and so owns nothing.
pub(super) fn unless_damaged<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The offsets of the children of a directory, with their families.
pub(super) fn children(source: &Container, stored: &StoredDirectory) -> Result<Vec<(u64, Family, u16)>> {
    let (mut children, mut tags_seen) = (Vec::new(), HashSet::new());
    for entry in &stored.entries {
        let Some(family) = entry.field_type().and_then(|kind| child_family(entry.tag, kind)) else { continue };
        if tags_seen.insert(entry.tag)
            && let Some(pointers) = unless_damaged(source.read_value(entry))?
        {
            children.extend(child_offsets(&pointers).map(|offset| (offset, family, entry.tag)));
        }
    }
    Ok(children)
}

impl Owners {
    pub fn of(file: &Reader, size: u64) -> Result<Self> {
        let source = file.container();
        let ghost = Ghost::read(source)?;
        let mut owners = Self {
            spans: Vec::new(),
            directories: Vec::new(),
            directory_offsets: HashSet::new(),
            private: Vec::new(),
            repeated_tags: BTreeSet::new(),
            first_segment: u64::MAX,
            size,
            margins: ghost.as_ref().map_or((0, 0), Ghost::margins),
            private_seen: HashSet::new(),
            allowance: Allowance::default(),
            memory: source.budget.reserve_nothing(),
        };
        let header = (source.format.header(0).len() + source.high_bytes(0)) as u64;
        owners.own(Extent { offset: 0, length: header + ghost.map_or(0, |ghost| ghost.length()) }, Owner::Other)?;
        if let Some(stack) = file.stack()? {
            owners.own(stack.data(), Owner::Other)?;
        }
        for index in 0..file.directory_count()? {
            let Some(offset) = file.directory_offset(index)? else { break };
            owners.add_tree(file, offset)?;
        }
        Ok(owners)
    }

    pub fn own(&mut self, extent: Extent, owner: Owner) -> Result<()> {
        self.own_part(extent, extent.length, owner)
    }

    /// Gives `owner` the first `length` bytes of `extent`.
    fn own_part(&mut self, extent: Extent, length: u64, owner: Owner) -> Result<()> {
        let (range, counted_to) = (extent.offset..extent.offset.saturating_add(length), extent.end());
        match self.spans.last_mut() {
            _ if range.is_empty() => {}
            Some(last) if last.owner == owner && last.range.end == range.start => {
                (last.range.end, last.counted_to) = (range.end, counted_to);
            }
            _ => {
                self.memory.grow(2 * size_of::<Span>(), PURPOSE)?;
                self.spans.push(Span { range, counted_to, owner });
            }
        }
        Ok(())
    }

    /// Lists a directory as the owner of its table and of the values that lie within the file.
    pub fn own_directory(&mut self, source: &Container, stored: &StoredDirectory) -> Result<()> {
        let owner = Owner::Directory(self.directories.len());
        let last_value = stored.entries.iter().filter_map(|entry| entry.value_offset).max().unwrap_or(0);
        self.memory.grow(4 * size_of::<KnownDirectory>(), PURPOSE)?;
        self.directories.push(KnownDirectory { offset: stored.offset, last_value, ..KnownDirectory::default() });
        let count = stored.entries.len();
        let (length, size) = ((source.format.table_size(count) + source.high_bytes(count)) as u64, self.size);
        self.directory_offsets.insert(stored.offset);
        self.own(Extent { offset: stored.offset, length }, owner)?;
        let values = stored.entries.iter().filter_map(|entry| Some((entry.value_offset?, entry.size())));
        let values = values.map(|(offset, length)| Extent { offset, length });
        values.filter(|value| value.end() <= size).try_for_each(|value| self.own(value, owner))
    }

    fn add_tree(&mut self, file: &Reader, root: u64) -> Result<()> {
        let source = file.container();
        let mut pending = vec![(root, Family::Image, 0)];
        while let Some((offset, family, tag)) = pending.pop() {
            heartbeat::count(1 << 10)?;
            if self.directory_offsets.contains(&offset) {
                continue;
            }
            let Some(stored) = unless_damaged(source.read_stored(offset))? else { continue };
            if self.directories.len() >= source.budget.limits().directories as usize {
                return Err(Error::limit("the file has more directories than the limit"));
            }
            // SubIFDs may be chained as well as listed.
            pending.extend((tag == tags::SUB_IFDS && stored.next != 0).then_some((stored.next, family, tag)));
            pending.extend(children(source, &stored)?);
            self.add_directory(file, &stored, family)?;
        }
        Ok(())
    }

    fn add_directory(&mut self, file: &Reader, stored: &StoredDirectory, family: Family) -> Result<()> {
        let (source, index) = (file.container(), self.directories.len());
        self.allowance.charge(source, stored.link - stored.offset)?;
        self.own_directory(source, stored)?;
        self.repeated_tags.extend(source.read_repeats(stored)?.iter().map(|(entry, _)| entry.tag));
        for entry in &stored.entries {
            use FieldType::*;
            let may_point = matches!(entry.field_type(), Some(Long | SLong | Long8 | SLong8))
                || matches!(entry.field_type(), Some(Byte | Undefined | Rational)) && entry.value_offset.is_some();
            let is_followed = child_family(entry.tag, Long).is_some();
            if may_point
                && !is_followed
                && (is_private(entry, family) || entry.tag == tags::EXTRA_CAMERA_PROFILES)
                && entry.value_offset.is_none_or(|offset| self.private_seen.insert((entry.tag, offset)))
            {
                self.memory.grow(3 * size_of::<Entry>(), PURPOSE)?;
                self.private.push(*entry);
            }
        }
        if family == Family::Image { self.add_data(file, stored, index) } else { Ok(()) }
    }

    /// Lists what a copy takes of the data that a directory points to, and the room that it declares free.
    fn add_data(&mut self, file: &Reader, stored: &StoredDirectory, index: usize) -> Result<()> {
        let (source, ignored) = (file.container(), &mut Warnings::default());
        let load = || unless_damaged(Page::load(source, file.workers(), stored.clone()));
        let page = if stored.has_image() { load()? } else { None };
        let directory = match &page {
            Some(page) => page.directory().clone(),
            None => source.read_fields(stored, Family::Image, &[], ignored)?,
        };
        let tables = stored.entries.iter().filter(|entry| SEGMENT_TAGS.contains(&entry.tag));
        self.allowance.charge(source, tables.map(Entry::size).min().unwrap_or(0).min(self.size))?;
        let Some(stretches) = unless_damaged(Stretches::plan(source, stored, &directory, page.as_ref(), ignored))?
        else {
            return Ok(());
        };
        self.directories[index].size = page.as_ref().map(|page| (page.layout().width, page.layout().height));
        for (tag, extents) in stretches.columns() {
            let page = page.as_ref().filter(|_| SEGMENT_TAGS.contains(&tag));
            for (segment, &extent) in (0..).zip(extents).filter(|(_, extent)| !extent.is_absent()) {
                match page {
                    Some(page) => self.add_segment(page, segment, extent, index)?,
                    None => self.own(extent, Owner::Other)?,
                }
            }
        }
        if let Some((offsets, lengths)) = directory.get(tags::FREE_OFFSETS).zip(directory.get(tags::FREE_BYTE_COUNTS)) {
            for (offset, length) in offsets.numbers().zip(lengths.numbers()) {
                let (offset, length) = (offset.integer().unwrap_or(0), length.integer().unwrap_or(0));
                self.own(Extent { offset, length }, Owner::Other)?;
            }
        }
        Ok(())
    }

    fn add_segment(&mut self, page: &Page, segment: u32, extent: Extent, index: usize) -> Result<()> {
        let live = &mut self.directories[index];
        live.last_segment = live.last_segment.max(extent.offset);
        self.first_segment = self.first_segment.min(extent.offset);
        let (layout, (leader, trailer)) = (page.layout(), self.margins);
        // The last strip of a plane may be padded to the height of the first.
        let full = || layout.segment_bytes(segment - segment % layout.segments_per_plane()) as u64;
        let used = if page.coding().is_stored() { extent.length.min(full()) } else { extent.length };
        let framed = Extent { offset: extent.offset.saturating_sub(leader), length: leader + extent.length + trailer };
        self.own_part(framed, leader + used + trailer, Owner::Segment(index))
    }
}
