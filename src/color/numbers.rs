//! Reading samples of every depth and format as numbers.

use std::ops::RangeInclusive;

use super::run::{RUN, Run, vectorized};
use crate::limits::{Budget, Buffer};
use crate::sample::{short_float, unpack, unpack_mixed};
use crate::tags::SampleFormat;
use crate::{Error, Result};

/// How one sample is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SampleType {
    pub bits: u16,
    pub format: SampleFormat,
}

impl SampleType {
    pub fn is_float(self) -> bool {
        matches!(self.format, SampleFormat::FLOAT | SampleFormat::COMPLEX_FLOAT)
    }

    pub fn is_complex(self) -> bool {
        matches!(self.format, SampleFormat::COMPLEX_SIGNED | SampleFormat::COMPLEX_FLOAT)
    }

    pub fn is_unsigned(self) -> bool {
        !self.is_float() && !self.is_complex() && self.format != SampleFormat::SIGNED
    }

    /// The numbers that stand for no intensity and for full intensity.
    pub fn range(self) -> RangeInclusive<f64> {
        let codes = f64::from(self.part().bits).exp2();
        match self.format {
            SampleFormat::FLOAT | SampleFormat::COMPLEX_FLOAT => 0.0..=1.0,
            SampleFormat::SIGNED => -codes / 2.0..=codes / 2.0 - 1.0,
            SampleFormat::COMPLEX_SIGNED => 0.0..=codes / 2.0,
            _ => 0.0..=codes - 1.0,
        }
    }

    /// The type of each half of a complex sample. Any other type is returned unchanged.
    pub fn part(self) -> Self {
        match self.format {
            SampleFormat::COMPLEX_SIGNED => Self { bits: self.bits / 2, format: SampleFormat::SIGNED },
            SampleFormat::COMPLEX_FLOAT => Self { bits: self.bits / 2, format: SampleFormat::FLOAT },
            _ => self,
        }
    }

    fn check(self) -> Result<()> {
        let part = self.part();
        let known =
            if part.is_float() { matches!(part.bits, 16 | 24 | 32 | 64) } else { (1..=64).contains(&part.bits) };
        if known && (!self.is_complex() || self.bits.is_multiple_of(2)) {
            return Ok(());
        }
        Err(Error::unsupported(format!("{}-bit samples of format {} cannot be converted", self.bits, self.format)))
    }

    /// Whether some of its values do not fit a 32-bit float.
    fn is_wide(self) -> bool {
        self.bits > if self.is_float() { 32 } else { 24 }
    }

    fn wide_number(self, code: u64) -> f64 {
        let unused = 64 - self.bits;
        match self.format {
            SampleFormat::FLOAT => f64::from_bits(code),
            SampleFormat::SIGNED => ((code << unused) as i64 >> unused) as f64,
            _ => code as f64,
        }
    }

    #[inline(always)]
    pub fn number(self, code: u64) -> f32 {
        let unused = 64 - self.bits;
        match (self.format, self.bits) {
            (SampleFormat::FLOAT, 16) => short_float::<5, 10>(code as u32),
            (SampleFormat::FLOAT, 24) => short_float::<7, 16>(code as u32),
            (SampleFormat::FLOAT, 32) => f32::from_bits(code as u32),
            (SampleFormat::FLOAT, _) => f64::from_bits(code) as f32,
            (SampleFormat::SIGNED, _) => ((code << unused) as i64 >> unused) as f32,
            _ => code as f32,
        }
    }
}

/// Turns runs of stored pixels into numbers. A complex sample gives its magnitude.
#[derive(Debug)]
pub(super) struct Loader {
    /// One for each sample of a pixel, or two if they are complex.
    parts: Vec<SampleType>,
    widths: Vec<u16>,
    complex: bool,
    uniform: bool,
    pixel_bits: usize,
    codes: Buffer<u64>,
    numbers: Buffer<f32>,
    exact: Buffer<f64>,
}

impl Loader {
    pub fn new(sample_types: &[SampleType], budget: &Budget) -> Result<Self> {
        sample_types.iter().try_for_each(|kind| kind.check())?;
        let complex = sample_types.iter().any(|kind| kind.is_complex());
        if complex && sample_types.iter().any(|kind| !kind.is_complex()) {
            return Err(Error::unsupported("pixels that mix complex and real samples cannot be converted"));
        }
        let parts: Vec<_> =
            sample_types.iter().flat_map(|kind| std::iter::repeat_n(kind.part(), 1 + usize::from(complex))).collect();
        Ok(Self {
            widths: parts.iter().map(|part| part.bits).collect(),
            complex,
            uniform: parts.windows(2).all(|pair| pair[0] == pair[1]),
            pixel_bits: sample_types.iter().map(|kind| usize::from(kind.bits)).sum(),
            codes: budget.zeroed(RUN * parts.len(), "a run of samples")?,
            numbers: budget.zeroed(RUN * parts.len(), "a run of samples")?,
            exact: budget.zeroed(RUN * parts.len(), "a run of samples")?,
            parts,
        })
    }

    /// Gives each sample of `count` pixels its own run. `first` is a multiple of 8.
    pub fn load(&mut self, row: &[u8], first: usize, count: usize, runs: &mut [Run]) {
        let numbers = self.read(row, first, count);
        match numbers.len() / count {
            1 => runs[0][..count].copy_from_slice(numbers),
            3 => deinterleave::<3>(numbers, runs),
            4 => deinterleave::<4>(numbers, runs),
            samples => {
                for (x, pixel) in numbers.chunks_exact(samples).enumerate() {
                    runs.iter_mut().zip(pixel).for_each(|(run, &number)| run[x] = number);
                }
            }
        }
    }

