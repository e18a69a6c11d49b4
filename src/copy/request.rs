//! Works out what the options of a copy mean for one image.

use super::pyramid::{REDUCED, is_mask, subfile_type};
use super::separation::{self, Separation};
use super::threshold::{self, Threshold};
use super::{CopyOptions, recode};
use crate::codec::{Loss, SampleMeaning, Scheme};
use crate::container::{Container, Directory};
use crate::geometry::{Mapping, swapped_if};
use crate::image::{Layout, Page, Tiling};
use crate::tags::{self, Orientation, Photometric, Planar, Predictor, SampleFormat};
use crate::{Error, Result, Warnings};

const PYRAMID_TILE: u32 = 256;
/// Larger tiles save a remote client requests.
const CLOUD_TILE: u32 = 512;
const LARGEST_KEPT_TILE: u32 = 1024;
/// Lossy data that has to be encoded again, although nobody asked for that, should lose little.
const UNASKED_QUALITY: i32 = 90;

/// The page that an image belongs to. Its masks, overviews and thumbnails change as it does.
#[derive(Clone)]
pub(super) struct Subject {
    pub page: Page,
    /// The image that the geometry refers to: the page's own, or the main image below a camera's thumbnail.
    full: Page,
    orientation: Orientation,
}

fn size_of(page: &Page) -> (u32, u32) {
    (page.layout().width, page.layout().height)
}

fn orientation_of(page: &Page) -> Option<Orientation> {
    page.directory().integer(tags::ORIENTATION).map(Orientation)
}

fn upright_size(page: &Page, Orientation(code): Orientation) -> (u32, u32) {
    swapped_if(matches!(code, 5..=8), size_of(page))
}

impl Subject {
    pub fn new(page: &Page) -> Result<Self> {
        let below = if subfile_type(page) & REDUCED != 0 { page.sub_pages()? } else { Vec::new() };
        let full = below.into_iter().find(|image| subfile_type(image) == 0).unwrap_or_else(|| page.clone());
        let orientation = orientation_of(&full).or(orientation_of(page)).unwrap_or(Orientation(1));
        Ok(Self { page: page.clone(), full, orientation })
    }

    /// What the geometry does to `image`, which is the subject or belongs to it.
    fn mapping_of(&self, image: &Page, options: &CopyOptions) -> Result<Option<Mapping>> {
        if options.geometry.is_empty() {
            return Ok(None);
        }
        let orientation = orientation_of(image).unwrap_or(self.orientation);
        let sizes = (upright_size(&self.full, self.orientation), upright_size(image, orientation));
        Mapping::new(&options.geometry.scaled(sizes.0, sizes.1)?, size_of(image), orientation).map(Some)
    }

    pub fn mapping(&self, options: &CopyOptions) -> Result<Option<Mapping>> {
        self.mapping_of(&self.full, options)
    }
}

/// The changes to one image.
pub(super) struct Request {
    /// Only its compression and layout count, and those have been chosen where the caller left them open.
    pub options: CopyOptions,
    pub mapping: Option<Mapping>,
    pub threshold: Option<Threshold>,
    pub separation: Option<Separation>,
    pub has_pyramid: bool,
    /// Whether the image's own data is copied as it is.
    pub keeps_data: bool,
}

impl Request {
    /// `is_root` says that the image is on the main chain.
    pub fn new(
        (page, is_root): (&Page, bool),
        subject: Option<&Subject>,
        target: &Container,
        asked: &CopyOptions,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let (layout, mut options) = (page.layout(), asked.clone());
        if asked.auto_compression && asked.compression.is_some() {
            return Err(Error::usage("a compression cannot be both named and chosen automatically"));
        }
        let mapping = subject.map(|subject| subject.mapping_of(page, asked)).transpose()?.flatten();
        let threshold = asked.threshold.filter(|_| !threshold::is_bilevel(layout) && !is_mask(page));
        let is_tiled = asked.builds_pyramid() && is_root;
        let has_pyramid = is_tiled && subject.is_some_and(|subject| size_of(&subject.page) == size_of(page));
        let separation = Separation::of(page, asked, warnings)?;
        let changes_pixels =
            threshold.is_some() || separation.is_some() || mapping.is_some_and(|mapping| mapping.moves_pixels());
        if changes_pixels || is_tiled {
            check_can_change(page, threshold.is_some())?;
        }
        if threshold.is_some() {
            options.predictor.get_or_insert(Predictor::NONE);
        }
        if separation.is_some() && layout.predictor == Predictor::FLOATING_POINT && asked.compression.is_some() {
            options.predictor.get_or_insert(Predictor::NONE);
        }
        if is_tiled {
            choose_tiles(layout, &mut options)?;
        }
        let is_stuck = is_tiled && layout.scheme().is_scattered;
        let keeps_data = !changes_pixels && !is_stuck && !recode::is_needed(page, target, &options)?;
        let mut request = Self { options, mapping, threshold, separation, has_pyramid, keeps_data };
        if asked.compression.is_none() && (changes_pixels || is_tiled || asked.auto_compression) && has_data(page)? {
            request.choose_compression(layout, warnings);
        }
        if !layout.is_tiled() && (changes_pixels || request.options.compression != asked.compression) {
            request.options.tiling.get_or_insert(Tiling::Strips { rows: 0 });
        }
        Ok(request)
    }

