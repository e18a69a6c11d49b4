//! Finds a component's file without ever leaving the final page's folder.

use std::fs;
use std::path::{Path, PathBuf};

use crate::io::Cached;
use crate::sys::open_without_following;
use crate::{Error, OpenOptions, Reader, Result};

/// Opens the file of `folder` that a final page calls `name`, or gives `None` if there is none.
///
/// Letter case and surrounding blanks are ignored. Of a name with a path in it only the last part counts. A link
/// that leads out of the folder is an error.
pub fn find_in_folder(folder: &Path, name: &str, options: &OpenOptions) -> Result<Option<Reader>> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let folder = folder.canonicalize().map_err(|error| Error::from(error).at(folder.display()))?;
    let last_part = name.rsplit(['/', '\\', ':']).next().unwrap_or(name);
    let Some(entry) =
        find_entry(&folder, name)?.map_or_else(|| find_entry(&folder, last_part), |found| Ok(Some(found)))?
    else {
        return Ok(None);
    };
    let path = match entry.canonicalize() {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(None),
        path => path?,
    };
    if !path.starts_with(&folder) {
        return Err(Error::format("it is a link that leads out of the final page's folder"));
    }
    if !path.is_file() {
        return Err(Error::format("it is not a regular file"));
    }
    // It may have been swapped for a link or a pipe since it was looked at.
    Reader::new(Cached::new(open_without_following(&path)?), options).map(Some)
}

/// Finds an entry by name. The name is untrusted, so it is only compared with the entries and never joined to a path.
fn find_entry(folder: &Path, name: &str) -> Result<Option<PathBuf>> {
    let (folded, mut alike) = (name.trim().to_lowercase(), Vec::new());
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name() == name {
            return Ok(Some(entry.path()));
        } else if entry.file_name().to_string_lossy().trim().to_lowercase() == folded {
            alike.push(entry.path());
        }
    }
    match alike.len() {
        0 | 1 => Ok(alike.pop()),
        count => Err(Error::format(format!("{count} files have that name in other letter cases, and none exactly"))),
    }
}
