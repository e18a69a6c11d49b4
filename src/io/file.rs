//! Files. They are read by position and never mapped, so one that shrinks gives an error and no SIGBUS.

use std::fs::File;
use std::io;

use super::{Sink, Source};
use crate::sys;

impl Source for File {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        sys::read_at(self, offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        Ok(self.metadata()?.len())
    }
}

impl Sink for File {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        sys::write_all_at(self, offset, data)
    }
}
