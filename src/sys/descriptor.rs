//! The file descriptors that C programs give to the library or ask it for.

#[cfg(not(unix))]
compile_error!("the C interface has no file layer for this platform yet; build without the `capi` feature");

use std::ffi::{CStr, c_int};
use std::fs::File;
use std::io::{self, Read, Write};
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;

pub(crate) use libc::{O_RDONLY as READ_ONLY, SEEK_CUR, SEEK_END, SEEK_SET};
// On 32-bit Linux the plain names stop at 2 GiB. The other systems have 64-bit offsets under them.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
use libc::{lseek, open};
#[cfg(all(target_os = "linux", target_env = "gnu"))]
use libc::{lseek64 as lseek, open64 as open};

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
            match unsafe { open(path.as_ptr(), flags, 0o666) } {
                -1 if io::Error::last_os_error().kind() == io::ErrorKind::Interrupted => {}
                -1 => return Err(io::Error::last_os_error()),
                descriptor => return Ok(Self(descriptor)),
            }
        }
    }

    fn file(self) -> io::Result<ManuallyDrop<File>> {
        if self.0 < 0 {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        // SAFETY: the number is not -1, and the `File` is never dropped, so the descriptor stays its owner's.
        Ok(ManuallyDrop::new(unsafe { File::from_raw_fd(self.0) }))
    }

    pub fn read_at(self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        super::read_at(&*self.file()?, offset, buffer)
    }

    pub fn write_all_at(self, offset: u64, data: &[u8]) -> io::Result<()> {
        super::write_all_at(&*self.file()?, offset, data)
    }

    pub fn size(self) -> io::Result<u64> {
        Ok(self.file()?.metadata()?.len())
    }

    /// Works like `lseek`: a negative offset is given in two's complement.
    pub fn seek(self, offset: u64, whence: c_int) -> io::Result<u64> {
        // SAFETY: the call touches no memory, and fails on a number that is no descriptor.
        let position = unsafe { lseek(self.0, offset.cast_signed(), whence) };
        position.try_into().map_err(|_| io::Error::last_os_error())
    }

    pub fn close(self) -> io::Result<()> {
        // SAFETY: the call touches no memory, and no `File` owns the descriptor.
        if unsafe { libc::close(self.0) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    }

    /// Whether `error` says that the descriptor was not open.
    pub fn was_closed(error: &io::Error) -> bool {
        error.raw_os_error() == Some(libc::EBADF)
    }
}

impl Read for Descriptor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file()?.read(buffer)
    }
}

impl Write for Descriptor {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.file()?.write(data)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
