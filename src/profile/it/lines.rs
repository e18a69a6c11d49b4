//! Reads any component of a page as upright lines of runs, and maps their pixels to tints.

use super::press::Press;
use super::{Color, Colors, FileType, Ink, RunReader};
use crate::codec::it::for_each_run;
use crate::color::separations::{tint_within, tone_range};
use crate::limits::Buffer;
use crate::tags::{self, Photometric};
use crate::{Channels, Depth, Page, PixelFormat, PixelReader, Region, Result, Warning};

/// Rows are read in bands of this size. A rotated image gets the larger ones that its reader asks for.
const BAND_BYTES: usize = 256 << 10;

/// How the bytes of a run's pixel become tints.
pub(super) enum TintMap {
    /// The first byte picks a colour.
    Table(Vec<Color>),
    /// Each byte goes through its ink's curve.
    Samples { curves: Vec<[u8; 256]>, zero_is_transparent: bool },
}

pub(super) struct LineReader {
    pub width: u32,
    pub height: u32,
    pub pixel_bytes: usize,
    source: LineSource,
}

enum LineSource {
    Runs(Box<RunReader>),
    Pixels { reader: Box<PixelReader>, band: Buffer, rows: std::ops::Range<u32> },
}

/// The inks of an image, and how its [`LineReader`] give them.
pub(super) fn tint_map_of(page: &Page, press: &Press) -> Result<(Vec<Ink>, TintMap)> {
    let (directory, bits) = (page.directory(), page.layout().bits);
    let colors = Colors::of(directory)?;
    let curve = |range| std::array::from_fn::<_, 256, _>(|sample| tint_within(range, sample as u8));
    let tint_map = match page.layout().photometric {
        _ if press.converts(page) || colors.inks.is_empty() => {
            let curves = vec![curve((0.0, 1.0)); 4];
            return Ok((Ink::process(), TintMap::Samples { curves, zero_is_transparent: false }));
        }
        _ if !colors.table.is_empty() => TintMap::Table(colors.table),
        Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK => {
            let (image, background) = (colors.image_or_black(), colors.background.unwrap_or_default());
            let flip = if page.layout().photometric == Photometric::MIN_IS_BLACK { 255 } else { 0 };
            let color = |intensity: u8| match (bits, intensity ^ flip) {
                (1, 0) => background,
                (_, share) => {
                    let scaled = |tint| ((u32::from(tint) * u32::from(share) + 127) / 255) as u8;
                    Color { tints: image.tints.map(scaled), ..image }
                }
            };
            TintMap::Table(curve(tone_range(directory, tags::PIXEL_INTENSITY_RANGE, 0, bits)).map(color).into())
        }
        _ => TintMap::Samples {
            curves: (0..colors.inks.len())
                .map(|ink| curve(tone_range(directory, tags::DOT_RANGE, ink, bits)))
                .collect(),
            zero_is_transparent: colors.zero_is_transparent,
        },
    };
    Ok((colors.inks, tint_map))
}

impl LineReader {
    pub fn new(page: &Page, press: &Press) -> Result<Self> {
        let layout = page.layout();
        let is_rotated = matches!(page.directory().integer(tags::ORIENTATION), Some(2..=8));
        if FileType::has_runs(page.directory()) {
            // This also refuses a run format for which there is no public description, such as BL's.
            let runs = page.runs()?;
            if !is_rotated {
                let (width, height, pixel_bytes) = (layout.width, layout.height, runs.pixel_bytes());
                return Ok(Self { width, height, pixel_bytes, source: LineSource::Runs(Box::new(runs)) });
            }
        }
        let has_own_inks = !press.converts(page) && !Colors::of(page.directory())?.inks.is_empty();
        let mut format = PixelFormat::new(if has_own_inks { Channels::Native } else { Channels::Cmyk }, Depth::U8);
        format.srgb = press.is_managed && !has_own_inks;
        let reader = Box::new(PixelReader::new(page, format.upright(), &press.rendering)?);
        let (width, height, row_bytes) = (reader.width(), reader.height(), reader.row_bytes(reader.width()));
        let rows = if is_rotated { reader.band_height() as usize } else { BAND_BYTES / row_bytes };
        let rows = rows.clamp(1, height as usize);
        let band = page.container().budget.zeroed(rows * row_bytes, "a band of a component")?;
        Ok(Self {
            width,
            height,
            pixel_bytes: reader.row_bytes(1),
            source: LineSource::Pixels { reader, band, rows: 0..0 },
        })
    }

    /// Hands the length and the pixel of each run of line `y` to `take`.
    pub fn read(&mut self, y: u32, mut take: impl FnMut(u32, &[u8])) -> Result<()> {
        match &mut self.source {
            LineSource::Runs(reader) => {
                let runs = reader.read_line(y)?;
                runs.lengths
                    .iter()
                    .zip(runs.pixels.chunks(self.pixel_bytes))
                    .for_each(|(&length, pixel)| take(length, pixel));
                Ok(())
            }
            LineSource::Pixels { reader, band, rows } => {
                let row_bytes = reader.row_bytes(self.width);
                if !rows.contains(&y) {
                    let height = (self.height - y).min((band.len() / row_bytes) as u32);
                    *rows = 0..0;
                    reader.read(Region { x: 0, y, width: self.width, height }, band, row_bytes)?;
                    *rows = y..y + height;
                }
                let row = &band[(y - rows.start) as usize * row_bytes..][..row_bytes];
                for_each_run(row, self.pixel_bytes, |length, pixel| {
                    take(length, pixel);
                    Ok(())
                })
            }
        }
    }

    pub fn take_repairs(&mut self) -> Vec<Warning> {
        match &mut self.source {
            LineSource::Runs(reader) => reader.take_repairs(),
            LineSource::Pixels { reader, .. } => reader.take_repairs(),
        }
    }
}
