//! One block of read-ahead, so that directories and tiny strips do not cost a system call each.

use std::io;
use std::sync::Mutex;

use super::Source;

/// Above this, a second copy costs more than the call that it saves.
const LARGEST_CACHED_READ: usize = 6 << 10;
const SMALLEST_BLOCK: usize = 1 << 10;
const LARGEST_BLOCK: usize = 64 << 10;

/// A read-only source whose small reads are served from a block that grows while they run forward.
pub(crate) struct Cached<S> {
    source: S,
    block: Mutex<Block>,
}

#[derive(Default)]
struct Block {
    start: u64,
    filled: usize,
    bytes: Vec<u8>,
}

impl Block {
    fn get(&self, offset: u64, len: usize) -> Option<&[u8]> {
        let skip = usize::try_from(offset.checked_sub(self.start)?).ok()?;
        self.bytes[..self.filled].get(skip..)?.get(..len)
    }

    fn load(&mut self, source: &impl Source, offset: u64, len: usize) -> io::Result<()> {
        let runs_forward = offset.checked_sub(self.start).is_some_and(|ahead| ahead <= 2 * self.filled as u64);
        let size = if runs_forward { (2 * self.filled).min(LARGEST_BLOCK) } else { 0 }.max(SMALLEST_BLOCK);
        // A small page's pixels usually lie just before its directory.
        let behind = if runs_forward { offset.min(size as u64 / 16) } else { 0 };
        let size = size.max(len + behind as usize);
        if self.bytes.len() < size {
            self.bytes.resize(size, 0);
        }
        (self.start, self.filled) = (offset - behind, 0);
        self.filled = source.read_at(self.start, &mut self.bytes[..size])?.min(size);
        Ok(())
    }
}

impl<S> Cached<S> {
    pub fn new(source: S) -> Self {
        Self { source, block: Mutex::default() }
    }
}

impl<S: Source> Source for Cached<S> {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        // Threads do not queue for the block: whoever finds it busy reads for itself.
        if buffer.len() <= LARGEST_CACHED_READ
            && let Ok(mut block) = self.block.try_lock()
        {
            if block.get(offset, buffer.len()).is_none() {
                block.load(&self.source, offset, buffer.len())?;
            }
            if let Some(bytes) = block.get(offset, buffer.len()) {
                buffer.copy_from_slice(bytes);
                return Ok(buffer.len());
            }
        }
        self.source.read_at(offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        self.source.size()
    }

    fn refresh(&self) {
        if let Ok(mut block) = self.block.try_lock() {
            block.filled = 0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::read_fully;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn any_reads_give_the_sources_bytes(reads in prop::collection::vec((0u64..21_000, 0usize..7_000), 1..40)) {
            let bytes: Vec<u8> = (0..20_000u32).map(|i| (i * 31 / 7) as u8).collect();
            let cached = Cached::new(bytes.clone());
            for (offset, len) in reads {
                let mut buffer = vec![0; len];
                let count = read_fully(&cached, offset, &mut buffer).unwrap();
                let rest = &bytes[bytes.len().min(offset as usize)..];
                prop_assert_eq!(&buffer[..count], &rest[..len.min(rest.len())]);
            }
        }
    }
}
