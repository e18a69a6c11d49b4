//! A source or sink of the typed interface, with the position that libtiff's I/O functions need.
//!
//! The library itself reads and writes by offset, so that threads need not take turns.

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::io::{Memory, Sink, Source, read_fully};
use crate::{Error, Result, sys};

pub(in crate::capi) struct Stream {
    pub source: Arc<dyn Source>,
    pub sink: Option<Arc<dyn Sink>>,
    /// The sink once more, if it is memory that the program may ask for.
    pub memory: Option<Memory>,
    position: AtomicU64,
    is_ended: AtomicBool,
}

impl Stream {
    pub fn reading(source: Arc<dyn Source>) -> Self {
        Self { source, sink: None, memory: None, position: 0.into(), is_ended: false.into() }
    }

    pub fn writing(sink: Arc<dyn Sink>) -> Self {
        Self { sink: Some(sink.clone()), ..Self::reading(sink) }
    }

    pub fn in_memory(memory: Memory) -> Self {
        Self { memory: Some(memory.clone()), ..Self::writing(Arc::new(memory)) }
    }

    /// Ends the file, and has a pipe send its bytes if the file `is_whole`. Only the first call counts.
    pub fn end(&self, is_whole: bool) -> Result<()> {
        match self.sink.as_ref().filter(|_| !self.is_ended.swap(true, Relaxed) && is_whole) {
            Some(sink) => sink.finish().map_err(|error| Error::from(error).at("cannot complete the file")),
            None => Ok(()),
        }
    }

    pub(super) fn seek(&self, offset: u64, whence: c_int) -> io::Result<u64> {
        let position = offset.wrapping_add(match whence {
            sys::SEEK_CUR => self.position.load(Relaxed),
            sys::SEEK_END => self.source.size()?,
            _ => 0,
        });
        self.position.store(position, Relaxed);
        Ok(position)
    }
}

impl io::Read for &Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = read_fully(&*self.source, self.position.load(Relaxed), buffer)?;
        self.position.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}

impl io::Write for &Stream {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.sink.as_ref().ok_or(io::ErrorKind::Unsupported)?.write_at(self.position.load(Relaxed), data)?;
        self.position.fetch_add(data.len() as u64, Relaxed);
        Ok(data.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
