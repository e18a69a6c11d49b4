//! The picture of a page: what a person expects to see, as rows of pixels from the top.
//!
//! `choice` finds the image and `mask` its mask, `size` works out how large the picture is, `rows` decodes, and
//! `blend` does whatever is left to do to the decoded rows.

mod blend;
mod choice;
mod options;
mod overview;
mod resample;
mod rows;
mod size;
mod thumbnail;
mod turned;

use std::ops::Range;
use std::sync::mpsc;
use std::thread;

use crate::color::mask;
use crate::color::{Rendering, Stretcher};
use crate::heartbeat;
use crate::image::check_buffer;
use crate::limits::Buffer;
use crate::tags::SampleFormat;
use crate::{Channels, Depth, Error, ErrorKind, Page, PixelFormat, PixelReader, Progress, Reader, Result, Warning};
use blend::Blender;
use choice::Chosen;
pub use options::{ImageChoice, PictureOptions, Stretch};
use rows::Rows;
use size::Size;

#[cfg(doctest)]
#[doc = include_str!("../../docs/pictures.md")]
struct Manual;

/// Only a damaged file claims a longer row, so no memory is allocated for one.
const LONGEST_ROW: usize = 256 << 20;
/// Blended rows are handed over this many bytes at a time.
const BAND_BYTES: usize = 1 << 20;

/// A page as it is meant to be seen: its main image, upright, in sRGB, with square pixels and its mask as alpha.
///
/// A TIFF/IT final page is composed from its components. The rows come once, from the top, a band at a time, so a
/// picture of any size takes little memory.
///
/// ```no_run
/// use ferrotiff::{Picture, PictureOptions, Reader};
///
/// let mut options = PictureOptions::default();
/// options.max_size = Some((1200, 800));
/// let mut picture = Picture::new(&Reader::open("scan.tif")?, 0, &options, &mut |_| true)?;
/// println!("{} by {}, {:?}", picture.width(), picture.height(), picture.format().channels);
/// let row_bytes = picture.row_bytes();
/// while let Some(rows) = picture.next_band(&mut |_| true)? {
///     println!("{} more rows", rows.len() / row_bytes);
/// }
/// # Ok::<(), ferrotiff::Error>(())
/// ```
pub struct Picture {
    page: Page,
    rows: Rows,
    /// This is `None` if the decoded rows are the picture's.
    blender: Option<Box<Blender>>,
    band: Buffer,
    rows_given: u32,
    /// The bytes of the last band that [`Self::read_rows`] has not handed over yet.
    unread: Range<usize>,
    size: Size,
    format: PixelFormat,
    stretch: Option<(f64, f64)>,
    has_own_thread: bool,
    /// The offsets of the directories whose warnings concern the picture.
    directories: Vec<u64>,
}

