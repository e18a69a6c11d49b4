//! Carries over the blocks that private tags point to, and the values that hold file offsets.
//!
//! A block keeps its offset where that wastes little room, since every offset into it then stays true, known or not.
//! Otherwise it moves, and the known offsets are corrected.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Meter;
use super::anchored::{Anchored, is_private, words};
use super::raw::{copy_bytes, write_zeros};
use super::survey::{Survey, merged, possible_offsets};
use crate::container::{Container, Directory, Entry, Number, StoredDirectory, Value};
use crate::image::Extent;
use crate::image::stack::{UIC1, UIC4};
use crate::tags::{self, Family};
use crate::{Result, Warnings};

/// The zeros that may be written, beside a 64th of the original's size, so that blocks keep their offsets.
const MOST_WASTE: u64 = 64 << 10;

/// The stretches of the original that are in the new file.
#[derive(Default)]
pub(super) struct Blocks {
    /// The old place and the new offset of each, in order.
    moves: Vec<(Range<u64>, u64)>,
    /// The tags whose numbers are offsets of blocks.
    pointer_tags: BTreeSet<u16>,
    /// The tags whose values are among the blocks.
    anchored_tags: BTreeSet<u16>,
}

fn label(tag: u16) -> impl std::fmt::Display {
    tags::label(if tag == tags::exif::MAKER_NOTE { Family::Exif } else { Family::Image }, tag)
}

/// The entries that count, which are the first of each tag.
fn first_entries(stored: &StoredDirectory) -> impl Iterator<Item = &Entry> {
    let mut seen = BTreeSet::new();
    stored.entries.iter().filter(move |entry| seen.insert(entry.tag))
}

pub(super) fn warn_stale(tag: u16, warnings: &mut Warnings) {
    let message = format_args!("the data of {} has moved, and may hold file offsets that are now wrong", label(tag));
    warnings.warn_about("stale-offsets", tag, message);
}

impl Blocks {
    /// Copies all that the survey of a whole file has found a use for.
    pub fn of_file(
        survey: &Survey,
        (source, target): (&Container, &Container),
        meter: &mut Meter,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let used = || survey.gaps.iter().filter(|gap| !gap.holders.is_empty());
        let anchored = survey.anchored.iter().flat_map(Anchored::ranges);
        let mut ranges: Vec<_> = used().map(|gap| gap.data()).chain(anchored).collect();
        // Cameras leave data around a maker note that only their own software finds. It can stay if the note does.
        if survey.anchored.iter().any(|value| value.tag == tags::exif::MAKER_NOTE) {
            let start = target.end()?;
            let end = survey.first_segment.min(MOST_WASTE);
            let around = survey.gaps.iter().map(|gap| gap.range.clone());
            ranges.extend(around.filter(|range| range.start >= start && range.end <= end));
        }
        let mut blocks = Self::copy(ranges, &survey.anchored, (source, target), meter, warnings)?;
        blocks.pointer_tags = survey.pointer_tags.clone();
        for gap in used() {
            let has_moved = blocks.has_moved(gap.data().start);
            for &tag in gap.holders.iter().filter(|tag| has_moved && survey.pointer_tags.contains(tag)) {
                let message = format_args!("{} points to data that has moved, so it has another value", label(tag));
                warnings.warn_about("offset-corrected", tag, message);
            }
            // DNG's camera profiles are whole files, with their own byte order and offsets.
            let Some(&tag) = gap.holders.iter().find(|&&tag| tag != tags::EXTRA_CAMERA_PROFILES) else { continue };
            if source.format.order != target.format.order {
                let message = format_args!("the data that {} points to keeps the old byte order", label(tag));
                warnings.warn_about("block-not-reordered", tag, message);
            }
            let is_understood = (UIC1..=UIC4).contains(&tag);
            if has_moved && !is_understood && points_into_gaps(source, &gap.data(), survey)? {
                warn_stale(tag, warnings);
            }
        }
        for (&tag, _) in survey.inner_hits.iter().filter(|&(_, &offset)| blocks.has_moved(offset)) {
            warn_stale(tag, warnings);
        }
        Ok(blocks)
    }

    /// Copies the anchored values of one directory.
    pub fn of_directory(
        (stored, family): (&StoredDirectory, Family),
        directory: &Directory,
        (source, target): (&Container, &Container),
        meter: &mut Meter,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut anchored = Vec::new();
        for entry in first_entries(stored).filter(|entry| is_private(entry, family) && directory.contains(entry.tag)) {
            anchored.extend(Anchored::of(source, entry, None)?);
        }
        let ranges = anchored.iter().flat_map(Anchored::ranges).collect();
        Self::copy(ranges, &anchored, (source, target), meter, warnings)
    }

