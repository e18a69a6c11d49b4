//! LERC's square blocks: each holds its least value, and every value's distance from it in as few bits as will do.

use super::Raster;
use crate::codec::lerc::format::block_kind::{CONSTANT, RAW, STEPS, ZERO};
use crate::codec::lerc::format::{LIST_HAS_TABLE, column_check};
use crate::codec::lerc::sample::{DataType, Number, with_sample_type};
use crate::heartbeat;

const MAX_STEPS: f64 = ((1 << 30) - 1) as f64;

/// Appends all blocks. `side` is at most 16.
pub(super) fn put<T: Number>(raster: &Raster<T>, side: usize, out: &mut Vec<u8>) {
    let (mut values, mut steps) = (Vec::new(), Vec::new());
    for top in (0..raster.height).step_by(side).take_while(|_| heartbeat::goes_on(side * raster.width * raster.depth)) {
        for left in (0..raster.width).step_by(side) {
            let across = side.min(raster.width - left);
            for sample in 0..raster.depth {
                values.clear();
                for first in (top..raster.height.min(top + side)).map(|row| row * raster.width + left) {
                    let row = &raster.samples[first * raster.stride + sample..];
                    let columns = 0..across;
                    match raster.mask {
                        None => values.extend(columns.map(|column| row[column * raster.stride])),
                        Some(mask) => values.extend(
                            columns.filter(|column| mask[first + column]).map(|column| row[column * raster.stride]),
                        ),
                    }
                }
                let head = out.len();
                out.push(column_check(left));
                out[head] |= put_block(&values, raster.max_error, &mut steps, out);
            }
        }
    }
}

/// Appends what follows a block's first byte, and returns that byte's bits for the kind of block.
fn put_block<T: Number>(values: &[T], max_error: f64, steps: &mut Vec<u32>, out: &mut Vec<u8>) -> u8 {
    let Some(&first) = values.first() else { return ZERO };
    // Readers pass a constant through a double, which may change a NaN that is not the usual one.
    let survives = !first.to_f64().is_nan() || first.bit_pattern() == T::from_f64(f64::NAN).bit_pattern();
    if survives && values.iter().all(|value| value.bit_pattern() == first.bit_pattern()) {
        return if first.bit_pattern() == 0 { ZERO } else { CONSTANT | put_offset(first, out) };
    }
    if max_error > 0.0 && (T::IS_INTEGER || values.iter().all(|value| value.to_f64().is_finite())) {
        let low = values.iter().fold(first, |low, &value| if value < low { value } else { low });
        let high = values.iter().fold(first, |high, &value| if value > high { value } else { high });
        let scale = 0.5 / max_error;
        let steps_to = |value: T| (value.to_f64() - low.to_f64()) * scale + 0.5;
        if steps_to(high) < MAX_STEPS {
            let (start, most) = (out.len(), steps_to(high) as u32);
            let offset_type = put_offset(low, out);
            if most == 0 {
                return CONSTANT | offset_type;
            }
            steps.clear();
            if T::IS_INTEGER && max_error == 0.5 {
                let mask = u32::MAX >> (32 - 8 * T::BYTES.min(4));
                steps.extend(
                    values.iter().map(|value| value.bit_pattern().wrapping_sub(low.bit_pattern()) as u32 & mask),
                );
            } else {
                steps.extend(values.iter().map(|&value| steps_to(value) as u32));
            }
            put_steps(steps, most, out);
            if out.len() - start < values.len() * T::BYTES {
                return STEPS | offset_type;
            }
            out.truncate(start);
        }
    }
    values.iter().for_each(|value| value.put(out));
    RAW
}

/// Appends a value in the narrowest type allowed that holds it, and returns that type's bits for the first byte.
fn put_offset<T: Number>(value: T, out: &mut Vec<u8>) -> u8 {
    fn put_if_exact<Narrow: Number>(value: f64, out: &mut Vec<u8>) -> bool {
        let narrow = Narrow::from_f64(value);
        let is_exact = narrow.to_f64().to_bits() == value.to_bits();
        if is_exact {
            narrow.put(out);
        }
        is_exact
    }
    for (index, narrow) in T::DATA_TYPE.offset_types().iter().enumerate().skip(1).rev() {
        if with_sample_type!(narrow, put_if_exact(value.to_f64(), out)) {
            return (index as u8) << 6;
        }
    }
    value.put(out);
    0
}

fn bits_for(most: u32) -> usize {
    (u32::BITS - most.leading_zeros()) as usize
}

/// Appends numbers from 0 to `most`, through a table of the distinct ones if that is shorter.
fn put_steps(steps: &[u32], most: u32, out: &mut Vec<u8>) {
    let bits = bits_for(most);
    let repeats = steps.iter().zip(&steps[1..]).filter(|(before, step)| before == step).count();
    if bits > 1 && 2 * repeats > steps.len() {
        let mut table = steps.to_vec();
        table.dedup();
        table.sort_unstable();
        table.dedup();
        let index_bits = bits_for(table.len() as u32 - 1);
        if 16 + (table.len() - 1) * bits + steps.len() * index_bits < steps.len() * bits {
            put_list_head(bits as u8 | LIST_HAS_TABLE, steps.len(), out);
            out.push(table.len() as u8);
            // The first entry is always 0, and is left out.
            put_bits(table[1..].iter().copied(), bits, out);
            put_bits(steps.iter().map(|step| table.partition_point(|entry| entry < step) as u32), index_bits, out);
            return;
        }
    }
    put_list(steps, most, out);
}

/// Appends up to 65535 numbers, each as wide as `most`.
pub(super) fn put_list(numbers: &[u32], most: u32, out: &mut Vec<u8>) {
    put_list_head(bits_for(most) as u8, numbers.len(), out);
    put_bits(numbers.iter().copied(), bits_for(most), out);
}

fn put_list_head(flags: u8, count: usize, out: &mut Vec<u8>) {
    match (count as u16).to_le_bytes() {
        [low, 0] => out.extend([flags | 2 << 6, low]),
        [low, high] => out.extend([flags | 1 << 6, low, high]),
    }
}

/// Appends numbers of `bits` bits each, least significant bit first.
fn put_bits(numbers: impl Iterator<Item = u32>, bits: usize, out: &mut Vec<u8>) {
    let (mut pending, mut count) = (0_u64, 0);
    for number in numbers {
        pending |= u64::from(number) << count;
        count += bits;
        if count >= 32 {
            out.extend_from_slice(&(pending as u32).to_le_bytes());
            pending >>= 32;
            count -= 32;
        }
    }
    out.extend_from_slice(&pending.to_le_bytes()[..count.div_ceil(8)]);
}
