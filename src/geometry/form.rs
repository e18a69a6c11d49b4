//! Describes decoded pixels to the resampler.

use crate::color::{Alpha, Channels, Depth, PixelFormat};
use crate::sample::PixelForm;
use crate::tags::SampleFormat;

impl PixelForm {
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
