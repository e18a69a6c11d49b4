//! Moves the bytes that a directory points to, and corrects the offsets.
//!
//! Stretches that touch or overlap move as one. So tiles that share their bytes still do, and the strips of old-style
//! JPEG stay inside their stream.

use super::Meter;
use crate::container::{Container, Directory, Number, StoredDirectory, Value};
use crate::image::{Extent, Extents, Page};
use crate::limits::Buffer;
use crate::tags::{self, FieldType};
use crate::{Result, Warnings};

const PIECE: u64 = 1 << 20;
const QUANTIZATION_TABLE: u64 = 64;
/// A Huffman table has sixteen counts and at most 256 symbols.
const LARGEST_HUFFMAN_TABLE: u64 = 16 + 256;

/// The data that one field of offsets points to.
struct Column {
    offsets_tag: u16,
    /// The field of their lengths, if that is to be written.
    lengths_tag: Option<u16>,
    extents: Buffer<Extent>,
}

/// All the data of one directory that is copied without decoding.
#[derive(Default)]
pub(super) struct Stretches {
    columns: Vec<Column>,
    /// All the extents, merged and in order.
    runs: Buffer<Extent>,
}

fn segments_of(page: &Page) -> Result<Column> {
    let (source, count) = (page.container(), page.layout().segment_count());
    source.check_holds(0, count.into()).map_err(|error| error.at("the table of strips or tiles"))?;
    let mut extents = source.budget.zeroed::<Extent>(count as usize, "the table of strips or tiles")?;
    for (index, extent) in (0..).zip(extents.iter_mut()) {
        *extent = page.extent(index)?;
    }
    let [offsets_tag, lengths_tag] = Extents::tags(page.layout().is_tiled());
    Ok(Column { offsets_tag, lengths_tag: Some(lengths_tag), extents })
}

impl Stretches {
    /// Finds all that `directory` points to, and the segments of `page` if they are to be copied as they are.
    pub fn plan(
        source: &Container,
        stored: &StoredDirectory,
        directory: &Directory,
        page: Option<&Page>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut columns = Vec::from_iter(page.map(segments_of).transpose()?);
        let is_scattered = page.is_some_and(|page| page.layout().scheme().is_scattered);
        if is_scattered && stored.entry(columns[0].offsets_tag).is_none() && columns[0].extents[0].offset == 0 {
            columns.clear();
        }
        let fields = [
            (tags::STRIP_OFFSETS, Some(tags::STRIP_BYTE_COUNTS), 0),
            (tags::TILE_OFFSETS, Some(tags::TILE_BYTE_COUNTS), 0),
            (tags::JPEG_INTERCHANGE_FORMAT, Some(tags::JPEG_INTERCHANGE_FORMAT_LENGTH), 0),
            (tags::JPEG_Q_TABLES, None, QUANTIZATION_TABLE),
            (tags::JPEG_DC_TABLES, None, LARGEST_HUFFMAN_TABLE),
            (tags::JPEG_AC_TABLES, None, LARGEST_HUFFMAN_TABLE),
        ];
        for (offsets_tag, lengths_tag, usual_length) in fields {
            let Some(offsets) = directory.get(offsets_tag) else { continue };
            let lengths = lengths_tag.and_then(|tag| directory.get(tag));
            let mut extents = source.budget.zeroed::<Extent>(offsets.count(), "a table of offsets")?;
            for (index, extent) in extents.iter_mut().enumerate() {
                let length = lengths.and_then(|lengths| lengths.integer(index)).unwrap_or(usual_length);
                *extent = Extent { offset: offsets.integer(index).unwrap_or(0), length };
            }
            columns.push(Column { offsets_tag, lengths_tag, extents });
        }

        let size = source.size().unwrap_or(u64::MAX);
        for column in &mut columns {
            let may_be_open = is_scattered || page.is_none() || column.offsets_tag == tags::JPEG_INTERCHANGE_FORMAT;
            for extent in column.extents.iter_mut() {
                let room = if extent.offset == 0 { 0 } else { size.saturating_sub(extent.offset) };
                if extent.length == 0 && may_be_open {
                    extent.length = room;
                } else if extent.length > room && extent.offset != 0 && column.lengths_tag.is_some() {
                    warnings.warn("cut-short", "data reaches past the end of the file; what there is of it is copied");
                }
                extent.length = extent.length.min(room);
            }
        }
        let runs = merge(source, &columns)?;
        Ok(Self { columns, runs })
    }

