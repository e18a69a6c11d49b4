//! Pages whose samples a profile does not allow are decoded to a pixel format that it does, and written anew.

use super::page::PageConversion;
use crate::color::mask::Stencil;
use crate::limits::Buffer;
use crate::profile::check::Profile;
use crate::profile::it::{Colors, Ink};
use crate::tags::{self, Photometric, SampleFormat};
use crate::{Channels, Depth, Directory, Error, ErrorKind, Page, PixelFormat, PixelReader, Region, Result};

/// A sample this little outside 0 to 1 still rounds to a level of 8 bits, so it does not count as clipped.
const ROUNDING: f32 = 0.5 / 255.0;

/// The bands of a picture, from the top.
fn bands(pixels: &PixelReader) -> impl Iterator<Item = Region> + use<> {
    let (width, height, rows) = (pixels.width(), pixels.height(), pixels.band_height());
    (0..height).step_by(rows as usize).map(move |y| Region { x: 0, y, width, height: rows.min(height - y) })
}

pub(super) fn has_spot_inks(page: &Page) -> bool {
    let process = Ink::process();
    Colors::of(page.directory()).is_ok_and(|colors| colors.inks.iter().any(|ink| !process.contains(ink)))
}

fn is_same_space(page: &Page, channels: Channels) -> bool {
    let layout = page.layout();
    match channels {
        Channels::Gray | Channels::GrayAlpha => page.is_gray(),
        Channels::Cmyk => layout.photometric == Photometric::SEPARATED && layout.samples >= 4,
        Channels::Native => true,
        _ => matches!(layout.photometric, Photometric::RGB | Photometric::YCBCR | Photometric::PALETTE),
    }
}

