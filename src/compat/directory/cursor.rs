//! Where the current directory stands in the file, and how a new version of it is linked there.

use std::collections::HashMap;

use crate::container::{Chain, Container, Slot, StoredDirectory};
use crate::image::OpenFile;
use crate::tags::{STRIP_OFFSETS, SUB_IFDS, TILE_OFFSETS};
use crate::{Error, Result, Warnings};

#[derive(Default)]
pub(crate) struct Cursor {
    /// The offset of the directory that `TIFFReadDirectory` reads next, or 0.
    pub(super) next: u64,
    /// The numbers, by offset, of the directories on the last chain that was entered beside the main one.
    pub(super) side_chain: HashMap<u64, u32>,
    /// The current directory as it is in the file, if it is there.
    pub stored: Option<StoredDirectory>,
    /// What `stored` was before the handle stepped past the end of the chain.
    pub(super) detached: Option<StoredDirectory>,
    /// This handle wrote the current directory, so no other directory shares its values.
    pub(super) owns_values: bool,
    /// The directory is to be written without its table of segments, which `TIFFForceStrileArrayWriting` adds.
    pub(super) defers_table: bool,
    /// Where its parent points to the current directory, if this handle wrote that as a SubIFD.
    pub(super) slot: Option<Slot>,
    /// The directories whose SubIFDs are still to come, the innermost last.
    parents: Vec<Parent>,
    pub(super) warnings: Warnings,
}

struct Parent {
    stored: StoredDirectory,
    written: u64,
}

fn count_children(parent: &StoredDirectory) -> u64 {
    parent.entry(SUB_IFDS).map_or(0, |entry| entry.count)
}

impl Cursor {
    pub fn before(first: u64) -> Self {
        Self { next: first, ..Self::default() }
    }

    /// The number of a directory that has been seen, on the chain that it is on.
    pub(super) fn number_of(&self, chain: &Chain, offset: u64) -> Option<u32> {
        chain.index_of(offset).or_else(|| self.side_chain.get(&offset).copied())
    }

    /// The stored directory that the current tags and segments came from, even if the handle has stepped past it.
    pub(super) fn source(&mut self) -> Option<&mut StoredDirectory> {
        self.stored.as_mut().or(self.detached.as_mut())
    }

    /// [`Self::source`], for a call that changes it in place.
    pub(super) fn require_source(&mut self) -> Result<&mut StoredDirectory> {
        self.source().ok_or_else(|| Error::usage("the directory has not been written yet"))
    }

    /// Makes the next directories that are written the SubIFDs of the current one.
    pub(super) fn expect_children(&mut self) {
        if let Some(stored) = self.stored.take().filter(|stored| count_children(stored) > 0) {
            self.parents.push(Parent { stored, written: 0 });
        }
    }

    pub(super) fn awaits_child(&self) -> bool {
        !self.parents.is_empty()
    }

    /// Links a new directory to its parent or to the end of the chain, and returns its number.
    pub(super) fn link(&mut self, file: &OpenFile, new: &StoredDirectory) -> Result<u32> {
        self.slot = None;
        let Some(parent) = self.parents.last_mut() else { return file.link(new, &mut self.warnings) };
        let slot = file.container().slot(&parent.stored, SUB_IFDS, parent.written)?;
        file.container().fill(slot, new.offset)?;
        self.slot = Some(slot);
        parent.written += 1;
        if parent.written == count_children(&parent.stored) {
            self.parents.pop();
        }
        Ok(0)
    }

    /// Reads all that [`Self::relink`] needs, so that no read can fail once a directory has been overwritten.
    pub(super) fn prepare_to_relink(&mut self, file: &OpenFile, old: u64) -> Result<()> {
        match self.slot {
            Some(_) => Ok(()),
            None => file.current_chain()?.find(file.container(), old, &mut self.warnings).map(drop),
        }
    }

    /// Points whatever led to the current directory, which was number `number` when it was read, to its new version.
    pub(super) fn relink(&mut self, file: &OpenFile, number: u32, new: &mut StoredDirectory) -> Result<()> {
        let (container, warnings) = (file.container(), &mut self.warnings);
        let Some(old) = &self.stored else { return Ok(()) };
        if let Some(slot) = self.slot {
            return if old.offset == new.offset { Ok(()) } else { container.fill(slot, new.offset) };
        }
        let mut chain = file.chain()?;
        match chain.find(container, old.offset, warnings)? {
            Some(number) => return chain.replace(container, number, new),
            None if old.offset == new.offset => return Ok(()),
            None => {}
        }
        // Another handle may have moved the page meanwhile. As in libtiff, the later version counts.
        let moved = chain.offset(container, number, warnings)?.map(|at| container.read_stored(at)).transpose()?;
        if let Some(moved) = moved
            && have_same_pixels(container, old, &moved)?
        {
            container.write_link(new.link, moved.next)?;
            new.next = moved.next;
            return chain.replace(container, number, new);
        }
        // The program gave only this directory's offset, and any number of others may point to it.
        Err(Error::usage(format!(
            "the directory at offset {} is no page, so it cannot move: TIFFWriteDirectory changes a SubIFD in place, \
             unless it has grown",
            old.offset
        )))
    }
}

/// Whether two directories are versions of one image, to judge by their first segments.
fn have_same_pixels(container: &Container, one: &StoredDirectory, other: &StoredDirectory) -> Result<bool> {
    let first_offset = |stored: &StoredDirectory| -> Result<Option<u64>> {
        let entry = stored.entry(STRIP_OFFSETS).or(stored.entry(TILE_OFFSETS)).filter(|entry| entry.size() > 0);
        let first = entry.map(|entry| container.read_values(entry, 0..1)).transpose()?;
        Ok(first.and_then(|first| first.integer(0)).filter(|&offset| offset != 0))
    };
    let first = first_offset(one)?;
    Ok(first.is_some() && first == first_offset(other)?)
}
