//! A page as rows of pixels from the top, read a band at a time.

use std::sync::mpsc;
use std::thread;

use bytemuck::{Zeroable, try_zeroed_vec};
use ferrotiff::profile::it::Composer;
use ferrotiff::{Channels, Depth, Error, ErrorKind, Page, PixelFormat, PixelReader, Progress, Region, Result, Warning};

use super::Job;

const COMPOSED_BAND_BYTES: usize = 4 << 20;
/// Only a damaged file claims a longer row, so no memory is allocated for one.
const LONGEST_ROW: usize = 256 << 20;

enum PictureSource {
    Pixels(Box<PixelReader>, Page),
    Composed(Box<Composer>),
}

/// Some rows, with what was wrong with their data.
struct Band {
    /// The number of the first row after the band.
    end: u32,
    pixels: Vec<u8>,
    damage: Option<Error>,
    warnings: Vec<Warning>,
}

pub struct Picture {
    source: PictureSource,
    pub size: (u32, u32),
    pub format: PixelFormat,
    pub row_bytes: usize,
    band_height: u32,
}

/// Allocates rows. Their size comes from the file, so running out of memory is an error and not an abort.
pub fn zeroed_rows<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    let bytes = len.saturating_mul(size_of::<T>());
    try_zeroed_vec(len).map_err(|()| Error::new(ErrorKind::Limit, format!("out of memory: rows need {bytes} bytes")))
}

impl Picture {
    pub fn of(page: &Page, format: PixelFormat) -> Result<Self> {
        let reader = page.pixels(format)?;
        let (size, row_bytes) = ((reader.width(), reader.height()), reader.row_bytes(reader.width()));
        let band_height = reader.band_height();
        Self { source: PictureSource::Pixels(reader.into(), page.clone()), size, format, row_bytes, band_height }
            .checked()
    }

    /// The picture of a composer whose output is RGB.
    pub fn composed(composer: Composer) -> Result<Self> {
        let (size, row_bytes) = ((composer.width(), composer.height()), composer.row_bytes(composer.width()));
        let format = PixelFormat::new(Channels::Rgb, Depth::U8);
        let band_height = (COMPOSED_BAND_BYTES / row_bytes).max(1) as u32;
        Self { source: PictureSource::Composed(composer.into()), size, format, row_bytes, band_height }.checked()
    }

    fn checked(self) -> Result<Self> {
        match self.row_bytes {
            ..=LONGEST_ROW => Ok(self),
            bytes => Err(Error::new(ErrorKind::Limit, format!("a row of {bytes} bytes is too long to convert"))),
        }
    }

    /// The samples of a pixel.
    pub fn channels(&self) -> usize {
        self.row_bytes / self.size.0 as usize / self.format.depth.bytes()
    }

    fn read(&mut self, y: u32, height: u32, watcher: &mut Progress) -> Result<Band> {
        let (region, stride) = (Region { x: 0, y, width: self.size.0, height }, self.row_bytes);
        let mut pixels = zeroed_rows(height as usize * stride)?;
        let (outcome, warnings) = match &mut self.source {
            PictureSource::Pixels(reader, page) => (reader.read(region, &mut pixels, stride), page.take_warnings()),
            // A few reduced rows may cover a whole plate, so the composer must be able to stop within a band.
            PictureSource::Composed(composer) => {
                (composer.read_with_progress(region, &mut pixels, stride, watcher), composer.take_warnings())
            }
        };
        match outcome {
            Err(error) if error.kind() != ErrorKind::Format => Err(error),
            _ => Ok(Band { end: y + height, pixels, damage: outcome.err(), warnings }),
        }
    }

    /// Hands over the rows, some at a time, while another thread reads the next ones.
    pub fn each_band(mut self, job: &mut Job, mut take: impl FnMut(&mut [u8]) -> Result<()>) -> Result<()> {
        let (height, mut watcher) = (self.size.1, job.progress.watcher());
        let rows = self.band_height;
        let mut bands =
            (0..height).step_by(rows as usize).map(move |y| self.read(y, rows.min(height - y), &mut watcher));
        let is_single_threaded = job.threads.count() == 1;
        let receive = |band: Result<Band>| {
            let Band { end, mut pixels, damage, warnings } = band?;
            job.log.extend(&warnings);
            match damage {
                Some(error) if job.arguments.png.keep_going => job.log.loss(error),
                Some(error) => return Err(error),
                None => {}
            }
            take(&mut pixels)?;
            job.progress.step(f64::from(end) / f64::from(height))
        };
        if is_single_threaded || rows >= height {
            return bands.try_for_each(receive);
        }
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(0);
            thread::Builder::new().spawn_scoped(scope, move || bands.try_for_each(|band| sender.send(band).ok()))?;
            receiver.into_iter().try_for_each(receive)
        })
    }
}
