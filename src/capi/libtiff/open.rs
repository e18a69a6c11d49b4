//! Opening and closing.

use std::ffi::{CStr, c_char, c_int};

use super::directories::succeeds;
use super::open_options::TIFFOpenOptions;
use crate::capi::client::{Client, Procs, never_map, never_unmap};
use crate::capi::guard::catching;
use crate::capi::handle::{Opening, TIFF};
use crate::capi::pointer::{Owned, Shared, Text};
use crate::capi::types::*;
use crate::compat::Mode;
use crate::limits::Budget;
use crate::sys::Descriptor;
use crate::{Error, OpenOptions, Result};

/// Opens a handle on the client that `connect` makes. If `owns_client`, a failure closes that too.
fn open(
    function: &CStr,
    (name, mode, options): (Text, Text, Shared<TIFFOpenOptions>),
    owns_client: bool,
    connect: impl FnOnce(&CStr, Mode) -> Result<Client>,
) -> Owned<TIFF> {
    let TIFFOpenOptions { handlers, limits, warns_about_unknown_tags } =
        options.optional().copied().unwrap_or_default();
    let name = name.optional().unwrap_or_default();
    let give_up = |client: &Client| _ = owns_client.then(|| client.clone().close());
    let opened = catching(|| {
        let mode = Mode::parse(mode.get("the mode")?.to_bytes())?;
        let (client, budget) = (connect(name, mode)?, Budget::new(limits));
        let mode = Mode { warns_about_unknown_tags, has_callbacks: client.descriptor().is_none(), ..mode };
        let container = budget.reserve(size_of::<TIFF>(), "the handle").map(drop);
        let container = container.and_then(|()| mode.open(client.clone(), budget)).inspect_err(|_| give_up(&client))?;
        let options = OpenOptions { limits, ..OpenOptions::default() };
        Ok(Owned::new(TIFF::new(Opening { name, client, mode, options, handlers, may_grow: false }, container)))
    });
    match opened {
        Ok(tif) if succeeds(tif.share(), function, |directories| directories.start()) == 1 => return tif,
        Ok(tif) => _ = tif.take().inspect(|tif| give_up(&tif.shared.client)),
        Err(error) => {
            let error = error.at(name.to_string_lossy());
            handlers.report_unopened(function, error);
        }
    }
    Owned::default()
}

/// Opens the file at `name`. `mode` starts with `r`, `r+`, `w` or `a`. NULL on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpen(name: Text, mode: Text) -> Owned<TIFF> {
    TIFFOpenExt(name, mode, Shared::default())
}

/// `TIFFOpen` with options, which may be NULL.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenExt(name: Text, mode: Text, opts: Shared<TIFFOpenOptions>) -> Owned<TIFF> {
    let connect = |path: &CStr, mode: Mode| Ok(Client::of_descriptor(Descriptor::open(path, mode.access, true)?));
    open(c"TIFFOpen", (name, mode, opts), true, connect)
}

/// Opens a file descriptor, which `TIFFClose` closes. `name` is for messages.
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
    open(c"TIFFFdOpen", (name, mode, opts), false, |_, _| Ok(Client::of_descriptor(Descriptor(fd))))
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
    open(c"TIFFClientOpen", (name, mode, opts), false, |_, _| {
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
    // A network file system may report a full disk only now. A descriptor that the program closed is no loss.
    if let Some(error) = client.close().err().filter(|error| was_writable && !Descriptor::was_closed(error)) {
        handlers.report_unopened(c"TIFFClose", Error::from(error).at("cannot close the file"));
    }
}

/// The version of libtiff whose interface this is, in libtiff's words, and then ferrotiff's own.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetVersion() -> *const c_char {
    concat!("LIBTIFF, Version 4.7.1\nferrotiff ", env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
