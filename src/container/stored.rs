//! Directories as the file has them: nothing sorted, dropped or repaired.

use std::ops::Range;

use super::allowance::Allowance;
use super::{Container, Directory, Format, Value};
use crate::limits::make_room;
use crate::tags::{self, Family, FieldType};
use crate::{Error, ErrorKind, Result, Warnings};

/// Tags are 16 bits wide, so no directory has more entries.
const MOST_ENTRIES: u64 = 1 << 16;
/// A longer table is checked against the file's size first, since a tree may point to thousands that are cut off.
const TRUSTED_TABLE: usize = 4 << 10;

/// The tags that say where an image's segments are.
pub(crate) const SEGMENT_TAGS: [u16; 4] =
    [tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS, tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS];

/// One entry of a directory, as stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The tag number.
    pub tag: u16,
    /// The code of its type, which need not be a known one.
    pub type_code: u16,
    /// How many values it claims.
    pub count: u64,
    /// Where its values are, unless they fit in the entry.
    pub value_offset: Option<u64>,
    pub(super) inline: [u8; 8],
}

impl Entry {
    #[inline]
    pub(crate) fn parse(format: Format, bytes: &[u8]) -> Self {
        let (count, field) = bytes[4..].split_at(format.offset_size());
        let mut entry = Self {
            tag: format.read(&bytes[..2]) as u16,
            type_code: format.read(&bytes[2..4]) as u16,
            count: format.read(count),
            value_offset: None,
            inline: [0; 8],
        };
        match entry.size() > field.len() as u64 {
            true => entry.value_offset = Some(format.read(field)),
            false => entry.inline[..field.len()].copy_from_slice(field),
        }
        entry
    }

    /// The entry of `value`, which lies at `offset`.
    pub(crate) fn pointing_to(tag: u16, value: &Value, offset: u64) -> Self {
        let (type_code, count) = (value.field_type() as u16, value.count() as u64);
        Self { tag, type_code, count, value_offset: Some(offset), inline: [0; 8] }
    }

    /// Its type, if that is a known one.
    pub fn field_type(&self) -> Option<FieldType> {
        FieldType::from_code(self.type_code)
    }

    /// The bytes that its values take; 0 for an unknown type.
    pub fn size(&self) -> u64 {
        self.count.saturating_mul(self.field_type().map_or(0, FieldType::size) as u64)
    }
}

/// One directory, as stored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StoredDirectory {
    /// Where it is.
    pub offset: u64,
    /// Its entries, in the file's order.
    pub entries: Vec<Entry>,
    /// The offset of the next directory of its chain, or 0.
    pub next: u64,
    /// Where `next` is stored.
    pub(crate) link: u64,
    /// Its image is nothing but a JPEG interchange stream, which alone gives the size, and is no thumbnail.
    pub(super) is_bare_stream: bool,
}

impl StoredDirectory {
    /// The first entry with `tag`.
    pub fn entry(&self, tag: u16) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.tag == tag)
    }

    /// The place among the entries of the first with `tag`, for a caller that changes it.
    pub(super) fn position(&self, tag: u16) -> Result<usize> {
        let missing = || Error::usage(format!("the directory in the file has no tag {tag}"));
        self.entries.iter().position(|entry| entry.tag == tag).ok_or_else(missing)
    }

    /// Whether it describes an image. Some writers chain directories that hold only metadata.
    pub fn has_image(&self) -> bool {
        let has = |tag| self.entry(tag).is_some();
        let has_data = [tags::STRIP_OFFSETS, tags::TILE_OFFSETS, tags::JPEG_INTERCHANGE_FORMAT].into_iter().any(has);
        has(tags::IMAGE_WIDTH) && has(tags::IMAGE_LENGTH) && has_data || self.is_bare_stream
    }
}

/// Converts values between the file's byte order and the machine's.
pub(super) fn reorder(format: Format, kind: FieldType, bytes: &mut [u8]) {
    if format.is_swapped() {
        bytes.chunks_exact_mut(if kind.is_fraction() { 4 } else { kind.size() }).for_each(<[u8]>::reverse);
    }
}

impl Container {
    pub fn read_stored(&self, offset: u64) -> Result<StoredDirectory> {
        let read = || {
            let mut stored = self.read_table(offset)?;
            if stored.entry(tags::JPEG_INTERCHANGE_FORMAT).is_some() && !stored.has_image() {
                stored.is_bare_stream = !self.starts_with_image()?;
            }
            Ok(stored)
        };
        read().map_err(|error: Error| error.at(format_args!("the directory at offset {offset}")))
    }

