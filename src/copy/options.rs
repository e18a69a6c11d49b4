//! What a copy changes.

use super::Threshold;
use crate::codec::{CodecOptions, Scheme};
use crate::color::ColorManagement;
use crate::geometry::Geometry;
use crate::image::Tiling;
use crate::tags::{Compression, Photometric, Planar, Predictor, SampleFormat};

/// What a copy changes. By default nothing does, and the compressed bytes are copied as they are.
///
/// The changes apply to the images in SubIFDs too. One of those, or a mask or a thumbnail, that the new codec cannot
/// take is copied unchanged, with a warning.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CopyOptions {
    /// Compress anew, even if the scheme is the page's own. JPEG stores RGB as YCbCr, and is read back as RGB.
    pub compression: Option<Compression>,
    /// Instead of one compression, give each image the lossless one that suits it: Group 4 if it is bilevel, and
    /// otherwise Deflate with a predictor. Lossy data stays as it is if it can.
    pub auto_compression: bool,
    /// Another predictor. Otherwise the page keeps its own if the scheme takes one.
    pub predictor: Option<Predictor>,
    /// Other strips or tiles. Strips of 0 rows get a height that suits the scheme.
    pub tiling: Option<Tiling>,
    /// Another arrangement of the samples.
    pub planar: Option<Planar>,
    /// The settings of the scheme that is written.
    pub codec: CodecOptions,
    /// Crop, rotate and resize each page. Its masks and overviews follow, and so do the tags that give its size and place.
    pub geometry: Geometry,
    /// Make each page black and white, after the geometry. It gets Group 4 unless a compression is named.
    pub threshold: Option<Threshold>,
    /// With a [`cmyk_profile`](ColorManagement::cmyk_profile), separate each colour page for that press, and embed the
    /// profile. Gray pages stay as they are.
    pub management: ColorManagement,
    /// Tile each page, and follow it with new overviews, each half the size of the one before, down to one tile.
    pub pyramid: bool,
    /// Write a pyramid in the layout of a cloud-optimized GeoTIFF. The copy must be all that the new file holds.
    pub cloud_optimized: bool,
}

impl CopyOptions {
    /// The scheme that a level or a quality is for: the named one, or the one that an automatic choice gives to colour.
    pub fn leading_scheme(&self) -> Option<&'static Scheme> {
        let automatic = || Scheme::fitting(Photometric::RGB, 3, Some(8), SampleFormat::UNSIGNED).0;
        self.compression.or(self.auto_compression.then(automatic)).and_then(Scheme::of)
    }

    pub(crate) fn builds_pyramid(&self) -> bool {
        self.pyramid || self.cloud_optimized
    }

    /// Whether the copy has images that the original has not, rather than the same ones stored in another way.
    pub(crate) fn makes_new_images(&self) -> bool {
        !self.geometry.is_empty()
            || self.threshold.is_some()
            || self.management.cmyk_profile.is_some()
            || self.builds_pyramid()
    }

    /// The options for a mask or a thumbnail that cannot be stored as these say. It must still follow its page.
    pub(super) fn for_unsuited_image(&self) -> Self {
        let Self { geometry, threshold, pyramid, cloud_optimized, .. } = *self;
        let tiling = self.tiling.filter(|_| self.builds_pyramid());
        Self {
            geometry,
            threshold,
            pyramid,
            cloud_optimized,
            tiling,
            management: self.management.clone(),
            ..Self::default()
        }
    }
}
