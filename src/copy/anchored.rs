//! Values that cannot simply be written elsewhere, because they hold file offsets or run on beyond their count.

use std::ops::Range;

use super::survey::Gaps;
use crate::container::{Container, Entry, Format};
use crate::image::maker_note::{self, Offsets, Pointer};
use crate::image::stack::{UIC1, UIC2, UIC4};
use crate::tags::{self, Family, FieldType, exif};
use crate::{ErrorKind, Result};

/// A value that is tied to its place in the file.
#[derive(Clone, Debug)]
pub(super) struct Anchored {
    pub tag: u16,
    /// Its bytes, which may be more than its entry says.
    pub range: Range<u64>,
    pub pointers: Vec<Pointer>,
    /// Whether it seems to hold offsets that `pointers` does not list.
    pub has_unknown_pointers: bool,
}

/// Whether the library knows nothing of what the value of an entry means.
pub(super) fn is_private(entry: &Entry, family: Family) -> bool {
    entry.tag == exif::MAKER_NOTE || entry.tag == tags::DNG_PRIVATE_DATA || tags::find(family, entry.tag).is_none()
}

/// The 32-bit numbers at the even places of `bytes`.
pub(super) fn words(bytes: &[u8], format: Format) -> impl Iterator<Item = u64> {
    bytes.windows(4).step_by(2).map(move |word| format.read(word))
}

impl Anchored {
    /// Examines the value of a private entry. `gaps` is the file's unowned data, if that has been surveyed.
    pub fn of(source: &Container, entry: &Entry, gaps: Option<&Gaps>) -> Result<Option<Self>> {
        let (Some(start), Some(size)) = (entry.value_offset, source.size()) else { return Ok(None) };
        let length = match entry.tag {
            // MetaMorph counts the records of these tags, not their numbers.
            UIC1 => entry.count.saturating_mul(8),
            UIC2 => entry.count.saturating_mul(24),
            UIC4 => entry.size().saturating_add(2),
            _ if matches!(entry.field_type(), Some(FieldType::Byte | FieldType::Undefined)) => entry.size(),
            _ => return Ok(None),
        };
        if start.saturating_add(entry.size()) > size {
            return Ok(None);
        }
        let range = start..start.saturating_add(length).min(size);
        let mut bytes =
            source.budget.zeroed(usize::try_from(range.end - start).unwrap_or(usize::MAX), "a tag's value")?;
        match source.read(start, &mut bytes) {
            Err(error) if error.kind() == ErrorKind::Format => return Ok(None),
            outcome => outcome?,
        }
        let mut anchored = Self { tag: entry.tag, range, pointers: Vec::new(), has_unknown_pointers: false };
        if (UIC1..=UIC4).contains(&entry.tag) {
            anchored.read_metamorph(&bytes, source.format, gaps);
            return Ok(Some(anchored));
        }
        match maker_note::offsets(&bytes, start, size) {
            Some(Offsets::Absolute { pointers, has_others }) => {
                (anchored.pointers, anchored.has_unknown_pointers) = (pointers, has_others);
            }
            Some(Offsets::Relative) if entry.tag == exif::MAKER_NOTE => return Ok(None),
            _ if entry.tag == exif::MAKER_NOTE => {
                anchored.has_unknown_pointers = words(&bytes, source.format).any(|word| anchored.range.contains(&word));
            }
            _ => {}
        }
        anchored.add_blocks(&bytes, source.format, gaps);
        Ok((anchored.has_unknown_pointers || !anchored.pointers.is_empty()).then_some(anchored))
    }

    /// The first tag is pairs of an identifier and either a number or an offset. The fourth has no stated length.
    fn read_metamorph(&mut self, bytes: &[u8], format: Format, gaps: Option<&Gaps>) {
        self.has_unknown_pointers = gaps.is_none() && self.tag != UIC2;
        let Some(gaps) = gaps.filter(|_| self.tag == UIC1) else { return };
        for (pair, position) in bytes.chunks_exact(8).zip((self.range.start + 4..).step_by(8)) {
            let word = format.read(&pair[4..]);
            if gaps.containing(word).is_some() {
                self.pointers.push(Pointer { position, format, target: word..word + 1 });
            }
        }
    }

    /// Notes the numbers that are the very start of unowned data, and so most likely offsets.
    fn add_blocks(&mut self, bytes: &[u8], format: Format, gaps: Option<&Gaps>) {
        let Some(gaps) = gaps.filter(|gaps| !gaps.is_empty()) else { return };
        let mut known: Vec<u64> = self.pointers.iter().map(|pointer| pointer.position).collect();
        known.sort_unstable();
        let mut found = std::collections::HashSet::new();
        for (word, position) in words(bytes, format).zip((self.range.start..).step_by(2)) {
            if gaps.starting_at(word).is_some() && known.binary_search(&position).is_err() && found.insert(word) {
                self.has_unknown_pointers = true;
                self.pointers.push(Pointer { position, format, target: word..word + 1 });
            }
        }
    }

    /// The bytes that have to go with it: its own, and those that it points to.
    pub fn ranges(&self) -> impl Iterator<Item = Range<u64>> {
        self.pointers.iter().map(|pointer| pointer.target.clone()).chain([self.range.clone()])
    }
}