    /// Whether the first directory holds an ordinary image. A JPEG stream without a size is then an Exif thumbnail.
    fn starts_with_image(&self) -> Result<bool> {
        match self.read_link(self.format.first_link()).and_then(|first| self.read_table(first)) {
            Err(error) if error.kind() == ErrorKind::Format => Ok(true),
            first => Ok(first?.has_image()),
        }
    }

    fn read_table(&self, offset: u64) -> Result<StoredDirectory> {
        let format = self.format;
        if offset < 8 {
            return Err(Error::format("it would lie inside the header"));
        }
        let count = &mut [0; 8][..format.count_size()];
        self.read(offset, count)?;
        let count = format.read(count);
        if count > MOST_ENTRIES {
            return Err(Error::format(format!("it claims {count} entries, so it is no directory")));
        }
        let (start, size) = (offset + format.count_size() as u64, count as usize * format.entry_size());
        let is_cut = || Error::format(format!("the file ends within its {count} entries"));
        if size > TRUSTED_TABLE && self.size().is_some_and(|end| start + size as u64 > end) {
            return Err(is_cut());
        }
        let mut table = self.budget.zeroed(size + format.offset_size(), "a directory")?;
        // A file may end just before its last link, which then reads as 0.
        let filled = self.read_some(start, &mut table)?;
        if filled < size {
            return Err(is_cut());
        }
        let mut entries = Vec::new();
        make_room(&mut entries, count as usize, "a directory")?;
        entries.extend(table[..size].chunks_exact(format.entry_size()).map(|bytes| Entry::parse(format, bytes)));
        let mut stored = StoredDirectory {
            offset,
            entries,
            next: if filled == table.len() { format.read(&table[size..]) } else { 0 },
            link: start + size as u64,
            is_bare_stream: false,
        };
        if self.has_high_words {
            self.add_high_words(&mut stored)?;
        }
        Ok(stored)
    }

    pub fn read_value(&self, entry: &Entry) -> Result<Value> {
        self.read_values(entry, 0..entry.count)
    }

    /// A part of an entry's values. The range must lie within its count.
    pub fn read_values(&self, entry: &Entry, range: Range<u64>) -> Result<Value> {
        let unknown = || Error::format(format!("its type {} is unknown", entry.type_code));
        let kind = entry.field_type().ok_or_else(unknown)?;
        let (count, size) = (range.end - range.start, kind.size() as u64);
        let skip = range.start.saturating_mul(size);
        let offset = entry.value_offset.map(|offset| offset.saturating_add(skip));
        if let Some(offset) = offset {
            self.check_holds(offset, count.saturating_mul(size))?;
        } else if entry.size() > entry.inline.len() as u64 {
            return Err(Error::usage(format!("its {} values have no offset and do not fit in an entry", entry.count)));
        }
        Value::build(kind, usize::try_from(count).unwrap_or(usize::MAX), &self.budget, |bytes| {
            match offset {
                Some(offset) => self.read(offset, bytes)?,
                None => bytes.copy_from_slice(&entry.inline[skip as usize..][..bytes.len()]),
            }
            reorder(self.format, kind, bytes);
            Ok(())
        })
    }

    /// Loads the values of all entries but those in `except`. One that is damaged is left out, with a warning.
    pub fn read_fields(
        &self,
        stored: &StoredDirectory,
        family: Family,
        except: &[u16],
        warnings: &mut Warnings,
    ) -> Result<Directory> {
        if !stored.entries.is_sorted_by_key(|entry| entry.tag) {
            warnings.warn("unsorted-tags", "the tags are not in ascending order");
        }
        let mut directory = Directory::new();
        let mut allowance = Allowance::default();
        for entry in stored.entries.iter().filter(|entry| !except.contains(&entry.tag)) {
            let (tag, label) = (entry.tag, || tags::label(family, entry.tag));
            if directory.contains(tag) {
                warnings.warn_about("repeated-tag", tag, format_args!("{} is repeated; the first counts", label()));
                continue;
            }
            match allowance.charge(self, entry.size()).and_then(|()| self.read_value(entry)) {
                Ok(value) => _ = directory.set(tag, value),
                Err(error) if error.kind() == ErrorKind::Format => {
                    warnings.warn_about("unreadable-tag", tag, format_args!("{} is left out: {error}", label()));
                }
                Err(error) => return Err(error.at(label())),
            }
        }
        Ok(directory)
    }
}
