//! Finds the directories that writers have left behind in updating a file.

use std::collections::HashMap;

use super::super::raw::Stretches;
use super::gaps::{Gap, Gaps};
use super::owners::{Owner, Owners, Size, Span, children, unless_damaged};
use crate::container::{Allowance, Container, Entry, StoredDirectory, describes_data};
use crate::image::Extent;
use crate::tags::{self, Family};
use crate::{Result, Warnings};

/// Only this much of a gap is searched for directories, since a larger one is image data.
const MOST_SEARCHED: u64 = 64 << 20;
const PIECE: u64 = 1 << 20;
/// Fewer entries would be found by chance in image data.
const PLAUSIBLE_ENTRIES: std::ops::RangeInclusive<u64> = 3..=1024;

/// Which unlinked directories are to be taken for dead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    /// Earlier versions of a known page, which nothing could still want.
    Certain,
    /// All that the file shows to have been given up.
    Sufficient,
}

fn is_orderly(entries: &[Entry]) -> bool {
    entries.iter().all(|entry| entry.field_type().is_some()) && entries.is_sorted_by(|one, next| one.tag < next.tag)
}

/// A directory of one or two entries, which counts only if it and its values are all of the gap.
fn small_directory(source: &Container, gap: &Gap) -> Result<Option<StoredDirectory>> {
    let (format, offset) = (source.format, gap.range.start.next_multiple_of(2));
    let count = &mut [0; 8][..format.count_size()];
    source.read_some(offset, count)?;
    if !(1..*PLAUSIBLE_ENTRIES.start()).contains(&format.read(count)) {
        return Ok(None);
    }
    Ok(unless_damaged(source.read_stored(offset))?.filter(|stored| {
        let values = stored.entries.iter().filter(|entry| entry.value_offset.is_some()).map(Entry::size);
        let size = values.fold(format.table_size(stored.entries.len()) as u64, u64::saturating_add);
        is_orderly(&stored.entries) && size.abs_diff(gap.length()) <= 3
    }))
}

/// The directories that lie within `gap`, with all types known and their tags in order.
fn directories_in(source: &Container, gap: &Gap, allowance: &mut Allowance) -> Result<Vec<StoredDirectory>> {
    if let Some(stored) = small_directory(source, gap)? {
        return Ok(vec![stored]);
    }
    let (format, mut found) = (source.format, Vec::<StoredDirectory>::new());
    let head = format.count_size() + 3 * format.entry_size();
    let starts_a_directory = |bytes: &[u8]| {
        let (count, entries) = bytes.split_at(format.count_size());
        let entry = |index: usize| Entry::parse(format, &entries[index * format.entry_size()..][..format.entry_size()]);
        PLAUSIBLE_ENTRIES.contains(&format.read(count)) && is_orderly(&[0, 1, 2].map(entry))
    };
    let mut piece = vec![0; gap.length().min(PIECE + head as u64) as usize];
    for start in (gap.range.start..gap.range.end.min(gap.range.start + MOST_SEARCHED)).step_by(PIECE as usize) {
        let piece = &mut piece[..(gap.range.end - start).min(PIECE + head as u64 - 1) as usize];
        source.read(start, piece)?;
        for (bytes, offset) in piece.windows(head).zip(start..) {
            if found.last().is_none_or(|last| last.link <= offset)
                && starts_a_directory(bytes)
                && let Some(stored) = unless_damaged(source.read_stored(offset))?
            {
                allowance.charge(source, stored.link - offset)?;
                found.extend((stored.link <= gap.range.end && is_orderly(&stored.entries)).then_some(stored));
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
    locating.entries.iter().try_for_each(|entry| allowance.charge(source, entry.size()))?;
    let stored = &locating;
    let directory = source.read_fields(stored, Family::Image, &[], ignored)?;
    let stretches = Stretches::plan(source, stored, &directory, None, ignored)?;
    let extents = stretches.columns().flat_map(|(_, extents)| extents).filter(|extent| !extent.is_absent());
    Ok((extents.copied().collect(), directory.integer(tags::IMAGE_WIDTH).zip(directory.integer(tags::IMAGE_LENGTH))))
}

fn is_reduced(source: &Container, stored: &StoredDirectory) -> bool {
    let kind = stored.entry(tags::NEW_SUBFILE_TYPE).filter(|entry| entry.value_offset.is_none());
    kind.and_then(|entry| source.read_value(entry).ok()?.integer::<u32>(0)).is_some_and(|kind| kind & 1 != 0)
}

/// Adds the dead directories in `gaps` to `owners`, with all that they point to. Says whether there were any.
///
/// A page that merely follows the last live directory is not dead, since a broken link may have cut it off.
pub(super) fn claim(source: &Container, gaps: &Gaps, owners: &mut Owners, evidence: Evidence) -> Result<bool> {
    // The spans are in order, except for those that are added here.
    let (known, sorted) = (owners.directory_offsets.len(), owners.spans.len());
    let (mut latest_by_size, mut allowance) = (HashMap::new(), Allowance::default());
    for live in owners.directories.iter().filter(|_| !gaps.is_empty()) {
        let latest = latest_by_size.entry(live.size).or_insert(0);
        *latest = live.offset.max(*latest);
    }
    // Going backwards lets a directory that links to a dead one be found dead too.
    for gap in gaps.iter().rev().filter(|gap| gap.holders.is_empty()) {
        for stored in directories_in(source, gap, &mut allowance)?.into_iter().rev() {
            let (data, size) = data_of(source, &stored, &mut allowance)?;
            let shares_data = data.iter().any(|extent| is_shared(&owners.spans[..sorted], extent));
            let was_rewritten = size.is_some() && latest_by_size.get(&size) > Some(&stored.offset);
            let was_unlinked = owners.directory_offsets.contains(&stored.next);
            let is_certain = shares_data || was_rewritten && data.is_empty();
            let is_given_up = data.is_empty() || was_rewritten || was_unlinked || is_reduced(source, &stored);
            if is_certain || is_given_up && evidence == Evidence::Sufficient {
                claim_tree(source, gaps, stored, owners, &mut allowance)?;
            } else if evidence == Evidence::Sufficient {
                gap.has_page.set(true);
            }
        }
    }
    Ok(owners.directory_offsets.len() > known)
}

/// Whether `extent` starts within a segment of a known directory.
fn is_shared(sorted: &[Span], extent: &Extent) -> bool {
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
        let owner = Owner::Segment(owners.directories.len());
        owners.own_directory(source, &stored)?;
        data_of(source, &stored, allowance)?.0.into_iter().try_for_each(|extent| owners.own(extent, owner))?;
        for (offset, ..) in children(source, &stored)?.into_iter().filter(|child| gaps.containing(child.0).is_some()) {
            pending.extend(unless_damaged(source.read_stored(offset))?);
        }
    }
    Ok(())
}
