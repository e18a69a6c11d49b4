//! The tables that a stream defines (T.81, B.2.4).

use super::annex_k;
use super::markers::{self, DAC, DHT, DQT, DRI, Marker};
use crate::codec::prefix_code::{CodeWord, Coverage, Ties, assign_bits, huffman_lengths, limit_lengths};
use crate::{Error, Result};

/// The index in a block of each coefficient, in the order of coding (T.81, Figure A.6).
pub(super) const ZIGZAG: [u8; 64] = {
    let mut order = [0; 64];
    let (mut index, mut diagonal, mut step) = (0, 0, 0);
    while index < 64 {
        // Odd diagonals run down to the left, and even ones up to the right.
        let row = if diagonal % 2 == 1 { step } else { diagonal - step };
        if row < 8 && diagonal - row < 8 {
            order[index] = row * 8 + diagonal - row;
            index += 1;
        }
        (diagonal, step) = if step == diagonal { (diagonal + 1, 0) } else { (diagonal, step + 1) };
    }
    order
};

/// The quantization steps of a block, row by row.
pub(super) type QuantizationTable = [u16; 64];

/// What a Huffman table codes. The lossless process uses `Dc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Dc,
    Ac,
}

/// A Huffman table as a stream has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct HuffmanTable {
    /// How many codes have 1 to 16 bits. They add up to at most 256.
    counts: [u8; 16],
    symbols: [u8; 256],
}

impl HuffmanTable {
    /// Reads the counts and the symbols, and gives the bytes after them.
    pub fn parse(bytes: &[u8]) -> Result<(Self, &[u8])> {
        let malformed = || Error::format("a JPEG Huffman table is malformed");
        let (&counts, rest) = bytes.split_first_chunk::<16>().ok_or_else(malformed)?;
        let mut table = Self { counts, symbols: [0; 256] };
        let (symbols, rest) = rest.split_at_checked(table.len()).ok_or_else(malformed)?;
        table.symbols.get_mut(..symbols.len()).ok_or_else(malformed)?.copy_from_slice(symbols);
        Ok((table, rest))
    }

    /// The example table of Annex K.3 for luminance (number 0) or chrominance.
    pub(super) fn typical(class: Class, number: u8) -> Self {
        let which = usize::from(number != 0);
        let (counts, listed): (_, &[u8]) = match class {
            Class::Dc => (annex_k::DC_COUNTS[which], &annex_k::DC_SYMBOLS),
            Class::Ac => (annex_k::AC_COUNTS[which], &annex_k::AC_SYMBOLS[which]),
        };
        let mut symbols = [0; 256];
        symbols[..listed.len()].copy_from_slice(listed);
        Self { counts, symbols }
    }

    /// The best table for symbols that occur so often (T.81, K.2).
    pub(super) fn optimal(frequencies: &[u32; 256]) -> Self {
        // An extra, rarest symbol takes the code word of all ones, which must stay unused.
        let mut words = huffman_lengths(&[&frequencies[..], &[1]].concat(), Ties::HigherSymbolFirst);
        words.sort_unstable_by_key(|word| (word.length, word.symbol));
        limit_lengths(&mut words, 16);
        words.pop();
        let mut table = Self { counts: [0; 16], symbols: [0; 256] };
        for (word, symbol) in words.iter().zip(&mut table.symbols) {
            table.counts[usize::from(word.length) - 1] += 1;
            *symbol = word.symbol as u8;
        }
        table
    }

    fn len(&self) -> usize {
        self.counts.iter().map(|&count| usize::from(count)).sum()
    }

    /// The code words, shortest first (T.81, Annex C).
    pub(super) fn words(&self) -> (Vec<CodeWord>, Coverage) {
        let lengths = (1..).zip(self.counts).flat_map(|(length, count)| std::iter::repeat_n(length, count.into()));
        let mut words = Vec::with_capacity(self.len());
        words.extend(lengths.zip(self.symbols).map(|(length, symbol)| CodeWord {
            symbol: symbol.into(),
            length,
            bits: 0,
        }));
        let coverage = assign_bits::<true>(&mut words);
        (words, coverage)
    }

    pub fn write(&self, class: Class, number: u8, out: &mut Vec<u8>) {
        markers::write(out, DHT, |out| {
            out.push((class as u8) << 4 | number);
            out.extend(self.counts);
            out.extend(&self.symbols[..self.len()]);
        });
    }
}

