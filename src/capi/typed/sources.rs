//! The caller's memory, callbacks and pipes as the core's sources and sinks.

use std::ffi::c_void;
use std::io;

use super::arguments::growable;
use crate::capi::pointer;
use crate::io::{Sink, Source};

/// Reads up to `size` bytes at `offset`. It returns how many came, 0 at the end of the file, or -1 on failure.
pub type FTIFFReadAt =
    Option<unsafe extern "C" fn(user: *mut c_void, offset: u64, buffer: *mut c_void, size: usize) -> i64>;
/// Writes all `size` bytes at `offset`, which may lie past the end. It returns 0, or -1 on failure.
pub type FTIFFWriteAt =
    Option<unsafe extern "C" fn(user: *mut c_void, offset: u64, data: *const c_void, size: usize) -> i32>;
/// Returns the size of the file as it is now, or -1 on failure.
pub type FTIFFGetSize = Option<unsafe extern "C" fn(user: *mut c_void) -> i64>;
/// Takes all of the next `size` bytes. It returns 0, or -1 on failure.
pub type FTIFFWrite = Option<unsafe extern "C" fn(user: *mut c_void, data: *const c_void, size: usize) -> i32>;

/// A file behind the caller's functions. If several threads read the file, they call these at the same time.
#[repr(C)]
pub struct FTIFFCallbacks {
    pub struct_size: usize,
    pub user: *mut c_void,
    pub read_at: FTIFFReadAt,
    /// May be NULL for `FTIFF_READ`.
    pub write_at: FTIFFWriteAt,
    pub size: FTIFFGetSize,
}

growable!(FTIFFCallbacks);

// The header asks the caller for functions that any thread may call.
unsafe impl Send for FTIFFCallbacks {}
unsafe impl Sync for FTIFFCallbacks {}

fn failed(callback: &str) -> io::Error {
    io::Error::other(format!("the {callback} callback failed"))
}

impl Source for FTIFFCallbacks {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let count =
            self.read_at.map(|read| unsafe { read(self.user, offset, buffer.as_mut_ptr().cast(), buffer.len()) });
        let count = count.and_then(|count| usize::try_from(count).ok());
        count.filter(|&count| count <= buffer.len()).ok_or_else(|| failed("read_at"))
    }

    fn size(&self) -> io::Result<u64> {
        self.size.and_then(|size| unsafe { size(self.user) }.try_into().ok()).ok_or_else(|| failed("size"))
    }
}

impl Sink for FTIFFCallbacks {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        let status = self.write_at.map(|write| unsafe { write(self.user, offset, data.as_ptr().cast(), data.len()) });
        if status == Some(0) { Ok(()) } else { Err(failed("write_at")) }
    }
}

/// Memory that the caller keeps until the file is closed. Pages may outlive it, so it is no reference.
pub(super) struct Borrowed(pub *const c_void, pub usize);

unsafe impl Send for Borrowed {}
unsafe impl Sync for Borrowed {}

impl Source for Borrowed {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        unsafe { pointer::bytes(self.0, self.1, "the data") }.map_err(io::Error::other)?.read_at(offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        Ok(self.1 as u64)
    }
}

/// A callback that takes bytes in order.
pub(super) struct Sequential(pub FTIFFWrite, pub *mut c_void);

unsafe impl Send for Sequential {}

impl io::Write for Sequential {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        let status = self.0.map(|write| unsafe { write(self.1, data.as_ptr().cast(), data.len()) });
        if status == Some(0) { Ok(data.len()) } else { Err(failed("write")) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
