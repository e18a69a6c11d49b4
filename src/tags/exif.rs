//! The tags of an Exif directory (CIPA DC-008, up to Exif 3.0).

use super::Count::{Any, Between, Exactly};
use super::DefaultValue::Number;
use super::ResolutionUnit;
use super::info::Meaning::{Codes, Flags};
use super::info::{Meaning, ONE, table};
use super::rational::{Rational, SRational};

table! {
    impl ExifTag for Exif;

    EXPOSURE_TIME: Rational = 33434, "ExposureTime", Rational, ONE;
    F_NUMBER: Rational = 33437, "FNumber", Rational, ONE;
    EXPOSURE_PROGRAM: u16 = 34850, "ExposureProgram", Short, ONE, default: Number(0),
        meaning: super::ep::EXPOSURE_PROGRAMS;
    SPECTRAL_SENSITIVITY: String = 34852, "SpectralSensitivity", Ascii, Any;
    PHOTOGRAPHIC_SENSITIVITY: Vec<u16> = 34855, "PhotographicSensitivity", Short, Any;
    OECF: Vec<u8> = 34856, "OECF", Undefined, Any;
    SENSITIVITY_TYPE: u16 = 34864, "SensitivityType", Short, ONE, meaning: SENSITIVITY_TYPES;
    STANDARD_OUTPUT_SENSITIVITY: u32 = 34865, "StandardOutputSensitivity", Long, ONE;
    RECOMMENDED_EXPOSURE_INDEX: u32 = 34866, "RecommendedExposureIndex", Long, ONE;
    ISO_SPEED: u32 = 34867, "ISOSpeed", Long, ONE;
    ISO_SPEED_LATITUDE_YYY: u32 = 34868, "ISOSpeedLatitudeyyy", Long, ONE;
    ISO_SPEED_LATITUDE_ZZZ: u32 = 34869, "ISOSpeedLatitudezzz", Long, ONE;
    EXIF_VERSION: [u8; 4] = 36864, "ExifVersion", Undefined, Exactly(4);
    DATE_TIME_ORIGINAL: String = 36867, "DateTimeOriginal", Ascii, Exactly(20);
    DATE_TIME_DIGITIZED: String = 36868, "DateTimeDigitized", Ascii, Exactly(20);
    OFFSET_TIME: String = 36880, "OffsetTime", Ascii, Exactly(7);
    OFFSET_TIME_ORIGINAL: String = 36881, "OffsetTimeOriginal", Ascii, Exactly(7);
    OFFSET_TIME_DIGITIZED: String = 36882, "OffsetTimeDigitized", Ascii, Exactly(7);
    COMPONENTS_CONFIGURATION: [u8; 4] = 37121, "ComponentsConfiguration", Undefined, Exactly(4), meaning: COMPONENTS;
    COMPRESSED_BITS_PER_PIXEL: Rational = 37122, "CompressedBitsPerPixel", Rational, ONE;
    SHUTTER_SPEED_VALUE: SRational = 37377, "ShutterSpeedValue", SRational, ONE;
    APERTURE_VALUE: Rational = 37378, "ApertureValue", Rational, ONE;
    BRIGHTNESS_VALUE: SRational = 37379, "BrightnessValue", SRational, ONE;
    EXPOSURE_BIAS_VALUE: SRational = 37380, "ExposureBiasValue", SRational, ONE;
    MAX_APERTURE_VALUE: Rational = 37381, "MaxApertureValue", Rational, ONE;
    SUBJECT_DISTANCE: Rational = 37382, "SubjectDistance", Rational, ONE;
    METERING_MODE: u16 = 37383, "MeteringMode", Short, ONE, default: Number(0), meaning: METERING_MODES;
    LIGHT_SOURCE: u16 = 37384, "LightSource", Short, ONE, default: Number(0), meaning: LIGHT_SOURCES;
    FLASH: u16 = 37385, "Flash", Short, ONE, meaning: FLASH_FLAGS;
    FOCAL_LENGTH: Rational = 37386, "FocalLength", Rational, ONE;
    SUBJECT_AREA: Vec<u16> = 37396, "SubjectArea", Short, Between(2, 4);
    MAKER_NOTE: Vec<u8> = 37500, "MakerNote", Undefined, Any;
    USER_COMMENT: Vec<u8> = 37510, "UserComment", Undefined, Any;
    SUB_SEC_TIME: String = 37520, "SubSecTime", Ascii, Any;
    SUB_SEC_TIME_ORIGINAL: String = 37521, "SubSecTimeOriginal", Ascii, Any;
    SUB_SEC_TIME_DIGITIZED: String = 37522, "SubSecTimeDigitized", Ascii, Any;
    TEMPERATURE: SRational = 37888, "Temperature", SRational, ONE;
    HUMIDITY: Rational = 37889, "Humidity", Rational, ONE;
    PRESSURE: Rational = 37890, "Pressure", Rational, ONE;
    WATER_DEPTH: SRational = 37891, "WaterDepth", SRational, ONE;
    ACCELERATION: Rational = 37892, "Acceleration", Rational, ONE;
    CAMERA_ELEVATION_ANGLE: SRational = 37893, "CameraElevationAngle", SRational, ONE;
    FLASHPIX_VERSION: [u8; 4] = 40960, "FlashpixVersion", Undefined, Exactly(4);
    COLOR_SPACE: u16 = 40961, "ColorSpace", Short, ONE, meaning: Codes(&[(1, "sRGB"), (65535, "uncalibrated")]);
    PIXEL_X_DIMENSION: u32 = 40962, "PixelXDimension", Long | Short, ONE;
    PIXEL_Y_DIMENSION: u32 = 40963, "PixelYDimension", Long | Short, ONE;
    RELATED_SOUND_FILE: String = 40964, "RelatedSoundFile", Ascii, Exactly(13);
    INTEROPERABILITY_IFD = 40965, "InteroperabilityIFD", Long | Ifd | Ifd8 | Long8, ONE;
    FLASH_ENERGY: Rational = 41483, "FlashEnergy", Rational, ONE;
    SPATIAL_FREQUENCY_RESPONSE: Vec<u8> = 41484, "SpatialFrequencyResponse", Undefined, Any;
    FOCAL_PLANE_X_RESOLUTION: Rational = 41486, "FocalPlaneXResolution", Rational, ONE;
    FOCAL_PLANE_Y_RESOLUTION: Rational = 41487, "FocalPlaneYResolution", Rational, ONE;
    FOCAL_PLANE_RESOLUTION_UNIT: ResolutionUnit = 41488, "FocalPlaneResolutionUnit", Short, ONE, default: Number(2),
        meaning: super::tiff6::RESOLUTION_UNITS;
    SUBJECT_LOCATION: [u16; 2] = 41492, "SubjectLocation", Short, Exactly(2);
    EXPOSURE_INDEX: Rational = 41493, "ExposureIndex", Rational, ONE;
    SENSING_METHOD: u16 = 41495, "SensingMethod", Short, ONE, meaning: SENSORS;
    FILE_SOURCE: u8 = 41728, "FileSource", Undefined, ONE, default: Number(3), meaning: FILE_SOURCES;
    SCENE_TYPE: u8 = 41729, "SceneType", Undefined, ONE, default: Number(1),
        meaning: Codes(&[(1, "directly photographed")]);
    CFA_PATTERN: Vec<u8> = 41730, "CFAPattern", Undefined, Any;
    CUSTOM_RENDERED: u16 = 41985, "CustomRendered", Short, ONE, default: Number(0),
        meaning: Codes(&[(0, "normal"), (1, "custom")]);
    EXPOSURE_MODE: u16 = 41986, "ExposureMode", Short, ONE, meaning: EXPOSURE_MODES;
    WHITE_BALANCE: u16 = 41987, "WhiteBalance", Short, ONE, meaning: Codes(&[(0, "automatic"), (1, "manual")]);
    DIGITAL_ZOOM_RATIO: Rational = 41988, "DigitalZoomRatio", Rational, ONE;
    FOCAL_LENGTH_IN_35MM_FILM: u16 = 41989, "FocalLengthIn35mmFilm", Short, ONE;
    SCENE_CAPTURE_TYPE: u16 = 41990, "SceneCaptureType", Short, ONE, default: Number(0), meaning: SCENES;
    GAIN_CONTROL: u16 = 41991, "GainControl", Short, ONE, meaning: GAINS;
    CONTRAST: u16 = 41992, "Contrast", Short, ONE, default: Number(0), meaning: HARDNESSES;
    SATURATION: u16 = 41993, "Saturation", Short, ONE, default: Number(0),
        meaning: Codes(&[(0, "normal"), (1, "low"), (2, "high")]);
    SHARPNESS: u16 = 41994, "Sharpness", Short, ONE, default: Number(0), meaning: HARDNESSES;
    DEVICE_SETTING_DESCRIPTION: Vec<u8> = 41995, "DeviceSettingDescription", Undefined, Any;
    SUBJECT_DISTANCE_RANGE: u16 = 41996, "SubjectDistanceRange", Short, ONE, meaning: DISTANCES;
    IMAGE_UNIQUE_ID: String = 42016, "ImageUniqueID", Ascii, Exactly(33);
    CAMERA_OWNER_NAME: String = 42032, "CameraOwnerName", Ascii, Any;
    BODY_SERIAL_NUMBER: String = 42033, "BodySerialNumber", Ascii, Any;
    LENS_SPECIFICATION: [Rational; 4] = 42034, "LensSpecification", Rational, Exactly(4);
    LENS_MAKE: String = 42035, "LensMake", Ascii, Any;
    LENS_MODEL: String = 42036, "LensModel", Ascii, Any;
    LENS_SERIAL_NUMBER: String = 42037, "LensSerialNumber", Ascii, Any;
    IMAGE_TITLE: String = 42038, "ImageTitle", Ascii, Any;
    PHOTOGRAPHER: String = 42039, "Photographer", Ascii, Any;
    IMAGE_EDITOR: String = 42040, "ImageEditor", Ascii, Any;
    CAMERA_FIRMWARE: String = 42041, "CameraFirmware", Ascii, Any;
    RAW_DEVELOPING_SOFTWARE: String = 42042, "RAWDevelopingSoftware", Ascii, Any;
    IMAGE_EDITING_SOFTWARE: String = 42043, "ImageEditingSoftware", Ascii, Any;
    METADATA_EDITING_SOFTWARE: String = 42044, "MetadataEditingSoftware", Ascii, Any;
    COMPOSITE_IMAGE: u16 = 42080, "CompositeImage", Short, ONE, default: Number(0), meaning: COMPOSITES;
    SOURCE_IMAGE_NUMBER_OF_COMPOSITE_IMAGE: [u16; 2] = 42081, "SourceImageNumberOfCompositeImage", Short, Exactly(2);
    SOURCE_EXPOSURE_TIMES_OF_COMPOSITE_IMAGE: Vec<u8> = 42082, "SourceExposureTimesOfCompositeImage", Undefined, Any;
    GAMMA: Rational = 42240, "Gamma", Rational, ONE;
}

