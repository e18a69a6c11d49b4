//! The caller's pointers as Rust references. NULL is checked here; that the rest are valid is the caller's promise.

use std::ffi::{CStr, c_char, c_void};

use crate::{Error, Result};

fn null(what: &str) -> Error {
    Error::usage(format!("{what} is NULL"))
}

pub(super) unsafe fn reference<'a, T>(pointer: *const T, what: &str) -> Result<&'a T> {
    unsafe { pointer.as_ref() }.ok_or_else(|| null(what))
}

pub(super) unsafe fn reference_mut<'a, T>(pointer: *mut T, what: &str) -> Result<&'a mut T> {
    unsafe { pointer.as_mut() }.ok_or_else(|| null(what))
}

fn check_array<T>(pointer: *const T, len: usize, what: &str) -> Result<()> {
    if pointer.is_null() {
        Err(null(what))
    } else if !pointer.is_aligned() {
        Err(Error::usage(format!("{what} is not aligned for its type")))
    } else if len.saturating_mul(size_of::<T>()) > isize::MAX as usize {
        Err(Error::usage(format!("{what} cannot have {len} items")))
    } else {
        Ok(())
    }
}

/// An empty array may be NULL.
pub(super) unsafe fn slice<'a, T>(pointer: *const T, len: usize, what: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_array(pointer, len, what).map(|()| unsafe { std::slice::from_raw_parts(pointer, len) })
}

pub(super) unsafe fn slice_mut<'a, T>(pointer: *mut T, len: usize, what: &str) -> Result<&'a mut [T]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check_array(pointer, len, what).map(|()| unsafe { std::slice::from_raw_parts_mut(pointer, len) })
}

pub(super) unsafe fn bytes<'a>(pointer: *const c_void, len: usize, what: &str) -> Result<&'a [u8]> {
    unsafe { slice(pointer.cast(), len, what) }
}

pub(super) unsafe fn bytes_mut<'a>(pointer: *mut c_void, len: usize, what: &str) -> Result<&'a mut [u8]> {
    unsafe { slice_mut(pointer.cast(), len, what) }
}

pub(super) unsafe fn string<'a>(pointer: *const c_char, what: &str) -> Result<&'a CStr> {
    if pointer.is_null() { Err(null(what)) } else { Ok(unsafe { CStr::from_ptr(pointer) }) }
}

/// Stores a result, unless the caller passed NULL for it.
pub(super) unsafe fn put<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        unsafe { pointer.write_unaligned(value) }
    }
}

/// An array for the caller to read. An empty one is NULL.
pub(super) fn to_first<T>(items: &[T]) -> *const T {
    if items.is_empty() { std::ptr::null() } else { items.as_ptr() }
}

/// Takes back an object that was handed out with `Box::into_raw`.
pub(super) unsafe fn reclaim<T>(pointer: *mut T) -> Option<Box<T>> {
    (!pointer.is_null()).then(|| unsafe { Box::from_raw(pointer) })
}
