//! The Rust types that a typed tag's value can have.

use bytemuck::Pod;

use super::FieldType;
use super::rational::{Rational, SRational};
use crate::{Error, Result};

/// The type of a [`Tag`](super::Tag)'s value.
///
/// It is an integer, `f32`, `f64`, a [`Rational`](crate::Rational) or [`SRational`](crate::SRational), a code such as
/// [`Orientation`](super::Orientation), an array or `Vec` of one of those, a `String`, or a `Vec<String>`.
pub trait TagValue: TagEncoding {}

impl<T: TagEncoding> TagValue for T {}

/// How a value is stored. Other crates cannot name this trait, which seals [`TagValue`].
pub trait TagEncoding: Sized {
    const TYPE: FieldType;
    /// The count of the field, if the Rust type fixes it.
    const COUNT: Option<usize> = None;

    /// Reads values of [`Self::TYPE`] in the machine's byte order. `None` if there are too few.
    fn decode(bytes: &[u8]) -> Option<Self>;

    fn encode(&self) -> Result<Vec<u8>>;
}

/// One number of a field.
pub trait Scalar: Copy {
    type Stored: Pod;
    const TYPE: FieldType;

    fn from_stored(stored: Self::Stored) -> Self;

    fn to_stored(self) -> Self::Stored;
}

macro_rules! scalars {
    ($($scalar:ty => $type:ident),*) => {$(
        impl Scalar for $scalar {
            type Stored = Self;
            const TYPE: FieldType = FieldType::$type;

            fn from_stored(stored: Self) -> Self {
                stored
            }

            fn to_stored(self) -> Self {
                self
            }
        }
    )*};
}

scalars!(u8 => Byte, u16 => Short, u32 => Long, u64 => Long8, i8 => SByte, i16 => SShort, i32 => SLong, i64 => SLong8);
scalars!(f32 => Float, f64 => Double, Rational => Rational, SRational => SRational);

fn read<T: Scalar>(bytes: &[u8]) -> impl Iterator<Item = T> {
    bytes.chunks_exact(size_of::<T::Stored>()).map(bytemuck::pod_read_unaligned).map(T::from_stored)
}

fn write<T: Scalar>(values: &[T]) -> Result<Vec<u8>> {
    let stored: Vec<_> = values.iter().map(|value| value.to_stored()).collect();
    Ok(bytemuck::cast_slice(&stored).to_vec())
}

impl<T: Scalar> TagEncoding for T {
    const TYPE: FieldType = T::TYPE;
    const COUNT: Option<usize> = Some(1);

    fn decode(bytes: &[u8]) -> Option<Self> {
        read(bytes).next()
    }

    fn encode(&self) -> Result<Vec<u8>> {
        write(&[*self])
    }
}

impl<T: Scalar, const N: usize> TagEncoding for [T; N] {
    const TYPE: FieldType = T::TYPE;
    const COUNT: Option<usize> = Some(N);

    fn decode(bytes: &[u8]) -> Option<Self> {
        Vec::from_iter(read(bytes).take(N)).try_into().ok()
    }

    fn encode(&self) -> Result<Vec<u8>> {
        write(self)
    }
}

impl<T: Scalar> TagEncoding for Vec<T> {
    const TYPE: FieldType = T::TYPE;

    fn decode(bytes: &[u8]) -> Option<Self> {
        Some(read(bytes).collect())
    }

    fn encode(&self) -> Result<Vec<u8>> {
        write(self)
    }
}

impl TagEncoding for String {
    const TYPE: FieldType = FieldType::Ascii;

    fn decode(bytes: &[u8]) -> Option<Self> {
        bytes.split(|&byte| byte == 0).next().map(|text| Self::from_utf8_lossy(text).into())
    }

    fn encode(&self) -> Result<Vec<u8>> {
        if self.contains('\0') {
            return Err(Error::usage("the text holds a NUL, which would end it early"));
        }
        Ok([self.as_bytes(), &[0]].concat())
    }
}

/// Several strings, each ended by a NUL.
impl TagEncoding for Vec<String> {
    const TYPE: FieldType = FieldType::Ascii;

    fn decode(bytes: &[u8]) -> Option<Self> {
        bytes.split_inclusive(|&byte| byte == 0).map(String::decode).collect()
    }

    fn encode(&self) -> Result<Vec<u8>> {
        Ok(self.iter().map(String::encode).collect::<Result<Vec<_>>>()?.concat())
    }
}

/// A value that can be given to a [`Tag<T>`](super::Tag).
///
/// That is `T` itself, a `&str` for a `String`, an array or slice for a `Vec`, and a whole number or an `f64` for a
/// fraction.
pub trait IntoTagValue<T> {
    /// Converts the value. It fails if a number is outside the range of `T`.
    fn into_tag_value(self) -> Result<T>;
}

impl<T: TagValue> IntoTagValue<T> for T {
    fn into_tag_value(self) -> Result<T> {
        Ok(self)
    }
}

impl IntoTagValue<String> for &str {
    fn into_tag_value(self) -> Result<String> {
        Ok(self.into())
    }
}

impl IntoTagValue<String> for &String {
    fn into_tag_value(self) -> Result<String> {
        Ok(self.clone())
    }
}

impl<T: Clone> IntoTagValue<Vec<T>> for &[T] {
    fn into_tag_value(self) -> Result<Vec<T>> {
        Ok(self.to_vec())
    }
}

impl<T, U: IntoTagValue<T>, const N: usize> IntoTagValue<Vec<T>> for [U; N] {
    fn into_tag_value(self) -> Result<Vec<T>> {
        self.into_iter().map(U::into_tag_value).collect()
    }
}

macro_rules! fractions {
    ($($fraction:ident from $whole:ty),*) => {$(
        impl IntoTagValue<$fraction> for $whole {
            fn into_tag_value(self) -> Result<$fraction> {
                Ok($fraction::new(self, 1))
            }
        }

        impl IntoTagValue<$fraction> for f64 {
            fn into_tag_value(self) -> Result<$fraction> {
                let kind = FieldType::$fraction;
                $fraction::approximate(self).ok_or_else(|| Error::usage(format!("{self} does not fit the type {kind}")))
            }
        }

        impl<const N: usize> IntoTagValue<[$fraction; N]> for [f64; N] {
            fn into_tag_value(self) -> Result<[$fraction; N]> {
                let fractions: Vec<$fraction> = self.into_tag_value()?;
                Ok(std::array::from_fn(|index| fractions[index]))
            }
        }
    )*};
}

fractions!(Rational from u32, SRational from i32);
