//! Output for a C stream, with real numbers as C prints them.

use std::ffi::CStr;
use std::fmt::Arguments;

use libc::FILE;

use crate::{Error, Result};

/// Nothing is gathered here, since a tag's text may be many times the file's size.
pub(super) struct Text(*mut FILE);

impl Text {
    /// The stream must stay open while this value lives.
    pub unsafe fn new(file: *mut FILE) -> Result<Self> {
        if file.is_null() { Err(Error::usage("the stream is NULL")) } else { Ok(Self(file)) }
    }

    /// Makes `write!` work, without a result to ignore.
    pub fn write_fmt(&mut self, arguments: Arguments) {
        self.bytes(arguments.to_string().as_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), self.0) };
    }
}

/// `format` has one conversion, of a `double`.
pub(super) fn real(format: &'static CStr, real: f64) -> String {
    // "%f" of the largest double has 316 characters.
    let mut text = [0u8; 400];
    unsafe { libc::snprintf(text.as_mut_ptr().cast(), text.len(), format.as_ptr(), real) };
    CStr::from_bytes_until_nul(&text).unwrap_or_default().to_string_lossy().into_owned()
}

/// A code's name, or else its number.
pub(super) fn named(code: u64, names: &[(u64, &str)]) -> String {
    names
        .iter()
        .find(|(known, _)| *known == code)
        .map_or_else(|| format!("{code} ({code:#x})"), |(_, name)| (*name).into())
}

/// The names of the bits that are set, after a space and between separators, then the number.
pub(super) fn flags(bits: u64, names: &[(u64, &str)], separator: &str) -> String {
    let set: Vec<&str> = names.iter().filter(|(bit, _)| bits & bit != 0).map(|(_, name)| *name).collect();
    format!("{}{} ({bits} = {bits:#x})", if set.is_empty() { "" } else { " " }, set.join(separator))
}