impl Picture {
    /// Prepares the picture of page `index`. Only [`Stretch::Extremes`] reads pixels here, and reports to `progress`.
    pub fn new(file: &Reader, index: u32, options: &PictureOptions, progress: &mut Progress) -> Result<Self> {
        options.check()?;
        let Chosen { page, parent, is_final_page } = choice::choose(file, index, options.image)?;
        let (full, page) = (page.clone(), overview::find(file, index, &page, options)?.unwrap_or(page));
        let mut directories = vec![page.stored().offset];
        directories.extend(matches!(options.image, ImageChoice::SubImage(_)).then_some(parent.stored().offset));
        let mask = if is_final_page { None } else { mask::find(file, index, &parent, &page)? };
        directories.extend(mask.iter().map(|mask| mask.stored().offset));

        let composer = choice::composer(file, &page, is_final_page, mask.is_some(), options)?;
        let (rows, size, format, stretcher) = match composer {
            Some(composer) => {
                let format = options.format(PixelFormat::new(Channels::Rgb, Depth::U8), false);
                let size = Size::composed(&composer);
                (Rows::composed(composer, &page, options.keep_going)?, size, format, None)
            }
            None => {
                let stretcher =
                    heartbeat::watched(progress, |progress| stretcher_for(&page, options.stretch, progress))?;
                let has_holes = mask.is_some() || stretcher.is_some_and(|stretcher| stretcher.has_voids);
                let format = options.format(page.natural_format(), has_holes);
                let has_alpha = page.alpha_sample().is_some() || stretcher.is_some_and(|stretcher| stretcher.has_voids);
                let rendering = Rendering {
                    stretcher,
                    finds_clipping: true,
                    management: options.management.clone(),
                    ..Rendering::default()
                };
                let reader = PixelReader::new(&page, decoded_format(format, has_alpha), &rendering)?;
                warn_of_omissions(&page, &reader, stretcher.is_some());
                let size = Size::of(&full, options);
                (Rows::decoded(reader, &page, options.keep_going)?, size, format, stretcher)
            }
        };
        let mask = mask
            .map(|mask| Rows::decoded(mask::opacities(&mask, &page)?, &mask, options.keep_going).map(Rows::of_mask))
            .transpose()?;
        let (size, decoded) = (size.reshaped(rows.size, options)?, rows.size);
        let reshaped = |rows: Rows| rows.reshaped(&options.geometry, decoded);
        let (rows, mask) = (reshaped(rows)?, mask.map(reshaped).transpose()?);
        let is_finished = mask.is_none() && rows.size == size.pixels && rows.form() == (format.channels, format.depth);
        let mut picture = Self {
            has_own_thread: options.own_thread && page.workers().threads() > 1,
            stretch: stretcher.and_then(|stretcher| stretcher.range()),
            blender: None,
            band: Buffer::default(),
            rows_given: 0,
            unread: 0..0,
            page,
            rows,
            size,
            format,
            directories,
        };
        check_row(picture.row_bytes())?;
        if !is_finished {
            let budget = &picture.page.container().budget;
            picture.blender = Some(Box::new(Blender::new(
                &picture.rows,
                mask,
                size.pixels,
                options.geometry.resize.is_some(),
                format,
                budget,
            )?));
        }
        Ok(picture)
    }

    /// The number of pixels in a row.
    pub fn width(&self) -> u32 {
        self.size.pixels.0
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.size.pixels.1
    }

    /// The channels and the depth of the pixels. Alpha is straight.
    pub fn format(&self) -> PixelFormat {
        self.format
    }

    /// The number of samples in a pixel.
    pub fn channels(&self) -> u16 {
        blend::count(self.format.channels) as u16
    }

    /// The size of a row in bytes.
    pub fn row_bytes(&self) -> usize {
        (usize::from(self.channels()) * self.format.depth.bytes()).saturating_mul(self.width() as usize)
    }

    /// The picture's pixels an inch, across and down, if the page says how large it is.
    pub fn resolution(&self) -> Option<(f64, f64)> {
        self.size.resolution
    }

    /// The image that is shown. For a composed final page it is the page's preview.
    pub fn page(&self) -> &Page {
        &self.page
    }

    /// Whether the picture is [`Self::page`] alone, pixel for pixel: not composed, masked, stretched, reshaped or resampled.
    ///
    /// It may still be turned, and its colours converted.
    pub fn is_plain(&self) -> bool {
        let is_masked = self.blender.as_ref().is_some_and(|blender| blender.has_mask());
        let is_whole = !self.rows.is_composed() && !self.rows.is_reshaped();
        is_whole && !is_masked && self.stretch.is_none() && self.rows.size == self.size.pixels
    }

    /// Whether the picture is composed from runs or components, and so has none of [`Self::page`]'s colour spaces.
    pub(crate) fn is_composed(&self) -> bool {
        self.rows.is_composed()
    }

    /// The sample values that are shown as the least and the most intensity, if the picture is stretched.
    pub fn stretched_range(&self) -> Option<(f64, f64)> {
        self.stretch
    }

