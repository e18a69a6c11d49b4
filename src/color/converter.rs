//! Converts rows of a band to the chosen format, by the fastest method that gives the right result.

use super::band::Band;
use super::camera::SensorLevels;
use super::chroma::ChromaUpsampler;
use super::mosaic::Mosaic;
use super::numbers::Loader;
use super::pipeline::Pipeline;
use super::shortcut::Shortcut;
use super::{Channels, Description, PixelFormat, Rendering, Stretcher};
use crate::tags::Photometric;
use crate::{Result, Warnings};

pub(super) struct RowConverter {
    pub pipeline: Pipeline,
    loader: Loader,
    strategy: Strategy,
}

enum Strategy {
    Shortcut(Shortcut),
    Plain,
    /// Linear raw samples, which are first scaled between their black and white levels.
    Raw(Vec<SensorLevels>),
    Stretched(Stretcher),
    Chroma(Box<ChromaUpsampler>),
    Mosaic(Box<Mosaic>),
}

impl RowConverter {
    /// Makes a converter for an image whose width and height are `size`.
    pub fn new(
        description: &Description,
        size: (u32, u32),
        format: PixelFormat,
        rendering: &Rendering,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut loader = Loader::new(&description.sample_types, description.budget)?;
        let mut pipeline = Pipeline::new(description, format, rendering, warnings)?;
        let interpreted = format.channels != Channels::Native;
        if let Some(stretcher) = description.stretcher {
            return Ok(Self { pipeline, loader, strategy: Strategy::Stretched(stretcher) });
        }
        let strategy = match description.photometric {
            Photometric::CFA if interpreted => Strategy::Mosaic(Box::new(Mosaic::new(description, size)?)),
            Photometric::LINEAR_RAW if interpreted => {
                let colors = if description.sample_types.len() >= 3 { 3 } else { 1 };
                Strategy::Raw((0..colors).map(|sample| SensorLevels::new(description, sample)).collect())
            }
            _ if description.subsampling != (1, 1) => {
                Strategy::Chroma(Box::new(ChromaUpsampler::new(description, size)))
            }
            _ => Shortcut::find(description, format, &mut pipeline, &mut loader)?
                .map_or(Strategy::Plain, Strategy::Shortcut),
        };
        Ok(Self { pipeline, loader, strategy })
    }

    /// How many pixels the band needs on every side of those that are converted.
    pub fn reach(&self) -> u32 {
        match &self.strategy {
            Strategy::Chroma(_) => ChromaUpsampler::REACH,
            Strategy::Mosaic(mosaic) => mosaic.reach(),
            Strategy::Shortcut(_) | Strategy::Plain | Strategy::Raw(_) | Strategy::Stretched(_) => 0,
        }
    }

    /// Whether the page's rows are in the chosen format already.
    pub fn changes_nothing(&self) -> bool {
        matches!(self.strategy, Strategy::Shortcut(Shortcut::Copy))
    }

    /// Fills `out` with the pixels of row `y` from column `left`.
    pub fn convert(&mut self, band: &Band, left: usize, y: usize, out: &mut [u8]) -> Result<()> {
        let Self { pipeline, loader, strategy } = self;
        let row = band.row(y);
        match strategy {
            Strategy::Shortcut(shortcut) => {
                shortcut.convert(row, out);
                Ok(())
            }
            Strategy::Plain => pipeline.convert(out, |first, count, runs| loader.load(row, first, count, runs)),
            Strategy::Raw(levels) => pipeline.convert(out, |first, count, runs| {
                loader.load(row, first, count, runs);
                levels.iter().zip(runs).for_each(|(levels, run)| levels.apply(left + first, y, run));
            }),
            Strategy::Stretched(stretcher) => {
                pipeline.convert(out, |first, count, runs| stretcher.load(loader, row, first, count, runs))
            }
            Strategy::Chroma(chroma) => {
                chroma.prepare(band, loader, y)?;
                pipeline.convert(out, |first, count, runs| chroma.load(left + first, y, count, runs))
            }
            Strategy::Mosaic(mosaic) => {
                mosaic.prepare(band, loader, y)?;
                pipeline.convert(out, |first, count, runs| mosaic.load(left + first, y, count, runs))
            }
        }
    }
}
