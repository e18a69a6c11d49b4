//! Checked arithmetic, which libtiff exports for its tools. An error is reported, naming `what`, and gives 0.

use std::ffi::CStr;

use crate::capi::guard::with_optional_handle;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{Shared, Text};
use crate::capi::types::tmsize_t;
use crate::{Error, Result, sys};

const OVERFLOW: &str = "integer overflow";
const BAD_SIZE: &str = "integer overflow, or a size that is not valid";

fn outcome<T>(function: &CStr, what: Text, value: Option<T>, cause: &str) -> Result<T> {
    value.ok_or_else(|| Error::limit(cause).at(what.optional().unwrap_or(function).to_string_lossy()))
}

/// Gives `value`, or else 0. Callers that only want to test leave out the handle or `what`, and get no message.
fn checked<T: Default>(tif: Shared<TIFF>, function: &CStr, what: Text, value: Option<T>, cause: &str) -> T {
    match tif.optional().and(what.optional()) {
        Some(_) => with_optional_handle(tif, function, T::default(), || outcome(function, what, value, cause)),
        None => value.unwrap_or_default(),
    }
}

/// The product.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFMultiply32(tif: Shared<TIFF>, first: u32, second: u32, what: Text) -> u32 {
    let function = c"_TIFFMultiply32";
    with_optional_handle(tif, function, 0, || outcome(function, what, first.checked_mul(second), OVERFLOW))
}

/// `_TIFFMultiply32` for 64 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFMultiply64(tif: Shared<TIFF>, first: u64, second: u64, what: Text) -> u64 {
    let function = c"_TIFFMultiply64";
    with_optional_handle(tif, function, 0, || outcome(function, what, first.checked_mul(second), OVERFLOW))
}

/// The product of two sizes, which must both be positive.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFMultiplySSize(
    tif: Shared<TIFF>,
    first: tmsize_t,
    second: tmsize_t,
    what: Text,
) -> tmsize_t {
    let product = first.checked_mul(second).filter(|_| first > 0 && second > 0);
    checked(tif, c"_TIFFMultiplySSize", what, product, BAD_SIZE)
}

/// The sum.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFAdd64(tif: Shared<TIFF>, first: u64, second: u64, what: Text) -> u64 {
    checked(tif, c"_TIFFAdd64", what, first.checked_add(second), OVERFLOW)
}

/// The sum of two sizes, which must not be negative.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFAddSSize(tif: Shared<TIFF>, first: tmsize_t, second: tmsize_t, what: Text) -> tmsize_t {
    let sum = first.checked_add(second).filter(|_| first >= 0 && second >= 0);
    checked(tif, c"_TIFFAddSSize", what, sum, BAD_SIZE)
}

/// The value as a size in memory.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFCastUInt64ToSSize(tif: Shared<TIFF>, value: u64, what: Text) -> tmsize_t {
    checked(tif, c"_TIFFCastUInt64ToSSize", what, value.try_into().ok(), OVERFLOW)
}

/// The value in 32 bits.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFCastUInt64ToUInt32(tif: Shared<TIFF>, value: u64, what: Text) -> u32 {
    checked(tif, c"_TIFFCastUInt64ToUInt32", what, value.try_into().ok(), OVERFLOW)
}

/// Where a row starts among rows of `row_size` bytes.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFComputeRowOffset(
    tif: Shared<TIFF>,
    row_size: tmsize_t,
    row: u32,
    what: Text,
) -> tmsize_t {
    if row == 0 { 0 } else { _TIFFMultiplySSize(tif, row_size, row as tmsize_t, what) }
}

/// The bit at which a column starts in its row. It cannot overflow.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFComputeBitOffset(
    _tif: Shared<TIFF>,
    column: u32,
    samples: u16,
    bits: u16,
    _what: Text,
) -> u64 {
    u64::from(column) * u64::from(samples) * u64::from(bits)
}

/// The bytes of a row, which is padded to a whole byte.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFComputeRowSize64(
    tif: Shared<TIFF>,
    width: u32,
    samples: u16,
    bits: u16,
    what: Text,
) -> u64 {
    _TIFFComputeBitOffset(tif, width, samples, bits, what).div_ceil(8)
}

/// The nearest value that a `uint32_t` can hold, rounding towards 0. NaN gives the largest.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFClampDoubleToUInt32(value: f64) -> u32 {
    sys::without_traps(|| if value.is_nan() { u32::MAX } else { value as u32 })
}
