//! The tags of a GPS directory (CIPA DC-008 and ISO 12234-2). The constants leave out the names' `GPS`.

use super::Count::{Any, Exactly};
use super::DefaultValue::{Number, Text};
use super::info::Meaning::{Codes, Letters};
use super::info::{Meaning, ONE, table};
use super::rational::Rational;

table! {
    impl GpsTag for Gps;

    VERSION_ID: [u8; 4] = 0, "GPSVersionID", Byte, Exactly(4);
    LATITUDE_REF: String = 1, "GPSLatitudeRef", Ascii, Exactly(2), meaning: HEMISPHERES;
    LATITUDE: [Rational; 3] = 2, "GPSLatitude", Rational, Exactly(3);
    LONGITUDE_REF: String = 3, "GPSLongitudeRef", Ascii, Exactly(2), meaning: HEMISPHERES;
    LONGITUDE: [Rational; 3] = 4, "GPSLongitude", Rational, Exactly(3);
    ALTITUDE_REF: u8 = 5, "GPSAltitudeRef", Byte, ONE, default: Number(0),
        meaning: Codes(&[(0, "above sea level"), (1, "below sea level")]);
    ALTITUDE: Rational = 6, "GPSAltitude", Rational, ONE;
    TIME_STAMP: [Rational; 3] = 7, "GPSTimeStamp", Rational, Exactly(3);
    SATELLITES: String = 8, "GPSSatellites", Ascii, Any;
    STATUS: String = 9, "GPSStatus", Ascii, Exactly(2), meaning: Letters(&[("A", "measuring"), ("V", "interrupted")]);
    MEASURE_MODE: String = 10, "GPSMeasureMode", Ascii, Exactly(2), meaning: DIMENSIONS;
    DOP: Rational = 11, "GPSDOP", Rational, ONE;
    SPEED_REF: String = 12, "GPSSpeedRef", Ascii, Exactly(2), default: Text("K"), meaning: SPEEDS;
    SPEED: Rational = 13, "GPSSpeed", Rational, ONE;
    TRACK_REF: String = 14, "GPSTrackRef", Ascii, Exactly(2), default: Text("T"), meaning: NORTHS;
    TRACK: Rational = 15, "GPSTrack", Rational, ONE;
    IMG_DIRECTION_REF: String = 16, "GPSImgDirectionRef", Ascii, Exactly(2), default: Text("T"), meaning: NORTHS;
    IMG_DIRECTION: Rational = 17, "GPSImgDirection", Rational, ONE;
    MAP_DATUM: String = 18, "GPSMapDatum", Ascii, Any;
    DEST_LATITUDE_REF: String = 19, "GPSDestLatitudeRef", Ascii, Exactly(2), meaning: HEMISPHERES;
    DEST_LATITUDE: [Rational; 3] = 20, "GPSDestLatitude", Rational, Exactly(3);
    DEST_LONGITUDE_REF: String = 21, "GPSDestLongitudeRef", Ascii, Exactly(2), meaning: HEMISPHERES;
    DEST_LONGITUDE: [Rational; 3] = 22, "GPSDestLongitude", Rational, Exactly(3);
    DEST_BEARING_REF: String = 23, "GPSDestBearingRef", Ascii, Exactly(2), default: Text("T"), meaning: NORTHS;
    DEST_BEARING: Rational = 24, "GPSDestBearing", Rational, ONE;
    DEST_DISTANCE_REF: String = 25, "GPSDestDistanceRef", Ascii, Exactly(2), default: Text("K"), meaning: DISTANCES;
    DEST_DISTANCE: Rational = 26, "GPSDestDistance", Rational, ONE;
    PROCESSING_METHOD: Vec<u8> = 27, "GPSProcessingMethod", Undefined, Any;
    AREA_INFORMATION: Vec<u8> = 28, "GPSAreaInformation", Undefined, Any;
    DATE_STAMP: String = 29, "GPSDateStamp", Ascii, Exactly(11);
    DIFFERENTIAL: u16 = 30, "GPSDifferential", Short, ONE, meaning: Codes(&[(0, "not corrected"), (1, "corrected")]);
    H_POSITIONING_ERROR: Rational = 31, "GPSHPositioningError", Rational, ONE;
}

const HEMISPHERES: Meaning = Letters(&[("N", "north"), ("S", "south"), ("E", "east"), ("W", "west")]);
const DIMENSIONS: Meaning = Letters(&[("2", "two-dimensional"), ("3", "three-dimensional")]);
const SPEEDS: Meaning = Letters(&[("K", "kilometres an hour"), ("M", "miles an hour"), ("N", "knots")]);
const NORTHS: Meaning = Letters(&[("T", "true north"), ("M", "magnetic north")]);
const DISTANCES: Meaning = Letters(&[("K", "kilometres"), ("M", "miles"), ("N", "nautical miles")]);
