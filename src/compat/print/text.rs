//! The printer's output, and the forms in which it writes codes.

use std::fmt::Arguments;

use crate::sys::{RealFormat, format_real};

/// Passes text on at once, since a tag's text may be many times the file's size.
pub(super) struct Output<'a>(pub &'a mut dyn FnMut(&[u8]));

impl Output<'_> {
    /// Makes `write!` work, without a result to ignore.
    pub fn write_fmt(&mut self, arguments: Arguments) {
        self.bytes(arguments.to_string().as_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        (self.0)(bytes);
    }
}

/// A number as `%g` writes it.
pub(super) fn real(number: f64) -> String {
    format_real(RealFormat::General, number)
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
