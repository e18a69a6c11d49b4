//! The tags that TIFF/EP (ISO 12234-2, Table 1) adds. Unlike Exif, it keeps them in image directories.

use super::Count::{Any, Between, Exactly};
use super::info::Meaning::{Codes, Flags, Letters};
use super::info::{Meaning, ONE, table};
use super::rational::{Rational, SRational};

table! {
    impl Tag for Image;

    CFA_REPEAT_PATTERN_DIM: [u16; 2] = 33421, "CFARepeatPatternDim", Short, Exactly(2);
    CFA_PATTERN: Vec<u8> = 33422, "CFAPattern", Byte, Any, meaning: FILTER_COLORS;
    BATTERY_LEVEL = 33423, "BatteryLevel", Rational | Ascii, Any;
    EXPOSURE_TIME: Vec<Rational> = 33434, "ExposureTime", Rational, Between(1, 2);
    F_NUMBER: Vec<Rational> = 33437, "FNumber", Rational, Between(1, 2);
    EXPOSURE_PROGRAM: u16 = 34850, "ExposureProgram", Short, ONE, meaning: EXPOSURE_PROGRAMS;
    SPECTRAL_SENSITIVITY: String = 34852, "SpectralSensitivity", Ascii, Any;
    ISO_SPEED_RATINGS: Vec<u16> = 34855, "ISOSpeedRatings", Short, Between(1, 3);
    OECF: Vec<u8> = 34856, "OECF", Undefined, Any;
    INTERLACE: u16 = 34857, "Interlace", Short, ONE;
    TIME_ZONE_OFFSET: Vec<i16> = 34858, "TimeZoneOffset", SShort, Between(1, 2);
    SELF_TIMER_MODE: u16 = 34859, "SelfTimerMode", Short, ONE;
    DATE_TIME_ORIGINAL: String = 36867, "DateTimeOriginal", Ascii, Exactly(20);
    COMPRESSED_BITS_PER_PIXEL: Rational = 37122, "CompressedBitsPerPixel", Rational, ONE;
    SHUTTER_SPEED_VALUE: SRational = 37377, "ShutterSpeedValue", Rational | SRational, ONE;
    APERTURE_VALUE: Rational = 37378, "ApertureValue", Rational, ONE;
    BRIGHTNESS_VALUE: Vec<SRational> = 37379, "BrightnessValue", SRational, Between(1, 2);
    EXPOSURE_BIAS_VALUE: Vec<SRational> = 37380, "ExposureBiasValue", SRational, Between(1, 2);
    MAX_APERTURE_VALUE: Rational = 37381, "MaxApertureValue", Rational, ONE;
    SUBJECT_DISTANCE: Vec<SRational> = 37382, "SubjectDistance", SRational, Between(1, 2);
    METERING_MODE: u16 = 37383, "MeteringMode", Short, ONE, meaning: METERING_MODES;
    LIGHT_SOURCE: u16 = 37384, "LightSource", Short, ONE, meaning: LIGHT_SOURCES;
    FLASH: u16 = 37385, "Flash", Short, ONE, meaning: FLASH_FLAGS;
    FOCAL_LENGTH: Vec<Rational> = 37386, "FocalLength", Rational, Between(1, 2);
    FLASH_ENERGY: Vec<Rational> = 37387, "FlashEnergy", Rational, Between(1, 2);
    SPATIAL_FREQUENCY_RESPONSE: Vec<u8> = 37388, "SpatialFrequencyResponse", Undefined, Any;
    NOISE: Vec<u8> = 37389, "Noise", Undefined, Any;
    FOCAL_PLANE_X_RESOLUTION: Rational = 37390, "FocalPlaneXResolution", Rational, ONE;
    FOCAL_PLANE_Y_RESOLUTION: Rational = 37391, "FocalPlaneYResolution", Rational, ONE;
    FOCAL_PLANE_RESOLUTION_UNIT: u16 = 37392, "FocalPlaneResolutionUnit", Short, ONE, meaning: FOCAL_PLANE_UNITS;
    IMAGE_NUMBER: u32 = 37393, "ImageNumber", Long, ONE;
    SECURITY_CLASSIFICATION: String = 37394, "SecurityClassification", Ascii, Any, meaning: CLASSIFICATIONS;
    IMAGE_HISTORY: String = 37395, "ImageHistory", Ascii, Any;
    SUBJECT_LOCATION: Vec<u16> = 37396, "SubjectLocation", Short, Between(2, 4);
    EXPOSURE_INDEX: Vec<Rational> = 37397, "ExposureIndex", Rational, Between(1, 2);
    TIFF_EP_STANDARD_ID: [u8; 4] = 37398, "TIFF/EPStandardID", Byte, Exactly(4);
    SENSING_METHOD: u16 = 37399, "SensingMethod", Short, ONE, meaning: SENSORS;
}

pub(super) const FILTER_COLORS: Meaning =
    Codes(&[(0, "red"), (1, "green"), (2, "blue"), (3, "cyan"), (4, "magenta"), (5, "yellow"), (6, "white")]);
pub(super) const EXPOSURE_PROGRAMS: Meaning = Codes(&[
    (0, "unidentified"),
    (1, "manual"),
    (2, "normal program"),
    (3, "aperture priority"),
    (4, "shutter priority"),
    (5, "creative program"),
    (6, "action program"),
    (7, "portrait"),
    (8, "landscape"),
]);
const METERING_MODES: Meaning =
    Codes(&[(0, "unidentified"), (1, "average"), (2, "centre-weighted average"), (3, "spot"), (4, "multi-spot")]);
const LIGHT_SOURCES: Meaning = Flags(&[
    (0xffff, 0, "unidentified"),
    (0xffff, 1, "daylight"),
    (0xffff, 2, "fluorescent"),
    (0xffff, 3, "tungsten"),
    (0xffff, 10, "flash"),
    (0xffff, 17, "illuminant A"),
    (0xffff, 18, "illuminant B"),
    (0xffff, 19, "illuminant C"),
    (0xffff, 20, "D55"),
    (0xffff, 21, "D65"),
    (0xffff, 22, "D75"),
    (0x8000, 0x8000, "32768 plus a colour temperature in kelvin"),
]);
const FLASH_FLAGS: Meaning = Flags(&[
    (1, 0, "not fired"),
    (1, 1, "fired"),
    (6, 4, "return not sensed"),
    (6, 6, "return sensed"),
    (24, 8, "always on"),
    (24, 16, "always off"),
    (24, 24, "automatic"),
    (32, 32, "no flash unit"),
]);
const FOCAL_PLANE_UNITS: Meaning =
    Codes(&[(1, "inch"), (2, "metre"), (3, "centimetre"), (4, "millimetre"), (5, "micrometre")]);
const CLASSIFICATIONS: Meaning =
    Letters(&[("T", "top secret"), ("S", "secret"), ("C", "confidential"), ("R", "restricted"), ("U", "unclassified")]);
const SENSORS: Meaning = Codes(&[
    (0, "undefined"),
    (1, "monochrome area"),
    (2, "one-chip colour area"),
    (3, "two-chip colour area"),
    (4, "three-chip colour area"),
    (5, "colour sequential area"),
    (6, "monochrome linear"),
    (7, "trilinear"),
    (8, "colour sequential linear"),
]);
