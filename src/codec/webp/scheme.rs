//! The description of WebP.

use crate::codec::{Loss, Scheme, StripHeight};
use crate::tags::Compression;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "webp")]
    decoder: Some(super::decoder),
    #[cfg(feature = "webp")]
    encoder: Some(super::encoder),
    loss: Loss::Blocks,
    // Unless it is exact, the lossless format drops the colour of transparent pixels.
    is_lossless_with: |options| options.webp.lossless && options.webp.exact,
    quality: |options| (!options.webp.lossless).then_some(&mut options.webp.quality),
    // Strips hold whole macroblocks.
    strip_height: StripHeight::MultipleOf(32),
    records_height: true,
    ..Scheme::new(Compression::WEBP, "webp")
}];
