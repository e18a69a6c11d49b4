//! Single pixels, between their stored codes and CIE XYZ. The formulas are those of Greg Ward Larson's LogLuv encoding.
//!
//! The order of the floating-point operations decides the last bit of a sample, and is chosen to match libtiff's.

use super::grid::{NEUTRAL, code_from_uv, uv_from_code};
use super::luminance::{l10_from_l16, l10_from_y, l16_from_l10, l16_from_y, y_from_l10, y_from_l16};

/// Steps of u' and v' per unit in the 32-bit scheme.
const UV_STEPS: f64 = 410.0;
/// Steps of u' and v' per unit in the 16-bit form.
const UV16_STEPS: f64 = 32768.0;

/// How a real number becomes a code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rounding {
    Truncate,
    /// Adds up to half a step of noise first. The value is the noise generator's state, which may start as any number.
    Dither(u64),
}

impl Rounding {
    pub(super) fn apply(&mut self, value: f64) -> i32 {
        match self {
            Self::Truncate => value as i32,
            Self::Dither(state) => {
                *state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                (value + f64::from((*state >> 32) as u32) / 4294967296.0 - 0.5) as i32
            }
        }
    }
}

/// A display value with a gamma of 2.
pub(super) fn display(linear: f64) -> u8 {
    (256.0 * linear.sqrt()) as u8
}

/// Display RGB with the primaries of ITU-R BT.709 and equal-energy white.
pub(crate) fn rgb_from_xyz(xyz: [f32; 3]) -> [u8; 3] {
    let [x, y, z] = xyz.map(f64::from);
    [[2.690, -1.276, -0.414], [-1.022, 1.978, 0.044], [0.061, -0.224, 1.163]]
        .map(|weights| display(weights[0] * x + weights[1] * y + weights[2] * z))
}

/// Goes through the chromaticity (x, y), by the inverse of the CIE 1976 UCS formulas.
fn xyz_from_yuv(luminance: f64, (u, v): (f64, f64)) -> [f32; 3] {
    if luminance <= 0.0 {
        return [0.0; 3];
    }
    let scale = 1.0 / (6.0 * u - 16.0 * v + 12.0);
    let (x, y) = (9.0 * u * scale, 4.0 * v * scale);
    [x / y * luminance, luminance, (1.0 - x - y) / y * luminance].map(|value| value as f32)
}

/// The CIE 1976 chromaticity (u', v'). Black has none, and is given that of white.
fn uv_from_xyz(xyz: [f32; 3], luminance_code: u16) -> (f64, f64) {
    let [x, y, z] = xyz.map(f64::from);
    let sum = x + 15.0 * y + 3.0 * z;
    if luminance_code != 0 && sum > 0.0 { (4.0 * x / sum, 9.0 * y / sum) } else { NEUTRAL }
}

fn uv_from_luv24(code: u32) -> (f64, f64) {
    uv_from_code((code & 0x3fff) as i32).unwrap_or(NEUTRAL)
}

fn uv_from_luv32(code: u32) -> (f64, f64) {
    let middle = |step: u8| 1.0 / UV_STEPS * (f64::from(step) + 0.5);
    (middle((code >> 8) as u8), middle(code as u8))
}

fn pack_luv32(luminance: u16, steps: [f64; 2], rounding: &mut Rounding) -> u32 {
    let [u, v] = steps.map(|step| if step > 0.0 { rounding.apply(step).min(255) as u32 } else { 0 });
    u32::from(luminance) << 16 | u << 8 | v
}

pub(crate) fn xyz_from_luv24(code: u32) -> [f32; 3] {
    xyz_from_yuv(y_from_l10((code >> 14) as u16), uv_from_luv24(code))
}

pub(crate) fn xyz_from_luv32(code: u32) -> [f32; 3] {
    xyz_from_yuv(y_from_l16((code >> 16) as u16), uv_from_luv32(code))
}

pub(crate) fn luv24_from_xyz(xyz: [f32; 3], rounding: &mut Rounding) -> u32 {
    let luminance = l10_from_y(xyz[1].into(), rounding);
    let (u, v) = uv_from_xyz(xyz, luminance);
    u32::from(luminance) << 14 | u32::from(code_from_uv(u, v, rounding))
}

pub(crate) fn luv32_from_xyz(xyz: [f32; 3], rounding: &mut Rounding) -> u32 {
    let luminance = l16_from_y(xyz[1].into(), rounding);
    let (u, v) = uv_from_xyz(xyz, luminance);
    pack_luv32(luminance, [UV_STEPS * u, UV_STEPS * v], rounding)
}

fn luv48(luminance: i16, (u, v): (f64, f64)) -> [i16; 3] {
    [luminance, (u * UV16_STEPS) as i16, (v * UV16_STEPS) as i16]
}

pub(super) fn luv48_from_luv24(code: u32) -> [i16; 3] {
    // libtiff lets one bit of the chromaticity into the luminance. It stays within the step, so we match it.
    luv48(l16_from_l10((code >> 14) as u16) + (code >> 12 & 1) as i16, uv_from_luv24(code))
}

pub(super) fn luv48_from_luv32(code: u32) -> [i16; 3] {
    luv48((code >> 16) as i16, uv_from_luv32(code))
}

pub(super) fn luv24_from_luv48([l, u, v]: [i16; 3], rounding: &mut Rounding) -> u32 {
    let luminance = u32::from(l10_from_l16(l, rounding));
    let middle = |step: i16| (f64::from(step) + 0.5) / UV16_STEPS;
    luminance << 14 | u32::from(code_from_uv(middle(u), middle(v), rounding))
}

pub(super) fn luv32_from_luv48([l, u, v]: [i16; 3], rounding: &mut Rounding) -> u32 {
    pack_luv32(l as u16, [u, v].map(|step| f64::from(step) * (UV_STEPS / UV16_STEPS)), rounding)
}
