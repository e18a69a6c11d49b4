//! Opening.

use std::ffi::{CStr, c_char, c_void};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::arguments::{choose, read_struct};
use super::call::{FTIFFStatus, Outcome, call, give, misuse};
use super::constants::*;
use super::options::{FTIFFOpenOptions, open_options};
use super::sources::{Borrowed, Descriptor, FTIFFCallbacks, FTIFFWrite, Sequential};
use super::stream::Stream;
use crate::capi::libtiff::{Access, Client, Mode, TIFF, TIFFOpenOptions, open_container, open_descriptor};
use crate::capi::{guard, pointer};
use crate::container::{Container, Format};
use crate::io::{Memory, Pipe, Sink};
use crate::limits::{Budget, make_room};
use crate::{Error, ErrorKind, Result, SizeClass, Variant};

enum Origin<'a> {
    Path(&'a CStr),
    Memory(Memory),
    Stream(Stream),
}

fn mode_of(code: u32) -> Outcome<Mode> {
    let letters = [(FTIFF_READ, "r"), (FTIFF_CREATE, "w"), (FTIFF_UPDATE, "r+"), (FTIFF_APPEND, "a")];
    Ok(Mode::parse(choose(code, &letters, "the mode")?.as_bytes())?)
}

fn stream_container(stream: &Stream, mode: Mode, budget: Budget) -> Result<(Container, u64)> {
    let Some(sink) = stream.sink.clone() else { return Container::open(stream.source.clone(), budget) };
    match (mode.access, sink.end()?) {
        (Access::Write, size @ 1..) => Err(Error::usage(format!("a new file must be empty, but has {size} bytes"))),
        (_, 0) => Ok((Container::create(sink, mode.format, budget)?, 0)),
        _ => Container::open_for_update(sink, budget),
    }
}

/// Gives libtiff's calls their first directory. The other pages and the checker are of use without one.
fn start(tif: &TIFF, may_grow: bool) -> Result<()> {
    if may_grow && tif.is_writable() && !tif.container.format.is_big() && tif.container.end()? == 8 {
        tif.container.reserve_big_header()?;
        tif.typed.may_grow.store(true, Relaxed);
    }
    match tif.quietly(TIFF::start) {
        Err(error) if matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported) => {
            // A file whose first directory cannot even be listed has nothing to offer.
            tif.reader()?.directory_offset(0)?.ok_or_else(|| error.clone())?;
            tif.messages.journal.warn("no-first-image", error);
            Ok(())
        }
        outcome => outcome,
    }
}

unsafe fn connect(origin: Origin, mode: u32, options: *const FTIFFOpenOptions) -> Outcome<*mut TIFF> {
    let (mut mode, given) = (mode_of(mode)?, unsafe { open_options(options) }?);
    let variant = if given.size_class == SizeClass::Big { Variant::BigTiff } else { Variant::Classic };
    mode.format = Format { order: given.byte_order, variant };
    let options = TIFFOpenOptions { limits: given.limits, threads: given.threads, ..Default::default() };
    let (path, memory, stream) = match origin {
        Origin::Path(path) => (Some(path), None, None),
        Origin::Memory(memory) => (None, Some(memory.clone()), Some(Arc::new(Stream::writing(Arc::new(memory))))),
        Origin::Stream(stream) => (None, None, Some(Arc::new(stream))),
    };
    let name = path.unwrap_or(c"stream");
    let located = |error: Error| if path.is_some() { error.at(name.to_string_lossy()) } else { error };
    let client = match &stream {
        Some(stream) => stream.client(),
        None => Client::of_descriptor(
            open_descriptor(name, mode.open_flags() | libc::O_CLOEXEC).map_err(|error| located(error.into()))?,
        ),
    };
    let opened = guard::catching(|| {
        let container = match &stream {
            Some(stream) => stream_container(stream, mode, Budget::new(given.limits))?,
            None => open_container(&client, mode, &options)?,
        };
        let mut tif = TIFF::new(name, client.clone(), mode, options, container);
        (tif.typed.memory, tif.typed.stream) = (memory, stream.clone());
        let tif = Box::into_raw(Box::new(tif));
        let started = unsafe { pointer::reference(tif, "the TIFF handle") }
            .and_then(|tif| start(tif, given.size_class == SizeClass::BigIfNeeded));
        started.map(|()| tif).inspect_err(|_| drop(unsafe { pointer::reclaim(tif) }))
    });
    opened.map_err(|error| {
        _ = stream.map(|stream| stream.end(false));
        _ = client.close();
        located(error).into()
    })
}

