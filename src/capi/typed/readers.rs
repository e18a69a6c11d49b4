//! The readers that a page keeps between calls, so that band after band decodes nothing twice.

use std::sync::Mutex;
use std::thread::{self, ThreadId};

use crate::profile::it::RunReader;
use crate::sync::lock;
use crate::{ErrorKind, Page, PixelFormat, PixelReader, Region, RegionReader, Result};

/// A page keeps at most this many idle readers of a kind, since each holds a codec and some rows.
const MOST_IDLE: usize = 64;

#[derive(Default)]
pub(super) struct Readers {
    samples: Pool<(), RegionReader>,
    pixels: Pool<PixelFormat, PixelReader>,
    runs: Pool<(), LineCache>,
}

impl Readers {
    pub fn of_samples<T>(
        &self,
        page: &Page,
        region: Option<Region>,
        work: impl FnMut(&mut RegionReader) -> Result<T>,
    ) -> Result<T> {
        self.run_with(&self.samples, (), region, || Ok(page.reader()), work)
    }

    pub fn of_runs<T>(&self, page: &Page, y: u32, work: impl FnMut(&mut LineCache) -> Result<T>) -> Result<T> {
        let line = Region { x: 0, y, width: page.layout().width, height: 1 };
        self.run_with(&self.runs, (), Some(line), || LineCache::new(page), work)
    }

    pub fn of_pixels<T>(
        &self,
        page: &Page,
        format: PixelFormat,
        region: Option<Region>,
        work: impl FnMut(&mut PixelReader) -> Result<T>,
    ) -> Result<T> {
        self.run_with(&self.pixels, format, region, || page.pixels(format), work)
    }

    fn run_with<K: Copy + PartialEq, R, T>(
        &self,
        pool: &Pool<K, R>,
        kind: K,
        region: Option<Region>,
        make: impl Fn() -> Result<R>,
        mut work: impl FnMut(&mut R) -> Result<T>,
    ) -> Result<T> {
        let mut attempt = || pool.run_with(kind, region, &make, &mut work);
        match attempt() {
            // The idle readers' memory counts against the file's limit too.
            Err(error) if error.kind() == ErrorKind::Limit && self.release() => attempt(),
            outcome => outcome,
        }
    }

    /// Frees the idle readers, and returns whether there were any.
    fn release(&self) -> bool {
        self.samples.release() | self.pixels.release() | self.runs.release()
    }
}

/// A run reader that keeps its last line, so that asking for its size first does not start the strip again.
pub(super) struct LineCache {
    pub reader: RunReader,
    y: Option<u32>,
    pub lengths: Vec<u32>,
    pub pixels: Vec<u8>,
}

impl LineCache {
    fn new(page: &Page) -> Result<Self> {
        Ok(Self { reader: page.runs()?, y: None, lengths: Vec::new(), pixels: Vec::new() })
    }

    pub fn go_to(&mut self, y: u32) -> Result<()> {
        if self.y != Some(y) {
            let runs = self.reader.read_line(y)?;
            runs.lengths.clone_into(&mut self.lengths);
            runs.pixels.clone_into(&mut self.pixels);
            self.y = Some(y);
        }
        Ok(())
    }
}

/// Idle readers, with the most recently used one last.
struct Pool<K, R>(Mutex<Vec<Idle<K, R>>>);

struct Idle<K, R> {
    reader: R,
    kind: K,
    thread: ThreadId,
    last: Option<Region>,
}

impl<K, R> Default for Pool<K, R> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

fn continues(last: Region, next: Region) -> bool {
    last.x == next.x && last.y.checked_add(last.height) == Some(next.y)
}

impl<K: PartialEq, R> Pool<K, R> {
    /// Takes the reader that stopped just above `region`, since a task may move between threads, or else this thread's.
    /// Any other reader is left for its own thread to continue with.
    fn take(&self, kind: &K, region: Option<Region>) -> Option<Idle<K, R>> {
        let (mut idle, thread) = (lock(&self.0), thread::current().id());
        let preference = |it: &Idle<K, R>| {
            (it.last.zip(region).is_some_and(|(last, next)| continues(last, next)), it.thread == thread)
        };
        let candidates = idle.iter().enumerate().filter(|(_, it)| it.kind == *kind && preference(it) != (false, false));
        let (index, _) = candidates.max_by_key(|(_, it)| preference(it))?;
        Some(idle.remove(index))
    }

    fn run_with<T>(
        &self,
        kind: K,
        region: Option<Region>,
        make: impl FnOnce() -> Result<R>,
        work: impl FnOnce(&mut R) -> Result<T>,
    ) -> Result<T> {
        let (mut reader, last) = match self.take(&kind, region) {
            Some(idle) => (idle.reader, idle.last),
            None => (make()?, None),
        };
        let outcome = work(&mut reader);
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
            return outcome;
        }
        let mut idle = lock(&self.0);
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push(Idle { reader, kind, thread: thread::current().id(), last: region.or(last) });
        outcome
    }

    fn release(&self) -> bool {
        !std::mem::take(&mut *lock(&self.0)).is_empty()
    }
}
