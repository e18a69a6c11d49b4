//! Writes a LERC 2.4 blob: header, mask, ranges, and the samples in the shortest of the format's codings.

mod blocks;
mod huffman;

use bytemuck::{cast_slice_mut, try_cast_slice};

use super::format::{CHECKSUM_AT, END_OF_MASK, SIGNATURE, checksum, coding};
use super::sample::Number;
use super::{Lerc, Shape, VERSION};
use crate::codec::memory::check_available;
use crate::{Error, Result, heartbeat};

// Where the header has the fields that are set last.
const BLOCK_SIDE_AT: usize = 30;
const BLOB_SIZE_AT: usize = 34;

/// The samples to be coded.
struct Raster<'a, T> {
    pub width: usize,
    pub height: usize,
    /// How many samples of each pixel are coded, and how many `samples` holds.
    pub depth: usize,
    pub stride: usize,
    pub samples: &'a [T],
    /// Which pixels are coded, or `None` if all are.
    pub mask: Option<&'a [bool]>,
    /// Half the step between the values that can be stored.
    pub max_error: f64,
}

impl<T> Raster<'_, T> {
    pub fn has(&self, pixel: usize) -> bool {
        self.mask.is_none_or(|mask| mask[pixel])
    }

    pub fn pixels(&self) -> impl Iterator<Item = &[T]> {
        let rows = self.samples.chunks(self.width * self.stride).take_while(|row| heartbeat::goes_on(row.len() / 8));
        let pixels = rows.flat_map(|row| row.chunks_exact(self.stride)).enumerate();
        pixels.filter(|&(index, _)| self.has(index)).map(|(_, pixel)| &pixel[..self.depth])
    }
}

impl Lerc {
    pub(super) fn write_blob<T: Number>(&self, shape: Shape, rows: &[u8]) -> Result<Vec<u8>> {
        // Sizes in the header are signed 32-bit numbers, and a mask adds an eighth.
        if rows.len() > i32::MAX as usize / 4 * 3 {
            return Err(Error::unsupported("a LERC segment holds at most 1.5 GiB; use smaller strips or tiles"));
        }
        let mut aligned;
        let samples: &[T] = match try_cast_slice(rows) {
            Ok(samples) => samples,
            Err(_) => {
                aligned = self.setup.budget.zeroed(rows.len() / T::BYTES, "samples for LERC")?;
                cast_slice_mut(&mut aligned).copy_from_slice(rows);
                &aligned
            }
        };
        // This covers the blob and the mask.
        // Bytes also need the symbols of both Huffman codings, and the output of one.
        check_available(rows.len().saturating_mul(if T::BYTES == 1 { 6 } else { 2 }), "encoding LERC")?;
        // Swapped bytes are not numbers: rounding or masking them would wreck the samples.
        let swapped = T::BYTES > 1 && self.setup.big_endian != cfg!(target_endian = "big");
        let allowed = if swapped { 0.0 } else { self.setup.options.lerc.max_error };
        let max_error = if T::IS_INTEGER { allowed.floor().max(0.5) } else { allowed };

        let stride = usize::from(self.setup.samples);
        let pixels = || samples.chunks_exact(stride);
        let alpha_is_mask = self.maskable_alpha
            && pixels().all(|pixel| match pixel[stride - 1].bit_pattern() {
                // The mask drops the colour of transparent pixels.
                0 => max_error > 0.5 || pixel.iter().all(|sample| sample.bit_pattern() == 0),
                alpha => alpha == 255,
            });
        let is_number = |sample: &T| !sample.to_f64().is_nan();
        let mask: Option<Vec<bool>> = if alpha_is_mask {
            Some(pixels().map(|pixel| pixel[stride - 1].bit_pattern() != 0).collect())
        } else if stride == 1 && !swapped && !samples.iter().all(is_number) {
            // Older readers refuse a mask over several samples, so there NaN is stored like any value.
            Some(samples.iter().map(is_number).collect())
        } else {
            None
        };
        let raster = Raster {
            width: shape.width as usize,
            height: shape.rows as usize,
            depth: stride - usize::from(alpha_is_mask),
            stride,
            samples,
            mask: mask.as_deref().filter(|mask| mask.contains(&false)),
            max_error,
        };
        let mut blob = Vec::with_capacity(rows.len() + rows.len() / 4);
        put_blob(&raster, &mut blob);
        Ok(blob)
    }
}

