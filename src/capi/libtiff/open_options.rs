//! The options of `TIFFOpenExt` and its kin.

use std::ffi::{c_int, c_void};

use crate::Limits;
use crate::capi::handlers::Handlers;
use crate::capi::pointer::{InOut, Owned};
use crate::capi::types::{TIFFErrorHandlerExtR, tmsize_t};
use crate::compat::Level;

/// Settings for a handle that is about to be opened. The handle keeps a copy.
#[derive(Clone, Copy, Default)]
pub struct TIFFOpenOptions {
    pub(super) handlers: Handlers,
    pub(super) limits: Limits,
    pub(super) warns_about_unknown_tags: bool,
}

fn change(options: InOut<TIFFOpenOptions>, change: impl FnOnce(&mut TIFFOpenOptions)) {
    _ = options.get("the options").map(change);
}

/// libtiff's 0 stands for no limit.
fn limit(bytes: tmsize_t) -> usize {
    usize::try_from(bytes).ok().filter(|&bytes| bytes > 0).unwrap_or(usize::MAX)
}

/// Makes default options, to be freed with `TIFFOpenOptionsFree`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenOptionsAlloc() -> Owned<TIFFOpenOptions> {
    Owned::new(TIFFOpenOptions::default())
}

/// Frees options, which a handle opened with them does not need.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenOptionsFree(opts: Owned<TIFFOpenOptions>) {
    drop(opts.take());
}

/// Limits each allocation of the handle, in bytes. 0 lifts the limit.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenOptionsSetMaxSingleMemAlloc(
    opts: InOut<TIFFOpenOptions>,
    max_single_mem_alloc: tmsize_t,
) {
    change(opts, |options| options.limits.single_allocation = limit(max_single_mem_alloc));
}

/// Limits the memory that the handle holds at one time, in bytes. 0 lifts the limit.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenOptionsSetMaxCumulatedMemAlloc(
    opts: InOut<TIFFOpenOptions>,
    max_cumulated_mem_alloc: tmsize_t,
) {
    change(opts, |options| options.limits.total_memory = limit(max_cumulated_mem_alloc));
}

/// Asks for a warning about each tag that is not registered. There is none by default.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenOptionsSetWarnAboutUnknownTags(
    opts: InOut<TIFFOpenOptions>,
    warn_about_unknown_tags: c_int,
) {
    change(opts, |options| options.warns_about_unknown_tags = warn_about_unknown_tags != 0);
}

/// Gives the handle an error handler of its own, which is called before the global ones.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenOptionsSetErrorHandlerExtR(
    opts: InOut<TIFFOpenOptions>,
    handler: TIFFErrorHandlerExtR,
    user_data: *mut c_void,
) {
    change(opts, |options| options.handlers.0[Level::Error as usize] = (handler, user_data));
}

/// Gives the handle a warning handler of its own, which is called before the global ones.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFOpenOptionsSetWarningHandlerExtR(
    opts: InOut<TIFFOpenOptions>,
    handler: TIFFErrorHandlerExtR,
    user_data: *mut c_void,
) {
    change(opts, |options| options.handlers.0[Level::Warning as usize] = (handler, user_data));
}
