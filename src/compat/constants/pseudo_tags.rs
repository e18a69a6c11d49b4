//! Codec settings, which are set and read like tags and never stored.

use std::ffi::c_int;

/// Framing of CCITT data: `FAXMODE_*` bits.
pub const TIFFTAG_FAXMODE: u32 = 65536;
pub const FAXMODE_CLASSIC: c_int = 0x0000;
pub const FAXMODE_NORTC: c_int = 0x0001;
pub const FAXMODE_NOEOL: c_int = 0x0002;
pub const FAXMODE_BYTEALIGN: c_int = 0x0004;
pub const FAXMODE_WORDALIGN: c_int = 0x0008;
pub const FAXMODE_CLASSF: c_int = FAXMODE_NORTC;

/// From 1 to 100.
pub const TIFFTAG_JPEGQUALITY: u32 = 65537;
/// Whether the caller handles a YCbCr page as stored or as RGB.
pub const TIFFTAG_JPEGCOLORMODE: u32 = 65538;
pub const JPEGCOLORMODE_RAW: c_int = 0x0000;
pub const JPEGCOLORMODE_RGB: c_int = 0x0001;

/// Which tables go to JPEGTables: `JPEGTABLESMODE_*` bits.
pub const TIFFTAG_JPEGTABLESMODE: u32 = 65539;
pub const JPEGTABLESMODE_QUANT: c_int = 0x0001;
pub const JPEGTABLESMODE_HUFF: c_int = 0x0002;

/// The function that turns run lengths into a row.
pub const TIFFTAG_FAXFILLFUNC: u32 = 65540;
/// The form in which the caller handles PixarLog samples.
pub const TIFFTAG_PIXARLOGDATAFMT: u32 = 65549;
pub const PIXARLOGDATAFMT_8BIT: c_int = 0;
pub const PIXARLOGDATAFMT_8BITABGR: c_int = 1;
pub const PIXARLOGDATAFMT_11BITLOG: c_int = 2;
pub const PIXARLOGDATAFMT_12BITPICIO: c_int = 3;
pub const PIXARLOGDATAFMT_16BIT: c_int = 4;
pub const PIXARLOGDATAFMT_FLOAT: c_int = 5;

/// The `DCS` names are reserved for a Kodak codec and have no effect.
pub const TIFFTAG_DCSIMAGERTYPE: u32 = 65550;
pub const DCSIMAGERMODEL_M3: c_int = 0;
pub const DCSIMAGERMODEL_M5: c_int = 1;
pub const DCSIMAGERMODEL_M6: c_int = 2;
pub const DCSIMAGERFILTER_IR: c_int = 0;
pub const DCSIMAGERFILTER_MONO: c_int = 1;
pub const DCSIMAGERFILTER_CFA: c_int = 2;
pub const DCSIMAGERFILTER_OTHER: c_int = 3;

pub const TIFFTAG_DCSINTERPMODE: u32 = 65551;
pub const DCSINTERPMODE_NORMAL: c_int = 0x0;
pub const DCSINTERPMODE_PREVIEW: c_int = 0x1;

pub const TIFFTAG_DCSBALANCEARRAY: u32 = 65552;
pub const TIFFTAG_DCSCORRECTMATRIX: u32 = 65553;
pub const TIFFTAG_DCSGAMMA: u32 = 65554;
pub const TIFFTAG_DCSTOESHOULDERPTS: u32 = 65555;
pub const TIFFTAG_DCSCALIBRATIONFD: u32 = 65556;
/// The Deflate level.
pub const TIFFTAG_ZIPQUALITY: u32 = 65557;
/// The Deflate level inside PixarLog.
pub const TIFFTAG_PIXARLOGQUALITY: u32 = 65558;
pub const TIFFTAG_DCSCLIPRECTANGLE: u32 = 65559;
/// The form in which the caller handles LogL and LogLuv samples.
pub const TIFFTAG_SGILOGDATAFMT: u32 = 65560;
pub const SGILOGDATAFMT_FLOAT: c_int = 0;
pub const SGILOGDATAFMT_16BIT: c_int = 1;
pub const SGILOGDATAFMT_RAW: c_int = 2;
pub const SGILOGDATAFMT_8BIT: c_int = 3;

/// Whether rounding to LogL and LogLuv dithers.
pub const TIFFTAG_SGILOGENCODE: u32 = 65561;
pub const SGILOGENCODE_NODITHER: c_int = 0;
pub const SGILOGENCODE_RANDITHER: c_int = 1;

/// From 0 to 9.
pub const TIFFTAG_LZMAPRESET: u32 = 65562;
/// Whether SMinSampleValue and SMaxSampleValue are passed as arrays.
pub const TIFFTAG_PERSAMPLE: u32 = 65563;
pub const PERSAMPLE_MERGED: c_int = 0;
pub const PERSAMPLE_MULTI: c_int = 1;

/// From 1 to 22.
pub const TIFFTAG_ZSTD_LEVEL: u32 = 65564;
pub const TIFFTAG_LERC_VERSION: u32 = 65565;
pub const LERC_VERSION_2_4: c_int = 4;

/// A second compression around each LERC segment.
pub const TIFFTAG_LERC_ADD_COMPRESSION: u32 = 65566;
pub const LERC_ADD_COMPRESSION_NONE: c_int = 0;
pub const LERC_ADD_COMPRESSION_DEFLATE: c_int = 1;
pub const LERC_ADD_COMPRESSION_ZSTD: c_int = 2;

/// The largest error allowed in a sample, as a `double`.
pub const TIFFTAG_LERC_MAXZERROR: u32 = 65567;
/// From 1 to 100.
pub const TIFFTAG_WEBP_LEVEL: u32 = 65568;
pub const TIFFTAG_WEBP_LOSSLESS: u32 = 65569;
/// Keeps the colour of fully transparent pixels.
pub const TIFFTAG_WEBP_LOSSLESS_EXACT: u32 = 65571;
/// Which Deflate implementation libtiff would use.
pub const TIFFTAG_DEFLATE_SUBCODEC: u32 = 65570;
pub const DEFLATE_SUBCODEC_ZLIB: c_int = 0;
pub const DEFLATE_SUBCODEC_LIBDEFLATE: c_int = 1;
