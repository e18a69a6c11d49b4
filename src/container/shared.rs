//! Keeps a large value that the directories of a file share, such as an ICC profile, from being copied for each of them.

use std::collections::{HashMap, HashSet};
use std::sync::Weak;

use super::{Container, Directory, SEGMENT_TAGS, StoredDirectory, Value};
use crate::Result;
use crate::io::Source;
use crate::sync::lock;

/// A smaller value costs less to repeat than to share.
const SMALLEST_SHARED: usize = 256;

/// What a file remembers of the values that were copied into it, since each page may come by a call of its own.
#[derive(Default)]
pub(super) struct CopiedValues {
    /// The file that was last copied from.
    source: Option<Weak<dyn Source>>,
    /// By a value's offset there: the directory that it first came with, and its offset here once another has it too.
    offsets: HashMap<u64, (u64, Option<u64>)>,
    /// By tag and size, the last value that was shared. It serves directories that are built anew from a copy's tags.
    latest: HashMap<(u16, usize), u64>,
}

/// The values that one copy has met. The frames of a stack share theirs, although they have only one directory.
#[derive(Default)]
pub(crate) struct SharedValues(HashSet<u64>);

impl SharedValues {
    /// Makes `directory`, which was read from `stored` in `source`, point to what `target` has already.
    pub fn link(
        &mut self,
        stored: &StoredDirectory,
        directory: &mut Directory,
        (source, target): (&Container, &Container),
    ) -> Result<()> {
        for entry in stored.entries.iter().filter(|entry| entry.size() >= SMALLEST_SHARED as u64) {
            let (Some(old), Some(value)) = (entry.value_offset, directory.get(entry.tag)) else { continue };
            let size = value.as_bytes().len();
            if size as u64 != entry.size() || SEGMENT_TAGS.contains(&entry.tag) {
                continue;
            }
            let (owner, new) = lock(&target.copied).meet(source, old, stored.offset);
            if self.0.insert(old) && owner == stored.offset {
                continue;
            }
            let offset = new.map_or_else(|| target.append_value(value), Ok)?;
            let mut copied = lock(&target.copied);
            copied.offsets.insert(old, (owner, Some(offset)));
            copied.latest.insert((entry.tag, size), offset);
            directory.keep_value_at(entry.tag, offset);
        }
        Ok(())
    }
}

impl CopiedValues {
    fn meet(&mut self, source: &Container, offset: u64, directory: u64) -> (u64, Option<u64>) {
        let source = source.weak_source();
        if !self.source.as_ref().is_some_and(|last| last.ptr_eq(&source)) {
            *self = Self { source: Some(source), ..Self::default() };
        }
        *self.offsets.entry(offset).or_insert((directory, None))
    }
}

impl Container {
    /// Where a shared value lies that may be the same as `value`.
    pub(super) fn shared_like(&self, tag: u16, value: &Value) -> Option<u64> {
        let size = Some(value.as_bytes().len()).filter(|&size| size >= SMALLEST_SHARED)?;
        lock(&self.copied).latest.get(&(tag, size)).copied()
    }
}
