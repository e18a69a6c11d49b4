//! Finds the TIFF files in a tree of folders.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::{Error, ErrorKind, Progress, Result};

/// A file of these names is meant to be TIFF, so it is reported if it is not.
const ENDINGS: [&str; 6] = ["tif", "tiff", "btf", "tf2", "tf8", "dng"];
const SIGNATURES: [&[u8]; 4] = [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"];
/// macOS keeps a file's attributes in a companion with this signature and the same ending.
const APPLE_DOUBLE: &[u8] = b"\0\x05\x16\x07";

/// Something to check.
pub(super) struct Item {
    pub path: PathBuf,
    /// Whether the caller named it, and it was not merely found in a folder.
    pub is_named: bool,
    pub size: u64,
    /// Why the folder at `path` could not be listed.
    pub failure: Option<Error>,
}

pub(super) fn report(progress: &mut Progress, done: f64) -> Result<()> {
    progress(done).then_some(()).ok_or_else(|| Error::new(ErrorKind::Cancelled, "the check was cancelled"))
}

/// The files under `paths`, each folder's in the order of their names.
///
/// A link to a file counts as that file. A link to a folder is followed only if it is one of `paths`, so that no loop
/// can arise. Pipes and devices in a folder are passed over, since reading one may never end.
pub(super) fn list(paths: &[impl AsRef<Path>], progress: &mut Progress) -> Result<Vec<Item>> {
    let mut pending: Vec<_> = paths.iter().rev().map(|path| (path.as_ref().to_path_buf(), true)).collect();
    let mut items = Vec::new();
    while let Some((path, is_named)) = pending.pop() {
        report(progress, 0.0)?;
        match fs::metadata(&path) {
            Ok(found) if found.is_dir() && (is_named || !path.is_symlink()) => match entries(&path) {
                Ok(entries) => pending.extend(entries.into_iter().rev().map(|entry| (entry, false))),
                Err(error) => items.push(Item { path, is_named, size: 0, failure: Some(error.into()) }),
            },
            Ok(found) if !found.is_file() && is_named => {
                let failure = Some(Error::usage("it is neither a regular file nor a folder"));
                items.push(Item { path, is_named, size: 0, failure });
            }
            Ok(found) if !found.is_file() => {}
            found => items.push(Item { path, is_named, size: found.map_or(0, |found| found.len()), failure: None }),
        }
    }
    Ok(items)
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    Ok(entries)
}

/// Whether a file that was found in a folder is TIFF, by its first bytes or by its name.
pub(super) fn is_tiff(path: &Path) -> Result<bool> {
    let has_ending = path.extension().is_some_and(|found| ENDINGS.iter().any(|one| found.eq_ignore_ascii_case(one)));
    let mut start = Vec::new();
    match File::open(path).and_then(|file| file.take(4).read_to_end(&mut start)) {
        Ok(_) => Ok(SIGNATURES.contains(&&start[..]) || has_ending && start != APPLE_DOUBLE),
        // It is a link that leads nowhere, or it has been removed since the folder was listed.
        Err(error) if error.kind() == io::ErrorKind::NotFound && !has_ending => Ok(false),
        Err(error) => Err(error.into()),
    }
}
