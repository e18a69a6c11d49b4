//! The numbers of `ferrotiff.h`.

/// A status: the call did what was asked.
pub const FTIFF_OK: i32 = 0;
/// The file is damaged or is not TIFF.
pub const FTIFF_ERROR_FORMAT: i32 = 1;
/// The file or the request is valid, but needs something that this library lacks.
pub const FTIFF_ERROR_UNSUPPORTED: i32 = 2;
/// Reading or writing failed.
pub const FTIFF_ERROR_IO: i32 = 3;
/// A limit of `FTIFFOpenOptions` was reached, or memory ran out.
pub const FTIFF_ERROR_LIMIT: i32 = 4;
/// The call is wrong: a NULL pointer, a short buffer, a value out of range, a closed file.
pub const FTIFF_ERROR_USAGE: i32 = 5;
/// The progress callback asked to stop.
pub const FTIFF_ERROR_CANCELLED: i32 = 6;
/// A fault in this library.
pub const FTIFF_ERROR_INTERNAL: i32 = 7;
/// There is no such tag, child, page or item.
pub const FTIFF_ERROR_NOT_FOUND: i32 = 8;

/// A mode: read a file. Like libtiff's "r".
pub const FTIFF_READ: u32 = 0;
/// Start a file, replacing any that is there. Like "w".
pub const FTIFF_CREATE: u32 = 1;
/// Add, change and remove pages of a file that exists. Like "r+".
pub const FTIFF_UPDATE: u32 = 2;
/// Like `FTIFF_UPDATE`, but a missing or empty file is started, and libtiff's calls begin at a new directory. Like "a".
pub const FTIFF_APPEND: u32 = 3;
/// For `FTIFFOpen` only: start a file that takes the path's place when it is closed with a page in it. Until then the
/// old file is untouched, and may be the one that is being read. `FTIFFDiscard` removes the new one.
pub const FTIFF_REPLACE: u32 = 4;

/// For `threads`: one for each core.
pub const FTIFF_THREADS_AUTO: i32 = -1;

/// A byte order: the machine's.
pub const FTIFF_ORDER_NATIVE: u32 = 0;
/// "II".
pub const FTIFF_ORDER_LITTLE: u32 = 1;
/// "MM".
pub const FTIFF_ORDER_BIG: u32 = 2;

/// A size class: classic TIFF. Passing 4 GB is an error that leaves the earlier pages whole.
pub const FTIFF_SIZE_CLASSIC: u32 = 0;
/// BigTIFF.
pub const FTIFF_SIZE_BIG: u32 = 1;
/// Classic, unless the file passes 4 GB. Only the writing calls of this header make it BigTIFF: `TIFFWriteScanline`,
/// `TIFFWriteDirectory` and libtiff's other calls fail at 4 GB while the file is still classic.
pub const FTIFF_SIZE_BIG_IF_NEEDED: u32 = 2;

/// A family, which is a kind of directory with tag numbers of its own: a page or a SubIFD.
pub const FTIFF_FAMILY_IMAGE: u32 = 0;
/// The child under `TIFFTAG_EXIFIFD`.
pub const FTIFF_FAMILY_EXIF: u32 = 1;
/// The child under `TIFFTAG_GPSIFD`.
pub const FTIFF_FAMILY_GPS: u32 = 2;
/// An Exif directory's child under `TIFFTAG_INTEROPERABILITYIFD`.
pub const FTIFF_FAMILY_INTEROPERABILITY: u32 = 3;

/// In place of a field type such as `TIFF_SHORT`: the type that the tag's standard gives it.
pub const FTIFF_TYPE_AUTO: u32 = 0;

/// The channels of a decoded pixel: red, green, blue and alpha.
pub const FTIFF_CHANNELS_RGBA: u32 = 0;
/// Red, green and blue.
pub const FTIFF_CHANNELS_RGB: u32 = 1;
/// Gray, with 0 for black.
pub const FTIFF_CHANNELS_GRAY: u32 = 2;
/// Gray and alpha.
pub const FTIFF_CHANNELS_GRAY_ALPHA: u32 = 3;
/// Cyan, magenta, yellow and black, with 0 for no ink.
pub const FTIFF_CHANNELS_CMYK: u32 = 4;
/// The page's own samples, scaled to the depth but not interpreted. Palette indices keep their values.
pub const FTIFF_CHANNELS_NATIVE: u32 = 5;

/// The depth of a decoded sample: `uint8_t`.
pub const FTIFF_DEPTH_U8: u32 = 0;
/// `uint16_t`, in the machine's byte order.
pub const FTIFF_DEPTH_U16: u32 = 1;
/// `float`, nominally 0 to 1.
pub const FTIFF_DEPTH_F32: u32 = 2;

/// A flag of `FTIFFFormat`: colours are multiplied by alpha. Otherwise alpha is straight.
pub const FTIFF_PREMULTIPLIED: u32 = 1;
/// Apply the Orientation tag, so that the first pixel is the picture's top left one.
pub const FTIFF_UPRIGHT: u32 = 2;
/// Convert to sRGB through the page's ICC profile or, lacking one, its colorimetry tags. Inks stay as they are in CMYK.
pub const FTIFF_SRGB: u32 = 4;

/// A flag of `FTIFFCodecOptions`: `level` holds a level.
pub const FTIFF_CODEC_LEVEL: u32 = 1;
/// Group 3 rows may be coded against the row above.
pub const FTIFF_CODEC_FAX_2D: u32 = 2;
/// Group 3 EOL codes end on a byte boundary.
pub const FTIFF_CODEC_FAX_FILL_BITS: u32 = 4;
/// The caller's samples are YCbCr where a JPEG page's are. Otherwise they are RGB.
pub const FTIFF_CODEC_JPEG_YCBCR: u32 = 8;
/// Each JPEG segment has all its tables, and there is no JPEGTables tag.
pub const FTIFF_CODEC_JPEG_OWN_TABLES: u32 = 16;
/// WebP is lossless.
pub const FTIFF_CODEC_WEBP_LOSSLESS: u32 = 32;
/// The caller's SGI Log and PixarLog samples are `float`, whatever the tags say.
pub const FTIFF_CODEC_LOG_FLOAT: u32 = 64;

/// For `rows_per_strip` in `FTIFFCopyOptions`: strips of a height that suits the codec.
pub const FTIFF_ROWS_AUTO: u32 = 0xFFFFFFFF;
/// For `threshold` in `FTIFFCopyOptions`: each page gets the level that best parts its ink from its paper.
pub const FTIFF_THRESHOLD_AUTO: u32 = 0xFFFFFFFF;

/// A flag of `FTIFFCopyOptions`: instead of one compression, Group 4 for bilevel images and Deflate for the rest.
pub const FTIFF_COPY_AUTO_COMPRESSION: u32 = 1;
/// Tile each page, and follow it with overviews. `FTIFFCopyImage` makes them its SubIFDs.
pub const FTIFF_COPY_PYRAMID: u32 = 2;
/// Write a pyramid as a cloud-optimized GeoTIFF. It is for `FTIFFCopyFile` into an empty file.
pub const FTIFF_COPY_CLOUD_OPTIMIZED: u32 = 4;
/// `width` and `height` are bounds: a larger page is reduced, in proportion, to fit them.
pub const FTIFF_COPY_FIT: u32 = 8;