    /// Fills `out` from the start of a row, leaving the samples interleaved.
    pub fn load_row(&mut self, row: &[u8], out: &mut [f32]) {
        let samples = self.parts.len() >> usize::from(self.complex);
        for (index, out) in out.chunks_mut(RUN * samples).enumerate() {
            out.copy_from_slice(self.read(row, index * RUN, out.len() / samples));
        }
    }

    /// The interleaved samples of `count` pixels, with the digits that a 32-bit float would lose.
    pub fn read_exactly(&mut self, row: &[u8], first: usize, count: usize) -> &[f64] {
        let len = self.read(row, first, count).len();
        let exact = &mut self.exact[..len];
        exact.iter_mut().zip(&*self.numbers).for_each(|(exact, &number)| *exact = number.into());
        if !self.complex && self.parts.iter().any(|part| part.is_wide()) {
            for ((exact, &code), part) in exact.iter_mut().zip(&*self.codes).zip(self.parts.iter().cycle()) {
                *exact = if part.is_wide() { part.wide_number(code) } else { *exact };
            }
        }
        exact
    }

    fn read(&mut self, row: &[u8], first: usize, count: usize) -> &[f32] {
        let row = &row[first / 8 * self.pixel_bits..];
        let len = count * self.parts.len();
        let (codes, numbers) = (&mut self.codes[..len], &mut self.numbers[..len]);
        let kind = self.parts[0];
        match (self.uniform, kind.format, kind.bits) {
            (true, SampleFormat::FLOAT, 16) => {
                convert(row, numbers, |bytes| short_float::<5, 10>(u16::from_ne_bytes(bytes).into()));
            }
            (true, SampleFormat::FLOAT, 32) => convert(row, numbers, f32::from_ne_bytes),
            (true, SampleFormat::SIGNED, 16) => convert(row, numbers, |bytes| i16::from_ne_bytes(bytes).into()),
            (true, _, ..=16) if kind.is_unsigned() => read_short(row, kind.bits, codes, numbers),
            _ => {
                if self.widths.iter().all(|&bits| bits == kind.bits) {
                    unpack(row, kind.bits, codes);
                } else {
                    unpack_mixed(row, &self.widths, codes);
                }
                for ((number, &code), part) in numbers.iter_mut().zip(&*codes).zip(self.parts.iter().cycle()) {
                    *number = part.number(code);
                }
            }
        }
        if self.complex {
            (0..len / 2).for_each(|index| numbers[index] = numbers[2 * index].hypot(numbers[2 * index + 1]));
            return &numbers[..len / 2];
        }
        numbers
    }
}

fn read_short(row: &[u8], bits: u16, scratch: &mut [u64], numbers: &mut [f32]) {
    match bits {
        8 => convert(row, numbers, |[byte]| byte.into()),
        16 => convert(row, numbers, |bytes| u16::from_ne_bytes(bytes).into()),
        _ => {
            let codes: &mut [u16] = &mut bytemuck::cast_slice_mut(scratch)[..numbers.len()];
            unpack(row, bits, codes);
            read_short(bytemuck::cast_slice(codes), 16, &mut [], numbers);
        }
    }
}

fn convert<const BYTES: usize>(row: &[u8], numbers: &mut [f32], read: impl Fn([u8; BYTES]) -> f32) {
    vectorized(
        #[inline(always)]
        || {
            for (number, &bytes) in numbers.iter_mut().zip(row.as_chunks().0) {
                *number = read(bytes);
            }
        },
    );
}

fn deinterleave<const SAMPLES: usize>(numbers: &[f32], runs: &mut [Run]) {
    let runs = &mut runs[..SAMPLES];
    vectorized(
        #[inline(always)]
        || {
            for (x, pixel) in (0..RUN).zip(numbers.as_chunks::<SAMPLES>().0) {
                for sample in 0..SAMPLES {
                    runs[sample][x] = pixel[sample];
                }
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_pixel(sample_types: &[(u16, SampleFormat)], row: &[u8]) -> Result<Vec<f32>> {
        let sample_types: Vec<_> = sample_types.iter().map(|&(bits, format)| SampleType { bits, format }).collect();
        let mut runs = vec![[0.0; RUN]; sample_types.len()];
        Loader::new(&sample_types, &Budget::default())?.load(row, 0, 1, &mut runs);
        Ok(runs.iter().map(|run| run[0]).collect())
    }

    #[test]
    fn mixed_signed_and_complex_samples_give_their_numbers() {
        let mixed = [(5, SampleFormat::UNSIGNED), (6, SampleFormat::SIGNED), (5, SampleFormat::UNSIGNED)];
        assert_eq!(first_pixel(&mixed, &[0b0001_1111, 0b1100_0101]).unwrap(), [3.0, -2.0, 5.0]);
        let complex = bytemuck::bytes_of(&[-3.0f64, 4.0]);
        assert_eq!(first_pixel(&[(128, SampleFormat::COMPLEX_FLOAT)], complex).unwrap(), [5.0]);
        let error = first_pixel(&[(8, SampleFormat::FLOAT)], &[0]).unwrap_err();
        assert_eq!(error.to_string(), "8-bit samples of format floating point cannot be converted");
    }
}
