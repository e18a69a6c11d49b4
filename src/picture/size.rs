//! How many pixels a picture has, and how large they are (TIFF 6.0 section 7, XResolution and YResolution).

use super::{PictureOptions, warn};
use crate::profile::it::{Composer, resolution_of};
use crate::{Page, tags};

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
        let pixels = options.max_size.map_or(whole, |most| fit(whole, most));
        Self {
            pixels,
            resolution: inches.map(|inches| (f64::from(pixels.0) / inches.0, f64::from(pixels.1) / inches.1)),
        }
    }

    pub fn composed(composer: &Composer) -> Self {
        Self { pixels: (composer.width(), composer.height()), resolution: Some(composer.resolution()) }
    }
}

/// The largest size within `most` that keeps the proportions. Nothing is enlarged.
pub(super) fn fit((width, height): (u32, u32), most: (u32, u32)) -> (u32, u32) {
    let scale = (f64::from(most.0) / f64::from(width)).min(f64::from(most.1) / f64::from(height)).min(1.0);
    let side = |side: u32| (f64::from(side) * scale).round().max(1.0) as u32;
    (side(width), side(height))
}
