//! Floats of 16 and 24 bits (Adobe Photoshop TIFF Technical Note 3), by their bits of exponent and fraction.

/// The number that `code` stands for.
#[inline(always)]
pub(crate) fn short_float<const EXPONENT: u32, const FRACTION: u32>(code: u32) -> f32 {
    let magnitude = code & ((1 << (EXPONENT + FRACTION)) - 1);
    let (aligned, rebias) = (magnitude << (23 - FRACTION), (128 - (1 << (EXPONENT - 1))) << 23);
    let value = match magnitude >> FRACTION {
        // A subnormal number is read with the smallest exponent, and its implied leading one is then subtracted.
        0 => f32::from_bits(aligned + rebias + (1 << 23)) - f32::from_bits(rebias + (1 << 23)),
        exponent if exponent == (1 << EXPONENT) - 1 => f32::from_bits(aligned | 0x7F80_0000),
        _ => f32::from_bits(aligned + rebias),
    };
    f32::from_bits(value.to_bits() | (code >> (EXPONENT + FRACTION)) << 31)
}

/// The code of the short float that is nearest to `number`.
pub(super) fn short_float_code<const EXPONENT: u32, const FRACTION: u32>(number: f64) -> u32 {
    let (infinity, bias) = (((1 << EXPONENT) - 1) << FRACTION, (1 << (EXPONENT - 1)) - 1);
    if number.is_nan() {
        return infinity | 1 << (FRACTION - 1);
    }
    let exponent = ((number.abs().to_bits() >> 52) as i32 - 1023).clamp(1 - bias, bias + 1);
    // The leading one of a normal number adds 1 to the exponent's field, and rounding up may carry into it too.
    let significand = (number.abs() * 2f64.powi(FRACTION as i32 - exponent)).round_ties_even() as u32;
    let magnitude = (((exponent + bias - 1) as u32) << FRACTION).saturating_add(significand).min(infinity);
    magnitude | u32::from(number.is_sign_negative()) << (EXPONENT + FRACTION)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_floats_follow_their_definition() {
        fn check<const EXPONENT: u32, const FRACTION: u32>(code: u32) {
            let (exponent, fraction) = ((code >> FRACTION) % (1 << EXPONENT), code % (1 << FRACTION));
            let significand = f64::from(fraction) / f64::from(1 << FRACTION) + f64::from(exponent.min(1));
            let magnitude = match (exponent + 1 == 1 << EXPONENT, fraction) {
                (true, 0) => f64::INFINITY,
                (true, _) => return assert!(short_float::<EXPONENT, FRACTION>(code).is_nan()),
                _ => significand * (f64::from(exponent.max(1)) - f64::from((1 << (EXPONENT - 1)) - 1)).exp2(),
            };
            let expected = if code >> (EXPONENT + FRACTION) == 1 { -magnitude } else { magnitude };
            assert_eq!(f64::from(short_float::<EXPONENT, FRACTION>(code)), expected, "{code:#x}");
        }
        (0..1 << 16).for_each(check::<5, 10>);
        (0..1 << 24).step_by(251).chain([0x7F_0000, 0x3F_0000]).for_each(check::<7, 16>);
    }

    #[test]
    fn every_short_float_gets_its_own_code_back() {
        fn check<const EXPONENT: u32, const FRACTION: u32>(code: u32) {
            let number = f64::from(short_float::<EXPONENT, FRACTION>(code));
            let again = short_float_code::<EXPONENT, FRACTION>(number * (1.0 - 1e-9));
            assert!(again == code || number.is_nan() && short_float::<EXPONENT, FRACTION>(again).is_nan(), "{code:#x}");
        }
        (0..1 << 16).for_each(check::<5, 10>);
        (0..1 << 24).step_by(251).for_each(check::<7, 16>);
        assert_eq!(short_float_code::<5, 10>(1e9), 0x7c00);
    }
}
