//! File names, which Windows keeps in UTF-16 and C programs give in three encodings.

use std::borrow::Cow;
use std::ffi::{CStr, CString, OsString, c_char, c_int};
use std::os::windows::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::ptr::{null, null_mut};

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn AreFileApisANSI() -> c_int;
    fn MultiByteToWideChar(page: u32, flags: u32, text: *const c_char, len: c_int, to: *mut u16, room: c_int) -> c_int;
    fn WideCharToMultiByte(
        page: u32,
        flags: u32,
        text: *const u16,
        len: c_int,
        to: *mut u8,
        room: c_int,
        replacement: *const c_char,
        has_replaced: *mut c_int,
    ) -> c_int;
}

const CP_ACP: u32 = 0;
const CP_OEMCP: u32 = 1;

/// The code page in which `CreateFileA` and `fopen` take names.
fn code_page() -> u32 {
    if AreFileApisANSI() != 0 { CP_ACP } else { CP_OEMCP }
}

/// The path that a caller of `ferrotiff.h` means by `name`: UTF-8, or if it is not that, the system's code page.
pub(crate) fn path_of(name: &CStr) -> Cow<'_, Path> {
    name.to_str().map_or_else(|_| libtiff_path_of(name), |name| Path::new(name).into())
}

/// The path that a caller of `TIFFOpen` means by `name`, which is the one that `fopen` would open.
pub(crate) fn libtiff_path_of(name: &CStr) -> Cow<'_, Path> {
    let len = c_int::try_from(name.count_bytes()).unwrap_or(0);
    // No code page makes more than one UTF-16 unit of a byte.
    let mut wide = vec![0; len as usize];
    // SAFETY: both the name and the buffer have `len` items.
    let count = unsafe { MultiByteToWideChar(code_page(), 0, name.as_ptr(), len, wide.as_mut_ptr(), len) };
    path_of_wide(&wide[..count as usize]).into()
}

pub(crate) fn path_of_wide(name: &[u16]) -> PathBuf {
    OsString::from_wide(name).into()
}

/// `name` in the system's code page, with a question mark for each character that this lacks.
pub(crate) fn narrowed(name: &[u16]) -> CString {
    // No code page takes more than four bytes for a UTF-16 unit.
    let room = c_int::try_from(4 * name.len()).unwrap_or(0);
    let (mut bytes, text) = (vec![0; room as usize], name.as_ptr());
    // SAFETY: the name has a quarter as many items as the buffer, and the last two pointers may be NULL.
    let count =
        unsafe { WideCharToMultiByte(code_page(), 0, text, room / 4, bytes.as_mut_ptr(), room, null(), null_mut()) };
    CString::new(&bytes[..count as usize]).unwrap_or_default()
}
