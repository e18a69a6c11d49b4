//! Writes directories as bytes.

use std::borrow::Cow;

use super::stored::reorder;
use super::{Container, Directory, Entry, StoredDirectory, Value};
use crate::limits::make_room;
use crate::tags::FieldType;
use crate::{Error, Result};

/// A tag and its value. Without one the entry is a placeholder, to be filled in by [`Container::patch`].
pub(crate) type Field<'a> = (u16, Option<&'a Value>);

/// A field whose type exists in the file's variant, since classic TIFF has no 64-bit types.
pub(super) struct Prepared<'a> {
    pub tag: u16,
    pub value: Option<Cow<'a, Value>>,
    /// Where its value is in the file already, if it need not be written with the table.
    pub placed: Option<u64>,
    /// An entry that is written as it is: one of an unknown type, or one whose value the caller keeps up to date.
    pub opaque: Option<Entry>,
}

impl Prepared<'_> {
    pub fn verbatim(entry: &Entry) -> Self {
        Self { tag: entry.tag, value: None, placed: None, opaque: Some(*entry) }
    }

    pub fn size(&self) -> usize {
        self.value.as_ref().map_or(0, |value| value.as_bytes().len())
    }
}

impl Container {
    /// An upper bound on the bytes that a table of `fields` and its new values take, padding included.
    pub(super) fn room_for(&self, fields: &[Prepared]) -> u64 {
        let values = fields.iter().filter(|field| field.placed.is_none() && field.size() > self.format.offset_size());
        let values = values.map(|field| field.size() as u64 + 1);
        self.format.table_size(fields.len()) as u64 + 1 + values.sum::<u64>()
    }

