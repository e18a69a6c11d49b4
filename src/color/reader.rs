//! Decoding a page to a chosen pixel format.

use std::borrow::Cow;

use super::band::Band;
use super::camera::value_in_first_directory;
use super::converter::RowConverter;
use super::orientation::{self, Reorientation};
use super::staged::{self, StagedSamples};
use super::{Channels, ColorManagement, Depth, Description, PixelFormat, Stretcher};
use crate::codec::{CodecOptions, SgiLogForm};
use crate::container::Directory;
use crate::image::{Page, Progress, Region, check_buffer};
use crate::limits::{Budget, Buffer};
use crate::tags::{self, Orientation, Photometric};
use crate::{Error, ErrorKind, Result, Warning, Warnings};

/// Rows are converted in groups. Progress is reported after each, and a transposed picture is written a group at a time.
const GROUP_ROWS: usize = 32;
const BAND_BYTES: usize = 4 << 20;

/// Decodes rectangles of one page to one [`PixelFormat`], whatever the page's depth, layout and colours.
///
/// It holds a few rows, or one row of tiles, at a time. Bands that follow one another down the stored image are decoded
/// once. Bands of a large picture that is stored upside down or on its side go through a temporary file. Each thread
/// needs a reader of its own.
///
/// ```no_run
/// use ferrotiff::{DecodedPixel, Reader, Region, pixel::Rgba};
///
/// let page = Reader::open("scan.tif")?.page(0)?;
/// let mut pixels = page.pixels(Rgba::<u16>::FORMAT.upright().in_srgb())?;
/// let mut corner = vec![0u16; 100 * 100 * 4];
/// pixels.read_samples(Region { x: 0, y: 0, width: 100, height: 100 }, &mut corner)?;
/// # Ok::<(), ferrotiff::Error>(())
/// ```
pub struct PixelReader {
    band: Band,
    converter: RowConverter,
    format: PixelFormat,
    /// The stored image's width and height.
    size: (u32, u32),
    reorientation: Reorientation,
    /// Converted rows that wait to be transposed.
    group: Buffer,
    /// Whether a temporary file could not be written, so that it is not tried again.
    lacks_room: bool,
    budget: Budget,
    warnings: Warnings,
}

/// The choices of decoding that a [`PixelFormat`] does not hold.
#[derive(Clone, Default)]
pub(crate) struct Rendering {
    /// Whether to decode as libtiff's RGBA calls do: chroma is repeated rather than interpolated, and transparent ink
    /// shows as paper.
    pub is_raster: bool,
    /// The orientation of a page that states none.
    pub orientation: Option<Orientation>,
    pub stretcher: Option<Stretcher>,
    /// Whether to look out for floats beyond black and white, for [`PixelReader::has_clipped`].
    pub finds_clipping: bool,
    /// Whether CMYK gets alpha as a fifth sample.
    pub keeps_alpha: bool,
    pub management: ColorManagement,
}

impl Page {
    /// Makes a reader of this page's pixels in `format`. It fails if the page's colours cannot be converted to that.
    pub fn pixels(&self, format: PixelFormat) -> Result<PixelReader> {
        PixelReader::new(self, format, &Rendering::default())
    }

    /// Does what [`Self::pixels`] does, with a choice of rendering intent and of the profile for CMYK.
    pub fn managed_pixels(&self, format: PixelFormat, management: &ColorManagement) -> Result<PixelReader> {
        PixelReader::new(self, format, &Rendering { management: management.clone(), ..Rendering::default() })
    }

    /// The page with the codec's options that any conversion of its colours uses.
    pub(super) fn for_colors(&self) -> Result<Self> {
        self.with_options(codec_options(self, PixelFormat::new(Channels::Rgb, Depth::U8)))
    }
}

impl PixelReader {
    pub(crate) fn new(page: &Page, format: PixelFormat, rendering: &Rendering) -> Result<Self> {
        let is_raster = rendering.is_raster;
        let page = page.with_options(codec_options(page, format))?;
        let (layout, budget, mut directory) = (page.layout(), &page.container().budget, color_tags(&page)?);
        if is_raster && directory.contains(tags::TRANSPARENCY_INDICATOR) {
            directory.to_mut().remove(tags::TRANSPARENCY_INDICATOR);
        }
        let mut description = Description::new(layout, &directory, budget);
        description.stretcher = rendering.stretcher;
        if is_raster {
            description.subsampling = (1, 1);
        }
        let (size, mut warnings) = ((layout.width, layout.height), Warnings::default());
        let orientation = directory.integer(tags::ORIENTATION).map(Orientation).or(rendering.orientation);
        let converter = RowConverter::new(&description, size, format, rendering, &mut warnings)?;
        page.log(&mut warnings);
        Ok(Self {
            converter,
            format,
            band: Band::new(&page),
            size,
            reorientation: orientation.filter(|_| format.oriented).map(Reorientation::new).unwrap_or_default(),
            group: Buffer::default(),
            lacks_room: false,
            budget: budget.clone(),
            warnings,
        })
    }

