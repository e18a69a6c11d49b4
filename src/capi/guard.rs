//! The edge between C and Rust. It is the only way from a `TIFF *` to a handle, so no function can forget it.
//!
//! A panic becomes an error. Messages are delivered once the work is over and nothing is borrowed, because a handler
//! may call back, `longjmp` or throw.

use std::ffi::CStr;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::libtiff::{Handlers, Level, TIFF};
use super::pointer;
use crate::{Error, Result};

/// Runs `work`, turning a panic into an error.
#[inline]
pub(super) fn catching<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(Error::internal(&*panic)))
}

/// Runs a libtiff call that has no handle. An error goes to the global handlers, and the caller gets `failure`.
pub(super) fn without_handle<T>(function: &CStr, failure: T, work: impl FnOnce() -> Result<T>) -> T {
    catching(work).unwrap_or_else(|error| {
        Handlers::default().report_unopened(function, error);
        failure
    })
}

/// Runs a libtiff call on a handle. An error goes to its handlers, and the caller gets `failure`.
#[inline]
pub(super) unsafe fn with_handle<T>(
    tif: *mut TIFF,
    function: &CStr,
    failure: T,
    work: impl FnOnce(&TIFF) -> Result<T>,
) -> T {
    let handle = match unsafe { pointer::reference(tif, "the TIFF handle") } {
        Ok(handle) => handle,
        Err(error) => return without_handle(function, failure, || Err(error)),
    };
    // Earlier messages belong to a call further up the stack, which has called out and so come here.
    let earlier = handle.messages.len();
    let result = catching(|| work(handle)).unwrap_or_else(|error| {
        handle.messages.push(Level::Error, error);
        failure
    });
    if handle.messages.len() > earlier {
        unsafe { super::libtiff::deliver(tif, function, earlier) };
    }
    result
}

/// Answers a question about a handle that cannot fail. NULL gives `failure`, without a message.
#[inline]
pub(super) unsafe fn peek<T>(tif: *mut TIFF, failure: T, look: impl FnOnce(&TIFF) -> T) -> T {
    catching(|| unsafe { pointer::reference(tif, "the TIFF handle") }.map(look)).unwrap_or(failure)
}
