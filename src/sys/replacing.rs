//! What changing a file safely needs of the operating system.

use std::fs::{File, Metadata, rename};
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

/// Writes `data` to `file`, which was opened from `path`, and waits until those bytes are on the disk.
///
/// Syncing the file would also wait for all that others have just written to it. Linux can wait for one write alone.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
pub(crate) fn write_durably(file: &File, path: &Path, offset: u64, data: &[u8]) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
        let identity = |file: &File| file.metadata().ok().map(|file| (file.dev(), file.ino()));
        let again = File::options().write(true).custom_flags(libc::O_DSYNC | libc::O_NONBLOCK).open(path);
        if let Some(again) = again.ok().filter(|again| identity(again).is_some_and(|own| Some(own) == identity(file))) {
            return super::write_all_at(&again, offset, data);
        }
    }
    super::write_all_at(file, offset, data).and_then(|()| file.sync_data())
}

/// Renames `new` to `target`, even if a file of that name is open for reading.
pub(crate) fn rename_over(new: &Path, target: &Path) -> io::Result<()> {
    match rename(new, target) {
        // Before version 10, and on many network drives, Windows lets an open file be renamed but not replaced.
        Err(refusal) if cfg!(windows) && refusal.kind() == io::ErrorKind::PermissionDenied && target.is_file() => {
            let aside = new.with_added_extension("old");
            rename(target, &aside).map_err(|_| refusal)?;
            rename(new, target).inspect_err(|_| _ = rename(&aside, target))?;
            _ = std::fs::remove_file(aside);
            Ok(())
        }
        outcome => outcome,
    }
}