    pub(super) fn prepare<'a>(&self, (tag, value): Field<'a>) -> Result<Prepared<'a>> {
        let narrow = match value.map(Value::field_type).filter(|_| !self.format.is_big()) {
            Some(FieldType::Long8) => Some(FieldType::Long),
            Some(FieldType::SLong8) => Some(FieldType::SLong),
            Some(FieldType::Ifd8) => Some(FieldType::Ifd),
            _ => None,
        };
        let value = match value.zip(narrow) {
            Some((value, kind)) => Some(Cow::Owned(value.convert(kind).map_err(|error| {
                Error::limit(format!("tag {tag} needs BigTIFF, since a classic file has no 64-bit types: {error}"))
                    .caused_by(error)
            })?)),
            None => value.map(Cow::Borrowed),
        };
        Ok(Prepared { tag, value, placed: None, opaque: None })
    }

    /// Appends the value's bytes in the file's order.
    pub(super) fn push_value(&self, bytes: &mut Vec<u8>, value: &Value) -> Result<()> {
        let start = bytes.len();
        make_room(bytes, value.as_bytes().len() + 1, "a tag's value")?;
        bytes.extend_from_slice(value.as_bytes());
        reorder(self.format, value.field_type(), &mut bytes[start..]);
        Ok(())
    }

    /// Appends one entry to `table`, and its value, if that has no place yet, to `heap`, which lies at `heap_offset`.
    pub(super) fn push_entry(
        &self,
        field: &Prepared,
        table: &mut Vec<u8>,
        heap: &mut Vec<u8>,
        heap_offset: u64,
    ) -> Result<Entry> {
        let (format, start) = (self.format, table.len());
        format.push(table, field.tag.into(), 2);
        if let Some(value) = &field.value {
            format.push(table, value.field_type() as u64, 2);
            format.push(table, value.count() as u64, format.offset_size());
            if field.size() <= format.offset_size() {
                self.push_value(table, value)?;
            } else if let Some(offset) = field.placed {
                format.push(table, offset, format.offset_size());
            } else {
                // Values start on a word boundary (TIFF 6.0 section 2).
                heap.resize(heap.len() + (heap_offset as usize ^ heap.len()) % 2, 0);
                format.push(table, heap_offset + heap.len() as u64, format.offset_size());
                self.push_value(heap, value)?;
            }
        } else if let Some(entry) = &field.opaque {
            format.push(table, entry.type_code.into(), 2);
            format.push(table, entry.count, format.offset_size());
            match entry.value_offset {
                Some(offset) => format.push(table, offset, format.offset_size()),
                None => table.extend_from_slice(&entry.inline[..format.offset_size()]),
            }
        }
        table.resize(start + format.entry_size(), 0);
        Ok(Entry::parse(format, &table[start..]))
    }

    /// Writes the table at `offset`, or else at `end`, and its unplaced values from `end` on.
    pub(super) fn write_table(
        &self,
        fields: &[Prepared],
        offset: Option<u64>,
        end: u64,
        next: u64,
    ) -> Result<StoredDirectory> {
        let format = self.format;
        if !format.is_big() && fields.len() > usize::from(u16::MAX) {
            return Err(Error::limit("a classic directory holds at most 65535 entries"));
        }
        let size = format.table_size(fields.len());
        let padding = if offset.is_some() { 0 } else { end as usize % 2 };
        let table_offset = offset.unwrap_or(end + padding as u64);
        let heap_offset = if offset.is_some() { end } else { table_offset + size as u64 };

        let (mut table, mut heap) = (Vec::with_capacity(size + 256), Vec::new());
        table.resize(padding, 0);
        format.push(&mut table, fields.len() as u64, format.count_size());
        let entries = fields.iter().map(|field| self.push_entry(field, &mut table, &mut heap, heap_offset));
        let entries = entries.collect::<Result<_>>()?;
        format.push(&mut table, next, format.offset_size());

        if offset.is_some() {
            // The values go first, so that the table never points at what is not there.
            if !heap.is_empty() {
                self.write(end, &heap)?;
            }
            self.write(table_offset, &table)?;
        } else {
            make_room(&mut table, heap.len(), "a directory")?;
            table.append(&mut heap);
            self.write(end, &table)?;
        }
        let link = table_offset + (size - format.offset_size()) as u64;
        Ok(StoredDirectory { offset: table_offset, entries, next, link, is_bare_stream: false })
    }

    pub(super) fn prepare_all<'a>(&self, fields: impl Iterator<Item = Field<'a>>) -> Result<Vec<Prepared<'a>>> {
        let mut fields = fields.map(|field| self.prepare(field)).collect::<Result<Vec<_>>>()?;
        fields.sort_by_key(|field| field.tag);
        Ok(fields)
    }

    /// Appends a directory of `fields`, whose tags differ. Nothing links to it yet.
    pub fn write_directory<'a>(&self, fields: impl Iterator<Item = Field<'a>>, next: u64) -> Result<StoredDirectory> {
        self.append_table(&self.prepare_all(fields)?, next)
    }

    /// Writes `value` at `offset`, for an entry to point to.
    pub fn write_value(&self, offset: u64, value: &Value) -> Result<()> {
        let mut bytes = Vec::new();
        self.push_value(&mut bytes, value)?;
        self.write(offset, &bytes)
    }

    /// Writes `value` at the end of the file, and gives its offset.
    pub fn append_value(&self, value: &Value) -> Result<u64> {
        let claim = self.claim_even(value.as_bytes().len() as u64)?;
        self.write_value(claim.offset, value).map(|()| claim.offset)
    }

    /// An upper bound on the bytes that [`Self::write_directory_at`] writes.
    pub fn room_for_directory(&self, directory: &Directory) -> Result<u64> {
        Ok(self.room_for(&self.prepare_directory(directory)?))
    }

    /// Writes a directory without children into room that the caller has kept for it.
    pub fn write_directory_at(&self, directory: &Directory, offset: u64) -> Result<StoredDirectory> {
        self.write_table(&self.prepare_directory(directory)?, None, offset, 0)
    }

    pub(super) fn append_table(&self, fields: &[Prepared], next: u64) -> Result<StoredDirectory> {
        let claim = self.claim(self.room_for(fields))?;
        self.write_table(fields, None, claim.offset, next)
    }
}
