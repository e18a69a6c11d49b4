//! Memory and checked arithmetic for the caller. It is the C library's memory, so `free` works on it too.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null_mut;

use super::TIFF;
use super::types::tmsize_t;
use crate::capi::{guard, pointer};
use crate::{Error, Result};

fn size(bytes: tmsize_t) -> usize {
    usize::try_from(bytes).unwrap_or(0)
}

/// `malloc`, but NULL for 0 bytes.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFmalloc(s: tmsize_t) -> *mut c_void {
    if s > 0 { unsafe { libc::malloc(size(s)) } } else { null_mut() }
}

/// `calloc`, but NULL for 0 bytes.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFcalloc(nmemb: tmsize_t, siz: tmsize_t) -> *mut c_void {
    if nmemb > 0 && siz > 0 { unsafe { libc::calloc(size(nmemb), size(siz)) } } else { null_mut() }
}

/// `realloc`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFrealloc(p: *mut c_void, s: tmsize_t) -> *mut c_void {
    if s >= 0 { unsafe { libc::realloc(p, size(s)) } } else { null_mut() }
}

/// `free`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFfree(p: *mut c_void) {
    unsafe { libc::free(p) }
}

/// `memset`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFmemset(p: *mut c_void, v: c_int, c: tmsize_t) {
    unsafe { libc::memset(p, v, size(c)) };
}

/// `memcpy`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFmemcpy(d: *mut c_void, s: *const c_void, c: tmsize_t) {
    unsafe { libc::memmove(d, s, size(c)) };
}

/// `memcmp`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFmemcmp(p1: *const c_void, p2: *const c_void, c: tmsize_t) -> c_int {
    unsafe { libc::memcmp(p1, p2, size(c)) }
}

/// Gives `outcome`, or reports its error about `what`, through the handle if there is one, and gives `failure`.
unsafe fn checked<T>(tif: *mut TIFF, function: &CStr, what: *const c_char, failure: T, outcome: Result<T>) -> T {
    let what = unsafe { pointer::string(what, "the purpose") }.unwrap_or(function);
    let named = || outcome.map_err(|error| error.at(what.to_string_lossy()));
    if tif.is_null() {
        guard::without_handle(function, failure, named)
    } else {
        unsafe { guard::with_handle(tif, function, failure, |_| named()) }
    }
}

/// Resizes `buffer` to `nmemb` items. An overflow or a lack of memory is reported, naming `what`, and gives NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFCheckRealloc(
    tif: *mut TIFF,
    buffer: *mut c_void,
    nmemb: tmsize_t,
    elem_size: tmsize_t,
    what: *const c_char,
) -> *mut c_void {
    let most = unsafe { guard::peek(tif, usize::MAX, |tif| tif.options.limits.single_allocation) };
    let bytes = nmemb.checked_mul(elem_size).filter(|&bytes| nmemb > 0 && bytes > 0 && size(bytes) <= most);
    let memory = bytes.map(|bytes| unsafe { _TIFFrealloc(buffer, bytes) }).filter(|memory| !memory.is_null());
    let outcome = memory.ok_or_else(|| Error::limit(format!("cannot allocate {nmemb} items of {elem_size} bytes")));
    unsafe { checked(tif, c"_TIFFCheckRealloc", what, null_mut(), outcome) }
}

/// `_TIFFCheckRealloc` of a new buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFCheckMalloc(
    tif: *mut TIFF,
    nmemb: tmsize_t,
    elem_size: tmsize_t,
    what: *const c_char,
) -> *mut c_void {
    unsafe { _TIFFCheckRealloc(tif, null_mut(), nmemb, elem_size, what) }
}

fn overflow() -> Error {
    Error::limit("integer overflow")
}

/// The product. An overflow is reported, naming `what`, and gives 0.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFMultiply32(tif: *mut TIFF, first: u32, second: u32, what: *const c_char) -> u32 {
    unsafe { checked(tif, c"_TIFFMultiply32", what, 0, first.checked_mul(second).ok_or_else(overflow)) }
}

/// `_TIFFMultiply32` for 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFMultiply64(tif: *mut TIFF, first: u64, second: u64, what: *const c_char) -> u64 {
    unsafe { checked(tif, c"_TIFFMultiply64", what, 0, first.checked_mul(second).ok_or_else(overflow)) }
}

/// The nearest value that a `uint32_t` can hold, rounding towards 0. NaN gives the largest.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFClampDoubleToUInt32(value: f64) -> u32 {
    if value.is_nan() { u32::MAX } else { value as u32 }
}
