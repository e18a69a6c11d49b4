//! Goes through every directory of a file once, and applies the rules to it.

use std::collections::HashSet;

use super::effort::Effort;
use super::findings::{Faults, Findings};
use super::rule::{ANY_IT, Fault};
use super::subject::{ItType, Subject};
use super::{data, jpeg};
use crate::codec::CodecOptions;
use crate::container::{Container, child_family, child_offsets};
use crate::tags::{self, Compression, Family, FieldType};
use crate::{ByteOrder, Directory, Error, ErrorKind, Extent, Layout, Reader, Result, StoredDirectory, heartbeat};

/// Applying the rules to a directory takes about as long as decoding this many bytes.
const DIRECTORY_COST: usize = 16 << 10;
/// Only this many directories, values and segments are checked for overlaps, to bound the memory.
const MOST_EXTENTS: usize = 1 << 20;
/// The only long byte strings that a rule examines. The others are not read.
const PARSED_BYTES: [u16; 6] = [
    tags::JPEG_TABLES,
    tags::COLOR_TABLE,
    tags::CFA_PATTERN,
    tags::OECF,
    tags::SPATIAL_FREQUENCY_RESPONSE,
    tags::NOISE,
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Tags,
    Data,
}

/// Where a directory is in the file's tree.
#[derive(Clone, Copy)]
struct TreePosition<'a> {
    place: &'a str,
    family: Family,
    is_image: bool,
    index: Option<u32>,
    parent: Option<&'a Directory>,
    nesting: u32,
}

struct Walk<'a> {
    file: &'a Reader,
    container: &'a Container,
    /// What goes in front of each place: nothing, or the name of a final page's component.
    prefix: &'a str,
    scope: Scope,
    findings: &'a mut Findings,
    effort: Effort,
    seen: HashSet<u64>,
    extents: Vec<Extent>,
    it_types: Vec<ItType>,
    starts_tiled: bool,
}

pub(super) fn walk(file: &Reader, prefix: &str, scope: Scope, findings: &mut Findings) -> Result<()> {
    let container = file.container();
    let (effort, seen, extents, it_types) = (Effort::new(container)?, HashSet::new(), Vec::new(), Vec::new());
    let mut walk =
        Walk { file, container, prefix, scope, findings, effort, seen, extents, it_types, starts_tiled: false };
    walk.header()?;
    let (mut offset, mut index) = (first_offset(file)?, 0);
    while offset != 0 {
        let place = &format!("{prefix}IFD {index}");
        let position =
            TreePosition { place, family: Family::Image, is_image: true, index: Some(index), parent: None, nesting: 0 };
        let Some(stored) = walk.open(offset, place)? else { break };
        walk.visit(&stored, position)?;
        (offset, index) = (stored.next, index + 1);
    }
    walk.overlaps();
    Ok(())
}

pub(super) fn first_offset(file: &Reader) -> Result<u64> {
    file.directory_offset(0)?.ok_or_else(|| Error::format("the file has no directory"))
}

