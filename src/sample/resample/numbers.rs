//! Turns stored samples into numbers that can be averaged, and back.
//!
//! Colours are multiplied by a straight alpha. If samples can be missing, each is followed by a weight of 1 or 0.

use fearless_simd::{Level, dispatch};

use super::PixelForm;
use super::mixer::Real;
use crate::limits::{Budget, Buffer};
use crate::sample::bits::BitWriter;
use crate::sample::short_floats::{short_float, short_float_code};
use crate::sample::{pack, unpack, unpack_mixed};
use crate::tags::SampleFormat;
use crate::{Error, Result};

/// Adding this to a number from 0 to 65535 rounds it, and leaves the result in the low bits. That vectorizes.
const ROUNDER: f32 = (1 << 23) as f32;

/// A real sample, or half of a complex one.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Part {
    bits: u16,
    format: SampleFormat,
}

impl Part {
    fn all_of(form: &PixelForm) -> Result<Vec<Self>> {
        let mut parts = Vec::new();
        for &(bits, format) in &form.samples {
            let (count, part) = match format {
                SampleFormat::COMPLEX_SIGNED => (2, Self { bits: bits / 2, format: SampleFormat::SIGNED }),
                SampleFormat::COMPLEX_FLOAT => (2, Self { bits: bits / 2, format: SampleFormat::FLOAT }),
                SampleFormat::SIGNED | SampleFormat::FLOAT => (1, Self { bits, format }),
                _ => (1, Self { bits, format: SampleFormat::UNSIGNED }),
            };
            let is_known = if part.is_float() { matches!(part.bits, 16 | 24 | 32 | 64) } else { part.bits <= 64 };
            if !is_known || count * part.bits != bits {
                return Err(Error::unsupported(format!("{bits}-bit samples of format {format} cannot be resampled")));
            }
            parts.extend(std::iter::repeat_n(part, count.into()));
        }
        Ok(parts)
    }

    fn is_float(self) -> bool {
        self.format == SampleFormat::FLOAT
    }

    #[inline(always)]
    fn number(self, code: u64) -> f64 {
        match (self.format, self.bits) {
            (SampleFormat::FLOAT, 16) => short_float::<5, 10>(code as u32).into(),
            (SampleFormat::FLOAT, 24) => short_float::<7, 16>(code as u32).into(),
            (SampleFormat::FLOAT, 32) => f32::from_bits(code as u32).into(),
            (SampleFormat::FLOAT, _) => f64::from_bits(code),
            (SampleFormat::SIGNED, bits) => ((code << (64 - bits)) as i64 >> (64 - bits)) as f64,
            _ => code as f64,
        }
    }

    /// The code of the nearest value.
    #[inline(always)]
    fn code(self, number: f64) -> u64 {
        let largest = u64::MAX >> (64 - self.bits);
        match (self.format, self.bits) {
            (SampleFormat::FLOAT, 16) => short_float_code::<5, 10>(number).into(),
            (SampleFormat::FLOAT, 24) => short_float_code::<7, 16>(number).into(),
            (SampleFormat::FLOAT, 32) => (number as f32).to_bits().into(),
            (SampleFormat::FLOAT, _) => number.to_bits(),
            (SampleFormat::SIGNED, _) => {
                let top = (largest / 2) as i64;
                ((number + 0.5f64.copysign(number)) as i64).clamp(-top - 1, top) as u64 & largest
            }
            _ => ((number + 0.5) as u64).min(largest),
        }
    }

    /// The value that stands for `no_data`, if this type has one.
    fn missing(self, no_data: f64) -> Option<f64> {
        Some(self.number(self.code(no_data))).filter(|&stored| self.is_float() || stored == no_data)
    }
}

pub(super) struct Numbers {
    parts: Vec<Part>,
    widths: Vec<u16>,
    /// The bits of each sample, if all are unsigned integers of one width up to 16, and none can be missing.
    plain_bits: Option<u16>,
    straight_alpha: Option<usize>,
    /// The value of a missing sample of each part. NaN counts as missing too.
    missing: Option<Vec<f64>>,
    /// A new sample is missing unless this much of it comes from samples that are there.
    least_weight: f64,
    /// This is added before rounding, so that a bilevel pixel that is half ink becomes ink.
    bias: f32,
    short_codes: Buffer<u16>,
    codes: Buffer<u64>,
}

impl Numbers {
    pub fn new(form: &PixelForm, width: u32, is_enlarged: bool, budget: &Budget) -> Result<Self> {
        let parts = Part::all_of(form)?;
        let missing = |part: &Part| form.no_data.and_then(|no_data| part.missing(no_data));
        let has_gaps = parts.iter().any(|part| part.is_float() || missing(part).is_some());
        let Part { bits, format } = parts[0];
        let is_plain = !has_gaps && bits <= 16 && format == SampleFormat::UNSIGNED;
        let plain_bits = (is_plain && parts.iter().all(|part| *part == parts[0])).then_some(bits);
        let count = (width as usize).saturating_mul(parts.len());
        Ok(Self {
            widths: parts.iter().map(|part| part.bits).collect(),
            plain_bits,
            straight_alpha: form.straight_alpha.filter(|_| parts.len() == form.samples.len()),
            missing: has_gaps.then(|| parts.iter().map(|part| missing(part).unwrap_or(f64::NAN)).collect()),
            // An enlarged gap keeps its outline, and a reduced pixel has a value if any of its area has.
            least_weight: if is_enlarged { 0.5 } else { f64::MIN_POSITIVE },
            bias: if bits == 1 && form.is_zero_ink { -1e-4 } else { 1e-4 },
            short_codes: budget.zeroed(if plain_bits.is_some() { count } else { 0 }, "resampling")?,
            codes: budget.zeroed(if plain_bits.is_some() { 0 } else { count }, "resampling")?,
            parts,
        })
    }

