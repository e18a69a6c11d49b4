//! Recognises what writers leave behind when they update a file: old directories, old values and old segments.

use std::collections::HashMap;

use super::super::raw::Stretches;
use super::gaps::{Gap, Gaps};
use super::owners::{Owner, Owners, Size, Span, children, unless_damaged};
use crate::container::{Allowance, Container, Entry, StoredDirectory, describes_data};
use crate::image::{Extent, Extents, Page, Reader, SegmentTable};
use crate::tags::{self, Family};
use crate::{Result, Warnings};

/// Only this much of a gap is searched for directories, since a larger one is image data.
const MOST_SEARCHED: u64 = 64 << 20;
const PIECE: u64 = 1 << 20;
/// Fewer entries would be found by chance in image data.
const PLAUSIBLE_ENTRIES: std::ops::RangeInclusive<u64> = 3..=1024;
/// The widest alignment whose padding is taken for padding whatever it holds.
const WIDEST_ALIGNMENT: u64 = 8;

/// The directories that lie within `gap`, with all types known and their tags in order.
fn directories_in(source: &Container, gap: &Gap) -> Result<Vec<StoredDirectory>> {
    let format = source.format;
    let head = format.count_size() + 3 * format.entry_size();
    let is_orderly = |entries: &[Entry]| {
        entries.iter().all(|entry| entry.field_type().is_some()) && entries.is_sorted_by(|one, next| one.tag < next.tag)
    };
    let (mut found, mut free_from) = (Vec::new(), 0);
    // A smaller directory counts only if it and its values are all of the gap.
    if gap.length() < PIECE
        && let Some(stored) = unless_damaged(source.read_stored(gap.range.start.next_multiple_of(2)))?
    {
        let values = stored
            .entries
            .iter()
            .filter(|entry| entry.value_offset.is_some())
            .map(Entry::size)
            .fold(0, u64::saturating_add);
        let size = values.saturating_add(format.table_size(stored.entries.len()) as u64);
        if (1..3).contains(&stored.entries.len()) && is_orderly(&stored.entries) && size.abs_diff(gap.length()) <= 3 {
            return Ok(vec![stored]);
        }
    }
    let mut piece = vec![0; gap.length().min(PIECE + head as u64) as usize];
    for start in (gap.range.start..gap.range.end.min(gap.range.start + MOST_SEARCHED)).step_by(PIECE as usize) {
        let piece = &mut piece[..(gap.range.end - start).min(PIECE + head as u64 - 1) as usize];
        source.read(start, piece)?;
        for (bytes, offset) in piece.windows(head).zip(start..) {
            let (count, entries) = bytes.split_at(format.count_size());
            let entry =
                |index: usize| Entry::parse(format, &entries[index * format.entry_size()..][..format.entry_size()]);
            if offset < free_from
                || !PLAUSIBLE_ENTRIES.contains(&format.read(count))
                || !is_orderly(&[0, 1, 2].map(entry))
            {
                continue;
            }
            let Some(stored) = unless_damaged(source.read_stored(offset))? else { continue };
            free_from = stored.link;
            if stored.link <= gap.range.end && is_orderly(&stored.entries) {
                found.push(stored);
            }
        }
    }
    Ok(found)
}

/// The data that an unlinked directory points to, and the size of its image.
fn data_of(
    source: &Container,
    stored: &StoredDirectory,
    allowance: &mut Allowance,
) -> Result<(Vec<Extent>, Option<Size>)> {
    let (ignored, mut locating) = (&mut Warnings::default(), stored.clone());
    locating.entries.retain(|entry| describes_data(entry.tag) && entry.size() <= source.size().unwrap_or(0));
    locating.entries.iter().try_for_each(|entry| allowance.spend(source, entry.size()))?;
    let stored = &locating;
    let directory = source.read_fields(stored, Family::Image, &[], ignored)?;
    let stretches = Stretches::plan(source, stored, &directory, None, ignored)?;
    let extents = stretches.columns().flat_map(|(_, extents)| extents).filter(|extent| !extent.is_absent());
    Ok((extents.copied().collect(), directory.integer(tags::IMAGE_WIDTH).zip(directory.integer(tags::IMAGE_LENGTH))))
}

