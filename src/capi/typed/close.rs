//! Closing.

use std::ffi::c_void;

use super::call::{FTIFFStatus, Outcome, call, misuse, object, store};
use crate::capi::guard;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, Out, Owned};
use crate::{Error, sys};

/// Frees the handle whatever happens, and returns the first failure. `completes` writes what is pending first.
fn close(tif: Owned<TIFF>, completes: bool) -> Outcome {
    let handle = object(tif.share())?;
    let (client, was_writable) = (handle.shared.client.clone(), handle.libtiff.is_writable());
    let flushed = if completes { handle.navigate(|directories| directories.flush()) } else { Ok(()) };
    drop(tif.take());
    let sent = client.stream().map_or(Ok(()), |stream| stream.end(completes && flushed.is_ok()));
    let closed = client.close().map_err(|error| Error::from(error).at("cannot close the file"));
    Ok(flushed.and(sent).and(if was_writable { closed } else { Ok(()) })?)
}

/// Copies `bytes` into memory from `malloc`, since the header lets the caller `free` it.
fn copy_to_heap(bytes: &[u8]) -> Outcome<*mut c_void> {
    // SAFETY: `malloc` takes any size, and returns NULL or room for that many bytes, which nothing else has yet.
    let room = unsafe { pointer::output(sys::malloc(bytes.len()).cast(), bytes.len(), "the copy") };
    let room = room.map_err(|_| Error::limit("out of memory for the file's bytes"))?;
    room.copy_from_slice(bytes);
    Ok(room.as_mut_ptr().cast())
}

/// Works like `TIFFClose`, but returns a status. It writes what is pending, sends a stream its bytes, and frees the
/// handle even on failure.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFClose(tif: Owned<TIFF>) -> FTIFFStatus {
    call(|| if tif.share().optional().is_some() { close(tif, true) } else { Ok(()) })
}

/// Frees the handle and writes nothing more: a stream is sent nothing, and a file keeps the pages that it has.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFDiscard(tif: Owned<TIFF>) {
    // This call usually follows a failure, so it must not replace the last error's message.
    _ = guard::uninterrupted(|| Ok(close(tif, false)));
}

/// Closes a file that `FTIFFOpenMemory` opened for writing, and returns its bytes. Free them with `FTIFFFree`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCloseToMemory(tif: Owned<TIFF>, data: Out<*mut c_void>, size: Out<usize>) -> FTIFFStatus {
    data.put(std::ptr::null_mut());
    size.put(0);
    call(|| {
        let memory = object(tif.share())?.shared.client.stream().and_then(|stream| stream.memory.clone());
        close(tif, true)?;
        let bytes = memory.ok_or_else(|| misuse("the file was not being written to memory"))?.take();
        store(size, || store(data, || copy_to_heap(&bytes)).map(|()| bytes.len()))
    })
}

/// Frees the bytes from `FTIFFCloseToMemory`. It is the C library's `free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFree(data: *mut c_void) {
    // SAFETY: the header requires NULL or a pointer from `FTIFFCloseToMemory`, which came from `malloc`.
    unsafe { sys::free(data) }
}
