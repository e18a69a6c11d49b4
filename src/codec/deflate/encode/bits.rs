//! Writes bits, least significant first.

/// The bits that do not fill a byte yet.
#[derive(Clone, Copy, Default)]
pub struct PartialByte {
    pub word: u64,
    pub count: u32,
}

/// Writes into a buffer that must be 8 bytes longer than the output.
pub struct StreamBits<'a> {
    pub bytes: &'a mut [u8],
    pub end: usize,
    pub pending: PartialByte,
}

impl StreamBits<'_> {
    /// Appends up to 56 bits.
    #[inline(always)]
    pub fn put(&mut self, bits: u64, count: u32) {
        let (word, count) = (self.pending.word | bits << self.pending.count, self.pending.count + count);
        self.bytes[self.end..self.end + 8].copy_from_slice(&word.to_le_bytes());
        self.end += count as usize / 8;
        self.pending = PartialByte { word: word >> (count & 56), count: count % 8 };
    }

    pub fn align(&mut self) {
        self.put(0, (8 - self.pending.count) % 8);
    }

    /// Pads to a whole byte, and then appends `bytes`.
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.align();
        self.bytes[self.end..][..bytes.len()].copy_from_slice(bytes);
        self.end += bytes.len();
    }
}
