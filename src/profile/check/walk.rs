//! Goes through every directory of a file once, and applies the rules to it.

use std::collections::HashSet;

use super::rule::{ANY_IT, Fault, Profiles, Test};
use super::subject::{ItType, Subject};
use super::{Finding, Rule, data, jpeg};
use crate::codec::CodecOptions;
use crate::container::{Container, child_family, child_offsets};
use crate::tags::{self, Compression, Family, FieldType};
use crate::{ByteOrder, Directory, Error, ErrorKind, Extent, Layout, Reader, Result, StoredDirectory};

const MOST_FINDINGS_OF_A_RULE: usize = 10;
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

/// How many more bytes may be processed. This keeps the time proportional to the file's size, whatever it claims.
pub(super) struct WorkLimit(u64);

impl WorkLimit {
    fn new(file_size: u64, times: u64) -> Self {
        Self(file_size.saturating_mul(times).saturating_add(256 << 20))
    }

    /// Deducts `bytes`, or returns `false` if that many are not left.
    pub fn charge(&mut self, bytes: u64) -> bool {
        self.0.checked_sub(bytes).map(|left| self.0 = left).is_some()
    }
}

/// The first instance of each fault in one directory's data.
#[derive(Default)]
pub(super) struct Faults(Vec<(Fault, String)>);

impl Faults {
    pub fn note(&mut self, fault: Fault, message: impl std::fmt::Display) {
        if self.0.iter().all(|(noted, _)| *noted != fault) {
            self.0.push((fault, message.to_string()));
        }
    }
}

/// Where a directory is in the file's tree.
#[derive(Clone, Copy)]
struct TreePosition<'a> {
    place: &'a str,
    family: Family,
    is_image: bool,
    index: Option<u32>,
    nesting: u32,
}

struct Walk<'a> {
    file: &'a Reader,
    container: &'a Container,
    file_size: u64,
    profiles: Profiles,
    scope: Scope,
    /// Each rule with its findings, which are numbered to restore their order.
    rules: Vec<(&'static Rule, Vec<(usize, Finding)>)>,
    found: usize,
    seen: HashSet<u64>,
    extents: Vec<Extent>,
    it_types: Vec<ItType>,
    reading: WorkLimit,
    decoding: WorkLimit,
}

pub(super) fn walk(file: &Reader, first: u64, profiles: Profiles, scope: Scope) -> Result<Vec<Finding>> {
    let container = file.container();
    let file_size = container.size().ok_or_else(|| Error::unsupported("a source of unknown size cannot be checked"))?;
    let mut walk = Walk {
        file,
        container,
        file_size,
        profiles,
        scope,
        rules: super::rules().filter(|rule| rule.profiles & profiles != 0).map(|rule| (rule, Vec::new())).collect(),
        found: 0,
        seen: HashSet::new(),
        extents: Vec::new(),
        it_types: Vec::new(),
        reading: WorkLimit::new(file_size, 4),
        // Deflate, the densest of the common schemes, packs 1032 bytes into one at most.
        decoding: WorkLimit::new(file_size, 1032),
    };
    walk.header()?;
    let (mut offset, mut index) = (first, 0);
    while offset != 0 {
        let place = &format!("IFD {index}");
        let position = TreePosition { place, family: Family::Image, is_image: true, index: Some(index), nesting: 0 };
        let Some(stored) = walk.open(offset, place)? else { break };
        walk.visit(&stored, position)?;
        (offset, index) = (stored.next, index + 1);
    }
    walk.overlaps();
    let mut findings: Vec<_> = walk.rules.into_iter().flat_map(|(_, findings)| findings).collect();
    findings.sort_by_key(|(number, _)| *number);
    Ok(findings.into_iter().map(|(_, finding)| finding).collect())
}

