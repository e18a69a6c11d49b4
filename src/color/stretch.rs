//! Shows measurements, such as heights, by spreading a range of their values from black to white.

use super::Description;
use super::band::Band;
use super::model::Model;
use super::numbers::Loader;
use super::run::{RUN, Run};
use crate::image::{Page, Progress};
use crate::tags::{self, Photometric};
use crate::{Error, ErrorKind, Result};

/// Programs mark missing data with the largest 32-bit float, and round it in many ways when they write it as text.
const LARGEST_MEASUREMENT: f64 = 3.4e38;
/// A longer GDAL_NODATA is not parsed, since no number needs that much text.
const LONGEST_NUMBER: usize = 1 << 10;

/// Maps the colour samples of a page to 0 to 1, and tells which pixels have no data.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretcher {
    least: f64,
    greatest: f64,
    /// The value that stands for no data, and how far rounding to the samples' type may have moved it.
    no_data: Option<(f64, f64)>,
    colors: usize,
    /// Whether any pixel may lack data.
    pub has_voids: bool,
}

impl Stretcher {
    /// Spreads `least` to `greatest`. It is `None` if the samples are codes, such as palette indices, and not amounts.
    pub fn new(page: &Page, (least, greatest): (f64, f64)) -> Result<Option<Self>> {
        let page = page.for_colors()?;
        let description = Description::new(page.layout(), page.directory(), &page.container().budget);
        let (model, ranges) = Model::new(&description)?;
        let is_code = matches!(description.photometric, Photometric::CFA | Photometric::LINEAR_RAW)
            || matches!(model, Model::Palette(_) | Model::YCbCr(_) | Model::Lab(..) | Model::Lightness);
        let kind = description.sample_types[0];
        let precision = match kind.bits {
            16 if kind.is_float() => 0.5f64.powi(11),
            24 if kind.is_float() => 0.5f64.powi(17),
            32 if kind.is_float() => 0.5f64.powi(24),
            _ => 0.0,
        };
        let text = page.directory().text(tags::GDAL_NODATA).filter(|text| text.len() <= LONGEST_NUMBER);
        let no_data = text.and_then(|text| str::from_utf8(text).ok()?.trim().replace(',', ".").parse::<f64>().ok());
        let no_data = no_data.filter(|value| value.is_finite()).map(|value| (value, value.abs() * precision));
        let has_voids = no_data.is_some() || kind.is_float();
        Ok((!is_code).then_some(Self { least, greatest, no_data, colors: ranges.len(), has_voids }))
    }

    /// Reads the whole page, and narrows the range to its least and greatest value. Damaged rows do not count.
    pub fn measure(mut self, page: &Page, progress: &mut Progress) -> Result<Self> {
        let page = page.for_colors()?;
        let description = Description::new(page.layout(), page.directory(), &page.container().budget);
        let (mut band, mut loader) = (Band::new(&page), Loader::new(&description.sample_types, description.budget)?);
        let (width, height) = (page.layout().width, page.layout().height);
        (self.least, self.greatest, self.has_voids) = (f64::INFINITY, f64::NEG_INFINITY, false);
        for y in 0..height {
            band.cover(&(0..width), y..y + 1, height)?;
            for first in (0..width as usize).step_by(RUN).filter(|_| band.damage.is_none()) {
                let numbers = loader.read_exactly(band.row(y as usize), first, RUN.min(width as usize - first));
                numbers.chunks_exact(description.sample_types.len()).for_each(|pixel| self.include(pixel));
            }
            if y % 32 == 31 && !progress(f64::from(y) / f64::from(height)) {
                return Err(Error::new(ErrorKind::Cancelled, "reading was cancelled"));
            }
        }
        Ok(self)
    }

    #[inline]
    fn include(&mut self, pixel: &[f64]) {
        let mut has_data = false;
        for &value in &pixel[..self.colors] {
            if self.is_data(value) {
                (self.least, self.greatest, has_data) = (self.least.min(value), self.greatest.max(value), true);
            }
        }
        self.has_voids |= !has_data;
    }

    #[inline]
    fn is_data(&self, value: f64) -> bool {
        value.abs() < LARGEST_MEASUREMENT && self.no_data.is_none_or(|(none, error)| (value - none).abs() > error)
    }

    /// The values that become black and white, unless the page has no data at all.
    pub fn range(&self) -> Option<(f64, f64)> {
        self.least.is_finite().then_some((self.least, self.greatest))
    }

    /// Does what [`Loader::load`] does, with the colours stretched. The last run gets 1 where a pixel has data, else 0.
    pub(super) fn load(&self, loader: &mut Loader, row: &[u8], first: usize, count: usize, runs: &mut [Run]) {
        let numbers = loader.read_exactly(row, first, count);
        let Some((coverage, runs)) = runs.split_last_mut() else { return };
        let scale = if self.least == self.greatest { 0.0 } else { (self.greatest - self.least).recip() };
        for (x, pixel) in numbers.chunks_exact(numbers.len() / count).enumerate() {
            coverage[x] = f32::from(pixel[..self.colors].iter().any(|&value| self.is_data(value)));
            for (sample, (run, &value)) in runs.iter_mut().zip(pixel).enumerate() {
                run[x] = match sample < self.colors {
                    true if self.is_data(value) => ((value - self.least) * scale) as f32,
                    true => 0.0,
                    false => value as f32,
                };
            }
        }
    }
}
