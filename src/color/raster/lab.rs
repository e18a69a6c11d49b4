//! CIE L*a*b* to XYZ (TIFF 6.0, section 23), and rows of it to the RGB of rasters.
//!
//! CIE defines L*, a* and b* from one function of X, Y and Z relative to white: a cube root, with a straight line near
//! black. This module inverts that function. The results equal libtiff's bit for bit, which fixes the precision
//! (`f32`), the digits of the constants and the order of the operations. `color/cie.rs` has the exact constants.

use super::display::{LIGHT_STEPS, RASTER_CODES, RASTER_DISPLAY};
use crate::color::kernels::Rgba;
use crate::color::run::{self, RUN};

/// The straight line is `SLOPE * ratio + OFFSET`, and it meets the cube root at the value `KNEE`.
const SLOPE: f32 = 7.787;
const OFFSET: f32 = 16.0 / 116.0;
const KNEE: f32 = 0.2069;
/// The offset as it is rounded for X and Z.
const COARSE_OFFSET: f32 = 0.13793;
/// Below `DARK`, L* is `DARK_SLOPE` times the ratio of Y. CIE's own limit is 8.
const DARK: f32 = 8.856;
const DARK_SLOPE: f32 = 903.292;

/// A colour in CIE's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lab {
    lightness: f32,
    a: f32,
    b: f32,
}

/// The X, Y and Z of the reference white.
#[derive(Clone, Copy, Debug)]
pub(crate) struct White(pub [f32; 3]);

impl Lab {
    /// L* runs from 0 to 65535, and a* and b* count in 256ths.
    #[inline(always)]
    fn from_16_bits([lightness, a, b]: [f32; 3]) -> Self {
        Self { lightness: lightness * 100.0 / 65535.0, a: a / 256.0, b: b / 256.0 }
    }

    /// L* runs from 0 to 255, and a* and b* are whole numbers.
    #[inline(always)]
    pub fn from_8_bits([lightness, a, b]: [f32; 3]) -> Self {
        Self { a, b, ..Self::from_16_bits([lightness * 257.0, 0.0, 0.0]) }
    }

    #[inline(always)]
    pub fn to_xyz(self, White([white_x, white_y, white_z]): White) -> [f32; 3] {
        let (on_line, root) = (self.lightness * white_y / DARK_SLOPE, (self.lightness + 16.0) / 116.0);
        let is_dark = self.lightness < DARK;
        // The function's value for Y. Those for X and Z differ from it by a* and b*.
        let value = if is_dark { SLOPE * (on_line / white_y) + OFFSET } else { root };
        [
            invert(value + self.a / 500.0, white_x),
            if is_dark { on_line } else { cubed(root, white_y) },
            invert(value - self.b / 200.0, white_z),
        ]
    }
}

#[inline(always)]
fn cubed(root: f32, white: f32) -> f32 {
    white * root * root * root
}

/// The X or Z for which CIE's function has `value`.
#[inline(always)]
fn invert(value: f32, white: f32) -> f32 {
    if value < KNEE { white * (value - COARSE_OFFSET) / SLOPE } else { cubed(value, white) }
}

impl White {
    /// The white of this chromaticity whose Y is 100.
    pub(super) fn from_chromaticity([x, y]: [f32; 2]) -> Self {
        Self([x / y, 1.0, (1.0 - x - y) / y].map(|ratio| ratio * 100.0))
    }
}

/// Converts pixels of three 8-bit or 16-bit samples.
pub(super) fn convert(white: White, row: &[u8], sample_bytes: usize, out: &mut [Rgba]) {
    if sample_bytes == 1 {
        let codes = |&[lightness, a, b]: &[u8; 3]| [lightness.into(), (a as i8).into(), (b as i8).into()];
        convert_pixels(white, row.as_chunks().0, codes, Lab::from_8_bits, out);
    } else {
        let codes = |pixel: &[u8; 6]| {
            let [lightness, a, b]: [u16; 3] = bytemuck::cast(*pixel);
            [lightness.into(), (a as i16).into(), (b as i16).into()]
        };
        convert_pixels(white, row.as_chunks().0, codes, Lab::from_16_bits, out);
    }
}

/// Works on runs of separate channels, so that all the arithmetic becomes vector code.
fn convert_pixels<Pixel>(
    white: White,
    row: &[Pixel],
    codes: impl Fn(&Pixel) -> [f32; 3],
    to_lab: impl Fn([f32; 3]) -> Lab + Copy,
    out: &mut [Rgba],
) {
    let table = &*RASTER_CODES;
    let (mut channels, mut steps) = ([[0.0; RUN]; 3], [[0.0; RUN]; 3]);
    for (row, out) in row.chunks(RUN).zip(out.chunks_mut(RUN)) {
        for (x, pixel) in (0..RUN).zip(row) {
            [channels[0][x], channels[1][x], channels[2][x]] = codes(pixel);
        }
        run::map(
            &channels,
            &mut steps,
            #[inline(always)]
            move |codes| {
                let (xyz, [red, green, blue]) = (to_lab(codes).to_xyz(white), RASTER_DISPLAY);
                let step = red.step();
                [
                    red.steps_above_black(xyz, step),
                    green.steps_above_black(xyz, step),
                    blue.steps_above_black(xyz, step),
                ]
            },
        );
        for (x, pixel) in (0..RUN).zip(out) {
            let code = |primary: usize| table[(run::nearest_integer(steps[primary][x]) as usize).min(LIGHT_STEPS)];
            *pixel = [code(0), code(1), code(2), 255];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::cie;

    const D65: White = White([95.047, 100.0, 108.883]);

    fn codes() -> impl Iterator<Item = [u8; 3]> {
        let steps = || (0..=255).step_by(15);
        steps().flat_map(move |l| steps().flat_map(move |a| steps().map(move |b| [l, a, b])))
    }

    fn lab([lightness, a, b]: [u8; 3]) -> Lab {
        Lab::from_8_bits([lightness.into(), (a as i8).into(), (b as i8).into()])
    }

    #[test]
    fn the_rounded_constants_stay_close_to_the_exact_formula() {
        for color in codes().map(lab) {
            let exact = cie::lab_to_relative_xyz([color.lightness, color.a, color.b]);
            for ((found, white), exact) in color.to_xyz(D65).into_iter().zip(D65.0).zip(exact) {
                assert!((found / white - exact).abs() < 1e-4, "{color:?}");
            }
        }
    }

    #[test]
    fn rows_of_both_depths_equal_single_pixels() {
        let narrow: Vec<u8> = codes().flatten().collect();
        let widen = |[lightness, a, b]: [u8; 3]| [u16::from(lightness) * 257, u16::from(a) << 8, u16::from(b) << 8];
        let wide: Vec<u8> = codes().flat_map(widen).flat_map(u16::to_ne_bytes).collect();
        let (step, curve) = (RASTER_DISPLAY[0].step(), RASTER_DISPLAY[0].curve());
        for (row, sample_bytes) in [(narrow, 1), (wide, 2)] {
            let mut pixels = vec![[0; 4]; codes().count()];
            convert(D65, &row, sample_bytes, &mut pixels);
            for (color, found) in codes().map(lab).zip(pixels) {
                let [r, g, b] = RASTER_DISPLAY.map(|primary| primary.code(color.to_xyz(D65), step, &curve) as u8);
                assert_eq!(found, [r, g, b, 255], "{color:?}");
            }
        }
    }
}
