//! Where the output goes. Nothing is replaced or sent until all of it has been written.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf, is_separator};

use ferrotiff::{Error, Result};
use tempfile::NamedTempFile;

use crate::input::{misuse, temporary_file};

/// Dropping it leaves no trace.
pub enum Destination {
    /// A file beside the one that it will replace, and that one's path.
    File(NamedTempFile, PathBuf),
    /// A file without a name, and the pipe or device that will get its bytes.
    Stream(File, Box<dyn Write>),
}

/// A link stays a link, even one to a file that is not there yet.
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
        if path.as_os_str() == "-" {
            return match io::stdout().is_terminal() {
                true => Err(misuse("standard output is a terminal; redirect it, or name a file")),
                false => Ok(Self::Stream(temporary_file()?, Box::new(io::stdout()))),
            };
        }
        let old = fs::metadata(path).ok();
        let is_folder = path.to_string_lossy().ends_with(is_separator) || old.as_ref().is_some_and(Metadata::is_dir);
        match &old {
            _ if is_folder => return Err(misuse("it is a folder; name the file to write")),
            Some(old) if !old.is_file() => {
                return Ok(Self::Stream(temporary_file()?, Box::new(File::create(path)?)));
            }
            Some(old) if old.permissions().readonly() => return Err(misuse("it is read-only")),
            _ => {}
        }
        let path = follow_links(path)?;
        let folder = path.parent().unwrap_or(&path);
        // Unlike the crate's own way, this leaves the permissions to the umask.
        let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        let file = tempfile::Builder::new().prefix(".ferrotiff-").make_in(folder, create);
        let file = file.map_err(|error| Error::from(error).at("cannot create a file in its folder"))?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self::File(file, path))
    }

    pub fn file(&self) -> Result<File> {
        Ok(match self {
            Self::File(file, _) => file.as_file().try_clone()?,
            Self::Stream(file, _) => file.try_clone()?,
        })
    }

    /// Whether [`Self::commit`] would take the place of `input`.
    pub fn replaces(&self, input: &Path) -> bool {
        let input = if input.as_os_str() == "-" { Path::new("/dev/stdin") } else { input };
        matches!(self, Self::File(_, path) if fs::canonicalize(input).is_ok_and(|input| input == *path))
    }

    pub fn commit(self) -> Result<()> {
        match self {
            Self::File(file, path) => {
                file.as_file().sync_all()?;
                file.persist(path).map_err(io::Error::from)?;
            }
            Self::Stream(mut file, mut stream) => {
                file.rewind()?;
                io::copy(&mut file, &mut stream)?;
                stream.flush()?;
            }
        }
        Ok(())
    }
}
