//! A new file that takes the place of a path only once it is whole.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf, is_separator};
use std::sync::Mutex;

use tempfile::TempPath;

use super::{Sink, Source};
use crate::sync::lock;
use crate::{Error, Result, sys};

/// A temporary file beside a path, which [`commit`](Self::commit) renames to that path. Dropping it removes it.
///
/// Until then the old file is untouched, so it may be the one that is being read. The new file gets the old one's
/// permissions and owner, and a symbolic link stays a link. As a [`Sink`] it commits when the file is finished.
///
/// ```
/// use ferrotiff::io::Replacement;
/// use std::io::Write;
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("notes.txt");
/// let new = Replacement::new(&path)?;
/// new.file().write_all(b"whole")?;
/// assert!(!path.exists());
/// new.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"whole");
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[derive(Debug)]
pub struct Replacement {
    file: File,
    staged: Staged,
}

/// The two names of a [`Replacement`], without the open file.
#[derive(Debug)]
pub(crate) struct Staged {
    /// It is gone once the file has been renamed.
    temporary: Mutex<Option<TempPath>>,
    target: PathBuf,
}

/// The file that `path` leads to, even if that is not there yet. Replacing it keeps a symbolic link a link.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => match fs::read_link(path) {
            Ok(target) => follow_links(&path.with_file_name(target)),
            Err(_) => std::path::absolute(path),
        },
        outcome => outcome,
    }
}

impl Replacement {
    /// Starts the file for `path`, which need not exist. It refuses a folder, a device and a read-only file.
    ///
    /// The errors do not name the path.
    pub fn new(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let old = fs::metadata(path).ok();
        let is_folder = path.to_string_lossy().ends_with(is_separator) || old.as_ref().is_some_and(Metadata::is_dir);
        match &old {
            _ if path.as_os_str().is_empty() => return Err(Error::usage("the name of the file to write is empty")),
            _ if is_folder => return Err(Error::usage("it is a folder; name the file to write")),
            Some(old) if !old.is_file() => return Err(Error::usage("it is a pipe or a device, not a file")),
            Some(_) if !sys::may_write(path) => {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only").into());
            }
            _ => {}
        }
        let target = follow_links(path)?;
        // Unlike the crate's own way, this leaves the permissions to the umask.
        let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        let made = tempfile::Builder::new().prefix(".ferrotiff-").make_in(target.parent().unwrap_or(&target), create);
        let (file, temporary) =
            made.map_err(|error| Error::from(error).at("cannot create a file in its folder"))?.into_parts();
        if let Some(old) = old {
            sys::inherit_access(&file, &old)?;
        }
        Ok(Self { file, staged: Staged { temporary: Mutex::new(Some(temporary)), target } })
    }

    /// The new file, which is open for reading and writing.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Where the new file is until it is committed, for a program that removes it when a signal comes.
    pub fn temporary_path(&self) -> Option<PathBuf> {
        lock(&self.staged.temporary).as_deref().map(Path::to_owned)
    }

    /// The path that the new file will have, with links followed.
    pub fn target(&self) -> &Path {
        &self.staged.target
    }

    /// Whether committing takes the place of the file at `other`.
    pub fn replaces(&self, other: impl AsRef<Path>) -> bool {
        fs::canonicalize(other).is_ok_and(|other| other == self.staged.target)
    }

    /// Waits until the new bytes are on the disk, if they are to replace a file. [`Self::commit`] does this too.
    ///
    /// A power cut could otherwise leave neither file. Where there is no old file, there is nothing to lose.
    pub fn sync(&self) -> Result<()> {
        Ok(self.sync_if_replacing()?)
    }

    fn sync_if_replacing(&self) -> io::Result<()> {
        if self.staged.target.exists() { self.file.sync_all() } else { Ok(()) }
    }

    /// Puts the new file in the old one's place.
    pub fn commit(self) -> Result<()> {
        self.close()?.commit()
    }

    /// Closes the file but does not rename it yet, for a job that writes many files or none.
    pub(crate) fn close(self) -> Result<Staged> {
        self.sync().map(|()| self.staged)
    }
}

impl Staged {
    fn rename(&self) -> io::Result<()> {
        let Some(mut temporary) = lock(&self.temporary).take() else { return Ok(()) };
        sys::rename_over(&temporary, &self.target).map(|()| temporary.disable_cleanup(true))
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    pub fn commit(self) -> Result<()> {
        Ok(self.rename()?)
    }
}

impl Source for Replacement {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read_at(offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        self.file.size()
    }
}

impl Sink for Replacement {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        self.file.write_at(offset, data)
    }

    fn finish(&self) -> io::Result<()> {
        self.sync_if_replacing().and_then(|()| self.staged.rename())
    }
}
