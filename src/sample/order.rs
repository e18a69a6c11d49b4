//! Byte order and bit order.

use fearless_simd::{Level, dispatch};

/// Reverses the bytes of each sample. An incomplete last sample is left alone.
pub(crate) fn swap_bytes(data: &mut [u8], sample_bytes: usize) {
    match sample_bytes {
        0 | 1 => {}
        2 => map_samples(data, |sample| u16::from_le_bytes(sample).to_be_bytes()),
        3 => map_samples(data, |[first, middle, last]| [last, middle, first]),
        4 => map_samples(data, |sample| u32::from_le_bytes(sample).to_be_bytes()),
        8 => map_samples(data, |sample| u64::from_le_bytes(sample).to_be_bytes()),
        _ => data.chunks_exact_mut(sample_bytes).for_each(<[u8]>::reverse),
    }
}

/// Reverses the bits of each byte.
pub(crate) fn reverse_bits(data: &mut [u8]) {
    map_samples(data, |[byte]| [byte.reverse_bits()]);
}

fn map_samples<const N: usize>(data: &mut [u8], change: impl Fn([u8; N]) -> [u8; N]) {
    dispatch!(Level::new(), _ => for sample in data.as_chunks_mut().0 {
        *sample = change(*sample);
    });
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn each_whole_sample_is_reversed(data in vec(any::<u8>(), 0..600), size in 1..10usize) {
            let mut swapped = data.clone();
            swap_bytes(&mut swapped, size);
            for (at, &byte) in swapped.iter().enumerate() {
                let start = at - at % size;
                let from = if start + size <= data.len() { start + size - 1 - at % size } else { at };
                prop_assert_eq!(byte, data[from]);
            }
        }

        #[test]
        fn each_byte_is_mirrored(data in vec(any::<u8>(), 0..600)) {
            let mirror = |byte: &u8| (0..8).fold(0, |mirrored, bit| mirrored << 1 | byte >> bit & 1);
            let mut reversed = data.clone();
            reverse_bits(&mut reversed);
            prop_assert_eq!(reversed, data.iter().map(mirror).collect::<Vec<u8>>());
        }
    }
}
