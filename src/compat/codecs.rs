//! The compression schemes as libtiff's interface lists them.

use std::ffi::CStr;

use crate::codec::Scheme;
use crate::tags::Compression;

/// The names that libtiff's callers know, in its order.
pub(crate) const NAMES: [(Compression, &CStr); 25] = [
    (Compression::NONE, c"None"),
    (Compression::LZW, c"LZW"),
    (Compression::PACKBITS, c"PackBits"),
    (Compression::THUNDERSCAN, c"ThunderScan"),
    (Compression::NEXT, c"NeXT"),
    (Compression::JPEG, c"JPEG"),
    (Compression::OLD_JPEG, c"Old-style JPEG"),
    (Compression::CCITT_RLE, c"CCITT RLE"),
    (Compression::CCITT_RLE_WORD, c"CCITT RLE/W"),
    (Compression::GROUP3, c"CCITT Group 3"),
    (Compression::GROUP4, c"CCITT Group 4"),
    (Compression::JBIG, c"ISO JBIG"),
    (Compression::OLD_DEFLATE, c"Deflate"),
    (Compression::DEFLATE, c"AdobeDeflate"),
    (Compression::PIXARLOG, c"PixarLog"),
    (Compression::SGILOG, c"SGILog"),
    (Compression::SGILOG24, c"SGILog24"),
    (Compression::LZMA, c"LZMA"),
    (Compression::ZSTD, c"ZSTD"),
    (Compression::WEBP, c"WEBP"),
    (Compression::LERC, c"LERC"),
    (Compression::IT_PADDED, c"IT8 CT padded"),
    (Compression::IT_LINE_WORK, c"IT8 LW"),
    (Compression::IT_HIGH_RESOLUTION, c"IT8 HC"),
    (Compression::PIXTIFF_DEFLATE, c"PixTIFF Deflate"),
];

/// Whether the scheme is among those names and in this build.
pub(crate) fn is_built_in(scheme: u16) -> bool {
    let scheme = Compression(scheme);
    NAMES.iter().any(|&(listed, _)| listed == scheme) && Scheme::or_unknown(scheme).can_read()
}

/// Whether the scheme is among those names, but not in this build.
pub(super) fn is_left_out(compression: Compression) -> bool {
    NAMES.iter().any(|(named, _)| *named == compression) && !is_built_in(compression.0)
}
