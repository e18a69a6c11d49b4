//! The options of `TIFFOpenExt` and its kin.

use std::ffi::{c_int, c_void};

use super::types::{TIFFErrorHandlerExtR, tmsize_t};
use super::{Handlers, Level};
use crate::capi::pointer;
use crate::{Limits, Threads};

/// Settings for a handle that is about to be opened. The handle keeps a copy.
#[derive(Clone, Copy, Default)]
pub struct TIFFOpenOptions {
    pub(crate) handlers: Handlers,
    pub(crate) limits: Limits,
    pub(crate) threads: Threads,
    pub(crate) warns_about_unknown_tags: bool,
}

unsafe fn change(options: *mut TIFFOpenOptions, change: impl FnOnce(&mut TIFFOpenOptions)) {
    _ = unsafe { pointer::reference_mut(options, "the options") }.map(change);
}

/// libtiff's 0 stands for no limit.
fn limit(bytes: tmsize_t) -> usize {
    usize::try_from(bytes).ok().filter(|&bytes| bytes > 0).unwrap_or(usize::MAX)
}

/// Makes default options, to be freed with `TIFFOpenOptionsFree`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenOptionsAlloc() -> *mut TIFFOpenOptions {
    Box::into_raw(Box::default())
}

/// Frees options, which a handle opened with them does not need.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpenOptionsFree(opts: *mut TIFFOpenOptions) {
    drop(unsafe { pointer::reclaim(opts) });
}

/// Limits each allocation of the handle, in bytes. 0 lifts the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpenOptionsSetMaxSingleMemAlloc(
    opts: *mut TIFFOpenOptions,
    max_single_mem_alloc: tmsize_t,
) {
    unsafe { change(opts, |options| options.limits.single_allocation = limit(max_single_mem_alloc)) }
}

/// Limits the memory that the handle holds at one time, in bytes. 0 lifts the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpenOptionsSetMaxCumulatedMemAlloc(
    opts: *mut TIFFOpenOptions,
    max_cumulated_mem_alloc: tmsize_t,
) {
    unsafe { change(opts, |options| options.limits.total_memory = limit(max_cumulated_mem_alloc)) }
}

/// Asks for a warning about each tag that is not registered. There is none by default.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpenOptionsSetWarnAboutUnknownTags(
    opts: *mut TIFFOpenOptions,
    warn_about_unknown_tags: c_int,
) {
    unsafe { change(opts, |options| options.warns_about_unknown_tags = warn_about_unknown_tags != 0) }
}

/// Gives the handle an error handler of its own, which is called before the global ones.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpenOptionsSetErrorHandlerExtR(
    opts: *mut TIFFOpenOptions,
    handler: TIFFErrorHandlerExtR,
    user_data: *mut c_void,
) {
    unsafe { change(opts, |options| options.handlers.0[Level::Error as usize] = (handler, user_data)) }
}

/// Gives the handle a warning handler of its own, which is called before the global ones.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpenOptionsSetWarningHandlerExtR(
    opts: *mut TIFFOpenOptions,
    handler: TIFFErrorHandlerExtR,
    user_data: *mut c_void,
) {
    unsafe { change(opts, |options| options.handlers.0[Level::Warning as usize] = (handler, user_data)) }
}
