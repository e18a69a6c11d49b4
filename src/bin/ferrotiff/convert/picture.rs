//! A page as rows of pixels from the top, read a band at a time.

use std::ops::RangeInclusive;
use std::sync::mpsc;

use ferrotiff::profile::it::{Colors, Composer};
use ferrotiff::tags::{self, ExtraSample, Photometric};
use ferrotiff::{Channels, Depth, Error, ErrorKind, Page, PixelFormat, PixelReader, Region, Result, Warning};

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

pub struct Picture {
    source: Source,
    pub size: (u32, u32),
    pub format: PixelFormat,
    pub row_bytes: usize,
    band_bytes: usize,
}

pub fn is_gray(page: &Page) -> bool {
    use Photometric as P;
    let is_tinted = Colors::of(page.directory()).is_ok_and(|colors| colors.image.or(colors.background).is_some());
    matches!(page.layout().photometric, P::MIN_IS_WHITE | P::MIN_IS_BLACK | P::MASK | P::LOG_L) && !is_tinted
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

    fn read(&mut self, y: u32, height: u32, band: &mut [u8]) -> (Result<()>, Vec<Warning>) {
        let region = Region { x: 0, y, width: self.size.0, height };
        match &mut self.source {
            Source::Pixels(reader) => (reader.read(region, band, self.row_bytes), reader.take_warnings()),
            Source::Composed(composer) => (composer.read(region, band, self.row_bytes), composer.take_warnings()),
        }
    }

    /// Hands over the rows, some at a time, while another thread reads the next ones.
    pub fn each_band(mut self, job: &mut Job, mut take: impl FnMut(&mut [u8]) -> Result<()>) -> Result<()> {
        let (height, row_bytes) = (self.size.1, self.row_bytes);
        let rows = (self.band_bytes / row_bytes).max(1) as u32;
        let bands = (0..height).step_by(rows as usize).map(move |y| {
            let count = rows.min(height - y);
            let mut band = vec![0; count as usize * row_bytes];
            let (outcome, warnings) = self.read(y, count, &mut band);
            (y + count, band, outcome, warnings)
        });
        let is_alone = job.threads.count() == 1;
        let mut receive = |(done, mut band, outcome, warnings): (u32, Vec<u8>, Result<()>, Vec<Warning>)| {
            job.warn(warnings);
            match outcome {
                Err(error) if error.kind() == ErrorKind::Format && job.arguments.png.keep_going => job.warn([error]),
                outcome => outcome?,
            }
            take(&mut band)?;
            job.progress.step(f64::from(done) / f64::from(height))
        };
        if is_alone || rows >= height {
            return bands.into_iter().try_for_each(receive);
        }
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(0);
            scope.spawn(move || bands.into_iter().try_for_each(|band| sender.send(band).ok()));
            receiver.into_iter().try_for_each(&mut receive)
        })
    }
}
