//! The two logarithmic scales of luminance: code = floor(steps per stop * (log2(Y) + stops below one)).
//!
//! libtiff's interface gives these values as doubles, so the order of operations is chosen to give the same last bit.

use std::f64::consts::LN_2;
use std::sync::LazyLock;

use super::Rounding;

struct LogScale {
    steps_per_stop: f64,
    stops_below_one: f64,
    last_code: u16,
    /// A luminance up to `black` takes code 0, and one from `white` up takes the last code, with no dither. Both are
    /// within a step of the scale's ends, and have the digits that libtiff gives them.
    black: f64,
    white: f64,
}

/// The 15 bits beside the sign in LogL and 32-bit LogLuv.
const FINE: LogScale = LogScale {
    steps_per_stop: 256.0,
    stops_below_one: 64.0,
    last_code: 0x7fff,
    black: 5.4136769e-20,
    white: 1.8371976e19,
};
const SIGN: u16 = 0x8000;

/// The 10 bits of 24-bit LogLuv.
const COARSE: LogScale =
    LogScale { steps_per_stop: 64.0, stops_below_one: 12.0, last_code: 0x3ff, black: 0.00024283, white: 15.742 };

/// The fine code at which the coarse scale begins.
const COARSE_START: i16 = ((FINE.stops_below_one - COARSE.stops_below_one) * FINE.steps_per_stop) as i16;
const FINE_STEPS_PER_COARSE: i16 = (FINE.steps_per_stop / COARSE.steps_per_stop) as i16;

impl LogScale {
    /// The luminance in the middle of each code's step. Code 0 is black.
    fn luminances(&self) -> Vec<f64> {
        let middle = |code| (LN_2 / self.steps_per_stop * (f64::from(code) + 0.5) - LN_2 * self.stops_below_one).exp();
        std::iter::once(0.0).chain((1..=self.last_code).map(middle)).collect()
    }

    /// `None` if the luminance counts as black, as NaN does.
    #[inline(always)]
    fn code(&self, luminance: f64, rounding: &mut Rounding) -> Option<u16> {
        if luminance >= self.white {
            return Some(self.last_code);
        }
        (luminance > self.black).then(|| {
            let stops = luminance.ln() * LN_2.recip() + self.stops_below_one;
            rounding.apply(self.steps_per_stop * stops).min(self.last_code.into()) as u16
        })
    }
}

pub(crate) fn y_from_l16(code: u16) -> f64 {
    static LUMINANCES: LazyLock<Vec<f64>> = LazyLock::new(|| FINE.luminances());
    let magnitude = LUMINANCES[usize::from(code & FINE.last_code)];
    if code > SIGN { -magnitude } else { magnitude }
}

/// Only the low 10 bits of `code` count.
pub(crate) fn y_from_l10(code: u16) -> f64 {
    static LUMINANCES: LazyLock<Vec<f64>> = LazyLock::new(|| COARSE.luminances());
    LUMINANCES[usize::from(code & COARSE.last_code)]
}

pub(crate) fn l16_from_y(y: f64, rounding: &mut Rounding) -> u16 {
    FINE.code(y.abs(), rounding).map_or(0, |code| if y < 0.0 { SIGN | code } else { code })
}

pub(crate) fn l10_from_y(y: f64, rounding: &mut Rounding) -> u16 {
    COARSE.code(y, rounding).unwrap_or(0)
}

/// The fine code in the middle of a coarse code's step.
pub(super) fn l16_from_l10(code: u16) -> i16 {
    COARSE_START + (code & COARSE.last_code) as i16 * FINE_STEPS_PER_COARSE + FINE_STEPS_PER_COARSE / 2
}

pub(super) fn l10_from_l16(code: i16, rounding: &mut Rounding) -> u16 {
    let steps = (f64::from(code) - f64::from(COARSE_START)) / f64::from(FINE_STEPS_PER_COARSE);
    rounding.apply(steps).clamp(0, COARSE.last_code.into()) as u16
}
