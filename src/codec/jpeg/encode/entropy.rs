//! Huffman coding of blocks and differences (T.81, F.1.2), and the making of tables to suit them.

use crate::Result;
use crate::codec::jpeg::batch::Quantized;
use crate::codec::jpeg::markers::length_before_ff;
use crate::codec::jpeg::tables::HuffmanTable;
use crate::codec::memory::lengthen;
use crate::limits::make_room;

/// The most bytes that a block takes before stuffing: 64 codes of 16 bits, each with 16 more.
pub(super) const MAX_BLOCK_BYTES: usize = 256;

/// The size of a value and its additional bits (T.81, F.1.2.1.1).
#[inline(always)]
fn split(value: i16) -> (u8, u32) {
    let size = 32 - u32::from(value.unsigned_abs()).leading_zeros();
    (size as u8, (i32::from(value) + i32::from(value >> 15)) as u32 & ((1 << size) - 1))
}

/// Gives the symbol and additional bits of a difference. The largest has no additional bits.
#[inline(always)]
pub(super) fn difference_symbol(difference: i16) -> (u8, u32) {
    if difference == i16::MIN { (16, 0) } else { split(difference) }
}

/// Gives each symbol and its additional bits for the AC coefficients of a block.
#[inline(always)]
pub(super) fn coefficient_symbols((block, nonzero): &Quantized, mut put: impl FnMut(u8, u32)) {
    let mut remaining = nonzero & !1;
    let mut next = 1;
    while remaining != 0 {
        let place = remaining.trailing_zeros();
        remaining &= remaining - 1;
        let mut zeros = place - next;
        while zeros >= 16 {
            put(0xf0, 0);
            zeros -= 16;
        }
        let (size, bits) = split(block[place as usize % 64]);
        put((zeros as u8) << 4 | size, bits);
        next = place + 1;
    }
    if next < 64 {
        put(0, 0);
    }
}

/// For each symbol, its code with room below for the additional bits, and the length of both.
pub(super) struct EncodingTable([(u32, u32); 256]);

impl EncodingTable {
    pub fn new(table: &HuffmanTable) -> Self {
        let mut codes = [(0, 0); 256];
        for word in table.words().0 {
            let size = u32::from(word.symbol & 15);
            codes[usize::from(word.symbol)] = (word.bits << size, u32::from(word.length) + size);
        }
        Self(codes)
    }
}

/// How often each symbol occurs.
#[derive(Clone)]
pub(super) struct Histogram([u64; 256]);

impl Default for Histogram {
    fn default() -> Self {
        Self([0; 256])
    }
}

impl Histogram {
    #[inline(always)]
    pub fn count(&mut self, symbol: u8) {
        self.0[usize::from(symbol)] += 1;
    }

    /// The best table for these counts (T.81, K.2).
    pub fn table(&self) -> HuffmanTable {
        // Large counts are scaled down so that they fit in 32 bits. Rounding up keeps every symbol that occurs.
        let divisor = self.0.iter().sum::<u64>() / (1 << 22) + 1;
        HuffmanTable::optimal(&self.0.map(|count| count.div_ceil(divisor) as u32))
    }
}

/// Collects coded bits, and appends them to the stream with byte stuffing.
#[derive(Default)]
pub(super) struct BitOutput {
    unstuffed: Vec<u8>,
    /// The bits that do not fill a byte yet, at the bottom, and how many they are.
    pending: (u64, u32),
}

/// Writes codes without a branch, and leaves stuffing for later.
pub(super) struct CodeWriter<'a> {
    bytes: &'a mut [u8],
    length: usize,
    bits: u64,
    count: u32,
}

impl CodeWriter<'_> {
    #[inline(always)]
    pub fn put(&mut self, codes: &EncodingTable, symbol: u8, additional: u32) {
        let (code, length) = codes.0[usize::from(symbol)];
        self.bits = self.bits << length | u64::from(code | additional);
        self.count += length;
        let word = self.bits.wrapping_shl(self.count.wrapping_neg());
        self.bytes[self.length..self.length + 8].copy_from_slice(&word.to_be_bytes());
        self.length += self.count as usize / 8;
        self.count %= 8;
    }
}

impl BitOutput {
    pub fn clear(&mut self) {
        self.pending = (0, 0);
    }

    /// Appends the output of `write`, which must not exceed `most` bytes.
    #[inline(always)]
    pub fn append(&mut self, most: usize, out: &mut Vec<u8>, write: impl FnOnce(&mut CodeWriter)) -> Result<()> {
        lengthen(&mut self.unstuffed, most + 9, "JPEG data")?;
        let mut writer =
            CodeWriter { bytes: &mut self.unstuffed, length: 0, bits: self.pending.0, count: self.pending.1 };
        write(&mut writer);
        self.pending = (writer.bits, writer.count);
        let length = writer.length;
        // Any byte may need stuffing, and so may the last of the stream, which a marker follows.
        make_room(out, 2 * length + 4, "JPEG data")?;
        stuff(&self.unstuffed[..length], out);
        Ok(())
    }

    /// Fills the last byte with ones.
    pub fn finish(&mut self, out: &mut Vec<u8>) {
        let (bits, count) = std::mem::take(&mut self.pending);
        if count > 0 {
            stuff(&[(bits << (8 - count)) as u8 | 0xff >> count], out);
        }
    }
}

fn stuff(mut bytes: &[u8], out: &mut Vec<u8>) {
    while let Some((through_ff, rest)) = bytes.split_at_checked(length_before_ff(bytes) + 1) {
        out.extend_from_slice(through_ff);
        out.push(0);
        bytes = rest;
    }
    out.extend_from_slice(bytes);
}
