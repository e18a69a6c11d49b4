//! The tags that TIFF/IT (ISO 12639) adds.

use super::Count::{Any, Exactly};
use super::DefaultValue::{Number, SampleRange, Text};
use super::ReadOnly;
use super::info::Meaning::{Codes, Flags};
use super::info::{Meaning, ONE, table};

table! {
    impl Tag for Image;

    SITE: String = 34016, "Site", Ascii, Any;
    COLOR_SEQUENCE: String = 34017, "ColorSequence", Ascii, Any, default: Text("CMYK");
    IT8_HEADER: String = 34018, "IT8Header", Ascii, Any;
    RASTER_PADDING: u16, ReadOnly = 34019, "RasterPadding", Short, ONE, default: Number(0), meaning: PADDINGS;
    BITS_PER_RUN_LENGTH: u16, ReadOnly = 34020, "BitsPerRunLength", Short, ONE, default: Number(8);
    BITS_PER_EXTENDED_RUN_LENGTH: u16, ReadOnly = 34021, "BitsPerExtendedRunLength", Short, ONE, default: Number(16);
    COLOR_TABLE: Vec<u8> = 34022, "ColorTable", Byte, Any;
    IMAGE_COLOR_INDICATOR: u8 = 34023, "ImageColorIndicator", Byte, ONE, default: Number(0), meaning: COLOR_INDICATORS;
    BACKGROUND_COLOR_INDICATOR: u8 = 34024, "BackgroundColorIndicator", Byte, ONE, default: Number(0),
        meaning: COLOR_INDICATORS;
    IMAGE_COLOR_VALUE: Vec<u8> = 34025, "ImageColorValue", Byte, Any;
    BACKGROUND_COLOR_VALUE: Vec<u8> = 34026, "BackgroundColorValue", Byte, Any;
    PIXEL_INTENSITY_RANGE: [u16; 2] = 34027, "PixelIntensityRange", Byte | Short, Exactly(2), default: SampleRange;
    TRANSPARENCY_INDICATOR: u8 = 34028, "TransparencyIndicator", Byte, ONE, default: Number(0), meaning: TRANSPARENCIES;
    COLOR_CHARACTERIZATION: String = 34029, "ColorCharacterization", Ascii, Any;
    HC_USAGE: u32 = 34030, "HCUsage", Long, ONE, meaning: USAGE_FLAGS;
    TRAP_INDICATOR: u8 = 34031, "TrapIndicator", Byte, ONE, default: Number(1),
        meaning: Codes(&[(0, "not trapped"), (1, "trapped")]);
    CMYK_EQUIVALENT: Vec<u16> = 34032, "CMYKEquivalent", Byte | Short, Any;
}

const PADDINGS: Meaning =
    Codes(&[(0, "none"), (1, "to 2 bytes"), (2, "to 4 bytes"), (9, "to 512 bytes"), (10, "to 1024 bytes")]);
const COLOR_INDICATORS: Meaning = Codes(&[(0, "not given"), (1, "given"), (2, "transparent")]);
const TRANSPARENCIES: Meaning = Codes(&[(0, "opaque"), (1, "zero is transparent")]);
const USAGE_FLAGS: Meaning = Flags(&[(1, 1, "continuous tone"), (2, 2, "line art"), (4, 4, "trapping")]);
