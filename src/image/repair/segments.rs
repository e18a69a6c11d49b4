//! Repairs of the tags that say where the segments are.

use super::{RepairContext, ZeroCounts, short_counts, trial, unless_damaged};
use crate::codec::CodecOptions;
use crate::container::{Directory, Entry};
use crate::image::{Extent, Extents, Layout, SegmentTable, cropped_tiles};
use crate::tags::{self, Family};
use crate::{Error, ErrorKind, Result};

impl RepairContext<'_> {
    /// The entries of the offsets and the byte counts. The strip tags stand in for missing tile tags, and the reverse.
    fn entries(&self, tiled: bool) -> [Option<Entry>; 2] {
        let (own, other) = (Extents::tags(tiled), Extents::tags(!tiled));
        [0, 1].map(|column| self.stored.entry(own[column]).or_else(|| self.stored.entry(other[column])).copied())
    }

    /// How many offsets of segments the directory has.
    pub(super) fn stored_segments(&self, tiled: bool) -> u64 {
        self.entries(tiled)[0].map_or(0, |offsets| offsets.count)
    }

    /// A segment's place as stored, before any repair.
    pub(super) fn extent(&self, index: u32) -> Result<Extent> {
        let read = |entry: Option<Entry>| -> Result<u64> {
            let Some(entry) = entry.filter(|entry| entry.count > index.into()) else { return Ok(0) };
            let value = unless_damaged(self.container.read_values(&entry, index.into()..u64::from(index) + 1))?;
            Ok(value.and_then(|value| value.integer(0)).unwrap_or(0))
        };
        let [offsets, lengths] = self.entries(self.stored.entry(tags::TILE_WIDTH).is_some());
        Ok(Extent { offset: read(offsets)?, length: read(lengths)? })
    }
}

/// Supplies a missing RowsPerStrip for an image of several strips, by counting the rows of the first.
pub(super) fn infer_rows_per_strip(context: &mut RepairContext, directory: &mut Directory) -> Result<()> {
    if directory.contains(tags::ROWS_PER_STRIP) || directory.contains(tags::TILE_WIDTH) {
        return Ok(());
    }
    let stored = context.stored_segments(false);
    let layout = Layout::of(directory, &CodecOptions::default())?;
    let strips = u32::try_from(stored / u64::from(layout.planes())).unwrap_or(u32::MAX);
    if strips <= 1 || strips > layout.height {
        return Ok(());
    }
    let held = match trial::rows_in(context, directory, 0) {
        // The trial treats the strip as the whole image, which may need more memory than the limit allows.
        Err(error) if error.kind() == ErrorKind::Limit => None,
        held => held?.filter(|&rows| rows > 0),
    };
    if held == Some(layout.height) && !layout.scheme().invents_missing_rows {
        return Ok(());
    }
    // If the decoder makes up missing rows, only the number of strips is left to go by.
    let fits = |rows: &u32| layout.height.div_ceil(*rows) == strips;
    if let Some(rows) = held.filter(fits).or(Some(layout.height.div_ceil(strips))).filter(fits) {
        context.warnings.warn(
            "no-rows-per-strip",
            format_args!("RowsPerStrip is missing; the {strips} strips have {rows} rows each"),
        );
        directory.set(tags::ROWS_PER_STRIP, rows);
    }
    Ok(())
}