    fn choose_compression(&mut self, layout: &Layout, warnings: &mut Warnings) {
        let (scheme, is_rendered, options) = (layout.scheme(), self.is_rendered(), &mut self.options);
        let (compression, predictor) = match (self.threshold, &self.separation) {
            (Some(_), _) => Scheme::fitting(Photometric::MIN_IS_WHITE, 1, Some(1), SampleFormat::UNSIGNED),
            (_, Some(separation)) => separation.compression(layout, options.auto_compression),
            (None, None) => {
                let bits = layout.mixed_bits.is_none().then_some(layout.bits);
                Scheme::fitting(layout.photometric, layout.samples, bits, layout.format)
            }
        };
        let is_lossy = scheme.loss() == Loss::Blocks;
        let can_go_on = scheme.can_write() && (!is_lossy || layout.bits == 8);
        let prefers_fitting = options.auto_compression && !(self.keeps_data && is_lossy) && !has_own_meaning(layout);
        if is_rendered || prefers_fitting || !can_go_on {
            // Group 4 has no settings, so encoding it again would gain nothing.
            let is_done = compression == layout.compression && !scheme.takes_predictor();
            self.keeps_data &= is_done || !prefers_fitting || !scheme.can_read();
            options.compression = Some(compression);
            options.predictor =
                options.predictor.filter(|_| Scheme::or_unknown(compression).takes_predictor()).or(Some(predictor));
        } else if is_lossy {
            options.compression = Some(layout.compression);
            if scheme.set_quality(&mut options.codec, UNASKED_QUALITY).is_ok() && !self.keeps_data {
                let message = format_args!(
                    "{} data is encoded again, which loses detail; name a compression to choose",
                    layout.compression
                );
                warnings.warn("encoded-again", message);
            }
        }
    }

    /// The fields of `page`, as the geometry leaves them.
    pub fn new_fields(&self, page: &Page, is_root: bool, warnings: &mut Warnings) -> Directory {
        let (mut directory, is_in_cloud) = (page.directory().clone(), self.options.cloud_optimized && is_root);
        // These tags lead to the image's own data in old-style JPEG, and otherwise to a thumbnail.
        let is_own_data = page.layout().scheme().is_scattered;
        if is_own_data && !self.keeps_data || is_in_cloud {
            let old_jpeg = tags::JPEG_PROC..=tags::JPEG_AC_TABLES;
            if old_jpeg.filter_map(|tag| directory.remove(tag)).count() > 0 && !is_own_data {
                warnings.warn("not-copied", "a cloud-optimized file has no place for the page's JPEG thumbnail");
            }
        }
        if let Some(press) = &self.options.management.cmyk_profile {
            separation::assign(page, &mut directory, press);
        }
        self.mapping.inspect(|mapping| mapping.follow(&mut directory, warnings));
        directory
    }

    /// Whether the new samples are made from the page's colours, and not from its samples.
    pub fn is_rendered(&self) -> bool {
        self.threshold.is_some() || self.separation.is_some()
    }

    pub fn moves_pixels(&self) -> bool {
        self.mapping.is_some_and(|mapping| mapping.moves_pixels())
    }
}

/// Whether the samples mean something only under their own compression.
fn has_own_meaning(layout: &Layout) -> bool {
    matches!(layout.photometric, Photometric::LOG_L | Photometric::LOG_LUV)
        || layout.scheme().meaning != SampleMeaning::AsTagged
}

/// The directories of a TIFF/IT final page only describe images that are in other files.
pub(super) fn has_data(page: &Page) -> Result<bool> {
    let layout = page.layout();
    Ok(layout.segment_count() > 1 || layout.scheme().is_scattered || !page.extent(0)?.is_absent())
}

fn check_can_change(page: &Page, is_rendered: bool) -> Result<()> {
    let (layout, refusal) =
        (page.layout(), "cannot be cropped, turned, resized, thresholded, separated or given overviews");
    let is_raw = matches!(layout.photometric, Photometric::CFA | Photometric::LINEAR_RAW);
    if layout.depth > 1 {
        Err(Error::unsupported(format!("a volume {refusal}")))
    } else if is_raw && !is_rendered {
        Err(Error::unsupported(format!("a camera's raw data {refusal}: convert it to a picture first")))
    } else if !layout.is_tiled() && !has_data(page)? {
        Err(Error::usage(format!("an image whose pixels are not in the file {refusal}")))
    } else {
        Ok(())
    }
}

fn choose_tiles(layout: &Layout, options: &mut CopyOptions) -> Result<()> {
    let side = if options.cloud_optimized { CLOUD_TILE } else { PYRAMID_TILE };
    let suits = |width: u32, height| width == height && width.is_multiple_of(16) && width <= LARGEST_KEPT_TILE;
    options.tiling = match (options.tiling, layout.tiling) {
        (Some(Tiling::Strips { .. }), _) => return Err(Error::usage("a pyramid is made of tiles, not of strips")),
        (Some(tiles), _) => Some(tiles),
        (None, tiles @ Tiling::Tiles { width, height, .. }) if suits(width, height) => Some(tiles),
        (None, _) => Some(Tiling::Tiles { width: side, height: side, depth: 1 }),
    };
    // Slide viewers read no planes. A raster of many bands is better off with them.
    if layout.samples <= 4 {
        options.planar.get_or_insert(Planar::CHUNKY);
    }
    Ok(())
}
