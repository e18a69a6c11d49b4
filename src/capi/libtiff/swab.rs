//! Byte order and bit order in the caller's memory.

use std::ffi::{c_int, c_uchar};

use crate::capi::pointer;
use crate::capi::types::tmsize_t;
use crate::sample::{reverse_bits, swap_bytes};

/// The bytes of `count` values. They are taken as bytes because programs swap values that are not aligned.
///
/// # Safety
/// `start` is NULL or points to that many values of `size` bytes, which nothing else uses during `'a`.
unsafe fn bytes_of<'a, T>(start: *mut T, count: tmsize_t, size: usize) -> &'a mut [u8] {
    let len = usize::try_from(count).unwrap_or(0).saturating_mul(size);
    // SAFETY: this is the caller's promise.
    unsafe { pointer::output(start.cast(), len, "the array") }.unwrap_or_default()
}

/// Reverses the 2 bytes of one value.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabShort(value: *mut u16) {
    // SAFETY: the program gives one value.
    unsafe { bytes_of(value, 1, 2) }.reverse();
}

/// Reverses the 2 bytes of each of `n` values.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabArrayOfShort(values: *mut u16, n: tmsize_t) {
    // SAFETY: the program gives `n` values.
    swap_bytes(unsafe { bytes_of(values, n, 2) }, 2);
}

/// Reverses the 4 bytes of one value.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabLong(value: *mut u32) {
    // SAFETY: the program gives one value.
    unsafe { bytes_of(value, 1, 4) }.reverse();
}

/// Reverses the 4 bytes of each of `n` values.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabArrayOfLong(values: *mut u32, n: tmsize_t) {
    // SAFETY: the program gives `n` values.
    swap_bytes(unsafe { bytes_of(values, n, 4) }, 4);
}

/// Reverses the 8 bytes of one value.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabLong8(value: *mut u64) {
    // SAFETY: the program gives one value.
    unsafe { bytes_of(value, 1, 8) }.reverse();
}

/// Reverses the 8 bytes of each of `n` values.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabArrayOfLong8(values: *mut u64, n: tmsize_t) {
    // SAFETY: the program gives `n` values.
    swap_bytes(unsafe { bytes_of(values, n, 8) }, 8);
}

/// Reverses the 4 bytes of one value.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabFloat(value: *mut f32) {
    // SAFETY: the program gives one value.
    unsafe { bytes_of(value, 1, 4) }.reverse();
}

/// Reverses the 4 bytes of each of `n` values.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabArrayOfFloat(values: *mut f32, n: tmsize_t) {
    // SAFETY: the program gives `n` values.
    swap_bytes(unsafe { bytes_of(values, n, 4) }, 4);
}

/// Reverses the 8 bytes of one value.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabDouble(value: *mut f64) {
    // SAFETY: the program gives one value.
    unsafe { bytes_of(value, 1, 8) }.reverse();
}

/// Reverses the 8 bytes of each of `n` values.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabArrayOfDouble(values: *mut f64, n: tmsize_t) {
    // SAFETY: the program gives `n` values.
    swap_bytes(unsafe { bytes_of(values, n, 8) }, 8);
}

/// Reverses the 3 bytes of each of `n` values.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSwabArrayOfTriples(values: *mut u8, n: tmsize_t) {
    // SAFETY: the program gives `n` values.
    swap_bytes(unsafe { bytes_of(values, n, 3) }, 3);
}

/// Reverses the bits of each of `n` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReverseBits(bytes: *mut u8, n: tmsize_t) {
    // SAFETY: the program gives `n` bytes.
    reverse_bits(unsafe { bytes_of(bytes, n, 1) });
}

/// A table of 256 bytes: each index with its bits reversed, or as it is if `reversed` is 0.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetBitRevTable(reversed: c_int) -> *const c_uchar {
    static TABLES: [[u8; 256]; 2] = {
        let (mut tables, mut byte) = ([[0; 256]; 2], 0);
        while byte < 256 {
            (tables[0][byte], tables[1][byte]) = (byte as u8, (byte as u8).reverse_bits());
            byte += 1;
        }
        tables
    };
    TABLES[usize::from(reversed != 0)].as_ptr()
}