    /// Each field of offsets, and what it points to.
    pub fn columns(&self) -> impl Iterator<Item = (u16, &[Extent])> {
        self.columns.iter().map(|column| (column.offsets_tag, &column.extents[..]))
    }

    pub fn bytes(&self) -> f64 {
        self.runs.iter().map(|run| run.length as f64).sum()
    }

    /// Appends the bytes to `target`, and makes `directory` point to them there. They start at even offsets unless
    /// `is_packed`.
    pub fn copy(
        self,
        source: &Container,
        target: &Container,
        directory: &mut Directory,
        is_packed: bool,
        meter: &mut Meter,
    ) -> Result<()> {
        let mut places = source.budget.zeroed::<u64>(self.runs.len(), "new offsets")?;
        for (run, place) in self.runs.iter().zip(places.iter_mut()) {
            let claim = if is_packed { target.claim(run.length)? } else { target.claim_even(run.length)? };
            copy_bytes(source, *run, target, claim.offset, meter)?;
            *place = claim.offset;
        }
        let moved = |extent: &Extent| match extent.is_absent() {
            true => 0,
            false => {
                let run = self.runs.partition_point(|run| run.offset <= extent.offset) - 1;
                places[run] + (extent.offset - self.runs[run].offset)
            }
        };
        for Column { offsets_tag, lengths_tag, extents } in &self.columns {
            directory.set(*offsets_tag, narrowest(target, extents.iter().map(moved))?);
            if let Some(tag) = lengths_tag {
                directory.set(*tag, narrowest(target, extents.iter().map(|extent| extent.length))?);
            }
        }
        Ok(())
    }
}

/// Copies `extent` of `source` to `offset` in `target`.
pub(super) fn copy_bytes(
    source: &Container,
    extent: Extent,
    target: &Container,
    offset: u64,
    meter: &mut Meter,
) -> Result<()> {
    let mut buffer = source.budget.zeroed(extent.length.min(PIECE) as usize, "copying")?;
    for done in (0..extent.length).step_by(PIECE as usize) {
        let piece = &mut buffer[..(extent.length - done).min(PIECE) as usize];
        source.read(extent.offset + done, piece)?;
        target.write(offset + done, piece)?;
        meter.advance(piece.len())?;
    }
    Ok(())
}

/// Writes zeros where a hole would do, since not every sink can have holes.
pub(super) fn write_zeros(target: &Container, offset: u64, length: u64) -> Result<()> {
    let zeros = target.budget.zeroed(length.min(PIECE) as usize, "padding")?;
    let mut starts = (0..length).step_by(PIECE as usize);
    starts.try_for_each(|done| target.write(offset + done, &zeros[..(length - done).min(PIECE) as usize]))
}

fn merge(source: &Container, columns: &[Column]) -> Result<Buffer<Extent>> {
    let present = || columns.iter().flat_map(|column| column.extents.iter()).filter(|extent| !extent.is_absent());
    let mut runs = source.budget.zeroed::<Extent>(present().count(), "sorted offsets")?;
    runs.iter_mut().zip(present()).for_each(|(place, extent)| *place = *extent);
    runs.sort_unstable_by_key(|extent| extent.offset);
    runs.dedup_by(|next, run| {
        let touches = next.offset <= run.end();
        if touches {
            run.length = run.end().max(next.end()) - run.offset;
        }
        touches
    });
    Ok(runs)
}

/// `numbers` as LONG if that holds them, else as LONG8.
pub(super) fn narrowest(target: &Container, numbers: impl ExactSizeIterator<Item = u64> + Clone) -> Result<Value> {
    let kind = if numbers.clone().all(|number| number <= u32::MAX.into()) { FieldType::Long } else { FieldType::Long8 };
    Value::from_numbers(kind, numbers.map(|number| Number::Integer(number.into())), &target.budget)
}
