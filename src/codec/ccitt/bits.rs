//! Reading and writing code words, a machine word at a time.

use super::codes::{CodeWord, END_OF_LINE};

/// Reads bits from the top of each byte. Zeros follow the end of the data.
#[derive(Clone, Copy)]
pub(super) struct BitReader<'a> {
    data: &'a [u8],
    next_byte: usize,
    bits: u64,
    count: u32,
}

impl<'a> BitReader<'a> {
    #[inline(always)]
    pub fn new(data: &'a [u8], position: usize) -> Self {
        let mut reader = Self { data, next_byte: position / 8, bits: 0, count: 0 };
        reader.refill();
        reader.skip(position as u32 % 8);
        reader
    }

    #[inline(always)]
    pub fn position(&self) -> usize {
        self.next_byte * 8 - self.count as usize
    }

    /// How many bits of the data have not been skipped.
    pub fn remaining(&self) -> usize {
        (self.data.len() * 8).saturating_sub(self.position())
    }

    #[inline(always)]
    pub fn is_past_end(&self) -> bool {
        self.position() > self.data.len() * 8
    }

    /// Fills the bit buffer to at least 56 bits.
    #[inline(always)]
    pub fn refill(&mut self) {
        let word = match self.data.get(self.next_byte..).and_then(<[u8]>::first_chunk) {
            Some(bytes) => u64::from_be_bytes(*bytes),
            None => last_word(self.data, self.next_byte),
        };
        self.bits |= word >> self.count;
        self.next_byte += (self.count as usize ^ 63) / 8;
        self.count |= 56;
    }

    /// The buffered bits, with the next one highest.
    #[inline(always)]
    pub fn ready(&self) -> u64 {
        self.bits
    }

    /// Drops `count` buffered bits.
    #[inline(always)]
    pub fn skip(&mut self, count: u32) {
        self.bits <<= count;
        self.count -= count;
    }

    #[inline(always)]
    pub fn peek(&mut self) -> u64 {
        self.refill();
        self.bits
    }

    pub fn take_bit(&mut self) -> bool {
        let bit = self.peek() >> 63;
        self.skip(1);
        bit == 1
    }

    /// Skips `code` if it comes next.
    pub fn take(&mut self, code: CodeWord) -> bool {
        let found = self.peek() >> (64 - code.length) == u64::from(code.bits);
        if found {
            self.skip(code.length);
        }
        found
    }

    /// Whether the zeros of an EOL come next.
    pub fn at_end_of_line(&mut self) -> bool {
        self.peek().leading_zeros() >= END_OF_LINE.length - 1
    }

    /// Moves past the next EOL, or to the end of the data if there is none.
    pub fn seek_end_of_line(&mut self) -> bool {
        let mut zeros = 0;
        while self.remaining() > 0 {
            let more = self.peek().leading_zeros().min(48);
            zeros = (zeros + more).min(END_OF_LINE.length - 1);
            self.skip(more);
            if more < 48 {
                self.skip(1);
                if std::mem::take(&mut zeros) == END_OF_LINE.length - 1 {
                    return true;
                }
            }
        }
        false
    }
}

#[cold]
fn last_word(data: &[u8], start: usize) -> u64 {
    let rest = data.get(start..).unwrap_or_default();
    rest.iter().zip((0..8).rev()).fold(0, |word, (&byte, position)| word | u64::from(byte) << (8 * position))
}

/// The bits of an unfinished byte: the low `count` of `bits`.
#[derive(Clone, Copy, Default)]
pub(super) struct PendingBits {
    bits: u64,
    count: u32,
}

/// Writes bits into a buffer that has [`Self::SLACK`] bytes more than they need.
pub(super) struct CodeWordWriter<'a> {
    buffer: &'a mut [u8],
    length: usize,
    pending: PendingBits,
}

impl<'a> CodeWordWriter<'a> {
    pub const SLACK: usize = 8;

    pub fn new(buffer: &'a mut [u8], pending: PendingBits) -> Self {
        Self { buffer, length: 0, pending }
    }

    #[inline(always)]
    pub fn put(&mut self, code: CodeWord) {
        self.put_two(code, CodeWord { bits: 0, length: 0 });
    }

    /// Writes two codes, which may have up to 56 bits together.
    #[inline(always)]
    pub fn put_two(&mut self, first: CodeWord, second: CodeWord) {
        let length = first.length + second.length;
        let bits = self.pending.bits << length | u64::from(first.bits) << second.length | u64::from(second.bits);
        let count = self.pending.count + length;
        self.buffer[self.length..self.length + 8].copy_from_slice(&bits.rotate_right(count).to_be_bytes());
        self.length += count as usize / 8;
        self.pending = PendingBits { bits, count: count % 8 };
    }

    pub fn put_zeros(&mut self, length: u32) {
        self.put(CodeWord { bits: 0, length });
    }

    /// Adds zeros until `ahead` more bits would end a byte.
    pub fn pad(&mut self, ahead: u32) {
        self.put_zeros((self.pending.count + ahead).wrapping_neg() % 8);
    }

    /// The whole bytes written so far.
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    pub fn pending(&self) -> PendingBits {
        self.pending
    }
}
