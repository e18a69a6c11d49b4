//! Changes the size of an image whose rows go by from the top.
//!
//! A reduced pixel is the mean of the area that it covers, and an enlarged one is interpolated linearly. Samples that
//! are not quantities, such as palette indices, are picked from the nearest pixel.

mod axis;
mod mixer;
mod numbers;

use super::copy_bits;
use crate::Result;
use crate::limits::{Budget, Buffer};
use crate::tags::SampleFormat;
use axis::Axis;
pub(crate) use mixer::Mixer;
use mixer::Real;
use numbers::Numbers;

/// Takes rows of whole pixels, one at a time from the top.
pub(crate) type RowSink<'a> = dyn FnMut(&[u8]) -> Result<()> + 'a;

/// What resampling needs to know about the pixels of an image.
#[derive(Clone, Debug, Default)]
pub(crate) struct PixelForm {
    /// The bits and the format of each sample; never empty.
    pub samples: Vec<(u16, SampleFormat)>,
    /// The sample that is an alpha which the colours are not multiplied by.
    pub straight_alpha: Option<usize>,
    /// The value of a sample that is missing, and so has no part in any mean.
    pub no_data: Option<f64>,
    /// Whether the samples are codes that have no mean.
    pub is_coded: bool,
    /// Whether the ink of a bilevel image is 0.
    pub is_zero_ink: bool,
}

impl PixelForm {
    pub fn pixel_bits(&self) -> usize {
        self.samples.iter().map(|&(bits, _)| usize::from(bits)).sum()
    }

    pub fn row_bytes(&self, width: u32) -> usize {
        usize::try_from((u64::from(width) * self.pixel_bits() as u64).div_ceil(8)).unwrap_or(usize::MAX)
    }
}

/// Resamples stored samples by way of numbers of the type `T`.
struct Blender<T> {
    numbers: Numbers,
    mixer: Mixer<T>,
    mixed: Buffer<T>,
}

impl<T: Real> Blender<T> {
    fn new(from: (u32, u32), to: (u32, u32), form: &PixelForm, budget: &Budget) -> Result<Box<Self>> {
        let numbers = Numbers::new(form, from.0.max(to.0), to.0 > from.0 || to.1 > from.1, budget)?;
        let mixed = budget.zeroed((to.0 as usize).saturating_mul(numbers.channels()), "resampling")?;
        Ok(Box::new(Self { mixer: Mixer::new(from, to, numbers.channels(), true, budget)?, numbers, mixed }))
    }

    fn push(&mut self, row: &[u8], out: &mut [u8], sink: &mut RowSink) -> Result<()> {
        self.mixer.take(|numbers| {
            self.numbers.load(row, numbers);
            Ok(())
        })?;
        while self.mixer.give(&mut self.mixed) {
            self.numbers.store(&mut self.mixed, out);
            sink(out)?;
        }
        Ok(())
    }
}

enum Method {
    Pick { columns: Buffer<u32>, pixel_bits: usize, next: u32 },
    Single(Box<Blender<f32>>),
    Double(Box<Blender<f64>>),
}

/// Resamples an image, and holds only a few of its rows.
pub(crate) struct Resampler {
    method: Method,
    down: Axis,
    rows_given: u32,
    out: Buffer,
}

impl Resampler {
    /// Neither size may have a side of 0.
    pub fn new(from: (u32, u32), to: (u32, u32), form: &PixelForm, budget: &Budget) -> Result<Self> {
        let (across, down): (Axis, Axis) =
            [(from.0, to.0), (from.1, to.1)].map(|(old, new)| Axis { old, new, is_smooth: false }).into();
        let out = budget.zeroed(form.row_bytes(to.0), "a resampled row")?;
        let method = if form.is_coded {
            let mut columns = budget.zeroed(to.0 as usize, "resampling")?;
            (0..).zip(columns.iter_mut()).for_each(|(at, column)| *column = across.nearest(at));
            Method::Pick { columns, pixel_bits: form.pixel_bits(), next: 0 }
        } else if form.samples.iter().all(|&(bits, format)| bits <= 16 && format != SampleFormat::FLOAT) {
            Method::Single(Blender::new(from, to, form, budget)?)
        } else {
            Method::Double(Blender::new(from, to, form, budget)?)
        };
        Ok(Self { method, down, rows_given: 0, out })
    }

    /// Takes the next row, and gives `sink` each new row that it completes.
    pub fn push(&mut self, row: &[u8], sink: &mut RowSink) -> Result<()> {
        let Self { method, down, rows_given, out } = self;
        let y = std::mem::replace(rows_given, *rows_given + 1);
        match method {
            Method::Single(blender) => blender.push(row, out, sink),
            Method::Double(blender) => blender.push(row, out, sink),
            Method::Pick { columns, pixel_bits, next } => {
                let count = (*next..down.new).take_while(|&at| down.nearest(at) == y).count();
                if count > 0 {
                    pick(row, columns, *pixel_bits, out);
                }
                *next += count as u32;
                (0..count).try_for_each(|_| sink(out))
            }
        }
    }
}

