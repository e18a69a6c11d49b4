//! Where the current directory stands in the file, and how a new version of it is linked there.

use std::collections::HashMap;

use crate::container::{Chain, Container, StoredDirectory, Value};
use crate::image::OpenFile;
use crate::tags::{self, FieldType};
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
    /// The directories whose SubIFDs are still to come, the innermost last.
    parents: Vec<Parent>,
    pub(super) warnings: Warnings,
}

struct Parent {
    stored: StoredDirectory,
    children: Vec<u64>,
    written: usize,
}

fn write_sub_ifds(container: &Container, parent: &mut StoredDirectory, children: &[u64]) -> Result<()> {
    container.patch(parent, tags::SUB_IFDS, &Value::from(children).convert(FieldType::Ifd8)?)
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
    pub(super) fn expect_children(&mut self, children: Vec<u64>) {
        if let Some(stored) = self.stored.take().filter(|_| !children.is_empty()) {
            self.parents.push(Parent { stored, children, written: 0 });
        }
    }

    pub(super) fn awaits_child(&self) -> bool {
        !self.parents.is_empty()
    }

    /// Links a new directory to its parent or to the end of the chain, and returns its number.
    pub(super) fn link(&mut self, file: &OpenFile, new: &StoredDirectory) -> Result<u32> {
        let Some(parent) = self.parents.last_mut() else { return file.link(new, &mut self.warnings) };
        parent.children[parent.written] = new.offset;
        write_sub_ifds(file.container(), &mut parent.stored, &parent.children)?;
        parent.written += 1;
        if parent.written == parent.children.len() {
            self.parents.pop();
        }
        Ok(0)
    }

    /// Points whatever led to the directory at `old` to its new version.
    pub(super) fn relink(&mut self, file: &OpenFile, old: u64, new: &StoredDirectory) -> Result<()> {
        let (mut chain, container) = (file.chain()?, file.container());
        if let Some(number) = chain.find(container, old, &mut self.warnings)? {
            return chain.replace(container, number, new);
        }
        if old == new.offset {
            return Ok(());
        }
        // The program gave only this directory's offset, and any number of others may point to it.
        if !self.owns_values {
            return Err(Error::usage(format!(
                "the SubIFD at offset {old} cannot move: TIFFWriteDirectory changes it in place, unless it has grown"
            )));
        }
        let replace =
            |children: &mut Vec<u64>| children.iter_mut().find(|child| **child == old).map(|child| *child = new.offset);
        self.parents.iter_mut().for_each(|parent| _ = replace(&mut parent.children));
        for number in (0..chain.known()).rev() {
            let Some(offset) = chain.offset(container, number, &mut self.warnings)? else { continue };
            let mut parent = container.read_stored(offset)?;
            let pointers = parent.entry(tags::SUB_IFDS).map(|entry| container.read_value(entry)).transpose()?;
            let mut children = pointers.and_then(|pointers| pointers.integers()).unwrap_or_default();
            if replace(&mut children).is_some() {
                return write_sub_ifds(container, &mut parent, &children);
            }
        }
        Err(Error::usage(format!("the directory at offset {old} has to move, but no page of the file links to it")))
    }
}
