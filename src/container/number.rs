//! Single values, and exact conversion between their types.

use std::fmt::{self, Display};

use bytemuck::Pod;

use crate::tags::FieldType;
pub use crate::tags::rational::{Rational, SRational};

mod sealed {
    pub trait Sealed {}
}

/// A Rust type that corresponds to a field type, so that a [`Value`](super::Value) can be made from it.
pub trait Element: Pod + sealed::Sealed {
    /// The field type that it is stored as.
    const TYPE: FieldType;
}

macro_rules! elements {
    ($($element:ty => $type:ident),*) => {$(
        impl sealed::Sealed for $element {}

        impl Element for $element {
            const TYPE: FieldType = FieldType::$type;
        }
    )*};
}

elements!(u8 => Byte, u16 => Short, u32 => Long, u64 => Long8, i8 => SByte, i16 => SShort, i32 => SLong, i64 => SLong8);
elements!(f32 => Float, f64 => Double, Rational => Rational, SRational => SRational);

/// One value of any type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Integer(i128),
    Fraction(i64, i64),
    Real(f64),
}

impl Number {
    /// Reads one value of type `kind`. `bytes` has exactly its size, and is in the machine's order.
    #[inline]
    pub fn read(kind: FieldType, bytes: &[u8]) -> Self {
        use bytemuck::pod_read_unaligned as get;
        match kind {
            FieldType::Byte | FieldType::Ascii | FieldType::Undefined => Self::Integer(get::<u8>(bytes).into()),
            FieldType::Short => Self::Integer(get::<u16>(bytes).into()),
            FieldType::Long | FieldType::Ifd => Self::Integer(get::<u32>(bytes).into()),
            FieldType::Long8 | FieldType::Ifd8 => Self::Integer(get::<u64>(bytes).into()),
            FieldType::SByte => Self::Integer(get::<i8>(bytes).into()),
            FieldType::SShort => Self::Integer(get::<i16>(bytes).into()),
            FieldType::SLong => Self::Integer(get::<i32>(bytes).into()),
            FieldType::SLong8 => Self::Integer(get::<i64>(bytes).into()),
            FieldType::Rational => Self::fraction(get::<[u32; 2]>(bytes)),
            FieldType::SRational => Self::fraction(get::<[i32; 2]>(bytes)),
            FieldType::Float => Self::Real(get::<f32>(bytes).into()),
            FieldType::Double => Self::Real(get(bytes)),
        }
    }

    fn fraction([numerator, denominator]: [impl Into<i64>; 2]) -> Self {
        Self::Fraction(numerator.into(), denominator.into())
    }

    pub fn real(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Fraction(_, 0) => 0.0,
            Self::Fraction(numerator, denominator) => numerator as f64 / denominator as f64,
            Self::Real(real) => real,
        }
    }

    /// The value, if it is a whole number that `T` can hold.
    #[inline]
    pub fn integer<T: TryFrom<i128>>(self) -> Option<T> {
        match self {
            Self::Integer(integer) => integer.try_into().ok(),
            _ => Some(self.real()).filter(|real| real.fract() == 0.0).and_then(|real| (real as i128).try_into().ok()),
        }
    }

    fn exact_fraction<T: TryFrom<i64>>(self) -> Option<(T, T)> {
        let Self::Fraction(numerator, denominator) = self else { return None };
        numerator.try_into().ok().zip(denominator.try_into().ok())
    }

    /// Stores the value as type `kind` in `bytes`, which has exactly its size. `None` if the type cannot hold it.
    pub fn write(self, kind: FieldType, bytes: &mut [u8]) -> Option<()> {
        fn put<T: Pod>(bytes: &mut [u8], value: Option<T>) -> Option<()> {
            value.map(|value| bytes.copy_from_slice(bytemuck::bytes_of(&value)))
        }
        match kind {
            FieldType::Byte | FieldType::Ascii | FieldType::Undefined => put::<u8>(bytes, self.integer()),
            FieldType::Short => put::<u16>(bytes, self.integer()),
            FieldType::Long | FieldType::Ifd => put::<u32>(bytes, self.integer()),
            FieldType::Long8 | FieldType::Ifd8 => put::<u64>(bytes, self.integer()),
            FieldType::SByte => put::<i8>(bytes, self.integer()),
            FieldType::SShort => put::<i16>(bytes, self.integer()),
            FieldType::SLong => put::<i32>(bytes, self.integer()),
            FieldType::SLong8 => put::<i64>(bytes, self.integer()),
            FieldType::Rational => {
                let exact = self.exact_fraction().map(|(above, below)| Rational::new(above, below));
                put(bytes, exact.or_else(|| Rational::approximate(self.real())))
            }
            FieldType::SRational => {
                let exact = self.exact_fraction().map(|(above, below)| SRational::new(above, below));
                put(bytes, exact.or_else(|| SRational::approximate(self.real())))
            }
            FieldType::Float => {
                let narrow = self.real() as f32;
                put(bytes, (narrow.is_finite() == self.real().is_finite()).then_some(narrow))
            }
            FieldType::Double => put(bytes, Some(self.real())),
        }
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Fraction(numerator, denominator) => write!(f, "{numerator}/{denominator}"),
            Self::Real(real) => real.fmt(f),
        }
    }
}
