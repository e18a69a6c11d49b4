//! Keeps the parts of a stored directory that one value for each tag cannot express: repeated entries, and values that
//! must stay at their offset because they hold offsets themselves.

use super::encode::Prepared;
use super::{Container, Directory, Entry, StoredDirectory, Value, child_family};
use crate::tags;
use crate::{ErrorKind, Result};

/// A fact about one field. It lapses when the field is changed or removed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Retained {
    tag: u16,
    value: Value,
    fact: Fact,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Fact {
    /// A further entry has the same tag and this value.
    RepeatedAs(Value),
    /// The value is in the file already, at this offset.
    StoredAt(u64),
}

impl Directory {
    fn retain(&mut self, tag: u16, fact: Fact) {
        if let Some(value) = self.get(tag).cloned() {
            self.retained.push(Retained { tag, value, fact });
        }
    }

    /// Makes the entry of `tag` point to `offset`, provided that the file holds its value there.
    pub(crate) fn keep_value_at(&mut self, tag: u16, offset: u64) {
        self.retain(tag, Fact::StoredAt(offset));
    }
}

/// Whether a tag says how the data of an image is stored, or where.
pub(crate) fn describes_data(tag: u16) -> bool {
    use tags::*;
    matches!(tag, IMAGE_WIDTH..=PHOTOMETRIC_INTERPRETATION | FILL_ORDER | STRIP_OFFSETS | PLANAR_CONFIGURATION)
        || matches!(tag, SAMPLES_PER_PIXEL..=STRIP_BYTE_COUNTS | FREE_OFFSETS | FREE_BYTE_COUNTS | PREDICTOR)
        || matches!(tag, T4_OPTIONS | T6_OPTIONS | TILE_WIDTH..=TILE_BYTE_COUNTS | EXTRA_SAMPLES | SAMPLE_FORMAT)
        || matches!(tag, JPEG_TABLES | JPEG_PROC..=REFERENCE_BLACK_WHITE)
}

/// Readers differ in which of two entries counts, so a second entry that describes the stored data would mislead some.
fn may_repeat(entry: &Entry) -> bool {
    !describes_data(entry.tag) && entry.field_type().is_some_and(|kind| child_family(entry.tag, kind).is_none())
}

impl Container {
    /// The entries that repeat an earlier tag with another value, as in Micro-Manager's second ImageDescription.
    pub fn read_repeats(&self, stored: &StoredDirectory) -> Result<Vec<(Entry, Value)>> {
        let mut repeats = Vec::new();
        if stored.entries.is_sorted_by(|one, next| one.tag < next.tag) {
            return Ok(repeats);
        }
        let mut allowance = super::Allowance::default();
        let mut read = |entry: &Entry| match allowance.charge(self, entry.size()).and_then(|()| self.read_value(entry))
        {
            Err(error) if error.kind() == ErrorKind::Format => Ok(None),
            outcome => outcome.map(Some),
        };
        let mut entries: Vec<&Entry> = stored.entries.iter().filter(|entry| may_repeat(entry)).collect();
        entries.sort_by_key(|entry| entry.tag);
        for group in entries.chunk_by(|one, next| one.tag == next.tag).filter(|group| group.len() > 1) {
            let mut first = None;
            for &entry in group {
                match (read(entry)?, &first) {
                    (value, None) => first = value,
                    (Some(value), Some(first)) if value != *first => repeats.push((*entry, value)),
                    _ => {}
                }
            }
        }
        Ok(repeats)
    }

    /// Makes `directory`, which was read from `stored`, write the repeated entries too.
    pub fn retain_repeats(&self, stored: &StoredDirectory, directory: &mut Directory) -> Result<()> {
        for (entry, value) in self.read_repeats(stored)? {
            directory.retain(entry.tag, Fact::RepeatedAs(value));
        }
        Ok(())
    }

    /// The entries to write for `directory`, whose children must have become pointers.
    pub(super) fn prepare_directory<'a>(&self, directory: &'a Directory) -> Result<Vec<Prepared<'a>>> {
        let mut fields = self.prepare_all(directory.iter().map(|(tag, value)| (tag, Some(value))))?;
        let unique = fields.len();
        for Retained { tag, value, fact } in &directory.retained {
            let Ok(index) = fields[..unique].binary_search_by_key(tag, |field| field.tag) else { continue };
            match fact {
                _ if directory.get(*tag) != Some(value) => {}
                Fact::RepeatedAs(repeat) => fields.push(self.prepare((*tag, Some(repeat)))?),
                // The caller may have taken the directory to another file.
                Fact::StoredAt(offset) if self.holds(&fields[index], *offset)? => fields[index].placed = Some(*offset),
                Fact::StoredAt(_) => {}
            }
        }
        for field in fields.iter_mut().filter(|field| field.placed.is_none()) {
            if let Some(offset) = field.value.as_deref().and_then(|value| self.shared_like(field.tag, value))
                && self.holds(field, offset)?
            {
                field.placed = Some(offset);
            }
        }
        fields.sort_by_key(|field| field.tag);
        Ok(fields)
    }

    /// Whether an entry can point to `offset` for the value of `field`.
    fn holds(&self, field: &Prepared, offset: u64) -> Result<bool> {
        match field.value.as_deref().filter(|_| self.format.check_size(offset).is_ok()) {
            Some(value) => self.holds_value(&Entry::pointing_to(field.tag, value, offset), value),
            None => Ok(false),
        }
    }
}
