//! The Predictor tag: TIFF 6.0 section 14, Adobe Photoshop TIFF Technical Note 3, and DNG's variants of both.

use super::differences::Stride;
use super::{Sample, byte_planes, pack, swap_bytes, unpack};
use crate::limits::{Budget, Buffer};
use crate::tags::{Predictor, SampleFormat};
use crate::{Error, Result};

const PURPOSE: &str = "a predictor's row";

/// Undoes and applies one image's predictor, byte order included.
#[derive(Debug)]
pub(crate) struct Prediction {
    method: Method,
    bits: u16,
    stride: Stride,
    /// The size of the units whose bytes are reversed in the file; 1 if none are.
    swap: usize,
    budget: Budget,
    scratch: Buffer<u64>,
}

type Reorder = fn(&[u8], &mut [u8]);

#[derive(Clone, Copy, Debug)]
enum Method {
    /// Differences of machine integers.
    Words,
    /// Differences of samples that must be unpacked first.
    Packed,
    /// Differences of bytes, sorted by significance.
    Float { join: Reorder, split: Reorder },
}

impl Method {
    fn float<const BYTES: usize>() -> Self {
        Self::Float { join: byte_planes::join::<BYTES>, split: byte_planes::split::<BYTES> }
    }
}

impl Prediction {
    /// `None` if there is no predictor. `swapped` says that the file's byte order is not the machine's.
    pub fn new(
        predictor: Predictor,
        bits: u16,
        format: SampleFormat,
        samples: u16,
        swapped: bool,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let refuse = |reason: String| Err(Error::unsupported(format!("Predictor {} {reason}", predictor.0)));
        // DNG's variants look two or four pixels back, to find the same colour in a mosaic.
        let (floating, distance) = match predictor.0 {
            1 => return Ok(None),
            2 => (false, 1),
            3 => (true, 1),
            34892 => (false, 2),
            34893 => (false, 4),
            34894 => (true, 2),
            34895 => (true, 4),
            _ => return refuse("is not a known predictor".into()),
        };
        if floating && format != SampleFormat::FLOAT {
            return refuse(format!("needs floating-point samples, but SampleFormat is {format}"));
        }
        // A complex sample counts as one integer, in the byte swap too, because libtiff writes it so.
        let (method, lane_bytes) = match (floating, bits) {
            (false, 8 | 16 | 32 | 64) => (Method::Words, usize::from(bits / 8)),
            (false, 1..16) => (Method::Packed, 2),
            (false, 17..64) => (Method::Packed, 8),
            (false, _) => return refuse(format!("needs samples of 1 to 64 bits, not {bits}")),
            (true, 16) => (Method::float::<2>(), 1),
            (true, 24) => (Method::float::<3>(), 1),
            (true, 32) => (Method::float::<4>(), 1),
            (true, 64) => (Method::float::<8>(), 1),
            (true, _) => return refuse(format!("needs samples of 16, 24, 32 or 64 bits, not {bits}")),
        };
        let stride = Stride::new(lane_bytes, usize::from(samples.max(1)) * distance);
        let swap = if swapped && !floating && matches!(bits, 16 | 24 | 32 | 64) { usize::from(bits / 8) } else { 1 };
        Ok(Some(Self { method, bits, stride, swap, budget: budget.clone(), scratch: Buffer::default() }))
    }

    /// Turns rows as the file has them into samples in the machine's order.
    ///
    /// The last row may be cut short, except with the floating-point predictor.
    pub fn undo(&mut self, rows: &mut [u8], row_bytes: usize) -> Result<()> {
        self.check(rows.len(), row_bytes)?;
        for row in rows.chunks_mut(row_bytes) {
            swap_bytes(row, self.swap);
            match self.method {
                Method::Words => {
                    let whole = self.whole_words(row);
                    self.stride.accumulate(&mut row[..whole]);
                }
                Method::Packed => self.repack(row, |stride, values, out| {
                    out.copy_from_slice(values);
                    stride.accumulate(out);
                })?,
                Method::Float { join, .. } => {
                    let planes = scratch(&self.budget, &mut self.scratch, row.len())?;
                    planes.copy_from_slice(row);
                    self.stride.accumulate(planes);
                    join(planes, row);
                }
            }
        }
        Ok(())
    }

