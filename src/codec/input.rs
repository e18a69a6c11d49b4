//! The compressed bytes of one segment, as a decoder sees them.

use crate::Result;

/// A sliding window over one segment, so that a huge strip need not be in memory at once.
///
/// Usually the first window already holds the whole segment. Bits are in FillOrder 1.
pub(crate) trait Input {
    /// The bytes that are in memory and not consumed yet.
    fn window(&self) -> &[u8];

    /// Drops `count` bytes from the front of the window.
    fn consume(&mut self, count: usize);

    /// Extends the window, keeping its unconsumed bytes. `false` means that the segment has no more.
    fn refill(&mut self) -> Result<bool>;

    /// Whether the window reaches the end of the segment.
    fn is_complete(&self) -> bool;

    /// All the unconsumed bytes, for a scheme that cannot work piecemeal.
    fn load_all(&mut self) -> Result<&[u8]> {
        while self.refill()? {}
        Ok(self.window())
    }
}

/// A segment that is in memory.
pub(crate) struct SliceInput<'a>(pub &'a [u8]);

impl Input for SliceInput<'_> {
    fn window(&self) -> &[u8] {
        self.0
    }

    fn consume(&mut self, count: usize) {
        self.0 = &self.0[count..];
    }

    fn refill(&mut self) -> Result<bool> {
        Ok(false)
    }

    fn is_complete(&self) -> bool {
        true
    }
}
