//! Brings a table of segments that is in the file up to date, at a cost that follows the segments that have moved.

use std::ops::Range;

use super::Extents;
use super::extents::column_value;
use crate::Result;
use crate::container::{Container, Entry, Value};
use crate::tags::FieldType;

/// A shorter table is written anew whenever it grows.
const FEWEST_WITH_ROOM: usize = 16;

/// How a table in memory differs from the one in the file.
#[derive(Debug, Default)]
pub(crate) struct TableChanges {
    /// From the first to the last segment that has got another offset or length.
    moved: Option<Range<usize>>,
    /// The other segments are as the file has them.
    is_rest_stored: bool,
    /// The program holds pointers into the table, and may change any of it unseen.
    is_exposed: bool,
    room: Option<Room>,
}

/// Space in the file that a growing table has been given.
#[derive(Debug)]
struct Room {
    offsets: [Option<u64>; 2],
    segments: u64,
}

impl TableChanges {
    pub fn has_moved(&self) -> bool {
        self.moved.is_some()
    }

    pub(super) fn note(&mut self, index: u32) {
        let (start, end) = (index as usize, index as usize + 1);
        self.moved = Some(self.moved.take().map_or(start..end, |old| old.start.min(start)..old.end.max(end)));
    }

    /// Notes that any segment may differ from the file's. That alone is no reason to write the table.
    pub fn note_unknown(&mut self) {
        self.is_rest_stored = false;
    }

    pub fn expose(&mut self) {
        self.is_exposed = true;
    }

    /// Notes that the file has the table as it is now.
    pub fn mark_stored(&mut self) {
        (self.moved, self.is_rest_stored) = (None, true);
    }
}

impl Extents {
    /// Overwrites what has changed among the values of `entries`, and gives the entries that describe the table then.
    ///
    /// It writes nothing and gives `None` if their space or their types cannot hold the table.
    pub fn update_stored(&self, container: &Container, entries: [Entry; 2]) -> Result<Option<[Entry; 2]>> {
        let (changes, count) = (&self.changes, u64::from(self.count()));
        let room = changes.room.as_ref().filter(|room| room.offsets == entries.map(|entry| entry.value_offset));
        let range = match changes.is_rest_stored && !changes.is_exposed {
            true => changes.moved.clone().unwrap_or_default(),
            false => 0..count as usize,
        };
        let part = |entry: &Entry, column: &[u64]| {
            let is_plain = |kind: &FieldType| matches!(kind, FieldType::Short | FieldType::Long | FieldType::Long8);
            let has_space = (entry.count..=room.map_or(entry.count, |room| room.segments)).contains(&count);
            let kind = entry.field_type().filter(|kind| has_space && is_plain(kind))?;
            let offset = entry.value_offset?.checked_add((range.start * kind.size()) as u64)?;
            Some((offset, column_value(kind, &column[range.clone()], &container.budget).ok()?))
        };
        let [Some(offsets), Some(lengths)] = [0, 1].map(|column| part(&entries[column], self.columns()[column])) else {
            return Ok(None);
        };
        if !range.is_empty() {
            [offsets, lengths].iter().try_for_each(|(offset, value)| container.write_value(*offset, value))?;
        }
        Ok(Some(entries.map(|mut entry| {
            entry.count = count;
            entry
        })))
    }

    /// If the table has outgrown `old`, appends its `fields` with room for as many again, and gives their entries.
    pub fn store_with_room(
        &mut self,
        container: &Container,
        old: [Entry; 2],
        fields: &[(u16, Value); 2],
    ) -> Result<Option<[Entry; 2]>> {
        let count = self.count() as usize;
        if count < FEWEST_WITH_ROOM || count as u64 <= old[0].count {
            return Ok(None);
        }
        let append = |(tag, value): &(u16, Value)| -> Result<Entry> {
            let size = value.as_bytes().len();
            let claim = container.claim_even(2 * size as u64)?;
            container.write_value(claim.offset, value)?;
            container
                .write(claim.offset + size as u64, &container.budget.zeroed(size, "a growing table of strips")?)?;
            Ok(Entry::pointing_to(*tag, value, claim.offset))
        };
        let entries = [append(&fields[0])?, append(&fields[1])?];
        self.changes.room = Some(Room { offsets: entries.map(|entry| entry.value_offset), segments: 2 * count as u64 });
        Ok(Some(entries))
    }
}
