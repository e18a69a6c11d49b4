//! A fast way through the commonest blob: version 2.4, lossless 8-bit samples, no mask, Huffman codes.

use super::VERSION;
use super::huffman::{OF_DIFFERENCES, OF_VALUES};
use super::write::CHECKSUM;

const HEADER_BYTES: usize = 66;
/// Codes up to this long are found with one look-up.
const QUICK_BITS: u32 = 12;

/// Most significant bit first, from little-endian 32-bit words. Zeros follow the end.
struct Bits<'a> {
    words: &'a [[u8; 4]],
    next_word: usize,
    /// The top `count` bits are unread.
    pending: u64,
    count: u32,
}

impl<'a> Bits<'a> {
    fn new(data: &'a [u8]) -> Self {
        Self { words: data.as_chunks().0, next_word: 0, pending: 0, count: 0 }
    }

    #[inline(always)]
    fn peek(&mut self) -> u32 {
        if self.count < 32 {
            let word = self.words.get(self.next_word).map_or(0, |&word| u32::from_le_bytes(word));
            self.pending |= u64::from(word) << (32 - self.count);
            self.next_word += 1;
            self.count += 32;
        }
        (self.pending >> 32) as u32
    }

    #[inline(always)]
    fn skip(&mut self, bits: u32) {
        self.pending <<= bits;
        self.count -= bits;
    }

    fn bytes_used(&self) -> usize {
        4 * (self.next_word - self.count as usize / 32)
    }
}

struct Table {
    /// The length and symbol of the code that starts with these bits; the length is 0 if it is a long one.
    quick: [(u8, u8); 1 << QUICK_BITS],
    /// The bits, length and symbol of each long code.
    long: Vec<(u32, u8, u8)>,
}

impl Table {
    fn read(data: &mut &[u8], bias: u8) -> Option<Self> {
        let fields = data.split_off(..16)?.as_chunks().0;
        let [version, symbols, first, end] = [0, 1, 2, 3].map(|field| u32::from_le_bytes(fields[field]) as usize);
        let head = usize::from(*data.split_off_first()?);
        let count_bytes = data.split_off(..3 - (head >> 6))?;
        let (count, width) = (count_bytes.iter().rfold(0, |count, &byte| count << 8 | usize::from(byte)), head & 63);
        let is_usual = version == 4 && symbols == 256 && first < 256 && count <= 256 && end == first + count;
        if !is_usual || width > 6 || head >> 6 == 0 {
            return None;
        }
        let lengths = data.split_off(..(count * width).div_ceil(8))?;
        let bit = |at: usize| lengths[at / 8] >> (at % 8) & 1;
        let (mut table, mut bits) = (Self { quick: [(0, 0); 1 << QUICK_BITS], long: Vec::new() }, Bits::new(data));
        for index in 0..count {
            let length = (index * width..(index + 1) * width).rfold(0, |length, at| length << 1 | bit(at));
            if length == 0 {
                continue;
            }
            let (code, symbol) = (bits.peek() >> 32_u8.checked_sub(length)?, (first + index) as u8 ^ bias);
            bits.skip(length.into());
            match QUICK_BITS.checked_sub(length.into()) {
                Some(spare) => table.quick[(code as usize) << spare..][..1 << spare].fill((length, symbol)),
                None => table.long.push((code, length, symbol)),
            }
        }
        table.long.sort_by_key(|long| long.1);
        data.split_off(..bits.bytes_used())?;
        Some(table)
    }

    #[inline(always)]
    fn next(&self, bits: &mut Bits) -> Option<u8> {
        let ahead = bits.peek();
        let (length, symbol) = match self.quick[(ahead >> (32 - QUICK_BITS)) as usize] {
            (0, _) => self.find_long(ahead)?,
            found => found,
        };
        bits.skip(length.into());
        Some(symbol)
    }

    #[cold]
    fn find_long(&self, ahead: u32) -> Option<(u8, u8)> {
        self.long.iter().find(|&&(code, length, _)| ahead >> (32 - length) == code).map(|long| (long.1, long.2))
    }
}

/// Fills `out`, which is the size of the picture. `None` leaves any other blob, and any fault, to the general reader.
pub(super) fn read(blob: &[u8], info: &lerc::LercInfo, out: &mut [u8]) -> Option<()> {
    let bias = if info.data_type == lerc::DataType::Char { 0x80 } else { 0 };
    let (depth, row_bytes) = (info.depth as usize, info.width as usize * info.depth as usize);
    let is_usual = info.version == VERSION as i32 && info.tolerance == 0.5 && info.min_value < info.max_value;
    if !is_usual || info.valid_pixels as usize * depth != out.len() {
        return None;
    }
    let blob = blob.get(..info.blob_size as usize)?;
    let mut data = blob.get(HEADER_BYTES..)?.strip_prefix(&[0; 4])?;
    let (lows, highs) = data.split_off(..2 * depth)?.split_at(depth);
    let &[0, mode @ (OF_DIFFERENCES | OF_VALUES)] = data.split_off(..2)? else { return None };
    let (checksum, checked) = blob[CHECKSUM..].split_first_chunk()?;
    if lows == highs || lerc::checksum::fletcher32(checked) != u32::from_le_bytes(*checksum) {
        return None;
    }
    let table = Table::read(&mut data, bias)?;
    let mut bits = Bits::new(data);
    if mode == OF_VALUES {
        for value in out {
            *value = table.next(&mut bits)?;
        }
    } else {
        for sample in 0..depth {
            let mut last = 0_u8;
            for row in out.chunks_exact_mut(row_bytes) {
                for value in row[sample..].iter_mut().step_by(depth) {
                    last = last.wrapping_add(table.next(&mut bits)?);
                    *value = last;
                }
                // A row's first pixel follows the one above it.
                last = row[sample];
            }
        }
    }
    (bits.bytes_used() <= data.len()).then_some(())
}
