//! The choices that a caller makes for a codec. What the file states about its data is in `Setup`.

use super::Scale;

/// Settings for every codec. Each reads its own and ignores the rest.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CodecOptions {
    /// The level of Deflate and PixarLog (0 to 12), Zstandard (1 to 22) or LZMA (0 to 9). `None` is the scheme's default.
    pub level: Option<i32>,
    /// Settings of the CCITT schemes.
    pub fax: FaxOptions,
    /// Settings of JPEG.
    pub jpeg: JpegOptions,
    /// Settings of WebP.
    pub webp: WebpOptions,
    /// Settings of LERC.
    pub lerc: LercOptions,
    /// The form in which PixarLog samples are given and taken. `None` picks it from the depth and sample format.
    pub pixarlog_form: Option<PixarLogForm>,
    /// Settings of SGI LogL and LogLuv.
    pub sgilog: SgiLogOptions,
}

/// Settings of the CCITT schemes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FaxOptions {
    /// Group 3 rows may be coded against the row above (T4Options bit 0).
    pub two_dimensional: bool,
    /// Group 3 EOL codes end on a byte boundary (T4Options bit 2).
    pub fill_bits: bool,
    /// The page has over 150 rows an inch, so 2-D Group 3 codes one row in four on its own, not one in two.
    pub fine_resolution: bool,
    /// Replaces the framing that the Compression value implies.
    pub framing: Option<FaxFraming>,
    /// The tags say that uncompressed mode is not used (bit 1 of T4Options or T6Options).
    pub(crate) denies_uncompressed: bool,
}

/// The codes and padding between and after the rows of CCITT data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FaxFraming {
    /// An EOL code precedes each row.
    pub end_of_line: bool,
    /// Six EOL codes follow the last row.
    pub return_to_control: bool,
    /// Each row starts on a multiple of this many bits: 1, 8 or 16.
    pub row_alignment: u8,
}

/// Settings of JPEG.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JpegOptions {
    /// The quality, from 1 to 100.
    pub quality: u8,
    /// The caller's pixels are full-size RGB where the file's are YCbCr. On by default.
    pub as_rgb: bool,
    /// Write the lossless process with this predictor (1 to 7).
    pub lossless_predictor: Option<u8>,
    /// Write quantization tables once, in JPEGTables.
    pub share_quantization_tables: bool,
    /// Write Huffman tables once, in JPEGTables. Otherwise each segment gets tables made for it.
    pub share_huffman_tables: bool,
}

impl Default for JpegOptions {
    fn default() -> Self {
        Self {
            quality: Scale::QUALITY.default as u8,
            as_rgb: true,
            lossless_predictor: None,
            share_quantization_tables: true,
            share_huffman_tables: true,
        }
    }
}

/// Settings of WebP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WebpOptions {
    /// The quality of the lossy format, from 1 to 100.
    pub quality: u8,
    /// Write the lossless format.
    pub lossless: bool,
    /// In the lossless format, keep the colour of fully transparent pixels.
    pub exact: bool,
}

impl Default for WebpOptions {
    fn default() -> Self {
        Self { quality: Scale::QUALITY.default as u8, lossless: false, exact: true }
    }
}

/// Settings of LERC.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LercOptions {
    /// The largest error allowed in a sample; 0 is lossless.
    pub max_error: f64,
    /// The minor version of LERC 2 (first value of LercParameters).
    pub version: u32,
    /// What is wrapped around the LERC data (second value of LercParameters). It uses [`CodecOptions::level`].
    pub wrapper: LercWrapper,
}

impl Default for LercOptions {
    fn default() -> Self {
        Self { max_error: 0.0, version: 4, wrapper: LercWrapper::None }
    }
}

/// A second compression around LERC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LercWrapper {
    /// Bare LERC.
    None,
    /// Deflate.
    Deflate,
    /// Zstandard.
    Zstd,
}

/// The forms in which PixarLog samples are given and taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixarLogForm {
    /// Linear, 8 bits.
    Linear8,
    /// Linear, 8 bits, in the order A, B, G, R.
    Linear8Abgr,
    /// The stored 11-bit logarithms, in 16 bits.
    Log11,
    /// Linear, signed 16 bits, with 2048 for 1.0.
    Picio12,
    /// Linear, 16 bits.
    Linear16,
    /// Linear, 32-bit floating point.
    Float,
}

/// Settings of SGI LogL and LogLuv.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SgiLogOptions {
    /// The form in which samples are given and taken. `None` picks it from the depth and sample format.
    pub form: Option<SgiLogForm>,
    /// Dither when quantizing. `None` dithers only the 24-bit scheme.
    pub dither: Option<bool>,
}

/// The forms in which SGI Log samples are given and taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SgiLogForm {
    /// Y or XYZ, 32-bit floating point.
    Float,
    /// L or Luv, signed 16 bits.
    Luv16,
    /// The stored code of each pixel, as one 32-bit sample.
    Raw,
    /// Gray or RGB for display, 8 bits. Read only.
    Display8,
}
