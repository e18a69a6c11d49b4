//! One directory, as the rules see it.

use std::fmt::Display;

use crate::image::Extents;
pub(super) use crate::profile::it::FileType as ItType;
use crate::tags::{self, Compression, DefaultValue, Family, Photometric};
use crate::{Directory, Extent, Layout, Result, StoredDirectory};

/// Bits of NewSubfileType.
const REDUCED: u32 = 1;
const MASK: u32 = 4;

pub(super) struct Subject<'a> {
    pub stored: &'a StoredDirectory,
    /// The values that could be read. Long byte strings that no rule examines are left out.
    pub fields: &'a Directory,
    pub family: Family,
    pub file_size: u64,
    pub is_big: bool,
    pub is_big_endian: bool,
    /// The offset just past the directory, which ends with its link to the next one.
    pub end: u64,
    /// Whether it must describe an image: it is on the main chain, or a SubIFD.
    pub is_image: bool,
    /// Its number on the main chain. A child has none.
    pub index: Option<u32>,
    /// The values of the directory that points to it, if it is a child.
    pub parent: Option<&'a Directory>,
    /// Whether an earlier directory, the file's first, has tiles.
    pub starts_tiled: bool,
    pub layout: Result<Layout>,
    /// Its TIFF/IT type, if it is on the main chain.
    pub it_type: Option<ItType>,
    /// The TIFF/IT types of the directories before it on the chain, each once.
    pub earlier_types: &'a [ItType],
    /// Whether it only describes a component of a TIFF/IT final page, whose data is in another file.
    pub is_component: bool,
}

impl Subject<'_> {
    pub fn has(&self, tag: u16) -> bool {
        self.fields.contains(tag) || self.stored.entry(tag).is_some()
    }

    pub fn count(&self, tag: u16) -> Option<u64> {
        self.stored.entry(tag).map(|entry| entry.count)
    }

    pub fn label(&self, tag: u16) -> impl Display + use<> {
        tags::label(self.family, tag)
    }

    /// A tag's whole numbers, or its default if it is absent.
    pub fn numbers(&self, tag: u16) -> impl Iterator<Item = u64> {
        let value = self.fields.get(tag);
        let default = tags::find(self.family, tag).filter(|_| value.is_none()).and_then(|info| match info.default {
            Some(DefaultValue::Number(number)) => Some(number.into()),
            _ => None,
        });
        value.into_iter().flat_map(|value| value.numbers().filter_map(|number| number.integer())).chain(default)
    }

    pub fn number(&self, tag: u16) -> Option<u64> {
        self.numbers(tag).next()
    }

    pub fn is(&self, tag: u16, codes: &[u64]) -> bool {
        self.number(tag).is_some_and(|code| codes.contains(&code))
    }

    /// Formats a code with its meaning, such as `5 (LZW)`.
    pub fn in_words(&self, tag: u16, code: u64) -> String {
        let meaning = tags::find(self.family, tag).and_then(|info| info.meaning(code));
        meaning.map_or(code.to_string(), |words| format!("{code} ({words})"))
    }

    /// The start of a tag's text, in quotes and safe to print.
    pub fn quoted(&self, tag: u16) -> String {
        let text = self.fields.text(tag).unwrap_or_default();
        format!("\"{}\"", text[..text.len().min(64)].escape_ascii())
    }

    pub fn samples(&self) -> u64 {
        self.number(tags::SAMPLES_PER_PIXEL).unwrap_or(1)
    }

    pub fn bits(&self) -> u64 {
        self.number(tags::BITS_PER_SAMPLE).unwrap_or(1)
    }

    pub fn has_photometric(&self, photometric: Photometric) -> bool {
        self.is_image && self.is(tags::PHOTOMETRIC_INTERPRETATION, &[photometric.0.into()])
    }

    pub fn uses(&self, compression: Compression) -> bool {
        self.is_image && self.is(tags::COMPRESSION, &[compression.0.into()])
    }

    pub fn is_tiled(&self) -> bool {
        self.has(tags::TILE_WIDTH) || self.has(tags::TILE_LENGTH)
    }

    pub fn is_reduced(&self) -> bool {
        self.has_flag(REDUCED)
    }

    pub fn is_flagged_as_mask(&self) -> bool {
        self.has_flag(MASK)
    }

    fn has_flag(&self, bit: u32) -> bool {
        self.number(tags::NEW_SUBFILE_TYPE).is_some_and(|flags| flags & u64::from(bit) != 0)
    }

    /// How many bits each sample has, if they differ.
    pub fn unequal_bits(&self) -> Option<Vec<u64>> {
        let bits = self.bits();
        self.numbers(tags::BITS_PER_SAMPLE)
            .any(|other| other != bits)
            .then(|| self.numbers(tags::BITS_PER_SAMPLE).take(8).collect())
    }

    pub fn segment_word(&self) -> &'static str {
        crate::image::naming::segment_word(self.is_tiled())
    }

    /// The segments that have both an offset and a byte count, with their numbers.
    pub fn segments(&self) -> impl Iterator<Item = (u32, Extent)> {
        let [offsets, lengths] = Extents::tags(self.is_tiled()).map(|tag| self.numbers(tag));
        (0..=u32::MAX).zip(offsets.zip(lengths).map(|(offset, length)| Extent { offset, length }))
    }
}

/// Whether an image only accompanies another one of the chain, as its reduced version or its mask (TIFF 6.0 section 8).
///
/// A thumbnail over SubIFDs does not: it stands for them, as in TIFF/EP.
pub(crate) fn is_companion(directory: &Directory) -> bool {
    let is_marked = directory.integer::<u32>(tags::NEW_SUBFILE_TYPE).is_some_and(|flags| flags & (REDUCED | MASK) != 0)
        || directory.integer(tags::SUBFILE_TYPE) == Some(2u16)
        || directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::MASK.0);
    is_marked && !directory.contains(tags::SUB_IFDS) && directory.children(tags::SUB_IFDS).is_empty()
}
