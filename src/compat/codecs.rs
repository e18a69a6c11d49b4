//! The compression schemes as libtiff's interface lists them.

use std::ffi::CStr;

use super::fields::Fields;
use crate::codec::Scheme;
use crate::image::geometry::stated_subsampling;
use crate::tags::{self, Compression, Photometric};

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

fn is_named(compression: Compression) -> bool {
    NAMES.iter().any(|&(named, _)| named == compression)
}

/// Whether the scheme is among those names and in this build.
pub(crate) fn is_built_in(scheme: u16) -> bool {
    is_named(Compression(scheme)) && Scheme::or_unknown(Compression(scheme)).can_read()
}

/// Whether the scheme is among those names, but not in this build.
pub(super) fn is_left_out(compression: Compression) -> bool {
    is_named(compression) && !Scheme::or_unknown(compression).can_read()
}

/// A bound on how many times smaller a scheme makes a segment.
#[derive(Clone, Copy)]
enum Ratio {
    Fixed(u64),
    /// A row may take a single bit.
    RowWidth,
    /// A block of 64 samples may take two bits.
    Blocks,
}

/// The bounds that libtiff states, by which its callers refuse files.
const RATIOS: [(Compression, Ratio); 13] = [
    (Compression::NONE, Ratio::Fixed(1)),
    (Compression::PACKBITS, Ratio::Fixed(64)),
    (Compression::CCITT_RLE, Ratio::Fixed(250)),
    (Compression::CCITT_RLE_WORD, Ratio::Fixed(250)),
    (Compression::GROUP3, Ratio::Fixed(250)),
    (Compression::GROUP4, Ratio::RowWidth),
    (Compression::JPEG, Ratio::Blocks),
    (Compression::DEFLATE, Ratio::Fixed(1032)),
    (Compression::OLD_DEFLATE, Ratio::Fixed(1032)),
    (Compression::PIXTIFF_DEFLATE, Ratio::Fixed(1032)),
    (Compression::LZW, Ratio::Fixed(1400)),
    (Compression::PIXARLOG, Ratio::Fixed(4128)),
    (Compression::LZMA, Ratio::Fixed(7000)),
];

/// What `TIFFGetMaxCompressionRatio` gives. 0 stands for no known bound.
pub(crate) fn max_ratio(fields: &mut Fields) -> u64 {
    let (geometry, compression, directory) = (fields.geometry(), fields.compression(), fields.directory());
    let Some(&(_, ratio)) = RATIOS.iter().find(|&&(listed, _)| listed == compression) else { return 0 };
    let is_ycbcr = directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0);
    let per_block = if geometry.bits == 12 { 384 } else { 256 };
    match ratio {
        Ratio::Fixed(ratio) => ratio,
        Ratio::RowWidth => if geometry.is_tiled { geometry.tile[0] } else { geometry.image[0] }.into(),
        Ratio::Blocks if !is_ycbcr || geometry.is_planar || geometry.samples != 3 => per_block,
        Ratio::Blocks if stated_subsampling(directory) == [2, 2] => 2 * per_block,
        Ratio::Blocks => 0,
    }
}
