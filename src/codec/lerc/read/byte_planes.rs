//! Decodes the lossless floats of version 2.6. Their differences are split into planes of one byte each.

use super::fields::Fields;
use super::header::Blob;
use super::{damaged, huffman};
use crate::Result;
use crate::codec::lerc::sample::{DataType, Number};
use crate::limits::Budget;

// Along which axes the floats were replaced by differences.
const ALONG_ROWS: u8 = 1;
const ALONG_BOTH: u8 = 2;

/// The most times that a plane's bytes are replaced by their differences.
const HIGHEST_ORDER: usize = 5;

// How a plane is stored.
const HUFFMAN: u8 = 0;
const CONSTANT: u8 = 1;
const RAW: u8 = 2;
const RUNS: u8 = 3;

/// Sets all of `out`, also the pixels outside the mask.
pub(super) fn decode<T: Number>(blob: &Blob, mut fields: Fields, out: &mut [T], budget: &Budget) -> Result<()> {
    let axes: u8 = fields.number()?;
    if axes > ALONG_BOTH {
        return Err(damaged("its floats have an unknown predictor"));
    }
    let (mut plane, mut is_read) = (budget.zeroed(out.len(), "a byte plane of LERC floats")?, [false; 8]);
    out.fill(T::default());
    for _ in 0..T::BYTES {
        let (byte, order) = (usize::from(fields.number::<u8>()?), usize::from(fields.number::<u8>()?));
        if byte >= T::BYTES || order > HIGHEST_ORDER || std::mem::replace(&mut is_read[byte], true) {
            return Err(damaged("a byte plane has an impossible header"));
        }
        let size: u32 = fields.number()?;
        read_plane(Fields { rest: fields.bytes(size as usize)?, ..fields }, &mut plane)?;
        // Each round of differences left one more byte at the start alone.
        for first in (0..order).rev() {
            accumulate(plane.get_mut(first..).unwrap_or_default(), u8::wrapping_add);
        }
        for (value, &bits) in out.iter_mut().zip(&plane[..]) {
            *value = T::from_bit_pattern(value.bit_pattern() | u64::from(bits) << (8 * byte));
        }
    }
    // With several samples, each pixel counts as a row.
    let width = if blob.depth == 1 { blob.width } else { blob.depth };
    if axes == ALONG_BOTH {
        for index in width..out.len() {
            out[index] = add_fields(out[index], out[index - width]);
        }
    }
    if axes >= ALONG_ROWS {
        out.chunks_exact_mut(width).for_each(|row| accumulate(row, add_fields));
    }
    if T::DATA_TYPE == DataType::F32 {
        out.iter_mut().for_each(|value| *value = T::from_bit_pattern(sign_to_top(value.bit_pattern())));
    }
    Ok(())
}

fn read_plane(mut fields: Fields, mut plane: &mut [u8]) -> Result<()> {
    let wrong_size = || damaged("a byte plane has the wrong size");
    match fields.number()? {
        HUFFMAN => huffman::decode_all(fields, DataType::U8, plane)?,
        CONSTANT => {
            plane.fill(fields.number()?);
            if fields.number::<u32>()? as usize != plane.len() {
                return Err(wrong_size());
            }
        }
        RAW => plane.copy_from_slice(fields.bytes(plane.len())?),
        RUNS => {
            while !plane.is_empty() {
                // A head below 128 counts 1 to 128 literal bytes. Any other repeats one byte 2 to 129 times.
                let head = usize::from(fields.number::<u8>()?);
                let run = plane.split_off_mut(..head % 128 + 1 + head / 128).ok_or_else(wrong_size)?;
                if head < 128 {
                    run.copy_from_slice(fields.bytes(run.len())?);
                } else {
                    run.fill(fields.number()?);
                }
            }
        }
        _ => return Err(damaged("a byte plane has an unknown coding")),
    }
    Ok(())
}

/// Replaces differences by their running sum.
#[inline(always)]
fn accumulate<T: Number>(values: &mut [T], add: impl Fn(T, T) -> T) {
    let mut sum = T::default();
    for value in values {
        sum = add(sum, *value);
        *value = sum;
    }
}

/// Adds two floats' bits as integers, with no carry from the mantissa into the bits above it.
#[inline(always)]
fn add_fields<T: Number>(a: T, b: T) -> T {
    let digits = if T::DATA_TYPE == DataType::F32 { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
    let (mantissa, a, b) = ((1 << (digits - 1)) - 1, a.bit_pattern(), b.bit_pattern());
    T::from_bit_pattern((a & !mantissa).wrapping_add(b & !mantissa) | a.wrapping_add(b) & mantissa)
}

/// A 32-bit float is stored with its sign below its exponent, so that the exponent fills one plane.
fn sign_to_top(stored: u64) -> u64 {
    let (exponent, sign, mantissa) = (stored >> 24, stored >> 23 & 1, stored & 0x7f_ffff);
    sign << 31 | exponent << 23 | mantissa
}
