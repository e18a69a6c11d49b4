//! The I/O functions of a file that the library opened itself, which programs get from `TIFFGetReadProc` and its kin.

use std::ffi::{c_int, c_void};
use std::io::{self, Read, Write};
use std::sync::Arc;

use super::{Procs, Stream};
use crate::capi::guard::{silently, without_handle};
use crate::capi::pointer::{self, In};
use crate::capi::types::{TIFFCloseProc, thandle_t, tmsize_t, toff_t};
use crate::sys::{Descriptor, uncancellable};
use crate::{Result, io::Source};

pub(super) const FOR_DESCRIPTOR: Procs = procs::<Descriptor>(Some(close_descriptor));
pub(super) const FOR_STREAM: Procs = procs::<&Stream>(Some(close_stream));

/// A file with a position, which a client's data stands for.
trait Positioned: Read + Write + Sized {
    /// # Safety
    /// `data` is that of an open client of this kind.
    unsafe fn of(data: thandle_t) -> Result<Self>;

    fn seek(self, offset: u64, whence: c_int) -> io::Result<u64>;

    fn size(self) -> io::Result<u64>;
}

pub(super) fn descriptor_in(data: thandle_t) -> Descriptor {
    Descriptor(data.addr() as c_int)
}

impl Positioned for Descriptor {
    unsafe fn of(data: thandle_t) -> Result<Self> {
        Ok(descriptor_in(data))
    }

    fn seek(self, offset: u64, whence: c_int) -> io::Result<u64> {
        Descriptor::seek(self, offset, whence)
    }

    fn size(self) -> io::Result<u64> {
        Descriptor::size(self)
    }
}

impl Positioned for &Stream {
    unsafe fn of(data: thandle_t) -> Result<Self> {
        // SAFETY: the data owns a share of the stream while the client is open.
        unsafe { In::new(data.cast()) }.get("the client data")
    }

    fn seek(self, offset: u64, whence: c_int) -> io::Result<u64> {
        Stream::seek(self, offset, whence)
    }

    fn size(self) -> io::Result<u64> {
        Source::size(&*self.source)
    }
}

const fn procs<F: Positioned>(close: TIFFCloseProc) -> Procs {
    let (map, unmap) = (Some(never_map as _), Some(never_unmap as _));
    Procs {
        read: Some(read::<F>),
        write: Some(write::<F>),
        seek: Some(seek::<F>),
        size: Some(size::<F>),
        close,
        map,
        unmap,
    }
}

unsafe extern "C-unwind" fn read<F: Positioned>(data: thandle_t, buffer: *mut c_void, size: tmsize_t) -> tmsize_t {
    // SAFETY: a read function is given its client's data, and a buffer of `size` bytes.
    let read = || unsafe { Ok(F::of(data)?.read(pointer::output(buffer.cast(), size as usize, "the buffer")?)?) };
    silently(read).map_or(-1, |count| count as tmsize_t)
}

unsafe extern "C-unwind" fn write<F: Positioned>(data: thandle_t, bytes: *mut c_void, size: tmsize_t) -> tmsize_t {
    // SAFETY: a write function is given its client's data, and `size` bytes.
    let write = || unsafe { Ok(F::of(data)?.write(pointer::input(bytes.cast(), size as usize, "the buffer")?)?) };
    silently(write).map_or(-1, |count| count as tmsize_t)
}

unsafe extern "C-unwind" fn seek<F: Positioned>(data: thandle_t, offset: toff_t, whence: c_int) -> toff_t {
    // SAFETY: a seek function is given its client's data.
    silently(|| Ok(unsafe { F::of(data) }?.seek(offset, whence)?)).unwrap_or(toff_t::MAX)
}

unsafe extern "C-unwind" fn size<F: Positioned>(data: thandle_t) -> toff_t {
    // SAFETY: a size function is given its client's data.
    silently(|| Ok(unsafe { F::of(data) }?.size()?)).unwrap_or(0)
}

extern "C-unwind" fn close_descriptor(data: thandle_t) -> c_int {
    descriptor_in(data).close().map_or(-1, |()| 0)
}

unsafe extern "C-unwind" fn close_stream(data: thandle_t) -> c_int {
    // SAFETY: a close function is given its client's data once, so this takes back the share that the data owned.
    let end = || unsafe { Arc::<Stream>::from_raw(data.cast()) }.end(true).map(|()| 0);
    without_handle(c"TIFFClose", -1, || uncancellable(end))
}

pub(in crate::capi) extern "C-unwind" fn never_map(_: thandle_t, _: *mut *mut c_void, _: *mut toff_t) -> c_int {
    0
}

pub(in crate::capi) extern "C-unwind" fn never_unmap(_: thandle_t, _: *mut c_void, _: toff_t) {}
