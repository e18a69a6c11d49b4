//! File descriptors on Unix.

use std::ffi::{CString, c_char, c_int};
use std::fs::File;
use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use crate::sys::descriptor::LONGEST_TRANSFER;
use crate::sys::{Access, Descriptor, call_out, uncancellable};

// A thread may be cancelled in these, which unwinds, so the declarations of the `libc` crate will not do.
// With glibc on 32 bits the plain names stop at 2 GiB. The other systems have 64-bit offsets under them.
unsafe extern "C-unwind" {
    #[cfg_attr(all(target_os = "linux", target_env = "gnu"), link_name = "open64")]
    fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    #[cfg_attr(all(target_os = "linux", target_env = "gnu"), link_name = "pread64")]
    fn pread(descriptor: c_int, buffer: *mut u8, len: usize, offset: i64) -> isize;
    #[cfg_attr(all(target_os = "linux", target_env = "gnu"), link_name = "pwrite64")]
    fn pwrite(descriptor: c_int, data: *const u8, len: usize, offset: i64) -> isize;
    fn read(descriptor: c_int, buffer: *mut u8, len: usize) -> isize;
    fn write(descriptor: c_int, data: *const u8, len: usize) -> isize;
    #[cfg_attr(all(target_os = "linux", target_env = "gnu"), link_name = "lseek64")]
    safe fn lseek(descriptor: c_int, offset: i64, whence: c_int) -> i64;
}

/// Makes a system call at which the thread may be cancelled. A negative result stands for the error in `errno`.
fn cancellable(call: impl FnOnce() -> isize + Copy) -> io::Result<usize> {
    call_out(call)?.try_into().map_err(|_| io::Error::last_os_error())
}

impl Access {
    fn flags(self) -> c_int {
        match self {
            Self::Read | Self::Update => self.mode(),
            Self::Write => self.mode() | libc::O_CREAT | libc::O_TRUNC,
            Self::Append => self.mode() | libc::O_CREAT,
        }
    }
}

impl Descriptor {
    /// Opens the file at `path`. With `is_inherited`, programs that the process starts get the descriptor too.
    pub fn open(path: &Path, access: Access, is_inherited: bool) -> io::Result<Self> {
        let path = CString::new(path.as_os_str().as_bytes())?;
        let flags = access.flags() | if is_inherited { 0 } else { libc::O_CLOEXEC };
        loop {
            // SAFETY: the path ends in a NUL, and the permissions that O_CREAT needs are given.
            match cancellable(|| unsafe { open(path.as_ptr(), flags, 0o666) } as isize) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return outcome.map(|descriptor| Self(descriptor as c_int)),
            }
        }
    }

    /// Reads once: at `offset`, or else at the descriptor's position, which then moves on.
    pub fn read_once(self, offset: Option<u64>, buffer: &mut [u8]) -> io::Result<usize> {
        let (start, len) = (buffer.as_mut_ptr(), buffer.len().min(LONGEST_TRANSFER));
        // SAFETY: either call fills no more of the buffer than its length.
        cancellable(|| unsafe {
            match offset {
                Some(offset) => pread(self.0, start, len, offset.cast_signed()),
                None => read(self.0, start, len),
            }
        })
    }

    /// Writes once: at `offset`, or else at the descriptor's position, which then moves on.
    pub fn write_once(self, offset: Option<u64>, data: &[u8]) -> io::Result<usize> {
        let (start, len) = (data.as_ptr(), data.len().min(LONGEST_TRANSFER));
        // SAFETY: either call reads no more of the data than its length.
        cancellable(|| unsafe {
            match offset {
                Some(offset) => pwrite(self.0, start, len, offset.cast_signed()),
                None => write(self.0, start, len),
            }
        })
    }

    /// Writes once at `position`, to which the library has moved the descriptor, and leaves that behind the data.
    pub fn write_on(self, _position: u64, data: &[u8]) -> io::Result<usize> {
        self.write_once(None, data)
    }

    pub fn size(self) -> io::Result<u64> {
        if self.0 < 0 {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        // SAFETY: the number is not -1, and the `File` is never dropped, so the descriptor stays its owner's.
        Ok(ManuallyDrop::new(unsafe { File::from_raw_fd(self.0) }).metadata()?.len())
    }

    /// Works like `lseek`: a negative offset is given in two's complement.
    pub fn seek(self, offset: u64, whence: c_int) -> io::Result<u64> {
        lseek(self.0, offset.cast_signed(), whence).try_into().map_err(|_| io::Error::last_os_error())
    }

    pub fn close(self) -> io::Result<()> {
        // SAFETY: the call touches no memory, and no `File` owns the descriptor.
        if uncancellable(|| unsafe { libc::close(self.0) }) == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    }

    /// Whether `error` says that the descriptor was not open.
    pub fn was_closed(error: &io::Error) -> bool {
        error.raw_os_error() == Some(libc::EBADF)
    }
}
