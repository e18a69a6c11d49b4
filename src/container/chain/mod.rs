//! The file's main chain of directories, walked once and remembered.

mod other_writers;
mod seal;

use std::collections::HashMap;
use std::sync::Arc;

pub(crate) use other_writers::Intent;

use super::allowance::Allowance;
use super::{Container, StoredDirectory};
use crate::limits::{make_room, out_of_memory};
use crate::{Error, ErrorKind, Result, Warnings};

/// The part of the chain seen so far. Finding any of it again, or its end, takes constant time, and so does a clone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chain {
    seen: Arc<Seen>,
    /// What the last node, or the header, links to.
    frontier: u64,
    allowance: Allowance,
    vigil: other_writers::Vigil,
}

#[derive(Clone, Debug, Default)]
struct Seen {
    nodes: Vec<Node>,
    index_by_offset: HashMap<u64, u32>,
    /// The indices of the directories that hold an image.
    images: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    offset: u64,
    link: u64,
}

impl Chain {
    pub fn new(first: u64) -> Self {
        Self { frontier: first, vigil: other_writers::Vigil::new(), ..Self::default() }
    }

    /// Whether the file has no directory at all.
    pub fn is_empty(&self) -> bool {
        self.frontier == 0 && self.seen.nodes.is_empty()
    }

    /// How many directories are known.
    pub fn known(&self) -> u32 {
        self.seen.nodes.len() as u32
    }

    /// The number of a known directory.
    pub fn index_of(&self, offset: u64) -> Option<u32> {
        self.seen.index_by_offset.get(&offset).copied()
    }

    /// Whether the last directory known links to nothing, or to an earlier one.
    pub fn ends_cleanly(&self) -> bool {
        self.frontier == 0 || self.index_of(self.frontier).is_some()
    }

    /// Learns from a directory that was just read, if it is the next one and there is memory for it.
    pub fn observe(&mut self, stored: &StoredDirectory) {
        if stored.offset == self.frontier && self.index_of(stored.offset).is_none() && self.make_room().is_ok() {
            self.push(stored);
        }
    }

    fn make_room(&mut self) -> Result<()> {
        const PURPOSE: &str = "the chain of directories";
        let seen = Arc::make_mut(&mut self.seen);
        seen.index_by_offset.try_reserve(1).map_err(|_| out_of_memory(size_of_val(&seen.nodes[..]), PURPOSE))?;
        make_room(&mut seen.nodes, 1, PURPOSE).and_then(|()| make_room(&mut seen.images, 1, PURPOSE))
    }

    fn push(&mut self, stored: &StoredDirectory) {
        let (index, seen) = (self.known(), Arc::make_mut(&mut self.seen));
        seen.index_by_offset.insert(stored.offset, index);
        seen.images.extend(stored.has_image().then_some(index));
        seen.nodes.push(Node { offset: stored.offset, link: stored.link });
        self.frontier = stored.next;
    }

    /// Follows one more link. `false` at the end, which a loop or a link to nowhere also is.
    fn advance(&mut self, container: &Container, warnings: &mut Warnings) -> Result<bool> {
        if self.frontier == 0 {
            return Ok(false);
        }
        if let Some(earlier) = self.index_of(self.frontier) {
            let last = self.known() - 1;
            warnings.warn("directory-loop", format_args!("directory {last} links back to {earlier}; the loop is cut"));
            return Ok(false);
        }
        let most = container.budget.limits().directories;
        if self.known() >= most {
            return Err(Error::limit(format!("the file has more directories than the limit of {most}")));
        }
        let mut charge =
            |stored: StoredDirectory| self.allowance.charge(container, stored.link - stored.offset).map(|()| stored);
        match container.read_stored(self.frontier).and_then(&mut charge) {
            Ok(stored) => self.make_room().map(|()| self.push(&stored))?,
            Err(error) if error.kind() == ErrorKind::Format && !self.seen.nodes.is_empty() => {
                warnings.warn("broken-chain", format_args!("the chain of directories ends early: {error}"));
                return Ok(false);
            }
            Err(error) => return Err(error),
        }
        Ok(true)
    }

