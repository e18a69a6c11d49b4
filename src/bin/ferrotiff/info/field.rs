//! One tag and its value, for either form of the output.

use ferrotiff::tags::{self, Family, FieldType, TagInfo};
use ferrotiff::{Directory, Rational, SRational, Value};

pub struct Field<'a> {
    pub tag: u16,
    pub info: Option<&'static TagInfo>,
    pub value: &'a Value,
}

pub fn fields(directory: &Directory, family: Family) -> impl Iterator<Item = Field<'_>> {
    directory.iter().map(move |(tag, value)| Field { tag, info: tags::find(family, tag), value })
}

impl Field<'_> {
    /// The bytes of text, without the last NUL. Exif's versions and XMP are text under another type.
    pub fn text(&self) -> Option<&[u8]> {
        let bytes = self.value.as_bytes();
        let is_readable = || bytes.len() > 1 && bytes.iter().all(|byte| (b' '..=b'~').contains(byte));
        match self.value.field_type() {
            FieldType::Ascii => Some(bytes.strip_suffix(&[0]).unwrap_or(bytes)),
            FieldType::Byte | FieldType::Undefined if self.tag == tags::XMP => Some(bytes),
            FieldType::Undefined if is_readable() => Some(bytes),
            _ => None,
        }
    }

    /// The numerator and denominator of one value, if it is a fraction.
    pub fn fraction(&self, index: usize) -> Option<(i64, i64)> {
        let unsigned = |all: &[Rational]| (all[index].numerator.into(), all[index].denominator.into());
        let signed = |all: &[SRational]| (all[index].numerator.into(), all[index].denominator.into());
        self.value.as_slice().map(unsigned).or_else(|| self.value.as_slice().map(signed))
    }

    /// A coded value in words.
    pub fn meaning(&self) -> Option<String> {
        const MOST_CODES: usize = 64;
        let info = self.info.filter(|_| (1..=MOST_CODES).contains(&self.value.count()))?;
        if let Some(text) = self.text() {
            return info.meaning_of_text(str::from_utf8(text).ok()?).map(String::from);
        }
        let words: Vec<_> = self.value.integers()?.into_iter().map(|code| info.meaning(code)).collect::<Option<_>>()?;
        Some(if words.iter().all(|word| *word == words[0]) { words[0].clone() } else { words.join(", ") })
    }
}
