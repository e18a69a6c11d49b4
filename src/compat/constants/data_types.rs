//! The members of the C enumeration `TIFFDataType`. They are integers here because a caller may pass any number.

use std::ffi::c_uint;

pub const TIFF_NOTYPE: c_uint = 0;
pub const TIFF_BYTE: c_uint = 1;
pub const TIFF_ASCII: c_uint = 2;
pub const TIFF_SHORT: c_uint = 3;
pub const TIFF_LONG: c_uint = 4;
pub const TIFF_RATIONAL: c_uint = 5;
pub const TIFF_SBYTE: c_uint = 6;
pub const TIFF_UNDEFINED: c_uint = 7;
pub const TIFF_SSHORT: c_uint = 8;
pub const TIFF_SLONG: c_uint = 9;
pub const TIFF_SRATIONAL: c_uint = 10;
pub const TIFF_FLOAT: c_uint = 11;
pub const TIFF_DOUBLE: c_uint = 12;
pub const TIFF_IFD: c_uint = 13;
pub const TIFF_LONG8: c_uint = 16;
pub const TIFF_SLONG8: c_uint = 17;
pub const TIFF_IFD8: c_uint = 18;
