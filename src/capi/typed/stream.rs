//! A source or sink behind libtiff's I/O functions, for `TIFFClose` and for programs that call `TIFFGetReadProc`.
//!
//! The library itself reads and writes by position, past these, so that threads need not take turns.

use std::ffi::{c_int, c_void};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::capi::libtiff::{Client, Procs, never_map, never_unmap};
use crate::capi::{guard, pointer};
use crate::io::{Sink, Source, read_fully};
use crate::{Error, Result};

pub(super) struct Stream {
    pub source: Arc<dyn Source>,
    pub sink: Option<Arc<dyn Sink>>,
    position: AtomicU64,
    is_ended: AtomicBool,
}

impl Stream {
    pub fn reading(source: Arc<dyn Source>) -> Self {
        Self { source, sink: None, position: 0.into(), is_ended: false.into() }
    }

    pub fn writing(sink: Arc<dyn Sink>) -> Self {
        Self { sink: Some(sink.clone()), ..Self::reading(sink) }
    }

    /// The client owns a share of the stream until it is closed.
    pub fn client(self: &Arc<Self>) -> Client {
        let procs = Procs {
            read: Some(read),
            write: Some(write),
            seek: Some(seek),
            close: Some(close),
            size: Some(size),
            map: Some(never_map),
            unmap: Some(never_unmap),
        };
        unsafe { Client::new(procs, Arc::into_raw(self.clone()).cast_mut().cast()) }
    }

    /// Only the first call counts. A pipe sends its bytes if the file `is_whole`.
    pub fn end(&self, is_whole: bool) -> Result<()> {
        match self.sink.as_ref().filter(|_| !self.is_ended.swap(true, Relaxed) && is_whole) {
            Some(sink) => sink.finish().map_err(|error| Error::from(error).at("cannot send the file")),
            None => Ok(()),
        }
    }

    fn advance(&self, count: usize) -> isize {
        self.position.fetch_add(count as u64, Relaxed);
        count as isize
    }
}

unsafe fn with<T>(data: *mut c_void, failure: T, work: impl FnOnce(&Stream) -> Result<T>) -> T {
    guard::catching(|| work(unsafe { pointer::reference(data.cast(), "the client data") }?)).unwrap_or(failure)
}

unsafe extern "C-unwind" fn read(data: *mut c_void, buffer: *mut c_void, size: isize) -> isize {
    let read = |stream: &Stream| {
        let buffer = unsafe { pointer::bytes_mut(buffer, size as usize, "the buffer") }?;
        Ok(stream.advance(read_fully(&*stream.source, stream.position.load(Relaxed), buffer)?))
    };
    unsafe { with(data, -1, read) }
}

unsafe extern "C-unwind" fn write(data: *mut c_void, buffer: *mut c_void, size: isize) -> isize {
    let write = |stream: &Stream| {
        let Some(sink) = &stream.sink else { return Ok(-1) };
        sink.write_at(stream.position.load(Relaxed), unsafe { pointer::bytes(buffer, size as usize, "the buffer") }?)?;
        Ok(stream.advance(size as usize))
    };
    unsafe { with(data, -1, write) }
}

unsafe extern "C-unwind" fn seek(data: *mut c_void, offset: u64, whence: c_int) -> u64 {
    let seek = |stream: &Stream| {
        let position = offset.wrapping_add(match whence {
            libc::SEEK_CUR => stream.position.load(Relaxed),
            libc::SEEK_END => stream.source.size()?,
            _ => 0,
        });
        stream.position.store(position, Relaxed);
        Ok(position)
    };
    unsafe { with(data, u64::MAX, seek) }
}

unsafe extern "C-unwind" fn size(data: *mut c_void) -> u64 {
    unsafe { with(data, 0, |stream| Ok(stream.source.size()?)) }
}

unsafe extern "C-unwind" fn close(data: *mut c_void) -> c_int {
    guard::without_handle(c"TIFFClose", -1, || unsafe { Arc::<Stream>::from_raw(data.cast()) }.end(true).map(|()| 0))
}
