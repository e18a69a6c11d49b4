//! One row of a band to one row of the chosen format, by the quickest way that gives the right result.

use super::band::Band;
use super::camera::Levels;
use super::chroma::Chroma;
use super::mosaic::Mosaic;
use super::numbers::Loader;
use super::pipeline::Pipeline;
use super::shortcut::Shortcut;
use super::{Channels, Description, PixelFormat};
use crate::tags::Photometric;
use crate::{Result, Warnings};

pub(super) struct Converter {
    pub pipeline: Pipeline,
    loader: Loader,
    route: Route,
}

enum Route {
    Shortcut(Shortcut),
    Plain,
    /// A camera's samples, which have levels of their own.
    Raw(Vec<Levels>),
    Chroma(Box<Chroma>),
    Mosaic(Box<Mosaic>),
}

impl Converter {
    /// For an image of the given width and height.
    pub fn new(
        description: &Description,
        size: (u32, u32),
        format: PixelFormat,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut loader = Loader::new(&description.sample_types, description.budget)?;
        let mut pipeline = Pipeline::new(description, format, warnings)?;
        let interpreted = format.channels != Channels::Native;
        let route = match description.photometric {
            Photometric::CFA if interpreted => Route::Mosaic(Box::new(Mosaic::new(description, size)?)),
            Photometric::LINEAR_RAW if interpreted => {
                let colors = if description.sample_types.len() >= 3 { 3 } else { 1 };
                Route::Raw((0..colors).map(|sample| Levels::new(description, sample)).collect())
            }
            _ if description.subsampling != (1, 1) => Route::Chroma(Box::new(Chroma::new(description, size))),
            _ => Shortcut::find(description, format, &mut pipeline, &mut loader)?.map_or(Route::Plain, Route::Shortcut),
        };
        Ok(Self { pipeline, loader, route })
    }

    /// How many pixels the band needs on every side of those that are converted.
    pub fn reach(&self) -> u32 {
        match &self.route {
            Route::Chroma(_) => Chroma::REACH,
            Route::Mosaic(mosaic) => mosaic.reach(),
            Route::Shortcut(_) | Route::Plain | Route::Raw(_) => 0,
        }
    }

    /// Whether the page's rows are in the chosen format already.
    pub fn changes_nothing(&self) -> bool {
        matches!(self.route, Route::Shortcut(Shortcut::Copy))
    }

    /// Fills `out` with the pixels of row `y` from column `left`.
    pub fn convert(&mut self, band: &Band, left: usize, y: usize, out: &mut [u8]) -> Result<()> {
        let Self { pipeline, loader, route } = self;
        let row = band.row(y);
        match route {
            Route::Shortcut(shortcut) => {
                shortcut.convert(row, out);
                Ok(())
            }
            Route::Plain => pipeline.convert(out, |first, count, runs| loader.load(row, first, count, runs)),
            Route::Raw(levels) => pipeline.convert(out, |first, count, runs| {
                loader.load(row, first, count, runs);
                levels.iter().zip(runs).for_each(|(levels, run)| levels.apply(left + first, y, run));
            }),
            Route::Chroma(chroma) => {
                chroma.prepare(band, loader, y)?;
                pipeline.convert(out, |first, count, runs| chroma.load(left + first, y, count, runs))
            }
            Route::Mosaic(mosaic) => {
                mosaic.prepare(band, loader, y)?;
                pipeline.convert(out, |first, count, runs| mosaic.load(left + first, y, count, runs))
            }
        }
    }
}
