//! The 4 x 4 transforms and quantization. The encoder and the decoder use the same inverse transforms.

use std::array::from_fn;

use super::plane::Subblock;
use super::tables::ZIGZAG;

pub(super) type Coefficients = [i32; 16];
/// Quantized coefficients in zigzag order.
pub(super) type Levels = [i16; 16];

#[inline(always)]
fn columns_then_rows(input: &Coefficients, step: impl Fn([i32; 4]) -> [i32; 4]) -> Coefficients {
    let mut values = *input;
    for _ in 0..2 {
        let before = values;
        for (column, row) in values.as_chunks_mut().0.iter_mut().enumerate() {
            *row = step([before[column], before[4 + column], before[8 + column], before[12 + column]]);
        }
    }
    values
}

/// The cosine transform of the residues.
pub(super) fn forward(source: &Subblock, prediction: &Subblock) -> Coefficients {
    let residues = from_fn(|at| (i32::from(source[at]) - i32::from(prediction[at])) * 8);
    let scaled = columns_then_rows(&residues, |[a, b, c, d]| {
        let (outer, inner) = (a - d, b - c);
        [a + b + c + d, (outer * 5352 + inner * 2217) >> 12, a - b - c + d, (outer * 2217 - inner * 5352) >> 12]
    });
    from_fn(|at| (scaled[at] + 8) >> 4)
}

#[inline(always)]
pub(super) fn inverse(coefficients: &Coefficients, prediction: &Subblock) -> Subblock {
    if *coefficients == [0; 16] {
        return *prediction;
    }
    let cosine = |value: i32| value + (value.wrapping_mul(20091) >> 16);
    let sine = |value: i32| value.wrapping_mul(35468) >> 16;
    let residues = columns_then_rows(coefficients, |[a, b, c, d]| {
        let (outer, inner) = (cosine(b) + sine(d), sine(b) - cosine(d));
        [a + c + outer, a - c + inner, a - c - inner, a + c - outer]
    });
    from_fn(|at| (i32::from(prediction[at]) + ((residues[at] + 4) >> 3)).clamp(0, 255) as u8)
}

fn hadamard(values: &Coefficients) -> Coefficients {
    columns_then_rows(values, |[a, b, c, d]| [a + b + c + d, a + b - c - d, a - b - c + d, a - b + c - d])
}

/// Transforms the DC coefficients of a macroblock's sixteen blocks once more.
pub(super) fn forward_means(means: &Coefficients) -> Coefficients {
    hadamard(means).map(|value| value >> 1)
}

pub(super) fn inverse_means(coefficients: &Coefficients) -> Coefficients {
    hadamard(coefficients).map(|value| (value + 3) >> 3)
}

pub(super) struct Quantizer {
    steps: [i32; 16],
    reciprocals: [f32; 16],
}

impl Quantizer {
    /// The rounding is under a half, because the smaller level also takes fewer bits.
    const ROUNDING: [f32; 16] = {
        let mut rounding = [0.38; 16];
        rounding[0] = 0.46;
        rounding
    };

    pub fn new([dc_step, ac_step]: [u16; 2]) -> Self {
        let steps = from_fn(|at| i32::from(if at == 0 { dc_step } else { ac_step }));
        Self { steps, reciprocals: steps.map(|step| 1.0 / step as f32) }
    }

    /// Returns the levels, and leaves in `coefficients` the values that the decoder will restore.
    pub fn apply(&self, coefficients: &mut Coefficients) -> Levels {
        let mut levels = [0; 16];
        for (at, (coefficient, level)) in coefficients.iter_mut().zip(&mut levels).enumerate() {
            let exact = *coefficient as f32 * self.reciprocals[at];
            *level = (exact + Self::ROUNDING[at].copysign(exact)).clamp(-2047.0, 2047.0) as i32;
            *coefficient = *level * self.steps[at];
        }
        from_fn(|at| levels[ZIGZAG[at]] as i16)
    }
}
