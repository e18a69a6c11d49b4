//! Memory, streams and `errno`, which belong to the program's C runtime. `runtime.c` says which that is.

use std::ffi::{c_int, c_void};
use std::io::{self, ErrorKind};

unsafe extern "C" {
    #[link_name = "ferrotiff_malloc"]
    pub(crate) fn malloc(size: usize) -> *mut c_void;
    #[link_name = "ferrotiff_calloc"]
    pub(crate) fn calloc(count: usize, size: usize) -> *mut c_void;
    #[link_name = "ferrotiff_realloc"]
    pub(crate) fn realloc(memory: *mut c_void, size: usize) -> *mut c_void;
    #[link_name = "ferrotiff_free"]
    pub(crate) fn free(memory: *mut c_void);
    #[link_name = "ferrotiff_fwrite"]
    pub(crate) fn fwrite(data: *const c_void, size: usize, count: usize, stream: *mut libc::FILE) -> usize;
    safe fn ferrotiff_replace_errno(value: c_int) -> c_int;
}

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn GetLastError() -> u32;
    safe fn SetLastError(code: u32);
}

/// The standard library takes every number for one of Windows' own, which `errno` is not.
fn error_of(errno: c_int) -> io::Error {
    match errno {
        libc::EINTR => ErrorKind::Interrupted.into(),
        libc::ENOSPC => ErrorKind::StorageFull.into(),
        libc::EFBIG => ErrorKind::FileTooLarge.into(),
        libc::EACCES | libc::EPERM => ErrorKind::PermissionDenied.into(),
        libc::EPIPE => ErrorKind::BrokenPipe.into(),
        libc::ENOMEM => ErrorKind::OutOfMemory.into(),
        _ => io::Error::other(format!("the caller's I/O function failed with errno {errno}")),
    }
}

/// Runs a function of the program's, and also gives the error that it left in `errno` or else for `GetLastError`.
///
/// An older `errno` is not taken for the function's, and is there again afterwards.
pub(crate) fn watch_errno<T>(call: impl FnOnce() -> T) -> (T, Option<io::Error>) {
    let before = ferrotiff_replace_errno(0);
    SetLastError(0);
    let result = call();
    let code = GetLastError();
    match ferrotiff_replace_errno(before) {
        0 => (result, (code != 0).then(|| io::Error::from_raw_os_error(code.cast_signed()))),
        after => {
            ferrotiff_replace_errno(after);
            (result, Some(error_of(after)))
        }
    }
}