const SENSITIVITY_TYPES: Meaning = Codes(&[
    (0, "unknown"),
    (1, "standard output sensitivity"),
    (2, "recommended exposure index"),
    (3, "ISO speed"),
    (4, "standard output sensitivity and recommended exposure index"),
    (5, "standard output sensitivity and ISO speed"),
    (6, "recommended exposure index and ISO speed"),
    (7, "standard output sensitivity, recommended exposure index and ISO speed"),
]);
const COMPONENTS: Meaning = Codes(&[(0, "absent"), (1, "Y"), (2, "Cb"), (3, "Cr"), (4, "R"), (5, "G"), (6, "B")]);
const METERING_MODES: Meaning = Codes(&[
    (0, "unknown"),
    (1, "average"),
    (2, "centre-weighted average"),
    (3, "spot"),
    (4, "multi-spot"),
    (5, "pattern"),
    (6, "partial"),
    (255, "other"),
]);
pub(super) const LIGHT_SOURCES: Meaning = Codes(&[
    (0, "unknown"),
    (1, "daylight"),
    (2, "fluorescent"),
    (3, "tungsten"),
    (4, "flash"),
    (9, "fine weather"),
    (10, "cloudy"),
    (11, "shade"),
    (12, "daylight fluorescent"),
    (13, "day white fluorescent"),
    (14, "cool white fluorescent"),
    (15, "white fluorescent"),
    (16, "warm white fluorescent"),
    (17, "illuminant A"),
    (18, "illuminant B"),
    (19, "illuminant C"),
    (20, "D55"),
    (21, "D65"),
    (22, "D75"),
    (23, "D50"),
    (24, "ISO studio tungsten"),
    (255, "other"),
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
    (64, 64, "red-eye reduction"),
]);
const SENSORS: Meaning = Codes(&[
    (1, "undefined"),
    (2, "one-chip colour area"),
    (3, "two-chip colour area"),
    (4, "three-chip colour area"),
    (5, "colour sequential area"),
    (7, "trilinear"),
    (8, "colour sequential linear"),
]);
const FILE_SOURCES: Meaning = Codes(&[(0, "other"), (1, "film scanner"), (2, "print scanner"), (3, "digital camera")]);
const EXPOSURE_MODES: Meaning = Codes(&[(0, "automatic"), (1, "manual"), (2, "automatic bracket")]);
const SCENES: Meaning = Codes(&[(0, "standard"), (1, "landscape"), (2, "portrait"), (3, "night")]);
const GAINS: Meaning =
    Codes(&[(0, "none"), (1, "low gain up"), (2, "high gain up"), (3, "low gain down"), (4, "high gain down")]);
const HARDNESSES: Meaning = Codes(&[(0, "normal"), (1, "soft"), (2, "hard")]);
const DISTANCES: Meaning = Codes(&[(0, "unknown"), (1, "macro"), (2, "close"), (3, "distant")]);
const COMPOSITES: Meaning =
    Codes(&[(0, "unknown"), (1, "not a composite"), (2, "composite"), (3, "composite made while shooting")]);
