//! The file descriptors that C programs give to the library or ask it for. Each system's folder has their calls.

use std::ffi::c_int;
use std::io::{self, Read, Write};

pub(crate) use libc::{O_RDONLY as READ_ONLY, SEEK_CUR, SEEK_END, SEEK_SET};

/// The most bytes that every system moves in one call.
pub(super) const LONGEST_TRANSFER: usize = 1 << 30;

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
}

/// A descriptor that the program shares with the library. Dropping it does not close it.
///
/// On Windows it is a `HANDLE`, as in libtiff there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Descriptor(pub c_int);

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
