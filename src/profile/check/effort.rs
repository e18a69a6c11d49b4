//! Keeps the time of a check proportional to the file's size, whatever the file claims.

use crate::container::Container;
use crate::{Error, Result};

/// How many more bytes may be processed.
pub(super) struct WorkLimit(u64);

impl WorkLimit {
    fn new(file_size: u64, times: u64) -> Self {
        Self(file_size.saturating_mul(times).saturating_add(256 << 20))
    }

    /// Deducts `bytes`, or returns `false` if that many are not left.
    pub fn charge(&mut self, bytes: u64) -> bool {
        self.0.checked_sub(bytes).map(|left| self.0 = left).is_some()
    }
}

/// What may still be spent on one file.
pub(super) struct Effort {
    pub file_size: u64,
    pub reading: WorkLimit,
    pub decoding: WorkLimit,
}

impl Effort {
    pub fn new(container: &Container) -> Result<Self> {
        let unsized_source = || Error::unsupported("a source of unknown size cannot be checked");
        let file_size = container.size().ok_or_else(unsized_source)?;
        // Deflate, the densest of the common schemes, packs 1032 bytes into one at most.
        Ok(Self { file_size, reading: WorkLimit::new(file_size, 4), decoding: WorkLimit::new(file_size, 1032) })
    }
}
