//! Reading: from LERC's bands and masks to TIFF's pixels.

mod band;
mod blocks;
mod byte_planes;
mod fields;
mod header;
mod huffman;

use std::fmt::Display;

use bytemuck::{bytes_of, cast_slice, try_cast_slice_mut};

pub(super) use header::Blob;

use super::sample::{DataType, Number};
use super::{Lerc, PictureDecoder, Shape};
use crate::{Error, Result};

#[cold]
fn damaged(cause: impl Display) -> Error {
    Error::format(format!("bad LERC data: {cause}"))
}

impl Lerc {
    /// Decodes as many rows as both the picture and `out` have, and returns the picture's height.
    pub(super) fn read_blob<T: Number>(&self, data: &[u8], shape: Shape, out: &mut [u8]) -> Result<u32> {
        let (first, budget) = (Blob::parse(data)?, &self.setup.budget);
        let height = first.height as u32;
        Self::check_size(&self.setup, shape, first.width as u32, height)?;
        let (samples, depth, bands) = (usize::from(self.setup.samples), first.depth, first.band_count());
        let is_interleaved = bands == 1 && depth == samples;
        let alpha_is_mask = bands == 1 && depth == samples - 1 && T::DATA_TYPE == DataType::U8;
        if !(is_interleaved || alpha_is_mask || (bands == samples && depth == 1)) {
            return Err(Error::format(format!(
                "the LERC data has {bands} bands of {depth} samples, but a pixel has {samples} samples"
            )));
        }
        if first.data_type != T::DATA_TYPE {
            return Err(damaged(format_args!("its samples are {:?}, not {:?}", first.data_type, T::DATA_TYPE)));
        }
        let len = first.pixels().saturating_mul(depth);
        if is_interleaved && let Some(values) = try_cast_slice_mut(out).ok().and_then(|values| values.get_mut(..len)) {
            return band::decode::<T>(&first, None, values, budget).map(|_| height);
        }
        let mut values = budget.zeroed::<T>(len, "decoded LERC samples")?;
        let mut mask = band::decode(&first, None, &mut values, budget)?;
        let bytes: &[u8] = cast_slice(&values);
        if is_interleaved {
            let len = out.len().min(bytes.len());
            out[..len].copy_from_slice(&bytes[..len]);
        } else if alpha_is_mask {
            for (index, (pixel, colour)) in out.chunks_exact_mut(samples).zip(bytes.chunks_exact(depth)).enumerate() {
                pixel.iter_mut().zip(colour).for_each(|(sample, &value)| *sample = value);
                pixel[depth] = if mask.has(index) { 255 } else { 0 };
            }
        } else {
            let kind = |blob: &Blob| (blob.version, blob.width, blob.height, blob.depth, blob.data_type);
            let mut later = std::iter::successors(first.next(), Blob::next);
            for sample in 0..samples {
                if sample > 0 {
                    let blob = later.next().filter(|blob| kind(blob) == kind(&first)).ok_or_else(|| {
                        Error::format("the bands of the LERC data differ in size or type, or some are missing")
                    })?;
                    mask = band::decode(&blob, Some(mask), &mut values, budget)?;
                }
                let places = out.chunks_exact_mut(T::BYTES).skip(sample).step_by(samples);
                places.zip(&values[..]).for_each(|(place, value)| place.copy_from_slice(bytes_of(value)));
            }
        }
        Ok(height)
    }
}
