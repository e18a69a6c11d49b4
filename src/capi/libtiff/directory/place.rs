//! Where the current directory stands in the file.

use std::collections::HashMap;

use crate::container::{Chain, Container, StoredDirectory, Value};
use crate::tags::{self, FieldType};
use crate::{Error, Result, Warnings};

pub(crate) struct Place {
    pub chain: Chain,
    /// What `TIFFReadDirectory` reads next.
    pub(super) next: u64,
    /// The numbers, by offset, of the directories on the last chain that was entered beside the main one.
    pub(super) side_chain: HashMap<u64, u32>,
    /// The current directory as it is in the file, if it is there.
    pub stored: Option<StoredDirectory>,
    /// This handle wrote it, so no other directory shares its values.
    pub(super) is_own: bool,
    /// Its table of segments is to be left empty, for `TIFFForceStrileArrayWriting`.
    pub defers_table: bool,
    /// The directories whose SubIFDs are still to come, the innermost last.
    parents: Vec<Parent>,
    pub warnings: Warnings,
}

struct Parent {
    stored: StoredDirectory,
    children: Vec<u64>,
    written: usize,
}

fn point(container: &Container, parent: &mut StoredDirectory, children: &[u64]) -> Result<()> {
    container.patch(parent, tags::SUB_IFDS, &Value::from(children).convert(FieldType::Ifd8)?)
}

impl Place {
    pub fn new(chain: Chain, first: u64) -> Self {
        Self {
            chain,
            next: first,
            side_chain: HashMap::new(),
            stored: None,
            is_own: false,
            defers_table: false,
            parents: Vec::new(),
            warnings: Warnings::default(),
        }
    }

    pub fn is_last(&self) -> bool {
        self.next == 0
    }

    /// The number of a directory that has been seen, on its chain.
    pub(super) fn number_of(&self, offset: u64) -> Option<u32> {
        self.chain.index_of(offset).or_else(|| self.side_chain.get(&offset).copied())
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
    pub(super) fn link(&mut self, container: &Container, new: &StoredDirectory) -> Result<u32> {
        let Some(parent) = self.parents.last_mut() else {
            return self.chain.append(container, new, &mut self.warnings);
        };
        parent.children[parent.written] = new.offset;
        point(container, &mut parent.stored, &parent.children)?;
        parent.written += 1;
        if parent.written == parent.children.len() {
            self.parents.pop();
        }
        Ok(0)
    }

    /// Points whatever led to the directory at `old` to its new version.
    pub(super) fn relink(&mut self, container: &Container, old: u64, new: &StoredDirectory) -> Result<()> {
        if let Some(number) = self.chain.find(container, old, &mut self.warnings)? {
            return self.chain.replace(container, number, new);
        }
        if old == new.offset {
            return Ok(());
        }
        // The program gave only this directory's offset, and any number of others may point to it.
        if !self.is_own {
            return Err(Error::usage(format!(
                "the SubIFD at offset {old} cannot move: TIFFWriteDirectory changes it in place, unless it has grown"
            )));
        }
        let replace =
            |children: &mut Vec<u64>| children.iter_mut().find(|child| **child == old).map(|child| *child = new.offset);
        self.parents.iter_mut().for_each(|parent| _ = replace(&mut parent.children));
        for number in (0..self.chain.known()).rev() {
            let Some(offset) = self.chain.offset(container, number, &mut self.warnings)? else { continue };
            let mut parent = container.read_stored(offset)?;
            let pointers = parent.entry(tags::SUB_IFDS).map(|entry| container.read_value(entry)).transpose()?;
            let mut children = pointers.and_then(|pointers| pointers.integers()).unwrap_or_default();
            if replace(&mut children).is_some() {
                return point(container, &mut parent, &children);
            }
        }
        Err(Error::usage(format!("the directory at offset {old} has to move, but no page of the file links to it")))
    }
}
