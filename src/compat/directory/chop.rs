//! Presents large uncompressed strips as many small ones, as libtiff does, so that old programs need little memory.

use crate::Result;
use crate::codec::{CodecOptions, Scheme};
use crate::container::{Container, Value};
use crate::image::repair::Repaired;
use crate::image::{Extent, Extents, Layout, SegmentTable};
use crate::tags::{self, Planar};

/// The size that libtiff aims its strips at.
pub(crate) const STRIP_BYTES: u64 = 8192;

/// Several strips are chopped only if a signed 32-bit size cannot hold one, and then to this size.
const HUGE_STRIP_BYTES: u64 = 512 << 20;

/// Says whether the image was chopped.
pub(super) fn chop(container: &Container, image: &mut Repaired) -> Result<bool> {
    if !Scheme::of_directory(&image.directory).is_uncompressed {
        return Ok(false);
    }
    let layout = Layout::of(&image.directory, &CodecOptions::default())?;
    if layout.is_tiled() || layout.planar != Planar::CHUNKY {
        return Ok(false);
    }
    let (whole, wanted_bytes) = match image.segments.count() {
        1 => (image.segments.get(container, 0).unwrap_or_default(), STRIP_BYTES),
        _ => match joined_huge_strips(container, &layout, &image.segments) {
            Some(whole) => (whole, HUGE_STRIP_BYTES),
            None => return Ok(false),
        },
    };
    let unit_bytes = layout.shape(0).row_bytes as u64;
    let units = (wanted_bytes / unit_bytes).max(1);
    let (rows, strip_bytes) = (units as u32 * layout.rows_per_unit(0), units * unit_bytes);
    let stored_rows = image.directory.integer(tags::ROWS_PER_STRIP).unwrap_or(u32::MAX);
    let count = layout.height.div_ceil(rows);
    let is_unwritten = whole.length == 0 && container.sink().is_ok();
    let is_plausible = || container.check_holds(0, count.into()).is_ok();
    if rows >= stored_rows || is_unwritten || !is_plausible() {
        return Ok(false);
    }
    let mut extents = Extents::new(count, &container.budget)?;
    let starts = (0..count).map(|index| u64::from(index) * strip_bytes).take_while(|&start| start < whole.length);
    for (index, start) in (0..).zip(starts) {
        let length = strip_bytes.min(whole.length - start);
        extents.set(index, Extent { offset: whole.offset.saturating_add(start), length });
    }
    extents.changes = Default::default();
    image.segments = SegmentTable::Loaded(extents);
    image.directory.set(tags::ROWS_PER_STRIP, Value::short_or_long(rows));
    Ok(true)
}

/// All the strips as one, if they are huge and follow each other without a gap.
fn joined_huge_strips(container: &Container, layout: &Layout, table: &SegmentTable) -> Option<Extent> {
    i32::try_from(layout.segment_bytes(0)).err()?;
    let mut whole = Extent { offset: table.offset(container, 0).ok()?, length: 0 };
    for index in 0..table.count() {
        let (strip, size) = (table.get(container, index).ok()?, layout.segment_bytes(index) as u64);
        if strip.offset != whole.end() || strip.length < size {
            return None;
        }
        whole.length = whole.length.checked_add(size)?;
    }
    Some(whole)
}
