//! File handles on Windows. Unlike a C runtime's descriptors, they mean the same in every module of a process.

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::mem::ManuallyDrop;
use std::os::windows::fs::FileExt;
use std::os::windows::io::{FromRawHandle, IntoRawHandle, RawHandle};
use std::path::Path;

use crate::sys::descriptor::LONGEST_TRANSFER;
use crate::sys::{Access, Descriptor, SEEK_CUR, SEEK_END};

#[link(name = "kernel32")]
unsafe extern "system" {
    fn CloseHandle(handle: RawHandle) -> c_int;
}

const ERROR_INVALID_HANDLE: i32 = 6;

impl Descriptor {
    /// Opens the file at `path`. As with libtiff on Windows, no program that the process starts gets the handle.
    pub fn open(path: &Path, access: Access, _is_inherited: bool) -> io::Result<Self> {
        let creates = matches!(access, Access::Write | Access::Append);
        let mut options = File::options();
        options.read(true).write(access != Access::Read).create(creates).truncate(access == Access::Write);
        // Only 32 bits of a handle count, so that 32-bit and 64-bit processes can share it.
        Ok(Self(options.open(path)?.into_raw_handle().addr() as c_int))
    }

    /// Refuses 0, which is no handle, and -1, which would stand for the process itself.
    fn handle(self) -> io::Result<RawHandle> {
        match self.0 {
            -1 | 0 => Err(io::Error::from_raw_os_error(ERROR_INVALID_HANDLE)),
            number => Ok(std::ptr::without_provenance_mut(number as usize)),
        }
    }

    fn file(self) -> io::Result<ManuallyDrop<File>> {
        // SAFETY: the `File` is never dropped, so the handle stays its owner's.
        Ok(ManuallyDrop::new(unsafe { File::from_raw_handle(self.handle()?) }))
    }

    /// Reads once: at `offset`, or else at the handle's position. Either way the position ends behind the bytes.
    pub fn read_once(self, offset: Option<u64>, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(LONGEST_TRANSFER);
        match offset {
            Some(offset) => self.file()?.seek_read(&mut buffer[..len], checked(offset)?),
            None => self.file()?.read(&mut buffer[..len]),
        }
    }

    /// Writes once: at `offset`, or else at the handle's position. Either way the position ends behind the bytes.
    pub fn write_once(self, offset: Option<u64>, data: &[u8]) -> io::Result<usize> {
        let data = &data[..data.len().min(LONGEST_TRANSFER)];
        match offset {
            Some(offset) => self.file()?.seek_write(data, checked(offset)?),
            None => self.file()?.write(data),
        }
    }

    /// Writes once at `position`, and leaves the handle behind the data. Any read may have moved it since the seek.
    pub fn write_on(self, position: u64, data: &[u8]) -> io::Result<usize> {
        self.write_once(Some(position), data)
    }

    pub fn size(self) -> io::Result<u64> {
        Ok(self.file()?.metadata()?.len())
    }

    /// Works like `lseek`: a negative offset is given in two's complement.
    pub fn seek(self, offset: u64, whence: c_int) -> io::Result<u64> {
        self.file()?.seek(match whence {
            SEEK_CUR => SeekFrom::Current(offset.cast_signed()),
            SEEK_END => SeekFrom::End(offset.cast_signed()),
            _ => SeekFrom::Start(offset),
        })
    }

    pub fn close(self) -> io::Result<()> {
        // SAFETY: the call touches no memory, and no `File` owns the handle.
        if unsafe { CloseHandle(self.handle()?) } != 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    }

    /// Whether `error` says that the handle was not open.
    pub fn was_closed(error: &io::Error) -> bool {
        error.raw_os_error() == Some(ERROR_INVALID_HANDLE)
    }
}

/// Windows takes the offsets -1 and -2 for the end of the file and the current position.
fn checked(offset: u64) -> io::Result<u64> {
    if offset.cast_signed() < 0 { Err(io::ErrorKind::InvalidInput.into()) } else { Ok(offset) }
}