/// The steps of Annex K.1 for luminance (number 0) or chrominance, on libjpeg's quality scale. Quality 50 gives the
/// table as it is. The steps are inversely proportional to the quality below that, and fall linearly to 1 above it.
pub(super) fn steps_for_quality(number: u8, quality: u8) -> QuantizationTable {
    let percent = match u32::from(quality.clamp(1, 100)) {
        low @ ..50 => 5000 / low,
        high => 2 * (100 - high),
    };
    annex_k::QUANTIZATION[usize::from(number != 0)].map(|step| ((u32::from(step) * percent + 50) / 100).max(1) as u16)
}

/// Whether the steps need 16 bits, which a baseline stream does not allow.
pub(super) fn are_wide(steps: &QuantizationTable) -> bool {
    steps.iter().any(|&step| step > 255)
}

pub(super) fn write_steps(steps: &QuantizationTable, number: u8, out: &mut Vec<u8>) {
    let wide = are_wide(steps);
    markers::write(out, DQT, |out| {
        out.push(u8::from(wide) << 4 | number);
        for place in ZIGZAG {
            out.extend(&steps[usize::from(place)].to_be_bytes()[usize::from(!wide)..]);
        }
    });
}

/// The tables in force at some point of a stream.
#[derive(Clone, Debug, Default)]
pub(super) struct Tables {
    steps: [Option<QuantizationTable>; 4],
    huffman: [[Option<HuffmanTable>; 4]; 2],
    /// The conditioning of arithmetic coding, by class and number.
    conditioning: [[Option<u8>; 16]; 2],
    /// The number of MCUs between restart markers, or 0 if there are none.
    pub restart_interval: u16,
}

impl Tables {
    /// Stores the tables or the restart interval that `marker` defines, if any.
    pub fn define(&mut self, marker: &Marker) -> Result<()> {
        let mut rest = marker.payload;
        if marker.code == DRI {
            let interval = rest.first_chunk().ok_or_else(|| Error::format("the JPEG restart interval is malformed"))?;
            self.restart_interval = u16::from_be_bytes(*interval);
        }
        while let (DQT | DHT | DAC, [selector, body @ ..]) = (marker.code, rest) {
            rest = match (marker.code, usize::from(selector >> 4), usize::from(selector & 15), body) {
                (DQT, wide, number @ 0..4, _) => self.define_steps(number, if wide == 0 { 1 } else { 2 }, body)?,
                (DHT, class @ 0..2, number @ 0..4, _) => {
                    let (table, rest) = HuffmanTable::parse(body)?;
                    self.huffman[class][number] = Some(table);
                    rest
                }
                (DAC, class @ 0..2, number, [value, rest @ ..]) => {
                    self.conditioning[class][number] = Some(*value);
                    rest
                }
                _ => return Err(Error::format(format!("a JPEG table has the impossible number {selector:#04x}"))),
            };
        }
        Ok(())
    }

    fn define_steps<'a>(&mut self, number: usize, step_bytes: usize, body: &'a [u8]) -> Result<&'a [u8]> {
        let (listed, rest) = body
            .split_at_checked(64 * step_bytes)
            .ok_or_else(|| Error::format("a JPEG quantization table is cut short"))?;
        let steps = self.steps[number].insert([0; 64]);
        for (place, bytes) in ZIGZAG.into_iter().zip(listed.chunks(step_bytes)) {
            steps[usize::from(place)] = bytes.iter().fold(0, |step, &byte| step << 8 | u16::from(byte));
        }
        Ok(rest)
    }

    /// Keeps only what carries over from JPEGTables to a segment. The SOI marker between them resets the rest.
    pub fn end_stream(&mut self) {
        self.conditioning = Default::default();
        self.restart_interval = 0;
    }

    pub fn steps(&self, number: u8) -> Result<&QuantizationTable> {
        self.steps.get(usize::from(number)).and_then(Option::as_ref).ok_or_else(|| {
            Error::format(format!("JPEG quantization table {number} is neither in the data nor in JPEGTables"))
        })
    }

    pub fn huffman(&self, class: Class, number: u8) -> Option<&HuffmanTable> {
        self.huffman[class as usize].get(usize::from(number))?.as_ref()
    }

    pub fn conditioning(&self, class: Class, number: u8) -> Option<u8> {
        self.conditioning[class as usize][usize::from(number & 15)]
    }
}