impl Walk<'_> {
    fn record(&mut self, rule_index: usize, place: &str, message: String) {
        let (rule, findings) = &mut self.rules[rule_index];
        match findings.get_mut(MOST_FINDINGS_OF_A_RULE - 1) {
            Some((_, last)) => last.unlisted = last.unlisted.saturating_add(1),
            None => findings.push((self.found, Finding { rule, place: place.into(), message, unlisted: 0 })),
        }
        self.found += 1;
    }

    fn notice(&mut self, fault: Fault, place: &str, message: impl ToString) {
        let is_about = |rule: &Rule| matches!(rule.test, Test::Noticed(about) if about == fault);
        if let Some(index) = self.rules.iter().position(|(rule, _)| is_about(rule)) {
            self.record(index, place, message.to_string());
        }
    }

    fn charge(&mut self, bytes: u64) -> Result<()> {
        let refusal = || Error::limit("its directories and values overlap so often that it cannot be checked");
        self.reading.charge(bytes).then_some(()).ok_or_else(refusal)
    }

    fn header(&mut self) -> Result<()> {
        let mut mark = [0; 2];
        self.container.read(0, &mut mark)?;
        if ![b"II", b"MM"].contains(&&mark) {
            self.notice(Fault::ByteOrder, "file", format_args!("it starts with {}, not II or MM", mark.escape_ascii()));
        }
        if self.container.format.is_big() {
            self.notice(Fault::BigTiff, "file", "its version is 43 (BigTIFF), not 42");
        }
        Ok(())
    }

    fn open(&mut self, offset: u64, place: &str) -> Result<Option<StoredDirectory>> {
        let most = self.container.budget.limits().directories;
        if !self.seen.insert(offset) {
            self.notice(Fault::Loop, place, format_args!("the directory at offset {offset} is reached a second time"));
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
                self.charge(self.file_size.saturating_sub(offset).min(1 << 20))?;
                self.notice(Fault::UnreadableDirectory, place, error);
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
            let is_outside = entry.value_offset.is_some_and(|at| at.saturating_add(entry.size()) > self.file_size);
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
        let is_in_page = self.profiles & ANY_IT != 0 && earlier_types.first() == Some(&ItType::Fp);
        let subject = Subject {
            stored,
            fields: &fields,
            family: position.family,
            file_size: self.file_size,
            is_big: format.is_big(),
            is_big_endian: format.order == ByteOrder::Big,
            end: stored.offset + format.table_size(stored.entries.len()) as u64,
            is_image: position.is_image,
            index: position.index,
            layout: Layout::of(&fields, &as_stored),
            it_type: position.index.and_then(|_| ItType::of(&fields)),
            earlier_types: &earlier_types,
            is_component: is_in_page && position.index.is_some(),
        };
        self.it_types.extend(subject.it_type.filter(|kind| !earlier_types.contains(kind)));
        for index in 0..self.rules.len() {
            let rule = self.rules[index].0;
            if let Some(complaint) = (rule.applies)(&subject).then(|| rule.test.run(&subject)).flatten() {
                self.record(index, position.place, complaint);
            }
        }
        self.remember_extents(&subject);
        if self.scope == Scope::Data && subject.is_image && !subject.is_component {
            let mut faults = Faults::default();
            if subject.uses(Compression::JPEG) {
                jpeg::examine(self.container, &subject, &mut self.reading, &mut faults)?;
            }
            data::decode(self.file, &subject, (&mut self.reading, &mut self.decoding), &mut faults)?;
            faults.0.into_iter().for_each(|(fault, message)| self.notice(fault, position.place, message));
        }
        if !self.children(&fields, position)? && position.index.is_some() && subject.is_reduced() {
            self.notice(Fault::NoMainImage, position.place, "the thumbnail has no SubIFD at full resolution");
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
                    let position = TreePosition { place, family, is_image, index: None, nesting: parent.nesting + 1 };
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
            self.notice(Fault::Overlap, "file", format_args!("the bytes at offset {offset} are used more than once"));
        }
    }
}
