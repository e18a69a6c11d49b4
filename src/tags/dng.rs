//! The tags that the Digital Negative specification (DNG) adds, up to version 1.6.

use super::Count::{Any, Exactly, PerSample};
use super::DefaultValue::{Fractions, LargestSample, Number, Numbers};
use super::ReadOnly;
use super::info::Meaning::Codes;
use super::info::{Meaning, ONE, table};
use super::rational::{Rational, SRational};

table! {
    impl Tag for Image;

    DNG_VERSION: [u8; 4] = 50706, "DNGVersion", Byte, Exactly(4);
    DNG_BACKWARD_VERSION: [u8; 4] = 50707, "DNGBackwardVersion", Byte, Exactly(4);
    UNIQUE_CAMERA_MODEL: String = 50708, "UniqueCameraModel", Ascii, Any;
    LOCALIZED_CAMERA_MODEL: String = 50709, "LocalizedCameraModel", Ascii | Byte, Any;
    CFA_PLANE_COLOR: Vec<u8> = 50710, "CFAPlaneColor", Byte, Any, default: Numbers(&[0, 1, 2]),
        meaning: super::ep::FILTER_COLORS;
    CFA_LAYOUT: u16 = 50711, "CFALayout", Short, ONE, default: Number(1), meaning: LAYOUTS;
    LINEARIZATION_TABLE: Vec<u16> = 50712, "LinearizationTable", Short, Any;
    BLACK_LEVEL_REPEAT_DIM: [u16; 2] = 50713, "BlackLevelRepeatDim", Short, Exactly(2), default: Numbers(&[1, 1]);
    BLACK_LEVEL: Vec<Rational> = 50714, "BlackLevel", Rational | Short | Long, Any, default: Number(0);
    BLACK_LEVEL_DELTA_H: Vec<SRational> = 50715, "BlackLevelDeltaH", SRational, Any;
    BLACK_LEVEL_DELTA_V: Vec<SRational> = 50716, "BlackLevelDeltaV", SRational, Any;
    WHITE_LEVEL: Vec<u32> = 50717, "WhiteLevel", Long | Short, PerSample, default: LargestSample;
    DEFAULT_SCALE: [Rational; 2] = 50718, "DefaultScale", Rational, Exactly(2), default: Fractions(&[(1, 1), (1, 1)]);
    DEFAULT_CROP_ORIGIN: [Rational; 2] = 50719, "DefaultCropOrigin", Rational | Short | Long, Exactly(2),
        default: Numbers(&[0, 0]);
    DEFAULT_CROP_SIZE: [Rational; 2] = 50720, "DefaultCropSize", Rational | Short | Long, Exactly(2);
    COLOR_MATRIX_1: Vec<SRational> = 50721, "ColorMatrix1", SRational, Any;
    COLOR_MATRIX_2: Vec<SRational> = 50722, "ColorMatrix2", SRational, Any;
    CAMERA_CALIBRATION_1: Vec<SRational> = 50723, "CameraCalibration1", SRational, Any;
    CAMERA_CALIBRATION_2: Vec<SRational> = 50724, "CameraCalibration2", SRational, Any;
    REDUCTION_MATRIX_1: Vec<SRational> = 50725, "ReductionMatrix1", SRational, Any;
    REDUCTION_MATRIX_2: Vec<SRational> = 50726, "ReductionMatrix2", SRational, Any;
    ANALOG_BALANCE: Vec<Rational> = 50727, "AnalogBalance", Rational, Any;
    AS_SHOT_NEUTRAL: Vec<Rational> = 50728, "AsShotNeutral", Rational | Short, Any;
    AS_SHOT_WHITE_XY: [Rational; 2] = 50729, "AsShotWhiteXY", Rational, Exactly(2);
    BASELINE_EXPOSURE: SRational = 50730, "BaselineExposure", SRational, ONE, default: Number(0);
    BASELINE_NOISE: Rational = 50731, "BaselineNoise", Rational, ONE, default: Number(1);
    BASELINE_SHARPNESS: Rational = 50732, "BaselineSharpness", Rational, ONE, default: Number(1);
    BAYER_GREEN_SPLIT: u32 = 50733, "BayerGreenSplit", Long, ONE, default: Number(0);
    LINEAR_RESPONSE_LIMIT: Rational = 50734, "LinearResponseLimit", Rational, ONE, default: Number(1);
    CAMERA_SERIAL_NUMBER: String = 50735, "CameraSerialNumber", Ascii, Any;
    LENS_INFO: [Rational; 4] = 50736, "LensInfo", Rational, Exactly(4);
    CHROMA_BLUR_RADIUS: Rational = 50737, "ChromaBlurRadius", Rational, ONE;
    ANTI_ALIAS_STRENGTH: Rational = 50738, "AntiAliasStrength", Rational, ONE, default: Number(1);
    SHADOW_SCALE: Rational = 50739, "ShadowScale", Rational, ONE, default: Number(1);
    DNG_PRIVATE_DATA: Vec<u8> = 50740, "DNGPrivateData", Byte, Any;
    MAKER_NOTE_SAFETY: u16 = 50741, "MakerNoteSafety", Short, ONE, default: Number(0),
        meaning: Codes(&[(0, "unsafe"), (1, "safe")]);
    CALIBRATION_ILLUMINANT_1: u16 = 50778, "CalibrationIlluminant1", Short, ONE, default: Number(0),
        meaning: LIGHT_SOURCES;
    CALIBRATION_ILLUMINANT_2: u16 = 50779, "CalibrationIlluminant2", Short, ONE, meaning: LIGHT_SOURCES;
    BEST_QUALITY_SCALE: Rational = 50780, "BestQualityScale", Rational, ONE, default: Number(1);
    RAW_DATA_UNIQUE_ID: [u8; 16] = 50781, "RawDataUniqueID", Byte, Exactly(16);
    ORIGINAL_RAW_FILE_NAME: String = 50827, "OriginalRawFileName", Ascii | Byte, Any;
    ORIGINAL_RAW_FILE_DATA: Vec<u8> = 50828, "OriginalRawFileData", Undefined, Any;
    ACTIVE_AREA: [u32; 4] = 50829, "ActiveArea", Long | Short, Exactly(4);
    MASKED_AREAS: Vec<u32> = 50830, "MaskedAreas", Long | Short, Any;
    AS_SHOT_ICC_PROFILE: Vec<u8> = 50831, "AsShotICCProfile", Undefined, Any;
    AS_SHOT_PRE_PROFILE_MATRIX: Vec<SRational> = 50832, "AsShotPreProfileMatrix", SRational, Any;
    CURRENT_ICC_PROFILE: Vec<u8> = 50833, "CurrentICCProfile", Undefined, Any;
    CURRENT_PRE_PROFILE_MATRIX: Vec<SRational> = 50834, "CurrentPreProfileMatrix", SRational, Any;
    COLORIMETRIC_REFERENCE: u16 = 50879, "ColorimetricReference", Short, ONE, default: Number(0), meaning: REFERENCES;
    CAMERA_CALIBRATION_SIGNATURE: String = 50931, "CameraCalibrationSignature", Ascii | Byte, Any;
    PROFILE_CALIBRATION_SIGNATURE: String = 50932, "ProfileCalibrationSignature", Ascii | Byte, Any;
    EXTRA_CAMERA_PROFILES = 50933, "ExtraCameraProfiles", Long, Any;
    AS_SHOT_PROFILE_NAME: String = 50934, "AsShotProfileName", Ascii | Byte, Any;
    NOISE_REDUCTION_APPLIED: Rational = 50935, "NoiseReductionApplied", Rational, ONE;
    PROFILE_NAME: String = 50936, "ProfileName", Ascii | Byte, Any;
    PROFILE_HUE_SAT_MAP_DIMS: [u32; 3] = 50937, "ProfileHueSatMapDims", Long, Exactly(3);
    PROFILE_HUE_SAT_MAP_DATA_1: Vec<f32> = 50938, "ProfileHueSatMapData1", Float, Any;
    PROFILE_HUE_SAT_MAP_DATA_2: Vec<f32> = 50939, "ProfileHueSatMapData2", Float, Any;
    PROFILE_TONE_CURVE: Vec<f32> = 50940, "ProfileToneCurve", Float, Any;
    PROFILE_EMBED_POLICY: u32 = 50941, "ProfileEmbedPolicy", Long, ONE, default: Number(0), meaning: EMBED_POLICIES;
    PROFILE_COPYRIGHT: String = 50942, "ProfileCopyright", Ascii | Byte, Any;
    FORWARD_MATRIX_1: Vec<SRational> = 50964, "ForwardMatrix1", SRational, Any;
    FORWARD_MATRIX_2: Vec<SRational> = 50965, "ForwardMatrix2", SRational, Any;
    PREVIEW_APPLICATION_NAME: String = 50966, "PreviewApplicationName", Ascii | Byte, Any;
    PREVIEW_APPLICATION_VERSION: String = 50967, "PreviewApplicationVersion", Ascii | Byte, Any;
    PREVIEW_SETTINGS_NAME: String = 50968, "PreviewSettingsName", Ascii | Byte, Any;
    PREVIEW_SETTINGS_DIGEST: [u8; 16] = 50969, "PreviewSettingsDigest", Byte, Exactly(16);
    PREVIEW_COLOR_SPACE: u32 = 50970, "PreviewColorSpace", Long, ONE, meaning: PREVIEW_SPACES;
    PREVIEW_DATE_TIME: String = 50971, "PreviewDateTime", Ascii, Any;
    RAW_IMAGE_DIGEST: [u8; 16] = 50972, "RawImageDigest", Byte, Exactly(16);
    ORIGINAL_RAW_FILE_DIGEST: [u8; 16] = 50973, "OriginalRawFileDigest", Byte, Exactly(16);
    SUB_TILE_BLOCK_SIZE: [u32; 2], ReadOnly = 50974, "SubTileBlockSize", Long | Short, Exactly(2),
        default: Numbers(&[1, 1]);
    ROW_INTERLEAVE_FACTOR: u32, ReadOnly = 50975, "RowInterleaveFactor", Long | Short, ONE, default: Number(1);
    PROFILE_LOOK_TABLE_DIMS: [u32; 3] = 50981, "ProfileLookTableDims", Long, Exactly(3);
    PROFILE_LOOK_TABLE_DATA: Vec<f32> = 50982, "ProfileLookTableData", Float, Any;
    OPCODE_LIST_1: Vec<u8> = 51008, "OpcodeList1", Undefined, Any;
    OPCODE_LIST_2: Vec<u8> = 51009, "OpcodeList2", Undefined, Any;
    OPCODE_LIST_3: Vec<u8> = 51022, "OpcodeList3", Undefined, Any;
    NOISE_PROFILE: Vec<f64> = 51041, "NoiseProfile", Double, Any;
    ORIGINAL_DEFAULT_FINAL_SIZE: [u32; 2] = 51089, "OriginalDefaultFinalSize", Long | Short, Exactly(2);
    ORIGINAL_BEST_QUALITY_FINAL_SIZE: [u32; 2] = 51090, "OriginalBestQualityFinalSize", Long | Short, Exactly(2);
    ORIGINAL_DEFAULT_CROP_SIZE: [Rational; 2] = 51091, "OriginalDefaultCropSize", Rational | Short | Long, Exactly(2);
    PROFILE_HUE_SAT_MAP_ENCODING: u32 = 51107, "ProfileHueSatMapEncoding", Long, ONE, default: Number(0),
        meaning: ENCODINGS;
    PROFILE_LOOK_TABLE_ENCODING: u32 = 51108, "ProfileLookTableEncoding", Long, ONE, default: Number(0),
        meaning: ENCODINGS;
    BASELINE_EXPOSURE_OFFSET: SRational = 51109, "BaselineExposureOffset", SRational | Rational, ONE,
        default: Number(0);
    DEFAULT_BLACK_RENDER: u32 = 51110, "DefaultBlackRender", Long, ONE, default: Number(0),
        meaning: Codes(&[(0, "automatic"), (1, "none")]);
    NEW_RAW_IMAGE_DIGEST: [u8; 16] = 51111, "NewRawImageDigest", Byte, Exactly(16);
    RAW_TO_PREVIEW_GAIN: f64 = 51112, "RawToPreviewGain", Double, ONE;
    DEFAULT_USER_CROP: [Rational; 4] = 51125, "DefaultUserCrop", Rational, Exactly(4), default: Numbers(&[0, 0, 1, 1]);
    DEPTH_FORMAT: u16 = 51177, "DepthFormat", Short, ONE, default: Number(0), meaning: DEPTH_FORMATS;
    DEPTH_NEAR: Rational = 51178, "DepthNear", Rational, ONE;
    DEPTH_FAR: Rational = 51179, "DepthFar", Rational, ONE;
    DEPTH_UNITS: u16 = 51180, "DepthUnits", Short, ONE, default: Number(0),
        meaning: Codes(&[(0, "unknown"), (1, "metres")]);
    DEPTH_MEASURE_TYPE: u16 = 51181, "DepthMeasureType", Short, ONE, default: Number(0), meaning: DEPTH_MEASURES;
    ENHANCE_PARAMS: String = 51182, "EnhanceParams", Ascii, Any;
    PROFILE_GAIN_TABLE_MAP: Vec<u8> = 52525, "ProfileGainTableMap", Undefined, Any;
    SEMANTIC_NAME: String = 52526, "SemanticName", Ascii, Any;
    SEMANTIC_INSTANCE_ID: String = 52528, "SemanticInstanceID", Ascii, Any;
    CALIBRATION_ILLUMINANT_3: u16 = 52529, "CalibrationIlluminant3", Short, ONE, meaning: LIGHT_SOURCES;
    CAMERA_CALIBRATION_3: Vec<SRational> = 52530, "CameraCalibration3", SRational, Any;
    COLOR_MATRIX_3: Vec<SRational> = 52531, "ColorMatrix3", SRational, Any;
    FORWARD_MATRIX_3: Vec<SRational> = 52532, "ForwardMatrix3", SRational, Any;
    ILLUMINANT_DATA_1: Vec<u8> = 52533, "IlluminantData1", Undefined, Any;
    ILLUMINANT_DATA_2: Vec<u8> = 52534, "IlluminantData2", Undefined, Any;
    ILLUMINANT_DATA_3: Vec<u8> = 52535, "IlluminantData3", Undefined, Any;
    MASK_SUB_AREA: [u32; 4] = 52536, "MaskSubArea", Long, Exactly(4);
    PROFILE_HUE_SAT_MAP_DATA_3: Vec<f32> = 52537, "ProfileHueSatMapData3", Float, Any;
    REDUCTION_MATRIX_3: Vec<SRational> = 52538, "ReductionMatrix3", SRational, Any;
    RGB_TABLES: Vec<u8> = 52543, "RGBTables", Undefined, Any;
}

