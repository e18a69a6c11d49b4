//! Overwrites old values with zeros, and the copies of them that earlier edits have left.
//!
//! Bytes that are in use are never touched, and neither is data that some program may know the meaning of.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use super::overlay::Overlay;
use super::rewrite::{Leftovers, OldValue};
use crate::container::{Container, Entry, SEGMENT_TAGS, Value};
use crate::copy::{Survey, Usage, merged};
use crate::image::Reader;
use crate::limits::Buffer;
use crate::tags::{self, Family, FieldType};
use crate::{Result, Warnings};

/// Shorter texts, and shorter runs of other bytes, would be found by chance.
const SHORTEST_TEXT: usize = 4;
const SHORTEST_BYTES: usize = 16;
/// A longer value is looked for by this much of its start.
const LONGEST_PREFIX: usize = 64;
const PIECE: u64 = 1 << 20;
/// A longer stretch of text is more likely to be some program's own than a tag's old value.
const LONGEST_ORPHAN: u64 = 64 << 10;

/// An old value to look for.
struct Needle {
    bytes: Vec<u8>,
    is_text: bool,
    label: String,
    tag: u16,
    is_replaced: bool,
}

/// The needles by their first four bytes.
#[derive(Default)]
struct Needles {
    by_start: BTreeMap<[u8; 4], Vec<Needle>>,
    /// For each pair of bytes, whether a needle starts with it.
    starts: Vec<bool>,
}

fn range_of(entry: &Entry) -> Option<Range<u64>> {
    entry.value_offset.map(|offset| offset..offset.saturating_add(entry.size()))
}

fn read(file: &Container, range: &Range<u64>) -> Result<Buffer> {
    let mut bytes = file.budget.zeroed((range.end - range.start).try_into().unwrap_or(usize::MAX), "an old value")?;
    file.read_some(range.start, &mut bytes).map(|_| bytes)
}

/// The parts of `ranges` that lie outside `others`, which are merged and in order.
fn without(ranges: Vec<Range<u64>>, others: &[Range<u64>]) -> Vec<Range<u64>> {
    let mut rest = Vec::new();
    for Range { mut start, end } in merged(ranges) {
        let within = &others[others.partition_point(|other| other.end <= start)..];
        for other in within.iter().take_while(|other| other.start < end) {
            rest.push(start..other.start);
            start = other.end;
        }
        rest.push(start..end);
    }
    rest.retain(|range| !range.is_empty());
    rest
}

fn touches(ranges: &[Range<u64>], range: &Range<u64>) -> bool {
    ranges.get(ranges.partition_point(|other| other.end <= range.start)).is_some_and(|other| other.start < range.end)
}

/// The texts of an old value, each as it is and in UTF-16.
fn texts_of(family: Family, tag: u16, value: &Value) -> Vec<Vec<u8>> {
    let is_text = value.field_type() == FieldType::Ascii;
    let text = value.decoded_text(family, tag).unwrap_or(if is_text { value.as_bytes() } else { &[] }.into());
    let lines = text.split(|&byte| byte == 0).map(<[u8]>::trim_ascii).filter(|line| line.len() >= SHORTEST_TEXT);
    let wide = |line: &[u8]| Some(str::from_utf8(line).ok()?.encode_utf16().flat_map(u16::to_le_bytes).collect());
    lines.flat_map(|line| [Some(line.to_vec()), wide(line)]).flatten().collect()
}

impl Needles {
    fn of(file: &Container, values: &[OldValue]) -> Result<Self> {
        let (mut needles, mut seen) = (Self { starts: vec![false; 1 << 16], ..Self::default() }, HashSet::new());
        let (size, mut memory) = (file.size().unwrap_or(0), file.budget.reserve_nothing());
        for &OldValue { family, ref entry, is_replaced } in values {
            if range_of(entry).is_some_and(|range| range.end > size) || entry.field_type().is_none() {
                continue;
            }
            let value = file.read_value(entry)?;
            let mut forms = Vec::from_iter(texts_of(family, entry.tag, &value).into_iter().map(|text| (text, true)));
            if let Some(range) = range_of(entry).filter(|_| value.field_type() != FieldType::Ascii) {
                let stored = read(file, &range)?;
                let is_telling = stored.len() >= SHORTEST_BYTES && stored[..8] != [stored[0]; 8];
                forms.extend(is_telling.then(|| (stored.to_vec(), false)));
            }
            for (bytes, is_text) in forms {
                if !seen.insert((bytes.clone(), entry.tag)) {
                    continue;
                }
                memory.grow(2 * bytes.len(), "the old values")?;
                needles.starts[usize::from(u16::from_le_bytes([bytes[0], bytes[1]]))] = true;
                let (start, label) = (std::array::from_fn(|at| bytes[at]), tags::label(family, entry.tag).to_string());
                needles.by_start.entry(start).or_default().push(Needle {
                    bytes,
                    is_text,
                    label,
                    tag: entry.tag,
                    is_replaced,
                });
            }
        }
        Ok(needles)
    }

