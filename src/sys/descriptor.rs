//! The file descriptors that C programs give to the library or ask it for.

#[cfg(not(unix))]
compile_error!("the C interface has no file layer for this platform yet; build without the `capi` feature");

use std::ffi::{CStr, c_char, c_int};
use std::fs::File;
use std::io::{self, Read, Write};
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;

pub(crate) use libc::{O_RDONLY as READ_ONLY, SEEK_CUR, SEEK_END, SEEK_SET};

use super::{call_out, uncancellable};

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

/// The most bytes that every system moves in one call.
const LONGEST_TRANSFER: usize = 1 << 30;

/// Makes a system call at which the thread may be cancelled. A negative result stands for the error in `errno`.
fn cancellable(call: impl FnOnce() -> isize + Copy) -> io::Result<usize> {
    call_out(call)?.try_into().map_err(|_| io::Error::last_os_error())
}

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    /// The file must exist, and keeps its contents.
    Update,
    /// The file is created or emptied.
    Write,
    /// The file is created, or keeps its contents.
    Append,
}

impl Access {
    /// `O_RDONLY` or `O_RDWR`.
    pub fn mode(self) -> c_int {
        if self == Self::Read { libc::O_RDONLY } else { libc::O_RDWR }
    }

    fn flags(self) -> c_int {
        match self {
            Self::Read | Self::Update => self.mode(),
            Self::Write => self.mode() | libc::O_CREAT | libc::O_TRUNC,
            Self::Append => self.mode() | libc::O_CREAT,
        }
    }
}

/// A descriptor that the program shares with the library. Dropping it does not close it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Descriptor(pub c_int);

impl Descriptor {
    /// Opens the file at `path`. With `is_inherited`, programs that the process starts get the descriptor too.
    pub fn open(path: &CStr, access: Access, is_inherited: bool) -> io::Result<Self> {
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

impl Read for Descriptor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_once(None, buffer)
    }
}

impl Write for Descriptor {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.write_once(None, data)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
