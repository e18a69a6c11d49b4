//! The habits of the C library that C programs expect the library to share: memory, streams, `errno` and paths.

use std::borrow::Cow;
use std::ffi::{CStr, OsStr, c_int};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

#[cfg(target_os = "linux")]
use libc::__errno_location as errno_location;
#[cfg(not(target_os = "linux"))]
use libc::__error as errno_location;

pub(crate) use libc::{calloc, free, fwrite, malloc, realloc};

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

/// The path that a caller of `ferrotiff.h` means by `name`.
pub(crate) fn path_of(name: &CStr) -> Cow<'_, Path> {
    Path::new(OsStr::from_bytes(name.to_bytes())).into()
}

/// The path that a caller of `TIFFOpen` means by `name`.
pub(crate) fn libtiff_path_of(name: &CStr) -> Cow<'_, Path> {
    path_of(name)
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
