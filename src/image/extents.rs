//! The table of strip or tile offsets in memory, and the rules for placing a new segment in the file.

use super::TableChanges;
use crate::codec::Scheme;
use crate::container::{Claim, Container, Value};
use crate::limits::{Budget, Buffer, make_room};
use crate::tags::{self, Compression, FieldType};
use crate::{Error, Result};

/// The place of one strip or tile in the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Zeroable)]
pub struct Extent {
    /// The offset of its first byte.
    pub offset: u64,
    /// The number of stored bytes.
    pub length: u64,
}

impl Extent {
    /// Whether the segment was never written, as in a sparse file.
    pub fn is_absent(self) -> bool {
        self.length == 0 || self.offset == 0
    }

    pub(crate) fn end(self) -> u64 {
        self.offset.saturating_add(self.length)
    }
}

/// Offsets and byte counts as two plain arrays, since libtiff's callers hold pointers to them. Only [`Self::grow`]
/// moves them.
#[derive(Debug, Default)]
pub(crate) struct Extents {
    count: usize,
    offsets: Buffer<u64>,
    lengths: Buffer<u64>,
    /// New segments start at even offsets, as TIFF/IT demands of strips.
    pub word_aligned: bool,
    pub changes: TableChanges,
}

impl Extents {
    /// Makes a table of `count` absent segments.
    pub fn new(count: u32, budget: &Budget) -> Result<Self> {
        let column = || budget.zeroed(count as usize, "the table of strips or tiles");
        Ok(Self { count: count as usize, offsets: column()?, lengths: column()?, ..Self::default() })
    }

    pub fn count(&self) -> u32 {
        self.count as u32
    }

    /// The offsets and the byte counts.
    pub fn columns(&self) -> [&[u64]; 2] {
        [&self.offsets[..self.count], &self.lengths[..self.count]]
    }

    pub fn columns_mut(&mut self) -> [&mut [u64]; 2] {
        self.changes.note_unknown();
        [&mut self.offsets[..self.count], &mut self.lengths[..self.count]]
    }

    pub fn get(&self, index: u32) -> Extent {
        match index as usize {
            index if index < self.count => Extent { offset: self.offsets[index], length: self.lengths[index] },
            _ => Extent::default(),
        }
    }

    pub fn set(&mut self, index: u32, extent: Extent) {
        if self.get(index) != extent {
            self.changes.note(index);
        }
        (self.offsets[index as usize], self.lengths[index as usize]) = (extent.offset, extent.length);
    }

    /// Adds absent segments until there are `count`.
    pub fn grow(&mut self, count: u32, budget: &Budget) -> Result<()> {
        if count as usize > self.offsets.len() {
            let mut larger = Self::new(count.max(self.count().saturating_mul(2)), budget)?;
            larger.offsets[..self.count].copy_from_slice(&self.offsets[..self.count]);
            larger.lengths[..self.count].copy_from_slice(&self.lengths[..self.count]);
            (self.offsets, self.lengths) = (larger.offsets, larger.lengths);
        }
        self.count = self.count.max(count as usize);
        Ok(())
    }