    fn copy(
        ranges: Vec<Range<u64>>,
        anchored: &[Anchored],
        (source, target): (&Container, &Container),
        meter: &mut Meter,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut blocks = Self { anchored_tags: anchored.iter().map(|value| value.tag).collect(), ..Self::default() };
        let mut spare = MOST_WASTE + source.size().unwrap_or(0) / 64;
        let mut moving = Vec::new();
        for range in merged(ranges) {
            let length = range.end - range.start;
            let Some(waste) = range.start.checked_sub(target.end()?).filter(|&waste| waste <= spare) else {
                moving.push(range);
                continue;
            };
            let claim = target.claim(waste + length)?;
            write_zeros(target, claim.offset, waste)?;
            copy_bytes(source, Extent { offset: range.start, length }, target, claim.offset + waste, meter)?;
            blocks.moves.push((range, claim.offset + waste));
            spare -= waste;
        }
        for range in moving {
            let length = range.end - range.start;
            // What lay on a word boundary still does.
            let (claim, padding) = (target.claim_even(length + 1)?, range.start % 2);
            write_zeros(target, claim.offset, padding)?;
            copy_bytes(source, Extent { offset: range.start, length }, target, claim.offset + padding, meter)?;
            blocks.moves.push((range, claim.offset + padding));
        }
        blocks.moves.sort_unstable_by_key(|(range, _)| range.start);
        anchored.iter().try_for_each(|value| blocks.correct(value, target, warnings))?;
        Ok(blocks)
    }

    /// Corrects the offsets inside the new copy of `value`.
    fn correct(&self, value: &Anchored, target: &Container, warnings: &mut Warnings) -> Result<()> {
        if value.has_unknown_pointers && value.ranges().any(|range| self.has_moved(range.start)) {
            warn_stale(value.tag, warnings);
        }
        for pointer in value.pointers.iter().filter(|pointer| self.has_moved(pointer.target.start)) {
            match self.new_offset(pointer.position).zip(self.new_offset(pointer.target.start)) {
                Some((position, offset)) if offset <= u32::MAX.into() => {
                    let mut word = Vec::new();
                    pointer.format.push(&mut word, offset, 4);
                    target.write(position, &word)?;
                }
                _ => warn_stale(value.tag, warnings),
            }
        }
        Ok(())
    }

    fn new_offset(&self, old: u64) -> Option<u64> {
        let (range, new) = self.moves.get(self.moves.partition_point(|(range, _)| range.end <= old))?;
        range.contains(&old).then(|| new + (old - range.start))
    }

    fn has_moved(&self, old: u64) -> bool {
        self.new_offset(old).is_some_and(|new| new != old)
    }

    /// Whether all the data that `offsets` points to is in the new file.
    pub fn holds_all(&self, offsets: &Value) -> bool {
        possible_offsets(offsets).all(|offset| self.new_offset(offset).is_some())
    }

    /// Makes `directory`, which was read from `stored`, refer to the blocks in the new file.
    pub fn link(
        &self,
        stored: &StoredDirectory,
        directory: &mut Directory,
        (source, target): (&Container, &Container),
    ) -> Result<()> {
        if self.moves.is_empty() {
            return Ok(());
        }
        // The blocks have the byte order of the original.
        let mut copied = target.clone();
        copied.format.order = source.format.order;
        for mut entry in first_entries(stored).copied() {
            let (tag, Some(value)) = (entry.tag, directory.get(entry.tag)) else { continue };
            let is_carried =
                |old: u64| self.anchored_tags.contains(&tag) && self.new_offset(old + entry.size() - 1).is_some();
            if self.pointer_tags.contains(&tag) && possible_offsets(value).any(|offset| self.has_moved(offset)) {
                let moved = |number: Number| number.integer().and_then(|old| self.new_offset(old));
                let numbers = value.numbers().map(|old| moved(old).map_or(old, |new| Number::Integer(new.into())));
                let corrected = Value::from_numbers(value.field_type(), numbers, &source.budget);
                directory.set(tag, corrected.map_err(|error| error.at(label(tag)))?);
            } else if let Some(new) =
                entry.value_offset.and_then(|old| self.new_offset(old).filter(|_| is_carried(old)))
            {
                entry.value_offset = Some(new);
                directory.set(tag, copied.read_value(&entry)?).keep_value_at(tag, new);
            }
        }
        Ok(())
    }
}

/// Whether a block has a number that could be the offset of unowned data.
fn points_into_gaps(source: &Container, block: &Range<u64>, survey: &Survey) -> Result<bool> {
    const PIECE: u64 = 1 << 16;
    let mut piece = vec![0; PIECE as usize + 2];
    for start in (block.start.next_multiple_of(2)..block.end).step_by(PIECE as usize) {
        let piece = &mut piece[..(block.end - start).min(PIECE + 2) as usize];
        source.read(start, piece)?;
        if words(piece, source.format)
            .any(|word| survey.gaps.containing(word).is_some_and(|gap| gap.data().contains(&word)))
        {
            return Ok(true);
        }
    }
    Ok(false)
}
