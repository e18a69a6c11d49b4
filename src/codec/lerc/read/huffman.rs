//! Decodes bytes that are stored with a Huffman code.

use super::damaged;
use super::fields::{Fields, cut_short};
use super::header::{Blob, Mask};
use crate::codec::lerc::sample::DataType;
use crate::codec::prefix_code::{CodeWord, DecodingTable, LONGEST_WORD, TableEntry};
use crate::{Result, heartbeat};

/// The entry for bits that start no code word. Its value is no byte.
const MISSING: TableEntry = TableEntry::new(0x100, 0);

/// Reads bits from the top of little-endian 32-bit words. Zeros follow the end.
#[derive(Clone, Copy)]
struct WordBits<'a> {
    words: &'a [[u8; 4]],
    next_word: usize,
    /// The top `count` bits are unread.
    pending: u64,
    count: u32,
}

impl<'a> WordBits<'a> {
    fn new(data: &'a [u8]) -> Self {
        Self { words: data.as_chunks().0, next_word: 0, pending: 0, count: 0 }
    }

    /// At least the next 32 bits, at the top.
    #[inline(always)]
    fn peek(&mut self) -> u64 {
        if self.count < 32 {
            let word = self.words.get(self.next_word).map_or(0, |&word| u32::from_le_bytes(word));
            self.pending |= u64::from(word) << (32 - self.count);
            self.next_word += 1;
            self.count += 32;
        }
        self.pending
    }

    #[inline(always)]
    fn skip(&mut self, bits: u32) {
        self.pending <<= bits;
        self.count -= bits;
    }

    fn words_used(&self) -> usize {
        self.next_word - self.count as usize / 32
    }
}

/// A stream of coded bytes.
struct ByteReader<'a, 't> {
    table: &'t DecodingTable<4096, true>,
    bits: WordBits<'a>,
    /// All values that were found, combined by a bitwise or. It shows whether any was `MISSING`.
    seen: usize,
}

impl ByteReader<'_, '_> {
    #[inline(always)]
    fn next(&mut self) -> u8 {
        let entry = self.table.find(self.bits.peek());
        self.bits.skip(entry.length());
        self.seen |= entry.value();
        entry.value() as u8
    }
}

/// Reads the code table, lets `read` take bytes, and then checks that they were all there.
#[inline(always)]
fn with_reader(mut fields: Fields, data_type: DataType, read: impl FnOnce(&mut ByteReader)) -> Result<()> {
    // Signed bytes are stored plus 128.
    let bias = if data_type == DataType::I8 { 0x80 } else { 0 };
    let mut table = DecodingTable::constant(MISSING);
    table.build(&read_code(&mut fields)?, MISSING, |word| TableEntry::new(word.symbol ^ bias, word.length));
    let mut reader = ByteReader { table: &table, bits: WordBits::new(fields.rest), seen: 0 };
    read(&mut reader);
    if reader.bits.words_used() > reader.bits.words.len() {
        return Err(cut_short());
    }
    if reader.seen >= MISSING.value() { Err(damaged("it holds a code word that its table lacks")) } else { Ok(()) }
}

/// Reads the code words, and sorts them by length. The table lists the bits of each, so they need not be canonical.
fn read_code(fields: &mut Fields) -> Result<Vec<CodeWord>> {
    let mut field = || fields.number::<u32>();
    let (version, symbols, first, end) = (field()?, field()?, field()?, field()?);
    // The listed symbols may wrap around from the last to the first.
    if version < 2 || symbols > 256 || first >= end || end > 2 * symbols || end - first > symbols {
        return Err(damaged("its Huffman table is malformed"));
    }
    let lengths = &mut [0; 256][..(end - first) as usize];
    fields.list(lengths)?;
    let (mut words, mut bits) = (Vec::with_capacity(lengths.len()), WordBits::new(fields.rest));
    for (place, &length) in (first..).zip(&*lengths).filter(|&(_, &length)| length > 0) {
        if length > LONGEST_WORD.into() {
            return Err(damaged(format_args!("its Huffman table has a code word of {length} bits")));
        }
        let (symbol, word) = ((place % symbols) as u16, (bits.peek() >> (64 - length)) as u32);
        words.push(CodeWord { symbol, length: length as u8, bits: word });
        bits.skip(length);
    }
    fields.bytes(4 * bits.words_used())?;
    words.sort_by_key(|word| word.length);
    Ok(words)
}

/// Decodes as many bytes as `out` has.
pub(super) fn decode_all(fields: Fields, data_type: DataType, out: &mut [u8]) -> Result<()> {
    with_reader(fields, data_type, |reader| out.fill_with(|| reader.next()))
}

/// Decodes the samples of the valid pixels, in order.
pub(super) fn decode_values(blob: &Blob, fields: Fields, mask: &Mask, out: &mut [u8]) -> Result<()> {
    if mask.is_all_valid() {
        return decode_all(fields, blob.data_type, out);
    }
    with_reader(fields, blob.data_type, |reader| {
        mask.valid(out, blob.depth).for_each(|pixel| pixel.fill_with(|| reader.next()));
    })
}

/// Decodes one sample of all valid pixels at a time. Each is stored as its difference from the pixel to its left, or
/// else from the one above, or else from the last valid one.
pub(super) fn decode_differences(blob: &Blob, fields: Fields, mask: &Mask, out: &mut [u8]) -> Result<()> {
    let &Blob { width, depth, .. } = blob;
    with_reader(fields, blob.data_type, |reader| {
        for sample in 0..depth {
            let mut last = 0_u8;
            if mask.is_all_valid() {
                for row in out.chunks_exact_mut(width * depth).take_while(|_| heartbeat::goes_on(width)) {
                    for value in row[sample..].iter_mut().step_by(depth) {
                        last = last.wrapping_add(reader.next());
                        *value = last;
                    }
                    last = row[sample];
                }
                continue;
            }
            for first in (0..blob.pixels()).step_by(width).take_while(|_| heartbeat::goes_on(width)) {
                let mut has_left = false;
                for pixel in first..first + width {
                    let is_valid = mask.has(pixel);
                    if is_valid {
                        if !has_left && first > 0 && mask.has(pixel - width) {
                            last = out[(pixel - width) * depth + sample];
                        }
                        last = last.wrapping_add(reader.next());
                        out[pixel * depth + sample] = last;
                    }
                    has_left = is_valid;
                }
            }
        }
    })
}
