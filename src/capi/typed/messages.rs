//! Errors and warnings as text.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::thread::LocalKey;

use super::call::LAST_ERROR;
use super::file::shared;
use super::texts::c_string;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{Out, Shared, Text};
use crate::copy::is_loss;

thread_local! {
    static FILE_ERROR: RefCell<CString> = RefCell::default();
    static WARNING_NAME: RefCell<CString> = RefCell::default();
    static WARNING: RefCell<CString> = RefCell::default();
}

fn address(slot: &'static LocalKey<RefCell<CString>>) -> *const c_char {
    slot.try_with(|text| text.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Stores `text` in the thread's own slot, where other threads' calls on the file cannot change it.
fn keep_for_thread(slot: &'static LocalKey<RefCell<CString>>, text: impl Into<Vec<u8>>) -> *const c_char {
    _ = slot.try_with(|kept| kept.replace(c_string(text)));
    address(slot)
}

/// Returns the release of ferrotiff, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFVersion() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Returns the message of the last failure on `tif`, its pages or its images, by any thread and through either header.
///
/// With NULL, it returns that of the calling thread's last failed FTIFF call, whatever it was about: use this after a
/// failed open or close, and where threads share a file. The text is empty if nothing has failed, and never NULL. It is
/// valid until the same thread's next failure or next call of this function.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFLastError(tif: Shared<TIFF>) -> *const c_char {
    match shared(tif).optional().map(|file| file.diagnostics().last_error()) {
        Some(message) => keep_for_thread(&FILE_ERROR, message),
        None => address(&LAST_ERROR),
    }
}

/// Takes the file's oldest warning and returns its message, or NULL if none is waiting. At most 100 wait, each once.
///
/// `name`, which may be NULL, gets the repair's name in docs/repairs.md, or "" if it has none. Both strings are valid
/// until the same thread's next call of this function.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFNextWarning(tif: Shared<TIFF>, name: Out<*const c_char>) -> *const c_char {
    let warning = shared(tif).optional().and_then(|file| file.diagnostics().next_warning());
    name.put(keep_for_thread(&WARNING_NAME, warning.as_ref().map_or("", |warning| warning.0)));
    warning.map_or(std::ptr::null(), |(_, message)| keep_for_thread(&WARNING, message))
}

/// Returns 1 if a warning of this name means that a copy or a conversion lacks something of its original, and else 0.
///
/// Such a result should not replace the original. A change that was asked for, such as lossy compression, is no loss.
/// After the warning "too-many-warnings", a loss may be among those that were dropped.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFIsLoss(name: Text) -> i32 {
    name.optional().and_then(|name| name.to_str().ok()).is_some_and(is_loss).into()
}
