//! LERC's types of sample.

use bytemuck::Pod;

/// A type of sample, with the number that a header gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DataType {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
}

impl DataType {
    pub fn from_code(code: u32) -> Option<Self> {
        use DataType::*;
        [I8, U8, I16, U16, I32, U32, F32, F64].get(code as usize).copied()
    }

    /// The types in which a block may store its offset, indexed by the top two bits of the block's first byte.
    pub fn offset_types(self) -> &'static [Self] {
        use DataType::*;
        match self {
            I8 => &[I8],
            U8 => &[U8],
            I16 => &[I16, U8, I8],
            U16 => &[U16, U8],
            I32 => &[I32, U16, I16, U8],
            U32 => &[U32, U16, U8],
            F32 => &[F32, I16, U8],
            F64 => &[F64, F32, I32, I16],
        }
    }
}

/// Calls a generic function or method with the Rust type of a [`DataType`].
macro_rules! with_sample_type {
    ($data_type:expr, $($callee:ident).+($($argument:expr),*)) => {
        match $data_type {
            DataType::I8 => $($callee).+::<i8>($($argument),*),
            DataType::U8 => $($callee).+::<u8>($($argument),*),
            DataType::I16 => $($callee).+::<i16>($($argument),*),
            DataType::U16 => $($callee).+::<u16>($($argument),*),
            DataType::I32 => $($callee).+::<i32>($($argument),*),
            DataType::U32 => $($callee).+::<u32>($($argument),*),
            DataType::F32 => $($callee).+::<f32>($($argument),*),
            DataType::F64 => $($callee).+::<f64>($($argument),*),
        }
    };
}
pub(super) use with_sample_type;

/// The Rust type of a [`DataType`].
pub(super) trait Number: Pod + Default + PartialOrd {
    const DATA_TYPE: DataType;
    const BYTES: usize = size_of::<Self>();
    const IS_INTEGER: bool = !matches!(Self::DATA_TYPE, DataType::F32 | DataType::F64);

    fn to_f64(self) -> f64;

    /// An integer type truncates and saturates, and takes NaN as 0.
    fn from_f64(value: f64) -> Self;

    /// The value's bit pattern, with zeros above it.
    fn bit_pattern(self) -> u64;

    fn from_bit_pattern(bits: u64) -> Self;

    /// Reads `BYTES` little-endian bytes.
    #[inline(always)]
    fn from_bytes(bytes: &[u8]) -> Self {
        let mut word = [0; 8];
        word[..Self::BYTES].copy_from_slice(bytes);
        Self::from_bit_pattern(u64::from_le_bytes(word))
    }

    /// Appends the value's little-endian bytes.
    #[inline(always)]
    fn put(self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.bit_pattern().to_le_bytes()[..Self::BYTES]);
    }
}

macro_rules! numbers {
    ($($number:ty: $data_type:ident, $unsigned:ty;)*) => {$(
        impl Number for $number {
            const DATA_TYPE: DataType = DataType::$data_type;

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self.into()
            }

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn bit_pattern(self) -> u64 {
                bytemuck::cast::<Self, $unsigned>(self).into()
            }

            #[inline(always)]
            fn from_bit_pattern(bits: u64) -> Self {
                bytemuck::cast(bits as $unsigned)
            }
        }
    )*};
}

numbers! {
    i8: I8, u8;
    u8: U8, u8;
    i16: I16, u16;
    u16: U16, u16;
    i32: I32, u32;
    u32: U32, u32;
    f32: F32, u32;
    f64: F64, u64;
}
