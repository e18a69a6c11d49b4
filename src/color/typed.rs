//! Decoding a page to pixels whose samples are typed numbers.

use super::{Channels, Depth, PixelFormat, PixelReader};
use crate::image::pixel::{Cmyk, Gray, GrayAlpha, Pixel, Rgb, Rgba, Sample};
use crate::image::{Page, Region, room_for, sample_count};
use crate::{Error, Result};

/// A type that decoded samples can have: `u8`, `u16` or `f32`.
pub trait DecodedSample: Sample {
    /// The depth that gives samples of this type.
    const DEPTH: Depth;
}

impl DecodedSample for u8 {
    const DEPTH: Depth = Depth::U8;
}

impl DecodedSample for u16 {
    const DEPTH: Depth = Depth::U16;
}

impl DecodedSample for f32 {
    const DEPTH: Depth = Depth::F32;
}

/// A [`Pixel`] type that any page's colours can be decoded to: one whose samples are `u8`, `u16` or `f32`.
pub trait DecodedPixel: Pixel<Sample: DecodedSample> {
    /// The format that gives pixels of this type, to refine and pass to [`Page::pixels`].
    const FORMAT: PixelFormat;
}

macro_rules! decoded_pixels {
    ($($name:ident),*) => {$(
        impl<S: DecodedSample> DecodedPixel for $name<S> {
            const FORMAT: PixelFormat = PixelFormat::new(Channels::$name, S::DEPTH);
        }
    )*};
}

decoded_pixels!(Gray, GrayAlpha, Rgb, Rgba, Cmyk);

/// A whole decoded picture, as [`Page::read_pixels`] gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PixelBuffer<S> {
    /// The number of pixels in a row.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
    /// The samples of each pixel in turn, from the top left, without gaps between rows.
    pub samples: Vec<S>,
}

impl Page {
    /// Decodes the whole page to pixels of the type `P`, whatever its own depth and colours, and turns it upright.
    ///
    /// For a part of the page, or for colour management, use [`Self::pixels`].
    pub fn read_pixels<P: DecodedPixel>(&self) -> Result<PixelBuffer<P::Sample>> {
        let mut reader = self.pixels(P::FORMAT.upright())?;
        let whole = reader.whole();
        let mut samples = self.container().budget.zeroed(sample_count(whole, reader.channels()), "the picture")?;
        reader.read_samples(whole, &mut samples)?;
        Ok(PixelBuffer { width: whole.width, height: whole.height, samples: samples.into_vec() })
    }
}

impl PixelReader {
    /// Decodes `region` into the start of `out`, in rows without gaps. `S` must be the type of the format's depth.
    ///
    /// Damaged data is treated as in [`Self::read`].
    pub fn read_samples<S: DecodedSample>(&mut self, region: Region, out: &mut [S]) -> Result<()> {
        if S::DEPTH != self.format().depth {
            let (depth, name) = (self.format().depth, std::any::type_name::<S>());
            return Err(Error::usage(format!("pixels of the depth {depth:?} cannot be read as {name}")));
        }
        region.check_within(self.width(), self.height())?;
        let out = room_for(region, self.channels(), out)?;
        self.read(region, bytemuck::cast_slice_mut(out), self.row_bytes(region.width))
    }
}
