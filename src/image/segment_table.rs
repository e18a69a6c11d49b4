//! The table of strip or tile offsets. It is read a block at a time, so that one tile out of a million is cheap.

use std::sync::OnceLock;

use super::repair::ZeroCounts;
use super::{Extent, Extents};
use crate::container::{Container, Entry};
use crate::limits::{Buffer, Reservation, make_room};
use crate::tags::{self, Family, FieldType};
use crate::{ErrorKind, Result};

/// Blocks end at multiples of this in the file, so a client that fetches aligned ranges from a server needs one request.
const BLOCK_BYTES: u64 = 2048;
/// The whole table is read this many values at a time.
const LOAD_STEP: usize = 8192;

#[derive(Debug)]
pub(crate) enum SegmentTable {
    Loaded(Extents),
    Lazy(Box<LazyTable>),
}

#[derive(Debug)]
pub(crate) struct LazyTable {
    count: u32,
    offsets: LazyColumn,
    lengths: Option<LazyColumn>,
    /// The repair to make if the first byte count turns out to be zero, and the whole table after it.
    deferred: Option<ZeroCounts>,
    repaired: OnceLock<Extents>,
}

/// The offsets or the byte counts. They are read apart, since a reader of cloud-optimized files needs only the offsets.
#[derive(Debug)]
struct LazyColumn {
    entry: Entry,
    /// How many values are stored and used. Later ones are 0.
    count: u64,
    block_len: u64,
    /// How many values the first block lacks, because the array does not start at such a multiple.
    lead: u64,
    blocks: Vec<OnceLock<Buffer<u64>>>,
    _reservation: Reservation,
}

impl LazyColumn {
    fn new(container: &Container, entry: Entry, most: u64) -> Result<Self> {
        let (count, size) = (entry.count.min(most), entry.field_type().map_or(1, FieldType::size) as u64);
        let (block_len, lead) = (BLOCK_BYTES / size, entry.value_offset.unwrap_or(0) % BLOCK_BYTES / size);
        let (mut blocks, block_count) = (Vec::new(), (lead + count).div_ceil(block_len) as usize);
        let bytes = block_count * size_of::<OnceLock<Buffer<u64>>>();
        let _reservation = container.budget.reserve(bytes, "the table of strips or tiles")?;
        make_room(&mut blocks, block_count, "the table of strips or tiles")?;
        blocks.resize_with(block_count, OnceLock::new);
        Ok(Self { entry, count, block_len, lead, blocks, _reservation })
    }

    /// Fills `out` with the values from `start` on, which must be stored.
    fn read(&self, container: &Container, start: u64, out: &mut [u64]) -> Result<()> {
        let values = container.read_values(&self.entry, start..start + out.len() as u64);
        let values = values.map_err(|error| error.at(tags::label(Family::Image, self.entry.tag)))?;
        // A table may have millions of values, so the usual types get loops of their own.
        match (values.as_slice::<u16>(), values.as_slice::<u32>(), values.as_slice::<u64>()) {
            (Some(shorts), ..) => out.iter_mut().zip(shorts).for_each(|(out, &short)| *out = short.into()),
            (_, Some(longs), _) => out.iter_mut().zip(longs).for_each(|(out, &long)| *out = long.into()),
            (.., Some(wide)) => out.copy_from_slice(wide),
            _ => out.iter_mut().zip(values.numbers()).for_each(|(out, number)| *out = number.integer().unwrap_or(0)),
        }
        Ok(())
    }

    fn read_all(&self, container: &Container, out: &mut [u64]) -> Result<()> {
        let mut steps = (0..).step_by(LOAD_STEP).zip(out[..self.count as usize].chunks_mut(LOAD_STEP));
        steps.try_for_each(|(start, out)| self.read(container, start, out))
    }

