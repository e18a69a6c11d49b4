//! Files in memory.

use std::io;
use std::sync::{Arc, PoisonError, RwLock};

use super::{Sink, Source};

fn copy_from(bytes: &[u8], offset: u64, buffer: &mut [u8]) -> usize {
    let rest = usize::try_from(offset).ok().and_then(|at| bytes.get(at..)).unwrap_or_default();
    let count = rest.len().min(buffer.len());
    buffer[..count].copy_from_slice(&rest[..count]);
    count
}

macro_rules! byte_sources {
    ($($bytes:ty),*) => {$(
        impl Source for $bytes {
            fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
                Ok(copy_from(self, offset, buffer))
            }

            fn size(&self) -> io::Result<u64> {
                Ok(self.len() as u64)
            }
        }
    )*};
}

byte_sources!(Vec<u8>, Arc<[u8]>, &[u8]);

/// A file in memory that grows as it is written. Clones share the bytes, so keep one to get at them afterwards.
#[derive(Clone, Debug, Default)]
pub struct Memory(Arc<RwLock<Vec<u8>>>);

impl Memory {
    /// Takes the bytes, leaving the file empty.
    pub fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.0.write().unwrap_or_else(PoisonError::into_inner))
    }
}

impl From<Vec<u8>> for Memory {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Arc::new(RwLock::new(bytes)))
    }
}

impl Source for Memory {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).read_at(offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).size()
    }
}

impl Sink for Memory {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        let mut bytes = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let start = usize::try_from(offset).map_err(|_| io::ErrorKind::OutOfMemory)?;
        let growth = start.saturating_add(data.len()).saturating_sub(bytes.len());
        bytes.try_reserve(growth)?;
        if bytes.len() < start {
            bytes.resize(start, 0);
        }
        let (over, beyond) = data.split_at(data.len().min(bytes.len() - start));
        bytes[start..start + over.len()].copy_from_slice(over);
        bytes.extend_from_slice(beyond);
        Ok(())
    }
}
