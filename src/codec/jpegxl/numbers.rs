//! Turns the decoder's floats back into the samples that were coded.

use jxl_oxide::image::BitDepth;

use crate::codec::Setup;
use crate::tags::SampleFormat;

/// Gives the bits of a sample for the decoded values of one channel.
#[derive(Clone, Copy)]
pub(super) enum Conversion {
    /// 1.0 stands for `top`, and the tags allow up to `most`.
    Integer {
        top: f64,
        most: i64,
    },
    Single,
    Half,
    /// The decoder has widened half floats field by field, so that zero and subnormal ones are not the same numbers.
    WidenedHalf,
}

impl Conversion {
    /// `is_exact` says that the values did not pass through another colour space.
    pub fn new(setup: &Setup, coded: BitDepth, is_exact: bool) -> Self {
        match (setup.format, setup.bits, coded) {
            (SampleFormat::FLOAT, 16, BitDepth::FloatSample { bits_per_sample: 16, exp_bits: 5 }) if is_exact => {
                Self::WidenedHalf
            }
            (SampleFormat::FLOAT, 16, _) => Self::Half,
            (SampleFormat::FLOAT, ..) => Self::Single,
            // Integers keep their values whatever depth the tags have, as in JPEG.
            (_, bits, BitDepth::IntegerSample { bits_per_sample }) => Self::integer(bits_per_sample, bits),
            (_, bits, BitDepth::FloatSample { .. }) => Self::integer(bits.into(), bits),
        }
    }

    fn integer(coded_bits: u32, bits: u16) -> Self {
        Self::Integer { top: ((1u64 << coded_bits) - 1) as f64, most: (1 << bits) - 1 }
    }

    pub fn apply(self, value: f32) -> i64 {
        match self {
            Self::Integer { top, most } => match (f64::from(value.clamp(0.0, 1.0)) * top + 0.5) as i64 {
                // Lossy coding overshoots a little. A value far beyond the tags' depth is left to be refused.
                value if value <= 2 * most => value.min(most),
                value => value,
            },
            Self::Single => value.to_bits().into(),
            Self::WidenedHalf => narrowed(value).unwrap_or_else(|| nearest_half(value)).into(),
            Self::Half => nearest_half(value).into(),
        }
    }
}

/// What is added to the exponent of a half float to make that of a single one, in the place of that.
const REBIAS: u32 = (127 - 15) << 23;
const DROPPED_BITS: u32 = 13;

fn sign(value: f32) -> u32 {
    value.to_bits() >> 31 << 15
}

fn narrowed(value: f32) -> Option<u32> {
    let fields = value.abs().to_bits().checked_sub(REBIAS)?;
    (fields.trailing_zeros() >= DROPPED_BITS && fields >> DROPPED_BITS < 1 << 15)
        .then(|| sign(value) | fields >> DROPPED_BITS)
}

fn nearest_half(value: f32) -> u32 {
    const INFINITY: u32 = 0x7c00;
    const SMALLEST: f32 = 1.0 / (1 << 24) as f32;
    let size = value.abs();
    let fields = if size.is_nan() {
        INFINITY | 0x200
    } else if size < 1024.0 * SMALLEST {
        (size / SMALLEST).round() as u32
    } else {
        ((size.to_bits() - REBIAS + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS).min(INFINITY)
    };
    sign(value) | fields
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_become_the_nearest_half() {
        let values = [0.0, 1.0, -2.0, 0.333_33, 65504.0, 1e9, 6e-8, f32::NAN];
        assert_eq!(values.map(nearest_half), [0, 0x3c00, 0xc000, 0x3555, 0x7bff, 0x7c00, 1, 0x7e00]);
    }
}
