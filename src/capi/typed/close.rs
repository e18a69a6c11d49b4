//! Closing.

use std::ffi::c_void;

use super::call::{FTIFFStatus, Outcome, call, give, misuse, object};
use crate::Error;
use crate::capi::handle::TIFF;
use crate::capi::{guard, pointer};

/// Frees the handle whatever happens. The first failure is the result.
unsafe fn close(tif: *mut TIFF, completes: bool) -> Outcome {
    let handle = unsafe { object(tif) }?;
    let (client, was_writable) = (handle.shared.client.clone(), handle.libtiff.is_writable());
    let flushed = if completes { handle.navigate(|directories| directories.flush()) } else { Ok(()) };
    drop(unsafe { pointer::reclaim(tif) });
    let sent = client.stream().map_or(Ok(()), |stream| stream.end(completes && flushed.is_ok()));
    let closed = client.close().map_err(|error| Error::from(error).at("cannot close the file"));
    Ok(flushed.and(sent).and(if was_writable { closed } else { Ok(()) })?)
}

/// `TIFFClose` with a status: writes what is pending, sends a stream its bytes, and frees the handle even on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFClose(tif: *mut TIFF) -> FTIFFStatus {
    call(|| if tif.is_null() { Ok(()) } else { unsafe { close(tif, true) } })
}

/// Frees the handle and writes nothing more: a stream is sent nothing, and a file keeps the pages that it has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFDiscard(tif: *mut TIFF) {
    // It follows a failure, whose message must stay.
    _ = guard::catching(|| Ok(unsafe { close(tif, false) }));
}

/// `FTIFFClose` for a file that `FTIFFOpenMemory` opened for writing. It gives the bytes, for `FTIFFFree`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCloseToMemory(tif: *mut TIFF, data: *mut *mut c_void, size: *mut usize) -> FTIFFStatus {
    unsafe { pointer::put(data, std::ptr::null_mut()) };
    unsafe { pointer::put(size, 0) };
    call(|| {
        let memory = unsafe { object(tif) }?.shared.client.stream().and_then(|stream| stream.memory.clone());
        unsafe { close(tif, true) }?;
        let bytes = memory.ok_or_else(|| misuse("the file was not being written to memory"))?.take();
        let copy = || {
            let copy = unsafe { libc::malloc(bytes.len()) };
            let room = unsafe { pointer::bytes_mut(copy, bytes.len(), "the copy") };
            room.map_err(|_| Error::limit("out of memory for the file's bytes"))?.copy_from_slice(&bytes);
            Ok(copy)
        };
        unsafe { give(size, || give(data, copy).map(|()| bytes.len())) }
    })
}

/// Frees the bytes from `FTIFFCloseToMemory`. It is the C library's `free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFree(data: *mut c_void) {
    unsafe { libc::free(data) }
}
