//! Opening and closing.

use std::ffi::{CStr, c_char, c_int};
use std::ptr::null_mut;
use std::sync::Arc;

use super::TIFF;
use super::client::{self, Client, Procs};
use super::mode::{Access, Mode};
use super::open_options::TIFFOpenOptions;
use super::types::*;
use crate::capi::{guard, pointer};
use crate::container::Container;
use crate::io::{Cached, Sink};
use crate::limits::Budget;
use crate::{Error, Result};

/// The file and the offset of its first directory.
pub(crate) fn open_container(client: &Client, mode: Mode, options: &TIFFOpenOptions) -> Result<(Container, u64)> {
    let (budget, file) = (Budget::new(options.limits), client.clone());
    budget.reserve(size_of::<TIFF>(), "the handle")?;
    match mode.access {
        // The caller's own functions get exactly the reads that are needed: they may be fetching over a network.
        Access::Read if client.is_descriptor() => Container::open(Arc::new(Cached::new(file)), budget),
        Access::Read => Container::open(Arc::new(file), budget),
        Access::Update | Access::Append if client.end()? > 0 => Container::open_for_update(Arc::new(file), budget),
        _ => Ok((Container::create(Arc::new(file), mode.format, budget)?, 0)),
    }
}

/// Opens a handle on the client that `connect` makes. If `owns_client`, a failure closes that too.
pub(crate) unsafe fn open(
    function: &CStr,
    (name, mode, options): (*const c_char, *const c_char, *const TIFFOpenOptions),
    owns_client: bool,
    connect: impl FnOnce(&CStr, Mode) -> Result<Client>,
) -> *mut TIFF {
    let options = unsafe { pointer::reference(options, "the options") }.copied().unwrap_or_default();
    let name = unsafe { pointer::string(name, "the name") }.unwrap_or_default();
    let give_up = |client: &Client| _ = owns_client.then(|| client.close());
    let opened = guard::catching(|| {
        let mode = Mode::parse(unsafe { pointer::string(mode, "the mode") }?.to_bytes())?;
        let client = connect(name, mode)?;
        let container = open_container(&client, mode, &options).inspect_err(|_| give_up(&client))?;
        Ok(Box::into_raw(Box::new(TIFF::new(name, client, mode, options, container))))
    });
    let tif = match opened {
        Ok(tif) => tif,
        Err(error) => {
            let error = error.at(name.to_string_lossy());
            options.handlers.report_unopened(function, error);
            return null_mut();
        }
    };
    if unsafe { guard::with_handle(tif, function, false, |tif| tif.start().map(|()| true)) } {
        return tif;
    }
    unsafe { pointer::reclaim(tif) }.inspect(|tif| give_up(&tif.client));
    null_mut()
}

impl TIFF {
    pub(crate) fn start(&self) -> Result<()> {
        let is_empty = self.place()?.is_last();
        match self.mode.access {
            Access::Read | Access::Update if self.mode.header_only => Ok(()),
            Access::Read | Access::Update if self.read_next_directory()? => Ok(()),
            Access::Read if is_empty => Err(Error::format("the file has no directory")),
            Access::Read => Err(Error::format("no directory of the file holds an image")),
            _ => self.begin_directory(),
        }
    }
}

/// Opens the file at `name`. `mode` starts with `r`, `r+`, `w` or `a`. NULL on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpen(name: *const c_char, mode: *const c_char) -> *mut TIFF {
    unsafe { TIFFOpenExt(name, mode, null_mut()) }
}

/// `TIFFOpen` with options, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpenExt(
    name: *const c_char,
    mode: *const c_char,
    opts: *mut TIFFOpenOptions,
) -> *mut TIFF {
    let connect =
        |path: &CStr, mode: Mode| Ok(Client::of_descriptor(client::open_descriptor(path, mode.open_flags())?));
    unsafe { open(c"TIFFOpen", (name, mode, opts), true, connect) }
}

/// Opens a file descriptor, which `TIFFClose` closes. `name` is for messages.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFdOpen(fd: c_int, name: *const c_char, mode: *const c_char) -> *mut TIFF {
    unsafe { TIFFFdOpenExt(fd, name, mode, null_mut()) }
}