    /// The inverse of [`Self::undo`], into a buffer of the same length.
    pub fn apply(&mut self, rows: &[u8], out: &mut [u8], row_bytes: usize) -> Result<()> {
        self.check(rows.len(), row_bytes)?;
        for (row, out) in rows.chunks(row_bytes).zip(out[..rows.len()].chunks_mut(row_bytes)) {
            match self.method {
                Method::Words => {
                    let whole = self.whole_words(row);
                    self.stride.difference(&row[..whole], &mut out[..whole]);
                    out[whole..].copy_from_slice(&row[whole..]);
                }
                Method::Packed => {
                    out.copy_from_slice(row);
                    self.repack(out, Stride::difference)?;
                }
                Method::Float { split, .. } => {
                    let planes = scratch(&self.budget, &mut self.scratch, row.len())?;
                    split(row, planes);
                    self.stride.difference(planes, out);
                }
            }
            swap_bytes(out, self.swap);
        }
        Ok(())
    }

    fn check(&self, len: usize, row_bytes: usize) -> Result<()> {
        let floating = matches!(self.method, Method::Float { .. });
        if row_bytes == 0 || floating && !row_bytes.is_multiple_of(usize::from(self.bits / 8)) {
            return Err(Error::usage(format!("a row of {row_bytes} bytes does not hold whole samples to predict")));
        }
        if floating && !len.is_multiple_of(row_bytes) {
            return Err(Error::usage(format!(
                "the floating-point predictor needs whole rows of {row_bytes} bytes, but got {len} bytes"
            )));
        }
        Ok(())
    }

    /// The length of a row without an incomplete last sample.
    fn whole_words(&self, row: &[u8]) -> usize {
        row.len() & !(usize::from(self.bits / 8) - 1)
    }

    /// Unpacks the row, applies `change` to its samples, and packs the result back.
    fn repack(&mut self, row: &mut [u8], change: fn(&Stride, &[u8], &mut [u8])) -> Result<()> {
        if self.bits < 16 { self.repack_as::<u16>(row, change) } else { self.repack_as::<u64>(row, change) }
    }

    fn repack_as<T: Sample>(&mut self, row: &mut [u8], change: fn(&Stride, &[u8], &mut [u8])) -> Result<()> {
        let count = row.len().saturating_mul(8) / usize::from(self.bits);
        let both = scratch(&self.budget, &mut self.scratch, count.saturating_mul(2 * size_of::<T>()))?;
        let (before, after) = both.split_at_mut(both.len() / 2);
        unpack::<T>(row, self.bits, bytemuck::cast_slice_mut(before));
        change(&self.stride, before, after);
        // The padding bits after the last sample are preserved.
        let end = count * usize::from(self.bits);
        let padding = row.get(end / 8).filter(|_| !end.is_multiple_of(8)).map(|byte| byte & 0xff >> (end % 8));
        pack::<T>(bytemuck::cast_slice(after), self.bits, row);
        if let Some(padding) = padding {
            row[end / 8] |= padding;
        }
        Ok(())
    }
}

