//! A page as rows of pixels from the top, read a band at a time.

use std::ops::RangeInclusive;
use std::sync::mpsc;
use std::thread;

use bytemuck::{Zeroable, try_zeroed_vec};
use ferrotiff::profile::it::{Colors, Composer};
use ferrotiff::tags::{self, ExtraSample, Photometric};
use ferrotiff::{Channels, Depth, Error, ErrorKind, Page, PixelFormat, PixelReader, Progress, Region, Result, Warning};

use super::Job;

const BAND_BYTES: usize = 4 << 20;
/// Each band of a picture that is stored on its head or on its side may cost decoding all of it.
const TURNED_BAND_BYTES: usize = 64 << 20;
const TURNED: RangeInclusive<u16> = 3..=8;
/// Only a damaged file claims a longer row, and memory for it is not asked for.
const LONGEST_ROW: usize = 256 << 20;

enum Source {
    Pixels(Box<PixelReader>),
    Composed(Box<Composer>),
}

/// Some rows, with what was wrong with their data.
struct Band {
    /// The row below its last.
    end: u32,
    pixels: Vec<u8>,
    damage: Option<Error>,
    warnings: Vec<Warning>,
}

pub struct Picture {
    source: Source,
    pub size: (u32, u32),
    pub format: PixelFormat,
    pub row_bytes: usize,
    band_bytes: usize,
}

/// Room for some rows, whose size a file has set. Running out of memory is an error, not an abort.
pub fn zeroed_rows<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    let bytes = len.saturating_mul(size_of::<T>());
    try_zeroed_vec(len).map_err(|()| Error::new(ErrorKind::Limit, format!("out of memory: rows need {bytes} bytes")))
}

/// Whether TIFF/IT's tags give a gray or bilevel page colours.
pub fn is_tinted(page: &Page) -> bool {
    Colors::of(page.directory()).is_ok_and(|colors| colors.image.or(colors.background).is_some())
}

pub fn is_gray(page: &Page) -> bool {
    use Photometric as P;
    matches!(page.layout().photometric, P::MIN_IS_WHITE | P::MIN_IS_BLACK | P::MASK | P::LOG_L) && !is_tinted(page)
}

pub fn has_alpha(page: &Page) -> bool {
    let layout = page.layout();
    match &layout.extra_samples[..] {
        [] => layout.samples == 2 && is_gray(page) || layout.samples == 4 && layout.photometric == Photometric::RGB,
        extra => extra.iter().any(|kind| *kind != ExtraSample::UNSPECIFIED),
    }
}

/// The plainest format that loses none of a page's colour, alpha or depth.
pub fn natural_format(page: &Page) -> PixelFormat {
    let channels = match (is_gray(page), has_alpha(page)) {
        (true, false) => Channels::Gray,
        (true, true) => Channels::GrayAlpha,
        (false, false) => Channels::Rgb,
        (false, true) => Channels::Rgba,
    };
    PixelFormat::new(channels, if page.layout().bits > 8 { Depth::U16 } else { Depth::U8 })
}

impl Picture {
    pub fn of(page: &Page, format: PixelFormat) -> Result<Self> {
        let reader = page.pixels(format)?;
        let is_turned =
            format.oriented && page.directory().integer(tags::ORIENTATION).is_some_and(|o| TURNED.contains(&o));
        let (size, row_bytes) = ((reader.width(), reader.height()), reader.row_bytes(reader.width()));
        let band_bytes = if is_turned { TURNED_BAND_BYTES } else { BAND_BYTES };
        Self { source: Source::Pixels(reader.into()), size, format, row_bytes, band_bytes }.checked()
    }

    /// `composer` gives RGB.
    pub fn composed(composer: Composer) -> Result<Self> {
        let (size, row_bytes) = ((composer.width(), composer.height()), composer.row_bytes(composer.width()));
        let format = PixelFormat::new(Channels::Rgb, Depth::U8);
        Self { source: Source::Composed(composer.into()), size, format, row_bytes, band_bytes: BAND_BYTES }.checked()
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
            Source::Pixels(reader) => (reader.read(region, &mut pixels, stride), reader.take_warnings()),
            // A few reduced rows may cover all of a plate.
            Source::Composed(composer) => {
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
        let rows = (self.band_bytes / self.row_bytes).max(1) as u32;
        let mut bands =
            (0..height).step_by(rows as usize).map(move |y| self.read(y, rows.min(height - y), &mut watcher));
        let is_alone = job.threads.count() == 1;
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
        if is_alone || rows >= height {
            return bands.try_for_each(receive);
        }
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(0);
            thread::Builder::new().spawn_scoped(scope, move || bands.try_for_each(|band| sender.send(band).ok()))?;
            receiver.into_iter().try_for_each(receive)
        })
    }
}
