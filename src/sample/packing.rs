//! Rows of 1- to 64-bit samples, to and from one integer per sample.
//!
//! Samples of 8, 16, 24, 32 and 64 bits are in the machine's byte order. Any other row is a bit stream, high bit first.
//! Work stops at the end of the shorter side, and a value that is too wide loses its high bits.

use bytemuck::Pod;

use super::bits::{BitWriter, read_bits};

/// An unsigned integer that holds one unpacked sample.
pub(crate) trait Sample: Pod + Into<u64> {
    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;
}

macro_rules! samples {
    ($($type:ty),*) => {$(
        impl Sample for $type {
            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }
        }
    )*};
}
samples!(u8, u16, u32, u64);

/// Reads samples of `bits` bits (1 to 64) from the start of `row`.
pub(crate) fn unpack<T: Sample>(row: &[u8], bits: u16, out: &mut [T]) {
    let done = match bits {
        1 => unpack_groups::<T, 1, 8>(row, out),
        2 => unpack_groups::<T, 1, 4>(row, out),
        4 => unpack_groups::<T, 1, 2>(row, out),
        10 => unpack_groups::<T, 5, 4>(row, out),
        12 => unpack_groups::<T, 3, 2>(row, out),
        14 => unpack_groups::<T, 7, 4>(row, out),
        8 => return unpack_native::<T, 1>(row, out),
        16 => return unpack_native::<T, 2>(row, out),
        24 => return unpack_native::<T, 3>(row, out),
        32 => return unpack_native::<T, 4>(row, out),
        64 => return unpack_native::<T, 8>(row, out),
        _ => 0,
    };
    let count = out.len().min(row.len().saturating_mul(8) / usize::from(bits));
    for (index, value) in out[..count].iter_mut().enumerate().skip(done) {
        *value = T::truncate(read_bits(row, index * usize::from(bits), bits.into()));
    }
}

/// Writes samples of `bits` bits (1 to 64) at the start of `row`, and pads the last byte with zeros.
pub(crate) fn pack<T: Sample>(values: &[T], bits: u16, row: &mut [u8]) {
    let done = match bits {
        1 => pack_groups::<T, 1, 8>(values, row),
        2 => pack_groups::<T, 1, 4>(values, row),
        4 => pack_groups::<T, 1, 2>(values, row),
        12 => pack_groups::<T, 3, 2>(values, row),
        8 => return pack_native::<T, 1>(values, row),
        16 => return pack_native::<T, 2>(values, row),
        24 => return pack_native::<T, 3>(values, row),
        32 => return pack_native::<T, 4>(values, row),
        64 => return pack_native::<T, 8>(values, row),
        _ => 0,
    };
    let mut writer = BitWriter::new(&mut row[done / 2 * usize::from(bits) / 4..]);
    values[done..].iter().for_each(|&value| writer.put(value.into(), bits.into()));
    writer.finish();
}

/// Reads pixels whose samples have the given widths (1 to 64 each), such as 5-6-5. The row is always a bit stream.
pub(crate) fn unpack_mixed<T: Sample>(row: &[u8], widths: &[u16], out: &mut [T]) {
    let mut position = 0;
    for (value, &bits) in out.iter_mut().zip(widths.iter().cycle()) {
        let end = position + usize::from(bits);
        if end.div_ceil(8) > row.len() {
            break;
        }
        *value = T::truncate(read_bits(row, position, bits.into()));
        position = end;
    }
}

/// Where the low `bytes` bytes of a `u64` lie in memory.
const fn low_bytes(bytes: usize) -> std::ops::Range<usize> {
    if cfg!(target_endian = "big") { 8 - bytes..8 } else { 0..bytes }
}

fn unpack_native<T: Sample, const BYTES: usize>(row: &[u8], out: &mut [T]) {
    for (value, sample) in out.iter_mut().zip(row.as_chunks::<BYTES>().0) {
        let mut word = [0; 8];
        word[low_bytes(BYTES)].copy_from_slice(sample);
        *value = T::truncate(u64::from_ne_bytes(word));
    }
}

