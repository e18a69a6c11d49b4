//! What is known about a tag, and the macro that the tables are written in.

use super::FieldType;

/// The kind of directory that a tag is in. The same number can mean different tags in different kinds.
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

/// How many values a tag has. For text that is its bytes, with the closing NUL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Count {
    /// Exactly this many.
    Exactly(u32),
    /// From the first number to the second, both included.
    Between(u32, u32),
    /// One for each sample of a pixel.
    PerSample,
    /// One for each strip or tile.
    PerSegment,
    /// Any count, or a count that follows from other tags.
    Any,
}

impl Count {
    /// Whether `count` values are right in an image of `samples_per_pixel` samples and `segments` strips or tiles.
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

/// The value that a tag has when a directory lacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DefaultValue {
    /// One number. For a [`Count::PerSample`] tag, every sample has it.
    Number(u32),
    /// Several numbers.
    Numbers(&'static [u32]),
    /// Numerators with their denominators.
    Fractions(&'static [(u32, u32)]),
    /// Text.
    Text(&'static str),
    /// The largest value of a sample, 2^BitsPerSample - 1.
    LargestSample,
    /// Two numbers: 0 and 2^BitsPerSample - 1.
    SampleRange,
}

/// How a tag's values turn into words.
#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Plain,
    Codes(&'static [(u32, &'static str)]),
    /// Each entry is a mask, a value of the masked bits, and the meaning of that value.
    Flags(&'static [(u32, u32, &'static str)]),
    Letters(&'static [(&'static str, &'static str)]),
    /// The function gives the names of a type in `codes.rs`.
    Named(fn(u16) -> Option<&'static str>),
}

/// A tag as its specification defines it.
#[derive(Clone, Copy, Debug)]
pub struct TagInfo {
    /// The tag's number.
    pub number: u16,
    /// The specification's name for it, such as `ImageWidth`.
    pub name: &'static str,
    /// The types that it may have. The first is the preferred one for writing.
    pub types: &'static [FieldType],
    /// How many values it has.
    pub count: Count,
    /// Its default, if that is one constant or the range of a sample.
    ///
    /// [`Tags::get_or_default`](crate::Tags::get_or_default) also knows the defaults that follow from other tags.
    pub default: Option<DefaultValue>,
    pub(super) meaning: Meaning,
}

impl TagInfo {
    pub(super) const fn new(number: u16, name: &'static str, types: &'static [FieldType], count: Count) -> Self {
        Self { number, name, types, count, default: None, meaning: Meaning::Plain }
    }

    /// Whether the tag holds codes from a list, and not a quantity or flags.
    pub(crate) fn is_coded(&self) -> bool {
        matches!(self.meaning, Meaning::Codes(_) | Meaning::Named(_) | Meaning::Letters(_))
    }

    /// Describes a coded value or a set of flags in words. `None` for an unknown code, or if the tag is a quantity.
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

    /// Describes in words a value that is coded as a letter, such as the `N` of GPSLatitudeRef.
    pub fn meaning_of_text(&self, text: &str) -> Option<&'static str> {
        let Meaning::Letters(letters) = self.meaning else { return None };
        letters.iter().find(|(letter, _)| *letter == text).map(|(_, words)| *words)
    }
}

/// Defines a constant for each tag's number, and `TABLE` with all of them. A row that names a Rust type also gets a
/// typed constant, which the compiler checks against the rest of the row.
macro_rules! table {
    (impl $owner:ident for $family:ident;
        $($constant:ident $(: $value:ty $(, $access:ty)?)? = $number:literal, $name:literal, $($type:ident)|+,
        $count:expr $(, default: $default:expr)? $(, meaning: $meaning:expr)?;)*) => {
        $(#[doc = concat!("The number of the tag ", $name, ".")] pub const $constant: u16 = $number;)*

        impl super::$owner {
            $($(
                #[doc = concat!($name, " (", $number, ").")]
                pub const $constant: super::Tag<$value $(, $access)?> =
                    super::Tag::standard(super::Family::$family, $number, TABLE);
            )?)*
        }

        // The compiler evaluates an associated constant only where it is used.
        const _: () = {
            $($(let _: super::Tag<$value $(, $access)?> = super::$owner::$constant;)?)*
        };

        pub(super) const TABLE: &[super::TagInfo] = &[$(super::TagInfo {
            $(default: Some($default),)?
            $(meaning: $meaning,)?
            ..super::TagInfo::new($number, $name, &[$(super::FieldType::$type),+], $count)
        }),*];
    };
}

pub(super) use table;

pub(super) const ONE: Count = Count::Exactly(1);
