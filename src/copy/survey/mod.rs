//! Accounts for every byte of a file, so that a copy can carry over, or at least report, what no known structure owns.

mod dead;
mod excerpt;
mod gaps;
mod old_directories;
mod owners;
mod residue;

use std::collections::{BTreeMap, BTreeSet};

use super::anchored::Anchored;
use super::blocks::warn_stale;
use crate::container::{Allowance, Container, Value};
use crate::image::Reader;
use crate::tags::{self, FieldType, exif};
use crate::{ErrorKind, Result, Warnings};
use gaps::Gap;
pub(super) use gaps::Gaps;
pub(crate) use gaps::merged;
use old_directories::Evidence;
use owners::Owners;
pub(crate) use residue::Usage;

/// What a file holds beside its directories, values and segments. Padding and dead data are left out.
#[derive(Default)]
pub(crate) struct Survey {
    pub(super) gaps: Gaps,
    pub(super) anchored: Vec<Anchored>,
    anchored_tags: BTreeSet<u16>,
    /// The private tags that hold the offset of a gap's start.
    pub(super) pointer_tags: BTreeSet<u16>,
    /// The other private tags with a number that falls within a gap, and the first such number.
    pub(super) inner_hits: BTreeMap<u16, u64>,
    /// The lowest offset of any strip or tile.
    pub(super) first_segment: u64,
    /// The tags that some directory repeats with another value.
    repeated_tags: BTreeSet<u16>,
    has_maker_note: bool,
    /// Why the file could not be surveyed.
    failure: Option<String>,
}

/// The numbers of a value that could be file offsets.
pub(super) fn possible_offsets(value: &Value) -> impl Iterator<Item = u64> {
    use FieldType::*;
    let is_wide_integer = matches!(value.field_type(), Long | SLong | Long8 | SLong8 | Ifd | Ifd8);
    value.numbers().take_while(move |_| is_wide_integer).filter_map(|number| number.integer()).filter(|&at| at != 0)
}

impl Survey {
    /// Only a failed read is an error. A file that is too odd to survey can still be copied.
    pub fn of(file: &Reader) -> Result<Self> {
        match Self::take(file) {
            Err(error) if error.kind() != ErrorKind::Io => {
                Ok(Self { failure: Some(error.to_string()), ..Self::default() })
            }
            outcome => outcome,
        }
    }

    fn take(file: &Reader) -> Result<Self> {
        let source = file.container();
        let Some(size) = source.size() else { return Ok(Self::default()) };
        let mut owners = Owners::of(file, size)?;
        let mut gaps = Gaps::between(source, &mut owners.spans, size)?;
        // A number in a private tag often equals a small offset by chance, so the certain cases go before those.
        if old_directories::claim(source, &gaps, &mut owners, Evidence::Certain)? {
            gaps = Gaps::between(source, &mut owners.spans, size)?;
        }
        let mut survey = Self { first_segment: owners.first_segment, ..Self::default() };
        survey.find_holders(source, &owners, &mut gaps)?;
        while old_directories::claim(source, &gaps, &mut owners, Evidence::Sufficient)? {
            gaps = Gaps::between(source, &mut owners.spans, size)?;
            survey.find_holders(source, &owners, &mut gaps)?;
        }
        dead::remove_dead(file, &mut gaps, &owners)?;
        let has_maker_note = owners.private.iter().any(|entry| entry.tag == exif::MAKER_NOTE);
        Ok(Self { gaps, has_maker_note, repeated_tags: owners.repeated_tags, ..survey })
    }

