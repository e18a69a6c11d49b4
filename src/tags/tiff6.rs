//! The tags of TIFF 6.0 (its Appendix A), with the 64-bit types that BigTIFF allows.

use super::Count::{Any, Exactly, PerSample, PerSegment};
use super::DefaultValue::{Fractions, LargestSample, Number, Numbers, SampleRange};
use super::info::Meaning::{Codes, Flags, Named};
use super::info::{Meaning, ONE, table};
use super::rational::Rational;
use super::{
    Compression, ExtraSample, Orientation, Photometric, Planar, Predictor, ReadOnly, ResolutionUnit, SampleFormat,
};

table! {
    impl Tag for Image;

    NEW_SUBFILE_TYPE: u32 = 254, "NewSubfileType", Long, ONE, default: Number(0), meaning: SUBFILE_FLAGS;
    SUBFILE_TYPE: u16 = 255, "SubfileType", Short, ONE, meaning: SUBFILE_TYPES;
    IMAGE_WIDTH: u32, ReadOnly = 256, "ImageWidth", Long | Short, ONE;
    IMAGE_LENGTH: u32, ReadOnly = 257, "ImageLength", Long | Short, ONE;
    BITS_PER_SAMPLE: Vec<u16>, ReadOnly = 258, "BitsPerSample", Short, PerSample, default: Number(1);
    COMPRESSION: Compression, ReadOnly = 259, "Compression", Short, ONE, default: Number(1),
        meaning: Named(|code| Compression(code).name());
    PHOTOMETRIC_INTERPRETATION: Photometric, ReadOnly = 262, "PhotometricInterpretation", Short, ONE,
        meaning: Named(|code| Photometric(code).name());
    THRESHHOLDING: u16 = 263, "Threshholding", Short, ONE, default: Number(1), meaning: THRESHHOLDINGS;
    CELL_WIDTH: u16 = 264, "CellWidth", Short, ONE;
    CELL_LENGTH: u16 = 265, "CellLength", Short, ONE;
    FILL_ORDER: u16, ReadOnly = 266, "FillOrder", Short, ONE, default: Number(1), meaning: FILL_ORDERS;
    DOCUMENT_NAME: String = 269, "DocumentName", Ascii, Any;
    IMAGE_DESCRIPTION: String = 270, "ImageDescription", Ascii, Any;
    MAKE: String = 271, "Make", Ascii, Any;
    MODEL: String = 272, "Model", Ascii, Any;
    STRIP_OFFSETS = 273, "StripOffsets", Long | Short | Long8, PerSegment;
    ORIENTATION: Orientation = 274, "Orientation", Short, ONE, default: Number(1),
        meaning: Named(|code| Orientation(code).name());
    SAMPLES_PER_PIXEL: u16, ReadOnly = 277, "SamplesPerPixel", Short, ONE, default: Number(1);
    ROWS_PER_STRIP: u32, ReadOnly = 278, "RowsPerStrip", Long | Short, ONE, default: Number(u32::MAX);
    STRIP_BYTE_COUNTS = 279, "StripByteCounts", Long | Short | Long8, PerSegment;
    MIN_SAMPLE_VALUE: Vec<u16> = 280, "MinSampleValue", Short, PerSample, default: Number(0);
    MAX_SAMPLE_VALUE: Vec<u16> = 281, "MaxSampleValue", Short, PerSample, default: LargestSample;
    X_RESOLUTION: Rational = 282, "XResolution", Rational, ONE;
    Y_RESOLUTION: Rational = 283, "YResolution", Rational, ONE;
    PLANAR_CONFIGURATION: Planar, ReadOnly = 284, "PlanarConfiguration", Short, ONE, default: Number(1),
        meaning: Named(|code| Planar(code).name());
    PAGE_NAME: String = 285, "PageName", Ascii, Any;
    X_POSITION: Rational = 286, "XPosition", Rational, ONE;
    Y_POSITION: Rational = 287, "YPosition", Rational, ONE;
    FREE_OFFSETS = 288, "FreeOffsets", Long | Long8, Any;
    FREE_BYTE_COUNTS = 289, "FreeByteCounts", Long | Long8, Any;
    GRAY_RESPONSE_UNIT: u16 = 290, "GrayResponseUnit", Short, ONE, default: Number(2), meaning: RESPONSE_UNITS;
    GRAY_RESPONSE_CURVE: Vec<u16> = 291, "GrayResponseCurve", Short, Any;
    T4_OPTIONS: u32, ReadOnly = 292, "T4Options", Long, ONE, default: Number(0), meaning: T4_FLAGS;
    T6_OPTIONS: u32, ReadOnly = 293, "T6Options", Long, ONE, default: Number(0), meaning: T6_FLAGS;
    RESOLUTION_UNIT: ResolutionUnit = 296, "ResolutionUnit", Short, ONE, default: Number(2), meaning: RESOLUTION_UNITS;
    PAGE_NUMBER: [u16; 2] = 297, "PageNumber", Short, Exactly(2);
    TRANSFER_FUNCTION: Vec<u16> = 301, "TransferFunction", Short, Any;
    SOFTWARE: String = 305, "Software", Ascii, Any;
    DATE_TIME: String = 306, "DateTime", Ascii, Exactly(20);
    ARTIST: String = 315, "Artist", Ascii, Any;
    HOST_COMPUTER: String = 316, "HostComputer", Ascii, Any;
    PREDICTOR: Predictor, ReadOnly = 317, "Predictor", Short, ONE, default: Number(1),
        meaning: Named(|code| Predictor(code).name());
    WHITE_POINT: [Rational; 2] = 318, "WhitePoint", Rational, Exactly(2);
    PRIMARY_CHROMATICITIES: [Rational; 6] = 319, "PrimaryChromaticities", Rational, Exactly(6);
    COLOR_MAP: Vec<u16> = 320, "ColorMap", Short, Any;
    HALFTONE_HINTS: [u16; 2] = 321, "HalftoneHints", Short, Exactly(2);
    TILE_WIDTH: u32, ReadOnly = 322, "TileWidth", Long | Short, ONE;
    TILE_LENGTH: u32, ReadOnly = 323, "TileLength", Long | Short, ONE;
    TILE_OFFSETS = 324, "TileOffsets", Long | Long8, PerSegment;
    TILE_BYTE_COUNTS = 325, "TileByteCounts", Long | Short | Long8, PerSegment;
    INK_SET: u16 = 332, "InkSet", Short, ONE, default: Number(1), meaning: INK_SETS;
    INK_NAMES: Vec<String> = 333, "InkNames", Ascii, Any;
    NUMBER_OF_INKS: u16 = 334, "NumberOfInks", Short, ONE, default: Number(4);
    DOT_RANGE: Vec<u16> = 336, "DotRange", Short | Byte, Any, default: SampleRange;
    TARGET_PRINTER: String = 337, "TargetPrinter", Ascii, Any;
    EXTRA_SAMPLES: Vec<ExtraSample>, ReadOnly = 338, "ExtraSamples", Short, Any,
        meaning: Named(|code| ExtraSample(code).name());
    SAMPLE_FORMAT: Vec<SampleFormat>, ReadOnly = 339, "SampleFormat", Short, PerSample, default: Number(1),
        meaning: Named(|code| SampleFormat(code).name());
    S_MIN_SAMPLE_VALUE: Vec<f64> = 340, "SMinSampleValue",
        Double | Float | Byte | Short | Long | Long8 | SByte | SShort | SLong | SLong8 | Rational, PerSample;
    S_MAX_SAMPLE_VALUE: Vec<f64> = 341, "SMaxSampleValue",
        Double | Float | Byte | Short | Long | Long8 | SByte | SShort | SLong | SLong8 | Rational, PerSample;
    TRANSFER_RANGE: [u16; 6] = 342, "TransferRange", Short, Exactly(6);
    JPEG_PROC = 512, "JPEGProc", Short, ONE, meaning: JPEG_PROCESSES;
    JPEG_INTERCHANGE_FORMAT = 513, "JPEGInterchangeFormat", Long | Long8, ONE;
    JPEG_INTERCHANGE_FORMAT_LENGTH = 514, "JPEGInterchangeFormatLength", Long | Long8, ONE;
    JPEG_RESTART_INTERVAL = 515, "JPEGRestartInterval", Short, ONE;
    JPEG_LOSSLESS_PREDICTORS = 517, "JPEGLosslessPredictors", Short, PerSample;
    JPEG_POINT_TRANSFORMS = 518, "JPEGPointTransforms", Short, PerSample, default: Number(0);
    JPEG_Q_TABLES = 519, "JPEGQTables", Long, PerSample;
    JPEG_DC_TABLES = 520, "JPEGDCTables", Long, PerSample;
    JPEG_AC_TABLES = 521, "JPEGACTables", Long, PerSample;
    YCBCR_COEFFICIENTS: [Rational; 3] = 529, "YCbCrCoefficients", Rational, Exactly(3),
        default: Fractions(&[(299, 1000), (587, 1000), (114, 1000)]);
    YCBCR_SUBSAMPLING: [u16; 2], ReadOnly = 530, "YCbCrSubSampling", Short, Exactly(2), default: Numbers(&[2, 2]);
    YCBCR_POSITIONING: u16 = 531, "YCbCrPositioning", Short, ONE, default: Number(1), meaning: CHROMA_POSITIONS;
    REFERENCE_BLACK_WHITE: [Rational; 6] = 532, "ReferenceBlackWhite", Rational, Exactly(6);
    COPYRIGHT: String = 33432, "Copyright", Ascii, Any;
}

