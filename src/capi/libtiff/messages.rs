//! Setting the global handlers.

use std::mem::replace;

use crate::capi::handlers::GLOBAL;
use crate::capi::types::{TIFFErrorHandler, TIFFErrorHandlerExt};
use crate::compat::Level;
use crate::sync::lock;

/// Replaces the global error handler, which prints to `stderr` at first, and returns the old one. NULL silences it.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetErrorHandler(handler: TIFFErrorHandler) -> TIFFErrorHandler {
    replace(&mut lock(&GLOBAL)[Level::Error as usize].0, handler)
}

/// Replaces the second global error handler, which also gets the file's client data, and returns the old one.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetErrorHandlerExt(handler: TIFFErrorHandlerExt) -> TIFFErrorHandlerExt {
    replace(&mut lock(&GLOBAL)[Level::Error as usize].1, handler)
}

/// `TIFFSetErrorHandler` for warnings.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetWarningHandler(handler: TIFFErrorHandler) -> TIFFErrorHandler {
    replace(&mut lock(&GLOBAL)[Level::Warning as usize].0, handler)
}

/// `TIFFSetErrorHandlerExt` for warnings.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetWarningHandlerExt(handler: TIFFErrorHandlerExt) -> TIFFErrorHandlerExt {
    replace(&mut lock(&GLOBAL)[Level::Warning as usize].1, handler)
}