    /// Empties the file's [log](Reader::take_warnings), and returns the warnings that are not about other pages.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        let mut warnings = self.page.take_warnings();
        warnings.retain(|warning| warning.directory_offset().is_none_or(|offset| self.directories.contains(&offset)));
        warnings
    }

    /// The next rows, without gaps between them, or `None` after the last. The caller may change them.
    ///
    /// `progress` gets the fraction of the whole picture that is done. After an error there are no more rows.
    pub fn next_band(&mut self, progress: &mut Progress) -> Result<Option<&mut [u8]>> {
        if self.unread.is_empty() {
            heartbeat::watched(progress, |progress| self.make_band(progress))?;
        }
        let unread = std::mem::take(&mut self.unread);
        Ok(Some(&mut self.band()[unread]).filter(|band| !band.is_empty()))
    }

    /// Puts the next `count` rows in `out`, `stride` bytes apart. It is otherwise like [`Self::next_band`].
    pub fn read_rows(&mut self, count: u32, out: &mut [u8], stride: usize, progress: &mut Progress) -> Result<()> {
        let (row_bytes, left) = (self.row_bytes(), self.rows_left());
        if count > left {
            return Err(Error::usage(format!("{count} rows are asked for, but the picture has {left} left")));
        }
        check_buffer(out.len(), stride, row_bytes, count)?;
        for row in out.chunks_mut(stride).take(count as usize) {
            if self.unread.is_empty() {
                heartbeat::watched(progress, |progress| self.make_band(progress))?;
            }
            let start = self.unread.start;
            self.unread.start += row_bytes;
            row[..row_bytes].copy_from_slice(&self.band()[start..][..row_bytes]);
        }
        Ok(())
    }

    /// How many rows have not been read yet.
    pub fn rows_left(&self) -> u32 {
        self.height() - self.rows_given + (self.unread.len() / self.row_bytes()) as u32
    }

    fn band(&mut self) -> &mut [u8] {
        if self.blender.is_some() { &mut self.band } else { &mut self.rows.band }
    }

    fn make_band(&mut self, progress: &mut Progress) -> Result<()> {
        let (row_bytes, height) = (self.row_bytes(), self.height());
        let first = std::mem::replace(&mut self.rows_given, height);
        if first == height {
            return Ok(());
        }
        let band = match &mut self.blender {
            None => self.rows.next_band(progress)?,
            Some(blender) => {
                let count = (BAND_BYTES / row_bytes).clamp(1, (height - first) as usize);
                let band = self.page.container().budget.scratch(&mut self.band, count * row_bytes, "a band of rows")?;
                band.chunks_exact_mut(row_bytes).try_for_each(|row| blender.next_row(&mut self.rows, row, progress))?;
                band
            }
        };
        self.rows_given = first + (band.len() / row_bytes) as u32;
        self.unread = 0..band.len();
        Ok(())
    }

    /// Hands each remaining band to `take`, on the calling thread.
    pub fn for_each_band(
        &mut self,
        progress: &mut Progress,
        take: &mut dyn FnMut(&mut [u8]) -> Result<()>,
    ) -> Result<()> {
        if self.has_own_thread && !self.rows.is_one_band() {
            return self.for_each_band_read_ahead(progress, take);
        }
        while let Some(band) = self.next_band(progress)? {
            take(band)?;
        }
        Ok(())
    }

    fn for_each_band_read_ahead(
        &mut self,
        progress: &mut Progress,
        take: &mut dyn FnMut(&mut [u8]) -> Result<()>,
    ) -> Result<()> {
        enum Message {
            Progress(f64),
            Band(Buffer, f64),
        }
        let budget = self.page.container().budget.clone();
        let (sender, receiver) = mpsc::sync_channel(0);
        // Reading stops once the receiver is gone. Progress is sent only if the receiver is waiting for it.
        let read = move || -> Result<()> {
            let is_gone = |error| matches!(error, mpsc::TrySendError::Disconnected(_));
            let mut report = |done| !sender.try_send(Message::Progress(done)).is_err_and(is_gone);
            while let Some(band) = self.next_band(&mut report)? {
                let mut copy = budget.zeroed(band.len(), "a band of rows")?;
                copy.copy_from_slice(band);
                let done = f64::from(self.rows_given) / f64::from(self.height());
                if sender.send(Message::Band(copy, done)).is_err() {
                    break;
                }
            }
            Ok(())
        };
        thread::scope(|scope| {
            let reader = thread::Builder::new().spawn_scoped(scope, read)?;
            for message in receiver {
                let done = match message {
                    Message::Band(mut band, done) => take(&mut band).map(|()| done)?,
                    Message::Progress(done) => done,
                };
                if !progress(done) && done < 1.0 {
                    return Err(cancelled());
                }
            }
            reader.join().unwrap_or_else(|panic| Err(Error::internal(&*panic)))
        })
    }

    /// Reads all the remaining rows.
    pub fn read_all(&mut self, progress: &mut Progress) -> Result<Vec<u8>> {
        let (stride, count) = (self.row_bytes(), self.rows_left());
        let mut pixels = self.page.container().budget.zeroed(stride.saturating_mul(count as usize), "the picture")?;
        self.read_rows(count, &mut pixels, stride, progress)?;
        Ok(pixels.into_vec())
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Picture").field("size", &self.size).field("format", &self.format).finish_non_exhaustive()
    }
}