impl Walk<'_> {
    fn notice_of_file(&mut self, fault: Fault, message: impl ToString) {
        self.findings.notice(fault, &format!("{}file", self.prefix), message);
    }

    fn charge(&mut self, bytes: u64) -> Result<()> {
        let refusal = || Error::limit("its directories and values overlap so often that it cannot be checked");
        self.effort.reading.charge(bytes).then_some(()).ok_or_else(refusal)
    }

    fn header(&mut self) -> Result<()> {
        let mut start = [0; 4];
        self.container.read(0, &mut start)?;
        let (mark, version) = ([start[0], start[1]], [start[2], start[3]]);
        if ![b"II", b"MM"].contains(&&mark) {
            self.notice_of_file(Fault::ByteOrder, format_args!("it starts with {}, not II or MM", mark.escape_ascii()));
        }
        let is_big_endian = self.container.format.order == ByteOrder::Big;
        let version = if is_big_endian { u16::from_be_bytes(version) } else { u16::from_le_bytes(version) };
        let (is_big, size) = (self.container.format.is_big(), self.effort.file_size);
        if version != 42 {
            let name = if is_big { " (BigTIFF)" } else { "" };
            self.notice_of_file(Fault::Version, format_args!("its version is {version}{name}, not 42"));
        }
        if !is_big && size > 1 << 32 {
            self.notice_of_file(Fault::FileSize, format_args!("it has {size} bytes, which is over 4 GiB"));
        }
        Ok(())
    }

    fn open(&mut self, offset: u64, place: &str) -> Result<Option<StoredDirectory>> {
        heartbeat::count(DIRECTORY_COST)?;
        let most = self.container.budget.limits().directories;
        if !self.seen.insert(offset) {
            self.findings.notice(
                Fault::Loop,
                place,
                format_args!("the directory at offset {offset} is reached a second time"),
            );
            return Ok(None);
        } else if self.seen.len() > most as usize {
            return Err(Error::limit(format!("the file has more directories than the limit of {most}")));
        }
        match self.container.read_stored(offset) {
            Ok(stored) => {
                self.charge(self.container.format.table_size(stored.entries.len()) as u64).map(|()| Some(stored))
            }
            Err(error) if error.kind() == ErrorKind::Format => {
                // Finding that out may have taken reading to the end of the file.
                self.charge(self.effort.file_size.saturating_sub(offset).min(1 << 20))?;
                self.findings.notice(Fault::UnreadableDirectory, place, error);
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Reads the values that lie within the file. Of a repeated tag, the first entry counts.
    fn fields(&mut self, stored: &StoredDirectory) -> Result<Directory> {
        let mut fields = Directory::new();
        for entry in &stored.entries {
            let is_bytes = matches!(entry.field_type(), Some(FieldType::Byte | FieldType::Undefined));
            let is_skipped = is_bytes && entry.count > 1024 && !PARSED_BYTES.contains(&entry.tag);
            let is_outside =
                entry.value_offset.is_some_and(|at| at.saturating_add(entry.size()) > self.effort.file_size);
            if entry.field_type().is_some() && !is_skipped && !is_outside && !fields.contains(entry.tag) {
                self.charge(entry.size())?;
                fields.set(entry.tag, self.container.read_value(entry)?);
            }
        }
        Ok(fields)
    }

    /// Checks a directory and its descendants, and returns whether it is an image at full resolution.
    fn visit(&mut self, stored: &StoredDirectory, position: TreePosition) -> Result<bool> {
        let (fields, format) = (self.fields(stored)?, self.container.format);
        let mut as_stored = CodecOptions::default();
        as_stored.jpeg.as_rgb = false;
        let earlier_types = self.it_types.clone();
        let is_in_page = self.findings.profiles & ANY_IT != 0 && earlier_types.first() == Some(&ItType::Fp);
        let subject = Subject {
            stored,
            fields: &fields,
            family: position.family,
            file_size: self.effort.file_size,
            is_big: format.is_big(),
            is_big_endian: format.order == ByteOrder::Big,
            end: stored.offset + format.table_size(stored.entries.len()) as u64,
            is_image: position.is_image,
            index: position.index,
            parent: position.parent,
            starts_tiled: self.starts_tiled,
            layout: Layout::of(&fields, &as_stored),
            it_type: position.index.and_then(|_| ItType::of(&fields)),
            earlier_types: &earlier_types,
            is_component: is_in_page && position.index.is_some(),
        };
        self.it_types.extend(subject.it_type.filter(|kind| !earlier_types.contains(kind)));
        self.starts_tiled |= position.index == Some(0) && subject.is_tiled();
        self.findings.judge(&subject, position.place);
        self.remember_extents(&subject);
        if self.scope == Scope::Data && subject.is_image && !subject.is_component {
            let mut faults = Faults::default();
            if subject.uses(Compression::JPEG) {
                jpeg::examine(self.container, &subject, &mut self.effort, &mut faults)?;
            }
            if subject.uses(Compression::OLD_JPEG) {
                jpeg::examine_old_style(self.container, &subject, &mut faults)?;
            }
            data::decode(self.file, &subject, &mut self.effort, &mut faults)?;
            self.findings.notice_all(faults, position.place);
        }
        if !self.children(&fields, position)? && position.index.is_some() && subject.is_reduced() {
            self.findings.notice(Fault::NoMainImage, position.place, "the thumbnail has no SubIFD at full resolution");
        }
        Ok(position.is_image && !subject.is_reduced())
    }

    /// Visits the children, and returns whether one of them is an image at full resolution.
    fn children(&mut self, fields: &Directory, parent: TreePosition) -> Result<bool> {
        let (deepest, mut has_main_image) = (self.container.budget.limits().depth, false);
        for (tag, pointers) in fields.iter() {
            let Some(family) = child_family(tag, pointers.field_type()) else { continue };
            if parent.nesting >= deepest {
                return Err(Error::limit(format!("directories are nested beyond the depth limit of {deepest}")));
            }
            let name = tags::find(Family::Image, tag).map_or(format!("tag {tag}"), |info| info.name.into());
            let (listed, is_image) = (child_offsets(pointers).collect::<HashSet<_>>(), tag == tags::SUB_IFDS);
            let mut number = 0;
            for mut offset in child_offsets(pointers) {
                // SubIFDs may be listed, chained, or both.
                while offset != 0 {
                    let suffix = if is_image { format!(" {number}") } else { String::new() };
                    let place = &format!("{} > {name}{suffix}", parent.place);
                    let Some(child) = self.open(offset, place)? else { break };
                    let (parent, nesting) = (Some(fields), parent.nesting + 1);
                    let position = TreePosition { place, family, is_image, index: None, parent, nesting };
                    has_main_image |= self.visit(&child, position)?;
                    offset = if is_image && !listed.contains(&child.next) { child.next } else { 0 };
                    number += 1;
                }
            }
        }
        Ok(has_main_image)
    }

    fn remember_extents(&mut self, subject: &Subject) {
        let table = Extent { offset: subject.stored.offset, length: subject.end - subject.stored.offset };
        let entries = subject.stored.entries.iter();
        let values = entries.filter_map(|entry| Some(Extent { offset: entry.value_offset?, length: entry.size() }));
        let all = [table].into_iter().chain(values).chain(subject.segments().map(|(_, extent)| extent));
        let real = all.filter(|extent| !extent.is_absent() && extent.end() <= subject.file_size);
        self.extents.extend(real.take(MOST_EXTENTS - self.extents.len()));
    }

    fn overlaps(&mut self) {
        self.extents.sort_unstable_by_key(|extent| extent.offset);
        if let Some(pair) = self.extents.windows(2).find(|pair| pair[1].offset < pair[0].end()) {
            let offset = pair[1].offset;
            self.notice_of_file(Fault::Overlap, format_args!("the bytes at offset {offset} are used more than once"));
        }
    }
}
