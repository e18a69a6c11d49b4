//! Look-up tables for Huffman codes, and the decoding of one sequential block (T.81, F.2.2).

use super::bits::{ScanBits, signed};
use crate::codec::jpeg::batch::Block;
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::tables::{Class, HuffmanTable, Tables, ZIGZAG};
use crate::codec::prefix_code::{CodeWord, Coverage, DecodingTable, TableEntry};
use crate::{Error, Result, Warnings};

const INDEX_BITS: u32 = 10;
const ENTRIES: usize = 1 << INDEX_BITS;

/// A code word that the table lacks counts as 17 bits for symbol 0, so that damaged pictures look as in libjpeg.
const MISSING: TableEntry = TableEntry::new(0, 17);

/// The next one or two coefficients, with their values, as far as the bits of one table index determine them.
///
/// A lone coefficient is stored twice, and the end of the block as a zero, so that the loop needs no branch for them.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
struct Shortcut {
    /// The number of bits to consume.
    length: u8,
    /// How far the place in the block moves.
    advance: u8,
    /// The distance from the current place to each value's place.
    offsets: [u8; 2],
    values: [i16; 2],
}

impl Shortcut {
    /// This advance passes the end of any block.
    const END: u8 = 64;
    /// The entry for a coefficient that does not fit in an index. Its offset sends the loop to the slow path.
    const UNKNOWN: Self = Self { length: 0, advance: 0, offsets: [64; 2], values: [0; 2] };

    /// Joins this coefficient and the next, if both fit in the index.
    fn followed_by(self, next: Self) -> Self {
        let length = self.length + next.length;
        if self.length == 0 || self.advance == Self::END || next.length == 0 || u32::from(length) > INDEX_BITS {
            self
        } else if next.advance == Self::END {
            Self { length, advance: Self::END, ..self }
        } else {
            let offsets = [self.offsets[0], self.advance + next.offsets[0]];
            Self { length, advance: self.advance + next.advance, offsets, values: [self.values[0], next.values[0]] }
        }
    }
}

/// One Huffman table, ready for decoding.
pub(super) struct HuffmanDecoder {
    shortcuts: [Shortcut; ENTRIES],
    /// Decodes one symbol, where `shortcuts` does not apply.
    symbols: DecodingTable<ENTRIES, true>,
    source: HuffmanTable,
}

impl HuffmanDecoder {
    fn new(source: &HuffmanTable, class: Class) -> Result<Box<Self>> {
        let (words, coverage) = source.words();
        if coverage == Coverage::Oversubscribed {
            return Err(Error::format("a JPEG Huffman table has more codes than their lengths allow"));
        }
        if let Some(word) = words.iter().find(|word| class == Class::Dc && word.symbol > 16) {
            return Err(Error::format(format!("a JPEG Huffman table codes differences of {} bits", word.symbol)));
        }
        let mut decoder = Box::new(Self {
            shortcuts: [Shortcut::UNKNOWN; ENTRIES],
            symbols: DecodingTable::constant(MISSING),
            source: source.clone(),
        });
        decoder.symbols.build(&words, MISSING, TableEntry::of_symbol);
        words.iter().for_each(|&word| decoder.add_shortcuts(word, class));
        if class == Class::Ac {
            let singles = decoder.shortcuts;
            for (index, shortcut) in decoder.shortcuts.iter_mut().enumerate() {
                *shortcut = shortcut.followed_by(singles[(index << shortcut.length) % ENTRIES]);
            }
        }
        Ok(decoder)
    }

    fn add_shortcuts(&mut self, word: CodeWord, class: Class) {
        let (symbol, length, bits) = (word.symbol as u8, u32::from(word.length), word.bits);
        let (zeros, size) = if class == Class::Ac { (symbol >> 4, symbol & 15) } else { (0, symbol) };
        let size = u32::from(size);
        let Some(spare) = INDEX_BITS.checked_sub(length + size) else { return };
        let (offset, advance) = if size == 0 && zeros != 15 { (0, Shortcut::END) } else { (zeros, zeros + 1) };
        for extra in 0..1 << size {
            let values = [signed(extra, size); 2];
            let shortcut = Shortcut { length: (length + size) as u8, advance, offsets: [offset; 2], values };
            self.shortcuts[((bits << size | extra) << spare) as usize..][..1 << spare].fill(shortcut);
        }
    }