/// The format to decode an image to. It keeps the image's alpha, by which a picture without any is put on paper.
fn decoded_format(picture: PixelFormat, has_alpha: bool) -> PixelFormat {
    match picture.channels {
        // Premultiplied inks are on paper already.
        Channels::Cmyk => picture.premultiplied(),
        Channels::Gray if has_alpha => PixelFormat { channels: Channels::GrayAlpha, ..picture },
        Channels::Rgb if has_alpha => PixelFormat { channels: Channels::Rgba, ..picture },
        _ => picture,
    }
}

fn stretcher_for(page: &Page, stretch: Option<Stretch>, progress: &mut Progress) -> Result<Option<Stretcher>> {
    let stretcher = match stretch {
        None => return Ok(None),
        Some(Stretch::Between(least, greatest)) => Stretcher::new(page, (least, greatest))?,
        Some(Stretch::Extremes) => {
            Stretcher::new(page, (0.0, 1.0))?.map(|stretcher| stretcher.measure(page, progress)).transpose()?
        }
    };
    if stretcher.is_none() {
        let kind = page.layout().photometric;
        warn(
            page,
            "not-stretched",
            format_args!("the samples of a \"{kind}\" page are codes, so they are not stretched"),
        );
    }
    Ok(stretcher)
}

fn warn_of_omissions(page: &Page, reader: &PixelReader, is_stretched: bool) {
    let layout = page.layout();
    let (used, samples) = (reader.samples_used(), usize::from(layout.samples));
    if used < samples {
        warn(page, "samples-not-shown", format_args!("the picture shows {used} of the {samples} samples of a pixel"));
    }
    // Such integers are measurements, which use little of their type's range.
    let is_wide = layout.format == SampleFormat::UNSIGNED && layout.bits > 16;
    if page.is_gray() && !is_stretched && (is_wide || layout.format == SampleFormat::SIGNED) {
        let message = "the whole range of the samples' type is shown, which may look flat unless it is stretched";
        warn(page, "picture-of-measurements", message);
    }
}

fn warn(page: &Page, name: &'static str, message: impl std::fmt::Display) {
    page.container().diagnostics.note_about(Some(page.stored().offset), &[Warning::new(name, 0, message)]);
}

fn check_row(bytes: usize) -> Result<()> {
    match bytes {
        ..=LONGEST_ROW => Ok(()),
        _ => Err(Error::limit(format!("a row of {bytes} bytes is too long to convert"))),
    }
}

fn cancelled() -> Error {
    Error::new(ErrorKind::Cancelled, "reading was cancelled")
}