    /// The numbers of one pixel.
    pub fn channels(&self) -> usize {
        self.parts.len() * self.step()
    }

    /// The numbers of one sample.
    fn step(&self) -> usize {
        1 + usize::from(self.missing.is_some())
    }

    fn is_uniform(&self) -> bool {
        self.widths.iter().all(|&bits| bits == self.widths[0])
    }

    pub fn load<T: Real>(&mut self, row: &[u8], numbers: &mut [T]) {
        match self.plain_bits {
            Some(8) => widen(row, numbers),
            Some(bits) => {
                unpack(row, bits, &mut self.short_codes[..numbers.len()]);
                widen(&self.short_codes, numbers);
            }
            None => self.load_any(row, numbers),
        }
        self.scale_colors(numbers, |alpha| alpha);
    }

    fn load_any<T: Real>(&mut self, row: &[u8], numbers: &mut [T]) {
        let (is_uniform, count, step) = (self.is_uniform(), self.parts.len(), self.step());
        let codes = &mut self.codes[..numbers.len() / step];
        if is_uniform {
            unpack(row, self.widths[0], codes)
        } else {
            unpack_mixed(row, &self.widths, codes)
        }
        for (index, part) in self.parts.iter().enumerate() {
            let pairs = numbers.chunks_exact_mut(step).zip(&*codes).skip(index).step_by(count);
            match self.missing.as_ref().map(|missing| missing[index]) {
                None => pairs.for_each(|(place, &code)| place[0] = T::of(part.number(code))),
                Some(missing) => pairs.for_each(|(place, &code)| {
                    let number = part.number(code);
                    let (number, weight) =
                        if number.is_nan() || number == missing { (0.0, 0.0) } else { (number, 1.0) };
                    (place[0], place[1]) = (T::of(number), T::of(weight));
                }),
            }
        }
    }

    /// Multiplies all else in each pixel by a function of its alpha. Weights are included, so they cancel it again.
    #[inline(always)]
    fn scale_colors<T: Real>(&self, numbers: &mut [T], factor: impl Fn(T) -> T) {
        #[inline(always)]
        fn scale<T: Real>(numbers: &mut [T], channels: usize, step: usize, alpha: usize, factor: impl Fn(T) -> T) {
            for pixel in numbers.chunks_exact_mut(channels) {
                let (kept, factor) = ([pixel[alpha], pixel[alpha + step - 1]], factor(pixel[alpha]));
                pixel.iter_mut().for_each(|number| *number = *number * factor);
                [pixel[alpha], pixel[alpha + step - 1]] = kept;
            }
        }
        match (self.channels(), self.step(), self.straight_alpha) {
            (_, _, None) => {}
            (4, 1, Some(3)) => scale(numbers, 4, 1, 3, factor),
            (channels, step, Some(alpha)) => scale(numbers, channels, step, alpha * step, factor),
        }
    }

    /// Fills `row`, and spoils `numbers`.
    pub fn store<T: Real>(&mut self, numbers: &mut [T], row: &mut [u8]) {
        if self.missing.is_none() {
            self.scale_colors(numbers, |alpha| if alpha > T::zeroed() { T::of(1.0) / alpha } else { T::zeroed() });
        }
        let Some(bits) = self.plain_bits else { return self.store_any(numbers, row) };
        let (codes, largest, bias) = (&mut self.short_codes[..numbers.len()], ((1u32 << bits) - 1) as f32, self.bias);
        dispatch!(Level::new(), _ => {
            for (code, &number) in codes.iter_mut().zip(&*numbers) {
                *code = ((number.into() as f32 + bias).min(largest).max(0.0) + ROUNDER).to_bits() as u16;
            }
        });
        pack(codes, bits, row);
    }

    fn store_any<T: Real>(&mut self, numbers: &[T], row: &mut [u8]) {
        let (is_uniform, count, step) = (self.is_uniform(), self.parts.len(), self.step());
        let codes = &mut self.codes[..numbers.len() / step];
        for (index, part) in self.parts.iter().enumerate() {
            let pairs = codes.iter_mut().zip(numbers.chunks_exact(step)).skip(index).step_by(count);
            let Some(missing) = self.missing.as_ref().map(|missing| missing[index]) else {
                pairs.for_each(|(code, number)| *code = part.code(number[0].into()));
                continue;
            };
            // The weight of a colour includes its alpha, and a transparent pixel is not a missing one.
            let is_color = self.straight_alpha.is_some_and(|alpha| alpha != index);
            let least_weight = if is_color { f64::MIN_POSITIVE } else { self.least_weight };
            let gap = part.code(if is_color && missing.is_nan() { 0.0 } else { missing });
            for (code, number) in pairs {
                let (sum, weight): (f64, f64) = (number[0].into(), number[1].into());
                *code = match part.code(sum / weight) {
                    _ if weight < least_weight => gap,
                    // A mean must not pass for a gap.
                    mean if mean == gap && !missing.is_nan() => gap ^ 1,
                    mean => mean,
                };
            }
        }
        if is_uniform {
            return pack(codes, self.widths[0], row);
        }
        let mut writer = BitWriter::new(row);
        codes.iter().zip(self.widths.iter().cycle()).for_each(|(&code, &bits)| writer.put(code, bits.into()));
        writer.finish();
    }
}

fn widen<S: Copy, T: From<S>>(codes: &[S], numbers: &mut [T]) {
    dispatch!(Level::new(), _ => numbers.iter_mut().zip(codes).for_each(|(number, &code)| *number = code.into()))
}
