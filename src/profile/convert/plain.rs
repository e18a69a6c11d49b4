//! To baseline TIFF, or to TIFF 6.0.

use super::page::PageConversion;
use crate::image::full_range_ycbcr;
use crate::profile::check::Profile;
use crate::tags::{self, Compression, ExtraSample, Photometric, Planar, Predictor, SampleFormat};
use crate::{Channels, CopyOptions, Depth, Directory, Layout, Result, Tiling};

/// TIFF 6.0 sections 3 to 6.
const BASELINE_SCHEMES: &[Compression] = &[Compression::NONE, Compression::CCITT_RLE, Compression::PACKBITS];
/// TIFF 6.0 sections 11 and 13, and the JPEG of TIFF Technical Note 2.
const EXTENSION_SCHEMES: &[Compression] =
    &[Compression::GROUP3, Compression::GROUP4, Compression::LZW, Compression::JPEG];

fn has_baseline_samples(layout: &Layout) -> bool {
    let depths: &[u16] = match layout.photometric {
        Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK => &[1, 4, 8],
        Photometric::PALETTE => &[4, 8],
        Photometric::RGB => &[8],
        _ => &[],
    };
    layout.format == SampleFormat::UNSIGNED && layout.mixed_bits.is_none() && depths.contains(&layout.bits)
}

fn is_ycbcr(directory: &Directory) -> bool {
    directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0)
}

fn is_line_interleaved(directory: &Directory) -> bool {
    directory.integer(tags::PLANAR_CONFIGURATION) == Some(Planar::LINE_INTERLEAVED.0)
}

impl PageConversion<'_> {
    pub(super) fn into_plain(mut self) -> Result<Directory> {
        let (layout, options) = (self.page.layout(), self.allowed_options());
        let is_jpeg = options.compression.unwrap_or(layout.compression) == Compression::JPEG;
        let keeps_samples = match layout.photometric {
            Photometric::PALETTE if layout.samples > 1 && layout.extra_samples != [ExtraSample::ASSOCIATED_ALPHA] => {
                false
            }
            Photometric::RGB if layout.samples < 3 => false,
            Photometric::MASK => layout.bits == 1 && layout.samples == 1,
            _ if self.profile == Profile::Baseline => has_baseline_samples(layout),
            _ if layout.bits != 8 && !is_jpeg && is_ycbcr(self.page.directory()) => false,
            _ => matches!(layout.photometric.0, 0..=6 | 8) && !self.page.directory().contains(tags::COLOR_TABLE),
        };
        if !keeps_samples {
            let compression = options.compression.unwrap_or(self.fallback_scheme());
            return self.decode_to_gray_or_rgb(compression);
        }
        let mut directory = self.copy(&options)?;
        self.complete_sample_tags(&mut directory);
        Ok(directory)
    }

    fn fallback_scheme(&self) -> Compression {
        if self.profile == Profile::Baseline { Compression::PACKBITS } else { Compression::LZW }
    }

    /// The caller's options, and beyond them the changes of storage that the profile demands.
    fn allowed_options(&self) -> CopyOptions {
        let (layout, is_baseline) = (self.page.layout(), self.profile == Profile::Baseline);
        let is_reversed = self.page.directory().integer(tags::FILL_ORDER) == Some(2u16);
        let keeps_scheme = match is_baseline {
            true => BASELINE_SCHEMES.contains(&layout.compression) && !is_reversed,
            false if layout.photometric == Photometric::YCBCR && layout.compression == Compression::PACKBITS => false,
            false => BASELINE_SCHEMES.contains(&layout.compression) || EXTENSION_SCHEMES.contains(&layout.compression),
        };
        let mut options = self.options.clone();
        if !keeps_scheme {
            options.compression.get_or_insert(self.fallback_scheme());
        }
        if is_baseline || layout.line_interleaved {
            options.planar.get_or_insert(Planar::CHUNKY);
            options.tiling.get_or_insert(Tiling::Strips { rows: 0 });
        } else if layout.predictor == Predictor::FLOATING_POINT {
            options.predictor.get_or_insert(Predictor::NONE);
        }
        options
    }

    /// Writers often leave these tags out, or give them for one sample only.
    fn complete_sample_tags(&self, directory: &mut Directory) {
        let (page, layout) = (&self.page, self.page.layout());
        if !directory.contains(tags::PHOTOMETRIC_INTERPRETATION) {
            directory.set(tags::PHOTOMETRIC_INTERPRETATION, layout.photometric.0);
        }
        // A single sample is stored alike in every arrangement, so the copy has left its tag alone.
        if layout.samples == 1 && is_line_interleaved(directory) {
            directory.set(tags::PLANAR_CONFIGURATION, Planar::CHUNKY);
        }
        if layout.extra_samples.is_empty() {
            if page.alpha_sample().is_some() {
                directory.set(tags::EXTRA_SAMPLES, ExtraSample::UNASSOCIATED_ALPHA);
            } else if page.is_gray() && layout.samples > 1 {
                directory.set(tags::EXTRA_SAMPLES, vec![ExtraSample::UNSPECIFIED.0; usize::from(layout.samples - 1)]);
            }
        }
        if is_ycbcr(directory) && !directory.contains(tags::REFERENCE_BLACK_WHITE) {
            directory.set(tags::REFERENCE_BLACK_WHITE, full_range_ycbcr(layout.bits));
        }
        let inks =
            layout.samples.saturating_sub(directory.get(tags::EXTRA_SAMPLES).map_or(0, |kinds| kinds.count() as u16));
        let is_counted = directory.integer(tags::NUMBER_OF_INKS) == Some(inks) || directory.contains(tags::INK_NAMES);
        if layout.photometric == Photometric::SEPARATED && inks != 4 && (is_counted || inks < 4) {
            directory.set(tags::INK_SET, 2u16).set(tags::NUMBER_OF_INKS, inks);
        }
        for tag in [tags::BITS_PER_SAMPLE, tags::SAMPLE_FORMAT, tags::MIN_SAMPLE_VALUE, tags::MAX_SAMPLE_VALUE] {
            let values = directory.get(tag).filter(|values| values.count() != usize::from(layout.samples));
            if let Some(first) = values.and_then(|values| values.integer::<u16>(0)) {
                directory.set(tag, vec![first; layout.samples.into()]);
            }
        }
    }

    fn decode_to_gray_or_rgb(mut self, compression: Compression) -> Result<Directory> {
        let mut format = self.page.natural_format().upright();
        if self.profile == Profile::Baseline || compression == Compression::JPEG {
            format.depth = Depth::U8;
        }
        let format = self.with_management(format);
        let (is_same_space, pixels) = (self.warn_of_decoding(format)?, self.page.pixels(format)?);
        let (samples, bits) = (pixels.channels(), 8 * format.depth.bytes() as u16);
        let photometric = if samples < 3 { Photometric::MIN_IS_BLACK } else { Photometric::RGB };
        let mut directory = Directory::for_image(pixels.width(), pixels.height(), samples, bits, photometric);
        directory.set(tags::COMPRESSION, compression.0);
        if matches!(format.channels, Channels::GrayAlpha | Channels::Rgba) {
            directory.set(tags::EXTRA_SAMPLES, ExtraSample::UNASSOCIATED_ALPHA);
        }
        self.write_decoded(directory, pixels, is_same_space, |_, _| {})
    }
}
