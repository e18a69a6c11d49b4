//! What is known about a tag, and the macro that the tables are written in.

use super::FieldType;

/// The kind of directory that a tag is in. Each kind numbers its tags on its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Family {
    /// A page, or a child of one through SubIFDs.
    #[default]
    Image,
    /// An Exif directory.
    Exif,
    /// A GPS directory.
    Gps,
    /// An Exif interoperability directory.
    Interoperability,
}

/// How many values a tag has. Text counts its closing NUL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Count {
    /// This many.
    Exactly(u32),
    /// From the first number to the second, both included.
    Between(u32, u32),
    /// One for each sample of a pixel.
    PerSample,
    /// One for each strip or tile.
    PerSegment,
    /// Any number, or one that follows from other tags.
    Any,
}

impl Count {
    /// Whether `count` values are right for an image with that many samples a pixel and that many strips or tiles.
    pub fn allows(self, count: u64, samples_per_pixel: u16, segments: u64) -> bool {
        match self {
            Self::Exactly(exact) => count == u64::from(exact),
            Self::Between(least, most) => (u64::from(least)..=u64::from(most)).contains(&count),
            Self::PerSample => count == u64::from(samples_per_pixel),
            Self::PerSegment => count == segments,
            Self::Any => true,
        }
    }
}

/// What an absent tag stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DefaultValue {
    /// One number; for a [`Count::PerSample`] tag, that of every sample.
    Number(u32),
    /// Several numbers.
    Numbers(&'static [u32]),
    /// Numerators with their denominators.
    Fractions(&'static [(u32, u32)]),
    /// Text.
    Text(&'static str),
    /// 2^BitsPerSample - 1.
    LargestSample,
    /// Two numbers: 0 and 2^BitsPerSample - 1.
    SampleRange,
}

/// How a tag's values turn into words.
#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Plain,
    Codes(&'static [(u32, &'static str)]),
    /// Masks, each with the bits under it that have a meaning.
    Flags(&'static [(u32, u32, &'static str)]),
    Letters(&'static [(&'static str, &'static str)]),
    /// The names of a type in `codes.rs`.
    Named(fn(u16) -> Option<&'static str>),
}

/// A tag as its specification defines it.
#[derive(Clone, Copy, Debug)]
pub struct TagInfo {
    /// The tag's number.
    pub number: u16,
    /// The specification's name for it, such as `ImageWidth`.
    pub name: &'static str,
    /// The types that it may have, the one to write first.
    pub types: &'static [FieldType],
    /// How many values it has.
    pub count: Count,
    /// What its absence stands for, if anything.
    pub default: Option<DefaultValue>,
    pub(super) meaning: Meaning,
}

impl TagInfo {
    pub(super) const fn new(number: u16, name: &'static str, types: &'static [FieldType], count: Count) -> Self {
        Self { number, name, types, count, default: None, meaning: Meaning::Plain }
    }

    /// A coded value, or a set of flags, in words. `None` for a quantity or an unknown code.
    pub fn meaning(&self, value: u64) -> Option<String> {
        let value = u32::try_from(value).ok()?;
        match self.meaning {
            Meaning::Plain | Meaning::Letters(_) => None,
            Meaning::Codes(codes) => codes.iter().find(|(code, _)| *code == value).map(|(_, words)| (*words).into()),
            Meaning::Named(name) => name(u16::try_from(value).ok()?).map(String::from),
            Meaning::Flags(flags) => {
                let set = flags.iter().filter(|(mask, bits, _)| value & mask == *bits);
                let words: Vec<_> = set.map(|(_, _, words)| *words).collect();
                (!words.is_empty()).then(|| words.join(", "))
            }
        }
    }

    /// A value that is coded as a letter, such as the `N` of GPSLatitudeRef, in words.
    pub fn meaning_of_text(&self, text: &str) -> Option<&'static str> {
        let Meaning::Letters(letters) = self.meaning else { return None };
        letters.iter().find(|(letter, _)| *letter == text).map(|(_, words)| *words)
    }
}

/// Defines a constant for each tag's number, and `TABLE` with all of them.
macro_rules! table {
    ($($constant:ident = $number:literal, $name:literal, $($type:ident)|+, $count:expr
        $(, default: $default:expr)? $(, meaning: $meaning:expr)?;)*) => {
        $(#[doc = concat!($name, ".")] pub const $constant: u16 = $number;)*

        pub(super) const TABLE: &[super::TagInfo] = &[$(super::TagInfo {
            $(default: Some($default),)?
            $(meaning: $meaning,)?
            ..super::TagInfo::new($number, $name, &[$(super::FieldType::$type),+], $count)
        }),*];
    };
}

pub(super) use table;

pub(super) const ONE: Count = Count::Exactly(1);
