//! Esri's Limited Error Raster Compression. Versions 2.2 to 2.6 are read. Version 2.4 is written, because TIFF readers
//! expect it.

mod format;
mod read;
mod sample;
mod scheme;
#[cfg(test)]
mod tests;
mod write;

use self::read::Blob;
use self::sample::{DataType, with_sample_type};
use super::memory::append;
use super::picture::{PictureDecoder, PictureEncoder, Pictures};
use super::{Decoder, Encoder, LercWrapper, Setup, Shape, deflate, zstd};
use crate::limits::{Budget, Buffer};
use crate::tags::{ExtraSample, Photometric, SampleFormat};
use crate::{Error, Result, Warnings};

pub(super) use scheme::SCHEMES;

/// The minor version that is written.
const VERSION: u32 = 4;

struct Lerc {
    setup: Setup,
    data_type: DataType,
    /// Whether the last sample is an alpha that LERC's mask can stand for.
    maskable_alpha: bool,
    /// The LERC data inside a wrapper.
    unwrapped: Buffer,
    wrapper: Option<Box<dyn Encoder>>,
}

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Pictures::new(Lerc::new(setup)?, setup))
}

fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    let options = setup.options.lerc;
    if options.version != VERSION {
        return Err(Error::unsupported(format!("LERC is written as version 2.{VERSION}, not 2.{}", options.version)));
    }
    if !(0.0..f64::INFINITY).contains(&options.max_error) {
        return Err(Error::usage(format!("LERC's largest error must be 0 or more, not {}", options.max_error)));
    }
    let wrapper = match options.wrapper {
        LercWrapper::None => None,
        LercWrapper::Deflate => Some(deflate::encoder(setup)?),
        LercWrapper::Zstd => Some(zstd::encoder(setup)?),
    };
    Ok(Pictures::new(Lerc { wrapper, ..Lerc::new(setup)? }, setup))
}

impl Lerc {
    fn new(setup: &Setup) -> Result<Self> {
        let data_type = match (setup.format, setup.bits) {
            (SampleFormat::SIGNED, 8) => DataType::I8,
            (SampleFormat::SIGNED, 16) => DataType::I16,
            (SampleFormat::SIGNED, 32) => DataType::I32,
            (SampleFormat::UNSIGNED, 8) => DataType::U8,
            (SampleFormat::UNSIGNED, 16) => DataType::U16,
            (SampleFormat::UNSIGNED, 32) => DataType::U32,
            (SampleFormat::FLOAT, 32) => DataType::F32,
            (SampleFormat::FLOAT, 64) => DataType::F64,
            (format, bits) => return Err(Error::unsupported(format!("LERC cannot hold {bits}-bit {format} samples"))),
        };
        if !setup.planar && setup.subsampling != (1, 1) {
            return Err(Error::unsupported("LERC cannot hold subsampled YCbCr in one plane"));
        }
        // If ExtraSamples is too short, readers extend it, and the alpha is then no longer the last sample for them.
        let colours = if setup.photometric == Photometric::RGB { 3 } else { 1 };
        let maskable_alpha = data_type == DataType::U8
            && usize::from(setup.samples) == colours + setup.extra_samples.len()
            && setup.extra_samples.last() == Some(&ExtraSample::UNASSOCIATED_ALPHA);
        Ok(Self { setup: setup.clone(), data_type, maskable_alpha, unwrapped: Buffer::default(), wrapper: None })
    }
}

impl PictureDecoder for Lerc {
    const NAME: &str = "LERC";

    fn read(&mut self, data: &[u8], shape: Shape, out: &mut [u8], _: &mut Warnings) -> Result<u32> {
        let (budget, unwrapped) = (&self.setup.budget, &mut self.unwrapped);
        let decompress: fn(&[u8], &mut [u8], &Budget) -> Result<usize> = match self.setup.options.lerc.wrapper {
            LercWrapper::None => return with_sample_type!(self.data_type, self.read_blob(data, shape, out)),
            LercWrapper::Deflate => |data, out, _| deflate::decompress_at_most(data, out),
            LercWrapper::Zstd => zstd::decompress_at_most,
        };
        // LERC falls back on raw samples, so only masks, and a header and ranges for each band, make it longer.
        let mut unwrap = |rows: u32| {
            let raw = shape.row_bytes.saturating_mul(rows as usize);
            let room = raw.saturating_add(raw / 2).saturating_add(256 * usize::from(self.setup.samples));
            let space = budget.scratch(unwrapped, room, "unwrapped LERC data")?;
            let len = decompress(data, space, budget).map_err(|error| error.at("LERC's wrapper"))?;
            Ok::<_, Error>((len, Blob::parse(&space[..len]).ok().map(|blob| (blob.width as u32, blob.height as u32))))
        };
        let len = match unwrap(shape.rows)? {
            (_, Some((width, height))) if height > shape.rows => {
                Self::check_size(&self.setup, shape, width, height)?;
                unwrap(height)?.0
            }
            (len, _) => len,
        };
        let blob = &self.unwrapped[..len];
        with_sample_type!(self.data_type, self.read_blob(blob, shape, out))
    }
}

impl PictureEncoder for Lerc {
    fn write(&mut self, shape: Shape, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let blob = with_sample_type!(self.data_type, self.write_blob(shape, rows))?;
        let Some(wrapper) = &mut self.wrapper else {
            return append(out, &blob, "LERC data");
        };
        wrapper.encode_segment(Shape { row_bytes: blob.len(), rows: 1, height: 1, ..shape }, &blob, out)
    }
}
