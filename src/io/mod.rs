//! Positional sources and sinks. Nothing has a cursor, so any number of threads may read one source.

mod cache;
mod file;
mod memory;
mod pipe;
mod replacement;
mod spool;

use std::io;

pub(crate) use cache::Cached;
pub use memory::Memory;
pub use pipe::Pipe;
pub use replacement::Replacement;
pub(crate) use replacement::Staged;
pub use spool::Spool;
pub(crate) use spool::send;

/// Bytes that can be read at any position.
pub trait Source: Send + Sync {
    /// Reads at `offset` and returns how many bytes came. That may be fewer than asked; 0 means the end.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize>;

    /// How many bytes there are.
    fn size(&self) -> io::Result<u64>;

    /// Drops whatever is remembered of the bytes, since someone else may have changed them.
    fn refresh(&self) {}
}

/// Bytes that can also be written at any position.
pub trait Sink: Source {
    /// Writes all of `data` at `offset`, or fails.
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()>;

    /// Where appended bytes go.
    fn end(&self) -> io::Result<u64> {
        self.size()
    }

    /// [`Self::write_at`] the offset that [`Self::end`] has just given, where a sink with a cursor already stands.
    fn write_at_end(&self, end: u64, data: &[u8]) -> io::Result<()> {
        self.write_at(end, data)
    }

    /// Called once, when the file is complete.
    fn finish(&self) -> io::Result<()> {
        Ok(())
    }
}

/// Reads until `buffer` is full or the source ends, and returns how many bytes came.
pub(crate) fn read_fully(source: &(impl Source + ?Sized), offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        // No file reaches this far, and the system calls take signed offsets.
        let Some(at) = offset.checked_add(filled as u64).filter(|&at| at < 1 << 62) else { break };
        match source.read_at(at, &mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count.min(buffer.len() - filled),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
