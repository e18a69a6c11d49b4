//! A file as it will be after an edit. The changes wait in memory, so that a refused edit writes nothing.

use std::io;
use std::ops::Range;
use std::sync::Mutex;

use crate::Result;
use crate::container::Container;
use crate::copy::merged;
use crate::io::{Memory, Sink, Source};
use crate::limits::Reservation;
use crate::sync::lock;

const PIECE: u64 = 1 << 20;

pub(super) struct Overlay {
    base: Container,
    pub base_size: u64,
    /// What is appended.
    tail: Memory,
    changes: Mutex<Changes>,
}

struct Changes {
    /// What is written over the file's own bytes, which is only ever a link.
    patches: Vec<(u64, Vec<u8>)>,
    /// The bytes that become zeros, in order.
    erased: Vec<Range<u64>>,
    memory: Reservation,
}

/// The part of `buffer`, which holds the bytes from `offset` on, that `range` covers, and where in `range` that starts.
fn overlap<'a>(buffer: &'a mut [u8], offset: u64, range: &Range<u64>) -> (&'a mut [u8], usize) {
    let place = |at: u64| at.saturating_sub(offset).min(buffer.len() as u64) as usize;
    let part = place(range.start)..place(range.end);
    (&mut buffer[part], offset.clamp(range.start, range.end).abs_diff(range.start) as usize)
}

impl Overlay {
    pub fn new(base: &Container, base_size: u64) -> Self {
        let changes = Changes { patches: Vec::new(), erased: Vec::new(), memory: base.budget.reserve_nothing() };
        Self { base: base.clone(), base_size, tail: Memory::default(), changes: Mutex::new(changes) }
    }

    pub fn erase(&self, mut ranges: Vec<Range<u64>>) {
        let erased = &mut lock(&self.changes).erased;
        ranges.append(erased);
        *erased = merged(ranges);
    }

    /// Makes the changes in `file`, which is the one beneath. `write_durably` waits until its bytes are on the disk.
    ///
    /// The new directories go first, then the one link to them, and only then are the old ones erased. So the file is
    /// whole at every moment, as it was or as it should be. `undo` is called if not all could be appended.
    pub fn commit(
        &self,
        file: &dyn Sink,
        write_durably: &dyn Fn(u64, &[u8]) -> io::Result<()>,
        undo: &dyn Fn(),
    ) -> Result<()> {
        let (changes, tail) = (lock(&self.changes), self.tail.take());
        if !tail.is_empty() {
            write_durably(self.base_size, &tail).inspect_err(|_| undo())?;
        }
        changes.patches.iter().try_for_each(|(offset, bytes)| write_durably(*offset, bytes))?;
        let Some(longest) = changes.erased.iter().map(|range| range.end - range.start).max() else { return Ok(()) };
        let zeros = vec![0; longest.min(PIECE) as usize];
        for range in &changes.erased {
            let mut starts = range.clone().step_by(PIECE as usize);
            starts.try_for_each(|start| file.write_at(start, &zeros[..(range.end - start).min(PIECE) as usize]))?;
        }
        Ok(())
    }
}

impl Source for Overlay {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        if offset >= self.base_size {
            return self.tail.read_at(offset - self.base_size, buffer);
        }
        let wanted = (self.base_size - offset).min(buffer.len() as u64) as usize;
        let count = self.base.read_some(offset, &mut buffer[..wanted]).map_err(io::Error::other)?;
        let (buffer, changes) = (&mut buffer[..count], lock(&self.changes));
        for (start, bytes) in &changes.patches {
            let (part, skip) = overlap(buffer, offset, &(*start..start + bytes.len() as u64));
            part.copy_from_slice(&bytes[skip..][..part.len()]);
        }
        let erased = &changes.erased[changes.erased.partition_point(|range| range.end <= offset)..];
        for range in erased.iter().take_while(|range| range.start < offset + count as u64) {
            overlap(buffer, offset, range).0.fill(0);
        }
        Ok(count)
    }

    fn size(&self) -> io::Result<u64> {
        Ok(self.base_size + self.tail.size()?)
    }
}

impl Sink for Overlay {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        let mut changes = lock(&self.changes);
        changes.memory.grow(data.len(), "the edited directories").map_err(io::Error::other)?;
        if offset < self.base_size {
            changes.patches.push((offset, data.to_vec()));
            return Ok(());
        }
        self.tail.write_at(offset - self.base_size, data)
    }
}
