//! The table of strip or tile offsets. It is read a block at a time, so that one tile out of a million is cheap.

use std::sync::OnceLock;

use super::{Extent, Extents};
use crate::container::{Container, Entry};
use crate::limits::{Buffer, Reservation, make_room};
use crate::tags::{self, Family};
use crate::{Error, ErrorKind, Result};

const BLOCK: u32 = 512;

#[derive(Debug)]
pub(crate) enum SegmentTable {
    Loaded(Extents),
    Lazy(LazyTable),
}

#[derive(Debug)]
pub(crate) struct LazyTable {
    count: u32,
    offsets: Entry,
    lengths: Option<Entry>,
    blocks: Vec<OnceLock<Buffer<Extent>>>,
    _reservation: Reservation,
}

impl LazyTable {
    /// The extents from `start` on. Those past the end of the stored arrays are absent.
    fn read(&self, container: &Container, start: u32, extents: &mut [Extent]) -> Result<()> {
        let mut column = |entry: &Entry, field: fn(&mut Extent) -> &mut u64| {
            let range = entry.count.min(start.into())..entry.count.min(u64::from(start) + extents.len() as u64);
            let values = container.read_values(entry, range);
            let values = values.map_err(|error| error.at(tags::label(Family::Image, entry.tag)))?;
            for (extent, number) in extents.iter_mut().zip(values.numbers()) {
                *field(extent) = number.integer().unwrap_or(0);
            }
            Ok::<(), Error>(())
        };
        column(&self.offsets, |extent| &mut extent.offset)?;
        self.lengths.as_ref().map_or(Ok(()), |lengths| column(lengths, |extent| &mut extent.length))
    }

    fn get(&self, container: &Container, index: u32) -> Result<Extent> {
        let Some(block) = self.blocks.get((index / BLOCK) as usize) else { return Ok(Extent::default()) };
        if block.get().is_none() {
            let start = index - index % BLOCK;
            let mut extents = container.budget.zeroed(BLOCK.min(self.count - start) as usize, "a block of offsets")?;
            match self.read(container, start, &mut extents) {
                Ok(()) => _ = block.set(extents),
                // If the file is truncated within the block, it may still hold this entry.
                Err(error) if error.kind() == ErrorKind::Format => {
                    return self.read(container, index, &mut extents[..1]).map(|()| extents[0]);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(block.get().and_then(|block| block.get((index % BLOCK) as usize)).copied().unwrap_or_default())
    }
}

impl SegmentTable {
    /// A table of `count` segments over the stored arrays, which may be shorter or longer than that.
    pub fn lazy(container: &Container, count: u32, offsets: Entry, lengths: Option<Entry>) -> Result<Self> {
        let stored = offsets.count.min(count.into());
        container.check_holds(0, stored).map_err(|error| error.at(tags::label(Family::Image, offsets.tag)))?;
        let (mut blocks, block_count) = (Vec::new(), stored.div_ceil(BLOCK.into()) as usize);
        let size = block_count * size_of::<OnceLock<Buffer<Extent>>>();
        let _reservation = container.budget.reserve(size, "the table of strips or tiles")?;
        make_room(&mut blocks, block_count, "the table of strips or tiles")?;
        blocks.resize_with(block_count, OnceLock::new);
        Ok(Self::Lazy(LazyTable { count, offsets, lengths, blocks, _reservation }))
    }

    pub fn count(&self) -> u32 {
        match self {
            Self::Loaded(extents) => extents.count(),
            Self::Lazy(table) => table.count,
        }
    }

    /// One segment's place; absent if there is no such segment.
    pub fn get(&self, container: &Container, index: u32) -> Result<Extent> {
        match self {
            Self::Loaded(extents) => Ok(extents.get(index)),
            Self::Lazy(table) => table.get(container, index),
        }
    }

    /// The whole table, read now if it has not been.
    pub fn load(&mut self, container: &Container) -> Result<&mut Extents> {
        if let Self::Lazy(table) = self {
            // Even absent segments have table entries in the file, so a larger count than the file's size is false.
            container.check_holds(0, table.count.into()).map_err(|error| error.at("the table of strips or tiles"))?;
            let mut extents = Extents::new(table.count, &container.budget)?;
            let mut block = vec![Extent::default(); table.count.min(16 * BLOCK) as usize];
            for start in (0..table.offsets.count.min(table.count.into()) as u32).step_by(16 * BLOCK as usize) {
                let block = &mut block[..(table.count - start).min(16 * BLOCK) as usize];
                block.fill(Extent::default());
                table.read(container, start, block)?;
                (start..).zip(block).for_each(|(index, extent)| extents.set(index, *extent));
            }
            *self = Self::Loaded(extents);
        }
        match self {
            Self::Loaded(extents) => Ok(extents),
            Self::Lazy(_) => unreachable!("the table was loaded above"),
        }
    }
}
