//! PixarLog's companding curve, between linear values and 11-bit codes.
//!
//! From code 250 up, a code stands for e^((code - 1250) / 250). So 1250 is 1.0, and the last code is about 24.2. Below
//! 250 the curve goes on as its tangent, which meets 0 at code 0.
//!
//! The precision of each step below is that of libtiff's results, so that both libraries give the same samples.

use std::array::from_fn;
use std::sync::LazyLock;

pub(super) const CODES: usize = 2048;
const LAST_CODE: u16 = CODES as u16 - 1;
const CODE_OF_ONE: f64 = 1250.0;
/// So many codes make a factor of e. The tangent of an exponential reaches 0 in as many, so the two parts meet here.
const KNEE: f64 = 250.0;

/// The value of 1.0 in the PICIO form, and the greatest value that the form holds.
const PICIO_ONE: f32 = 2048.0;
const PICIO_MAX: u16 = 3071;

/// The exponential part of the curve, for any code.
fn exponential(code: f64) -> f64 {
    ((code - CODE_OF_ONE) / KNEE).exp()
}

/// The value of one code step in the linear part.
fn slope() -> f64 {
    exponential(KNEE) / KNEE
}

/// The value that each code stands for. The other forms are rounded from these single-precision values.
pub(super) static FLOATS: LazyLock<[f32; CODES]> = LazyLock::new(|| {
    let value = |code: f64| if code < KNEE { code * slope() } else { exponential(code) };
    from_fn(|code| value(code as f64) as f32)
});

/// The sample of each code, in integers where `one` stands for 1.0. Brighter codes saturate.
pub(super) fn integers(one: u16) -> [u16; CODES] {
    FLOATS.map(|value| ((f64::from(value) * f64::from(one)).round() as u16).min(one))
}

/// The sample of each code in the PICIO form, which is truncated and not rounded.
pub(super) fn picio_samples() -> [u16; CODES] {
    FLOATS.map(|value| ((value * PICIO_ONE) as u16).min(PICIO_MAX))
}

/// The code whose value is nearest to `value` in ratio.
fn nearest_code(value: f64) -> u16 {
    let exact = if value < exponential(KNEE) { value / slope() } else { CODE_OF_ONE + KNEE * value.ln() };
    let below = (exact as u16).min(LAST_CODE - 1);
    // The boundary between two codes is their geometric mean. Its square is taken in single precision.
    let squared_boundary = FLOATS[usize::from(below)] * FLOATS[usize::from(below) + 1];
    below + u16::from(value * value > f64::from(squared_boundary))
}

/// The code of each integer sample from 0 to `one`, which stands for 1.0.
pub(super) fn codes_of_integers(one: u16) -> Vec<u16> {
    (0..=one).map(|sample| nearest_code(f64::from(sample) / f64::from(one))).collect()
}

/// Finds the codes of floats.
pub(super) struct FloatQuantizer {
    /// The codes of the multiples of the slope that are below `TABLE_END`.
    table: Vec<u16>,
    /// The reciprocal of the exponential part's value at code 0.
    gain: f32,
}

impl FloatQuantizer {
    /// A value below this is rounded down to an entry of the table. Others take a logarithm.
    const TABLE_END: f32 = 2.0;

    pub fn new() -> Self {
        let multiples = (0..).map(|count| f64::from(count) * slope());
        let table = multiples.take_while(|&value| value < Self::TABLE_END.into()).map(nearest_code).collect();
        Self { table, gain: exponential(0.0).recip() as f32 }
    }

    /// Values outside the curve take its nearer end, and NaN takes 0.
    pub fn code(&self, value: f32) -> u16 {
        if value >= Self::TABLE_END {
            return ((KNEE * f64::from(value * self.gain).ln() + 0.5) as u16).min(LAST_CODE);
        }
        let entry = (value * (self.table.len() as f32 / Self::TABLE_END)) as usize;
        self.table[entry.min(self.table.len() - 1)]
    }

    pub fn code_of_picio(&self, sample: i16) -> u16 {
        self.code(f32::from(sample) / PICIO_ONE)
    }
}
