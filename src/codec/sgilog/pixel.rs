//! Single pixels between their stored codes and CIE XYZ, after Ward Larson's "LogLuv Encoding for Full-Gamut,
//! High-Dynamic Range Images". The order of floating-point operations decides the last bit, so keep it.

use std::f64::consts::LN_2;
use std::sync::LazyLock;

use super::grid::{NEUTRAL, code_from_uv, uv_from_code};

/// Steps of u' and v' per unit in the 32-bit scheme.
const UV_STEPS: f64 = 410.0;
/// Steps of u' and v' per unit in the 16-bit form.
const UV16_STEPS: f64 = 32768.0;
/// The 16-bit luminance at which the 10-bit range begins. Each 10-bit step is four 16-bit steps.
const L10_START: i32 = 13312;

/// How a real number becomes a code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rounding {
    Truncate,
    /// Adds up to half a step of noise first. Holds the state of the noise, which may start as any number.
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

fn luminances(codes: u16, steps_per_stop: f64, stops_below_one: f64) -> Vec<f64> {
    let luminance = |code| (LN_2 / steps_per_stop * (f64::from(code) + 0.5) - LN_2 * stops_below_one).exp();
    std::iter::once(0.0).chain((1..codes).map(luminance)).collect()
}

pub(crate) fn y_from_l16(code: u16) -> f64 {
    static TABLE: LazyLock<Vec<f64>> = LazyLock::new(|| luminances(0x8000, 256.0, 64.0));
    let magnitude = TABLE[usize::from(code & 0x7fff)];
    if code > 0x8000 { -magnitude } else { magnitude }
}

/// Only the low 10 bits count.
pub(crate) fn y_from_l10(code: u16) -> f64 {
    static TABLE: LazyLock<Vec<f64>> = LazyLock::new(|| luminances(0x400, 64.0, 12.0));
    TABLE[usize::from(code & 0x3ff)]
}

fn stops(y: f64) -> f64 {
    1.0 / LN_2 * y.ln()
}

pub(crate) fn l16_from_y(y: f64, rounding: &mut Rounding) -> u16 {
    let sign = if y < 0.0 { 0x8000 } else { 0 };
    match y.abs() {
        1.8371976e19.. => sign | 0x7fff,
        size if size > 5.4136769e-20 => sign | rounding.apply(256.0 * (stops(size) + 64.0)).min(0x7fff) as u16,
        _ => 0,
    }
}

pub(crate) fn l10_from_y(y: f64, rounding: &mut Rounding) -> u16 {
    match y {
        15.742.. => 0x3ff,
        _ if y > 0.00024283 => rounding.apply(64.0 * (stops(y) + 12.0)).min(0x3ff) as u16,
        _ => 0,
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

fn xyz_from_yuv(luminance: f64, (u, v): (f64, f64)) -> [f32; 3] {
    if luminance <= 0.0 {
        return [0.0; 3];
    }
    let scale = 1.0 / (6.0 * u - 16.0 * v + 12.0);
    let (x, y) = (9.0 * u * scale, 4.0 * v * scale);
    [x / y * luminance, luminance, (1.0 - x - y) / y * luminance].map(|value| value as f32)
}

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
    luv48((code >> 12 & 0xffd) as i16 + L10_START as i16 + 2, uv_from_luv24(code))
}

pub(super) fn luv48_from_luv32(code: u32) -> [i16; 3] {
    luv48((code >> 16) as i16, uv_from_luv32(code))
}

pub(super) fn luv24_from_luv48([l, u, v]: [i16; 3], rounding: &mut Rounding) -> u32 {
    let luminance = rounding.apply(0.25 * f64::from(i32::from(l) - L10_START)).clamp(0, 0x3ff) as u32;
    let middle = |step: i16| (f64::from(step) + 0.5) / UV16_STEPS;
    luminance << 14 | u32::from(code_from_uv(middle(u), middle(v), rounding))
}

pub(super) fn luv32_from_luv48([l, u, v]: [i16; 3], rounding: &mut Rounding) -> u32 {
    pack_luv32(l as u16, [u, v].map(|step| f64::from(step) * (UV_STEPS / UV16_STEPS)), rounding)
}
