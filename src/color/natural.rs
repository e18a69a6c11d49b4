//! Whether a page has alpha and colour, and so which pixel format suits it.

use super::model::Model;
use super::separations::Colors;
use super::{Alpha, Channels, Depth, Description, PixelFormat};
use crate::image::Page;
use crate::tags::Photometric;

impl Page {
    /// The sample that [`Page::pixels`] takes for alpha, counted from 0, and how the stored colours relate to it.
    ///
    /// It is the first one that ExtraSamples calls alpha. Many writers leave that tag out, so without it the fourth of
    /// four RGB samples and the second of two gray ones count as straight alpha.
    pub fn alpha_sample(&self) -> Option<(u16, Alpha)> {
        let description = Description::new(self.layout(), self.directory(), &self.container().budget);
        let (sample, form) = description.alpha()?;
        // ExtraSamples may claim a sample that the colours cannot do without.
        let is_color = Model::new(&description).is_ok_and(|(_, colors)| sample < colors.len());
        (!is_color).then_some((sample as u16, form))
    }

    /// The plainest format for showing the page: gray or RGB, with alpha if it has any, and 16 bits if it has over 8.
    pub fn natural_format(&self) -> PixelFormat {
        let channels = match (self.is_gray(), self.alpha_sample().is_some()) {
            (true, false) => Channels::Gray,
            (true, true) => Channels::GrayAlpha,
            (false, false) => Channels::Rgb,
            (false, true) => Channels::Rgba,
        };
        PixelFormat::new(channels, if self.layout().bits > 8 { Depth::U16 } else { Depth::U8 })
    }

    /// Whether TIFF/IT's tags give a gray or bilevel page colours.
    pub(crate) fn is_tinted(&self) -> bool {
        Colors::of(self.directory()).is_ok_and(|colors| colors.image.or(colors.background).is_some())
    }

    pub(crate) fn is_gray(&self) -> bool {
        let grays = [Photometric::MIN_IS_WHITE, Photometric::MIN_IS_BLACK, Photometric::MASK, Photometric::LOG_L];
        grays.contains(&self.layout().photometric) && !self.is_tinted()
    }
}