/// With `may_defer`, nothing is read yet of a compressed image's table. libtiff reads none of it either, and for a file
/// on a server that saves two requests for each directory.
pub(super) fn table(context: &mut RepairContext, layout: &Layout, may_defer: bool) -> Result<SegmentTable> {
    let (container, count) = (context.container, layout.segment_count());
    let [offsets, lengths] = context.entries(layout.is_tiled());
    let right_tag = Extents::tags(layout.is_tiled())[0];
    let label = tags::label(Family::Image, right_tag);
    let offsets = match offsets {
        // A writer that defers the table leaves entries of no type and no count.
        Some(Entry { type_code: 0, count: 0, .. }) => {
            return Ok(SegmentTable::Loaded(Extents::new(count, &container.budget)?));
        }
        Some(offsets) if offsets.field_type().is_some() => offsets,
        None if layout.scheme().is_scattered && count == 1 => {
            return Ok(SegmentTable::Loaded(Extents::new(count, &container.budget)?));
        }
        _ => return Err(Error::format(format!("{label} is missing"))),
    };
    if offsets.tag != right_tag {
        let found = tags::label(Family::Image, offsets.tag);
        context.warnings.warn("segment-tags-mixed-up", format_args!("{found} stands in for {label}"));
    }
    if !layout.is_tiled() {
        warn_of_tile_tags(context);
    }
    // A TIFF/IT final page describes each component with a single offset of 0, however many strips that has.
    if offsets.count < count.into() && (offsets.count != 1 || context.extent(0)? != Extent::default()) {
        let stored = offsets.count;
        context
            .warnings
            .warn("too-few-segments", format_args!("{label} has {stored} of {count} values; the rest are absent"));
    }
    let lengths = lengths.filter(|lengths| lengths.field_type().is_some());
    let mut table = SegmentTable::lazy(container, count, offsets, lengths)?;
    let are_missing = lengths.is_none_or(|lengths| lengths.count < offsets.count.min(count.into()));
    let scheme = layout.scheme();
    if may_defer && count > 1 && !(are_missing || scheme.is_uncompressed || scheme.is_scattered) {
        table.defer(ZeroCounts::new(context.stored, layout));
        return Ok(table);
    }
    let fault = match byte_count_fault(context, layout, &table) {
        _ if scheme.is_scattered => None,
        _ if are_missing => Some(("no-byte-counts", "are missing")),
        found => unless_damaged(found)?.flatten(),
    };
    if let Some((name, fault)) = fault {
        let word = layout.segment_word();
        context
            .warnings
            .warn(name, format_args!("the {word}s' byte counts {fault}; they are worked out from the file"));
        estimate_byte_counts(context, layout, table.load(container)?)?;
    } else if scheme.is_uncompressed && count > 1 {
        unless_damaged(short_counts::repair(context, layout, &mut table))?;
    }
    Ok(table)
}

/// Warns of tile tags in an image of strips. libtiff has one table for both, so it would read the strips by those
/// tags.
fn warn_of_tile_tags(context: &mut RepairContext) {
    for tags in Extents::tags(false).into_iter().zip(Extents::tags(true)) {
        if context.stored.entry(tags.0).and(context.stored.entry(tags.1)).is_some() {
            let [used, ignored] = <[u16; 2]>::from(tags).map(|tag| tags::label(Family::Image, tag));
            context.warnings.warn("segment-tags-doubled", format_args!("{ignored} is ignored for {used}"));
        }
    }
}

/// Says what is wrong with the byte counts. It checks only two segments, so that opening a page does not read its
/// whole table.
fn byte_count_fault(
    context: &RepairContext,
    layout: &Layout,
    table: &SegmentTable,
) -> Result<Option<(&'static str, &'static str)>> {
    let container = context.container;
    let (first, second) = (table.get(container, 0)?, table.get(container, 1)?);
    if first.offset != 0 && first.length == 0 {
        return Ok(Some((ZeroCounts::NAME, "are zero")));
    }
    if first.offset == 0 || !layout.scheme().is_uncompressed {
        return Ok(None);
    }
    let is_short = |index, extent: Extent, next: Extent| {
        let needed = layout.segment_bytes(index) as u64;
        let has_room = table.count() == 1 || next.offset >= extent.offset.saturating_add(needed);
        !extent.is_absent() && extent.length < needed && has_room && !cropped_tiles::fits(layout, index, extent.length)
    };
    // A short count is correct while the only strip is still being written.
    let is_finished = container.sink().is_err() || table.count() > 1;
    let is_short = is_finished && (is_short(0, first, second) || is_short(1, second, table.get(container, 2)?));
    let is_long =
        first.length > layout.segment_bytes(0) as u64 && container.size().is_some_and(|size| first.end() > size);
    Ok((is_short || is_long).then_some(("wrong-byte-counts", "do not fit the uncompressed image")))
}

/// Gives an uncompressed segment its known size, and lets a compressed one extend to whatever follows it in the file.
fn estimate_byte_counts(context: &RepairContext, layout: &Layout, extents: &mut Extents) -> Result<()> {
    if !layout.scheme().is_uncompressed {
        return ZeroCounts::new(context.stored, layout).repair(context.container, extents);
    }
    let [offsets, lengths] = extents.columns_mut();
    for (index, (_, length)) in (0..).zip(offsets.iter().zip(lengths)).filter(|(_, (offset, _))| **offset != 0) {
        *length = layout.segment_bytes(index) as u64;
    }
    Ok(())
}
