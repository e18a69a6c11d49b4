//! The tags and pseudo-tags that exist only under some compression schemes, by number.

use std::ffi::CStr;

use super::super::convention::Form::*;
use super::super::convention::{Origin, TIFFField, field};
use crate::capi::libtiff::constants::*;
use crate::tags::Compression as C;
use crate::tags::FieldType::{self, *};

const FAX: &[C] = &[C::CCITT_RLE, C::CCITT_RLE_WORD, C::GROUP3, C::GROUP4];
const PREDICTED: &[C] = &[C::LZW, C::DEFLATE, C::OLD_DEFLATE, C::PIXTIFF_DEFLATE, C::PIXARLOG, C::LZMA, C::ZSTD];
const SGILOG: &[C] = &[C::SGILOG, C::SGILOG24];

const fn setting(tag: u32, name: &'static CStr, kind: FieldType, schemes: &'static [C]) -> TIFFField {
    field(tag, name, kind, One).counts(0, 0).any_type().of(schemes)
}

pub(super) static FIELDS: [TIFFField; 34] = [
    field(292, c"Group3Options", Long, One).of(&[C::GROUP3]).frozen(),
    field(293, c"Group4Options", Long, One).of(&[C::GROUP4]).frozen(),
    field(317, c"Predictor", Short, One).of(PREDICTED).frozen(),
    field(326, c"BadFaxLines", Long, One).of(FAX),
    field(327, c"CleanFaxData", Short, One).of(FAX),
    field(328, c"ConsecutiveBadFaxLines", Long, One).of(FAX),
    field(347, c"JPEGTables", Undefined, Counted32).of(&[C::JPEG]).frozen(),
    field(512, c"JpegProc", Short, One).of(&[C::OLD_JPEG]).frozen(),
    field(513, c"JpegInterchangeFormat", Long8, One).of(&[C::OLD_JPEG]),
    field(514, c"JpegInterchangeFormatLength", Long8, One).of(&[C::OLD_JPEG]),
    field(515, c"JpegRestartInterval", Short, One).of(&[C::OLD_JPEG]).frozen(),
    field(519, c"JpegQTables", Long8, Counted32).of(&[C::OLD_JPEG]).frozen(),
    field(520, c"JpegDcTables", Long8, Counted32).of(&[C::OLD_JPEG]).frozen(),
    field(521, c"JpegAcTables", Long8, Counted32).of(&[C::OLD_JPEG]).frozen(),
    field(50674, c"LercParameters", Long, Counted32).of(&[C::LERC]).from(Origin::Library).frozen(),
    setting(TIFFTAG_FAXMODE, c"FaxMode", SLong, FAX).frozen(),
    setting(TIFFTAG_JPEGQUALITY, c"", SLong, &[C::JPEG]),
    setting(TIFFTAG_JPEGCOLORMODE, c"", SLong, &[C::JPEG]).frozen(),
    setting(TIFFTAG_JPEGTABLESMODE, c"", SLong, &[C::JPEG]).frozen(),
    field(TIFFTAG_FAXFILLFUNC, c"FaxFillFunc", Byte, Special).counts(0, 0).any_type().of(FAX).frozen(),
    setting(TIFFTAG_PIXARLOGDATAFMT, c"", SLong, &[C::PIXARLOG]).frozen(),
    setting(TIFFTAG_ZIPQUALITY, c"", SLong, &[C::DEFLATE, C::OLD_DEFLATE, C::PIXTIFF_DEFLATE, C::LERC]),
    setting(TIFFTAG_PIXARLOGQUALITY, c"", SLong, &[C::PIXARLOG]).frozen(),
    sgilog_setting(TIFFTAG_SGILOGDATAFMT, c"SGILogDataFmt"),
    sgilog_setting(TIFFTAG_SGILOGENCODE, c"SGILogEncode"),
    setting(TIFFTAG_LZMAPRESET, c"LZMA2 Compression Preset", SLong, &[C::LZMA]),
    setting(TIFFTAG_ZSTD_LEVEL, c"ZSTD compression_level", SLong, &[C::ZSTD, C::LERC]),
    setting(TIFFTAG_LERC_VERSION, c"LercVersion", SLong, &[C::LERC]).frozen(),
    setting(TIFFTAG_LERC_ADD_COMPRESSION, c"LercAdditionalCompression", SLong, &[C::LERC]).frozen(),
    setting(TIFFTAG_LERC_MAXZERROR, c"LercMaximumError", Double, &[C::LERC]),
    setting(TIFFTAG_WEBP_LEVEL, c"WEBP quality", SLong, &[C::WEBP]),
    setting(TIFFTAG_WEBP_LOSSLESS, c"WEBP lossless/lossy", SLong, &[C::WEBP]),
    setting(TIFFTAG_DEFLATE_SUBCODEC, c"", SLong, &[C::DEFLATE, C::OLD_DEFLATE]),
    setting(TIFFTAG_WEBP_LOSSLESS_EXACT, c"WEBP exact lossless", SLong, &[C::WEBP]),
];

/// Described as SHORT, passed as `int`.
const fn sgilog_setting(tag: u32, name: &'static CStr) -> TIFFField {
    let mut setting = field(tag, name, Short, One).counts(0, 0).of(SGILOG);
    setting.convention.element = SLong;
    setting
}
