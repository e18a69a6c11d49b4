//! The file behind a handle: a descriptor, the program's own I/O functions, or a source of the typed interface.

mod own_procs;
mod stream;

use std::ffi::{c_int, c_void};
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

pub(super) use own_procs::{never_map, never_unmap};
pub(super) use stream::Stream;

use super::types::*;
use crate::io::{Sink, Source};
use crate::sync::{CheckedGuard, CheckedMutex};
use crate::sys::{self, Access, Descriptor};

#[derive(Clone, Copy)]
pub(super) struct Procs {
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
pub(super) struct Client(Arc<State>);

struct State {
    procs: Procs,
    data: AtomicPtr<c_void>,
    kind: Kind,
    /// Keeps a seek and its read together while the typed interface reads from many threads. A function of the
    /// program's that calls the library again holds it already, and goes on without it.
    ///
    /// It holds the offset at which [`Sink::end`] has left the position, until the library moves that again.
    position: CheckedMutex<Option<u64>>,
    /// The last write may have left the position elsewhere than at the end of the file.
    is_displaced: AtomicBool,
    /// The library opened the file, and the program has not asked for a way to it, so nobody can see the position.
    is_private: AtomicBool,
}

enum Kind {
    /// The data is a file descriptor, which needs no seek before a read or a write.
    Descriptor,
    Callbacks,
    Stream(Arc<Stream>),
}

impl Client {
    fn new(procs: Procs, data: thandle_t, kind: Kind) -> Self {
        let (position, is_displaced, is_private) = Default::default();
        Self(Arc::new(State { procs, data: data.into(), kind, position, is_displaced, is_private }))
    }

    /// # Safety
    /// The functions can be called with `data` until the client is closed, and behave as their types say.
    pub unsafe fn of_callbacks(procs: Procs, data: thandle_t) -> Self {
        Self::new(procs, data, Kind::Callbacks)
    }

    pub fn of_descriptor(descriptor: Descriptor) -> Self {
        Self::new(own_procs::FOR_DESCRIPTOR, std::ptr::without_provenance_mut(descriptor.0 as usize), Kind::Descriptor)
    }

    /// Opens the file at `path`. With `is_inherited`, programs that the process starts get its descriptor too.
    pub fn open(path: &Path, access: Access, is_inherited: bool) -> io::Result<Self> {
        let client = Self::of_descriptor(Descriptor::open(path, access, is_inherited)?);
        client.0.is_private.store(true, Relaxed);
        Ok(client)
    }

    /// Notes that the program can reach the file from now on, and puts the position where it expects it.
    pub fn reveal(&self) {
        self.0.is_private.store(false, Relaxed);
        self.rest_at_end();
    }

    /// The client's data owns a share of the stream until its close function is called.
    pub fn of_stream(stream: Arc<Stream>) -> Self {
        Self::new(own_procs::FOR_STREAM, Arc::into_raw(stream.clone()).cast_mut().cast(), Kind::Stream(stream))
    }

    pub fn procs(&self) -> &Procs {
        &self.0.procs
    }

    pub fn data(&self) -> thandle_t {
        self.0.data.load(Relaxed)
    }

    /// # Safety
    /// The client's functions can be called with the new `data`.
    pub unsafe fn replace_data(&self, data: thandle_t) -> thandle_t {
        self.0.data.swap(data, Relaxed)
    }

    pub fn descriptor(&self) -> Option<Descriptor> {
        matches!(self.0.kind, Kind::Descriptor).then(|| own_procs::descriptor_in(self.data()))
    }

    pub fn stream(&self) -> Option<&Stream> {
        if let Kind::Stream(stream) = &self.0.kind { Some(stream) } else { None }
    }

    /// Closes the file. The other clones must not be used afterwards.
    pub fn close(self) -> io::Result<()> {
        if let Some(descriptor) = self.descriptor() {
            return descriptor.close();
        }
        let (close, data) = (self.procs().close, self.data());
        // The function may never return, and nothing is to be left allocated then.
        drop(self);
        // SAFETY: whoever made the client promised that the function takes the data. Its result is ignored, since many
        // programs return anything at all.
        close.inspect(|close| _ = unsafe { close(data) });
        Ok(())
    }

    /// Moves the position to the end of the file, if a write has left it elsewhere.
    ///
    /// Programs write bytes of their own behind the header or the last strip, and take the position for the size.
    pub fn rest_at_end(&self) {
        if self.0.is_displaced.load(Relaxed) && !self.0.is_private.load(Relaxed) {
            self.0.is_displaced.store(false, Relaxed);
            // The library seeks before each write, so a failure here loses nothing.
            _ = self.end();
        }
    }

    /// Locks the position in order to move it.
    fn take_position(&self) -> Option<CheckedGuard<'_, Option<u64>>> {
        self.0.position.lock().map(|mut position| {
            *position = None;
            position
        })
    }