/// Adds the old directories of images, or else the others, to `owners` with all that they point to. Says whether
/// there were any.
///
/// The directory of a page is dead if the file shows that a writer gave it up. One that merely follows the last live
/// directory may be a page that a broken link has cut off.
pub(super) fn claim_old_directories(
    source: &Container,
    gaps: &Gaps,
    owners: &mut Owners,
    images: bool,
) -> Result<bool> {
    // The spans are in order, except for those that are added here.
    let (known, sorted) = (owners.directory_offsets.len(), owners.spans.len());
    let (mut latest_by_size, mut allowance) = (HashMap::new(), Allowance::default());
    for live in owners.directories.iter().filter(|_| !gaps.is_empty()) {
        let latest = latest_by_size.entry(live.size).or_insert(0);
        *latest = live.offset.max(*latest);
    }
    // Going backwards lets a directory that links to a dead one be found dead too.
    for gap in gaps.iter().rev().filter(|gap| gap.holders.is_empty()) {
        for stored in directories_in(source, gap)?.into_iter().rev() {
            let (data, size) = data_of(source, &stored, &mut allowance)?;
            let shares_data = data.iter().any(|extent| is_live(&owners.spans[..sorted], extent));
            let was_unlinked = owners.directory_offsets.contains(&stored.next);
            let was_rewritten = size.is_some() && latest_by_size.get(&size) > Some(&stored.offset);
            if !(data.is_empty() || shares_data || was_unlinked || was_rewritten) {
                gap.has_page.set(true);
            } else if size.is_some() == images {
                claim_tree(source, gaps, stored, owners, &mut allowance)?;
            }
        }
    }
    Ok(owners.directory_offsets.len() > known)
}

/// Whether `extent` starts within a live segment.
fn is_live(sorted: &[Span], extent: &Extent) -> bool {
    let before = sorted.partition_point(|span| span.range.start <= extent.offset).checked_sub(1);
    before.is_some_and(|at| matches!(sorted[at].owner, Owner::Segment(_)) && extent.offset < sorted[at].range.end)
}

fn claim_tree(
    source: &Container,
    gaps: &Gaps,
    root: StoredDirectory,
    owners: &mut Owners,
    allowance: &mut Allowance,
) -> Result<()> {
    let mut pending = vec![root];
    while let Some(stored) = pending.pop() {
        if owners.directory_offsets.contains(&stored.offset) {
            continue;
        }
        owners.own_directory(source, &stored)?;
        data_of(source, &stored, allowance)?.0.into_iter().try_for_each(|extent| owners.own(extent, Owner::Other))?;
        for (offset, ..) in children(source, &stored)?.into_iter().filter(|child| gaps.containing(child.0).is_some()) {
            pending.extend(unless_damaged(source.read_stored(offset))?);
        }
    }
    Ok(())
}

/// Whether a gap that nothing points to is padding, an old value or an old segment.
pub(super) fn is_dead(file: &Reader, gap: &Gap, owners: &Owners) -> Result<bool> {
    if is_padding(file.container(), gap, owners)? {
        return Ok(true);
    }
    if gap.has_page.get() || gap.is_in_segment {
        return Ok(false);
    }
    // A value that changes is written anew at the end of the file, which leaves a hole among its directory's values.
    if let Owner::Directory(index) = gap.neighbours[0]
        && (owners.directories[index].last_value >= gap.range.end || gap.neighbours[1] == gap.neighbours[0])
    {
        return Ok(true);
    }
    for neighbour in gap.neighbours {
        let (Owner::Directory(index) | Owner::Segment(index)) = neighbour else { continue };
        let live = &owners.directories[index];
        // A segment that grows moves to the end of the file, so a live one follows its old bytes.
        if live.last_segment >= gap.range.end
            && let Some(page) = unless_damaged(file.page_at(live.offset))?
            && is_old_segment(&page, gap, gap.neighbours == [Owner::Segment(index); 2])?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether a gap only aligns what follows, or is a spare link to a directory, as some scanners write after their data.
fn is_padding(source: &Container, gap: &Gap, owners: &Owners) -> Result<bool> {
    let alignment = (1 << gap.range.end.trailing_zeros().min(8)).min(WIDEST_ALIGNMENT);
    let is_link = gap.length() == source.format.offset_size() as u64
        && owners.directory_offsets.contains(&source.read_link(gap.range.start)?);
    Ok(is_link || gap.length() < alignment && gap.neighbours[1] != Owner::Other)
}

/// Whether a gap is the tail of a compressed segment that shrank, or starts with a segment that moved.
fn is_old_segment(page: &Page, gap: &Gap, is_between_segments: bool) -> Result<bool> {
    /// Enough pixels that other data does not decode to them by chance.
    const TRIAL_BYTES: usize = 64 << 10;
    let layout = page.layout();
    // No scheme makes a segment much larger than this.
    let largest = (layout.segment_bytes(0) as u64).saturating_mul(2).saturating_add(1024);
    if page.coding().is_stored() || gap.length() > largest.saturating_mul(layout.segment_count().into()) {
        return Ok(false);
    }
    if is_between_segments && gap.length() <= largest {
        return Ok(true);
    }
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
