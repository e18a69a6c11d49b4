//! Opening and closing.

use std::ffi::{CStr, c_char, c_int};
use std::sync::Arc;

use super::directories::succeeds;
use super::open_options::TIFFOpenOptions;
use crate::capi::client::{Client, Procs, never_map, never_unmap};
use crate::capi::guard::{catching, with_hooks};
use crate::capi::handle::{Opening, TIFF};
use crate::capi::hooks::navigate;
use crate::capi::pointer::{Owned, Shared, Text};
use crate::capi::types::*;
use crate::compat::Mode;
use crate::container::Container;
use crate::io::Memory;
use crate::limits::Budget;
use crate::sys::{self, Descriptor, Exception};
use crate::{Error, OpenOptions, Result};

/// Makes a handle, and also gives whether the file's header could be read or written.
///
/// If not, the handle stands on an empty file. Handlers still get it, and ask it for its name and its client data.
fn new_handle(name: &CStr, client: Client, mode: Mode, given: TIFFOpenOptions) -> Result<(Owned<TIFF>, Result<()>)> {
    sys::seed_hash_tables();
    let TIFFOpenOptions { handlers, limits, warns_about_unknown_tags } = given;
    let mode = Mode { warns_about_unknown_tags, has_callbacks: client.descriptor().is_none(), ..mode };
    let budget = Budget::new(limits);
    let has_room = budget.reserve(size_of::<TIFF>(), "the handle").map(drop);
    let (container, header) = match has_room.and_then(|()| mode.open(client.clone(), budget)) {
        Ok(container) => (container, Ok(())),
        Err(error) => {
            ((Container::create(Arc::new(Memory::default()), mode.format, Budget::default())?, 0), Err(error))
        }
    };
    let options = OpenOptions { limits, ..OpenOptions::default() };
    Ok((Owned::new(TIFF::new(Opening { name, client, mode, options, handlers, may_grow: false }, container)), header))
}

/// Opens a handle on the client that `connect` makes.
///
/// `given` is the client data of a file that the program has opened. Without it, a failure closes the file too.
pub(super) fn open(
    function: &CStr,
    (name, mode, options): (Text, Text, Shared<TIFFOpenOptions>),
    given: Option<thandle_t>,
    connect: impl FnOnce(&CStr, Mode) -> Result<Client>,
) -> Owned<TIFF> {
    let (options, name) = (options.optional().copied().unwrap_or_default(), name.optional().unwrap_or_default());
    let made = catching(|| {
        let mode = Mode::parse(mode.get("the mode")?.to_bytes())?;
        new_handle(name, connect(name, mode)?, mode, options)
    });
    let mut exception = Exception::take();
    match made {
        Ok((tif, header)) => {
            let start = |tif: &TIFF| {
                let outcome = header.and_then(|()| navigate(tif, |directories| directories.start()));
                // The program will never see the handle, so the exception waits until that is freed.
                exception = exception.take().or_else(Exception::take);
                if exception.is_some() { Ok(false) } else { outcome.map(|_| true) }
            };
            if with_hooks(tif.share(), function, false, start) {
                return tif;
            }
            if let Some(tif) = tif.take().filter(|_| given.is_none()) {
                _ = tif.shared.client.clone().close();
            }
        }
        Err(error) if exception.is_none() => {
            let error = error.at(name.to_string_lossy());
            options.handlers.report_unopened(function, given.unwrap_or_default(), error);
        }
        Err(_) => {}
    }
    exception.map_or_else(Owned::default, |exception| exception.rethrow())
}

/// Opens the file at `name`. `mode` starts with `r`, `r+`, `w` or `a`. NULL on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpen(name: Text, mode: Text) -> Owned<TIFF> {
    TIFFOpenExt(name, mode, Shared::default())
}

/// `TIFFOpen` with options, which may be NULL.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenExt(name: Text, mode: Text, opts: Shared<TIFFOpenOptions>) -> Owned<TIFF> {
    let connect = |name: &CStr, mode: Mode| Ok(Client::open(&sys::libtiff_path_of(name), mode.access, true)?);
    open(c"TIFFOpen", (name, mode, opts), None, connect)
}

