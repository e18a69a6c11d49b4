//! Errors and warnings as text.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::thread::LocalKey;

use super::call::LAST_ERROR;
use super::texts::c_string;
use crate::capi::handle::TIFF;
use crate::capi::{guard, pointer};

thread_local! {
    static FILE_ERROR: RefCell<CString> = RefCell::default();
    static WARNING_NAME: RefCell<CString> = RefCell::default();
    static WARNING: RefCell<CString> = RefCell::default();
}

fn address(slot: &'static LocalKey<RefCell<CString>>) -> *const c_char {
    slot.try_with(|text| text.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Gives the thread a copy of its own, which other threads' calls on the file leave alone.
fn lend(slot: &'static LocalKey<RefCell<CString>>, text: impl Into<Vec<u8>>) -> *const c_char {
    _ = slot.try_with(|lent| lent.replace(c_string(text)));
    address(slot)
}

/// The release of ferrotiff, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFVersion() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of the last failure on `tif`, its pages or its images, by any thread and through either header.
///
/// With NULL, that of the calling thread's last failed FTIFF call, whatever it was about: use this after a failed open
/// or close, and where threads share a file. The text is empty if nothing has failed, and never NULL. It holds until
/// the same thread's next failure or next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFLastError(tif: *mut TIFF) -> *const c_char {
    match unsafe { guard::peek(pointer::In::new(tif), None, |tif| Some(tif.shared.last_error())) } {
        Some(message) => lend(&FILE_ERROR, message),
        None => address(&LAST_ERROR),
    }
}

/// Takes the file's oldest warning and gives its message, or NULL if none is waiting. At most 100 wait, each once.
///
/// `name`, which may be NULL, gets the repair's name in docs/repairs.md, or "" if it has none. Both texts hold until the
/// same thread's next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFNextWarning(tif: *mut TIFF, name: *mut *const c_char) -> *const c_char {
    let warning = unsafe { guard::peek(pointer::In::new(tif), None, |tif| tif.shared.next_warning()) };
    unsafe { pointer::put(name, lend(&WARNING_NAME, warning.as_ref().map_or("", |warning| warning.0))) };
    warning.map_or(std::ptr::null(), |(_, message)| lend(&WARNING, message))
}
