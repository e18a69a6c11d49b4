//! The conventions in which libtiff 3.9 differs, for `libtiff.so.3` and `libtiff.so.4`.
//!
//! Each of those is a library of its own, so the choice is made once, when it is loaded.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::super::convention::Form::*;
use super::super::convention::{PER_SAMPLE, Scope, TIFFField, field};
use crate::tags::Family;
use crate::tags::FieldType::*;

static IS_IN_USE: AtomicBool = AtomicBool::new(false);

static IMAGE_FIELDS: [TIFFField; 20] = [
    field(273, c"StripOffsets", Long, Special).built_in().frozen(),
    field(279, c"StripByteCounts", Long, Special).built_in().frozen(),
    field(288, c"FreeOffsets", Long, Special).ignored().frozen(),
    field(289, c"FreeByteCounts", Long, Special).ignored().frozen(),
    field(324, c"TileOffsets", Long, Special).counts(-1, 1).built_in().frozen(),
    field(325, c"TileByteCounts", Long, Special).counts(-1, 1).built_in().frozen(),
    field(330, c"SubIFD", Ifd, Counted16).built_in(),
    field(343, c"ClipPath", Byte, Counted16).counts(-1, -3).frozen(),
    field(513, c"JpegInterchangeFormat", Long, One).under(Scope::Described),
    field(514, c"JpegInterchangeFormatLength", Long, One).under(Scope::Described),
    field(519, c"JpegQTables", Long, Counted32).under(Scope::Described).frozen(),
    field(520, c"JpegDcTables", Long, Counted32).under(Scope::Described).frozen(),
    field(521, c"JpegAcTables", Long, Counted32).under(Scope::Described).frozen(),
    field(33723, c"RichTIFFIPTC", Long, Counted32),
    field(34665, c"EXIFIFDOffset", Long, One),
    field(34853, c"GPSIFDOffset", Long, One),
    field(40965, c"InteroperabilityIFDOffset", Long, One).frozen(),
    field(50709, c"LocalizedCameraModel", Ascii, Text),
    field(50717, c"WhiteLevel", Short, Array(PER_SAMPLE)),
    field(50827, c"OriginalRawFileName", Ascii, Text),
];

/// Gives every handle the conventions of libtiff 3.9 from now on.
pub(crate) fn use_libtiff3_conventions() {
    IS_IN_USE.store(true, Relaxed);
}

pub(in crate::compat::fields) fn is_in_use() -> bool {
    IS_IN_USE.load(Relaxed)
}

/// The descriptor that takes the place of libtiff 4's.
///
/// A tag that came later has none, since old programs register it themselves or fetch it as an unknown one.
pub(super) fn counterpart(family: Family, newer: &'static TIFFField) -> Option<&'static TIFFField> {
    match (family, newer.convention.tag) {
        (Family::Image, 346 | 400..=435 | 559 | 33421 | 33422 | 34732 | 37724) => None,
        (Family::Image, tag) => IMAGE_FIELDS.iter().find(|older| older.convention.tag == tag).or(Some(newer)),
        (Family::Exif, 34864..=34869 | 36880..=36882 | 37888..=37893 | 42032..) => None,
        (Family::Exif, _) => Some(newer),
        (Family::Gps | Family::Interoperability, _) => None,
    }
}
