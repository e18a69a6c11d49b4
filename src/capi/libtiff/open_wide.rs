//! Opening a file by a name in UTF-16. The header's template declares these calls, since only Windows has them.

use super::open::open;
use super::open_options::TIFFOpenOptions;
use crate::capi::client::Client;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{Owned, Shared, Text};
use crate::sys;

#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpenW(name: *const u16, mode: Text) -> Owned<TIFF> {
    // SAFETY: the two calls have the same contract.
    unsafe { TIFFOpenWExt(name, mode, Shared::default()) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFOpenWExt(
    name: *const u16,
    mode: Text,
    opts: Shared<TIFFOpenOptions>,
) -> Owned<TIFF> {
    // SAFETY: the program gives NULL or a string that ends in a NUL.
    let name = if name.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(name, libc::wcslen(name)) } };
    open(c"TIFFOpenW", (sys::narrowed(name).as_c_str().into(), mode, opts), None, |_, mode| {
        Ok(Client::open(&sys::path_of_wide(name), mode.access, true)?)
    })
}