/// `len` bytes that are aligned for any sample.
fn scratch<'a>(budget: &Budget, buffer: &'a mut Buffer<u64>, len: usize) -> Result<&'a mut [u8]> {
    Ok(&mut bytemuck::cast_slice_mut(budget.scratch(buffer, len.div_ceil(8), PURPOSE)?)[..len])
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn prediction(predictor: u16, bits: u16, samples: u16, swapped: bool) -> Prediction {
        let budget = Budget::default();
        Prediction::new(Predictor(predictor), bits, SampleFormat::FLOAT, samples, swapped, &budget).unwrap().unwrap()
    }

    fn plain_differences(values: &[u64], stride: usize) -> Vec<u64> {
        (0..values.len()).map(|at| values[at].wrapping_sub(at.checked_sub(stride).map_or(0, |at| values[at]))).collect()
    }

    fn packed(values: &[u64], bits: u16) -> Vec<u8> {
        let mut row = vec![0; (values.len() * usize::from(bits)).div_ceil(8)];
        pack(values, bits, &mut row);
        row
    }

    /// Checks both directions on two rows, at an odd address.
    fn check_both_ways(mut prediction: Prediction, row: &[u8], stored: &[u8]) {
        let mut out = vec![0xa5; 1 + 2 * row.len()];
        prediction.apply(&row.repeat(2), &mut out[1..], row.len()).unwrap();
        assert_eq!(out[1..], stored.repeat(2));
        prediction.undo(&mut out[1..], row.len()).unwrap();
        assert_eq!(out[1..], row.repeat(2));
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(48))]

        #[test]
        fn horizontal_matches_the_plain_version(values in vec(any::<u64>(), 8..120), swapped: bool) {
            let depths = [1, 3, 4, 8, 12, 16, 24, 32, 47, 64];
            for (bits, samples) in depths.into_iter().flat_map(|bits| (1..20).map(move |samples| (bits, samples))) {
                let values = if bits < 8 { &values[..values.len() / 8 * 8] } else { &values };
                let mut stored = packed(&plain_differences(values, samples.into()), bits);
                if swapped && bits % 8 == 0 {
                    stored.chunks_mut(usize::from(bits / 8)).for_each(<[u8]>::reverse);
                }
                check_both_ways(prediction(2, bits, samples, swapped), &packed(values, bits), &stored);
            }
        }

        #[test]
        fn floating_matches_the_plain_version(values in vec(any::<u64>(), 1..300), samples in 1..20u16, swapped: bool) {
            for bits in [16, 24, 32, 64] {
                let planes = (0..bits / 8).rev().flat_map(|byte| values.iter().map(move |value| value >> (8 * byte)));
                let stored = packed(&plain_differences(&planes.collect::<Vec<_>>(), samples.into()), 8);
                check_both_ways(prediction(3, bits, samples, swapped), &packed(&values, bits), &stored);
            }
        }
    }

    #[test]
    fn the_dng_variants_look_further_back() {
        check_both_ways(prediction(34892, 8, 1, false), &[1, 2, 4, 8, 16], &[1, 2, 3, 6, 12]);
        check_both_ways(prediction(34893, 8, 1, false), &[1, 2, 4, 8, 16], &[1, 2, 4, 8, 15]);
        let row = packed(&[0x0110, 0x0220, 0x0440], 16);
        check_both_ways(prediction(34894, 16, 1, false), &row, &[1, 2, 3, 0x0e, 0x1c, 0x30]);
        check_both_ways(prediction(34895, 16, 1, false), &row, &[1, 2, 4, 0x10, 0x1f, 0x3e]);
    }

    #[test]
    fn what_follows_the_last_whole_sample_is_kept() {
        // 1, 3 and 7 become 1, 2 and 4; one bit is left over.
        check_both_ways(prediction(2, 5, 1, false), &[0b0000_1000, 0b1100_1111], &[0b0000_1000, 0b1000_1001]);
        check_both_ways(prediction(2, 16, 1, false), &[1, 1, 3, 3, 9], &[1, 1, 2, 2, 9]);
    }

    #[test]
    fn refusals_name_their_cause() {
        let refusal = |predictor, bits, format| {
            Prediction::new(Predictor(predictor), bits, format, 1, false, &Budget::default()).unwrap_err().to_string()
        };
        assert_eq!(refusal(9, 8, SampleFormat::UNSIGNED), "Predictor 9 is not a known predictor");
        assert!(refusal(2, 128, SampleFormat::COMPLEX_FLOAT).contains("not 128"));
        assert!(refusal(3, 8, SampleFormat::FLOAT).contains("not 8"));
        assert!(refusal(3, 32, SampleFormat::SIGNED).contains("SampleFormat is signed integer"));
        assert!(prediction(3, 32, 1, false).undo(&mut [0; 12], 8).unwrap_err().to_string().contains("whole rows"));
    }
}
