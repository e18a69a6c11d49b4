//! Real numbers as the C library prints them.

use std::ffi::{CStr, c_char};

unsafe extern "C" {
    fn ferrotiff_format_real(text: *mut c_char, size: usize, format: *const c_char, number: f64);
}

/// The conversions of `printf` that the library uses for real numbers.
#[derive(Clone, Copy)]
pub(crate) enum RealFormat {
    /// `%g`
    General,
    /// `%f`
    Fixed,
    /// `%.4e`
    Scientific,
}

/// A number as `printf` writes it, with the decimal point of the program's locale.
pub(crate) fn format_real(format: RealFormat, number: f64) -> String {
    let format = match format {
        RealFormat::General => c"%g",
        RealFormat::Fixed => c"%f",
        RealFormat::Scientific => c"%.4e",
    };
    // "%f" of the largest double has 316 characters.
    let mut text = [0u8; 400];
    // SAFETY: each format takes one double, and the call writes no more than the length that it is given.
    unsafe { ferrotiff_format_real(text.as_mut_ptr().cast(), text.len(), format.as_ptr(), number) };
    CStr::from_bytes_until_nul(&text).unwrap_or_default().to_string_lossy().into_owned()
}
