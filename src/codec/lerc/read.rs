//! From LERC's bands and masks to TIFF's pixels.

use bytemuck::{bytes_of, cast_slice, try_cast_slice_mut};
use lerc::bitmask::BitMask;
use lerc::{DataType, LercError};

use super::{Lerc, PictureCodec, Sample, Shape, read_huffman};
use crate::{Error, Result};

fn damaged(error: LercError) -> Error {
    Error::format(format!("bad LERC data: {error}"))
}

impl Lerc {
    pub(super) fn read_blob<T: Sample>(&self, blob: &[u8], shape: Shape, out: &mut [u8]) -> Result<u32> {
        if !blob.starts_with(b"Lerc2 ") {
            return Err(Error::format("the data does not start as LERC 2 does"));
        }
        let info = lerc::decode_info(blob).map_err(damaged)?;
        Self::check_size(shape, info.width, info.height)?;
        let (samples, depth, bands) = (usize::from(self.setup.samples), info.depth as usize, info.bands as usize);
        let interleaved = bands == 1 && depth == samples;
        let alpha_is_mask = bands == 1 && depth == samples - 1 && self.data_type == DataType::Byte;
        if !(interleaved || alpha_is_mask || (bands == samples && depth == 1)) {
            return Err(Error::format(format!(
                "the LERC data has {bands} bands of {depth} samples, but a pixel has {samples} samples"
            )));
        }
        let pixels = info.width as usize * info.height as usize;
        let len = pixels.saturating_mul(depth * bands);
        let is_bytes = interleaved && T::BYTES == 1 && info.data_type == T::DATA_TYPE;
        if is_bytes && out.get_mut(..len).and_then(|out| read_huffman::read(blob, &info, out)).is_some() {
            return Ok(info.height);
        }
        // The crate's masks, and one block of 32-bit numbers, which may be as large as the picture.
        let _working = self.setup.budget.reserve(pixels.saturating_mul(4).saturating_add(len / 8), "decoding LERC")?;
        let decode = |values: &mut [T]| {
            let masks = lerc::decode_into(blob, values).map_err(damaged)?.valid_masks;
            if !T::is_integer() {
                values.chunks_mut(pixels * depth).zip(&masks).for_each(|(band, mask)| mark_missing(band, depth, mask));
            }
            Ok::<_, Error>(masks)
        };
        if interleaved && let Some(values) = try_cast_slice_mut(out).ok().and_then(|values| values.get_mut(..len)) {
            return decode(values).map(|_| info.height);
        }
        let mut values = self.setup.budget.zeroed(len, "decoded LERC samples")?;
        let masks = decode(&mut values)?;
        let bytes: &[u8] = cast_slice(&values);
        if interleaved {
            let len = out.len().min(bytes.len());
            out[..len].copy_from_slice(&bytes[..len]);
        } else if alpha_is_mask {
            for (index, (pixel, colour)) in out.chunks_exact_mut(samples).zip(bytes.chunks_exact(depth)).enumerate() {
                pixel.iter_mut().zip(colour).for_each(|(sample, &value)| *sample = value);
                pixel[depth] = if masks[0].is_valid(index) { 255 } else { 0 };
            }
        } else {
            for (sample, band) in values.chunks(pixels).enumerate() {
                let places = out.chunks_exact_mut(T::BYTES).skip(sample).step_by(samples);
                places.zip(band).for_each(|(place, value)| place.copy_from_slice(bytes_of(value)));
            }
        }
        Ok(info.height)
    }
}

fn mark_missing<T: Sample>(band: &mut [T], depth: usize, mask: &BitMask) {
    if !mask.is_all_valid() {
        let missing = band.chunks_exact_mut(depth).enumerate().filter(|&(index, _)| !mask.is_valid(index));
        missing.for_each(|(_, pixel)| pixel.fill(T::from_f64(f64::NAN)));
    }
}
