//! Tells an editor which bytes of a file are in use, and what earlier edits have left in the others.

use std::ops::Range;

use super::old_directories::{self, Evidence};
use super::owners::{Owner, Owners};
use super::{Gaps, Survey, merged};
use crate::Result;
use crate::image::Reader;

/// The bytes of a file that its directories, values and segments take.
pub(crate) struct Usage {
    owners: Owners,
    size: u64,
    /// They are merged and in order.
    pub ranges: Vec<Range<u64>>,
}

/// The bytes that nothing uses and that are more than fill.
#[derive(Default)]
pub(crate) struct Residue {
    /// Earlier versions of the file's directories, with their values.
    pub old_directories: Vec<Range<u64>>,
    /// All the stretches.
    pub gaps: Vec<Range<u64>>,
}

impl Usage {
    pub fn of(file: &Reader, size: u64) -> Result<Self> {
        let owners = Owners::of(file, size)?;
        let ranges = merged(owners.spans.iter().map(|span| span.range.clone()).collect());
        Ok(Self { owners, size, ranges })
    }

    /// Whether one structure has bytes on both sides of `offset`.
    pub fn straddles(&self, offset: u64) -> bool {
        let is_new =
            |owner| matches!(owner, Owner::Directory(index) if self.owners.directories[index].offset >= offset);
        self.owners.spans.iter().any(|span| span.range.start < offset && offset < span.range.end && !is_new(span.owner))
    }

    /// The offsets of the directories that can be reached from the header.
    pub fn directories(&self) -> Vec<u64> {
        self.owners.directories.iter().map(|known| known.offset).collect()
    }

    pub fn residue(mut self, file: &Reader) -> Result<Residue> {
        let (source, live) = (file.container(), self.owners.directories.len());
        let gaps = Gaps::between(source, &mut self.owners.spans, self.size)?;
        old_directories::claim(source, &gaps, &mut self.owners, Evidence::Certain)?;
        let old =
            self.owners.spans.iter().filter(|span| matches!(span.owner, Owner::Directory(index) if index >= live));
        Ok(Residue {
            old_directories: old.map(|span| span.range.clone()).collect(),
            gaps: gaps.iter().map(|gap| gap.range.clone()).collect(),
        })
    }
}

impl Survey {
    /// The stretches that may matter to some program, and among them those that a tag is known to lead to.
    pub fn living_gaps(&self) -> [Vec<Range<u64>>; 2] {
        let held = self.gaps.iter().filter(|gap| !gap.holders.is_empty()).map(|gap| gap.data());
        let all = match self.failure {
            Some(_) => std::iter::once(0..u64::MAX).collect(),
            None => self.gaps.iter().map(|gap| gap.range.clone()).collect(),
        };
        [all, held.collect()]
    }
}
