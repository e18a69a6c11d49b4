//! To baseline TIFF, or to TIFF 6.0.

use ferrotiff::profile::check::Profile;
use ferrotiff::tags::{self, Compression, ExtraSample, Photometric, Planar, Predictor, SampleFormat};
use ferrotiff::{Channels, Depth, Directory, Layout, Result, Tiling};

use super::Conversion;
use crate::convert::picture::{Picture, has_alpha, is_gray, natural_format};

fn has_baseline_samples(layout: &Layout) -> bool {
    let is_plain = layout.format == SampleFormat::UNSIGNED && layout.mixed_bits.is_none();
    is_plain && matches!((layout.photometric.0, layout.bits), (0 | 1 | 4, 1) | (0 | 1 | 3, 4) | (0..=3, 8))
}

impl Conversion<'_, '_> {
    pub(super) fn into_plain(mut self) -> Result<Directory> {
        let (layout, is_baseline) = (self.page.layout().clone(), self.profile == Profile::Baseline);
        let (schemes, fallback): (&[u16], _) = match is_baseline {
            true => (&[1, 2, 32773], Compression::PACKBITS),
            false => (&[1, 2, 3, 4, 5, 7, 32773], Compression::LZW),
        };
        let is_reversed = self.page.directory().integer(tags::FILL_ORDER) == Some(2u16);
        let keeps_scheme = schemes.contains(&layout.compression.0) && !(is_baseline && is_reversed);
        let mut options = self.options.clone();
        options.compression = options.compression.or((!keeps_scheme).then_some(fallback));
        if is_baseline || layout.planar == Planar::LINE_INTERLEAVED {
            options.planar.get_or_insert(Planar::CHUNKY);
            options.tiling.get_or_insert(Tiling::Strips { rows: 0 });
        } else if layout.predictor == Predictor::FLOATING_POINT {
            options.predictor.get_or_insert(Predictor::NONE);
        }

        let keeps_samples = match is_baseline {
            true => has_baseline_samples(&layout),
            false => matches!(layout.photometric.0, 0..=6 | 8) && !self.page.directory().contains(tags::COLOR_TABLE),
        };
        if !keeps_samples {
            return self.decode_to_gray_or_rgb(options.compression.unwrap_or(fallback));
        }
        let mut directory = self.copy(&options)?;
        // These are often left out, or given for one sample only.
        if !directory.contains(tags::PHOTOMETRIC_INTERPRETATION) {
            directory.set(tags::PHOTOMETRIC_INTERPRETATION, layout.photometric.0);
        }
        if has_alpha(&self.page) && layout.extra_samples.is_empty() {
            directory.set(tags::EXTRA_SAMPLES, ExtraSample::UNASSOCIATED_ALPHA.0);
        } else if is_gray(&self.page) && layout.samples > 1 && layout.extra_samples.is_empty() {
            directory.set(tags::EXTRA_SAMPLES, vec![ExtraSample::UNSPECIFIED.0; usize::from(layout.samples - 1)]);
        }
        for tag in [tags::BITS_PER_SAMPLE, tags::SAMPLE_FORMAT, tags::MIN_SAMPLE_VALUE, tags::MAX_SAMPLE_VALUE] {
            let values = directory.get(tag).filter(|values| values.count() != usize::from(layout.samples));
            if let Some(first) = values.and_then(|values| values.integer::<u16>(0)) {
                directory.set(tag, vec![first; layout.samples.into()]);
            }
        }
        Ok(directory)
    }

    fn decode_to_gray_or_rgb(mut self, compression: Compression) -> Result<Directory> {
        let mut format = natural_format(&self.page).upright();
        if self.profile == Profile::Baseline || compression == Compression::JPEG {
            format.depth = Depth::U8;
        }
        let (is_same_space, picture) = (self.note_losses(format), Picture::of(&self.page, format)?);
        let ((width, height), samples, row_bytes) = (picture.size, picture.channels() as u16, picture.row_bytes);
        let photometric = if samples < 3 { Photometric::MIN_IS_BLACK } else { Photometric::RGB };
        let mut directory = Directory::for_image(width, height, samples, 8 * format.depth.bytes() as u16, photometric);
        directory.set(tags::COMPRESSION, compression.0);
        if matches!(format.channels, Channels::GrayAlpha | Channels::Rgba) {
            directory.set(tags::EXTRA_SAMPLES, ExtraSample::UNASSOCIATED_ALPHA.0);
        }
        self.add_layout(&mut directory);
        self.add_resolution(&mut directory, self.is_on_its_side());
        self.add_metadata_of_page(&mut directory, is_same_space)?;
        let mut image = self.writer.image(directory, &self.options.codec)?;
        picture.each_band(self.job, |band| image.write_rows(band, row_bytes, (band.len() / row_bytes) as u32))?;
        image.finish()
    }

    /// Sets the strips, tiles, planes and predictor that the command line asks for.
    pub(super) fn add_layout(&self, directory: &mut Directory) {
        match self.options.tiling {
            Some(Tiling::Strips { rows: rows @ 1.. }) => _ = directory.set(tags::ROWS_PER_STRIP, rows),
            Some(Tiling::Tiles { width, height, .. }) => {
                _ = directory.set(tags::TILE_WIDTH, width).set(tags::TILE_LENGTH, height)
            }
            _ => {}
        }
        self.options.planar.into_iter().for_each(|planar| _ = directory.set(tags::PLANAR_CONFIGURATION, planar.0));
        self.options.predictor.into_iter().for_each(|predictor| _ = directory.set(tags::PREDICTOR, predictor.0));
    }
}
