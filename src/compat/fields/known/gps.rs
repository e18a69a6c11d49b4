//! The conventions of the tags of GPS directories, by number. Names and counts are those that libtiff reports.

use super::super::convention::Form::*;
use super::super::convention::{TIFFField, field};
use crate::tags::FieldType::*;

pub(super) static FIELDS: [TIFFField; 32] = [
    field(0, c"VersionID", Byte, Array(4)),
    field(1, c"LatitudeRef", Ascii, Text).counts(2, 2),
    field(2, c"Latitude", Rational, Array(3)).doubles(),
    field(3, c"LongitudeRef", Ascii, Text).counts(2, 2),
    field(4, c"Longitude", Rational, Array(3)).doubles(),
    field(5, c"AltitudeRef", Byte, One),
    field(6, c"Altitude", Rational, One).doubles(),
    field(7, c"TimeStamp", Rational, Array(3)).doubles(),
    field(8, c"Satellites", Ascii, Text),
    field(9, c"Status", Ascii, Text).counts(2, 2),
    field(10, c"MeasureMode", Ascii, Text).counts(2, 2),
    field(11, c"DOP", Rational, One).doubles(),
    field(12, c"SpeedRef", Ascii, Text).counts(2, 2),
    field(13, c"Speed", Rational, One).doubles(),
    field(14, c"TrackRef", Ascii, Text).counts(2, 2),
    field(15, c"Track", Rational, One).doubles(),
    field(16, c"ImgDirectionRef", Ascii, Text).counts(2, 2),
    field(17, c"ImgDirection", Rational, One).doubles(),
    field(18, c"MapDatum", Ascii, Text),
    field(19, c"DestLatitudeRef", Ascii, Text).counts(2, 2),
    field(20, c"DestLatitude", Rational, Array(3)).doubles(),
    field(21, c"DestLongitudeRef", Ascii, Text).counts(2, 2),
    field(22, c"DestLongitude", Rational, Array(3)).doubles(),
    field(23, c"DestBearingRef", Ascii, Text).counts(2, 2),
    field(24, c"DestBearing", Rational, One).doubles(),
    field(25, c"DestDistanceRef", Ascii, Text).counts(2, 2),
    field(26, c"DestDistance", Rational, One).doubles(),
    field(27, c"ProcessingMethod", Undefined, Counted16),
    field(28, c"AreaInformation", Undefined, Counted16),
    field(29, c"DateStamp", Ascii, Text).counts(11, 11),
    field(30, c"Differential", Short, One),
    field(31, c"HorizontalPositioningError", Rational, One).doubles(),
];
