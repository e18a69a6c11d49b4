//! From LERC's bands and masks to TIFF's pixels.

use std::ops::Range;

use bytemuck::{bytes_of, cast_slice, try_cast_slice_mut};
use lerc::bitmask::BitMask;
use lerc::{DataType, LercError, LercInfo};

use super::{Lerc, PictureCodec, Sample, Shape, read_huffman};
use crate::codec::memory::reserve_available;
use crate::{Error, Result};

fn damaged(error: LercError) -> Error {
    Error::format(format!("bad LERC data: {error}"))
}

/// Whether each band has the version, width, height and depth of the first. The crate compares only their product.
fn bands_agree(blob: &[u8], info: &LercInfo) -> bool {
    const VERSION: Range<usize> = 6..10;
    // Version 2.3 added a checksum in front of the size, and 2.4 the depth.
    let size = match info.version {
        ..=2 => 10..18,
        3 => 14..22,
        _ => 14..26,
    };
    let next = |band: &&[u8]| Some(u32::from_le_bytes(*band.get(size.end + 8..)?.first_chunk()?) as usize);
    let bands = std::iter::successors(Some(blob), |band| band.get(next(band)?..)).take(info.bands as usize);
    let is_like_first =
        |band: &&[u8]| [VERSION, size.clone()].into_iter().all(|at| band.get(at.clone()) == blob.get(at));
    bands.filter(is_like_first).count() == info.bands as usize
}

/// The most that the crate allocates for a picture with `pixels` pixels.
fn working_bytes<T: Sample>(info: &LercInfo, pixels: usize) -> usize {
    // One block of 32-bit numbers may be as large as the picture. Version 2.6 holds a band of floats twice.
    let has_byte_planes = info.version >= 6 && !T::is_integer();
    let pixel_bytes = if has_byte_planes { 2 * T::BYTES * info.depth as usize } else { 4 };
    let masks = pixels.div_ceil(8).saturating_mul(info.bands as usize);
    pixels.saturating_mul(pixel_bytes).saturating_add(masks)
}

impl Lerc {
    pub(super) fn read_blob<T: Sample>(&self, blob: &[u8], shape: Shape, out: &mut [u8]) -> Result<u32> {
        if !blob.starts_with(b"Lerc2 ") {
            return Err(Error::format("the data does not start as LERC 2 does"));
        }
        let info = lerc::decode_info(blob).map_err(damaged)?;
        Self::check_size(&self.setup, shape, info.width, info.height)?;
        let (samples, depth, bands) = (usize::from(self.setup.samples), info.depth as usize, info.bands as usize);
        let interleaved = bands == 1 && depth == samples;
        let alpha_is_mask = bands == 1 && depth == samples - 1 && self.data_type == DataType::Byte;
        if !(interleaved || alpha_is_mask || (bands == samples && depth == 1)) {
            return Err(Error::format(format!(
                "the LERC data has {bands} bands of {depth} samples, but a pixel has {samples} samples"
            )));
        }
        if !bands_agree(blob, &info) {
            return Err(Error::format("the bands of the LERC data differ in size, or some are missing"));
        }
        let pixels = info.width as usize * info.height as usize;
        let len = pixels.saturating_mul(depth * bands);
        let is_bytes = interleaved && T::BYTES == 1 && info.data_type == T::DATA_TYPE;
        if is_bytes && out.get_mut(..len).and_then(|out| read_huffman::read(blob, &info, out)).is_some() {
            return Ok(info.height);
        }
        let _working = reserve_available(&self.setup.budget, working_bytes::<T>(&info, pixels), "decoding LERC")?;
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
