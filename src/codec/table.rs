//! The one table of compression schemes.

use super::{Decoder, Encoder, Setup};
use crate::Result;
use crate::tags::Compression;

type Maker<T> = fn(&Setup) -> Result<Box<T>>;

/// One value of the Compression tag, and the work that the image layer does around its codec.
#[derive(Debug)]
pub(crate) struct Scheme {
    pub compression: Compression,
    pub decoder: Maker<dyn Decoder>,
    /// `None` for a scheme that is only read.
    pub encoder: Option<Maker<dyn Encoder>>,
    /// The Predictor tag applies.
    pub takes_predictor: bool,
    /// Samples come and go in the machine's byte order, not the file's.
    pub native_samples: bool,
    /// FillOrder 2 reverses the bits of each compressed byte.
    pub follows_fill_order: bool,
    /// The stream records a segment's height, so the encoder must be told it before the first row.
    pub records_height: bool,
    /// Each row is coded on its own, so more rows can be added to a finished segment.
    pub has_separate_rows: bool,
}

impl Scheme {
    /// A scheme that sees its pixels as bytes of the file. Others override the fields that differ.
    pub(super) const fn new(
        compression: Compression,
        decoder: Maker<dyn Decoder>,
        encoder: Option<Maker<dyn Encoder>>,
    ) -> Self {
        Self {
            compression,
            decoder,
            encoder,
            takes_predictor: false,
            native_samples: false,
            follows_fill_order: true,
            records_height: false,
            has_separate_rows: false,
        }
    }
}

static FAMILIES: &[&[Scheme]] = &[
    // TIFF 6.0
    super::stored::SCHEMES,
    super::lzw::SCHEMES,
    super::packbits::SCHEMES,
    super::ccitt::SCHEMES,
    super::old_jpeg::SCHEMES,
    // Technical notes
    super::jpeg::SCHEMES,
    #[cfg(feature = "deflate")]
    super::deflate::SCHEMES,
    // TIFF/IT
    super::it::SCHEMES,
    // Registered later
    #[cfg(feature = "next")]
    super::next::SCHEMES,
    #[cfg(feature = "thunderscan")]
    super::thunderscan::SCHEMES,
    #[cfg(feature = "jbig")]
    super::jbig::SCHEMES,
    #[cfg(feature = "lzma")]
    super::lzma::SCHEMES,
    #[cfg(feature = "zstd")]
    super::zstd::SCHEMES,
    #[cfg(feature = "lerc")]
    super::lerc::SCHEMES,
    #[cfg(feature = "pixarlog")]
    super::pixarlog::SCHEMES,
    #[cfg(feature = "sgilog")]
    super::sgilog::SCHEMES,
    #[cfg(feature = "webp")]
    super::webp::SCHEMES,
];

pub(crate) fn find(compression: Compression) -> Option<&'static Scheme> {
    FAMILIES.iter().copied().flatten().find(|scheme| scheme.compression == compression)
}
