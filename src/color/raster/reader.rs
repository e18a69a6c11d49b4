//! Makes rasters from the pages that libtiff refuses, with the same look as those that it accepts.

use super::{RasterConverter, RasterRow};
use crate::color::{Channels, Depth, Description, PixelFormat, PixelReader, Rendering};
use crate::image::{Page, Region};
use crate::limits::{Budget, Buffer};
use crate::tags::{Photometric, SampleFormat};
use crate::{Result, Warning};

/// Reads any page as premultiplied 8-bit RGBA.
pub(crate) struct RasterReader {
    pixels: PixelReader,
    /// YCbCr and Lab must use libtiff's arithmetic. For them, `pixels` gives native channels and this converts those.
    converter: Option<RasterConverter>,
    /// For ICCLab, which stores the signs of a* and b* inverted: the index of a sample's high byte, and the size of a
    /// sample.
    lab_sign: Option<(usize, usize)>,
    native: Buffer,
    budget: Budget,
}

impl RasterReader {
    pub fn new(page: &Page) -> Result<Self> {
        let (layout, budget) = (page.layout(), &page.container().budget);
        let mut description = Description::new(layout, page.directory(), budget);
        let depth = if layout.bits == 16 { Depth::U16 } else { Depth::U8 };
        let is_icc_lab = layout.photometric == Photometric::ICC_LAB;
        (description.planar, description.subsampling) = (false, (1, 1));
        if is_icc_lab {
            description.photometric = Photometric::CIE_LAB;
        }
        let converter = match (description.photometric, description.sample_types[0].format) {
            (Photometric::YCBCR | Photometric::CIE_LAB, SampleFormat::UNSIGNED) => RasterConverter::new(&description)?,
            _ => None,
        };
        let format = match converter {
            Some(_) => PixelFormat::new(Channels::Native, depth),
            None => PixelFormat::new(Channels::Rgba, Depth::U8).premultiplied(),
        };
        let high_byte = if depth == Depth::U16 { super::HIGH_BYTE } else { 0 };
        Ok(Self {
            pixels: PixelReader::new(page, format, &Rendering { is_raster: true, ..Rendering::default() })?,
            converter,
            lab_sign: is_icc_lab.then_some((high_byte, depth.bytes())),
            native: Buffer::default(),
            budget: budget.clone(),
        })
    }

    pub fn take_repairs(&mut self) -> Vec<Warning> {
        self.pixels.take_repairs()
    }

    /// Fills `out` with the rows of `region` as red, green, blue and alpha bytes, even if the data is damaged.
    pub fn read(&mut self, region: Region, out: &mut [u32]) -> Result<()> {
        let stride = self.pixels.row_bytes(region.width);
        let Some(converter) = &self.converter else {
            return self.pixels.read(region, bytemuck::cast_slice_mut(out), stride);
        };
        let native = self.budget.scratch(&mut self.native, stride.saturating_mul(region.height as usize), "a band")?;
        let outcome = self.pixels.read(region, native, stride);
        if let Some((sign, bytes)) = self.lab_sign {
            for pixel in native.chunks_exact_mut(3 * bytes) {
                pixel[bytes + sign] ^= 0x80;
                pixel[2 * bytes + sign] ^= 0x80;
            }
        }
        for (row, out) in native.chunks_exact(stride).zip(out.chunks_exact_mut(region.width as usize)) {
            converter.convert(RasterRow { planes: [row; 4], first: 0, line: 0 }, out);
            out.iter_mut().for_each(|word| *word = word.to_le());
        }
        outcome
    }
}
