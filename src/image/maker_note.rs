//! Finds the file offsets inside a maker note. Most notes are a signature and a directory, and in many of those the
//! offsets count from the start of the file.

use std::ops::Range;

use crate::container::{ByteOrder, Entry, Format, Variant};
use crate::tags::FieldType;

/// No maker's signature is longer.
const LONGEST_SIGNATURE: usize = 24;
const MOST_ENTRIES: usize = 512;
/// The most that lies between a table and its first value: a link, and some padding.
const MOST_SLACK: u64 = 16;
const ENTRY_SIZE: usize = 12;

/// A 32-bit file offset inside a value.
#[derive(Clone, Debug)]
pub(crate) struct Pointer {
    /// Where the offset is stored in the file.
    pub position: u64,
    pub format: Format,
    /// The bytes that it points to.
    pub target: Range<u64>,
}

/// What a note's directory shows.
pub(crate) enum Offsets {
    /// The note can move freely.
    Relative,
    /// The note's file offsets. It may also have plain numbers that look like offsets, if `has_others`.
    Absolute { pointers: Vec<Pointer>, has_others: bool },
}

/// A directory inside a note.
struct Table {
    format: Format,
    /// Where the entries start and end within the note.
    range: Range<usize>,
    entries: Vec<Entry>,
}

impl Table {
    fn at(note: &[u8], start: usize, order: ByteOrder) -> Option<Self> {
        let format = Format { order, variant: Variant::Classic };
        let count = format.read(note.get(start..start + 2)?) as usize;
        let range = start + 2..start + 2 + count * ENTRY_SIZE;
        let bytes = note.get(range.clone()).filter(|_| (1..=MOST_ENTRIES).contains(&count))?;
        let entries: Vec<Entry> = bytes.chunks(ENTRY_SIZE).map(|bytes| Entry::parse(format, bytes)).collect();
        // Some cameras leave a few entries blank.
        let typed = entries.iter().filter(|entry| (1..=13).contains(&entry.type_code) && entry.count < 1 << 24).count();
        (typed * 4 > count * 3).then_some(Self { format, range, entries })
    }

    /// The note's own directory. A version number in the signature can pass for a count, so the longest table wins.
    fn find(note: &[u8]) -> Option<Self> {
        let starts = (0..LONGEST_SIGNATURE + 1).step_by(2);
        let tables =
            starts.flat_map(|start| [ByteOrder::Little, ByteOrder::Big].map(|order| Self::at(note, start, order)));
        let is_inside = |entry: &&Entry| entry.field_type().is_some() && entry.size() <= note.len() as u64;
        tables.flatten().rev().max_by_key(|table| table.entries.iter().filter(is_inside).count())
    }

    fn lowest_offset(&self) -> Option<u64> {
        self.entries.iter().filter_map(|entry| entry.value_offset).filter(|&offset| offset != 0).min()
    }

    /// Whether the offsets fit a note of `length` bytes at `start`, when they count from the start of the file.
    fn is_absolute(&self, start: u64, length: usize) -> bool {
        let values = start + self.range.end as u64..=start + length as u64 + 4;
        self.lowest_offset().is_some_and(|lowest| values.contains(&lowest))
    }
}

/// Reads the note that lies at `start` in a file of `size` bytes. `None` if it has no directory.
pub(crate) fn offsets(note: &[u8], start: u64, size: u64) -> Option<Offsets> {
    let table = Table::find(note)?;
    let (format, inside) = (table.format, start + table.range.end as u64..start + note.len() as u64);
    let (mut pointers, mut has_others) = (Vec::new(), false);
    if table.lowest_offset().is_some() && !table.is_absolute(start, note.len()) {
        return Some(Offsets::Relative);
    }
    let (mut pending, mut seen) = (vec![table], Vec::new());
    while let Some(table) = pending.pop() {
        for (entry, at) in table.entries.iter().zip(table.range.clone().step_by(ENTRY_SIZE)) {
            let (kind, word) = (entry.field_type(), format.read(&note[at + 8..at + ENTRY_SIZE]));
            let target = match entry.value_offset {
                Some(offset @ 1..) if offset + entry.size() <= size => offset..offset + entry.size(),
                None if kind == Some(FieldType::Ifd) && inside.contains(&word) => word..word + 1,
                _ => {
                    has_others |= kind == Some(FieldType::Long) && inside.contains(&word);
                    continue;
                }
            };
            // Olympus nests directories in the values of its note.
            let may_nest = matches!(kind, Some(FieldType::Undefined | FieldType::Ifd)) && inside.contains(&word);
            if may_nest && seen.len() < MOST_ENTRIES && !seen.contains(&word) {
                seen.push(word);
                let nested = Table::at(note, (word - start) as usize, format.order);
                pending.extend(nested.filter(|nested| nested.is_absolute(start, note.len())));
            }
            pointers.push(Pointer { position: start + at as u64 + 8, format, target });
        }
    }
    // Canon ends its note with a TIFF header that holds the note's own offset.
    if let Some([b'I', b'I', 42, 0, offset @ ..] | [b'M', b'M', 0, 42, offset @ ..]) = note.last_chunk::<8>()
        && format.read(offset) == start
    {
        pointers.push(Pointer { position: inside.end - 4, format, target: start..start + 1 });
    }
    Some(if pointers.is_empty() && !has_others {
        Offsets::Relative
    } else {
        Offsets::Absolute { pointers, has_others }
    })
}

/// Whether a note shows, wherever it lay, that its offsets count from its own start. `None` if it has no directory.
pub(crate) fn is_self_contained(note: &[u8]) -> Option<bool> {
    let table = Table::find(note)?;
    Some(table.lowest_offset().is_none_or(|lowest| lowest <= table.range.end as u64 + MOST_SLACK))
}

/// Whether a note says which byte order it has, so that it stays readable in a file of the other. `None` if it has no
/// directory.
pub(crate) fn states_byte_order(note: &[u8]) -> Option<bool> {
    let signature = &note[..Table::find(note)?.range.start - 2];
    Some(signature.starts_with(b"FUJIFILM") || signature.windows(2).any(|pair| pair == b"II" || pair == b"MM"))
}
