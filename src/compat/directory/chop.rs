//! Presents one uncompressed strip as many small ones, as libtiff does, so that old programs need little memory.

use crate::Result;
use crate::codec::{CodecOptions, Scheme};
use crate::container::{Container, Value};
use crate::image::repair::Repaired;
use crate::image::{Extent, Extents, Layout, SegmentTable};
use crate::tags::{self, Planar};

/// The size that libtiff aims its strips at.
pub(crate) const STRIP_BYTES: u64 = 8192;

/// Says whether the image was chopped.
pub(super) fn chop(container: &Container, image: &mut Repaired) -> Result<bool> {
    if image.segments.count() != 1 || !Scheme::of_directory(&image.directory).is_uncompressed {
        return Ok(false);
    }
    let layout = Layout::of(&image.directory, &CodecOptions::default())?;
    let whole = image.segments.get(container, 0).unwrap_or_default();
    let unit_bytes = layout.shape(0).row_bytes as u64;
    let units = (STRIP_BYTES / unit_bytes).max(1);
    let (rows, strip_bytes) = (units as u32 * layout.rows_per_unit(0), units * unit_bytes);
    let stored_rows = image.directory.integer(tags::ROWS_PER_STRIP).unwrap_or(u32::MAX);
    let count = layout.height.div_ceil(rows);
    let is_unwritten = whole.length == 0 && container.sink().is_ok();
    let is_plausible = || container.check_holds(0, count.into()).is_ok();
    if layout.is_tiled() || layout.planar != Planar::CHUNKY || rows >= stored_rows || is_unwritten || !is_plausible() {
        return Ok(false);
    }
    let mut extents = Extents::new(count, &container.budget)?;
    let starts = (0..count).map(|index| u64::from(index) * strip_bytes).take_while(|&start| start < whole.length);
    for (index, start) in (0..).zip(starts) {
        let length = strip_bytes.min(whole.length - start);
        extents.set(index, Extent { offset: whole.offset.saturating_add(start), length });
    }
    image.segments = SegmentTable::Loaded(extents);
    image.directory.set(tags::ROWS_PER_STRIP, Value::short_or_long(rows));
    Ok(true)
}
