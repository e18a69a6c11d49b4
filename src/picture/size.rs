//! How many pixels a picture has, and how large they are (TIFF 6.0 section 7, XResolution and YResolution).

use super::{PictureOptions, warn};
use crate::geometry::swapped_if;
use crate::profile::it::{Composer, resolution_of};
use crate::{Geometry, Page, Resize, Result, tags};

/// Resolutions that differ by less than this factor differ by rounding, and blurring the picture would gain nothing.
const LEAST_ASPECT: f64 = 1.005;
/// No device makes pixels longer than this, so one of the resolutions is then wrong.
const MOST_ASPECT: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    pub pixels: (u32, u32),
    /// Pixels an inch.
    pub resolution: Option<(f64, f64)>,
}

impl Size {
    /// The size of an image's picture, which is upright.
    pub fn of(page: &Page, options: &PictureOptions) -> Self {
        let directory = page.directory();
        let mut resolution = resolution_of(directory);
        // DNG states the shape of a sensor's pixels apart from the resolution.
        let scale = directory.get(tags::DEFAULT_SCALE).and_then(|scale| Some(scale.real(1)? / scale.real(0)?));
        let scale = scale.filter(|&scale| scale.is_normal() && scale > 0.0 && scale != 1.0);
        let mut tallness = scale.or(resolution.map(|(across, down)| across / down)).unwrap_or(1.0);
        if tallness.max(tallness.recip()) > MOST_ASPECT {
            let message = "the resolutions across and down are too far apart to be true, so pixels are taken as square";
            warn(page, "resolution-implausible", message);
            (tallness, resolution) = (1.0, None);
        }
        let stored = (page.layout().width, page.layout().height);
        let inches = resolution.filter(|_| directory.integer(tags::RESOLUTION_UNIT) != Some(1));
        let inches = inches.map(|(across, _)| (f64::from(stored.0) / across, f64::from(stored.1) * tallness / across));
        let enlarge = |side: u32, factor: f64| match factor < LEAST_ASPECT || options.stored_aspect {
            true => side,
            false => (f64::from(side) * factor).round() as u32,
        };
        let whole = (enlarge(stored.0, tallness.recip()), enlarge(stored.1, tallness));
        let (whole, inches) = match directory.integer(tags::ORIENTATION) {
            Some(5..=8) => ((whole.1, whole.0), inches.map(|(across, down)| (down, across))),
            _ => (whole, inches),
        };
        let pixels = options.early_max_size().map_or(whole, |most| fit(whole, most));
        Self {
            pixels,
            resolution: inches.map(|inches| (f64::from(pixels.0) / inches.0, f64::from(pixels.1) / inches.1)),
        }
    }

    /// The size after the geometry. This one is that of a whole picture which is decoded at the size `decoded`.
    pub fn reshaped(self, decoded: (u32, u32), options: &PictureOptions) -> Result<Self> {
        let geometry = options.geometry;
        if geometry.is_empty() {
            return Ok(self);
        }
        let part = Geometry { resize: None, ..geometry }.scaled(decoded, self.pixels)?.size_after(self.pixels)?;
        let resized = geometry.resize.map_or(Ok(part), |resize| resize.size_after(part))?;
        let pixels = options.max_size.map_or(resized, |most| fit(resized, most));
        let scaled = |resolution: f64, new: u32, old: u32| resolution * f64::from(new) / f64::from(old);
        let resolution = self.resolution.map(|resolution| swapped_if(geometry.is_sideways(), resolution));
        let resolution = resolution.map(|(x, y)| (scaled(x, pixels.0, part.0), scaled(y, pixels.1, part.1)));
        Ok(Self { pixels, resolution })
    }

    pub fn composed(composer: &Composer) -> Self {
        Self { pixels: (composer.width(), composer.height()), resolution: Some(composer.resolution()) }
    }
}

/// The largest size within `most` that keeps the proportions. Nothing is enlarged.
pub(super) fn fit(size: (u32, u32), most: (u32, u32)) -> (u32, u32) {
    Resize::Within(most.0, most.1).size_after(size).unwrap_or(size)
}
