//! Where a file ends, and what that shows: a callback that has failed in silence, or another writer.

use std::io;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Container;
use crate::io::Source;
use crate::{Error, ErrorKind, Result};

/// What is known of a file that is open for writing.
#[derive(Default)]
pub(super) struct Watch {
    /// The file has been seen or written up to here.
    end: AtomicU64,
    /// How often it has been found longer than that.
    foreign_growths: AtomicU64,
}

impl Watch {
    pub fn reach(&self, end: u64) {
        self.end.fetch_max(end, Relaxed);
    }
}

/// The size that `source` gives, unless it is a stream that cannot tell.
pub(super) fn stated_size(source: &dyn Source) -> Option<u64> {
    source.size().ok().filter(|size| (1..=i64::MAX as u64).contains(size))
}

/// Refuses a read that has stopped at `reached` in a file of `size` bytes. `fread` fails in that way.
pub(super) fn check_is_end(reached: u64, size: u64) -> Result<()> {
    match reached < size {
        true => Err(io::Error::other(format!("reading stopped at offset {reached} of {size} bytes")).into()),
        false => Ok(()),
    }
}

impl Container {
    /// The file's size, unless the source is a stream that cannot tell.
    pub fn size(&self) -> Option<u64> {
        stated_size(&*self.source).map(|size| size.max(self.watch.end.load(Relaxed)))
    }

    /// Where the file ends. Asked anew each time, since callers write to the file between our calls.
    pub fn end(&self) -> Result<u64> {
        let failed = |error| Error::from(error).at("cannot find the end of the file");
        let (known, sink) = (self.watch.end.load(Relaxed), self.sink()?);
        let mut end = sink.end().map_err(failed)?;
        // A seek that fails may return 0, and what is appended there would overwrite the pages.
        if end < known {
            end = sink.end().map_err(failed)?;
        }
        if end < known {
            // tiff2pdf's seek function always returns 0, but only on a new file.
            if !self.is_new && stated_size(sink) != Some(end) {
                return Err(failed(io::Error::other(format!("it is given as {end}, but was {known}"))));
            }
            self.watch.end.store(end, Relaxed);
        } else if end > known {
            self.watch.foreign_growths.fetch_add(1, Relaxed);
            self.watch.reach(end);
        }
        Ok(end)
    }

    /// How often [`Self::end`] has found that someone else has added to the file.
    pub(super) fn foreign_growths(&self) -> u64 {
        self.watch.foreign_growths.load(Relaxed)
    }

    /// The outcome of a read that a writer can do without, if the file lacks those bytes or cannot be read at all.
    ///
    /// A new file need not be readable. Any other failure is an error, since a guess could drop another writer's page.
    pub(super) fn if_readable<T>(&self, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(error) if error.kind() == ErrorKind::Format => Ok(None),
            Err(_) if self.is_new && self.read(0, &mut [0; 2]).is_err() => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}
