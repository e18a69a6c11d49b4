//! Room for a file that is needed only for a while.

use std::io::{self, Read, Write};
use std::sync::{Arc, PoisonError, RwLock};

use super::{Memory, Sink, Source, read_fully};
use crate::sys::{temporary_file, uncancellable};

pub(super) const MOST_IN_MEMORY: u64 = 16 << 20;
const PIECE: usize = 256 << 10;

/// Bytes that are in memory up to 16 MiB, and in a temporary file without a name beyond that. Clones share them.
///
/// TIFF is read out of order, so this is the way to open what comes through a pipe:
///
/// ```no_run
/// use ferrotiff::{Reader, io::Spool};
///
/// let file = Reader::new(Spool::of(std::io::stdin())?, &Default::default())?;
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[derive(Clone)]
pub struct Spool(Arc<RwLock<Store>>);

struct Store {
    bytes: Box<dyn Sink>,
    is_on_disk: bool,
}

impl Default for Spool {
    fn default() -> Self {
        Self(Arc::new(RwLock::new(Store { bytes: Box::new(Memory::default()), is_on_disk: false })))
    }
}

impl Spool {
    /// Reads `stream` to its end.
    pub fn of(mut stream: impl Read) -> io::Result<Self> {
        let (spool, mut piece, mut size) = (Self::default(), vec![0; PIECE], 0);
        loop {
            match stream.read(&mut piece) {
                Ok(0) => return Ok(spool),
                Ok(count) => {
                    spool.write_at(size, &piece[..count])?;
                    size += count as u64;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn with<T>(&self, work: impl FnOnce(&Store) -> T) -> T {
        uncancellable(|| work(&self.0.read().unwrap_or_else(PoisonError::into_inner)))
    }

    #[cfg(test)]
    pub(super) fn is_on_disk(&self) -> bool {
        self.with(|store| store.is_on_disk)
    }

    fn move_to_disk(&self) -> io::Result<()> {
        let mut store = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if !store.is_on_disk {
            let mut file = temporary_file()
                .map_err(|error| io::Error::new(error.kind(), format!("cannot make a temporary file: {error}")))?;
            send(&*store.bytes, &mut file)?;
            *store = Store { bytes: Box::new(file), is_on_disk: true };
        }
        Ok(())
    }
}

/// Writes all of `source` to `output`.
pub(crate) fn send(source: &(impl Source + ?Sized), output: &mut (impl Write + ?Sized)) -> io::Result<()> {
    let (mut piece, mut offset) = (vec![0; PIECE], 0);
    loop {
        match read_fully(source, offset, &mut piece)? {
            0 => return output.flush(),
            count => {
                output.write_all(&piece[..count])?;
                offset += count as u64;
            }
        }
    }
}

impl Source for Spool {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.with(|store| store.bytes.read_at(offset, buffer))
    }

    fn size(&self) -> io::Result<u64> {
        self.with(|store| store.bytes.size())
    }
}

impl Sink for Spool {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        if offset.saturating_add(data.len() as u64) > MOST_IN_MEMORY && !self.with(|store| store.is_on_disk) {
            uncancellable(|| self.move_to_disk())?;
        }
        self.with(|store| store.bytes.write_at(offset, data))
    }
}

impl std::fmt::Debug for Spool {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Spool").finish_non_exhaustive()
    }
}