/// Opens a file descriptor, which `TIFFClose` closes. `name` is for messages. On Windows `fd` is a `HANDLE`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFdOpen(fd: c_int, name: Text, mode: Text) -> Owned<TIFF> {
    TIFFFdOpenExt(fd, name, mode, Shared::default())
}

/// `TIFFFdOpen` with options, which may be NULL.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFdOpenExt(
    fd: c_int,
    name: Text,
    mode: Text,
    opts: Shared<TIFFOpenOptions>,
) -> Owned<TIFF> {
    let data = std::ptr::without_provenance_mut(fd as usize);
    open(c"TIFFFdOpen", (name, mode, opts), Some(data), |_, _| Ok(Client::of_descriptor(Descriptor(fd))))
}

/// Opens a file through the caller's functions, which get `clientdata`. Only `mapproc` and `unmapproc` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFClientOpen(
    name: Text,
    mode: Text,
    clientdata: thandle_t,
    readproc: TIFFReadWriteProc,
    writeproc: TIFFReadWriteProc,
    seekproc: TIFFSeekProc,
    closeproc: TIFFCloseProc,
    sizeproc: TIFFSizeProc,
    mapproc: TIFFMapFileProc,
    unmapproc: TIFFUnmapFileProc,
) -> Owned<TIFF> {
    let (read, write, seek, close, size) = (readproc, writeproc, seekproc, closeproc, sizeproc);
    // SAFETY: the two calls have the same contract.
    unsafe {
        TIFFClientOpenExt(name, mode, clientdata, read, write, seek, close, size, mapproc, unmapproc, Shared::default())
    }
}

/// `TIFFClientOpen` with options, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFClientOpenExt(
    name: Text,
    mode: Text,
    clientdata: thandle_t,
    readproc: TIFFReadWriteProc,
    writeproc: TIFFReadWriteProc,
    seekproc: TIFFSeekProc,
    closeproc: TIFFCloseProc,
    sizeproc: TIFFSizeProc,
    mapproc: TIFFMapFileProc,
    unmapproc: TIFFUnmapFileProc,
    opts: Shared<TIFFOpenOptions>,
) -> Owned<TIFF> {
    let (map, unmap) = (mapproc.or(Some(never_map)), unmapproc.or(Some(never_unmap)));
    let procs =
        Procs { read: readproc, write: writeproc, seek: seekproc, close: closeproc, size: sizeproc, map, unmap };
    open(c"TIFFClientOpen", (name, mode, opts), Some(clientdata), |_, _| {
        match (readproc, writeproc, seekproc, closeproc, sizeproc) {
            // SAFETY: the program gives functions that go with its data.
            (Some(_), Some(_), Some(_), Some(_), Some(_)) => Ok(unsafe { Client::of_callbacks(procs, clientdata) }),
            _ => Err(Error::usage("one of the read, write, seek, close and size functions is NULL")),
        }
    })
}

/// Writes what is pending, and takes the handle back.
fn release(tif: Owned<TIFF>, function: &CStr) -> Option<Box<TIFF>> {
    tif.share().optional()?;
    succeeds(tif.share(), function, |directories| directories.flush());
    tif.take()
}

/// Writes what is pending and frees the handle, but leaves its file open.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCleanup(tif: Owned<TIFF>) {
    release(tif, c"TIFFCleanup");
}

/// Writes what is pending, frees the handle and closes its file. A failure goes to the error handlers.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFClose(tif: Owned<TIFF>) {
    let Some(tif) = release(tif, c"TIFFClose") else { return };
    let (client, handlers, was_writable) = (tif.shared.client.clone(), tif.handlers, tif.libtiff.is_writable());
    drop(tif);
    let data = client.data();
    // A network file system may report a full disk only now. A descriptor that the program closed is no loss.
    if let Some(error) = client.close().err().filter(|error| was_writable && !Descriptor::was_closed(error)) {
        handlers.report_unopened(c"TIFFClose", data, Error::from(error).at("cannot close the file"));
    }
}

/// The version of libtiff whose interface this is, in libtiff's words, and then ferrotiff's own.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetVersion() -> *const c_char {
    concat!("LIBTIFF, Version 4.7.2\nferrotiff ", env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
