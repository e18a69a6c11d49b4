//! The habits of the C library that C programs expect the library to share: `errno`, paths and the locale.

use std::ffi::{CStr, OsStr, c_int};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

#[cfg(target_os = "linux")]
use libc::__errno_location as errno_location;
#[cfg(not(target_os = "linux"))]
use libc::__error as errno_location;

fn replace_errno(value: c_int) -> c_int {
    // SAFETY: the C library gives each thread a valid place for its own `errno`.
    unsafe { errno_location().replace(value) }
}

/// Runs a function of the program's, and also gives the error that it left in `errno`, if any.
///
/// An older value is not taken for the function's, and is in `errno` again afterwards.
pub(crate) fn watch_errno<T>(call: impl FnOnce() -> T) -> (T, Option<io::Error>) {
    let before = replace_errno(0);
    let result = call();
    let after = replace_errno(before);
    if after != 0 {
        replace_errno(after);
    }
    (result, (after != 0).then(|| io::Error::from_raw_os_error(after)))
}

/// The path that a C program means by `name`.
pub(crate) fn path_of(name: &CStr) -> &Path {
    Path::new(OsStr::from_bytes(name.to_bytes()))
}

/// The conversions of `printf` that the library uses for real numbers.
#[derive(Clone, Copy)]
pub(crate) enum RealFormat {
    /// `%g`
    General,
    /// `%f`
    Fixed,
    /// `%.4e`
    Scientific,
}

/// A number as `printf` writes it, with the decimal point of the program's locale.
pub(crate) fn format_real(format: RealFormat, number: f64) -> String {
    let format = match format {
        RealFormat::General => c"%g",
        RealFormat::Fixed => c"%f",
        RealFormat::Scientific => c"%.4e",
    };
    // "%f" of the largest double has 316 characters.
    let mut text = [0u8; 400];
    // SAFETY: each format takes one double, and the call writes no more than the length that it is given.
    unsafe { libc::snprintf(text.as_mut_ptr().cast(), text.len(), format.as_ptr(), number) };
    CStr::from_bytes_until_nul(&text).unwrap_or_default().to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_errno_that_the_call_sets_is_its_error_and_an_older_one_is_kept() {
        replace_errno(libc::ENOENT);
        assert!(watch_errno(|| ()).1.is_none());
        let (_, error) = watch_errno(|| assert_eq!(replace_errno(libc::ENOSPC), 0));
        assert_eq!(error.unwrap().raw_os_error(), Some(libc::ENOSPC));
        watch_errno(|| ());
        assert_eq!(replace_errno(0), libc::ENOSPC);
    }
}
