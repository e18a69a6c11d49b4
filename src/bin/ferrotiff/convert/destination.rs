//! Where the output goes. Nothing is replaced or sent until all of it has been written.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Seek};
use std::path::{Path, PathBuf, is_separator};

use ferrotiff::{Error, Result};
use tempfile::NamedTempFile;

use super::progress::check_interruption;
use crate::input::{misuse, temporary_file};
use crate::sys;

const STANDARD_OUTPUT: u32 = 1;

/// The output until it is committed. Dropping it removes the temporary file.
pub enum Destination {
    /// A file beside the one that it will replace, and that one's path.
    File(NamedTempFile, PathBuf),
    /// A file without a name, and the pipe or device that will get its bytes.
    Stream(File, File),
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

impl Destination {
    pub fn new(path: &Path) -> Result<Self> {
        match if path.as_os_str() == "-" { Some(STANDARD_OUTPUT) } else { sys::descriptor_named(path) } {
            Some(STANDARD_OUTPUT) if path.as_os_str() == "-" && io::stdout().is_terminal() => {
                return Err(misuse("standard output is a terminal; redirect it, or name a file"));
            }
            Some(STANDARD_OUTPUT) => return Self::stream(sys::standard_output()?),
            // The caller holds this file open, and would never see one that replaced it.
            Some(_) => return Self::stream(File::options().append(true).open(path)?),
            None => {}
        }
        let old = fs::metadata(path).ok();
        let is_folder = path.to_string_lossy().ends_with(is_separator) || old.as_ref().is_some_and(Metadata::is_dir);
        match &old {
            _ if is_folder => return Err(misuse("it is a folder; name the file to write")),
            Some(old) if !old.is_file() => return Self::stream(File::create(path)?),
            Some(_) if !sys::may_write(path) => return Err(misuse("it is read-only")),
            _ => {}
        }
        let path = follow_links(path)?;
        let folder = path.parent().unwrap_or(&path);
        // Unlike the crate's own way, this leaves the permissions to the umask.
        let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        sys::defer_signals()?;
        let file = tempfile::Builder::new().prefix(".ferrotiff-").make_in(folder, create);
        let file = file.map_err(|error| Error::from(error).at("cannot create a file in its folder"))?;
        sys::remove_on_signal(file.path());
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self::File(file, path))
    }

    fn stream(stream: File) -> Result<Self> {
        sys::defer_signals()?;
        Ok(Self::Stream(temporary_file()?, stream))
    }

    /// The file to write the output to.
    pub fn file(&self) -> Result<File> {
        Ok(match self {
            Self::File(file, _) => file.as_file().try_clone()?,
            Self::Stream(file, _) => file.try_clone()?,
        })
    }

    /// Whether [`Self::commit`] would take the place of `input`.
    pub fn replaces(&self, input: &Path) -> bool {
        let Self::File(_, path) = self else { return false };
        match input.as_os_str() == "-" {
            true => sys::is_standard_input(path),
            false => fs::canonicalize(input).is_ok_and(|input| input == *path),
        }
    }

    pub fn commit(self) -> Result<()> {
        match self {
            Self::File(file, path) => {
                file.as_file().sync_all()?;
                check_interruption()?;
                file.persist(path).map_err(io::Error::from)?;
            }
            Self::Stream(mut file, mut stream) => {
                // A full pipe may block for ever, and nothing is left to clean up.
                sys::stop_deferring_signals();
                file.rewind()?;
                io::copy(&mut file, &mut stream)?;
            }
        }
        Ok(())
    }
}
