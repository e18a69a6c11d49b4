//! Takes the rows of an image through the geometry and the threshold, to its encoder and its pyramid.

use super::Meter;
use super::pixels::Samples;
use super::threshold::{self, Histogram, Threshold};
use crate::Result;
use crate::geometry::{Mapping, Reshaper};
use crate::image::Page;
use crate::sample::{PixelForm, RowSink};

/// The work on the pixels of one image.
#[derive(Clone, Copy)]
pub(super) struct Reshaping {
    pub mapping: Mapping,
    pub threshold: Option<Threshold>,
}

impl Reshaping {
    /// The work is counted in pixels that are read and pixels that are written.
    pub fn pixels(&self) -> f64 {
        let (region, (width, height)) = (self.mapping.region, self.mapping.scaled);
        let passes = if self.threshold == Some(Threshold::Auto) { 2.0 } else { 1.0 };
        passes * f64::from(region.width) * f64::from(region.height) + f64::from(width) * f64::from(height)
    }

    /// Gives `sink` the new rows. `form` is that of `samples`.
    pub fn run(
        &self,
        page: &Page,
        samples: &mut Samples,
        form: &PixelForm,
        meter: &mut Meter,
        sink: &mut RowSink,
    ) -> Result<()> {
        let (region, width, budget) = (self.mapping.region, self.mapping.size().0 as usize, &page.container().budget);
        let (stride, mut reshaper) = (form.row_bytes(region.width), Reshaper::of(self.mapping, form, budget)?);
        let level = match self.threshold {
            None => None,
            Some(Threshold::Level(level)) => Some(level),
            Some(Threshold::Auto) => {
                let mut histogram = Histogram::new();
                samples.each_band(page, region, stride, &mut |band| {
                    histogram.add(band);
                    meter.advance(band.len())
                })?;
                Some(histogram.best_level())
            }
        };
        let mut bits = budget.zeroed(if level.is_some() { width.div_ceil(8) } else { 0 }, "a row")?;
        samples.each_band(page, region, stride, &mut |band| {
            band.chunks(stride).try_for_each(|row| {
                meter.count(region.width as usize)?;
                reshaper.push(row, &mut |row| {
                    level.inspect(|&level| threshold::apply(row, level, &mut bits));
                    sink(if level.is_some() { &bits } else { row })?;
                    meter.count(width)
                })
            })
        })
    }
}
