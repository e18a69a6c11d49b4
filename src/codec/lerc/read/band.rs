//! Decodes the samples of one blob, in whichever coding it has.

use bytemuck::cast_slice_mut;

use super::fields::Fields;
use super::header::{Blob, Mask};
use super::{blocks, byte_planes, damaged, huffman};
use crate::Result;
use crate::codec::lerc::format::coding;
use crate::codec::lerc::sample::Number;
use crate::limits::Budget;

/// Fills `out`, which has the blob's size, and returns the mask. Pixels outside it become NaN, or 0 in integers.
pub(super) fn decode<T: Number>(blob: &Blob, previous: Option<Mask>, out: &mut [T], budget: &Budget) -> Result<Mask> {
    let mut fields = blob.checked_body()?;
    let mask = Mask::read(blob, &mut fields, previous, budget)?;
    if blob.valid_pixels > 0 {
        decode_valid(blob, fields, &mask, out, budget)?;
    }
    if let Some((stand_in, original)) = blob.no_data.filter(|(stand_in, original)| stand_in != original) {
        let (stand_in, original) = (T::from_f64(stand_in), T::from_f64(original));
        out.iter_mut().filter(|sample| **sample == stand_in).for_each(|sample| *sample = original);
    }
    if !mask.is_all_valid() {
        let missing = out.chunks_exact_mut(blob.depth).enumerate().filter(|&(index, _)| !mask.has(index));
        missing.for_each(|(_, pixel)| pixel.fill(T::from_f64(f64::NAN)));
    }
    Ok(mask)
}

/// Sets the valid pixels of `out`, and may change the others.
fn decode_valid<T: Number>(blob: &Blob, mut fields: Fields, mask: &Mask, out: &mut [T], budget: &Budget) -> Result<()> {
    if blob.range.0 == blob.range.1 {
        out.fill(T::from_f64(blob.range.0));
        return Ok(());
    }
    let mut highest = vec![blob.range.1];
    // From version 2.4 on, each sample of a pixel has its own range.
    if blob.version >= 4 {
        let lows: Vec<T> = fields.numbers(blob.depth)?.collect();
        let highs: Vec<T> = fields.numbers(blob.depth)?.collect();
        if lows == highs {
            let constant = if blob.depth > 1 { lows } else { vec![T::from_f64(blob.range.0)] };
            out.chunks_exact_mut(blob.depth).for_each(|pixel| pixel.copy_from_slice(&constant));
            return Ok(());
        }
        if blob.depth > 1 {
            highest = highs.into_iter().map(T::to_f64).collect();
        }
    }
    let is_raw = fields.number::<u8>()? != 0;
    if is_raw {
        return decode_raw(blob, fields, mask, out);
    }
    let may_use_huffman = T::BYTES == 1 && blob.max_error == 0.5;
    let may_use_planes = !T::IS_INTEGER && blob.max_error == 0.0 && blob.version >= 6;
    match if may_use_huffman || may_use_planes { fields.number()? } else { coding::BLOCKS } {
        coding::BLOCKS => blocks::decode(blob, fields, mask, &highest, out, budget),
        coding::HUFFMAN_DIFFERENCES if may_use_huffman => {
            huffman::decode_differences(blob, fields, mask, cast_slice_mut(out))
        }
        coding::HUFFMAN_VALUES if may_use_huffman && blob.version >= 4 => {
            huffman::decode_values(blob, fields, mask, cast_slice_mut(out))
        }
        coding::BYTE_PLANES if may_use_planes => byte_planes::decode(blob, fields, out, budget),
        other => Err(damaged(format_args!("coding {other} does not suit its version or its samples"))),
    }
}

fn decode_raw<T: Number>(blob: &Blob, mut fields: Fields, mask: &Mask, out: &mut [T]) -> Result<()> {
    let mut fill = |samples: &mut [T]| {
        let values = fields.numbers(samples.len())?;
        samples.iter_mut().zip(values).for_each(|(sample, value)| *sample = value);
        Ok(())
    };
    if mask.is_all_valid() { fill(out) } else { mask.valid(out, blob.depth).try_for_each(fill) }
}