const LIGHT_SOURCES: Meaning = super::exif::LIGHT_SOURCES;
const LAYOUTS: Meaning = Codes(&[
    (1, "rectangular"),
    (2, "staggered layout A"),
    (3, "staggered layout B"),
    (4, "staggered layout C"),
    (5, "staggered layout D"),
    (6, "staggered layout E"),
    (7, "staggered layout F"),
    (8, "staggered layout G"),
    (9, "staggered layout H"),
]);
const REFERENCES: Meaning = Codes(&[(0, "scene-referred"), (1, "output-referred")]);
const EMBED_POLICIES: Meaning =
    Codes(&[(0, "allow copying"), (1, "embed if used"), (2, "never embed"), (3, "no restrictions")]);
const PREVIEW_SPACES: Meaning =
    Codes(&[(0, "unknown"), (1, "gray, gamma 2.2"), (2, "sRGB"), (3, "Adobe RGB"), (4, "ProPhoto RGB")]);
const ENCODINGS: Meaning = Codes(&[(0, "linear"), (1, "sRGB")]);
const DEPTH_FORMATS: Meaning = Codes(&[(0, "unknown"), (1, "linear"), (2, "inverse")]);
const DEPTH_MEASURES: Meaning = Codes(&[(0, "unknown"), (1, "along the optical axis"), (2, "along the ray")]);
