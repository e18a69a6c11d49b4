//! The way into the library for libtiff's calls.
//!
//! A panic becomes an error. Messages are delivered once the work is over and nothing is borrowed, because a handler
//! may call back, `longjmp` or throw. An exception that has left an I/O function is thrown again at that point too.

use std::ffi::{CStr, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

use super::handle::TIFF;
use super::handlers::{Handlers, deliver};
use super::pointer::Shared;
use crate::compat::Handle;
use crate::sys::{self, Exception};
use crate::{Error, Result};

/// Runs `work` without floating-point traps, turning a panic into an error. A C++ exception cannot pass through this.
#[inline]
pub(super) fn catching<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    sys::without_traps(|| catch_unwind(AssertUnwindSafe(work))).unwrap_or_else(|panic| Err(Error::internal(&*panic)))
}

/// Runs a whole call that sends no message.
#[inline]
pub(super) fn silently<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let outcome = catching(work);
    let Some(exception) = Exception::take() else { return outcome };
    drop(outcome);
    exception.rethrow()
}

/// Runs a call of the typed interface. Its exports do not unwind, so the thread is not cancelled in them.
#[inline]
pub(super) fn uninterrupted<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    sys::uncancellable(|| silently(work))
}

/// Runs a call that has no handle. An error goes to the global handlers, and the caller gets `failure`.
pub(super) fn without_handle<T>(function: &CStr, failure: T, work: impl FnOnce() -> Result<T>) -> T {
    silently(work).unwrap_or_else(|error| {
        Handlers::default().report_unopened(function, null_mut(), error);
        failure
    })
}

/// Runs a call that goes on to a hook of the program's. An error goes to the handlers, and the caller gets `failure`.
///
/// `work` puts its own steps in [`catching`] and calls the hook between them, so that the hook may throw.
#[inline]
pub(super) fn with_hooks<T>(
    tif: Shared<TIFF>,
    function: &CStr,
    failure: T,
    work: impl FnOnce(&TIFF) -> Result<T>,
) -> T {
    let open = match tif.get("the TIFF handle") {
        Ok(open) => open,
        Err(error) => return without_handle(function, failure, || Err(error)),
    };
    let messages = &open.libtiff.messages;
    // Earlier messages belong to a call further up the stack, which has called out and so come here.
    let earlier = messages.len();
    let result = work(open).unwrap_or_else(|error| {
        messages.fail(error);
        failure
    });
    if let Some(exception) = Exception::take() {
        // The exception is the call's outcome, and the errors only follow from it.
        while messages.take(earlier).is_some() {}
        exception.rethrow();
    }
    if messages.len() > earlier {
        deliver(tif, function, earlier);
    }
    result
}

/// Runs a call on a handle. An error goes to its handlers, and the caller gets `failure`.
#[inline]
pub(super) fn with_handle<T>(
    tif: Shared<TIFF>,
    function: &CStr,
    failure: T,
    work: impl FnOnce(&Handle) -> Result<T>,
) -> T {
    with_hooks(tif, function, failure, |tif| catching(|| work(&tif.libtiff)))
}

/// Runs a call that uses its handle only for messages, and may have none.
pub(super) fn with_optional_handle<T>(
    tif: Shared<TIFF>,
    function: &CStr,
    failure: T,
    work: impl FnOnce() -> Result<T>,
) -> T {
    match tif.optional() {
        Some(_) => with_handle(tif, function, failure, |_| work()),
        None => without_handle(function, failure, work),
    }
}

/// [`with_handle`] for a call that returns 1 on success and 0 on failure.
#[inline]
pub(super) fn status(tif: Shared<TIFF>, function: &CStr, work: impl FnOnce(&Handle) -> Result<()>) -> c_int {
    with_handle(tif, function, 0, |handle| work(handle).map(|()| 1))
}

/// [`status`] for a call after which the program may look at the file's position.
pub(super) fn flushing(tif: Shared<TIFF>, function: &CStr, work: impl FnOnce(&Handle) -> Result<()>) -> c_int {
    with_hooks(tif, function, 0, |tif| {
        catching(|| work(&tif.libtiff))?;
        tif.shared.client.rest_at_end();
        Ok(1)
    })
}

/// Answers a question about a handle that cannot fail. NULL gives `failure`, without a message.
#[inline]
pub(super) fn peek<'a, T>(tif: Shared<'a, TIFF>, failure: T, look: impl FnOnce(&'a TIFF) -> T) -> T {
    silently(|| Ok(tif.optional().map(look))).ok().flatten().unwrap_or(failure)
}
