//! Single values, and exact conversion between their types.

use std::fmt::{self, Display};

use bytemuck::{Pod, Zeroable};

use crate::tags::FieldType;

macro_rules! fraction {
    ($(#[$doc:meta])* $name:ident, $part:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
        #[repr(C)]
        pub struct $name {
            /// The number above the line.
            pub numerator: $part,
            /// The number below the line.
            pub denominator: $part,
        }

        impl $name {
            /// The fraction as given, not reduced.
            pub const fn new(numerator: $part, denominator: $part) -> Self {
                Self { numerator, denominator }
            }

            /// The simplest fraction that is `real` to its full precision, or else the closest. `None` if out of range.
            pub fn approximate(real: f64) -> Option<Self> {
                let in_range = (f64::from(<$part>::MIN)..=f64::from(<$part>::MAX)).contains(&real);
                in_range.then(|| {
                    let (numerator, denominator) = best_fraction(real.abs(), <$part>::MAX as u64);
                    Self::new((numerator as i64 * real.signum() as i64) as $part, denominator as $part)
                })
            }

            /// The quotient. Cameras write 0/0 for "unknown", so any zero denominator gives 0.
            pub fn to_f64(self) -> f64 {
                if self.denominator == 0 { 0.0 } else { f64::from(self.numerator) / f64::from(self.denominator) }
            }
        }

        impl Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}/{}", self.numerator, self.denominator)
            }
        }
    };
}

fraction! {
    /// A RATIONAL, exactly as stored.
    Rational, u32
}
fraction! {
    /// An SRATIONAL, exactly as stored.
    SRational, i32
}

/// Walks the continued fraction of `real` until it is exact or a part would pass `most`.
fn best_fraction(real: f64, most: u64) -> (u64, u64) {
    const SCALE: u128 = 1 << 90;
    let (mut rest, mut divisor) = ((real * SCALE as f64) as u128, SCALE);
    let (mut before, mut best) = ((0u64, 1u64), (1u64, 0u64));
    let miss = |(above, below): (u64, u64)| (above as f64 / below as f64 - real).abs();
    while divisor != 0 && miss(best) != 0.0 {
        let room = |now: u64, earlier: u64| (most - earlier).checked_div(now).unwrap_or(u64::MAX);
        let term = u64::try_from(rest / divisor).unwrap_or(u64::MAX);
        let fitting = term.min(room(best.0, before.0)).min(room(best.1, before.1));
        let next = (fitting * best.0 + before.0, fitting * best.1 + before.1);
        if fitting < term {
            return if miss(next) < miss(best) { next } else { best };
        }
        (before, best) = (best, next);
        (rest, divisor) = (divisor, rest % divisor);
    }
    best
}

mod sealed {
    pub trait Sealed {}
}

/// A Rust type that a [`Value`](super::Value) can hold.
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
    /// Reads one value of type `kind` from exactly its bytes, in machine order.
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

    /// Stores the value as type `kind` in exactly its bytes. `None` if the type cannot hold it.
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

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn everyday_reals_become_their_plain_fractions() {
        for (real, above, below) in [(0.0, 0, 1), (300.0, 300, 1), (0.1, 1, 10), (1.0 / 3.0, 1, 3), (1e-12, 0, 1)] {
            assert_eq!(Rational::approximate(real), Some(Rational::new(above, below)));
        }
        assert_eq!(Rational::approximate(4_294_967_295.0), Some(Rational::new(u32::MAX, 1)));
        assert_eq!(SRational::approximate(-2.5), Some(SRational::new(-5, 2)));
        assert_eq!([-1.0, 5e9, f64::NAN].map(Rational::approximate), [None; 3]);
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn a_float_survives_the_fraction(real in 1e-3f32..1e9) {
            prop_assert_eq!(Rational::approximate(real.into()).unwrap().to_f64() as f32, real);
        }
    }
}
