//! Files that are classic TIFF but for their header or the width of their offsets. They are only read.

use super::{ByteOrder, Container, Entry, Format, StoredDirectory, Variant};
use crate::tags::{FieldType, ndpi};
use crate::{ErrorKind, Result};

/// The size of the high half of an offset or a value in NDPI.
const HIGH_WORD_BYTES: usize = 4;

impl Container {
    /// The directory at `offset`, if there is one.
    fn probe(&self, offset: u64) -> Result<Option<StoredDirectory>> {
        match self.read_stored(offset) {
            Err(error) if error.kind() == ErrorKind::Format => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Whether a file of an unknown version is laid out as classic TIFF, with an image in its first directory.
    ///
    /// ISO 12234-2, 4.1.1, asks readers to take any version from 42 on. Other formats start with II or MM too.
    pub(super) fn is_later_version(&self, start: &[u8; 8]) -> Result<bool> {
        let version = self.format.read(&start[2..4]);
        let is_later = version > Format::CLASSIC_VERSION
            && self.probe(self.format.read(&start[4..]))?.is_some_and(|first| first.has_image());
        if is_later {
            let message = format_args!("the header has the version {version}; the file is read as version 42");
            self.diagnostics.warn("later-version", message);
        }
        Ok(is_later)
    }

    /// The same file and its first directory as Hamamatsu's NDPI has them, if it is one and passes 4 GB.
    ///
    /// Its links have 64 bits, and the high halves of a directory's offsets and values follow its link. In a smaller
    /// file those are all zero, so it reads as classic TIFF.
    pub(super) fn as_large_ndpi(&self) -> Result<Option<(Self, u64)>> {
        let is_candidate = self.format == Format { order: ByteOrder::Little, variant: Variant::Classic };
        let Some(size) = is_candidate.then(|| self.size()).flatten().filter(|&size| size > u32::MAX.into()) else {
            return Ok(None);
        };
        let mut wide = self.clone();
        wide.has_high_words = true;
        let first = wide.read_link(self.format.first_link())?;
        let is_ndpi = first < size && wide.probe(first)?.is_some_and(|first| first.entry(ndpi::FORMAT_FLAG).is_some());
        Ok(is_ndpi.then_some((wide, first)))
    }

    /// The bytes that the high halves add to a link and as many `entries`.
    pub fn high_bytes(&self, entries: usize) -> usize {
        if self.has_high_words { (1 + entries) * HIGH_WORD_BYTES } else { 0 }
    }

    /// Completes a directory of a large NDPI file with the high halves that follow it.
    pub(super) fn add_high_words(&self, stored: &mut StoredDirectory) -> Result<()> {
        let mut words = self.budget.zeroed(self.high_bytes(stored.entries.len()), "a directory")?;
        self.read_some(stored.link + self.format.offset_size() as u64, &mut words)?;
        let mut highs = words.chunks(HIGH_WORD_BYTES).map(|word| self.format.read(word) << 32);
        stored.next |= highs.next().unwrap_or(0);
        stored.entries.iter_mut().zip(highs).for_each(|(entry, high)| entry.widen(high));
        Ok(())
    }
}

impl Entry {
    fn widen(&mut self, high: u64) {
        match &mut self.value_offset {
            Some(offset) => *offset |= high,
            None if high != 0 && self.count == 1 && self.type_code == FieldType::Long as u16 => {
                self.type_code = FieldType::Long8 as u16;
                self.inline = (u64::from_le_bytes(self.inline) | high).to_le_bytes();
            }
            None => {}
        }
    }
}