    /// The width of the decoded picture. If the picture is turned on its side, that is the stored image's height.
    pub fn width(&self) -> u32 {
        if self.reorientation.transposed { self.size.1 } else { self.size.0 }
    }

    /// The height of the decoded picture.
    pub fn height(&self) -> u32 {
        if self.reorientation.transposed { self.size.0 } else { self.size.1 }
    }

    /// The region that covers the whole decoded picture.
    pub fn whole(&self) -> Region {
        Region { x: 0, y: 0, width: self.width(), height: self.height() }
    }

    /// The number of samples in a decoded pixel.
    pub fn channels(&self) -> u16 {
        self.converter.pipeline.channels() as u16
    }

    pub(crate) fn format(&self) -> PixelFormat {
        self.format
    }

    /// How many of the page's samples take part in a decoded pixel.
    pub(crate) fn samples_used(&self) -> usize {
        self.converter.pipeline.samples_used()
    }

    /// Whether any sample so far lay beyond black or white.
    pub(crate) fn has_clipped(&self) -> bool {
        self.converter.pipeline.has_clipped
    }

    /// The size in bytes of a row of `width` decoded pixels.
    pub fn row_bytes(&self, width: u32) -> usize {
        self.converter.pipeline.pixel_bytes().saturating_mul(width as usize)
    }

    /// How many rows to read at a time, to go through the whole picture quickly and in little memory.
    pub fn band_height(&self) -> u32 {
        let least = if self.reorientation.transposed { staged::BLOCK_WIDTH } else { 1 };
        ((BAND_BYTES / self.row_bytes(self.width())) as u32 / least).max(1) * least
    }

    /// The repairs that decoding needed since this was last asked.
    #[deprecated(note = "use `take_warnings` of the page or of its file")]
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.take_repairs()
    }

    /// The repairs that decoding needed since the last call, for code that passes them on to another file or handler.
    pub(crate) fn take_repairs(&mut self) -> Vec<Warning> {
        self.warnings.absorb(self.band.reader.take_repairs());
        self.warnings.take()
    }

    /// Decodes the whole picture as bytes, in rows of [`Self::row_bytes`].
    pub fn read_all(&mut self) -> Result<Vec<u8>> {
        let stride = self.row_bytes(self.width());
        let mut pixels = self.budget.zeroed(stride.saturating_mul(self.height() as usize), "the picture")?;
        self.read(self.whole(), &mut pixels, stride)?;
        Ok(pixels.into_vec())
    }

    /// Decodes `region` of the decoded picture into rows that start `stride` bytes apart, at any alignment.
    ///
    /// Bytes between the rows are left alone. Damaged data gives an error, but only after all that can be read has
    /// been; the rest is converted from samples of zero.
    pub fn read(&mut self, region: Region, out: &mut [u8], stride: usize) -> Result<()> {
        self.read_with_progress(region, out, stride, &mut |_| true)
    }

    /// Does what [`Self::read`] does, and reports to a callback that can cancel it.
    pub fn read_with_progress(
        &mut self,
        region: Region,
        out: &mut [u8],
        stride: usize,
        progress: &mut Progress,
    ) -> Result<()> {
        region.check_within(self.width(), self.height())?;
        check_buffer(out.len(), stride, self.row_bytes(region.width), region.height)?;
        if region.width == 0 || region.height == 0 {
            return Ok(());
        }
        if self.converter.changes_nothing() && self.reorientation == Reorientation::default() {
            return self.band.reader.read_with_progress(region, out, stride, progress);
        }
        let (stored, reorientation) = (self.reorientation.stored(region, self.size), self.reorientation);
        if region.width == self.width() && region.height < self.height() {
            self.prepare_for_bands(region.height, progress)?;
        }
        let (height, row_bytes, pixel_bytes) =
            (stored.height as usize, self.row_bytes(stored.width), self.row_bytes(1));
        let mut group = std::mem::take(&mut self.group);
        let mut damage = None;
        for first in (0..height).step_by(GROUP_ROWS) {
            let count = GROUP_ROWS.min(height - first);
            // Where the group lies among the picture's rows, or among its columns if it is transposed.
            let place = if reorientation.flipped { height - first - count } else { first };
            let (rows, step) = match reorientation.transposed {
                true => (self.budget.scratch(&mut group, row_bytes.saturating_mul(count), "turned rows")?, row_bytes),
                false => (&mut out[place * stride..], stride),
            };
            for row in 0..count {
                let line = if reorientation.flipped { count - 1 - row } else { row };
                self.convert_row(stored, (first + row) as u32, &mut rows[line * step..][..row_bytes])?;
                damage = damage.or_else(|| self.band.damage.clone());
            }
            if reorientation.transposed {
                let columns = &mut out[place * pixel_bytes..];
                orientation::transpose(&group[..row_bytes * count], row_bytes, pixel_bytes, columns, stride);
            }
            if !progress((first + count) as f64 / height as f64) && first + count < height {
                return Err(Error::new(ErrorKind::Cancelled, "reading was cancelled"));
            }
        }
        self.group = group;
        damage.map_or(Ok(()), Err)
    }

    /// Decodes the page to a temporary file, if bands of `rows` would otherwise decode the same data again and again.
    fn prepare_for_bands(&mut self, rows: u32, progress: &mut Progress) -> Result<()> {
        let Reorientation { flipped, transposed, .. } = self.reorientation;
        if (flipped || transposed) && self.band.staged.is_none() && !self.lacks_room {
            let Band { page, reader, staged, .. } = &mut self.band;
            if StagedSamples::pays(page.layout(), transposed, rows) {
                *staged = StagedSamples::fill(page, reader, transposed, &mut |_| progress(0.0))?;
                self.lacks_room = staged.is_none();
            }
        }
        Ok(())
    }

    fn convert_row(&mut self, stored: Region, row: u32, out: &mut [u8]) -> Result<()> {
        let (reach, y) = (self.converter.reach(), stored.y + row);
        let widened = |start: u32, len: u32, size: u32| {
            start.saturating_sub(reach)..(start + len).saturating_add(reach).min(size)
        };
        let bottom = widened(stored.y, stored.height, self.size.1).end;
        self.band.cover(&widened(stored.x, stored.width, self.size.0), widened(y, 1, self.size.1), bottom)?;
        self.converter.convert(&self.band, stored.x as usize, y as usize, out)?;
        if self.reorientation.mirrored {
            orientation::mirror(out, self.row_bytes(1));
        }
        Ok(())
    }
}