    fn seek(&self, offset: u64, whence: c_int) -> Option<u64> {
        let seek = self.procs().seek?;
        // SAFETY: whoever made the client promised that the function takes the data.
        sys::call_out(|| unsafe { seek(self.data(), offset, whence) }).ok().filter(|&at| at <= i64::MAX as u64)
    }

    fn go_to(&self, offset: u64) -> io::Result<()> {
        let has_arrived = self.seek(offset, sys::SEEK_SET) == Some(offset);
        if has_arrived { Ok(()) } else { Err(io::Error::new(io::ErrorKind::NotSeekable, "the seek function failed")) }
    }

    /// Calls the read function once.
    fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        let (start, len) = (buffer.as_mut_ptr().cast(), buffer.len());
        // SAFETY: the function takes the data, and fills no more of the buffer than its length.
        transferred(len, || self.procs().read.map(|read| unsafe { read(self.data(), start, len as tmsize_t) }))
    }

    /// Calls the write function once.
    fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        let (start, len) = (bytes.as_ptr().cast_mut().cast(), bytes.len());
        // SAFETY: the function takes the data, and only reads the bytes, though its type allows more.
        transferred(len, || self.procs().write.map(|write| unsafe { write(self.data(), start, len as tmsize_t) }))
    }
}

/// Runs a read or a write of `len` bytes, and gives its count or the cause of its failure.
fn transferred(len: usize, transfer: impl FnOnce() -> Option<tmsize_t> + Copy) -> io::Result<usize> {
    let (count, cause) = sys::watch_errno(|| sys::call_out(transfer));
    let count = count?.and_then(|count| usize::try_from(count).ok()).map(|count| count.min(len));
    count.ok_or_else(|| cause.unwrap_or_else(|| io::Error::other("the caller's I/O function failed")))
}

impl Source for Client {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(descriptor) = self.descriptor() {
            return descriptor.read_once(Some(offset), buffer);
        }
        let _position = self.take_position();
        let read = |buffer: &mut [u8]| self.go_to(offset).and_then(|()| self.read(buffer));
        let outcome = read(buffer);
        if matches!(outcome, Ok(1..)) {
            return outcome;
        }
        // Programs that read from memory often refuse to seek past their end, or to read across it.
        match self.size().ok().filter(|&size| size > 0).map(|size| size.saturating_sub(offset)) {
            Some(0) => Ok(0),
            Some(left) if left < buffer.len() as u64 => read(&mut buffer[..left as usize]),
            _ => outcome,
        }
    }

    fn size(&self) -> io::Result<u64> {
        let (_position, size) = (self.take_position(), self.procs().size.ok_or(io::ErrorKind::Unsupported)?);
        // SAFETY: whoever made the client promised that the function takes the data.
        sys::call_out(|| unsafe { size(self.data()) })
    }
}

/// Writes all of `data` through `write`, which also gets the number of bytes that are written already.
fn write_all(data: &[u8], write: impl Fn(u64, &[u8]) -> io::Result<usize>) -> io::Result<()> {
    let mut done = 0;
    while done < data.len() {
        match write(done as u64, &data[done..]) {
            Ok(0) => return Err(io::Error::new(io::ErrorKind::WriteZero, "the write function took nothing")),
            Ok(count) => done += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

impl Sink for Client {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        self.0.is_displaced.store(true, Relaxed);
        if let Some(descriptor) = self.descriptor() {
            return write_all(data, |done, rest| descriptor.write_once(Some(offset + done), rest));
        }
        let _position = self.take_position();
        self.go_to(offset).and_then(|()| write_all(data, |_, rest| self.write(rest)))
    }

    /// Leaves the position behind the data.
    ///
    /// Does not seek again: tiff2pdf has strips written into its PDF through a seek function that always returns 0.
    fn write_at_end(&self, end: u64, data: &[u8]) -> io::Result<()> {
        let mut position = self.0.position.lock();
        // Another thread may have moved the position since this one found the end.
        if position.as_deref_mut().is_some_and(|position| position.take() != Some(end)) {
            drop(position);
            return self.write_at(end, data);
        }
        self.0.is_displaced.store(false, Relaxed);
        match self.descriptor() {
            Some(descriptor) => write_all(data, |done, rest| descriptor.write_on(end + done, rest)),
            None => write_all(data, |_, rest| self.write(rest)),
        }
    }

    fn end(&self) -> io::Result<u64> {
        let mut position = self.0.position.lock();
        let end = match self.descriptor() {
            Some(descriptor) => descriptor.seek(0, sys::SEEK_END).ok(),
            None => self.seek(0, sys::SEEK_END),
        };
        if let Some(position) = position.as_deref_mut() {
            *position = end;
        }
        end.ok_or_else(|| io::Error::new(io::ErrorKind::NotSeekable, "seeking failed"))
    }
}