const SUBFILE_FLAGS: Meaning = Flags(&[
    (1, 1, "reduced resolution"),
    (2, 2, "one of several pages"),
    (4, 4, "transparency mask"),
    (8, 8, "TIFF/IT final page or DNG depth map"),
]);
const SUBFILE_TYPES: Meaning = Codes(&[(1, "full resolution"), (2, "reduced resolution"), (3, "one of several pages")]);
const THRESHHOLDINGS: Meaning =
    Codes(&[(1, "no dithering"), (2, "ordered dither or halftone"), (3, "error diffusion")]);
const FILL_ORDERS: Meaning = Codes(&[(1, "highest bit first"), (2, "lowest bit first")]);
const RESPONSE_UNITS: Meaning =
    Codes(&[(1, "tenths"), (2, "hundredths"), (3, "thousandths"), (4, "ten-thousandths"), (5, "hundred-thousandths")]);
const T4_FLAGS: Meaning = Flags(&[
    (1, 0, "one-dimensional"),
    (1, 1, "two-dimensional"),
    (2, 2, "uncompressed mode"),
    (4, 4, "fill bits before EOL"),
]);
const T6_FLAGS: Meaning = Flags(&[(2, 2, "uncompressed mode")]);
pub(super) const RESOLUTION_UNITS: Meaning = Named(|code| ResolutionUnit(code).name());
const INK_SETS: Meaning = Codes(&[(1, "CMYK"), (2, "not CMYK")]);
const JPEG_PROCESSES: Meaning = Codes(&[(1, "baseline"), (14, "lossless")]);
const CHROMA_POSITIONS: Meaning = Codes(&[(1, "centred"), (2, "cosited")]);
