//! Constants of `tiffio.h`: arguments and results of calls, never stored in a file.

use std::ffi::{c_int, c_long, c_uint};

use super::TIFF_NOTYPE;

/// The `TIFFPRINT_*` bits ask `TIFFPrintDirectory` for long values in full.
pub const TIFFPRINT_NONE: c_long = 0x0;
pub const TIFFPRINT_STRIPS: c_long = 0x1;
pub const TIFFPRINT_CURVES: c_long = 0x2;
pub const TIFFPRINT_COLORMAP: c_long = 0x4;
pub const TIFFPRINT_JPEGQTABLES: c_long = 0x100;
pub const TIFFPRINT_JPEGACTABLES: c_long = 0x200;
pub const TIFFPRINT_JPEGDCTABLES: c_long = 0x200;

/// Makes `TIFFFindField` accept a field of any type.
pub const TIFF_ANY: c_uint = TIFF_NOTYPE;
/// A field with any number of values, counted in a `uint16_t`.
pub const TIFF_VARIABLE: c_int = -1;
/// A field with one value for each sample.
pub const TIFF_SPP: c_int = -2;
/// A field with any number of values, counted in a `uint32_t`.
pub const TIFF_VARIABLE2: c_int = -3;
/// The `field_bit` of a field whose value the library stores for the caller.
pub const FIELD_CUSTOM: u16 = 65;

/// The white of daylight at 6500 K, in CIE XYZ.
pub const D65_X0: f32 = 95.047;
pub const D65_Y0: f32 = 100.0;
pub const D65_Z0: f32 = 108.8827;
/// The white of daylight at 5000 K, in CIE XYZ.
pub const D50_X0: f32 = 96.425;
pub const D50_Y0: f32 = 100.0;
pub const D50_Z0: f32 = 82.468;
/// The last index of the tables in `TIFFCIELabToRGB`.
pub const CIELABTORGB_TABLE_RANGE: usize = 1500;

/// With `V_NEU`, the chromaticity of gray in LogLuv.
pub const U_NEU: f64 = 0.210526316;
pub const V_NEU: f64 = 0.473684211;
/// Steps to a unit of chromaticity in 32-bit LogLuv.
pub const UVSCALE: f64 = 410.0;
