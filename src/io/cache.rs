//! One block of read-ahead, so that directories and tiny strips do not cost a system call each.

use std::io;
use std::ops::Range;
use std::sync::Mutex;

use super::Source;

/// Above this, a second copy costs more than the call that it saves.
const LARGEST_CACHED_READ: usize = 8 << 10;
const SMALLEST_BLOCK: usize = 1 << 10;
const LARGEST_BLOCK: usize = 64 << 10;
/// A read this close to the block continues a walk through the file.
const NEAR: u64 = 8 << 10;
const PAGE: usize = 4096;

/// A read-only source whose small reads are served from a block, which grows while they stay close together.
pub(crate) struct Cached<S> {
    source: S,
    block: Mutex<Block>,
}

#[derive(Default)]
struct Block {
    /// The offset in the source of `bytes[held]`.
    start: u64,
    held: Range<usize>,
    bytes: Vec<u8>,
}

/// How far a byte in memory lies ahead of the source's byte at `offset`, within their pages.
fn lead(memory: &[u8], offset: u64) -> usize {
    memory.as_ptr().addr().wrapping_sub(offset as usize) % PAGE
}

/// AMD processors copy at half speed to just ahead of the source, modulo a page. That is the everyday case: memory from
/// `malloc` starts 16 bytes into a page, and a file's pixels 8. Two copies by way of the block are quicker.
fn copies_slowly(buffer: &[u8], offset: u64) -> bool {
    #[cfg(target_arch = "x86_64")]
    let is_amd = std::arch::is_x86_feature_detected!("sse4a");
    #[cfg(not(target_arch = "x86_64"))]
    let is_amd = false;
    is_amd && (1..32).contains(&lead(buffer, offset))
}

impl Block {
    /// The bytes that it holds from `offset` on.
    fn rest(&self, offset: u64) -> &[u8] {
        let skip = offset.checked_sub(self.start).and_then(|skip| usize::try_from(skip).ok());
        skip.and_then(|skip| self.bytes[self.held.clone()].get(skip..)).unwrap_or_default()
    }

    fn load(&mut self, source: &impl Source, offset: u64, len: usize) -> io::Result<()> {
        let end = self.start + self.held.len() as u64;
        let is_near = !self.held.is_empty() && (self.start.saturating_sub(NEAR)..end + NEAR).contains(&offset);
        let size = if is_near { 2 * self.held.len() } else { 0 }.max(len).clamp(SMALLEST_BLOCK, LARGEST_BLOCK);
        // A small page's pixels usually lie just before its directory, and are read just after it.
        let behind = match offset {
            _ if !is_near || offset == end => 0,
            _ if offset < self.start => size / 2,
            _ => size / 16,
        };
        let behind = offset.min(behind as u64);
        (self.start, self.held) = (offset - behind, 0..0);
        if self.bytes.len() < size + PAGE {
            // Without the memory the block stays empty, and the caller reads for itself.
            if self.bytes.try_reserve(size + PAGE - self.bytes.len()).is_err() {
                return Ok(());
            }
            self.bytes.resize(size + PAGE, 0);
        }
        let first = (PAGE + PAGE / 2 - lead(&self.bytes, self.start)) % PAGE;
        self.held = first..first + source.read_at(self.start, &mut self.bytes[first..first + size])?.min(size);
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
        if let Ok(mut block) = self.block.try_lock() {
            if block.rest(offset).is_empty() && (buffer.len() <= LARGEST_CACHED_READ || copies_slowly(buffer, offset)) {
                block.load(&self.source, offset, buffer.len())?;
            }
            let count = block.rest(offset).len().min(buffer.len());
            if count > 0 {
                buffer[..count].copy_from_slice(&block.rest(offset)[..count]);
                return Ok(count);
            }
        }
        self.source.read_at(offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        self.source.size()
    }

    fn refresh(&self) {
        if let Ok(mut block) = self.block.try_lock() {
            block.held = 0..0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::read_fully;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn any_reads_give_the_sources_bytes(reads in prop::collection::vec((0u64..21_000, 0usize..10_000), 1..40)) {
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
