//! The repair of compressed segments whose byte counts are zero: each reaches to whatever follows it in the file.

use crate::Result;
use crate::container::{Container, StoredDirectory};
use crate::image::{Extents, Layout};

/// What the repair needs besides the table, so that it can also be made later, when a zero count is first met.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ZeroCounts {
    /// The directory and the next one, at which a segment ends too.
    directories: [u64; 2],
    /// The size of a segment that nothing is known to follow.
    most_bytes: u64,
}

impl ZeroCounts {
    pub const NAME: &str = "zero-byte-counts";

    pub(super) fn new(stored: &StoredDirectory, layout: &Layout) -> Self {
        Self {
            directories: [stored.offset, stored.next],
            most_bytes: (layout.segment_bytes(0) as u64).saturating_mul(2),
        }
    }

    pub fn repair(self, container: &Container, extents: &mut Extents) -> Result<()> {
        let [offsets, lengths] = extents.columns_mut();
        let others = [self.directories[0], self.directories[1], container.size().unwrap_or(0)];
        let mut starts = container.budget.zeroed(offsets.len() + others.len(), "sorted offsets")?;
        starts.iter_mut().zip(offsets.iter().chain(&others)).for_each(|(start, offset)| *start = *offset);
        starts.sort_unstable();
        for (&offset, length) in offsets.iter().zip(lengths).filter(|(offset, length)| **offset != 0 && **length == 0) {
            let next = starts.get(starts.partition_point(|&start| start <= offset));
            *length = next.map_or(self.most_bytes, |next| next - offset);
        }
        Ok(())
    }
}
