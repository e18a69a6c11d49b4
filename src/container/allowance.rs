//! Keeps thousands of values or directories that share their bytes from costing thousands of times the file's size.

use super::{Container, Entry, StoredDirectory, Value};
use crate::limits::Reservation;
use crate::{Error, Result};

/// The bytes that may be read from any file, however small it is.
const FREE: u64 = 4 << 20;

/// The bytes read for the values of one directory, or for the tables of one chain.
#[derive(Clone, Debug, Default)]
pub(crate) struct Allowance {
    charged: u64,
    file_size: u64,
}

impl Allowance {
    const TIMES: u64 = 2;

    pub fn refund(&mut self, bytes: u64) {
        self.charged = self.charged.saturating_sub(bytes);
    }

    pub fn charge(&mut self, container: &Container, bytes: u64) -> Result<()> {
        let total = self.charged.saturating_add(bytes);
        if total > FREE.saturating_add(self.file_size) {
            let size = container.size().unwrap_or(u64::MAX);
            self.file_size = size;
            if bytes > size {
                return Err(Error::format(format!("its {bytes} bytes are more than the file holds")));
            }
            if total - FREE > size.saturating_mul(Self::TIMES) {
                return Err(Error::format("what has been read overlaps, and adds up to over twice the file's size"));
            }
        }
        self.charged = total;
        Ok(())
    }
}

/// Limits the children in one tree: their number, the bytes read for them, and their memory while the tree is built.
pub(crate) struct TreeAllowance<'a> {
    container: &'a Container,
    directories: u64,
    charged: u64,
    memory: Reservation,
}

impl<'a> TreeAllowance<'a> {
    /// A tree may read more than one directory may, since the levels of a pyramid may share a profile that is most of the file.
    const TIMES: u64 = 16;
    /// A directory takes the first node of a map. An entry takes its own size and its place in a map that is half full.
    const DIRECTORY_MEMORY: usize = 1 << 10;
    const ENTRY_MEMORY: usize = size_of::<Entry>() + 2 * size_of::<Value>();

    pub fn new(container: &'a Container) -> Self {
        Self { container, directories: 1, charged: 0, memory: container.budget.reserve_nothing() }
    }

    /// Counts a directory that is about to be read.
    pub(super) fn count(&mut self) -> Result<()> {
        self.directories += 1;
        let most = self.container.budget.limits().directories;
        if self.directories > most.into() {
            return Err(Error::limit(format!("the tree has more directories than the limit of {most}")));
        }
        Ok(())
    }

    /// Counts the bytes of a directory that has been read, and of all the values that may be read from it.
    pub(super) fn charge(&mut self, stored: &StoredDirectory) -> Result<()> {
        let (size, entries) = (self.container.size().unwrap_or(u64::MAX), stored.entries.len());
        let values = stored.entries.iter().map(Entry::size).filter(|&bytes| bytes <= size).fold(0, u64::saturating_add);
        let values = values.min(size.saturating_mul(Allowance::TIMES).saturating_add(FREE));
        self.charged =
            self.charged.saturating_add(values).saturating_add(self.container.format.table_size(entries) as u64);
        if self.charged > size.saturating_add(FREE).saturating_mul(Self::TIMES) {
            let times = Self::TIMES;
            return Err(Error::format(format!("child directories overlap, and add up to over {times} times the file")));
        }
        self.memory.grow(Self::DIRECTORY_MEMORY + entries * Self::ENTRY_MEMORY, "a tree of directories")
    }
}
