//! Tags in common use beyond TIFF 6.0: Adobe's technical notes, fax, embedded metadata, SGI, Pixar, GeoTIFF and GDAL.

use super::Count::{Any, Between, Exactly, PerSample};
use super::DefaultValue::Number;
use super::ReadOnly;
use super::info::Meaning::{Codes, Flags};
use super::info::{Meaning, ONE, table};
use super::rational::SRational;

table! {
    impl Tag for Image;

    COLOR_RESPONSE_UNIT: u16 = 300, "ColorResponseUnit", Short, ONE;
    BAD_FAX_LINES: u32 = 326, "BadFaxLines", Long | Short, ONE;
    CLEAN_FAX_DATA: u16 = 327, "CleanFaxData", Short, ONE, meaning: FAX_STATES;
    CONSECUTIVE_BAD_FAX_LINES: u32 = 328, "ConsecutiveBadFaxLines", Long | Short, ONE;
    SUB_IFDS = 330, "SubIFDs", Long | Ifd | Ifd8 | Long8, Any;
    CLIP_PATH: Vec<u8> = 343, "ClipPath", Byte, Any;
    X_CLIP_PATH_UNITS: u32 = 344, "XClipPathUnits", Long | SLong, ONE;
    Y_CLIP_PATH_UNITS: u32 = 345, "YClipPathUnits", Long | SLong, ONE;
    INDEXED: u16 = 346, "Indexed", Short, ONE, default: Number(0),
        meaning: Codes(&[(0, "not indexed"), (1, "indexed")]);
    JPEG_TABLES: Vec<u8>, ReadOnly = 347, "JPEGTables", Undefined, Any;
    OPI_PROXY: u16 = 351, "OPIProxy", Short, ONE, default: Number(0),
        meaning: Codes(&[(0, "not a proxy"), (1, "proxy of a finer image")]);
    GLOBAL_PARAMETERS_IFD = 400, "GlobalParametersIFD", Ifd | Long | Ifd8 | Long8, ONE;
    PROFILE_TYPE: u32 = 401, "ProfileType", Long, ONE, meaning: Codes(&[(0, "unspecified"), (1, "Group 3 fax")]);
    FAX_PROFILE: u8 = 402, "FaxProfile", Byte, ONE, meaning: FAX_PROFILES;
    CODING_METHODS: u32 = 403, "CodingMethods", Long, ONE, meaning: CODING_FLAGS;
    VERSION_YEAR: [u8; 4] = 404, "VersionYear", Byte, Exactly(4);
    MODE_NUMBER: u8 = 405, "ModeNumber", Byte, ONE;
    DECODE: Vec<SRational> = 433, "Decode", SRational, Any;
    IMAGE_BASE_COLOR: Vec<u16> = 434, "ImageBaseColor", Short, PerSample;
    T82_OPTIONS: u32, ReadOnly = 435, "T82Options", Long, ONE, default: Number(0);
    STRIP_ROW_COUNTS = 559, "StripRowCounts", Long, Any;
    XMP: Vec<u8> = 700, "XMP", Byte | Undefined, Any;
    RATING: u16 = 18246, "Rating", Short, ONE;
    RATING_PERCENT: u16 = 18249, "RatingPercent", Short, ONE;
    IMAGE_ID: String = 32781, "ImageID", Ascii, Any;
    WANG_ANNOTATION: Vec<u8> = 32932, "WangAnnotation", Byte | Undefined, Any;
    MATTEING = 32995, "Matteing", Short, ONE;
    DATA_TYPE = 32996, "DataType", Short, PerSample, meaning: DATA_TYPES;
    IMAGE_DEPTH: u32, ReadOnly = 32997, "ImageDepth", Long | Short, ONE, default: Number(1);
    TILE_DEPTH: u32, ReadOnly = 32998, "TileDepth", Long | Short, ONE, default: Number(1);
    IMAGE_FULL_WIDTH: u32 = 33300, "ImageFullWidth", Long, ONE;
    IMAGE_FULL_LENGTH: u32 = 33301, "ImageFullLength", Long, ONE;
    TEXTURE_FORMAT: String = 33302, "TextureFormat", Ascii, Any;
    TEXTURE_WRAP_MODES: String = 33303, "TextureWrapModes", Ascii, Any;
    FIELD_OF_VIEW_COTANGENT: f32 = 33304, "FieldOfViewCotangent", Float, ONE;
    MATRIX_WORLD_TO_SCREEN: [f32; 16] = 33305, "MatrixWorldToScreen", Float, Exactly(16);
    MATRIX_WORLD_TO_CAMERA: [f32; 16] = 33306, "MatrixWorldToCamera", Float, Exactly(16);
    MODEL_PIXEL_SCALE: [f64; 3] = 33550, "ModelPixelScale", Double, Exactly(3);
    IPTC = 33723, "IPTC", Long | Ascii | Undefined | Byte, Any;
    INTERGRAPH_MATRIX: Vec<f64> = 33920, "IntergraphMatrix", Double, Between(16, 17);
    MODEL_TIEPOINT: Vec<f64> = 33922, "ModelTiepoint", Double, Any;
    MODEL_TRANSFORMATION: [f64; 16] = 34264, "ModelTransformation", Double, Exactly(16);
    PHOTOSHOP: Vec<u8> = 34377, "Photoshop", Byte | Undefined, Any;
    EXIF_IFD = 34665, "ExifIFD", Long | Ifd | Ifd8 | Long8, ONE;
    ICC_PROFILE: Vec<u8> = 34675, "ICCProfile", Undefined, Any;
    IMAGE_LAYER: [u32; 2] = 34732, "ImageLayer", Long | Short, Exactly(2);
    GEO_KEY_DIRECTORY: Vec<u16> = 34735, "GeoKeyDirectory", Short, Any;
    GEO_DOUBLE_PARAMS: Vec<f64> = 34736, "GeoDoubleParams", Double, Any;
    GEO_ASCII_PARAMS: String = 34737, "GeoAsciiParams", Ascii, Any;
    GPS_IFD = 34853, "GPSInfo", Long | Ifd | Ifd8 | Long8, ONE;
    FAX_RECV_PARAMS: u32 = 34908, "FaxRecvParams", Long, ONE;
    FAX_SUB_ADDRESS: String = 34909, "FaxSubAddress", Ascii, Any;
    FAX_RECV_TIME: u32 = 34910, "FaxRecvTime", Long, ONE;
    FAX_DCS: String = 34911, "FaxDcs", Ascii, Any;
    STONITS: f64 = 37439, "StoNits", Double, ONE;
    IMAGE_SOURCE_DATA: Vec<u8> = 37724, "ImageSourceData", Undefined, Any;
    XP_TITLE: Vec<u8> = 40091, "XPTitle", Byte, Any;
    XP_COMMENT: Vec<u8> = 40092, "XPComment", Byte, Any;
    XP_AUTHOR: Vec<u8> = 40093, "XPAuthor", Byte, Any;
    XP_KEYWORDS: Vec<u8> = 40094, "XPKeywords", Byte, Any;
    XP_SUBJECT: Vec<u8> = 40095, "XPSubject", Byte, Any;
    INTEROPERABILITY_IFD = 40965, "InteroperabilityIFD", Long | Ifd | Ifd8 | Long8, ONE;
    GDAL_METADATA: String = 42112, "GDALMetadata", Ascii, Any;
    GDAL_NODATA: String = 42113, "GDALNoData", Ascii, Any;
    PRINT_IMAGE_MATCHING: Vec<u8> = 50341, "PrintImageMatching", Undefined, Any;
    LERC_PARAMETERS: Vec<u32>, ReadOnly = 50674, "LercParameters", Long, Any;
    RPC_COEFFICIENTS: [f64; 92] = 50844, "RPCCoefficients", Double, Exactly(92);
    TIFF_RSID: String = 50908, "TIFF_RSID", Ascii, Any;
    GEO_METADATA: Vec<u8> = 50909, "GeoMetadata", Byte, Any;
}

const FAX_STATES: Meaning = Codes(&[(0, "clean"), (1, "bad lines regenerated"), (2, "bad lines left")]);
const FAX_PROFILES: Meaning = Codes(&[(0, "none"), (1, "S"), (2, "F"), (3, "J"), (4, "C"), (5, "L"), (6, "M")]);
const CODING_FLAGS: Meaning = Flags(&[
    (1, 1, "unspecified"),
    (2, 2, "T.4 one-dimensional"),
    (4, 4, "T.4 two-dimensional"),
    (8, 8, "T.6"),
    (16, 16, "JBIG"),
    (32, 32, "JPEG"),
    (64, 64, "colour JBIG"),
]);
const DATA_TYPES: Meaning =
    Codes(&[(0, "undefined"), (1, "signed integer"), (2, "unsigned integer"), (3, "floating point")]);
