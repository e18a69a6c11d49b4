//! The types that a directory entry can have.

use std::fmt::{self, Display};

/// A field type of TIFF 6.0 section 2, or one that BigTIFF adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u16)]
pub enum FieldType {
    /// 8-bit unsigned integer.
    Byte = 1,
    /// Bytes of text, each string ended by a NUL.
    Ascii = 2,
    /// 16-bit unsigned integer.
    Short = 3,
    /// 32-bit unsigned integer.
    Long = 4,
    /// Two `Long`s: numerator, denominator.
    Rational = 5,
    /// 8-bit signed integer.
    SByte = 6,
    /// Bytes whose meaning depends on the tag.
    Undefined = 7,
    /// 16-bit signed integer.
    SShort = 8,
    /// 32-bit signed integer.
    SLong = 9,
    /// Two `SLong`s: numerator, denominator.
    SRational = 10,
    /// 32-bit IEEE floating point.
    Float = 11,
    /// 64-bit IEEE floating point.
    Double = 12,
    /// 32-bit offset of a directory.
    Ifd = 13,
    /// 64-bit unsigned integer.
    Long8 = 16,
    /// 64-bit signed integer.
    SLong8 = 17,
    /// 64-bit offset of a directory.
    Ifd8 = 18,
}

impl FieldType {
    /// The type that has this code in a directory entry, if there is one.
    pub const fn from_code(code: u16) -> Option<Self> {
        Some(match code {
            1 => Self::Byte,
            2 => Self::Ascii,
            3 => Self::Short,
            4 => Self::Long,
            5 => Self::Rational,
            6 => Self::SByte,
            7 => Self::Undefined,
            8 => Self::SShort,
            9 => Self::SLong,
            10 => Self::SRational,
            11 => Self::Float,
            12 => Self::Double,
            13 => Self::Ifd,
            16 => Self::Long8,
            17 => Self::SLong8,
            18 => Self::Ifd8,
            _ => return None,
        })
    }

    /// The size of one value in bytes.
    pub const fn size(self) -> usize {
        match self {
            Self::Byte | Self::Ascii | Self::SByte | Self::Undefined => 1,
            Self::Short | Self::SShort => 2,
            Self::Long | Self::SLong | Self::Float | Self::Ifd => 4,
            Self::Rational | Self::SRational | Self::Double | Self::Long8 | Self::SLong8 | Self::Ifd8 => 8,
        }
    }

    pub(crate) const fn is_fraction(self) -> bool {
        matches!(self, Self::Rational | Self::SRational)
    }

    /// Whether the values are fractions or floating point.
    pub const fn is_real(self) -> bool {
        matches!(self, Self::Rational | Self::SRational | Self::Float | Self::Double)
    }
}

/// Shows the name that the specifications use, such as `SHORT`.
impl Display for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_uppercase())
    }
}