fn pick(row: &[u8], columns: &[u32], bits: usize, out: &mut [u8]) {
    let columns = columns.iter().map(|&column| column as usize);
    match bits {
        8 => out.iter_mut().zip(columns).for_each(|(pixel, column)| *pixel = row[column]),
        _ => columns.enumerate().for_each(|(at, column)| copy_bits(row, column * bits, out, at * bits, bits)),
    }
}

#[cfg(test)]
mod tests {
    use bytemuck::{Pod, cast_slice, pod_collect_to_vec};

    use super::*;

    fn form(count: usize, bits: u16, format: SampleFormat) -> PixelForm {
        PixelForm { samples: vec![(bits, format); count], ..PixelForm::default() }
    }

    fn resample<T: Pod>(form: &PixelForm, from: (u32, u32), to: (u32, u32), samples: &[T]) -> Vec<T> {
        let (mut resampler, mut out) = (Resampler::new(from, to, form, &Budget::default()).unwrap(), Vec::new());
        let mut keep = |row: &[u8]| {
            out.extend_from_slice(row);
            Ok(())
        };
        cast_slice(samples).chunks(form.row_bytes(from.0)).for_each(|row| resampler.push(row, &mut keep).unwrap());
        assert_eq!(out.len(), form.row_bytes(to.0) * to.1 as usize);
        pod_collect_to_vec(&out)
    }

    #[test]
    fn shrinking_averages_areas_and_growing_interpolates() {
        let gray = form(1, 8, SampleFormat::UNSIGNED);
        for turn in [|length| (length, 1), |length| (1, length)] {
            assert_eq!(resample(&gray, turn(3), turn(2), &[0u8, 90, 240]), [30, 190]);
            assert_eq!(resample(&gray, turn(2), turn(4), &[0u8, 100]), [0, 25, 75, 100]);
        }
        assert_eq!(resample(&form(1, 16, SampleFormat::SIGNED), (2, 1), (1, 1), &[-300i16, 100]), [-100]);
        assert_eq!(resample(&form(1, 64, SampleFormat::COMPLEX_FLOAT), (2, 1), (1, 1), &[1f32, 4., 3., 0.]), [2., 2.]);
        let mixed = PixelForm { samples: [5, 6, 5].map(|bits| (bits, SampleFormat::UNSIGNED)).into(), ..gray };
        assert_eq!(resample(&mixed, (2, 1), (1, 1), &[0x20u8, 0x82, 0, 0]), [0x10, 0x41]);
    }

    #[test]
    fn a_flat_image_stays_flat_at_every_size() {
        for (from, to) in (1..12).flat_map(|from| (1..12).map(move |to| ((from, 12 - from), (to, to % 5 + from)))) {
            let (old, new) = ((from.0 * from.1) as usize, (to.0 * to.1) as usize);
            let wide = resample(&form(5, 16, SampleFormat::UNSIGNED), from, to, &vec![u16::MAX; 5 * old]);
            assert_eq!(wide, vec![u16::MAX; 5 * new]);
            assert_eq!(resample(&form(1, 32, SampleFormat::FLOAT), from, to, &vec![0.1f32; old]), vec![0.1; new]);
        }
    }

    #[test]
    fn transparent_and_missing_samples_have_no_part_in_a_mean() {
        let rgba = PixelForm { straight_alpha: Some(3), ..form(4, 8, SampleFormat::UNSIGNED) };
        assert_eq!(resample(&rgba, (2, 1), (1, 1), &[200u8, 100, 0, 254, 0, 0, 255, 0]), [200, 100, 0, 127]);
        let gray = PixelForm { straight_alpha: Some(1), ..form(2, 32, SampleFormat::FLOAT) };
        assert_eq!(resample(&gray, (4, 1), (2, 1), &[0.5f32, 1., 9., 0., 9., 0., 9., 0.]), [0.5, 0.5, 0., 0.]);
        let heights = PixelForm { no_data: Some(-9999.0), ..form(1, 32, SampleFormat::FLOAT) };
        assert_eq!(resample(&heights, (4, 1), (2, 1), &[7f32, -9999., f32::NAN, -9999.]), [7., -9999.]);
        assert_eq!(resample(&heights, (2, 1), (4, 1), &[7f32, -9999.]), [7., 7., -9999., -9999.]);
        let depths = PixelForm { no_data: Some(0.0), ..form(1, 16, SampleFormat::SIGNED) };
        assert_eq!(resample(&depths, (4, 1), (2, 1), &[-5i16, 5, 0, 0]), [1, 0]);
    }

    #[test]
    fn codes_are_picked_and_thin_lines_survive() {
        let palette = PixelForm { is_coded: true, ..form(1, 4, SampleFormat::UNSIGNED) };
        assert_eq!(resample(&palette, (4, 1), (2, 2), &[0x19u8, 0x2f]), [0x9f, 0x9f]);
        let mut bilevel = form(1, 1, SampleFormat::UNSIGNED);
        assert_eq!(resample(&bilevel, (8, 1), (4, 1), &[0b1000_1101u8]), [0b1011_0000]);
        bilevel.is_zero_ink = true;
        assert_eq!(resample(&bilevel, (8, 1), (4, 1), &[0b1000_1101u8]), [0b0010_0000]);
    }
}
