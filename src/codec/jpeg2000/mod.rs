//! JPEG 2000 (ITU-T T.800): each segment is a codestream, bare or in a JP2 file.

mod header;
mod scheme;

use hayro_jpeg2000::{CancelHandle, ComponentData, DecodeSettings, DecoderContext, Image};

use self::header::{Component, Header};
use super::embedded::samples::{RowPacker, check_layout};
use super::embedded::{damaged, guarded, is_cancelled};
use super::memory::reserve_available;
use super::picture::{PictureDecoder, Pictures};
use super::{Decoder, Setup, Shape};
use crate::tags::{Compression, Photometric, SampleFormat};
use crate::{Error, ErrorKind, Result, Warnings};

pub(super) use scheme::SCHEMES;

/// The decoder computes in single precision, which keeps deeper samples and their sums only roughly.
const MOST_BITS: u8 = 20;
/// The decoder counts components in a byte.
const MOST_COMPONENTS: usize = 255;
/// The decoder asks whether to go on after each code-block or row, which have about so many samples.
const STEP_SAMPLES: usize = 4 << 10;

struct Jpeg2000(Setup);

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    check_layout(Jpeg2000::NAME, setup, 32)?;
    if setup.format == SampleFormat::FLOAT {
        return Err(Error::unsupported("JPEG 2000 is not read with floating-point samples"));
    }
    Ok(Pictures::new(Jpeg2000(setup.clone()), setup))
}

impl Jpeg2000 {
    /// Whether the components are YCbCr that must become RGB. Aperio says so by its number, and tags the image RGB.
    fn is_ycbcr(&self, header: &Header, space: Option<u32>) -> bool {
        let Setup { photometric, compression, planar, .. } = self.0;
        let [luma, blue, _, ..] = header.components[..] else { return false };
        let gives_rgb = photometric == Photometric::RGB || self.0.options.jpeg.as_rgb;
        let is_said = photometric == Photometric::YCBCR || compression == Compression::APERIO_YCBCR;
        let is_ycbcr =
            luma.spacing != blue.spacing || space == Some(header::SYCC) || is_said && space != Some(header::SRGB);
        gives_rgb && !planar && !header.has_color_transform && is_ycbcr
    }

    fn decode(&self, data: &[u8], strict: bool, shape: Shape, out: &mut [u8], warnings: &mut Warnings) -> Result<u32> {
        let (stream, space) = header::unwrap(data)?;
        let header = Header::parse(stream)?;
        let count = header.components.len();
        let deepest = header.components.iter().map(|component| component.bits).max().unwrap_or(0);
        if deepest > MOST_BITS || count > MOST_COMPONENTS {
            return Err(Error::unsupported(format!(
                "JPEG 2000 is read with up to {MOST_COMPONENTS} components of {MOST_BITS} bits, not {count} of {deepest}"
            )));
        }
        let packer = RowPacker::new(Self::NAME, &self.0, count, warnings)?;
        let settings = DecodeSettings {
            strict,
            cancel: Some(CancelHandle::new(|| is_cancelled(STEP_SAMPLES))),
            ..DecodeSettings::default()
        };
        let image =
            Image::from_codestream(stream, count as u8, &settings).map_err(|error| damaged(Self::NAME, error))?;
        Self::check_size(&self.0, shape, image.width(), image.height())?;
        let _working = reserve_available(&self.0.budget, header.working_bytes(), "decoding JPEG 2000")?;
        let mut context = DecoderContext::default();
        let decoded = image.decode(&mut context).map_err(|error| damaged(Self::NAME, error))?;
        let (planes, is_ycbcr) = (decoded.components(), self.is_ycbcr(&header, space));
        packer.fill(shape, image.height(), out, |channel, y, values| match channel {
            ..3 if is_ycbcr => rgb_row(planes, channel, y, values),
            _ => plain_row(&planes[channel], header.components[channel], y, values),
        })?;
        Ok(image.height())
    }
}

fn row(plane: &ComponentData, y: usize, width: usize) -> &[f32] {
    &plane.samples()[y * width..][..width]
}

/// Rounds a sample that lossy coding may have taken past either end of its range.
fn rounded(sample: f32, bits: u8) -> i64 {
    ((sample + 0.5) as i32).clamp(0, (1 << bits) - 1).into()
}

fn plain_row(plane: &ComponentData, component: Component, y: usize, values: &mut [i64]) {
    // The decoder gives signed samples as if they were unsigned.
    let (zero, samples) = (i64::from(component.is_signed) << (component.bits - 1), row(plane, y, values.len()));
    values.iter_mut().zip(samples).for_each(|(value, &sample)| *value = rounded(sample, component.bits) - zero);
}

/// Makes a row of red, green or blue by the equations of the irreversible component transformation.
fn rgb_row(planes: &[ComponentData], channel: usize, y: usize, values: &mut [i64]) {
    let [of_blue, of_red] = [[0.0, 1.402], [-0.344_13, -0.714_14], [1.772, 0.0]][channel];
    let ([luma, blue, red], bits) =
        ([0, 1, 2].map(|index| row(&planes[index], y, values.len())), planes[0].bit_depth());
    let middle = (1u32 << (bits - 1)) as f32;
    for (value, ((luma, blue), red)) in values.iter_mut().zip(luma.iter().zip(blue).zip(red)) {
        *value = rounded(luma + of_blue * (blue - middle) + of_red * (red - middle), bits);
    }
}

impl PictureDecoder for Jpeg2000 {
    const NAME: &str = "JPEG 2000";

    fn read(&mut self, data: &[u8], shape: Shape, out: &mut [u8], warnings: &mut Warnings) -> Result<u32> {
        let mut decode = |strict| guarded(Self::NAME, || self.decode(data, strict, shape, out, warnings));
        let fault = match decode(true) {
            Err(error) if error.kind() == ErrorKind::Format => error,
            outcome => return outcome,
        };
        // Some encoders end a tile after the last packet that fits their rate, or leave the end marker out.
        let height = decode(false)?;
        warnings.warn("jpeg2000-irregular", format_args!("{fault}; the picture is made of what can be read"));
        Ok(height)
    }
}