    /// The offset of directory `index`, if the chain is that long.
    pub fn offset(&mut self, container: &Container, index: u32, warnings: &mut Warnings) -> Result<Option<u64>> {
        while self.known() <= index && self.advance(container, warnings)? {}
        Ok(self.seen.nodes.get(index as usize).map(|node| node.offset))
    }

    /// The index of the `page`th directory that holds an image.
    pub fn image(&mut self, container: &Container, page: u32, warnings: &mut Warnings) -> Result<Option<u32>> {
        while self.seen.images.len() <= page as usize && self.advance(container, warnings)? {}
        Ok(self.seen.images.get(page as usize).copied())
    }

    pub fn count(&mut self, container: &Container, warnings: &mut Warnings) -> Result<u32> {
        while self.advance(container, warnings)? {}
        Ok(self.known())
    }

    pub fn image_count(&mut self, container: &Container, warnings: &mut Warnings) -> Result<u32> {
        self.count(container, warnings).map(|_| self.seen.images.len() as u32)
    }

    /// The number of the directory at `offset`, if it is on the chain at all.
    pub fn find(&mut self, container: &Container, offset: u64, warnings: &mut Warnings) -> Result<Option<u32>> {
        while self.index_of(offset).is_none() && self.advance(container, warnings)? {}
        Ok(self.index_of(offset))
    }

    /// Where the link to directory `index` is stored. The directories before it must be known.
    fn link_to(&self, container: &Container, index: u32) -> u64 {
        index.checked_sub(1).map_or(container.format.first_link(), |before| self.seen.nodes[before as usize].link)
    }

    fn truncate(&mut self, kept: u32, frontier: u64) {
        let seen = Arc::make_mut(&mut self.seen);
        for node in seen.nodes.drain(kept as usize..) {
            seen.index_by_offset.remove(&node.offset);
            self.allowance.refund(node.link - node.offset);
        }
        seen.images.truncate(seen.images.partition_point(|&index| index < kept));
        self.frontier = frontier;
    }

    /// Links a directory, which must be whole in the file already, to the end. Returns its number.
    pub fn append(&mut self, container: &Container, stored: &StoredDirectory, warnings: &mut Warnings) -> Result<u32> {
        let index = self.count(container, warnings)?;
        self.make_room()?;
        container.write_link(self.link_to(container, index), stored.offset)?;
        self.push(stored);
        Ok(index)
    }

    /// Puts `stored`, which already links to what follows, in the place of the known directory `index`.
    pub fn replace(&mut self, container: &Container, index: u32, stored: &StoredDirectory) -> Result<()> {
        let Node { offset: old, link } = self.seen.nodes[index as usize];
        if old != stored.offset {
            container.write_link(self.link_to(container, index), stored.offset)?;
        } else if link != stored.link {
            self.vigil.announce();
        }
        let seen = Arc::make_mut(&mut self.seen);
        seen.index_by_offset.remove(&old);
        seen.index_by_offset.insert(stored.offset, index);
        seen.nodes[index as usize] = Node { offset: stored.offset, link: stored.link };
        match (seen.images.binary_search(&index), stored.has_image()) {
            (Ok(place), false) => _ = seen.images.remove(place),
            (Err(place), true) => seen.images.insert(place, index),
            _ => {}
        }
        Ok(())
    }

    /// Takes the known directory `index` off the chain. Its bytes stay in the file.
    pub fn unlink(&mut self, container: &Container, index: u32) -> Result<()> {
        let next = container.read_stored(self.seen.nodes[index as usize].offset)?.next;
        let loops = self.index_of(next).is_some_and(|target| target <= index);
        let next = if loops { 0 } else { next };
        container.write_link(self.link_to(container, index), next)?;
        self.vigil.announce();
        self.truncate(index, next);
        Ok(())
    }
}
