//! Reads the bits of entropy-coded data.

/// So many zero bytes must follow the data, so that a word can be loaded at any position in it.
pub(super) const PADDING: usize = 8;

/// A reader of unstuffed data. Past the end it gives zeros, as libjpeg does.
#[derive(Clone, Copy)]
pub(super) struct ScanBits<'a> {
    padded: &'a [u8],
    /// The bits read so far.
    pub position: usize,
    /// At least 32 bits from `position` on, at the top.
    window: u64,
    /// Whether a code word was read that the table lacks.
    pub is_damaged: bool,
}

impl<'a> ScanBits<'a> {
    #[inline(always)]
    pub fn new(padded: &'a [u8], position: usize) -> Self {
        let mut bits = Self { padded, position, window: 0, is_damaged: false };
        bits.skip(0);
        bits
    }

    /// At least the next 32 bits, at the top.
    #[inline(always)]
    pub fn ahead(&self) -> u64 {
        self.window
    }

    /// The next 1 to 32 bits.
    #[inline(always)]
    pub fn peek(&self, count: u32) -> u32 {
        (self.window >> (64 - count)) as u32
    }

    /// Drops up to 25 bits. The load does not depend on `count`, so it overlaps the look-up that gives `count`.
    #[inline(always)]
    pub fn skip(&mut self, count: u32) {
        let start = self.position / 8;
        let word =
            self.padded.get(start..start + 8).and_then(<[u8]>::first_chunk).map_or(0, |&b| u64::from_be_bytes(b));
        self.window = (word << (self.position % 8)) << count;
        self.position = self.position.wrapping_add(count as usize);
    }

    /// Reads 0 to 16 bits.
    #[inline(always)]
    pub fn take(&mut self, count: u32) -> u32 {
        let value = self.peek(16) >> (16 - count);
        self.skip(count);
        value
    }

    /// Reads a value of `size` bits, 0 to 15.
    #[inline(always)]
    pub fn take_signed(&mut self, size: u32) -> i16 {
        signed(self.take(size), size)
    }

    /// Whether more was read than there is.
    #[inline(always)]
    pub fn is_overrun(&self) -> bool {
        self.position.div_ceil(8) + PADDING > self.padded.len()
    }
}

/// The value that `size` additional bits stand for (T.81, F.2.2.1).
#[inline(always)]
pub(super) fn signed(bits: u32, size: u32) -> i16 {
    let is_negative = bits << 1 >> size == 0;
    bits.wrapping_sub(u32::from(is_negative) * ((1 << size) - 1)) as i16
}
