//! Opening.

use std::ffi::{CStr, c_void};
use std::sync::Arc;

use super::arguments::choose;
use super::call::{FTIFFStatus, Outcome, call, misuse, store};
use super::constants::*;
use super::options::{FTIFFOpenOptions, open_options};
use super::sources::{BorrowedMemory, FTIFFCallbacks, FTIFFRead, FTIFFWrite, Sequential, spool};
use super::structs::InStruct;
use crate::capi::client::{Client, Stream};
use crate::capi::guard;
use crate::capi::handle::{Opening, TIFF};
use crate::capi::handlers::Handlers;
use crate::capi::pointer::{self, Out, Owned, Text, UserData};
use crate::compat::Mode;
use crate::container::{Container, Format};
use crate::image::WholeFile;
use crate::io::{Pipe, Sink};
use crate::limits::{Budget, make_room};
use crate::sys::{Access, Descriptor, path_of};
use crate::{Error, ErrorKind, OpenOptions, Result, SizeClass, Variant, WriteOptions};

/// Where a file's bytes are.
enum Origin<'a> {
    Path(&'a CStr),
    Stream(Stream),
}

fn mode_of(code: u32) -> Outcome<Mode> {
    let letters = [(FTIFF_READ, "r"), (FTIFF_CREATE, "w"), (FTIFF_UPDATE, "r+"), (FTIFF_APPEND, "a")];
    Ok(Mode::parse(choose(code, &letters, "the mode")?.as_bytes())?)
}

fn open_container(client: &Client, mode: Mode, budget: Budget) -> Result<(Container, u64)> {
    let Some(stream) = client.stream() else {
        budget.reserve(size_of::<TIFF>(), "the handle")?;
        return mode.open(client.clone(), budget);
    };
    let Some(sink) = stream.sink.clone() else { return Container::open(stream.source.clone(), budget) };
    if mode.access != Access::Write {
        return Container::open_or_create(sink, mode.format, budget);
    }
    match sink.end()? {
        0 => Ok((Container::create(sink, mode.format, budget)?, 0)),
        size => Err(Error::usage(format!("a new file must be empty, but has {size} bytes"))),
    }
}

/// Gives libtiff's calls their first directory. A file without one still has its other pages, and can be checked.
fn start(tif: &TIFF) -> Result<()> {
    match tif.navigate(|directories| directories.start()) {
        Err(error) if matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported) => {
            // A file whose first directory cannot even be listed has nothing to offer.
            tif.shared.with_reader(|reader| reader.directory_offset(0))?.ok_or_else(|| error.clone())?;
            tif.shared.diagnostics().warn("no-first-image", error);
            Ok(())
        }
        outcome => outcome,
    }
}

fn new_handle(name: &CStr, client: &Client, mode: Mode, given: &WriteOptions) -> Result<Owned<TIFF>> {
    let (container, first) = open_container(client, mode, Budget::new(given.limits))?;
    let is_new = mode.access != Access::Read && !container.format.is_big();
    let may_grow = given.size_class == SizeClass::BigIfNeeded && is_new && container.end()? == 8;
    if may_grow {
        container.reserve_big_header()?;
    }
    let options = OpenOptions { limits: given.limits, threads: given.threads };
    let opening = Opening { name, client: client.clone(), mode, options, handlers: Handlers::default(), may_grow };
    let tif = Owned::new(TIFF::new(opening, (container, first)));
    match tif.share().get("the TIFF handle").and_then(start) {
        Ok(()) => Ok(tif),
        Err(error) => {
            drop(tif.take());
            Err(error)
        }
    }
}

fn connect(origin: Origin, mode: u32, options: InStruct<FTIFFOpenOptions>) -> Outcome<Owned<TIFF>> {
    let (mut mode, given) = (mode_of(mode)?, open_options(options)?);
    let variant = if given.size_class == SizeClass::Big { Variant::BigTiff } else { Variant::Classic };
    mode.format = Format { order: given.byte_order, variant };
    let (name, client) = match origin {
        Origin::Path(path) => (path, Client::open(&path_of(path), mode.access, false)),
        Origin::Stream(stream) => (c"stream", Ok(Client::of_stream(Arc::new(stream)))),
    };
    let client = client.map_err(|error| Error::from(error).at(name.to_string_lossy()))?;
    mode.has_callbacks = client.descriptor().is_none();
    let opened = guard::catching(|| new_handle(name, &client, mode, &given));
    opened.map_err(|error| {
        _ = client.stream().map(|stream| stream.end(false));
        _ = client.close();
        if mode.has_callbacks { error } else { error.at(name.to_string_lossy()) }.into()
    })
}

