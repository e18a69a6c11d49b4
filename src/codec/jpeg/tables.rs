//! The tables that a stream defines (T.81, B.2.4) and those that Annex K suggests.

use libjpeg_turbo_rs::encode::tables as annex_k;

use super::markers::{self, DAC, DHT, DQT, DRI, Marker};
use crate::{Error, Result};

/// The place in a block of each coefficient, in the order of coding.
pub(super) const ZIGZAG: [u8; 64] = {
    let mut order = [0; 64];
    let mut index = 0;
    while index < 64 {
        order[index] = annex_k::ZIGZAG_ORDER[index] as u8;
        index += 1;
    }
    order
};

/// The quantization steps of a block, row by row.
pub(super) type Steps = [u16; 64];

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

/// One code of a Huffman table.
#[derive(Clone, Copy)]
pub(super) struct Code {
    pub symbol: u8,
    pub length: u32,
    pub bits: u32,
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

    /// From counts that start with that of length 0.
    pub(super) fn from_lists(counts: &[u8; 17], listed: &[u8]) -> Self {
        let [_, counts @ ..] = *counts;
        Self { counts, symbols: std::array::from_fn(|index| listed.get(index).copied().unwrap_or(0)) }
    }

    /// The table of Annex K.3 for luminance (number 0) or chrominance.
    pub(super) fn typical(class: Class, number: u8) -> Self {
        match (class, number) {
            (Class::Dc, 0) => Self::from_lists(&annex_k::DC_LUMINANCE_BITS, &annex_k::DC_LUMINANCE_VALUES),
            (Class::Dc, _) => Self::from_lists(&annex_k::DC_CHROMINANCE_BITS, &annex_k::DC_CHROMINANCE_VALUES),
            (Class::Ac, 0) => Self::from_lists(&annex_k::AC_LUMINANCE_BITS, &annex_k::AC_LUMINANCE_VALUES),
            (Class::Ac, _) => Self::from_lists(&annex_k::AC_CHROMINANCE_BITS, &annex_k::AC_CHROMINANCE_VALUES),
        }
    }

    fn len(&self) -> usize {
        self.counts.iter().map(|&count| usize::from(count)).sum()
    }

    /// The codes from the shortest up (T.81, Annex C). In an overfull table some have more bits than their length.
    pub(super) fn codes(&self) -> impl Iterator<Item = Code> {
        let lengths = (1..).zip(self.counts).flat_map(|(length, count)| std::iter::repeat_n(length, count.into()));
        lengths.zip(&self.symbols).scan(0u32, |used, (length, &symbol)| {
            let bits = *used >> (16 - length);
            *used += 1 << (16 - length);
            Some(Code { symbol, length, bits })
        })
    }

    pub fn write(&self, class: Class, number: u8, out: &mut Vec<u8>) {
        markers::write(out, DHT, |out| {
            out.push((class as u8) << 4 | number);
            out.extend(self.counts);
            out.extend(&self.symbols[..self.len()]);
        });
    }
}

/// The steps of Annex K.1 for luminance (number 0) or chrominance, scaled as libjpeg scales them.
pub(super) fn steps_for_quality(number: u8, quality: u8) -> Steps {
    let typical = if number == 0 { &annex_k::STD_LUMINANCE_QUANT_TABLE } else { &annex_k::STD_CHROMINANCE_QUANT_TABLE };
    annex_k::quality_scale_quant_table_ext(typical, quality.clamp(1, 100), false)
}

/// Whether the steps need 16 bits, which a baseline stream does not allow.
pub(super) fn are_wide(steps: &Steps) -> bool {
    steps.iter().any(|&step| step > 255)
}

pub(super) fn write_steps(steps: &Steps, number: u8, out: &mut Vec<u8>) {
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
    steps: [Option<Steps>; 4],
    huffman: [[Option<HuffmanTable>; 4]; 2],
    /// The conditioning of arithmetic coding, by class and number.
    conditioning: [[Option<u8>; 16]; 2],
    /// MCUs from one restart marker to the next, or 0.
    pub restart_interval: u16,
}

impl Tables {
    /// Takes in what `marker` defines, if anything.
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

    /// Keeps only what passes from JPEGTables to a segment: the SOI between them resets the rest.
    pub fn end_stream(&mut self) {
        self.conditioning = Default::default();
        self.restart_interval = 0;
    }

    pub fn steps(&self, number: u8) -> Result<&Steps> {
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
