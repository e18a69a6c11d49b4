//! The file's main chain of directories, walked once and remembered.

use std::collections::HashMap;

use super::stored::Allowance;
use super::{Container, StoredDirectory};
use crate::{Error, ErrorKind, Result, Warnings};

/// The part of the chain seen so far. Finding any of it again, or its end, takes constant time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chain {
    nodes: Vec<Node>,
    index_by_offset: HashMap<u64, u32>,
    /// The indices of the directories that hold an image.
    images: Vec<u32>,
    /// What the last node, or the header, links to.
    frontier: u64,
    allowance: Allowance,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    offset: u64,
    link: u64,
}

impl Chain {
    /// Chains up to this long are cheap enough to walk again whenever they may have changed.
    const SHORT: usize = 64;

    pub fn new(first: u64) -> Self {
        Self { frontier: first, ..Self::default() }
    }

    /// How many directories are known.
    pub fn known(&self) -> u32 {
        self.nodes.len() as u32
    }

    /// The number of a known directory.
    pub fn index_of(&self, offset: u64) -> Option<u32> {
        self.index_by_offset.get(&offset).copied()
    }

    /// Whether the last directory known links to nothing, or to an earlier one.
    pub fn ends_cleanly(&self) -> bool {
        self.frontier == 0 || self.index_of(self.frontier).is_some()
    }

    /// Learns from a directory that was just read, if it is the next one.
    pub fn observe(&mut self, stored: &StoredDirectory) {
        if stored.offset == self.frontier && self.index_of(stored.offset).is_none() {
            self.index_by_offset.insert(stored.offset, self.known());
            self.images.extend(stored.has_image().then_some(self.known()));
            self.nodes.push(Node { offset: stored.offset, link: stored.link });
            self.frontier = stored.next;
        }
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
        let mut spend =
            |stored: StoredDirectory| self.allowance.spend(container, stored.link - stored.offset).map(|()| stored);
        match container.read_stored(self.frontier).and_then(&mut spend) {
            Ok(stored) => self.observe(&stored),
            Err(error) if error.kind() == ErrorKind::Format && !self.nodes.is_empty() => {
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
        Ok(self.nodes.get(index as usize).map(|node| node.offset))
    }

    /// The index of the `page`th directory that holds an image.
    pub fn image(&mut self, container: &Container, page: u32, warnings: &mut Warnings) -> Result<Option<u32>> {
        while self.images.len() <= page as usize && self.advance(container, warnings)? {}
        Ok(self.images.get(page as usize).copied())
    }

    pub fn count(&mut self, container: &Container, warnings: &mut Warnings) -> Result<u32> {
        while self.advance(container, warnings)? {}
        Ok(self.known())
    }

    pub fn image_count(&mut self, container: &Container, warnings: &mut Warnings) -> Result<u32> {
        self.count(container, warnings).map(|_| self.images.len() as u32)
    }

    /// The number of the directory at `offset`, if it is on the chain at all.
    pub fn find(&mut self, container: &Container, offset: u64, warnings: &mut Warnings) -> Result<Option<u32>> {
        while self.index_of(offset).is_none() && self.advance(container, warnings)? {}
        Ok(self.index_of(offset))
    }

    /// Where the link to directory `index` is stored. The directories before it must be known.
    fn link_to(&self, container: &Container, index: u32) -> u64 {
        index.checked_sub(1).map_or(container.format.first_link(), |before| self.nodes[before as usize].link)
    }

    /// Catches up with other handles that write to the same file. A sink that cannot be read has none.
    ///
    /// New pages at the end are always seen; moved directories only if `thorough` and the chain is short.
    pub fn refresh(&mut self, container: &Container, thorough: bool) {
        let kept = if thorough && self.nodes.len() <= Self::SHORT { 0 } else { self.known() };
        if let Ok(frontier) = container.read_link(self.link_to(container, kept)) {
            self.truncate(kept, frontier);
        }
    }

    fn truncate(&mut self, kept: u32, frontier: u64) {
        for node in self.nodes.drain(kept as usize..) {
            self.index_by_offset.remove(&node.offset);
            self.allowance.refund(node.link - node.offset);
        }
        self.images.truncate(self.images.partition_point(|&index| index < kept));
        self.frontier = frontier;
    }

    /// Links a directory, which must be whole in the file already, to the end. Returns its number.
    pub fn append(&mut self, container: &Container, stored: &StoredDirectory, warnings: &mut Warnings) -> Result<u32> {
        let index = self.count(container, warnings)?;
        container.write_link(self.link_to(container, index), stored.offset)?;
        self.frontier = stored.offset;
        self.observe(stored);
        Ok(index)
    }

    /// Puts `stored`, which already links to what follows, in the place of the known directory `index`.
    pub fn replace(&mut self, container: &Container, index: u32, stored: &StoredDirectory) -> Result<()> {
        let old = self.nodes[index as usize].offset;
        if old != stored.offset {
            container.write_link(self.link_to(container, index), stored.offset)?;
        }
        self.index_by_offset.remove(&old);
        self.index_by_offset.insert(stored.offset, index);
        self.nodes[index as usize] = Node { offset: stored.offset, link: stored.link };
        match (self.images.binary_search(&index), stored.has_image()) {
            (Ok(place), false) => _ = self.images.remove(place),
            (Err(place), true) => self.images.insert(place, index),
            _ => {}
        }
        Ok(())
    }

    /// Takes the known directory `index` off the chain. Its bytes stay in the file.
    pub fn unlink(&mut self, container: &Container, index: u32) -> Result<()> {
        let next = container.read_stored(self.nodes[index as usize].offset)?.next;
        let loops = self.index_of(next).is_some_and(|target| target <= index);
        let next = if loops { 0 } else { next };
        container.write_link(self.link_to(container, index), next)?;
        self.truncate(index, next);
        Ok(())
    }
}
