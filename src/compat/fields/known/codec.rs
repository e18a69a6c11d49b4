//! The tags and pseudo-tags that exist only under some compression schemes, by number.

use std::ffi::CStr;

use super::super::convention::Form::*;
use super::super::convention::Scope::*;
use super::super::convention::{Origin, Scope, TIFFField, field};
use crate::compat::constants::*;
use crate::tags::Compression as C;
use crate::tags::FieldType::{self, *};

const SGILOG: Scope = Only(&[C::SGILOG, C::SGILOG24]);

const fn setting(tag: u32, name: &'static CStr, kind: FieldType, scope: Scope) -> TIFFField {
    field(tag, name, kind, One).counts(0, 0).any_type().under(scope)
}

pub(super) static FIELDS: [TIFFField; 34] = [
    field(292, c"Group3Options", Long, One).under(Described).frozen(),
    field(293, c"Group4Options", Long, One).under(Described).frozen(),
    field(317, c"Predictor", Short, One).under(Described).frozen(),
    field(326, c"BadFaxLines", Long, One).under(Fax),
    field(327, c"CleanFaxData", Short, One).under(Fax),
    field(328, c"ConsecutiveBadFaxLines", Long, One).under(Fax),
    field(347, c"JPEGTables", Undefined, Counted32).under(Described).frozen(),
    field(512, c"JpegProc", Short, One).under(Described).frozen(),
    field(513, c"JpegInterchangeFormat", Long8, One).under(Described),
    field(514, c"JpegInterchangeFormatLength", Long8, One).under(Described),
    field(515, c"JpegRestartInterval", Short, One).under(Described).frozen(),
    field(519, c"JpegQTables", Long8, Counted32).under(Described).frozen(),
    field(520, c"JpegDcTables", Long8, Counted32).under(Described).frozen(),
    field(521, c"JpegAcTables", Long8, Counted32).under(Described).frozen(),
    field(50674, c"LercParameters", Long, Counted32).under(Described).from(Origin::Library).frozen(),
    setting(TIFFTAG_FAXMODE, c"FaxMode", SLong, Fax).frozen(),
    setting(TIFFTAG_JPEGQUALITY, c"", SLong, Only(&[C::JPEG])),
    setting(TIFFTAG_JPEGCOLORMODE, c"", SLong, Only(&[C::JPEG])).frozen(),
    setting(TIFFTAG_JPEGTABLESMODE, c"", SLong, Only(&[C::JPEG])).frozen(),
    field(TIFFTAG_FAXFILLFUNC, c"FaxFillFunc", Byte, Special).counts(0, 0).any_type().under(Fax).frozen(),
    setting(TIFFTAG_PIXARLOGDATAFMT, c"", SLong, Only(&[C::PIXARLOG])).frozen(),
    setting(TIFFTAG_ZIPQUALITY, c"", SLong, Only(&[C::DEFLATE, C::OLD_DEFLATE, C::PIXTIFF_DEFLATE, C::LERC])),
    setting(TIFFTAG_PIXARLOGQUALITY, c"", SLong, Only(&[C::PIXARLOG])).frozen(),
    sgilog_setting(TIFFTAG_SGILOGDATAFMT, c"SGILogDataFmt"),
    sgilog_setting(TIFFTAG_SGILOGENCODE, c"SGILogEncode"),
    setting(TIFFTAG_LZMAPRESET, c"LZMA2 Compression Preset", SLong, Only(&[C::LZMA])),
    setting(TIFFTAG_ZSTD_LEVEL, c"ZSTD compression_level", SLong, Only(&[C::ZSTD, C::LERC])),
    setting(TIFFTAG_LERC_VERSION, c"LercVersion", SLong, Only(&[C::LERC])).frozen(),
    setting(TIFFTAG_LERC_ADD_COMPRESSION, c"LercAdditionalCompression", SLong, Only(&[C::LERC])).frozen(),
    setting(TIFFTAG_LERC_MAXZERROR, c"LercMaximumError", Double, Only(&[C::LERC])),
    setting(TIFFTAG_WEBP_LEVEL, c"WEBP quality", SLong, Only(&[C::WEBP])),
    setting(TIFFTAG_WEBP_LOSSLESS, c"WEBP lossless/lossy", SLong, Only(&[C::WEBP])),
    setting(TIFFTAG_DEFLATE_SUBCODEC, c"", SLong, Only(&[C::DEFLATE, C::OLD_DEFLATE])),
    setting(TIFFTAG_WEBP_LOSSLESS_EXACT, c"WEBP exact lossless", SLong, Only(&[C::WEBP])),
];

/// libtiff describes these as SHORT, but takes and gives an `int`.
const fn sgilog_setting(tag: u32, name: &'static CStr) -> TIFFField {
    let mut setting = field(tag, name, Short, One).counts(0, 0).under(SGILOG);
    setting.convention.element = SLong;
    setting
}
