//! The repair of single uncompressed segments whose byte count is too small although their bytes are there.

use super::RepairContext;
use crate::Result;
use crate::image::{Extent, Layout, SegmentTable, cropped_tiles};

/// Opening a page must not read the whole of a long table, so beyond this length only the last entries of its
/// first planes are looked at.
const SHORT_TABLE: u32 = 512;
const FIRST_PLANES: u32 = 8;

fn is_short(layout: &Layout, index: u32, extent: Extent) -> bool {
    !extent.is_absent()
        && extent.length < layout.segment_bytes(index) as u64
        && !cropped_tiles::fits(layout, index, extent.length)
}

/// Gives each short segment its size, unless something else that is known starts within those bytes.
pub(super) fn repair(context: &mut RepairContext, layout: &Layout, table: &mut SegmentTable) -> Result<()> {
    let (container, stored, count) = (context.container, context.stored, table.count());
    let ends = (1..=FIRST_PLANES.min(layout.planes().into())).map(|plane| plane * layout.segments_per_plane() - 1);
    let mut is_needed = false;
    if count <= SHORT_TABLE {
        for index in 0..count {
            is_needed |= is_short(layout, index, table.get(container, index)?);
        }
    } else {
        for index in ends {
            is_needed |= is_short(layout, index, context.extent(index)?);
        }
    }
    let Some(size) = is_needed.then(|| container.size()).flatten() else { return Ok(()) };

    let [offsets, lengths] = table.load(container)?.columns_mut();
    let values = stored.entries.iter().filter_map(|entry| entry.value_offset);
    let others = values.chain([stored.offset, stored.next]);
    let mut starts = container.budget.zeroed(offsets.len() + others.clone().count(), "sorted offsets")?;
    starts.iter_mut().zip(offsets.iter().copied().chain(others)).for_each(|(start, offset)| *start = offset);
    starts.sort_unstable();
    for (index, (&offset, length)) in (0..).zip(offsets.iter().zip(lengths)) {
        let next = starts.get(starts.partition_point(|&start| start <= offset)).map_or(size, |&next| next.min(size));
        let needed = layout.segment_bytes(index) as u64;
        if is_short(layout, index, Extent { offset, length: *length }) && next.saturating_sub(offset) >= needed {
            let word = layout.segment_word();
            let message =
                format_args!("the byte count of {word} {index} is {length}, but all its {needed} bytes are there");
            context.warnings.warn("wrong-byte-counts", message);
            *length = needed;
        }
    }
    Ok(())
}
