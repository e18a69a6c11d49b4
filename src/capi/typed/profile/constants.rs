//! The numbers of the checker, TIFF/IT and TIFF/EP.

/// A profile of the checker: TIFF/EP or TIFF/IT if the file's tags indicate one, and otherwise TIFF 6.0 or BigTIFF.
pub const FTIFF_PROFILE_AUTO: u32 = 0;
/// Part 1 of TIFF 6.0, which every reader takes.
pub const FTIFF_PROFILE_BASELINE: u32 = 1;
/// All of TIFF 6.0, with Technical Note 2.
pub const FTIFF_PROFILE_TIFF6: u32 = 2;
/// TIFF/EP (ISO 12234-2).
pub const FTIFF_PROFILE_EP: u32 = 3;
/// TIFF/IT (ISO 12639) at its full level. The next two are its other levels.
pub const FTIFF_PROFILE_IT: u32 = 4;
pub const FTIFF_PROFILE_IT_P1: u32 = 5;
pub const FTIFF_PROFILE_IT_P2: u32 = 6;

/// A flag of `FTIFFCheck`: read no image data.
pub const FTIFF_CHECK_TAGS_ONLY: u32 = 1;

/// A type of TIFF/IT file: a colour continuous-tone picture.
pub const FTIFF_IT_CT: u32 = 1;
/// Colour line work: runs of numbers in a colour table.
pub const FTIFF_IT_LW: u32 = 2;
/// High-resolution continuous tone: runs of whole pixels.
pub const FTIFF_IT_HC: u32 = 3;
/// A monochrome continuous-tone picture.
pub const FTIFF_IT_MP: u32 = 4;
/// A binary picture.
pub const FTIFF_IT_BP: u32 = 5;
/// Binary line work.
pub const FTIFF_IT_BL: u32 = 6;
/// Screened data: one bitmap for each ink.
pub const FTIFF_IT_SD: u32 = 7;
/// A final page, which places other files.
pub const FTIFF_IT_FP: u32 = 8;

/// A flag of `FTIFFITColors`, for HC: a sample of 0 lets the image beneath show in that ink.
pub const FTIFF_IT_ZERO_IS_TRANSPARENT: u32 = 1;

/// The bytes of a composed pixel: a tint of each ink. Cyan, magenta, yellow and black come first.
pub const FTIFF_OUTPUT_SEPARATIONS: u32 = 0;
/// Cyan, magenta, yellow and black, with spot inks printed in their equivalents.
pub const FTIFF_OUTPUT_CMYK: u32 = 1;
/// Red, green and blue for a proof: sRGB, through the page's ICC profile or a component's, if there is one.
pub const FTIFF_OUTPUT_RGB: u32 = 2;

/// A flag of `FTIFFComposeOptions`: go on without the components that are not found.
pub const FTIFF_COMPOSE_SKIP_MISSING: u32 = 1;

/// An image of a TIFF/EP frame: the one at full resolution.
pub const FTIFF_FRAME_MAIN: u32 = 0;
/// The one at reduced resolution.
pub const FTIFF_FRAME_THUMBNAIL: u32 = 1;

/// The coding of a frame's main image: none.
pub const FTIFF_CODING_UNCOMPRESSED: u32 = 0;
/// Baseline JPEG, for samples of 8 bits. RGB is stored as YCbCr.
pub const FTIFF_CODING_JPEG: u32 = 1;
/// Lossless JPEG, for samples of 2 to 16 bits.
pub const FTIFF_CODING_LOSSLESS_JPEG: u32 = 2;

/// A flag of `FTIFFFrameOptions`: mandatory camera data that is missing becomes "unknown", and is no error.
pub const FTIFF_FRAME_FILL_UNKNOWN: u32 = 1;