fn pack_native<T: Sample, const BYTES: usize>(values: &[T], row: &mut [u8]) {
    for (&value, sample) in values.iter().zip(row.as_chunks_mut::<BYTES>().0) {
        sample.copy_from_slice(&value.into().to_ne_bytes()[low_bytes(BYTES)]);
    }
}

/// Unpacks whole groups of `COUNT` samples in `BYTES` bytes, so that every shift is a constant. Returns how many
/// samples it did.
fn unpack_groups<T: Sample, const BYTES: usize, const COUNT: usize>(row: &[u8], out: &mut [T]) -> usize {
    let bits = BYTES * 8 / COUNT;
    let groups = out.as_chunks_mut::<COUNT>().0.iter_mut().zip(row.as_chunks::<BYTES>().0);
    let done = groups.len() * COUNT;
    for (values, bytes) in groups {
        let word = bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        *values = std::array::from_fn(|index| T::truncate(word >> (bits * (COUNT - 1 - index)) & ((1 << bits) - 1)));
    }
    done
}

/// The inverse of [`unpack_groups`].
fn pack_groups<T: Sample, const BYTES: usize, const COUNT: usize>(values: &[T], row: &mut [u8]) -> usize {
    let bits = BYTES * 8 / COUNT;
    let groups = values.as_chunks::<COUNT>().0.iter().zip(row.as_chunks_mut::<BYTES>().0);
    let done = groups.len() * COUNT;
    for (values, bytes) in groups {
        let word = values.iter().fold(0, |word: u64, &value| word << bits | value.into() & ((1 << bits) - 1));
        bytes.copy_from_slice(&word.to_be_bytes()[8 - BYTES..]);
    }
    done
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn pack_bit_by_bit(values: &[u64], widths: &[u16]) -> Vec<u8> {
        let samples = values.iter().zip(widths.iter().cycle());
        let bits: Vec<u8> =
            samples.flat_map(|(value, &bits)| (0..bits).rev().map(move |bit| (value >> bit & 1) as u8)).collect();
        bits.chunks(8).map(|byte| byte.iter().enumerate().map(|(index, bit)| bit << (7 - index)).sum()).collect()
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(32))]

        #[test]
        fn every_depth_packs_like_the_plain_version(values in vec(any::<u64>(), 0..70)) {
            for bits in 1..=64 {
                let mut expected = pack_bit_by_bit(&values, &[bits]);
                if cfg!(target_endian = "little") && matches!(bits, 16 | 24 | 32 | 64) {
                    expected.chunks_mut(usize::from(bits / 8)).for_each(<[u8]>::reverse);
                }
                expected.push(0xa5);
                let mut row = vec![0xa5; expected.len()];
                pack(&values, bits, &mut row);
                prop_assert_eq!(&row, &expected);

                let (mut wide, mut narrow) = (vec![1u64; values.len()], vec![1u8; values.len()]);
                unpack(&row[..row.len() - 1], bits, &mut wide);
                unpack(&row, bits, &mut narrow);
                for ((value, wide), narrow) in values.iter().zip(wide).zip(narrow) {
                    prop_assert_eq!(wide, value & u64::MAX >> (64 - bits));
                    prop_assert_eq!(narrow, wide as u8);
                }
            }
        }

        #[test]
        fn mixed_widths_unpack_like_the_plain_version(values in vec(any::<u64>(), 0..40), widths in vec(1..=64u16, 1..5)) {
            let row = pack_bit_by_bit(&values, &widths);
            let mut back = vec![1u64; values.len()];
            unpack_mixed(&row, &widths, &mut back);
            for ((value, back), bits) in values.iter().zip(back).zip(widths.iter().cycle()) {
                prop_assert_eq!(back, value & u64::MAX >> (64 - bits));
            }
        }
    }

    #[test]
    fn a_short_row_ends_the_work() {
        let mut values = [7u16; 3];
        unpack(&[0xab, 0xcd], 12, &mut values);
        assert_eq!(values, [0xabc, 7, 7]);
        unpack_mixed(&[0b1000_1111], &[5, 6, 5], &mut values);
        assert_eq!(values, [0b10001, 7, 7]);
        let mut row = [0; 2];
        pack(&[0x123u16, 0x456, 0x789], 12, &mut row);
        assert_eq!(row, [0x12, 0x34]);
    }
}
