//! Recognises padding, and the old values and old segments that writers leave behind in updating a file.

use std::collections::HashSet;

use super::gaps::{Gap, Gaps};
use super::owners::{Owner, Owners, unless_damaged};
use crate::container::Container;
use crate::image::{Extent, Extents, Page, Reader, SegmentTable};
use crate::{Result, Warnings};

/// The widest alignment whose padding is taken for padding whatever it holds.
const WIDEST_ALIGNMENT: u64 = 8;
/// A larger gap is more likely to be an image than a tag's old value.
const LARGEST_OLD_VALUE: u64 = 16 << 20;

/// Removes the gaps that are padding, old values or old segments.
pub(super) fn remove_dead(file: &Reader, gaps: &mut Gaps, owners: &Owners) -> Result<()> {
    // The images in which a segment has shrunk, and the last page that was looked at.
    let (mut shrunk, mut page) = (HashSet::new(), None::<(usize, Option<Page>)>);
    gaps.try_retain(|gap| {
        if !gap.holders.is_empty() || is_padding(file.container(), gap, owners)? {
            return Ok(!gap.holders.is_empty());
        }
        if gap.has_page.get() || gap.is_in_segment || gap.may_be_in_use {
            return Ok(true);
        }
        if is_old_value(gap, owners) {
            return Ok(false);
        }
        for neighbour in gap.neighbours {
            let (Owner::Directory(index) | Owner::Segment(index)) = neighbour else { continue };
            let known = &owners.directories[index];
            if known.size.is_some() && page.as_ref().is_none_or(|(loaded, _)| *loaded != index) {
                let stored = file.stored_directory(known.offset)?;
                page = Some((index, unless_damaged(Page::load(file.container(), file.workers(), stored))?));
            }
            let Some((_, Some(page))) = page.as_ref().filter(|(loaded, _)| *loaded == index) else { continue };
            // A segment that shrinks leaves its old tail. After the last one, only others of its kind can show that.
            let is_tail = gap.neighbours[0] == Owner::Segment(index)
                && (gap.neighbours[1] == Owner::Segment(index) || shrunk.contains(&index));
            if is_tail && could_be_segments(page, gap, 1) {
                shrunk.insert(index);
                return Ok(false);
            }
            // A segment that grows moves to the end of the file, so a live one follows its old bytes.
            let is_overtaken = known.last_segment >= gap.range.end;
            if is_overtaken && could_be_segments(page, gap, page.layout().segment_count()) && decodes(page, gap)? {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

/// A value that changes is written anew at the end of the file, which leaves a hole among its directory's values.
///
/// A table that follows both the gap and all its values has been written anew itself, past whatever lay there.
fn is_old_value(gap: &Gap, owners: &Owners) -> bool {
    let Owner::Directory(index) = gap.neighbours[0] else { return false };
    let known = &owners.directories[index];
    known.last_value >= gap.range.end.max(known.offset) && gap.length() <= LARGEST_OLD_VALUE
}

/// Whether a gap only aligns what follows, or is a spare link to a directory, as some scanners write after their data.
fn is_padding(source: &Container, gap: &Gap, owners: &Owners) -> Result<bool> {
    let alignment = (1 << gap.range.end.trailing_zeros().min(8)).min(WIDEST_ALIGNMENT);
    let is_link = gap.length() == source.format.offset_size() as u64
        && owners.directory_offsets.contains(&source.read_link(gap.range.start)?);
    Ok(is_link || gap.length() < alignment && gap.neighbours[1] != Owner::Other)
}

/// Whether `count` old segments of a page could fill a gap. Uncompressed ones never change their size or place.
fn could_be_segments(page: &Page, gap: &Gap, count: u32) -> bool {
    // No scheme makes a segment much larger than this.
    let largest = (page.layout().segment_bytes(0) as u64).saturating_mul(2).saturating_add(1024);
    !page.coding().is_stored() && gap.length() <= largest.saturating_mul(count.into())
}

/// Whether a gap starts with a segment that the page's codec decodes without a repair.
fn decodes(page: &Page, gap: &Gap) -> Result<bool> {
    /// Other data does not decode to this many bytes by chance.
    const TRIAL_BYTES: usize = 64 << 10;
    let layout = page.layout();
    let (container, smallest) = (page.container(), layout.segment_bytes(layout.segment_count() - 1));
    let mut samples = container.budget.zeroed(smallest.min(TRIAL_BYTES), "a trial segment")?;
    for offset in [gap.range.start, gap.range.start.next_multiple_of(2)] {
        let mut extents = Extents::new(1, &container.budget)?;
        extents.set(0, Extent { offset, length: gap.range.end - offset });
        let (table, mut warnings) = (SegmentTable::Loaded(extents), Warnings::default());
        let decoded = page.segment_reader().read((container, &table), 0, 0, &mut samples, &mut warnings);
        if unless_damaged(decoded.map_err(|short| short.error))?.is_some() && warnings.as_slice().is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}
