//! The file behind a handle: a descriptor, or the caller's own functions.

mod descriptor;
mod turn;

use std::ffi::{c_int, c_void};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

pub(crate) use descriptor::{map as never_map, open as open_descriptor, unmap as never_unmap};

use super::types::*;
use crate::io::{Sink, Source};

#[derive(Clone, Copy)]
pub(crate) struct Procs {
    pub read: TIFFReadWriteProc,
    pub write: TIFFReadWriteProc,
    pub seek: TIFFSeekProc,
    pub close: TIFFCloseProc,
    pub size: TIFFSizeProc,
    pub map: TIFFMapFileProc,
    pub unmap: TIFFUnmapFileProc,
}

/// Clones share the file.
#[derive(Clone)]
pub(crate) struct Client(Arc<Shared>);

struct Shared {
    procs: Procs,
    data: AtomicPtr<c_void>,
    /// The data is a file descriptor, which needs no seek before a read or a write.
    is_descriptor: bool,
    /// Keeps a seek and its read together when the typed API reads from many threads.
    turn: turn::Turn,
}

impl Client {
    /// The functions must stay callable with `data` until the handle is closed.
    pub unsafe fn new(procs: Procs, data: thandle_t) -> Self {
        Self(Arc::new(Shared { procs, data: data.into(), is_descriptor: false, turn: Default::default() }))
    }

    pub fn of_descriptor(fd: c_int) -> Self {
        let data = descriptor::as_data(fd).into();
        Self(Arc::new(Shared { procs: descriptor::PROCS, data, is_descriptor: true, turn: Default::default() }))
    }

    pub fn procs(&self) -> &Procs {
        &self.0.procs
    }

    pub fn data(&self) -> thandle_t {
        self.0.data.load(Relaxed)
    }

    pub fn replace_data(&self, data: thandle_t) -> thandle_t {
        self.0.data.swap(data, Relaxed)
    }

    pub fn is_descriptor(&self) -> bool {
        self.0.is_descriptor
    }

    pub fn close(&self) -> io::Result<()> {
        let status = self.procs().close.map_or(0, |close| unsafe { close(self.data()) });
        // Many clients return anything at all from theirs.
        if status != 0 && self.is_descriptor() { Err(io::Error::last_os_error()) } else { Ok(()) }
    }

    fn seek(&self, offset: u64, whence: c_int) -> Option<u64> {
        self.procs().seek.map(|seek| unsafe { seek(self.data(), offset, whence) }).filter(|&at| at <= i64::MAX as u64)
    }

    fn go_to(&self, offset: u64) -> io::Result<()> {
        let has_arrived = self.seek(offset, libc::SEEK_SET) == Some(offset);
        if has_arrived { Ok(()) } else { Err(io::Error::new(io::ErrorKind::NotSeekable, "the seek function failed")) }
    }

    /// Calls the read or the write function once.
    fn transfer(&self, proc: TIFFReadWriteProc, bytes: *mut u8, len: usize) -> io::Result<usize> {
        descriptor::clear_errno();
        let count = proc.map_or(-1, |proc| unsafe { proc(self.data(), bytes.cast(), len as tmsize_t) });
        usize::try_from(count).map(|count| count.min(len)).map_err(|_| match io::Error::last_os_error() {
            error if error.raw_os_error() == Some(0) => io::Error::other("the caller's I/O function failed"),
            error => error,
        })
    }
}

impl Source for Client {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        if self.is_descriptor() {
            return Source::read_at(&*descriptor::file(self.data())?, offset, buffer);
        }
        let _turn = self.0.turn.take();
        match self.go_to(offset).and_then(|()| self.transfer(self.procs().read, buffer.as_mut_ptr(), buffer.len())) {
            // Clients that read from memory often refuse to seek or read past their end.
            Err(_) if self.size().is_ok_and(|size| size > 0 && offset >= size) => Ok(0),
            outcome => outcome,
        }
    }

    fn size(&self) -> io::Result<u64> {
        let _turn = self.0.turn.take();
        self.procs().size.map(|size| unsafe { size(self.data()) }).ok_or_else(|| io::ErrorKind::Unsupported.into())
    }
}

impl Sink for Client {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        if self.is_descriptor() {
            return descriptor::file(self.data())?.write_at(offset, data);
        }
        let _turn = self.0.turn.take();
        self.go_to(offset).and_then(|()| self.write_at_end(offset, data))
    }

    /// No second seek: tiff2pdf has strips written into its PDF through a seek function that always returns 0.
    fn write_at_end(&self, end: u64, mut data: &[u8]) -> io::Result<()> {
        if self.is_descriptor() {
            return self.write_at(end, data);
        }
        while !data.is_empty() {
            match self.transfer(self.procs().write, data.as_ptr().cast_mut(), data.len()) {
                Ok(0) => return Err(io::Error::new(io::ErrorKind::WriteZero, "the write function took nothing")),
                Ok(count) => data = &data[count..],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn end(&self) -> io::Result<u64> {
        let _turn = (!self.is_descriptor()).then(|| self.0.turn.take());
        self.seek(0, libc::SEEK_END).ok_or_else(|| io::Error::new(io::ErrorKind::NotSeekable, "seeking failed"))
    }
}
