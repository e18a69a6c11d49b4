//! Memory for the program. It is the C library's memory, so `free` works on it too.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

use crate::capi::guard::{peek, with_optional_handle};
use crate::capi::handle::TIFF;
use crate::capi::pointer::{Shared, Text};
use crate::capi::types::tmsize_t;
use crate::{Error, sys};

fn size(bytes: tmsize_t) -> usize {
    usize::try_from(bytes).unwrap_or(0)
}

/// `malloc`, but NULL for 0 bytes.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFmalloc(s: tmsize_t) -> *mut c_void {
    // SAFETY: any size may be asked for.
    if s > 0 { unsafe { sys::malloc(size(s)) } } else { null_mut() }
}

/// `calloc`, but NULL for 0 bytes.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFcalloc(nmemb: tmsize_t, siz: tmsize_t) -> *mut c_void {
    // SAFETY: any size may be asked for, and `calloc` checks the product.
    if nmemb > 0 && siz > 0 { unsafe { sys::calloc(size(nmemb), size(siz)) } } else { null_mut() }
}

/// `realloc`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFrealloc(p: *mut c_void, s: tmsize_t) -> *mut c_void {
    // SAFETY: the program gives NULL or memory from the C library's allocator.
    if s >= 0 { unsafe { sys::realloc(p, size(s)) } } else { null_mut() }
}

/// `free`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFfree(p: *mut c_void) {
    // SAFETY: the program gives NULL or memory from the C library's allocator.
    unsafe { sys::free(p) }
}

/// `memset`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFmemset(p: *mut c_void, v: c_int, c: tmsize_t) {
    // SAFETY: the program gives room for `c` bytes.
    unsafe { libc::memset(p, v, size(c)) };
}

/// `memcpy`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFmemcpy(d: *mut c_void, s: *const c_void, c: tmsize_t) {
    // SAFETY: the program gives `c` bytes and room for them. They may overlap.
    unsafe { libc::memmove(d, s, size(c)) };
}

/// `memcmp`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFmemcmp(p1: *const c_void, p2: *const c_void, c: tmsize_t) -> c_int {
    // SAFETY: the program gives `c` bytes at each address.
    unsafe { libc::memcmp(p1, p2, size(c)) }
}

/// Has `allocate` make room for an array, if its size is possible and within the handle's limit.
fn allocate_array(
    tif: Shared<TIFF>,
    (count, item_size): (tmsize_t, tmsize_t),
    what: Text,
    allocate: impl FnOnce(tmsize_t) -> *mut c_void,
) -> *mut c_void {
    let most = peek(tif, usize::MAX, |tif| tif.shared.options.limits.single_allocation);
    let bytes = count.checked_mul(item_size).filter(|&bytes| count > 0 && bytes > 0 && size(bytes) <= most);
    let memory = bytes.map(allocate).filter(|memory| !memory.is_null());
    let function = c"_TIFFCheckRealloc";
    let refusal = || Error::limit(format!("cannot allocate {count} items of {item_size} bytes"));
    with_optional_handle(tif, function, null_mut(), || {
        memory.ok_or_else(|| refusal().at(what.optional().unwrap_or(function).to_string_lossy()))
    })
}

/// Resizes `buffer` to `nmemb` items. An overflow or a lack of memory is reported, naming `what`, and gives NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFCheckRealloc(
    tif: Shared<TIFF>,
    buffer: *mut c_void,
    nmemb: tmsize_t,
    elem_size: tmsize_t,
    what: Text,
) -> *mut c_void {
    // SAFETY: the program gives NULL or memory from the C library's allocator.
    allocate_array(tif, (nmemb, elem_size), what, |bytes| unsafe { _TIFFrealloc(buffer, bytes) })
}

/// `_TIFFCheckRealloc` of a new buffer.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFCheckMalloc(
    tif: Shared<TIFF>,
    nmemb: tmsize_t,
    elem_size: tmsize_t,
    what: Text,
) -> *mut c_void {
    allocate_array(tif, (nmemb, elem_size), what, |bytes| _TIFFmalloc(bytes))
}
