//! The description of JPEG.

use crate::codec::{Loss, Scheme, Setup, StripHeight};
use crate::container::Directory;
use crate::tags::{self, Compression};

/// No header is longer than this, since it holds at most 255 pieces of an ICC profile and little else.
pub(crate) const MOST_HEADER_BYTES: u64 = 17 << 20;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[
    JPEG,
    Scheme { compression: Compression::BIO_FORMATS_JPEG, name: "bio-formats-jpeg", ..ONLY_READ },
    Scheme { compression: Compression::DNG_JPEG, name: "dng-jpeg", ..ONLY_READ },
];

/// The same data under another number.
const ONLY_READ: Scheme = Scheme {
    decoder: if cfg!(feature = "dngjpeg") { JPEG.decoder } else { None },
    encoder: None,
    block_size: None,
    ..JPEG
};

const JPEG: Scheme = Scheme {
    decoder: Some(super::decoder),
    encoder: Some(super::encode::encoder),
    loss: Loss::Blocks,
    is_lossless_with: |options| options.jpeg.lossless_predictor.is_some(),
    quality: |options| options.jpeg.lossless_predictor.is_none().then_some(&mut options.jpeg.quality),
    follows_fill_order: false,
    tags: &[tags::JPEG_TABLES],
    read_tags,
    native_samples: true,
    converts_ycbcr: true,
    // Strips hold whole rows of the tallest unit, which is four blocks high.
    strip_height: StripHeight::MultipleOf(32),
    block_size: Some(8),
    has_jpeg_frames: true,
    records_height: true,
    invents_missing_rows: true,
    ..Scheme::new(Compression::JPEG, "jpeg")
};

pub(in crate::codec) fn read_tags(directory: &Directory, setup: &mut Setup) {
    setup.jpeg_tables = directory.get(tags::JPEG_TABLES).map(|tables| {
        // The budget does not count this copy, so its size is bounded.
        let tables = tables.as_bytes();
        tables[..tables.len().min(MOST_HEADER_BYTES as usize)].into()
    });
}
