//! Replaces a file only with a TIFF file that has a directory.

use std::io;
use std::path::Path;

use crate::Result;
use crate::container::Format;
use crate::io::{Replacement, Sink, Source, read_fully};

/// A [`Replacement`] that refuses to finish while it has nothing but a header.
pub(crate) struct WholeFile(Replacement);

impl WholeFile {
    pub fn new(path: &Path) -> Result<Self> {
        Replacement::new(path).map(Self).map_err(|error| error.at(path.display()))
    }
}

impl Source for WholeFile {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read_at(offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        self.0.size()
    }
}

impl Sink for WholeFile {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        self.0.write_at(offset, data)
    }

    fn finish(&self) -> io::Result<()> {
        let (mut start, mut link) = ([0; 8], [0; 8]);
        read_fully(self, 0, &mut start)?;
        let format = Format::parse(&start).map_err(io::Error::other)?;
        read_fully(self, format.first_link(), &mut link[..format.offset_size()])?;
        match link == [0; 8] {
            true => {
                Err(io::Error::other(format!("it has no page, so {} is left as it was", self.0.target().display())))
            }
            false => self.0.finish(),
        }
    }
}
