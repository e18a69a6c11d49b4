//! Reading bits, lowest first.

/// A place in the input. Zeros follow the end, so a reader checks [`Bits::overran`] before it trusts what it got.
#[derive(Clone, Copy)]
pub struct Bits<'a> {
    pub data: &'a [u8],
    /// In bits.
    pub position: usize,
}

impl Bits<'_> {
    /// At least the next 57 bits.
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