/// `TIFFFdOpen` with options, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFdOpenExt(
    fd: c_int,
    name: *const c_char,
    mode: *const c_char,
    opts: *mut TIFFOpenOptions,
) -> *mut TIFF {
    unsafe { open(c"TIFFFdOpen", (name, mode, opts), false, |_, _| Ok(Client::of_descriptor(fd))) }
}

/// Opens a file through the caller's functions, which get `clientdata`. Only `mapproc` and `unmapproc` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFClientOpen(
    name: *const c_char,
    mode: *const c_char,
    clientdata: thandle_t,
    readproc: TIFFReadWriteProc,
    writeproc: TIFFReadWriteProc,
    seekproc: TIFFSeekProc,
    closeproc: TIFFCloseProc,
    sizeproc: TIFFSizeProc,
    mapproc: TIFFMapFileProc,
    unmapproc: TIFFUnmapFileProc,
) -> *mut TIFF {
    unsafe {
        TIFFClientOpenExt(
            name,
            mode,
            clientdata,
            readproc,
            writeproc,
            seekproc,
            closeproc,
            sizeproc,
            mapproc,
            unmapproc,
            null_mut(),
        )
    }
}

/// `TIFFClientOpen` with options, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFClientOpenExt(
    name: *const c_char,
    mode: *const c_char,
    clientdata: thandle_t,
    readproc: TIFFReadWriteProc,
    writeproc: TIFFReadWriteProc,
    seekproc: TIFFSeekProc,
    closeproc: TIFFCloseProc,
    sizeproc: TIFFSizeProc,
    mapproc: TIFFMapFileProc,
    unmapproc: TIFFUnmapFileProc,
    opts: *mut TIFFOpenOptions,
) -> *mut TIFF {
    let (map, unmap) = (mapproc.or(Some(client::never_map)), unmapproc.or(Some(client::never_unmap)));
    let procs =
        Procs { read: readproc, write: writeproc, seek: seekproc, close: closeproc, size: sizeproc, map, unmap };
    let connect = |_: &CStr, _| match (readproc, writeproc, seekproc, closeproc, sizeproc) {
        (Some(_), Some(_), Some(_), Some(_), Some(_)) => Ok(unsafe { Client::new(procs, clientdata) }),
        _ => Err(Error::usage("one of the read, write, seek, close and size functions is NULL")),
    };
    unsafe { open(c"TIFFClientOpen", (name, mode, opts), false, connect) }
}

/// Flushes and frees the handle, and gives back its client.
unsafe fn release(tif: *mut TIFF, function: &CStr) -> Option<(Client, super::Handlers)> {
    if tif.is_null() {
        return None;
    }
    unsafe { guard::with_handle(tif, function, (), TIFF::flush) };
    let tif = unsafe { pointer::reclaim(tif) }?;
    Some((tif.client.clone(), tif.options.handlers))
}

/// Writes what is pending and frees the handle, but leaves its file open.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCleanup(tif: *mut TIFF) {
    unsafe { release(tif, c"TIFFCleanup") };
}

/// Writes what is pending, frees the handle and closes its file. A failure goes to the error handlers.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFClose(tif: *mut TIFF) {
    let was_writable = unsafe { guard::peek(tif, false, TIFF::is_writable) };
    let Some((client, handlers)) = (unsafe { release(tif, c"TIFFClose") }) else { return };
    let outcome = client.close();
    drop(client);
    // A network file system may report a full disk only now. A descriptor that the caller closed is no loss.
    if let Some(error) = outcome.err().filter(|error| was_writable && error.raw_os_error() != Some(libc::EBADF)) {
        handlers.report_unopened(c"TIFFClose", Error::from(error).at("cannot close the file"));
    }
}

/// The version of libtiff whose interface this is, in libtiff's words, and then ferrotiff's own.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetVersion() -> *const c_char {
    concat!("LIBTIFF, Version 4.7.1\nferrotiff ", env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
