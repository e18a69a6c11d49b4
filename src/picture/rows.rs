//! The rows of a decoded image or of a composed page, from the top.

use std::ops::Range;

use super::blend::count;
use super::turned::Turned;
use super::{cancelled, check_row, warn};
use crate::limits::Buffer;
use crate::profile::it::Composer;
use crate::{
    Channels, Depth, ErrorKind, Geometry, Page, PixelFormat, PixelReader, Progress, Region, Reshaper, Result, Rotation,
};

const COMPOSED_BAND_BYTES: usize = 4 << 20;

enum RowSource {
    Decoded(Box<PixelReader>),
    Composed(Box<Composer>),
}

pub(super) struct Rows {
    source: RowSource,
    /// The page that warnings are logged for.
    page: Page,
    pub size: (u32, u32),
    /// The part of the source that is read, unless that is all of it.
    crop: Option<Region>,
    turned: Option<Box<Turned>>,
    row_bytes: usize,
    band_height: u32,
    pub band: Buffer,
    /// The rows that `band` holds.
    held: Range<u32>,
    /// The row that [`Self::next_row`] gives next.
    next: u32,
    keep_going: bool,
    is_mask: bool,
}

impl Rows {
    pub fn decoded(reader: PixelReader, page: &Page, keep_going: bool) -> Result<Self> {
        let (size, row_bytes) = ((reader.width(), reader.height()), reader.row_bytes(reader.width()));
        let band_height = reader.band_height();
        Self::new(RowSource::Decoded(reader.into()), page, size, (row_bytes, band_height), keep_going)
    }

    pub fn composed(composer: Composer, page: &Page, keep_going: bool) -> Result<Self> {
        let (size, row_bytes) = ((composer.width(), composer.height()), composer.row_bytes(composer.width()));
        let band_height = (COMPOSED_BAND_BYTES / row_bytes).max(1) as u32;
        Self::new(RowSource::Composed(composer.into()), page, size, (row_bytes, band_height), keep_going)
    }

    fn new(source: RowSource, page: &Page, size: (u32, u32), band: (usize, u32), keep_going: bool) -> Result<Self> {
        let ((row_bytes, band_height), page, band) = (band, page.clone(), Buffer::default());
        check_row(row_bytes)?;
        Ok(Self {
            source,
            page,
            size,
            crop: None,
            turned: None,
            row_bytes,
            band_height,
            band,
            held: 0..0,
            next: 0,
            keep_going,
            is_mask: false,
        })
    }

    /// Marks the rows as those of a mask, which errors then say.
    pub fn of_mask(self) -> Self {
        Self { is_mask: true, ..self }
    }

    /// Crops and rotates the rows as `geometry` does a picture of the size `main`.
    pub fn reshaped(mut self, geometry: &Geometry, main: (u32, u32)) -> Result<Self> {
        let own = Geometry { resize: None, ..*geometry }.scaled(main, self.size)?;
        let (pixel_bytes, size) = (self.row_bytes / self.size.0 as usize, own.size_after(self.size)?);
        if own.rotate.is_some_and(|rotation| rotation != Rotation::Upright) {
            let ((channels, depth), limits) = (self.form(), *self.page.container().budget.limits());
            let turner =
                Reshaper::new(&own, self.size, PixelFormat::new(channels, depth), count(channels) as u16, limits)?;
            self.turned = Some(Turned::new(turner, self.band_height, pixel_bytes).into());
            self.band_height = (COMPOSED_BAND_BYTES / pixel_bytes / size.0 as usize).max(1) as u32;
        }
        (self.crop, self.size, self.row_bytes) = (own.crop, size, pixel_bytes.saturating_mul(size.0 as usize));
        Ok(self)
    }

    pub fn is_reshaped(&self) -> bool {
        self.crop.is_some() || self.turned.is_some()
    }

    pub fn form(&self) -> (Channels, Depth) {
        match &self.source {
            RowSource::Decoded(reader) => (reader.format().channels, reader.format().depth),
            RowSource::Composed(composer) if composer.channels() == 4 => (Channels::Cmyk, Depth::U8),
            RowSource::Composed(_) => (Channels::Rgb, Depth::U8),
        }
    }