    /// Finds the private tags that lead to each gap.
    fn find_holders(&mut self, source: &Container, owners: &Owners, gaps: &mut Gaps) -> Result<()> {
        (self.anchored, self.anchored_tags, self.pointer_tags, self.inner_hits) = Default::default();
        let mut allowance = Allowance::default();
        for entry in owners.private.iter().filter(|entry| Some(entry.size()) <= source.size()) {
            allowance.charge(source, entry.size())?;
            if let Some(value) = Anchored::of(source, entry, Some(gaps))? {
                value.ranges().for_each(|range| gaps.hold(range, entry.tag));
                self.anchored_tags.insert(entry.tag);
                self.anchored.push(value);
            } else if !gaps.is_empty() {
                let value = match source.read_value(entry) {
                    Err(error) if error.kind() == ErrorKind::Format => continue,
                    value => value?,
                };
                let start = possible_offsets(&value).find(|&offset| gaps.starting_at(offset).is_some());
                for offset in possible_offsets(&value) {
                    if start.is_some() {
                        gaps.hold(offset..offset + 1, entry.tag);
                        self.pointer_tags.insert(entry.tag);
                    } else if gaps.doubt(offset) {
                        self.inner_hits.entry(entry.tag).or_insert(offset);
                    }
                }
            }
        }
        Ok(())
    }

    /// Counts the maker notes that hold true file offsets.
    fn sound_notes(&self) -> usize {
        self.anchored.iter().filter(|value| value.tag == exif::MAKER_NOTE).count()
    }

    /// Whether `tag` leads to unowned data in any way.
    pub fn is_in_use(&self, tag: u16) -> bool {
        self.pointer_tags.contains(&tag) || self.inner_hits.contains_key(&tag) || self.anchored_tags.contains(&tag)
    }

    /// Warns of the unowned data of the surveyed file `source` that `copy` does not hold.
    ///
    /// If the copy is meant to have all the pages, it must also have their repeated tags and sound maker notes.
    pub fn report(
        &self,
        source: &Container,
        copy: Option<&Reader>,
        has_all_pages: bool,
        warnings: &mut Warnings,
    ) -> Result<()> {
        if let Some(failure) = &self.failure {
            warnings.warn("unknown-data", format_args!("not all of the file can be accounted for: {failure}"));
        }
        if self.gaps.is_empty() && self.repeated_tags.is_empty() && self.sound_notes() == 0 {
            return Ok(());
        }
        let result = copy.map(Self::of).transpose()?.unwrap_or_default();
        let surplus: BTreeSet<u64> = result.gaps.iter().filter(|gap| gap.is_in_segment).map(Gap::length).collect();
        let mut lost = Vec::new();
        for gap in self.gaps.iter() {
            let is_linked = !gap.holders.is_empty() && gap.holders.iter().all(|&tag| result.is_in_use(tag));
            // Data that a segment's byte count covers goes along whenever the segment is not encoded anew.
            let is_in_segment = gap.is_in_segment && surplus.contains(&gap.length());
            if !is_linked && !is_in_segment && !copy.map_or(Ok(false), |copy| gap.is_in(source, copy.container()))? {
                lost.push(gap);
            }
        }
        warn_of_gaps(&lost, warnings);
        if !has_all_pages {
            return Ok(());
        }
        for &tag in self.repeated_tags.difference(&result.repeated_tags) {
            let label = tags::label(tags::Family::Image, tag);
            warnings.warn_about("not-copied", tag, format_args!("the second {label} of a directory is left out"));
        }
        if result.sound_notes() < self.sound_notes() && result.has_maker_note {
            warn_stale(exif::MAKER_NOTE, warnings);
        }
        Ok(())
    }
}

fn warn_of_gaps(lost: &[&Gap], warnings: &mut Warnings) {
    let Some(largest) = lost.iter().max_by_key(|gap| gap.length()) else { return };
    let (length, offset) = (largest.length(), largest.range.start);
    let what = match largest.holders.first() {
        Some(&tag) => format!("that {} points to", tags::label(tags::Family::Image, tag)),
        None if largest.is_in_segment => "that follow the last row of a strip or tile".into(),
        None if largest.has_page.get() => "that hold a page to which no directory links".into(),
        None => "that belong to no known structure".into(),
    };
    let others = match lost.iter().map(|gap| gap.length()).sum::<u64>() - length {
        0 => String::new(),
        bytes => format!(", and {bytes} more elsewhere"),
    };
    warnings.warn("unknown-data", format_args!("{length} bytes at offset {offset} {what} are left out{others}"));
}