    #[inline(always)]
    pub fn symbol(&self, bits: &mut ScanBits) -> u8 {
        let entry = self.symbols.find(bits.ahead());
        bits.is_damaged |= entry == MISSING;
        bits.skip(entry.length());
        entry.value() as u8
    }

    /// Reads the difference of a DC coefficient or of a lossless sample.
    #[inline(always)]
    pub fn difference(&self, bits: &mut ScanBits) -> i16 {
        let shortcut = &self.shortcuts[bits.peek(INDEX_BITS) as usize];
        if shortcut.length != 0 {
            bits.skip(shortcut.length.into());
            return shortcut.values[0];
        }
        match self.symbol(bits) {
            16.. => i16::MIN,
            size => bits.take_signed(size.into()),
        }
    }

    /// Reads the AC coefficients into a block of zeros.
    #[inline(always)]
    pub fn coefficients(&self, bits: &mut ScanBits, block: &mut Block) {
        let mut set = |place: usize, value| block[usize::from(ZIGZAG[place % 64]) % 64] = value;
        let mut place = 1;
        while place < 64 {
            let shortcut = &self.shortcuts[bits.peek(INDEX_BITS) as usize];
            let second = place + usize::from(shortcut.offsets[1]);
            // The last coefficient ends the block, so the bits after it must not be taken as a shortcut's second half.
            if second < 63 {
                bits.skip(shortcut.length.into());
                set(place + usize::from(shortcut.offsets[0]), shortcut.values[0]);
                set(second, shortcut.values[1]);
                place += usize::from(shortcut.advance);
                continue;
            }
            let symbol = self.symbol(bits);
            place += usize::from(symbol >> 4);
            if symbol & 15 != 0 {
                set(place.min(63), bits.take_signed((symbol & 15).into()));
            } else if symbol != 0xf0 {
                break;
            }
            place += 1;
        }
    }
}

/// The decoders that were used last. Most segments repeat their tables, and then no decoder is built again.
#[derive(Default)]
pub(super) struct HuffmanDecoders([[Option<Box<HuffmanDecoder>>; 4]; 2]);

impl HuffmanDecoders {
    /// Brings the tables of one class that `scan` names up to date.
    pub fn prepare(&mut self, scan: &Scan, class: Class, tables: &Tables, warnings: &mut Warnings) -> Result<()> {
        for component in &scan.components {
            let number = if class == Class::Dc { component.dc_table } else { component.ac_table };
            let typical;
            let table = match tables.huffman(class, number) {
                Some(table) => table,
                None if number < 2 => {
                    warnings.warn("jpeg-no-huffman-tables", "a JPEG Huffman table is missing; the usual one is used");
                    typical = HuffmanTable::typical(class, number);
                    &typical
                }
                None => return Err(missing(number)),
            };
            let kept = &mut self.0[class as usize][usize::from(number)];
            if kept.as_ref().is_none_or(|kept| kept.source != *table) {
                *kept = Some(HuffmanDecoder::new(table, class)?);
            }
        }
        Ok(())
    }

    /// The prepared table of each component of `scan`, in its order. The last one is repeated to make four.
    pub fn of_scan(&self, scan: &Scan, class: Class) -> Result<[&HuffmanDecoder; 4]> {
        let get = |place: usize| {
            let component = scan.components[place.min(scan.components.len() - 1)];
            let number = if class == Class::Dc { component.dc_table } else { component.ac_table };
            self.0[class as usize].get(usize::from(number)).and_then(Option::as_deref).ok_or_else(|| missing(number))
        };
        Ok([get(0)?, get(1)?, get(2)?, get(3)?])
    }
}

fn missing(number: u8) -> Error {
    Error::format(format!("JPEG Huffman table {number} is neither in the data nor in JPEGTables"))
}
