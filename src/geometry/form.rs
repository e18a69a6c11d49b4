//! Describes stored and decoded pixels to the resampler.

use crate::codec::SampleMeaning;
use crate::color::{Alpha, Channels, Depth, Description, PixelFormat};
use crate::image::Page;
use crate::sample::PixelForm;
use crate::tags::{self, Photometric, SampleFormat};

impl PixelForm {
    /// The form of the page's own samples.
    pub(crate) fn stored(page: &Page) -> Self {
        let (layout, directory) = (page.layout(), page.directory());
        let description = Description::new(layout, directory, &page.container().budget);
        let mut samples = Vec::from_iter(description.sample_types.iter().map(|kind| (kind.bits, kind.format)));
        // Whatever SampleFormat says, a* and b* are signed (TIFF 6.0 section 23).
        if layout.photometric == Photometric::CIE_LAB && layout.format != SampleFormat::FLOAT {
            let colors = samples.iter_mut().take(description.color_samples().min(3));
            colors.skip(1).for_each(|sample| sample.1 = SampleFormat::SIGNED);
        }
        let no_data = directory.text(tags::GDAL_NODATA).and_then(|text| str::from_utf8(text).ok()?.trim().parse().ok());
        Self {
            samples,
            straight_alpha: page
                .alpha_sample()
                .filter(|&(_, kind)| kind == Alpha::Straight)
                .map(|(sample, _)| sample.into()),
            no_data,
            is_coded: matches!(layout.photometric, Photometric::PALETTE | Photometric::LOG_L | Photometric::LOG_LUV)
                || layout.scheme().meaning != SampleMeaning::AsTagged
                || directory.integer(tags::INDEXED) == Some(1),
            is_zero_ink: layout.photometric == Photometric::MIN_IS_BLACK,
        }
    }

    /// The form of pixels that were decoded to `format`, and have this many samples.
    pub(crate) fn decoded(format: PixelFormat, channels: u16) -> Self {
        let kind = if format.depth == Depth::F32 { SampleFormat::FLOAT } else { SampleFormat::UNSIGNED };
        let has_alpha = matches!(format.channels, Channels::GrayAlpha | Channels::Rgba);
        Self {
            samples: vec![(8 * format.depth.bytes() as u16, kind); channels.into()],
            straight_alpha: (has_alpha && format.alpha == Alpha::Straight).then(|| usize::from(channels) - 1),
            ..Self::default()
        }
    }
}
