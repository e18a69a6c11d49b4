//! CIE XYZ to the pixel values of a display whose primaries each follow a plain gamma.
//!
//! The results equal libtiff's, which fixes the precision. Light is computed in `f32` and rounded down to one of
//! [`LIGHT_STEPS`] equal steps above black. The pixel value of that step is then rounded to the nearest integer.

use std::sync::LazyLock;

pub(crate) const LIGHT_STEPS: usize = 1500;

/// The unrounded pixel value for each step of light.
pub(crate) type Curve = [f32; LIGHT_STEPS + 1];

/// One of a display's three primaries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Primary {
    /// The row of the matrix from XYZ that gives its light.
    pub weights: [f32; 3],
    /// Its light in black and in white.
    pub black: f32,
    pub white: f32,
    /// The pixel value of white.
    pub white_code: u32,
    pub gamma: f32,
}

/// The display that RGBA rasters are made for. It has the matrix of sRGB (IEC 61966-2-1).
pub(crate) const RASTER_DISPLAY: [Primary; 3] = [
    Primary::of_rasters([3.2410, -1.5374, -0.4986]),
    Primary::of_rasters([-0.9692, 1.8760, 0.0416]),
    Primary::of_rasters([0.0556, -0.2040, 1.0570]),
];

/// The pixel value for each step of light on that display, whose primaries share one curve.
pub(super) static RASTER_CODES: LazyLock<[u8; LIGHT_STEPS + 1]> =
    LazyLock::new(|| RASTER_DISPLAY[0].curve().map(|code| code.round() as u8));

impl Primary {
    const fn of_rasters(weights: [f32; 3]) -> Self {
        Self { weights, black: 1.0, white: 100.0, white_code: 255, gamma: 2.4 }
    }

    /// The light of one step, if the steps span this primary's range.
    pub const fn step(self) -> f32 {
        (self.white - self.black) / LIGHT_STEPS as f32
    }

    pub fn curve(self) -> Curve {
        let exponent = f64::from(self.gamma).recip();
        let signal = |steps: usize| (steps as f64 / LIGHT_STEPS as f64).powf(exponent) as f32;
        std::array::from_fn(|steps| self.white_code as f32 * signal(steps))
    }

    /// How many whole steps of the size `step` lie between black and this primary's light in a colour.
    #[inline(always)]
    pub(super) fn steps_above_black(self, [x, y, z]: [f32; 3], step: f32) -> f32 {
        let steps_to = |light: f32| (light - self.black) / step;
        let most = steps_to(self.white).min(LIGHT_STEPS as f32);
        let light = self.weights[0] * x + self.weights[1] * y + self.weights[2] * z;
        // Unlike `clamp`, this takes NaN to black.
        steps_to(light).max(0.0).min(most).floor()
    }

    /// The pixel value that shows this primary's part of a colour.
    pub fn code(self, xyz: [f32; 3], step: f32, curve: &Curve) -> u32 {
        (curve[self.steps_above_black(xyz, step) as usize].round() as u32).min(self.white_code)
    }
}