impl PageConversion<'_> {
    /// Asks for sRGB if the result cannot have the page's colorimetry, whose loss would otherwise change the look.
    ///
    /// Inks that stay inks keep their amounts, which are what a press goes by.
    pub fn with_management(&self, format: PixelFormat) -> PixelFormat {
        let (directory, is_separated) =
            (self.page.directory(), self.page.layout().photometric == Photometric::SEPARATED);
        let has = |tag| directory.contains(tag);
        let has_headroom = has(tags::REFERENCE_BLACK_WHITE)
            && directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::RGB.0);
        let is_lost = match format.channels {
            Channels::Native => false,
            Channels::Cmyk if is_separated => false,
            channels if !is_same_space(&self.page, channels) => true,
            _ if has(tags::ICC_PROFILE) => self.profile == Profile::ItP1,
            _ => has_headroom,
        };
        let is_described =
            [tags::ICC_PROFILE, tags::PRIMARY_CHROMATICITIES, tags::TRANSFER_FUNCTION].into_iter().any(has);
        PixelFormat { srgb: is_lost && is_described, ..format }
    }

    /// Warns of what decoding to `format` loses, and returns whether the colours stay in the same space.
    pub fn warn_of_decoding(&mut self, format: PixelFormat) -> Result<bool> {
        let is_clipped = self.has_samples_out_of_range(format.channels)?;
        let (page, layout) = (&self.page, self.page.layout());
        let warn = |name, message: &str| self.log().warn(name, message);
        let is_same_space = is_same_space(page, format.channels) && !format.srgb;
        if !is_same_space {
            let way = if format.srgb { "by way of sRGB" } else { "without a profile" };
            warn(
                "profile-colors-converted",
                &format!("the colours are converted from \"{}\" {way}", layout.photometric),
            );
        }
        let loses_inks = format.channels == Channels::Cmyk && has_spot_inks(page);
        if loses_inks {
            warn("profile-spot-inks", "spot inks become process inks, by a guess if no tag says how they look");
        }
        if layout.format != SampleFormat::UNSIGNED {
            let message = format!("samples of the format \"{}\" become unsigned integers", layout.format);
            warn("profile-sample-format", &message);
        }
        let bits = 8 * format.depth.bytes();
        if usize::from(layout.bits) > bits {
            warn("profile-fewer-bits", &format!("samples of {} bits are cut to {bits}", layout.bits));
        }
        // Gray integers of these kinds are measurements. They use little of the range that gets scaled.
        let is_wide_integer = layout.format != SampleFormat::FLOAT && layout.bits > 16;
        let is_measurement = page.is_gray() && (layout.format == SampleFormat::SIGNED || is_wide_integer);
        if is_clipped {
            warn("samples-clipped", "samples outside the range from black to white are clipped");
        } else if is_measurement && usize::from(layout.bits) > bits {
            warn("samples-clipped", &format!("if the samples are measurements, their values do not fit {bits} bits"));
        }
        let keeps_alpha = matches!(format.channels, Channels::GrayAlpha | Channels::Rgba);
        if page.alpha_sample().is_some() && !keeps_alpha || layout.extra_samples.len() > usize::from(keeps_alpha) {
            warn("profile-extra-samples", "alpha or other extra samples are left out");
        }
        if layout.depth > 1 {
            warn("not-copied", &format!("only the first of {} slices is kept", layout.depth));
        }
        Ok(is_same_space && !loses_inks)
    }

    /// Whether integers would clip a sample. Only floating point and LogLuv have no bounds, so only they are scanned.
    fn has_samples_out_of_range(&mut self, channels: Channels) -> Result<bool> {
        let layout = self.page.layout();
        let is_logarithmic = matches!(layout.photometric, Photometric::LOG_L | Photometric::LOG_LUV);
        if layout.format != SampleFormat::FLOAT && !is_logarithmic {
            return Ok(false);
        }
        // The step from RGB to CMYK clips by itself, so the scan looks at the colours before it.
        let becomes_inks = channels == Channels::Cmyk && layout.photometric != Photometric::SEPARATED;
        let channels = if becomes_inks { Channels::Rgb } else { channels };
        let mut pixels = self.page.pixels(PixelFormat::new(channels, Depth::F32))?;
        let (stride, mut buffer) = (pixels.row_bytes(pixels.width()), Buffer::<f32>::default());
        for band in bands(&pixels) {
            let count = (stride / size_of::<f32>()).saturating_mul(band.height as usize);
            let samples = self.page.container().budget.scratch(&mut buffer, count, "a band of rows")?;
            pixels.read(band, bytemuck::cast_slice_mut(samples), stride)?;
            if samples.iter().any(|sample| !(-ROUNDING..=1.0 + ROUNDING).contains(sample)) {
                return Ok(true);
            }
            self.report_progress(0.0)?;
        }
        Ok(false)
    }

    /// Completes `directory` with the page's tags, and writes the rows of `pixels` under it.
    ///
    /// `adjust` is given each band and its stride, and may change the samples before they are written.
    pub fn write_decoded(
        &mut self,
        mut directory: Directory,
        mut pixels: PixelReader,
        is_same_space: bool,
        adjust: impl Fn(&mut [u8], usize),
    ) -> Result<Directory> {
        let is_transposed = matches!(self.page.directory().integer(tags::ORIENTATION), Some(5..=8));
        self.add_layout(&mut directory);
        self.add_resolution(&mut directory, is_transposed);
        self.add_metadata_of_page(&mut directory, is_same_space)?;

        let mut stencil = self.mask.as_ref().map(|mask| Stencil::new(mask, &self.page)).transpose()?;
        if let Some(mask) = &self.mask {
            self.log().note(mask.repairs());
            self.log()
                .warn("profile-mask-applied", "the transparency mask is applied, and what it hides becomes paper");
        }
        let mut image = self.target.image(directory, &self.options.codec)?;
        let (stride, mut buffer) = (pixels.row_bytes(pixels.width()), Buffer::default());
        for band in bands(&pixels) {
            let size = stride.saturating_mul(band.height as usize);
            let rows = self.page.container().budget.scratch(&mut buffer, size, "a band of rows")?;
            let outcome = pixels.read(band, rows, stride);
            self.log().note(&pixels.take_repairs());
            outcome?;
            stencil.iter_mut().try_for_each(|stencil| stencil.apply(&pixels, band, rows))?;
            adjust(rows, stride);
            image.write_rows(rows, stride, band.height)?;
            self.report_progress(f64::from(band.y + band.height) / f64::from(pixels.height()))?;
        }
        image.finish()
    }

    fn report_progress(&mut self, done: f64) -> Result<()> {
        match (self.progress)(done) {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Cancelled, "the conversion was cancelled")),
        }
    }
}
