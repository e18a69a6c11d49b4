//! CIE L*a*b* to the RGB of a display, in the single-precision steps whose results libtiff's callers know.

use std::sync::LazyLock;

use crate::color::kernels::Rgba;
use crate::color::run::{self, RUN};

/// A display's light is quantized to this many steps above black.
pub(crate) const LIGHT_STEPS: usize = 1500;

/// The display that RGBA rasters are made for: sRGB's primaries, a plain gamma, and light from 1 to 100.
pub(crate) const MATRIX: [[f32; 3]; 3] =
    [[3.2410, -1.5374, -0.4986], [-0.9692, 1.8760, 0.0416], [0.0556, -0.2040, 1.0570]];
pub(crate) const GAMMA: f32 = 2.4;
pub(crate) const PRIMARY: Primary = Primary { black: 1.0, white: 100.0, step: 99.0 / LIGHT_STEPS as f32 };

static CODES: LazyLock<[u8; LIGHT_STEPS + 1]> =
    LazyLock::new(|| response_curve(GAMMA, 255).map(|code| code.round() as u8));

/// The light that one of a display's primaries gives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Primary {
    pub black: f32,
    pub white: f32,
    pub step: f32,
}

impl Primary {
    /// The step of light, at most [`LIGHT_STEPS`], that shows this primary's share of a colour.
    #[inline(always)]
    pub fn level(self, weights: [f32; 3], [x, y, z]: [f32; 3]) -> f32 {
        let light = (weights[0] * x + weights[1] * y + weights[2] * z).max(self.black).min(self.white);
        let steps = ((light - self.black) / self.step).min(LIGHT_STEPS as f32).max(0.0);
        steps.floor()
    }
}

/// The pixel value that gives each step of light.
pub(crate) fn response_curve(gamma: f32, white_code: u32) -> [f32; LIGHT_STEPS + 1] {
    let exponent = 1.0 / f64::from(gamma);
    std::array::from_fn(|step| white_code as f32 * (step as f64 / LIGHT_STEPS as f64).powf(exponent) as f32)
}

/// XYZ under `white`, from 16-bit codes: L* from 0 to 65535, a* and b* in 256ths.
#[inline(always)]
pub(crate) fn lab_to_xyz(white: [f32; 3], [lightness, a, b]: [f32; 3]) -> [f32; 3] {
    const SLOPE: f32 = 7.787;
    let lightness = lightness * 100.0 / 65535.0;
    let (y, root) = if lightness < 8.856 {
        let y = lightness * white[1] / 903.292;
        (y, SLOPE * (y / white[1]) + 16.0 / 116.0)
    } else {
        let root = (lightness + 16.0) / 116.0;
        (white[1] * root * root * root, root)
    };
    let cube = |white: f32, root: f32| {
        if root < 0.2069 { white * (root - 0.13793) / SLOPE } else { white * root * root * root }
    };
    [cube(white[0], a / 256.0 / 500.0 + root), y, cube(white[2], root - b / 256.0 / 200.0)]
}

/// The XYZ, with a Y of 100, of a chromaticity.
pub(super) fn white_from_chromaticity([x, y]: [f32; 2]) -> [f32; 3] {
    [x / y * 100.0, 100.0, (1.0 - x - y) / y * 100.0]
}

/// Converts pixels of three 8-bit or 16-bit samples.
pub(super) fn convert(white: [f32; 3], row: &[u8], sample_bytes: usize, out: &mut [Rgba]) {
    if sample_bytes == 1 {
        convert_pixels(white, row.as_chunks().0, out, |&[lightness, a, b]| {
            [f32::from(lightness) * 257.0, f32::from(a as i8) * 256.0, f32::from(b as i8) * 256.0]
        });
    } else {
        convert_pixels(white, row.as_chunks().0, out, |&[l0, l1, a0, a1, b0, b1]| {
            let signed = |bytes| f32::from(i16::from_ne_bytes(bytes));
            [f32::from(u16::from_ne_bytes([l0, l1])), signed([a0, a1]), signed([b0, b1])]
        });
    }
}

fn convert_pixels<Pixel>(white: [f32; 3], row: &[Pixel], out: &mut [Rgba], codes: impl Fn(&Pixel) -> [f32; 3]) {
    let curve = &*CODES;
    let (mut lab, mut levels) = ([[0.0; RUN]; 3], [[0.0; RUN]; 3]);
    for (row, out) in row.chunks(RUN).zip(out.chunks_mut(RUN)) {
        let [lightness, a, b] = &mut lab;
        for (((pixel, lightness), a), b) in row.iter().zip(lightness).zip(a).zip(b) {
            [*lightness, *a, *b] = codes(pixel);
        }
        run::map(
            &lab,
            &mut levels,
            #[inline(always)]
            move |lab| {
                let xyz = lab_to_xyz(white, lab);
                [PRIMARY.level(MATRIX[0], xyz), PRIMARY.level(MATRIX[1], xyz), PRIMARY.level(MATRIX[2], xyz)]
            },
        );
        for (x, to) in (0..RUN).zip(out) {
            let code = |primary: usize| curve[(run::nearest_integer(levels[primary][x]) as usize).min(LIGHT_STEPS)];
            *to = [code(0), code(1), code(2), 255];
        }
    }
}