    /// Reserves space for new segments at the end of the file.
    fn claim<'a>(&self, container: &'a Container, length: u64) -> Result<Claim<'a>> {
        if self.word_aligned { container.claim_even(length) } else { container.claim(length) }
    }

    /// If `old` is last in the file and so can grow, writes `data` after its first `kept` bytes. Returns whether it
    /// did.
    fn grow_in_place(container: &Container, old: Extent, kept: u64, data: &[u8]) -> Result<bool> {
        let claim = container.claim(data.len() as u64)?;
        if claim.offset != old.end() {
            return Ok(false);
        }
        if kept == old.length { claim.fill(data) } else { container.write(old.offset + kept, data) }.map(|()| true)
    }

    /// Stores a whole segment. It overwrites the old one if it fits there or that is last in the file, and is appended
    /// otherwise. Without any bytes it stays as it was, since an offset without a count would lead to its neighbour.
    pub fn store(&mut self, container: &Container, index: u32, data: &[u8]) -> Result<()> {
        if data.is_empty() {
            return Ok(());
        }
        let (old, length) = (self.get(index), data.len() as u64);
        let offset = if !old.is_absent() && length <= old.length {
            container.write(old.offset, data).map(|()| old.offset)?
        } else if !old.is_absent() && Self::grow_in_place(container, old, 0, data)? {
            old.offset
        } else if self.word_aligned {
            let claim = container.claim_even(length)?;
            container.write(claim.offset, data).map(|()| claim.offset)?
        } else {
            container.append(data)?
        };
        self.set(index, Extent { offset, length });
        Ok(())
    }

    /// Appends several segments that are consecutive in `data`. `run` gives the number and the length of each.
    pub fn store_run(&mut self, container: &Container, run: &[(u32, usize)], data: &[u8]) -> Result<()> {
        let claim = self.claim(container, (data.len() + run.len()) as u64)?;
        let (mut offset, alignment) = (claim.offset, if self.word_aligned { 2 } else { 1 });
        if run.iter().rev().skip(1).all(|(_, length)| length.is_multiple_of(alignment)) {
            claim.fill(data)?;
        } else {
            let (mut spaced, mut rest) = (Vec::new(), data);
            make_room(&mut spaced, data.len() + run.len(), "strips to write")?;
            for &(_, length) in run {
                spaced.resize(spaced.len().next_multiple_of(alignment), 0);
                spaced.extend_from_slice(rest.split_off(..length).unwrap_or_default());
            }
            container.write(offset, &spaced)?;
        }
        for &(index, length) in run.iter().filter(|(_, length)| *length > 0) {
            self.set(index, Extent { offset, length: length as u64 });
            offset += length.next_multiple_of(alignment) as u64;
        }
        Ok(())
    }

    /// Appends to a segment. If something else follows it in the file, it is first moved to the end.
    pub fn extend(&mut self, container: &Container, index: u32, data: &[u8]) -> Result<()> {
        const PIECE: u64 = 1 << 20;
        let mut extent = self.get(index);
        if !Self::grow_in_place(container, extent, extent.length, data)? {
            let claim = self.claim(container, extent.length.saturating_add(data.len() as u64))?;
            let mut piece = container.budget.zeroed(extent.length.min(PIECE) as usize, "moving a segment")?;
            for done in (0..extent.length).step_by(PIECE as usize) {
                let piece = &mut piece[..(extent.length - done).min(PIECE) as usize];
                container.read(extent.offset + done, piece)?;
                container.write(claim.offset + done, piece)?;
            }
            extent.offset = claim.offset;
            container.write(extent.end(), data)?;
        }
        self.set(index, Extent { length: extent.length + data.len() as u64, ..extent });
        Ok(())
    }

    /// The tags of the offsets and of the byte counts.
    pub fn tags(tiled: bool) -> [u16; 2] {
        if tiled {
            [tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS]
        } else {
            [tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS]
        }
    }

    /// Gives the fields of the offsets and byte counts. Their types leave room for segments to grow, so that they can
    /// be patched in place.
    pub fn fields(
        &self,
        container: &Container,
        tiled: bool,
        compression: Compression,
        decoded_size: u64,
    ) -> Result<[(u16, Value); 2]> {
        let [offsets, lengths] = self.columns();
        let expansion = if Scheme::or_unknown(compression).is_uncompressed { 1 } else { 10 };
        let expected = decoded_size.saturating_mul(expansion);
        let longest = lengths.iter().copied().fold(expected, u64::max);
        let widest = if container.format.is_big() { FieldType::Long8 } else { FieldType::Long };
        let length_type = match longest {
            ..=0xffff if self.count > 1 => FieldType::Short,
            ..=0xffff_ffff if self.count > 1 => FieldType::Long,
            _ => widest,
        };
        let value = |kind, column: &[u64]| {
            column_value(kind, column, &container.budget).map_err(|error| {
                Error::limit(format!("cannot write the table of strips or tiles: {error}")).caused_by(error)
            })
        };
        let [offsets_tag, lengths_tag] = Self::tags(tiled);
        Ok([(offsets_tag, value(widest, offsets)?), (lengths_tag, value(length_type, lengths)?)])
    }
}

/// Offsets or byte counts as a value of the type `kind`, which is SHORT, LONG or LONG8.
pub(super) fn column_value(kind: FieldType, column: &[u64], budget: &Budget) -> Result<Value> {
    fn narrow<T: bytemuck::Pod + TryFrom<u64>>(column: &[u64], bytes: &mut [u8]) -> Result<()> {
        let all_bits = column.iter().fold(0, |bits, number| bits | number);
        if T::try_from(all_bits).is_err() {
            let largest = column.iter().max().unwrap_or(&0);
            return Err(Error::usage(format!("{largest} does not fit in {} bytes", size_of::<T>())));
        }
        for (out, &number) in bytemuck::cast_slice_mut::<u8, T>(bytes).iter_mut().zip(column) {
            *out = T::try_from(number).unwrap_or_else(|_| T::zeroed());
        }
        Ok(())
    }
    Value::build(kind, column.len(), budget, |bytes| match kind.size() {
        2 => narrow::<u16>(column, bytes),
        4 => narrow::<u32>(column, bytes),
        _ => narrow::<u64>(column, bytes),
    })
}
