//! The choices that shape a picture.

use std::path::PathBuf;

use crate::{Channels, ColorManagement, Depth, Error, Geometry, PixelFormat, Result};

/// Which of a page's images to show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageChoice {
    /// The page's own image, unless that is a camera's thumbnail or a final page's preview. Then it is the camera's
    /// main image, or the composed page.
    #[default]
    Main,
    /// The page's own image, whatever it is.
    Own,
    /// One of [`Page::sub_pages`](crate::Page::sub_pages), counted from 0.
    SubImage(usize),
}

/// Which sample values become black and white, for measurements such as heights.
///
/// Pixels without data become transparent: those that are NaN or infinite, or have the value of GDAL_NODATA.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stretch {
    /// The page's least and greatest value. Finding them takes a pass over the page.
    Extremes,
    /// These two values. Those beyond them are clipped.
    Between(f64, f64),
}

/// How to make a [`Picture`](super::Picture).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PictureOptions {
    /// Which image of the page to show.
    pub image: ImageChoice,
    /// The channels. By default they are gray or RGB, with alpha if the page has any, or a mask.
    ///
    /// Without alpha, the picture lies on white paper. [`Channels::Native`] is refused.
    pub channels: Option<Channels>,
    /// The type of the samples. By default they have 16 bits if the page's have more than 8.
    pub depth: Option<Depth>,
    /// Whether the default channels are without alpha.
    pub opaque: bool,
    /// Crops, rotates and resizes the picture. The crop counts the page's own pixels, even if they are not square.
    pub geometry: Geometry,
    /// Whether a reduced picture is made from the smallest overview that is large enough, which is much faster.
    pub use_overviews: bool,
    /// Reduces the picture, in proportion, until it is no wider and no higher than this. Nothing is enlarged.
    pub max_size: Option<(u32, u32)>,
    /// Whether to leave pixels that are not square as they are. Otherwise the coarser side gets more pixels.
    pub stored_aspect: bool,
    /// Whether to leave the colours as the page's ICC profile or tags describe them, and not convert them to sRGB.
    pub own_colors: bool,
    /// The sample values that become black and white. By default those of the samples' type do.
    pub stretch: Option<Stretch>,
    /// The rendering intent, and the profile for CMYK.
    pub management: ColorManagement,
    /// Whether damaged data and missing components are warnings rather than errors.
    pub keep_going: bool,
    /// The folder with the components of a final page. Without one, they are all missing.
    pub folder: Option<PathBuf>,
    /// Whether [`for_each_band`](super::Picture::for_each_band) may read the file on another thread while a band is
    /// being taken. It does so only if the file was opened with several threads.
    pub own_thread: bool,
}

impl PictureOptions {
    pub(super) fn check(&self) -> Result<()> {
        if self.channels == Some(Channels::Native) {
            return Err(Error::usage("a picture is gray, RGB or CMYK, and cannot have the native channels"));
        }
        if self.max_size.is_some_and(|(width, height)| width == 0 || height == 0) {
            return Err(Error::usage("the largest size of a picture must be above 0"));
        }
        match self.stretch {
            Some(Stretch::Between(black, white)) if !(white - black).is_normal() => {
                Err(Error::usage(format!("stretching needs two different numbers, not {black} and {white}")))
            }
            _ => Ok(()),
        }
    }

    /// The largest size, if the whole picture may be reduced to it from the start.
    pub(super) fn early_max_size(&self) -> Option<(u32, u32)> {
        self.max_size.filter(|_| self.geometry.is_empty())
    }

    /// The picture's format, for an image whose plainest one is `natural`. `has_holes` adds alpha to that.
    pub(super) fn format(&self, natural: PixelFormat, has_holes: bool) -> PixelFormat {
        let has_alpha = has_holes || matches!(natural.channels, Channels::GrayAlpha | Channels::Rgba);
        let channels = self.channels.unwrap_or(match (natural.channels, has_alpha && !self.opaque) {
            (Channels::Gray | Channels::GrayAlpha, false) => Channels::Gray,
            (Channels::Gray | Channels::GrayAlpha, true) => Channels::GrayAlpha,
            (_, false) => Channels::Rgb,
            (_, true) => Channels::Rgba,
        });
        let format = PixelFormat::new(channels, self.depth.unwrap_or(natural.depth)).upright();
        if self.own_colors { format } else { format.in_srgb() }
    }
}
