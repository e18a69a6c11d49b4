//! Tags that know their directory and the Rust type of their value.

use std::fmt::{self, Debug, Display};
use std::marker::PhantomData;

use super::*;

/// A tag whose value has the Rust type `T`. [`Tags`](crate::Tags) gets and sets it.
///
/// The constants here are the tags of an image's own directory. [`ExifTag`], [`GpsTag`] and [`InteroperabilityTag`]
/// have those of its children. A tag that says how the pixels are stored is [`ReadOnly`], since a new value would make
/// them unreadable:
///
/// ```compile_fail,E0308
/// ferrotiff::Tags::new().set(ferrotiff::Tag::IMAGE_WIDTH, 640);
/// ```
///
/// There is no constant for a tag that holds offsets, which the library fills in, or for one that has no single type,
/// such as IPTC. [`Directory`](crate::Directory) reaches every tag by its number.
pub struct Tag<T = (), Access = Editable> {
    family: Family,
    number: u16,
    types: PhantomData<fn() -> (T, Access)>,
}

/// Marks a [`Tag`] that can be set and removed.
#[derive(Debug)]
pub enum Editable {}

/// Marks a [`Tag`] that says how the pixels are stored. Only writing the pixels sets it.
#[derive(Debug)]
pub enum ReadOnly {}

/// The typed tags of an Exif directory.
#[derive(Debug)]
pub enum ExifTag {}

/// The typed tags of a GPS directory.
#[derive(Debug)]
pub enum GpsTag {}

/// The typed tags of an Exif interoperability directory.
#[derive(Debug)]
pub enum InteroperabilityTag {}

/// Whether a tag of an image directory says where the pixels are or how they are coded.
pub(crate) const fn describes_storage(tag: u16) -> bool {
    let is_geometry =
        matches!(
            tag,
            IMAGE_WIDTH | IMAGE_LENGTH | IMAGE_DEPTH | ROWS_PER_STRIP | STRIP_ROW_COUNTS | TILE_WIDTH | TILE_LENGTH
        ) || matches!(tag, TILE_DEPTH | PLANAR_CONFIGURATION | SUB_TILE_BLOCK_SIZE | ROW_INTERLEAVE_FACTOR);
    let is_sample_form = matches!(
        tag,
        BITS_PER_SAMPLE | SAMPLES_PER_PIXEL | SAMPLE_FORMAT | DATA_TYPE | EXTRA_SAMPLES | MATTEING | YCBCR_SUBSAMPLING
    ) || tag == PHOTOMETRIC_INTERPRETATION;
    let is_coding = matches!(tag, COMPRESSION | PREDICTOR | FILL_ORDER | T4_OPTIONS | T6_OPTIONS | T82_OPTIONS)
        || matches!(tag, JPEG_TABLES | JPEG_PROC..=JPEG_AC_TABLES | LERC_PARAMETERS)
        || matches!(tag, RASTER_PADDING | BITS_PER_RUN_LENGTH | BITS_PER_EXTENDED_RUN_LENGTH);
    let is_location = matches!(tag, STRIP_OFFSETS | STRIP_BYTE_COUNTS | TILE_OFFSETS | TILE_BYTE_COUNTS)
        || matches!(tag, FREE_OFFSETS | FREE_BYTE_COUNTS);
    is_geometry || is_sample_form || is_coding || is_location
}

impl<T: TagValue> Tag<T> {
    /// Names a tag that has no constant here, such as a private one.
    ///
    /// ```
    /// use ferrotiff::{Tag, Tags, tags::Family};
    ///
    /// const STAGE_POSITION: Tag<[f64; 3]> = Tag::new(Family::Image, 65000);
    ///
    /// let mut tags = Tags::new();
    /// tags.set(STAGE_POSITION, [0.5, 12.0, -3.0])?;
    /// assert_eq!(tags.get(STAGE_POSITION), Some([0.5, 12.0, -3.0]));
    /// # Ok::<(), ferrotiff::Error>(())
    /// ```
    pub const fn new(family: Family, number: u16) -> Self {
        Self { family, number, types: PhantomData }
    }
}

impl<T, Access> Tag<T, Access> {
    /// The tag's number.
    pub const fn number(self) -> u16 {
        self.number
    }

    /// The kind of directory that holds the tag.
    pub const fn family(self) -> Family {
        self.family
    }

    /// A tag of `table`. This runs at compile time, and stops the build if `T` or `Access` contradicts the tag's row.
    pub(super) const fn standard(family: Family, number: u16, table: &[TagInfo]) -> Self
    where
        T: TagValue,
        Access: AccessMarker,
    {
        let mut row = 0;
        while table[row].number != number {
            row += 1;
        }
        let (mut types, mut has_type) = (table[row].types, false);
        while let [kind, rest @ ..] = types {
            let stored = if matches!(kind, FieldType::Undefined) { FieldType::Byte } else { *kind };
            (types, has_type) = (rest, has_type || stored as u16 == T::TYPE as u16);
        }
        let has_count = match (T::COUNT, table[row].count) {
            (Some(count), Count::Exactly(exact)) => count == exact as usize,
            (count, _) => count.is_none(),
        };
        assert!(has_type && has_count, "the Rust type does not fit the tag");
        assert!(Access::IS_READ_ONLY == (matches!(family, Family::Image) && describes_storage(number)));
        Self { family, number, types: PhantomData }
    }
}

pub(super) trait AccessMarker {
    const IS_READ_ONLY: bool;
}

impl AccessMarker for Editable {
    const IS_READ_ONLY: bool = false;
}

impl AccessMarker for ReadOnly {
    const IS_READ_ONLY: bool = true;
}

// Deriving these would ask the same of `T`, which a tag does not hold.
impl<T, Access> Copy for Tag<T, Access> {}

impl<T, Access> Clone for Tag<T, Access> {
    fn clone(&self) -> Self {
        *self
    }
}

/// Shows the tag's name and number, such as `ImageWidth (256)`.
impl<T, Access> Display for Tag<T, Access> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&label(self.family, self.number), f)
    }
}

impl<T, Access> Debug for Tag<T, Access> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