/// The options that make the codec give samples in the form that suits `format`.
fn codec_options(page: &Page, format: PixelFormat) -> CodecOptions {
    let mut options = CodecOptions::default();
    options.sgilog.form = Some(SgiLogForm::Float);
    let description = Description::new(page.layout(), page.directory(), &page.container().budget);
    let is_ycbcr_jpeg = page.layout().scheme().converts_ycbcr
        && page.directory().integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0)
        && page.layout().samples == 3;
    options.jpeg.as_rgb = format.channels != Channels::Native && is_ycbcr_jpeg && has_jfif_colors(&description);
    options
}

impl Page {
    /// Whether the RGB that the JPEG codec makes of this page's YCbCr is what the tags ask for.
    pub(crate) fn is_rgb_by_codec(&self) -> bool {
        codec_options(self, PixelFormat::new(Channels::Rgb, super::Depth::U8)).jpeg.as_rgb
    }
}

/// Whether JPEG's own, quicker conversion is the one that the tags ask for.
fn has_jfif_colors(description: &Description) -> bool {
    let near =
        |stated: &[f64], usual: &[f64], within: f64| stated.iter().zip(usual).all(|(a, b)| (a - b).abs() <= within);
    description.luma_coefficients().is_ok_and(|luma| near(&luma, &Description::DEFAULT_LUMA, 0.002))
        && near(&description.plausible_ycbcr_reference(), &description.full_ycbcr_reference(), 1.0)
        && description.directory.integer(tags::YCBCR_POSITIONING) != Some(2)
}

/// The page's tags. A camera's main image also gets the calibration, which DNG keeps in the first directory.
fn color_tags(page: &Page) -> Result<Cow<'_, Directory>> {
    let (mut directory, container) = (Cow::Borrowed(page.directory()), page.container());
    if !matches!(page.layout().photometric, Photometric::CFA | Photometric::LINEAR_RAW) {
        return Ok(directory);
    }
    for tag in [tags::AS_SHOT_NEUTRAL, tags::COLOR_MATRIX_1, tags::COLOR_MATRIX_2] {
        if !directory.contains(tag)
            && let Some(value) = value_in_first_directory(container, tag)?
        {
            directory.to_mut().set(tag, value);
        }
    }
    Ok(directory)
}