    fn get(&self, container: &Container, index: u32) -> Result<u64> {
        let index = u64::from(index);
        if index >= self.count {
            return Ok(0);
        }
        let number = (self.lead + index) >> self.block_len.trailing_zeros();
        let (block, start) = (&self.blocks[number as usize], (number * self.block_len).saturating_sub(self.lead));
        let place = (index - start) as usize;
        if let Some(values) = block.get() {
            return Ok(values[place]);
        }
        let end = self.count.min((number + 1) * self.block_len - self.lead);
        let mut values = container.budget.zeroed((end - start) as usize, "a block of offsets")?;
        match self.read(container, start, &mut values) {
            Ok(()) => Ok(block.get_or_init(|| values)[place]),
            // If the file is truncated within the block, it may still hold this value.
            Err(error) if error.kind() == ErrorKind::Format => {
                self.read(container, index, &mut values[..1]).map(|()| values[0])
            }
            Err(error) => Err(error),
        }
    }
}

impl LazyTable {
    fn stored(&self, container: &Container, index: u32) -> Result<Extent> {
        Ok(Extent {
            offset: self.offsets.get(container, index)?,
            length: self.lengths.as_ref().map_or(Ok(0), |lengths| lengths.get(container, index))?,
        })
    }

    fn get(&self, container: &Container, index: u32) -> Result<Extent> {
        if let Some(repaired) = self.repaired.get() {
            return Ok(repaired.get(index));
        }
        let extent = self.stored(container, index)?;
        if self.deferred.is_some() && lacks_count(extent) && lacks_count(self.stored(container, 0)?) {
            let repaired = self.read_all(container)?;
            return Ok(self.repaired.get_or_init(|| repaired).get(index));
        }
        Ok(extent)
    }

    fn read_all(&self, container: &Container) -> Result<Extents> {
        // Even absent segments have table entries in the file, so a larger count than the file's size is false.
        container.check_holds(0, self.count.into()).map_err(|error| error.at("the table of strips or tiles"))?;
        let mut extents = Extents::new(self.count, &container.budget)?;
        let [offsets, lengths] = extents.columns_mut();
        self.offsets.read_all(container, offsets)?;
        self.lengths.as_ref().map_or(Ok(()), |column| column.read_all(container, lengths))?;
        extents.changes.mark_stored();
        if let Some(counts) = self.deferred.filter(|_| lacks_count(extents.get(0))) {
            container.diagnostics.warn(ZeroCounts::NAME, "the byte counts are zero; they are worked out from the file");
            counts.repair(container, &mut extents)?;
        }
        Ok(extents)
    }
}

fn lacks_count(extent: Extent) -> bool {
    extent.offset != 0 && extent.length == 0
}

impl SegmentTable {
    /// A table of `count` segments over the stored arrays, which may be shorter or longer than that.
    pub fn lazy(container: &Container, count: u32, offsets: Entry, lengths: Option<Entry>) -> Result<Self> {
        let stored = offsets.count.min(count.into());
        container.check_holds(0, stored).map_err(|error| error.at(tags::label(Family::Image, offsets.tag)))?;
        let column = |entry| LazyColumn::new(container, entry, stored);
        let (offsets, lengths) = (column(offsets)?, lengths.map(column).transpose()?);
        Ok(Self::Lazy(Box::new(LazyTable { count, offsets, lengths, deferred: None, repaired: OnceLock::new() })))
    }

    /// Leaves the check for byte counts of zero until one is met.
    pub(super) fn defer(&mut self, repair: ZeroCounts) {
        if let Self::Lazy(table) = self {
            table.deferred = Some(repair);
        }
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

    /// One segment's offset, for which no byte count is read.
    pub fn offset(&self, container: &Container, index: u32) -> Result<u64> {
        match self {
            Self::Loaded(extents) => Ok(extents.get(index).offset),
            Self::Lazy(table) => table.offsets.get(container, index),
        }
    }

    /// The whole table, read now if it has not been.
    pub fn load(&mut self, container: &Container) -> Result<&mut Extents> {
        if let Self::Lazy(table) = self {
            let extents = table.repaired.take().map_or_else(|| table.read_all(container), Ok)?;
            *self = Self::Loaded(extents);
        }
        match self {
            Self::Loaded(extents) => Ok(extents),
            Self::Lazy(_) => unreachable!("the table was loaded above"),
        }
    }
}
