//! Reads bits from the least significant end of each byte, as Deflate, WebP and LERC pack them.

/// A position in the input.
/// Bits past the end read as zeros, so a reader checks [`LowFirstBits::overran`] before it trusts what it got.
#[derive(Clone, Copy)]
pub struct LowFirstBits<'a> {
    pub data: &'a [u8],
    /// The number of bits that have been read.
    pub position: usize,
}

impl LowFirstBits<'_> {
    /// Returns at least the next 57 bits, with the first one lowest.
    #[inline(always)]
    pub fn peek(&self) -> u64 {
        let rest = self.data.get(self.position / 8..).unwrap_or_default();
        let word = match rest.first_chunk() {
            Some(&bytes) => u64::from_le_bytes(bytes),
            None => rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        word >> (self.position % 8)
    }

    #[inline(always)]
    pub fn take(&mut self, count: u32) -> usize {
        let value = low_bits(self.peek(), count);
        self.position += count as usize;
        value
    }

    #[cfg(feature = "deflate")]
    pub fn align(&mut self) {
        self.position = self.position.next_multiple_of(8);
    }

    pub fn overran(&self) -> bool {
        self.position.div_ceil(8) > self.data.len()
    }
}

#[inline(always)]
pub fn low_bits(word: u64, count: u32) -> usize {
    (word & !u64::MAX.wrapping_shl(count)) as usize
}
