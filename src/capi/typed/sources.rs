//! The caller's memory, callbacks and pipes as the core's sources and sinks.

use std::ffi::c_void;
use std::io;

use bytemuck::Zeroable;

use super::structs::growable;
use crate::capi::pointer::{self, Address, UserData};
use crate::io::{Sink, Source, Spool};
use crate::sys::uncancellable;
use crate::{Error, Result};

/// Reads up to `size` bytes at `offset`. It returns how many came, 0 at the end of the file, or -1 on failure.
pub type FTIFFReadAt =
    Option<unsafe extern "C" fn(user: UserData, offset: u64, buffer: *mut c_void, size: usize) -> i64>;
/// Writes all `size` bytes at `offset`, which may lie past the end. It returns 0, or -1 on failure.
pub type FTIFFWriteAt =
    Option<unsafe extern "C" fn(user: UserData, offset: u64, data: *const c_void, size: usize) -> i32>;
/// Returns the size of the file as it is now, or -1 on failure.
pub type FTIFFGetSize = Option<extern "C" fn(user: UserData) -> i64>;
/// Reads up to `size` of the next bytes. It returns how many came, 0 at the end, or -1 on failure.
pub type FTIFFRead = Option<unsafe extern "C" fn(user: UserData, buffer: *mut c_void, size: usize) -> i64>;
/// Writes all of the next `size` bytes. It returns 0, or -1 on failure.
pub type FTIFFWrite = Option<unsafe extern "C" fn(user: UserData, data: *const c_void, size: usize) -> i32>;

/// A file that the library reaches through the caller's functions. If several threads read the file, they call these at
/// the same time.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFCallbacks {
    pub struct_size: usize,
    pub user: UserData,
    pub read_at: FTIFFReadAt,
    /// May be NULL for `FTIFF_READ`.
    pub write_at: FTIFFWriteAt,
    pub size: FTIFFGetSize,
}

growable!(FTIFFCallbacks);

fn failed(callback: &str) -> io::Error {
    io::Error::other(format!("the {callback} callback failed"))
}

// The callbacks' types do not unwind, so a thread must not be cancelled in them, even during one of libtiff's calls.
impl Source for FTIFFCallbacks {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let (start, len) = (buffer.as_mut_ptr().cast(), buffer.len());
        // SAFETY: the callback writes at most `size` bytes, which is the buffer's length.
        let count = self.read_at.map(|read| uncancellable(|| unsafe { read(self.user, offset, start, len) }));
        let count = count.and_then(|count| usize::try_from(count).ok());
        count.filter(|&count| count <= buffer.len()).ok_or_else(|| failed("read_at"))
    }

    fn size(&self) -> io::Result<u64> {
        self.size.and_then(|size| uncancellable(|| size(self.user)).try_into().ok()).ok_or_else(|| failed("size"))
    }
}

impl Sink for FTIFFCallbacks {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        let (start, len) = (data.as_ptr().cast(), data.len());
        // SAFETY: the callback reads `size` bytes, which is the data's length.
        let status = self.write_at.map(|write| uncancellable(|| unsafe { write(self.user, offset, start, len) }));
        if status == Some(0) { Ok(()) } else { Err(failed("write_at")) }
    }
}

/// The caller's memory as a source. It holds no slice, because pages may outlive the memory.
pub(super) struct BorrowedMemory {
    start: Address<u8>,
    size: usize,
}

impl BorrowedMemory {
    /// # Safety
    /// `bytes` stay valid and unchanged as long as the source is read.
    pub unsafe fn new(bytes: &[u8]) -> Self {
        Self { start: Address(bytes.as_ptr()), size: bytes.len() }
    }
}

impl Source for BorrowedMemory {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        // SAFETY: `new` was promised that the bytes are still there, and that no thread changes them.
        let bytes = unsafe { pointer::input(self.start.0, self.size, "the data") };
        bytes.map_err(io::Error::other)?.read_at(offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        Ok(self.size as u64)
    }
}

/// A callback that gives bytes in order.
struct Incoming(FTIFFRead, UserData);

impl io::Read for Incoming {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (start, len) = (buffer.as_mut_ptr().cast(), buffer.len());
        // SAFETY: the callback writes at most `size` bytes, which is the buffer's length.
        let count = self.0.map(|read| uncancellable(|| unsafe { read(self.1, start, len) }));
        count.and_then(|count| count.try_into().ok()).filter(|&count| count <= len).ok_or_else(|| failed("read"))
    }
}

/// Keeps all that `read` gives.
pub(super) fn spool(read: FTIFFRead, user: UserData) -> Result<Spool> {
    read.ok_or_else(|| Error::usage("the read callback is NULL"))?;
    Ok(Spool::of(Incoming(read, user))?)
}

/// A callback that takes bytes in order.
pub(super) struct Sequential(pub FTIFFWrite, pub UserData);

impl io::Write for Sequential {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        // SAFETY: the callback reads `size` bytes, which is the data's length.
        let status = self.0.map(|write| uncancellable(|| unsafe { write(self.1, data.as_ptr().cast(), data.len()) }));
        if status == Some(0) { Ok(data.len()) } else { Err(failed("write")) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
