//! Quantization of 8-bit blocks by 16-bit multiplications, because vector units cannot divide integers.
//!
//! For a divisor d of b bits and any n below 2^15, n / d equals n * ceil(2^(15 + b) / d) >> (15 + b), by Granlund and
//! Montgomery's "Division by Invariant Integers using Multiplication".

use super::QuantizationTable;

/// The factors that divide each coefficient by its step, row by row.
pub(in crate::codec::jpeg) struct Divisors {
    /// Half of each divisor, which is added first so that the quotient is rounded.
    pub(super) halves: [u16; 64],
    /// Each factor is followed by a shift of 16 bits. The scale is the power of two that makes up the whole shift.
    pub(super) reciprocals: [u16; 64],
    pub(super) scales: [u16; 64],
}

impl Divisors {
    /// The steps are from 1 to 6,050, as at quality 1. A coefficient plus half a divisor is then below 2^15.
    pub fn new(steps: &QuantizationTable) -> Self {
        // The transform's results are eight times too large.
        let divisors = steps.map(|step| 8 * u32::from(step));
        let bits = |divisor: u32| divisor.next_power_of_two().ilog2();
        Self {
            halves: divisors.map(|divisor| (divisor / 2) as u16),
            reciprocals: divisors.map(|divisor| (1_u32 << (15 + bits(divisor))).div_ceil(divisor) as u16),
            scales: divisors.map(|divisor| 1 << (17 - bits(divisor))),
        }
    }

    /// Quantizes the transform's result for coefficient `index`, which is at most 8,192 in magnitude.
    #[inline(always)]
    pub(super) fn quantize(&self, index: usize, value: i16) -> i16 {
        let high_half = |a: u16, b: u16| ((u32::from(a) * u32::from(b)) >> 16) as u16;
        let rounded = value.unsigned_abs() + self.halves[index];
        let quotient = high_half(high_half(rounded, self.reciprocals[index]), self.scales[index]) as i16;
        if value < 0 { -quotient } else { quotient }
    }
}
