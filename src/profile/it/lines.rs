//! Any image of a page as upright lines of runs, and what their pixels mean.

use super::{Color, Colors, FileType, Ink, RunReader};
use crate::codec::it::for_each_run;
use crate::color::separations::{tint_within, tone_range};
use crate::limits::Buffer;
use crate::tags::{self, Photometric};
use crate::{Channels, Depth, Page, PixelFormat, PixelReader, Region, Result, Warning};

/// Rows are read in bands of this size. A turned image may be decoded afresh for each band, so it gets larger ones.
const BAND_BYTES: usize = 256 << 10;
const TURNED_BAND_BYTES: usize = 16 << 20;

/// How the bytes of a run's pixel become tints.
pub(super) enum Meaning {
    /// The first byte picks a colour.
    Table(Vec<Color>),
    /// Each byte goes through its ink's curve.
    Samples { curves: Vec<[u8; 256]>, zero_is_transparent: bool },
}

pub(super) struct Lines {
    pub width: u32,
    pub height: u32,
    pub pixel_bytes: usize,
    source: Source,
}

enum Source {
    Runs(Box<RunReader>),
    Pixels { reader: Box<PixelReader>, band: Buffer, rows: std::ops::Range<u32> },
}

/// The inks of an image, and how its [`Lines`] give them.
pub(super) fn meaning_of(page: &Page) -> Result<(Vec<Ink>, Meaning)> {
    let (directory, bits) = (page.directory(), page.layout().bits);
    let colors = Colors::of(directory)?;
    let curve = |range| std::array::from_fn::<_, 256, _>(|sample| tint_within(range, sample as u8));
    let meaning = match page.layout().photometric {
        _ if colors.inks.is_empty() => {
            let curves = vec![curve((0.0, 1.0)); 4];
            return Ok((Ink::process(), Meaning::Samples { curves, zero_is_transparent: false }));
        }
        _ if !colors.table.is_empty() => Meaning::Table(colors.table),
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
            Meaning::Table(curve(tone_range(directory, tags::PIXEL_INTENSITY_RANGE, 0, bits)).map(color).into())
        }
        _ => Meaning::Samples {
            curves: (0..colors.inks.len())
                .map(|ink| curve(tone_range(directory, tags::DOT_RANGE, ink, bits)))
                .collect(),
            zero_is_transparent: colors.zero_is_transparent,
        },
    };
    Ok((colors.inks, meaning))
}

impl Lines {
    pub fn new(page: &Page) -> Result<Self> {
        let layout = page.layout();
        let is_turned = matches!(page.directory().integer(tags::ORIENTATION), Some(2..=8));
        if FileType::has_runs(page.directory()) {
            // This is also where a layout that nobody knows is refused.
            let runs = page.runs()?;
            if !is_turned {
                let (width, height, pixel_bytes) = (layout.width, layout.height, runs.pixel_bytes());
                return Ok(Self { width, height, pixel_bytes, source: Source::Runs(Box::new(runs)) });
            }
        }
        let channels = if Colors::of(page.directory())?.inks.is_empty() { Channels::Cmyk } else { Channels::Native };
        let reader = Box::new(page.pixels(PixelFormat::new(channels, Depth::U8).upright())?);
        let (width, height, row_bytes) = (reader.width(), reader.height(), reader.row_bytes(reader.width()));
        let rows = (if is_turned { TURNED_BAND_BYTES } else { BAND_BYTES } / row_bytes).clamp(1, height as usize);
        let band = page.container().budget.zeroed(rows * row_bytes, "a band of a component")?;
        Ok(Self {
            width,
            height,
            pixel_bytes: reader.row_bytes(1),
            source: Source::Pixels { reader, band, rows: 0..0 },
        })
    }

    /// Hands the length and the pixel of each run of line `y` to `take`.
    pub fn read(&mut self, y: u32, mut take: impl FnMut(u32, &[u8])) -> Result<()> {
        match &mut self.source {
            Source::Runs(reader) => {
                let runs = reader.read_line(y)?;
                runs.lengths
                    .iter()
                    .zip(runs.pixels.chunks(self.pixel_bytes))
                    .for_each(|(&length, pixel)| take(length, pixel));
                Ok(())
            }
            Source::Pixels { reader, band, rows } => {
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

    pub fn take_warnings(&mut self) -> Vec<Warning> {
        match &mut self.source {
            Source::Runs(reader) => reader.take_warnings(),
            Source::Pixels { reader, .. } => reader.take_warnings(),
        }
    }
}
