//! Bit streams whose first bit is the highest of the first byte.

/// The `count` bits (1 to 64) that start at bit `start`. Bits past the end are 0.
#[inline]
pub(super) fn read_bits(data: &[u8], start: usize, count: u32) -> u64 {
    let (rest, skipped) = (data.get(start / 8..).unwrap_or_default(), (start % 8) as u32);
    match rest.first_chunk() {
        Some(word) if count <= 57 => u64::from_be_bytes(*word) << skipped >> (64 - count),
        _ => {
            let mut padded = [0; 16];
            let len = rest.len().min(9);
            padded[..len].copy_from_slice(&rest[..len]);
            (u128::from_be_bytes(padded) << skipped >> (128 - count)) as u64
        }
    }
}

/// Fills a row from its start. What does not fit is dropped.
pub(super) struct BitWriter<'a> {
    rest: &'a mut [u8],
    pending: u64,
    pending_bits: u32,
}

impl<'a> BitWriter<'a> {
    pub fn new(row: &'a mut [u8]) -> Self {
        Self { rest: row, pending: 0, pending_bits: 0 }
    }

    /// Appends the low `count` bits (up to 64) of `value`.
    #[inline]
    pub fn put(&mut self, value: u64, count: u32) {
        if count > 32 {
            self.put_short(value >> 32, count - 32);
        }
        self.put_short(value, count.min(32));
    }

    #[inline]
    fn put_short(&mut self, value: u64, count: u32) {
        self.pending = self.pending << count | value & ((1 << count) - 1);
        self.pending_bits += count;
        if self.pending_bits >= 32 {
            self.pending_bits -= 32;
            self.store(&((self.pending >> self.pending_bits) as u32).to_be_bytes());
        }
    }

    #[inline]
    fn store(&mut self, bytes: &[u8]) {
        let rest = std::mem::take(&mut self.rest);
        if bytes.len() <= rest.len() {
            let (place, after) = rest.split_at_mut(bytes.len());
            place.copy_from_slice(bytes);
            self.rest = after;
        } else {
            rest.copy_from_slice(&bytes[..rest.len()]);
        }
    }

    /// Pads the last byte with zeros.
    pub fn finish(mut self) {
        let word = ((self.pending << (32 - self.pending_bits)) as u32).to_be_bytes();
        self.store(&word[..self.pending_bits.div_ceil(8) as usize]);
    }
}

/// Copies `count` bits, which both slices must hold. The other bits of `to` are kept.
pub(crate) fn copy_bits(from: &[u8], from_bit: usize, to: &mut [u8], to_bit: usize, count: usize) {
    let head = (to_bit.wrapping_neg() % 8).min(count);
    copy_within_byte(from, from_bit, to, to_bit, head);
    let (from_bit, to_bit, count) = (from_bit + head, to_bit + head, count - head);
    let (bytes, shift) = (count / 8, from_bit % 8);
    if bytes > 0 {
        let (source, target) = (&from[from_bit / 8..], &mut to[to_bit / 8..][..bytes]);
        if shift == 0 {
            target.copy_from_slice(&source[..bytes]);
        } else {
            for ((byte, high), low) in target.iter_mut().zip(source).zip(&source[1..=bytes]) {
                *byte = high << shift | low >> (8 - shift);
            }
        }
    }
    copy_within_byte(from, from_bit + bytes * 8, to, to_bit + bytes * 8, count % 8);
}

fn copy_within_byte(from: &[u8], from_bit: usize, to: &mut [u8], to_bit: usize, count: usize) {
    if count > 0 {
        let after = 8 - to_bit % 8 - count;
        let (byte, mask) = (&mut to[to_bit / 8], 0xff >> (8 - count) << after);
        *byte = *byte & !mask | (read_bits(from, from_bit, count as u32) as u8) << after;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn bit(data: &[u8], index: usize) -> u8 {
        data[index / 8] >> (7 - index % 8) & 1
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn only_the_named_bits_are_copied(
            from: [u8; 32], before: [u8; 32], from_bit in 0..24usize, to_bit in 0..24usize, count in 0..232usize,
        ) {
            let mut to = before;
            let (from_end, to_end) = ((from_bit + count).div_ceil(8), (to_bit + count).div_ceil(8));
            copy_bits(&from[..from_end], from_bit, &mut to[..to_end], to_bit, count);
            for index in 0..256 {
                let copied = (to_bit..to_bit + count).contains(&index);
                let expected = if copied { bit(&from, index - to_bit + from_bit) } else { bit(&before, index) };
                prop_assert_eq!(bit(&to, index), expected);
            }
        }
    }
}
