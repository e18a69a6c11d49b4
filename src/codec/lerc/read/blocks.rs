//! Decodes samples that are stored in square blocks. Each block is stored once for each sample of a pixel.

use super::damaged;
use super::fields::Fields;
use super::header::{Blob, Mask};
use crate::codec::lerc::format::{block_kind, column_check};
use crate::codec::lerc::sample::{DataType, Number, with_sample_type};
use crate::limits::Budget;
use crate::{Result, heartbeat};

/// From version 2.5 on, this bit of a block's first byte says that the block adds to the previous sample's values.
const IS_RELATIVE: u8 = 1 << 2;

/// Sets the valid pixels of `out`. `highest` has the greatest value of each sample, which no step may pass.
pub(super) fn decode<T: Number>(
    blob: &Blob,
    mut fields: Fields,
    mask: &Mask,
    highest: &[f64],
    out: &mut [T],
    budget: &Budget,
) -> Result<()> {
    let &Blob { width, height, depth, block_side: side, .. } = blob;
    let most_pixels = side.min(width) * side.min(height);
    let mut values = budget.zeroed::<T>(most_pixels, "a block of LERC samples")?;
    let mut steps = budget.zeroed(most_pixels, "a block of LERC samples")?;
    for top in (0..height).step_by(side) {
        heartbeat::count(side.min(height) * width * depth)?;
        for left in (0..width).step_by(side) {
            let (across, down) = (side.min(width - left), side.min(height - top));
            let rows = (top..top + down).map(|row| row * width + left..row * width + left + across);
            let count = match mask {
                Mask::AllValid => across * down,
                _ => rows.clone().map(|row| row.filter(|&pixel| mask.has(pixel)).count()).sum(),
            };
            for (sample, &highest) in highest.iter().enumerate() {
                let head = BlockHead::read(&mut fields, left, sample)?;
                head.decode(&mut fields, (2.0 * blob.max_error, highest), &mut steps[..count], &mut values[..count])?;
                if count < across * down {
                    let pixels = rows.clone().flatten().filter(|&pixel| mask.has(pixel));
                    pixels.zip(&values[..]).for_each(|(pixel, &value)| out[pixel * depth + sample] = value);
                    continue;
                }
                let mut start = 0;
                for row in rows.clone() {
                    let out = &mut out[row.start * depth + sample..];
                    (0..across).zip(&values[start..]).for_each(|(column, &value)| out[column * depth] = value);
                    start += across;
                }
            }
        }
    }
    Ok(())
}

/// What the first byte of a block says.
struct BlockHead {
    kind: u8,
    is_relative: bool,
    /// An index into [`DataType::offset_types`].
    offset_type: usize,
}

impl BlockHead {
    #[inline(always)]
    fn read(fields: &mut Fields, left: usize, sample: usize) -> Result<Self> {
        let byte: u8 = fields.number()?;
        let flags = if fields.version >= 5 { IS_RELATIVE } else { 0 };
        let head = Self { kind: byte & 3, is_relative: byte & flags != 0, offset_type: usize::from(byte >> 6) };
        if (byte ^ column_check(left)) & column_check(usize::MAX) & !flags != 0 {
            return Err(damaged("a block is not where it belongs"));
        }
        if head.is_relative && (sample == 0 || head.kind == block_kind::RAW) {
            return Err(damaged("a block is relative to no other"));
        }
        Ok(head)
    }

    /// Replaces `values`, which are those of the previous sample. `steps` is scratch space of the same length.
    #[inline(always)]
    fn decode<T: Number>(
        &self,
        fields: &mut Fields,
        (step, highest): (f64, f64),
        steps: &mut [u32],
        values: &mut [T],
    ) -> Result<()> {
        let limited = |value: f64| T::from_f64(if value > highest { highest } else { value });
        match (self.kind, self.is_relative) {
            (block_kind::ZERO, true) => {}
            (block_kind::ZERO, false) => values.fill(T::default()),
            (block_kind::RAW, _) => {
                let stored = fields.numbers(values.len())?;
                values.iter_mut().zip(stored).for_each(|(value, stored)| *value = stored);
            }
            (block_kind::CONSTANT, false) => values.fill(T::from_f64(self.read_offset::<T>(fields)?)),
            (block_kind::CONSTANT, true) => {
                let offset = self.read_offset::<T>(fields)?;
                values.iter_mut().for_each(|value| *value = limited(offset + value.to_f64()));
            }
            (_, is_relative) => {
                let offset = self.read_offset::<T>(fields)?;
                fields.list(steps)?;
                for (value, &steps) in values.iter_mut().zip(&*steps) {
                    // The count has at most 31 bits, and converting from a signed integer is quicker.
                    let own = offset + f64::from(steps.cast_signed()) * step;
                    *value = limited(if is_relative { own + value.to_f64() } else { own });
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn read_offset<T: Number>(&self, fields: &mut Fields) -> Result<f64> {
        // The difference of two integers may be negative.
        let widest = if self.is_relative && T::IS_INTEGER { DataType::I32 } else { T::DATA_TYPE };
        let types = widest.offset_types();
        let stored = types.get(self.offset_type).ok_or_else(|| damaged("a block's offset has an unknown type"))?;
        with_sample_type!(stored, fields.as_f64())
    }
}
