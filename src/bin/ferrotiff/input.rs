//! Opens the files that are named on the command line.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use ferrotiff::{Error, ErrorKind, OpenOptions, Reader, Result, Threads};

pub fn misuse(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Usage, message)
}

/// Makes a file that has no name, so that it is gone when the process ends.
pub fn temporary_file() -> Result<File> {
    tempfile::tempfile().map_err(|error| Error::from(error).at("cannot make a temporary file"))
}

/// TIFF is read out of order, so what comes through a pipe is kept in a temporary file.
fn spool(mut stream: impl Read) -> Result<File> {
    let mut file = temporary_file()?;
    io::copy(&mut stream, &mut file).map_err(|error| Error::from(error).at("cannot copy it to a temporary file"))?;
    Ok(file)
}

/// Opens a TIFF file. The errors do not name it, because the caller adds its name to all errors.
pub fn open(path: &Path, threads: Threads) -> Result<Reader> {
    read(open_file(path)?, threads)
}

/// Opens a file of any format so that it can be read in any order.
pub fn open_file(path: &Path) -> Result<File> {
    Ok(if path.as_os_str() != "-" {
        let file = File::open(path)?;
        match file.metadata()? {
            metadata if metadata.is_dir() => return Err(misuse("it is a folder, not a file")),
            metadata if metadata.is_file() => file,
            _ => spool(file)?,
        }
    } else if io::stdin().is_terminal() {
        return Err(misuse("standard input is a terminal; pipe a file in, or name one"));
    } else {
        spool(io::stdin())?
    })
}

fn options(threads: Threads) -> OpenOptions {
    let mut options = OpenOptions::default();
    options.threads = threads;
    options
}

/// Reads a PNG or JPEG file as TIFF.
pub fn import(file: &File, threads: Threads) -> Result<Reader> {
    crate::job::watch(|progress| Reader::import(file, &options(threads), progress))
}

pub fn read(file: File, threads: Threads) -> Result<Reader> {
    Reader::of_file(file, &options(threads))
}
