//! The pixel formats that a page can be decoded to.

/// Which channels a decoded pixel has, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channels {
    /// Gray, with 0 for black.
    Gray,
    /// Gray and alpha.
    GrayAlpha,
    /// Red, green and blue.
    Rgb,
    /// Red, green, blue and alpha.
    Rgba,
    /// Cyan, magenta, yellow and black, with 0 for no ink.
    Cmyk,
    /// The page's own samples, scaled to the depth but not interpreted. Palette indices keep their values.
    Native,
}

/// The type of each decoded sample. Samples are in the machine's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Depth {
    /// 0 to 255.
    U8,
    /// 0 to 65535.
    U16,
    /// Nominally 0.0 to 1.0. Values beyond that range are kept.
    F32,
}

impl Depth {
    /// The bytes of one sample.
    pub const fn bytes(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 => 2,
            Self::F32 => 4,
        }
    }

    /// The sample that stands for full intensity.
    pub(super) const fn full_scale(self) -> f32 {
        match self {
            Self::U8 => 255.0,
            Self::U16 => 65535.0,
            Self::F32 => 1.0,
        }
    }
}

/// How decoded colours relate to alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Alpha {
    /// Colours are independent of alpha.
    #[default]
    Straight,
    /// Colours are multiplied by alpha. Without an alpha channel, that is the picture over black, or over no ink.
    Premultiplied,
}

/// What to decode a page to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PixelFormat {
    /// The channels of a pixel.
    pub channels: Channels,
    /// The type of each sample.
    pub depth: Depth,
    /// How colours relate to alpha. [`Channels::Native`] leaves that as it is stored.
    pub alpha: Alpha,
    /// Apply the Orientation tag, so that the first pixel is the picture's top left one.
    pub oriented: bool,
    /// Convert to sRGB through the page's ICC profile or, lacking one, its colorimetry tags. For gray and RGB only.
    pub srgb: bool,
}

impl PixelFormat {
    /// Straight alpha, rows as they are stored, and no colour management.
    pub const fn new(channels: Channels, depth: Depth) -> Self {
        Self { channels, depth, alpha: Alpha::Straight, oriented: false, srgb: false }
    }

    /// Sets [`alpha`](Self::alpha) to [`Alpha::Premultiplied`].
    #[must_use]
    pub const fn premultiplied(self) -> Self {
        Self { alpha: Alpha::Premultiplied, ..self }
    }

    /// Turns on [`oriented`](Self::oriented).
    #[must_use]
    pub const fn upright(self) -> Self {
        Self { oriented: true, ..self }
    }

    /// Turns on [`srgb`](Self::srgb).
    #[must_use]
    pub const fn in_srgb(self) -> Self {
        Self { srgb: true, ..self }
    }
}
