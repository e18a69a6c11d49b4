//! Writes a table of entries whose values are in the file already. What is not changed stays byte for byte.

use super::encode::Prepared;
use super::{Container, Entry, StoredDirectory, Value};
use crate::Result;

impl Container {
    /// Makes the entry for a value, and appends the value to the file unless it fits in the entry.
    pub fn store_entry(&self, tag: u16, value: &Value) -> Result<Entry> {
        let mut field = self.prepare((tag, Some(value)))?;
        if let Some(value) = field.value.as_ref().filter(|_| field.size() > self.format.offset_size()) {
            field.placed = Some(self.append_value(value)?);
        }
        self.push_entry(&field, &mut Vec::new(), &mut Vec::new(), 0)
    }

    /// Appends a table of `entries` that links to `next`. Entries of one tag keep their order.
    pub fn append_entries(&self, entries: &[Entry], next: u64) -> Result<StoredDirectory> {
        let as_stored = |&(mut entry): &Entry| {
            if let Some(offset) = entry.value_offset {
                let mut bytes = Vec::new();
                self.format.push(&mut bytes, offset, self.format.offset_size());
                entry.inline[..bytes.len()].copy_from_slice(&bytes);
            }
            Prepared { tag: entry.tag, value: None, placed: None, opaque: Some(entry) }
        };
        let mut fields: Vec<_> = entries.iter().map(as_stored).collect();
        fields.sort_by_key(|field| field.tag);
        self.append_table(&fields, next)
    }
}

/// New tables that take the place of a run of the chain. One link then puts them all in at once.
#[derive(Default)]
pub(crate) struct Run {
    /// The offset of the first table, and where the last one's link is.
    ends: Option<(u64, u64)>,
}

impl Run {
    pub fn push(&mut self, file: &Container, entries: &[Entry]) -> Result<()> {
        let stored = file.append_entries(entries, 0)?;
        if let Some((_, link)) = self.ends {
            file.write_link(link, stored.offset)?;
        }
        self.ends = Some((self.ends.map_or(stored.offset, |(first, _)| first), stored.link));
        Ok(())
    }

    /// Puts the run between the directories at `before` and `after`. `None` stands for an end of the chain.
    pub fn link(self, file: &Container, before: Option<u64>, after: Option<u64>) -> Result<()> {
        let mut target = after.unwrap_or(0);
        if let Some((first, link)) = self.ends {
            file.write_link(link, target)?;
            target = first;
        }
        let link = before.map_or(Ok(file.format.first_link()), |offset| file.read_stored(offset).map(|at| at.link))?;
        file.write_link(link, target)
    }
}
