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
    /// A `u8` from 0 to 255.
    U8,
    /// A `u16` from 0 to 65535.
    U16,
    /// An `f32`, nominally from 0.0 to 1.0. Values beyond that range are kept.
    F32,
}

impl Depth {
    /// The size of one sample in bytes.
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

/// The form of the pixels that a page is decoded to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PixelFormat {
    /// The channels of a pixel.
    pub channels: Channels,
    /// The type of each sample.
    pub depth: Depth,
    /// How colours relate to alpha. [`Channels::Native`] leaves that as it is stored.
    pub alpha: Alpha,
    /// Whether to apply the Orientation tag, so that the first pixel is the picture's top left one.
    pub oriented: bool,
    /// Whether to convert to sRGB, by the page's ICC profile or else by its colorimetry tags. For CMYK, colours
    /// that are not inks go through sRGB. The native channels cannot be converted.
    pub srgb: bool,
}

impl PixelFormat {
    /// Makes a format with straight alpha, the stored orientation, and no colour management.
    pub const fn new(channels: Channels, depth: Depth) -> Self {
        Self { channels, depth, alpha: Alpha::Straight, oriented: false, srgb: false }
    }

    /// Asks for colours that are multiplied by alpha.
    #[must_use]
    pub const fn premultiplied(self) -> Self {
        Self { alpha: Alpha::Premultiplied, ..self }
    }

    /// Asks for the picture to be turned as its Orientation tag says.
    #[must_use]
    pub const fn upright(self) -> Self {
        Self { oriented: true, ..self }
    }

    /// Asks for colours that are converted to sRGB. See [`srgb`](Self::srgb).
    #[must_use]
    pub const fn in_srgb(self) -> Self {
        Self { srgb: true, ..self }
    }
}
