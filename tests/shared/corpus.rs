//! Finds the files.

use std::path::{Path, PathBuf};

use ferrotiff::Reader;

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus").join(name)
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().expect("the corpus is missing").map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// Every file that has a TIFF header.
pub fn all() -> impl Iterator<Item = (PathBuf, Reader)> {
    let mut paths = files_under(&path(""));
    assert!(!paths.is_empty());
    paths.sort();
    paths.into_iter().filter_map(|path| Some((path.clone(), Reader::open(path).ok()?)))
}
