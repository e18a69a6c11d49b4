//! Changing a directory that is in the file.
//!
//! A value that did not change stays where it is, which keeps the offsets inside maker notes true. One that did is
//! written elsewhere, since other directories may share its bytes (ImageJ's stacks do).

use std::borrow::Cow;

use super::encode::Prepared;
use super::{Container, Directory, Entry, Field, SEGMENT_TAGS, StoredDirectory, Value};
use crate::tags::{self, FieldType};
use crate::{Error, ErrorKind, Result};

/// How much of an old directory's space a new version may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reuse {
    /// Overwrites nothing. The directory moves to the end of the file.
    Nothing,
    /// Overwrites the old entry table if the new one is no larger. Otherwise the directory moves to the end of the file.
    Table,
    /// Also overwrites the old values, which the caller knows to belong to this directory alone.
    TableAndValues,
    /// Also lets the directory grow in place if it is the last thing in the file.
    All,
}

/// The place of one value of an entry, in the table or outside it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    offset: u64,
    kind: FieldType,
}

/// The bytes that a directory's `values` take. A deferred table of segments that lies behind the next directory is not
/// counted, as in libtiff, so that a directory moves in the same cases.
fn room(old: &StoredDirectory, values: &[&Entry]) -> u64 {
    let is_apart = |entry: &Entry| {
        SEGMENT_TAGS.contains(&entry.tag) && old.next > old.offset && entry.value_offset > Some(old.next)
    };
    let sizes = values.iter().filter(|entry| !is_apart(entry)).map(|entry| entry.size());
    sizes.fold(0, |sum, size| sum.saturating_add(size).saturating_add(size % 2))
}