fn put_blob<T: Number>(raster: &Raster<T>, blob: &mut Vec<u8>) {
    let count = raster.mask.map_or(raster.width * raster.height, |mask| mask.iter().filter(|&&has| has).count());
    let ranges: Vec<_> = (0..raster.depth).map(|sample| range(raster, sample)).collect();
    let low = ranges.iter().map(|range| range.0).fold(f64::INFINITY, f64::min);
    let high = ranges.iter().map(|range| range.1).fold(f64::NEG_INFINITY, f64::max);

    blob.extend(SIGNATURE);
    let fields = [VERSION as usize, 0, raster.height, raster.width, raster.depth, count, 8, 0, T::DATA_TYPE as usize];
    blob.extend(fields.iter().flat_map(|&field| (field as u32).to_le_bytes()));
    blob.extend([raster.max_error, low, high].iter().flat_map(|field| field.to_le_bytes()));
    let mask = raster.mask.filter(|_| count > 0).map(pack_mask).unwrap_or_default();
    blob.extend((mask.len() as u32).to_le_bytes());
    blob.extend(mask);
    if low < high {
        ranges.iter().for_each(|range| T::from_f64(range.0).put(blob));
        ranges.iter().for_each(|range| T::from_f64(range.1).put(blob));
        if ranges.iter().any(|range| range.0 < range.1) {
            put_samples(raster, count * raster.depth, blob);
        }
    }
    let size = blob.len() as u32;
    set_field(blob, BLOB_SIZE_AT, size);
    let checksum = checksum(&blob[CHECKSUM_AT + 4..]);
    set_field(blob, CHECKSUM_AT, checksum);
}

fn set_field(blob: &mut [u8], place: usize, value: u32) {
    blob[place..place + 4].copy_from_slice(&value.to_le_bytes());
}

/// Returns finite bounds of one sample. Readers take equal bounds to mean that every pixel has that value.
fn range<T: Number>(raster: &Raster<T>, sample: usize) -> (f64, f64) {
    let mut values = raster.pixels().map(|pixel| pixel[sample]).peekable();
    let Some(&first) = values.peek() else { return (0.0, 0.0) };
    let (mut low, mut high, mut ordinary) = (first, first, true);
    let is_finite = |value: T| T::IS_INTEGER || value.to_f64().is_finite();
    if !is_finite(first) {
        (low, high) = (T::default(), T::default());
    }
    for value in values {
        if is_finite(value) {
            low = if value < low { value } else { low };
            high = if value > high { value } else { high };
        }
        ordinary &= T::IS_INTEGER || (is_finite(value) && value.to_f64().to_bits() != (-0.0_f64).to_bits());
    }
    let (low, high) = (low.to_f64(), high.to_f64());
    if ordinary || low < high { (low, high) } else { (low.min(0.0), high.max(1.0)) }
}

/// Packs one bit a pixel into runs.
/// A positive count is followed by literal bytes, and a negative one by a byte to repeat.
fn pack_mask(mask: &[bool]) -> Vec<u8> {
    const LONGEST: usize = i16::MAX as usize;
    let pack = |bits: &[bool]| bits.iter().enumerate().map(|(place, &bit)| u8::from(bit) << (7 - place)).sum();
    let bytes: Vec<u8> = mask.chunks(8).map(pack).collect();
    let (mut out, mut literals) = (Vec::new(), Vec::new());
    let put_literals = |literals: &mut Vec<u8>, out: &mut Vec<u8>| {
        for piece in std::mem::take(literals).chunks(LONGEST) {
            out.extend((piece.len() as i16).to_le_bytes());
            out.extend(piece);
        }
    };
    for run in bytes.chunk_by(u8::eq).flat_map(|run| run.chunks(LONGEST)) {
        if run.len() < 5 {
            literals.extend(run);
        } else {
            put_literals(&mut literals, &mut out);
            out.extend((-(run.len() as i16)).to_le_bytes());
            out.push(run[0]);
        }
    }
    put_literals(&mut literals, &mut out);
    out.extend(END_OF_MASK.to_le_bytes());
    out
}

fn put_samples<T: Number>(raster: &Raster<T>, count: usize, blob: &mut Vec<u8>) {
    const CODED: u8 = 0;
    const RAW: u8 = 1;
    let start = blob.len();
    let may_use_huffman = T::BYTES == 1 && raster.max_error == 0.5;
    blob.push(CODED);
    blob.extend(may_use_huffman.then_some(coding::BLOCKS));
    let first_block = blob.len();
    blocks::put(raster, 8, blob);
    // Under two bits a sample, the blocks' headers take enough space that larger blocks may be smaller.
    if (blob.len() - first_block) * 4 < count {
        let mut larger = Vec::new();
        blocks::put(raster, 16, &mut larger);
        if larger.len() < blob.len() - first_block {
            blob.splice(first_block.., larger);
            set_field(blob, BLOCK_SIDE_AT, 16);
        }
    }
    if may_use_huffman
        && heartbeat::goes_on(0)
        && let Some(coded) = huffman::code(raster, blob.len() - start - 1)
    {
        blob.splice(start + 1.., coded);
    }
    if blob.len() - start > count * T::BYTES {
        blob.truncate(start);
        blob.push(RAW);
        raster.pixels().flatten().for_each(|value| value.put(blob));
    }
}
