//! Where the output goes. Nothing is replaced or sent until all of it has been written.

use std::fs::File;
use std::io::{self, IsTerminal, Seek};
use std::path::Path;

use ferrotiff::Result;
use ferrotiff::io::Replacement;

use super::progress::check_interruption;
use crate::input::{misuse, temporary_file};
use crate::sys;

const STANDARD_OUTPUT: u32 = 1;

/// The output until it is committed. Dropping it removes the temporary file.
pub enum Destination {
    /// A file beside the one that it will replace.
    File(Replacement),
    /// A file without a name, and the pipe or device that will get its bytes.
    Stream(File, File),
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
        if sys::is_device_or_pipe(path) {
            return Self::stream(File::options().write(true).open(path)?);
        }
        sys::defer_signals()?;
        let file = Replacement::new(path)?;
        file.temporary_path().inspect(|path| sys::remove_on_signal(path));
        Ok(Self::File(file))
    }

    fn stream(stream: File) -> Result<Self> {
        sys::defer_signals()?;
        Ok(Self::Stream(temporary_file()?, stream))
    }

    /// The file to write the output to.
    pub fn file(&self) -> Result<File> {
        Ok(match self {
            Self::File(file) => file.file().try_clone()?,
            Self::Stream(file, _) => file.try_clone()?,
        })
    }

    /// Whether [`Self::commit`] would take the place of `input`.
    pub fn replaces(&self, input: &Path) -> bool {
        let Self::File(file) = self else { return false };
        match input.as_os_str() == "-" {
            true => sys::is_standard_input(file.target()),
            false => file.replaces(input),
        }
    }

    pub fn commit(self) -> Result<()> {
        match self {
            Self::File(file) => {
                file.sync()?;
                check_interruption()?;
                file.commit()?;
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
