//! The header, directories and entries (TIFF 6.0 section 2), which every profile builds on.

use super::{CLASSIC_HEADER, always};
use crate::Entry;
use crate::container::Rational;
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::Subject;
use crate::tags::{self, Family, FieldType};

const STRUCTURE: &str = "TIFF 6.0 section 2";

rules! {
    Error "header-byte-order", ALL, STRUCTURE, "The file starts with II or MM", always => Noticed(Fault::ByteOrder);
    Error CLASSIC_HEADER, ALL, STRUCTURE, "The version is 42", always => Noticed(Fault::Version);
    Error "file-size", ALL, STRUCTURE, "The file has at most 4 GiB", always => Noticed(Fault::FileSize);
    Error "directory-readable", ALL, STRUCTURE, "Each pointer to a directory leads to one",
        always => Noticed(Fault::UnreadableDirectory);
    Error "directory-once", ALL, STRUCTURE, "No directory is reached twice", always => Noticed(Fault::Loop);
    Error "directory-aligned", ALL, STRUCTURE, "A directory starts at an even offset",
        |s| s.stored.offset % 2 == 1 => Custom(|s| Some(format!("it starts at the odd offset {}", s.stored.offset)));
    Error "directory-entries", ALL, STRUCTURE, "A directory has at least one entry",
        |s| s.stored.entries.is_empty() => Custom(|_| Some("it has no entries".into()));
    Error "directory-link", ALL, STRUCTURE, "A directory ends with the offset of the next, or 0",
        |s| s.end > s.file_size => Custom(|_| Some("the file ends before its link to the next directory".into()));
    Error "tags-ascending", ALL, STRUCTURE, "Tags are in ascending order, each once", always => Custom(order);
    Warning "type-known", PLAIN | EP, STRUCTURE, "Field types are known ones, or readers skip the field",
        always => Custom(unknown_types);
    Error "value-in-file", ALL, STRUCTURE, "Values lie inside the file, after the header", always => Custom(outside);
    Warning "value-aligned", PLAIN | EP, STRUCTURE, "Values start at even offsets", always => Custom(odd_values);
    Error "text-terminated", ALL, STRUCTURE, "ASCII values end with a NUL",
        always => Custom(|s| texts(s, |text| text.last() != Some(&0), "does not end with a NUL"));
    Error "text-one-nul", ALL, STRUCTURE, "The strings of an ASCII value are parted by single NULs",
        always => Custom(|s| texts(s, has_empty_string, "has more than one NUL between its strings"));
    Warning "text-ascii", ALL, STRUCTURE, "ASCII values hold 7-bit codes",
        always => Custom(|s| texts(s, |text| !text.is_ascii(), "has bytes over 127"));
    Warning "fraction-denominator", ALL, STRUCTURE, "No fraction of an image has the denominator 0",
        |s| s.is_image => Custom(zero_denominators);
    Error "tag-form", ALL, "TIFF 6.0 appendix A", "TIFF 6.0's tags have their types and counts",
        |s| s.family == Family::Image => Form(is_of_tiff6);
    Warning "extension-tag-form", PLAIN, "TIFF 6.0 section 7", "Other known tags have their usual types and counts",
        always => Form(|tag| !is_of_tiff6(tag));
    Warning "data-used-once", ALL, "TIFF 6.0 section 7", "No bytes are pointed to twice",
        always => Noticed(Fault::Overlap);
}

/// Whether TIFF 6.0 defines the tag. JPEGTables, from Technical Note 2, counts too.
fn is_of_tiff6(tag: u16) -> bool {
    matches!(tag, 254..=297 | 301..=325 | 332..=342 | tags::JPEG_TABLES | 512..=532 | tags::COPYRIGHT)
}

fn order(subject: &Subject) -> Complaint {
    let pair = subject.stored.entries.windows(2).find(|pair| pair[0].tag >= pair[1].tag)?;
    Some(match (subject.label(pair[0].tag), subject.label(pair[1].tag)) {
        (first, _) if pair[0].tag == pair[1].tag => format!("{first} is repeated"),
        (first, second) => format!("{first} comes before {second}"),
    })
}

/// Puts each tag's name in front of what `fault` has to say about its entry.
pub(super) fn entries(subject: &Subject, fault: impl Fn(&Entry) -> Complaint) -> Complaint {
    let complaint = |entry: &Entry| fault(entry).map(|fault| format!("{} {fault}", subject.label(entry.tag)));
    gather(subject.stored.entries.iter().filter_map(complaint))
}

fn unknown_types(subject: &Subject) -> Complaint {
    entries(subject, |entry| {
        let is_known = entry.field_type().is_some() && (subject.is_big || entry.type_code < FieldType::Long8 as u16);
        (!is_known).then(|| format!("has the type {}", entry.type_code))
    })
}

fn outside(subject: &Subject) -> Complaint {
    entries(subject, |entry| {
        let (offset, size) = (entry.value_offset?, entry.size());
        let place = if offset < 8 { "in the header" } else { "past the end of the file" };
        (offset < 8 || offset.saturating_add(size) > subject.file_size)
            .then(|| format!("has {size} bytes at offset {offset}, {place}"))
    })
}

pub(super) fn odd_values(subject: &Subject) -> Complaint {
    entries(subject, |entry| entry.value_offset.filter(|at| at % 2 == 1).map(|at| format!("is at the odd offset {at}")))
}

fn texts(subject: &Subject, is_wrong: fn(&[u8]) -> bool, complaint: &str) -> Complaint {
    let texts = subject.fields.iter().filter(|(_, value)| value.field_type() == FieldType::Ascii);
    gather(
        texts.filter(|(_, text)| is_wrong(text.as_bytes())).map(|(t, _)| format!("{} {complaint}", subject.label(t))),
    )
}

/// NULs after the last string only pad the value, and pass.
pub(crate) fn has_empty_string(text: &[u8]) -> bool {
    text.windows(3).any(|bytes| matches!(bytes, [0, 0, 1..=255]))
}

fn zero_denominators(subject: &Subject) -> Complaint {
    gather(subject.fields.iter().filter_map(|(tag, value)| {
        let has_zero = value.as_slice::<Rational>()?.iter().any(|fraction| fraction.denominator == 0);
        has_zero.then(|| format!("{} has the denominator 0", subject.label(tag)))
    }))
}