unsafe fn open<'a>(
    mode: u32,
    options: *const FTIFFOpenOptions,
    tif: *mut *mut TIFF,
    origin: impl FnOnce() -> Outcome<Origin<'a>>,
) -> FTIFFStatus {
    unsafe { pointer::put(tif, std::ptr::null_mut()) };
    call(|| unsafe { give(tif, || connect(origin()?, mode, options)) })
}

fn writing<'a>(sink: impl Sink + 'static) -> Outcome<Origin<'a>> {
    Ok(Origin::Stream(Stream::writing(Arc::new(sink))))
}

/// Opens the file at `path`. `mode` is `FTIFF_READ`, `FTIFF_CREATE`, `FTIFF_UPDATE` or `FTIFF_APPEND`.
///
/// Unlike `TIFFOpen`, it succeeds if the first page is damaged, so that the others can be read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFOpen(
    path: *const c_char,
    mode: u32,
    options: *const FTIFFOpenOptions,
    tif: *mut *mut TIFF,
) -> FTIFFStatus {
    unsafe { open(mode, options, tif, || Ok(Origin::Path(pointer::string(path, "the path")?))) }
}

/// Opens a file in memory.
///
/// `FTIFF_READ` borrows `data` until the file is closed. The other modes work on a copy of it, which
/// `FTIFFCloseToMemory` hands over; `FTIFF_CREATE` takes NULL and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFOpenMemory(
    data: *const c_void,
    size: usize,
    mode: u32,
    options: *const FTIFFOpenOptions,
    tif: *mut *mut TIFF,
) -> FTIFFStatus {
    let origin = || {
        let (bytes, mut copy) = (unsafe { pointer::bytes(data, size, "the data") }?, Vec::new());
        if mode == FTIFF_READ {
            return Ok(Origin::Stream(Stream::reading(Arc::new(Borrowed(data, size)))));
        }
        make_room(&mut copy, size, "a copy of the file")?;
        copy.extend_from_slice(bytes);
        Ok(Origin::Memory(copy.into()))
    };
    unsafe { open(mode, options, tif, origin) }
}

/// Opens a file through callbacks, which are not called once it is closed. For `FTIFF_CREATE` it must be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFOpenCallbacks(
    callbacks: *const FTIFFCallbacks,
    mode: u32,
    options: *const FTIFFOpenOptions,
    tif: *mut *mut TIFF,
) -> FTIFFStatus {
    let origin = || match unsafe { read_struct(callbacks) }? {
        FTIFFCallbacks { read_at: None, .. } => Err(misuse("the read_at callback is NULL")),
        FTIFFCallbacks { size: None, .. } => Err(misuse("the size callback is NULL")),
        callbacks if mode == FTIFF_READ => Ok(Origin::Stream(Stream::reading(Arc::new(callbacks)))),
        FTIFFCallbacks { write_at: None, .. } => Err(misuse("the write_at callback is NULL")),
        callbacks => writing(callbacks),
    };
    unsafe { open(mode, options, tif, origin) }
}

/// Starts a file whose bytes go to `write` in order.
///
/// A TIFF file starts with an offset that is known only at its end, so all are sent when it is closed. Until then
/// 16 MiB wait in memory, and a larger file in a temporary file without a name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCreateStream(
    write: FTIFFWrite,
    user: *mut c_void,
    options: *const FTIFFOpenOptions,
    tif: *mut *mut TIFF,
) -> FTIFFStatus {
    let origin = || match write {
        Some(_) => writing(Pipe::new(Sequential(write, user))),
        None => Err(misuse("the write callback is NULL")),
    };
    unsafe { open(FTIFF_CREATE, options, tif, origin) }
}

/// `FTIFFCreateStream` to a blocking file descriptor, such as a pipe's. The descriptor is not closed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCreatePipe(
    fd: i32,
    options: *const FTIFFOpenOptions,
    tif: *mut *mut TIFF,
) -> FTIFFStatus {
    let origin = || match fd {
        0.. => writing(Pipe::new(Descriptor(fd))),
        _ => Err(misuse(format!("{fd} is not a file descriptor"))),
    };
    unsafe { open(FTIFF_CREATE, options, tif, origin) }
}
