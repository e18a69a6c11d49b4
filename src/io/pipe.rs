//! Writing TIFF where one cannot seek.

use std::io::{self, Write};
use std::sync::Mutex;

use super::{Sink, Source, Spool, send};
use crate::sync::lock;

/// A sink over anything that takes bytes in order: a pipe, a socket, a compressor.
///
/// A TIFF file starts with an offset that is known only at its end, so nothing is sent before
/// [`Writer::finish`](crate::Writer::finish). Until then the first 16 MiB wait in memory, and a larger file in a
/// temporary file without a name. A writer that is dropped unfinished sends nothing.
pub struct Pipe<W> {
    spool: Spool,
    /// `None` once the file has been sent.
    output: Mutex<Option<W>>,
}

impl<W: Write + Send> Pipe<W> {
    /// A sink that sends the finished file to `output`.
    pub fn new(output: W) -> Self {
        Self { spool: Spool::default(), output: Mutex::new(Some(output)) }
    }
}

fn already_sent() -> io::Error {
    io::Error::other("the file has been sent already")
}

impl<W: Write + Send> Source for Pipe<W> {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.spool.read_at(offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        self.spool.size()
    }
}

impl<W: Write + Send> Sink for Pipe<W> {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        let output = lock(&self.output);
        output.as_ref().ok_or_else(already_sent)?;
        self.spool.write_at(offset, data)
    }

    fn finish(&self) -> io::Result<()> {
        let mut output = lock(&self.output).take().ok_or_else(already_sent)?;
        send(&self.spool, &mut output)
    }
}

impl<W> std::fmt::Debug for Pipe<W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Pipe").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::spool::MOST_IN_MEMORY;

    #[test]
    fn bytes_written_in_any_order_come_out_in_order_from_memory_or_from_disk() {
        for far in [100, MOST_IN_MEMORY + 100] {
            let mut sent = Vec::new();
            let pipe = Pipe::new(&mut sent);
            pipe.write_at(0, b"head").unwrap();
            pipe.write_at(far, b"tail").unwrap();
            pipe.write_at(1, b"E").unwrap();
            assert_eq!((pipe.end().unwrap(), pipe.spool.is_on_disk()), (far + 4, far > MOST_IN_MEMORY));
            pipe.finish().unwrap();
            assert!(pipe.write_at(0, b"late").is_err() && pipe.finish().is_err());
            drop(pipe);
            assert_eq!((&sent[..5], &sent[far as usize..]), (&b"hEad\0"[..], &b"tail"[..]));
        }
    }

    #[test]
    fn nothing_is_sent_before_the_end_and_a_full_output_is_an_error() {
        let mut room = [0; 2];
        Pipe::new(&mut room[..]).write_at(0, b"ab").unwrap();
        assert_eq!(room, [0; 2]);
        let pipe = Pipe::new(&mut room[..]);
        pipe.write_at(0, b"abc").unwrap();
        assert_eq!(pipe.finish().unwrap_err().kind(), io::ErrorKind::WriteZero);
    }
}
