//! The description of old-style JPEG.

use crate::codec::{Loss, Scheme, jpeg};
use crate::tags::{self, Compression};

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    decoder: Some(jpeg::decoder),
    loss: Loss::Blocks,
    follows_fill_order: false,
    tags: &[
        tags::JPEG_PROC,
        tags::JPEG_INTERCHANGE_FORMAT,
        tags::JPEG_INTERCHANGE_FORMAT_LENGTH,
        tags::JPEG_RESTART_INTERVAL,
        tags::JPEG_LOSSLESS_PREDICTORS,
        tags::JPEG_POINT_TRANSFORMS,
        tags::JPEG_Q_TABLES,
        tags::JPEG_DC_TABLES,
        tags::JPEG_AC_TABLES,
    ],
    read_tags: jpeg::read_tags,
    native_samples: true,
    has_jpeg_frames: true,
    is_scattered: true,
    invents_missing_rows: true,
    ..Scheme::new(Compression::OLD_JPEG, "old-jpeg")
}];
