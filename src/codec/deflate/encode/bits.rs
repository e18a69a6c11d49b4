//! Writing bits, lowest first.

/// The bits that do not fill a byte yet.
#[derive(Clone, Copy, Default)]
pub struct Pending {
    pub word: u64,
    pub count: u32,
}

/// Writes into room that was made beforehand, with 8 bytes to spare.
pub struct BitWriter<'a> {
    pub bytes: &'a mut [u8],
    pub end: usize,
    pub pending: Pending,
}

impl BitWriter<'_> {
    /// Up to 56 bits.
    #[inline(always)]
    pub fn put(&mut self, bits: u64, count: u32) {
        let (word, count) = (self.pending.word | bits << self.pending.count, self.pending.count + count);
        self.bytes[self.end..self.end + 8].copy_from_slice(&word.to_le_bytes());
        self.end += count as usize / 8;
        self.pending = Pending { word: word >> (count & 56), count: count % 8 };
    }

    pub fn align(&mut self) {
        self.put(0, (8 - self.pending.count) % 8);
    }

    /// Pads to a whole byte first.
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.align();
        self.bytes[self.end..][..bytes.len()].copy_from_slice(bytes);
        self.end += bytes.len();
    }
}
