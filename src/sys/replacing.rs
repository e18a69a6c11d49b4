//! What replacing a file by another needs of the operating system.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

/// Whether the system would let this user write to the file at `path`. Replacing a file does not ask that by itself.
pub(crate) fn may_write(path: &Path) -> bool {
    #[cfg(unix)]
    return std::ffi::CString::new(path.as_os_str().as_encoded_bytes()).is_ok_and(|name| {
        // SAFETY: the name is a C string that outlives the call.
        unsafe { libc::access(name.as_ptr(), libc::W_OK) == 0 }
    });
    #[cfg(not(unix))]
    return path.metadata().is_ok_and(|file| !file.permissions().readonly());
}

/// Gives `new` the permissions of the file that it will replace, and its owner and group as far as this user may.
pub(crate) fn inherit_access(new: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        _ = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
    }
    new.set_permissions(old.permissions())
}