    pub fn is_composed(&self) -> bool {
        matches!(self.source, RowSource::Composed(_))
    }

    /// Whether all the rows are read at once.
    pub fn is_one_band(&self) -> bool {
        self.band_height >= self.size.1
    }

    /// The fraction of the rows that have been read.
    pub fn done(&self) -> f64 {
        f64::from(self.held.end) / f64::from(self.size.1)
    }

    /// Reads a rectangle of the source.
    fn read(&mut self, region: Region, band: &mut [u8], stride: usize, progress: &mut Progress) -> Result<()> {
        let outcome = match &mut self.source {
            RowSource::Decoded(reader) => {
                let outcome = reader.read_with_progress(region, band, stride, progress);
                if reader.has_clipped() {
                    let message = "samples beyond black and white are clipped, unless the picture is stretched";
                    warn(&self.page, "picture-clipped", message);
                }
                outcome
            }
            RowSource::Composed(composer) => {
                // The composer stops at damaged data, and what follows must not show the rows of the last band.
                band.fill(0);
                let outcome = composer.read_with_progress(region, band, stride, progress);
                self.page.container().diagnostics.note(&composer.take_warnings());
                outcome
            }
        };
        match outcome.map_err(|error| if self.is_mask { error.at("the mask") } else { error }) {
            Err(error) if error.kind() == ErrorKind::Format && self.keep_going => {
                warn(&self.page, "damaged-data", error)
            }
            outcome => outcome?,
        }
        Ok(())
    }

    /// Reads the band after the last one. `progress` gets the fraction of all rows.
    pub fn next_band(&mut self, progress: &mut Progress) -> Result<&mut [u8]> {
        let (y, stride, all) = (self.held.end, self.row_bytes, f64::from(self.size.1));
        let (height, budget) = (self.band_height.min(self.size.1 - y), self.page.container().budget.clone());
        let (mut buffer, mut goes_on) = (std::mem::take(&mut self.band), true);
        let band = budget.scratch(&mut buffer, height as usize * stride, "a band of rows")?;
        if let Some(mut turned) = self.turned.take() {
            // The first new row needs the last old one.
            let mut read = |region, rows: &mut [u8], stride| self.read(region, rows, stride, &mut |_| progress(0.0));
            turned.read(u64::from(y) * stride as u64, band, &budget, &mut read)?;
            (self.turned, goes_on) = (Some(turned), progress(f64::from(y + height) / all));
        } else {
            let (left, top) = self.crop.map_or((0, 0), |crop| (crop.x, crop.y));
            self.read(Region { x: left, y: top + y, width: self.size.0, height }, band, stride, &mut |part| {
                goes_on &= progress((f64::from(y) + part * f64::from(height)) / all);
                goes_on
            })?;
        }
        (self.band, self.held) = (buffer, y..y + height);
        let band = &mut self.band[..height as usize * stride];
        if goes_on || self.held.end == self.size.1 { Ok(band) } else { Err(cancelled()) }
    }

    /// Gives the next row as numbers from 0 to 1.
    pub fn next_row(&mut self, out: &mut [f32], progress: &mut Progress) -> Result<()> {
        if self.next == self.held.end {
            self.next_band(progress)?;
        }
        let row = &self.band[(self.next - self.held.start) as usize * self.row_bytes..][..self.row_bytes];
        self.next += 1;
        fn load<const BYTES: usize>(row: &[u8], out: &mut [f32], read: impl Fn([u8; BYTES]) -> f32) {
            out.iter_mut().zip(row.as_chunks().0).for_each(|(number, &bytes)| *number = read(bytes));
        }
        match self.form().1 {
            Depth::U8 => load(row, out, |[byte]| f32::from(byte) / 255.0),
            Depth::U16 => load(row, out, |bytes| f32::from(u16::from_ne_bytes(bytes)) / 65535.0),
            Depth::F32 => load(row, out, f32::from_ne_bytes),
        }
        Ok(())
    }
}