    /// Every place within `range` at which the file has a needle.
    fn find(&self, file: &Container, range: &Range<u64>) -> Result<Vec<(Range<u64>, &Needle)>> {
        let mut found = Vec::new();
        for start in range.clone().step_by(PIECE as usize).filter(|_| !self.by_start.is_empty()) {
            let piece = read(file, &(start..range.end.min(start + PIECE + LONGEST_PREFIX as u64)))?;
            for (at, head) in piece.windows(4).enumerate().take(PIECE as usize) {
                if !self.starts[usize::from(u16::from_le_bytes([head[0], head[1]]))] {
                    continue;
                }
                for needle in self.by_start.get(head).into_iter().flatten() {
                    let place = start + at as u64..start + (at + needle.bytes.len()) as u64;
                    if piece[at..].starts_with(&needle.bytes[..needle.bytes.len().min(LONGEST_PREFIX)])
                        && place.end <= range.end
                        && (needle.bytes.len() <= LONGEST_PREFIX || read(file, &place)?[..] == needle.bytes)
                    {
                        found.push((place, needle));
                    }
                }
            }
        }
        Ok(found)
    }
}

/// Whether a stretch is nothing but texts that end in NUL, as the old values of text tags are.
fn is_orphaned_text(file: &Container, range: &Range<u64>) -> Result<bool> {
    if range.end - range.start > LONGEST_ORPHAN {
        return Ok(false);
    }
    let bytes = read(file, range)?;
    let is_text = |letter: char| !letter.is_control() || "\0\t\r\n".contains(letter);
    Ok(bytes.last() == Some(&0) && str::from_utf8(&bytes).is_ok_and(|text| text.chars().all(is_text)))
}

fn warn_of_rest(needle: &Needle, place: impl std::fmt::Display, warnings: &mut Warnings) {
    warnings.warn_about(
        "text-remains",
        needle.tag,
        format_args!("the old text of {} is still in {place}", needle.label),
    );
}

/// Warns of the tags that still say what was removed, as XMP often does.
fn warn_of_live_copies(
    file: &Container,
    directories: &[u64],
    (needles, has_lost_gps): (&Needles, bool),
    warnings: &mut Warnings,
) -> Result<()> {
    let (mut seen, size) = (HashSet::new(), file.size().unwrap_or(0));
    for &offset in directories.iter().filter(|_| has_lost_gps || !needles.by_start.is_empty()) {
        for entry in file.read_stored(offset)?.entries.iter().filter(|entry| !SEGMENT_TAGS.contains(&entry.tag)) {
            let may_be_text = entry.field_type().is_some_and(|kind| kind.size() == 1) || entry.tag == tags::IPTC;
            let Some(range) =
                range_of(entry).filter(|range| may_be_text && range.end <= size && seen.insert(range.start))
            else {
                continue;
            };
            let family = if tags::find(Family::Image, entry.tag).is_some() { Family::Image } else { Family::Exif };
            let label = tags::label(family, entry.tag);
            for (_, needle) in needles.find(file, &range)?.into_iter().filter(|(_, needle)| needle.is_text) {
                match entry.tag == needle.tag {
                    true if needle.is_replaced => {}
                    true => warn_of_rest(needle, "the same tag of another page", warnings),
                    false => warn_of_rest(needle, format_args!("{label}, which can be removed too"), warnings),
                }
            }
            if has_lost_gps
                && entry.tag == tags::XMP
                && read(file, &range)?.windows(11).any(|word| word == b"GPSLatitude")
            {
                let message = format_args!("{label} still has a position, and can be removed too");
                warnings.warn_about("text-remains", tags::GPS_IFD, message);
            }
        }
    }
    Ok(())
}

/// Erases from `overlay`, which `after` reads and `usage` describes, what the edit of `before` has left behind.
pub(super) fn erase(
    [before, after]: [&Reader; 2],
    overlay: &Overlay,
    usage: Usage,
    left: Leftovers,
    warnings: &mut Warnings,
) -> Result<()> {
    let (file, needles) = (after.container(), Needles::of(before.container(), &left.values)?);
    let has_lost_gps = left.values.iter().any(|value| value.family == Family::Gps && !value.is_replaced);
    let mut in_use = usage.ranges.clone();
    in_use.push(overlay.base_size..u64::MAX);
    let in_use = merged(in_use);
    let values =
        left.values.iter().filter_map(|value| range_of(&value.entry)).filter(|range| range.end <= overlay.base_size);
    let old_tables: HashSet<u64> = left.tables.iter().map(|table| table.start).collect();
    overlay.erase(without(values.chain(left.tables).collect(), &in_use));
    warn_of_live_copies(file, &usage.directories(), (&needles, has_lost_gps), warnings)?;

    let residue = usage.residue(after)?;
    if residue.gaps.is_empty() {
        return Ok(());
    }
    // A new value at the end of the file makes data before it look dead, so the file is judged as it was.
    let [living, held] = Survey::of(before)?.living_gaps();
    overlay.erase(without(without(residue.old_directories, &in_use), &held));
    let mut copies = Vec::new();
    for gap in &residue.gaps {
        // Some scanners write a spare link to the directory, which would now look like unknown data.
        let is_link = gap.end - gap.start == file.format.offset_size() as u64;
        let is_stale = is_link && old_tables.contains(&file.read_link(gap.start)?);
        if !touches(&living, gap) && (is_stale || is_orphaned_text(file, gap)?) {
            copies.push(gap.clone());
            continue;
        }
        for (place, needle) in needles.find(file, gap)? {
            let is_whole_value = !needle.is_text || read(file, &(place.end..place.end + 1))?[0] == 0;
            if !touches(&held, &place) && (is_whole_value || !touches(&living, &place)) {
                copies.push(place);
            } else if needle.is_text {
                warn_of_rest(needle, format_args!("data of an unknown kind at offset {}", place.start), warnings);
            }
        }
    }
    overlay.erase(without(copies, &in_use));
    Ok(())
}