fn open<'a>(
    mode: u32,
    options: InStruct<FTIFFOpenOptions>,
    tif: Out<Owned<TIFF>>,
    origin: impl FnOnce() -> Outcome<Origin<'a>>,
) -> FTIFFStatus {
    tif.put(Owned::default());
    call(|| store(tif, || connect(origin()?, mode, options)))
}

fn writing<'a>(sink: impl Sink + 'static) -> Outcome<Origin<'a>> {
    Ok(Origin::Stream(Stream::writing(Arc::new(sink))))
}

/// Opens the file at `path`. `mode` is `FTIFF_READ`, `FTIFF_CREATE`, `FTIFF_UPDATE`, `FTIFF_APPEND` or
/// `FTIFF_REPLACE`.
///
/// Unlike `TIFFOpen`, it succeeds if the first page is damaged, so that the others can be read. On Windows, the paths
/// that this header takes are in UTF-8.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFOpen(
    path: Text,
    mode: u32,
    options: InStruct<FTIFFOpenOptions>,
    tif: Out<Owned<TIFF>>,
) -> FTIFFStatus {
    if mode == FTIFF_REPLACE {
        let origin = || writing(WholeFile::new(&path_of(path.get("the path")?))?);
        return open(FTIFF_CREATE, options, tif, origin);
    }
    open(mode, options, tif, || Ok(Origin::Path(path.get("the path")?)))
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
    options: InStruct<FTIFFOpenOptions>,
    tif: Out<Owned<TIFF>>,
) -> FTIFFStatus {
    let origin = || {
        // SAFETY: the header requires `size` initialised bytes at `data`.
        let bytes = unsafe { pointer::input(data.cast::<u8>(), size, "the data") }?;
        if mode == FTIFF_READ {
            // SAFETY: the header requires the bytes to stay until the file is closed. After that, `FileRef::open`
            // stops every object that could still read them.
            return Ok(Origin::Stream(Stream::reading(Arc::new(unsafe { BorrowedMemory::new(bytes) }))));
        }
        let mut copy = Vec::new();
        make_room(&mut copy, size, "a copy of the file")?;
        copy.extend_from_slice(bytes);
        Ok(Origin::Stream(Stream::in_memory(copy.into())))
    };
    open(mode, options, tif, origin)
}

/// Opens a file through callbacks, which are not called once it is closed. For `FTIFF_CREATE` it must be empty.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFOpenCallbacks(
    callbacks: InStruct<FTIFFCallbacks>,
    mode: u32,
    options: InStruct<FTIFFOpenOptions>,
    tif: Out<Owned<TIFF>>,
) -> FTIFFStatus {
    let origin = || match callbacks.read()? {
        FTIFFCallbacks { read_at: None, .. } => Err(misuse("the read_at callback is NULL")),
        FTIFFCallbacks { size: None, .. } => Err(misuse("the size callback is NULL")),
        callbacks if mode == FTIFF_READ => Ok(Origin::Stream(Stream::reading(Arc::new(callbacks)))),
        FTIFFCallbacks { write_at: None, .. } => Err(misuse("the write_at callback is NULL")),
        callbacks => writing(callbacks),
    };
    open(mode, options, tif, origin)
}

/// Opens for reading a file whose bytes come from `read` in order, as from a pipe or a socket.
///
/// TIFF is read out of order, so this call takes them all. It keeps 16 MiB in memory, and a larger file in a temporary
/// file without a name.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFOpenStream(
    read: FTIFFRead,
    user: UserData,
    options: InStruct<FTIFFOpenOptions>,
    tif: Out<Owned<TIFF>>,
) -> FTIFFStatus {
    open(FTIFF_READ, options, tif, || Ok(Origin::Stream(Stream::reading(Arc::new(spool(read, user)?)))))
}

/// Starts a file whose bytes go to `write` in order.
///
/// A TIFF file starts with an offset that is known only at its end, so all are sent when it is closed. Until then
/// 16 MiB wait in memory, and a larger file in a temporary file without a name.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCreateStream(
    write: FTIFFWrite,
    user: UserData,
    options: InStruct<FTIFFOpenOptions>,
    tif: Out<Owned<TIFF>>,
) -> FTIFFStatus {
    let origin = || match write {
        Some(_) => writing(Pipe::new(Sequential(write, user))),
        None => Err(misuse("the write callback is NULL")),
    };
    open(FTIFF_CREATE, options, tif, origin)
}

/// Works like `FTIFFCreateStream`, but writes to a blocking file descriptor, such as a pipe's. The descriptor is not
/// closed. On Windows it is a `HANDLE`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCreatePipe(fd: i32, options: InStruct<FTIFFOpenOptions>, tif: Out<Owned<TIFF>>) -> FTIFFStatus {
    let origin = || match fd {
        0.. => writing(Pipe::new(Descriptor(fd))),
        _ => Err(misuse(format!("{fd} is not a file descriptor"))),
    };
    open(FTIFF_CREATE, options, tif, origin)
}
