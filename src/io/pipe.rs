//! Writing TIFF where one cannot seek.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard};

use super::{Memory, Sink, Source, read_fully};
use crate::sync::lock;
use crate::sys::{temporary_file, uncancellable};

const MOST_IN_MEMORY: u64 = 16 << 20;
const PIECE: usize = 256 << 10;

/// A sink over anything that takes bytes in order: a pipe, a socket, a compressor.
///
/// A TIFF file starts with an offset that is known only at its end, so nothing is sent before
/// [`Writer::finish`](crate::Writer::finish). Until then the first 16 MiB wait in memory, and a larger file in a
/// temporary file without a name. A writer that is dropped unfinished sends nothing.
pub struct Pipe<W>(Mutex<State<W>>);

struct State<W> {
    spool: Box<dyn Sink>,
    is_on_disk: bool,
    /// `None` once the file has been sent.
    output: Option<W>,
}

impl<W: Write + Send> Pipe<W> {
    /// A sink that sends the finished file to `output`.
    pub fn new(output: W) -> Self {
        Self(Mutex::new(State { spool: Box::new(Memory::default()), is_on_disk: false, output: Some(output) }))
    }

    fn state(&self) -> MutexGuard<'_, State<W>> {
        lock(&self.0)
    }
}

fn send(spool: &dyn Sink, output: &mut impl Write) -> io::Result<()> {
    let (mut piece, mut offset) = (vec![0; PIECE], 0);
    loop {
        match read_fully(spool, offset, &mut piece)? {
            0 => return output.flush(),
            count => {
                output.write_all(&piece[..count])?;
                offset += count as u64;
            }
        }
    }
}

fn already_sent() -> io::Error {
    io::Error::other("the file has been sent already")
}

impl<W: Write + Send> Source for Pipe<W> {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        uncancellable(|| self.state().spool.read_at(offset, buffer))
    }

    fn size(&self) -> io::Result<u64> {
        self.state().spool.size()
    }
}

impl<W: Write + Send> Sink for Pipe<W> {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        let mut state = self.state();
        state.output.as_ref().ok_or_else(already_sent)?;
        if !state.is_on_disk && offset.saturating_add(data.len() as u64) > MOST_IN_MEMORY {
            let mut file = uncancellable(temporary_file)?;
            uncancellable(|| send(&*state.spool, &mut file))?;
            (state.spool, state.is_on_disk) = (Box::new(file), true);
        }
        uncancellable(|| state.spool.write_at(offset, data))
    }

    fn finish(&self) -> io::Result<()> {
        let mut state = self.state();
        let mut output = state.output.take().ok_or_else(already_sent)?;
        send(&*state.spool, &mut output)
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

    #[test]
    fn bytes_written_in_any_order_come_out_in_order_from_memory_or_from_disk() {
        for far in [100, MOST_IN_MEMORY + 100] {
            let mut sent = Vec::new();
            let pipe = Pipe::new(&mut sent);
            pipe.write_at(0, b"head").unwrap();
            pipe.write_at(far, b"tail").unwrap();
            pipe.write_at(1, b"E").unwrap();
            assert_eq!((pipe.end().unwrap(), pipe.state().is_on_disk), (far + 4, far > MOST_IN_MEMORY));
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