impl Container {
    /// Writes a new version of `old`. If it has moved, the caller links to it.
    ///
    /// The entries of `kept` come beside `fields`, and point to values that are up to date in the file.
    pub fn update_directory<'a>(
        &self,
        old: &StoredDirectory,
        fields: impl Iterator<Item = Field<'a>>,
        kept: &[Entry],
        reuse: Reuse,
    ) -> Result<StoredDirectory> {
        let mut fields = self.prepare_all(fields)?;
        fields.extend(kept.iter().map(Prepared::verbatim));
        fields.sort_by_key(|field| field.tag);
        self.update_table(old, fields, reuse)
    }

    /// Writes a new version of `old` from its changed fields. It keeps the entries that a [`Directory`] cannot hold: those
    /// of unknown types, and those that repeat a tag.
    pub fn update_fields(&self, old: &StoredDirectory, directory: &Directory) -> Result<StoredDirectory> {
        let mut fields = self.prepare_all(directory.iter().map(|(tag, value)| (tag, Some(value))))?;
        let unknown = old.entries.iter().filter(|entry| entry.field_type().is_none());
        fields.extend(unknown.map(Prepared::verbatim));
        fields.sort_by_key(|field| field.tag);
        fields.dedup_by_key(|field| field.tag);
        for (entry, value) in self.read_repeats(old)?.into_iter().filter(|(entry, _)| directory.contains(entry.tag)) {
            let value = Some(Cow::Owned(value));
            fields.push(Prepared { tag: entry.tag, value, placed: entry.value_offset, opaque: None });
        }
        fields.sort_by_key(|field| field.tag);
        self.update_table(old, fields, Reuse::Table)
    }

    fn update_table(&self, old: &StoredDirectory, mut fields: Vec<Prepared>, reuse: Reuse) -> Result<StoredDirectory> {
        let mut entries: Vec<&Entry> = old.entries.iter().filter(|entry| entry.value_offset.is_some()).collect();
        // If a kept value has moved, so does the directory. The old one then shows a copy what the old bytes were.
        let mut has_moved = false;
        for kept in fields.iter().filter_map(|field| field.opaque).filter(|kept| kept.value_offset.is_some()) {
            has_moved |= old.entry(kept.tag).is_none_or(|entry| entry.value_offset != kept.value_offset);
            entries.retain(|entry| entry.tag != kept.tag);
        }
        entries.sort_by_key(|entry| entry.tag);
        let old_size = room(old, &entries);
        let sizes = fields.iter().map(Prepared::size).filter(|&size| size > self.format.offset_size());
        let value_bytes: usize = sizes.map(|size| size + size % 2).sum();
        let grown = has_moved || fields.len() > old.entries.len() || value_bytes as u64 > old_size;
        let next = self.next_of(old)?;
        let claim = self.claim(self.room_for(&fields))?;
        let mut end = claim.offset;
        if grown && reuse == Reuse::All && self.ends_the_file(old, &entries, end) {
            // The space is secured first, so that a full disk leaves the old version whole.
            let size = (self.format.table_size(fields.len()) + value_bytes) as u64;
            self.write(end, &self.budget.zeroed((old.offset + size).saturating_sub(end) as usize, "a directory")?)?;
            end = old.offset;
            entries.clear();
        }
        let reuse = if grown { Reuse::Nothing } else { reuse };

        for field in &mut fields {
            let first = entries.get(entries.partition_point(|entry| entry.tag < field.tag));
            if let Some(entry) = first.filter(|entry| entry.tag == field.tag && field.placed.is_none()) {
                self.place(field, entry, reuse)?;
            }
        }
        self.write_table(&fields, (reuse != Reuse::Nothing).then_some(old.offset), end, next)
    }

    /// What `old` links to now. Another handle may have appended a page, or shrunk the table, since it was read.
    pub fn next_of(&self, old: &StoredDirectory) -> Result<u64> {
        Ok(self.if_readable(self.read_stored(old.offset))?.map_or(old.next, |now| now.next))
    }

    /// Whether the table can grow in place, because only its own `values` follow it and none of them holds offsets.
    fn ends_the_file(&self, old: &StoredDirectory, values: &[&Entry], end: u64) -> bool {
        let mut behind: Vec<_> = values
            .iter()
            .filter_map(|entry| Some((entry.value_offset.filter(|&at| at > old.offset)?, entry)))
            .collect();
        behind.sort_by_key(|(offset, _)| *offset);
        let follows = |reached: u64, (offset, entry): &(u64, &&Entry)| {
            let holds_offsets = [tags::exif::MAKER_NOTE, tags::DNG_PRIVATE_DATA].contains(&entry.tag);
            (offset.checked_sub(reached)? <= 1 && !holds_offsets).then(|| offset.saturating_add(entry.size()))
        };
        let reached = behind.iter().try_fold(old.link + self.format.offset_size() as u64, follows);
        old.offset.is_multiple_of(2) && reached.and_then(|reached| end.checked_sub(reached)).is_some_and(|gap| gap <= 1)
    }

    /// Lets `field` use the offset of the old value of `entry`, if the value is unchanged or may be overwritten.
    fn place(&self, field: &mut Prepared, entry: &Entry, reuse: Reuse) -> Result<()> {
        let (Some(value), Some(offset)) = (&field.value, entry.value_offset) else { return Ok(()) };
        let same_shape = entry.field_type() == Some(value.field_type()) && entry.count == value.count() as u64;
        let overwrite = match reuse {
            Reuse::Nothing => false,
            // No two directories share a table of segments that either of them may change.
            Reuse::Table => same_shape && SEGMENT_TAGS.contains(&field.tag),
            Reuse::TableAndValues | Reuse::All => field.size() as u64 <= entry.size(),
        };
        if overwrite {
            self.write_value(offset, value)?;
        }
        if overwrite || same_shape && self.holds_value(entry, value)? {
            field.placed = Some(offset);
        }
        Ok(())
    }

    /// Whether the file has `value` where `entry` points.
    pub(super) fn holds_value(&self, entry: &Entry, value: &Value) -> Result<bool> {
        match self.read_value(entry) {
            // Without the memory to compare, the value is written again.
            Err(error) if error.kind() == ErrorKind::Limit => Ok(false),
            outcome => Ok(self.if_readable(outcome)?.is_some_and(|stored| stored == *value)),
        }
    }

    fn entry_offset(&self, stored: &StoredDirectory, index: usize) -> u64 {
        stored.offset + (self.format.count_size() + index * self.format.entry_size()) as u64
    }

    /// Where value `index` of `tag` is, which must be within its count.
    pub fn slot(&self, stored: &StoredDirectory, tag: u16, index: u64) -> Result<Slot> {
        let position = stored.position(tag)?;
        let entry = &stored.entries[position];
        let kind = entry.field_type().ok_or_else(|| Error::format(format!("tag {tag} has an unknown type")))?;
        let inline = self.entry_offset(stored, position + 1) - self.format.offset_size() as u64;
        Ok(Slot { offset: entry.value_offset.unwrap_or(inline) + index * kind.size() as u64, kind })
    }

    /// Overwrites one value.
    pub fn fill(&self, slot: Slot, number: u64) -> Result<()> {
        self.write_value(slot.offset, &Value::from(number).convert(slot.kind)?)
    }

    /// Replaces the value of one entry and leaves the rest of the directory alone.
    pub fn patch(&self, stored: &mut StoredDirectory, tag: u16, value: &Value) -> Result<()> {
        let index = stored.position(tag)?;
        let old = stored.entries[index];
        // A value that keeps the stored type can be overwritten in place.
        let as_stored = old.field_type().filter(|kind| !kind.is_real() && !value.field_type().is_real());
        let as_stored = as_stored.and_then(|kind| value.convert(kind).ok());
        let mut field = self.prepare((tag, Some(as_stored.as_ref().unwrap_or(value))))?;
        self.place(&mut field, &old, Reuse::Table)?;

        let (mut entry, mut heap, claim) = (Vec::new(), Vec::new(), self.claim(field.size() as u64 + 1)?);
        let new = self.push_entry(&field, &mut entry, &mut heap, claim.offset)?;
        if !heap.is_empty() {
            self.write(claim.offset, &heap)?;
        }
        if new != old {
            self.write(self.entry_offset(stored, index), &entry)?;
        }
        stored.entries[index] = new;
        Ok(())
    }
}
