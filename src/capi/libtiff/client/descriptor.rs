//! File descriptors. This is the façade's only platform code.

#[cfg(not(unix))]
compile_error!("the C interface has no file layer for this platform yet; build without the `capi` feature");

use std::ffi::{CStr, c_int, c_void};
use std::fs::File;
use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;

use super::Procs;
use crate::capi::libtiff::types::{thandle_t, tmsize_t, toff_t};

/// What `TIFFGetReadProc` and its kin give for a descriptor.
pub(super) const PROCS: Procs = Procs {
    read: Some(read),
    write: Some(write),
    seek: Some(seek),
    close: Some(close),
    size: Some(size),
    map: Some(map),
    unmap: Some(unmap),
};

pub(crate) fn open(path: &CStr, flags: c_int) -> io::Result<c_int> {
    loop {
        match unsafe { libc::open(path.as_ptr(), flags, 0o666) } {
            -1 if io::Error::last_os_error().kind() == io::ErrorKind::Interrupted => {}
            -1 => return Err(io::Error::last_os_error()),
            fd => return Ok(fd),
        }
    }
}

pub(super) fn as_data(fd: c_int) -> thandle_t {
    std::ptr::without_provenance_mut(fd as usize)
}

fn fd(data: thandle_t) -> c_int {
    data.addr() as c_int
}

pub(super) fn file(data: thandle_t) -> io::Result<ManuallyDrop<File>> {
    match fd(data) {
        ..0 => Err(io::Error::from_raw_os_error(libc::EBADF)),
        fd => Ok(ManuallyDrop::new(unsafe { File::from_raw_fd(fd) })),
    }
}

/// So that a stale `errno` is not taken for the cause when a client's function fails without setting it.
pub(super) fn clear_errno() {
    #[cfg(target_os = "linux")]
    let errno = unsafe { libc::__errno_location() };
    #[cfg(not(target_os = "linux"))]
    let errno = unsafe { libc::__error() };
    unsafe { crate::capi::pointer::put(errno, 0) }
}

unsafe extern "C-unwind" fn read(data: thandle_t, buffer: *mut c_void, size: tmsize_t) -> tmsize_t {
    unsafe { libc::read(fd(data), buffer, size as usize) }
}

unsafe extern "C-unwind" fn write(data: thandle_t, buffer: *mut c_void, size: tmsize_t) -> tmsize_t {
    unsafe { libc::write(fd(data), buffer, size as usize) }
}

unsafe extern "C-unwind" fn seek(data: thandle_t, offset: toff_t, whence: c_int) -> toff_t {
    unsafe { libc::lseek(fd(data), offset as libc::off_t, whence) as toff_t }
}

unsafe extern "C-unwind" fn close(data: thandle_t) -> c_int {
    unsafe { libc::close(fd(data)) }
}

extern "C-unwind" fn size(data: thandle_t) -> toff_t {
    file(data).and_then(|file| file.metadata()).map_or(0, |metadata| metadata.len())
}

pub(crate) extern "C-unwind" fn map(_: thandle_t, _: *mut *mut c_void, _: *mut toff_t) -> c_int {
    0
}

pub(crate) extern "C-unwind" fn unmap(_: thandle_t, _: *mut c_void, _: toff_t) {}
