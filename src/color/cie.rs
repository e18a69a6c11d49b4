//! Colorimetry: matrices between RGB spaces and CIE XYZ, L*a*b*, and the sRGB curve (IEC 61966-2-1).

use std::array::from_fn;

/// The CIE coordinates x and y.
pub(super) type Chromaticity = [f64; 2];

pub(super) const D50: Chromaticity = [0.3457, 0.3585];
pub(super) const D65: Chromaticity = [0.3127, 0.3290];
pub(super) const EQUAL_ENERGY: Chromaticity = [1.0 / 3.0; 2];
pub(super) const SRGB_PRIMARIES: [Chromaticity; 3] = [[0.64, 0.33], [0.30, 0.60], [0.15, 0.06]];
const BRADFORD_CONES: Matrix =
    Matrix([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]);

/// A linear map between three-channel spaces, by rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matrix(pub [[f64; 3]; 3]);

impl Matrix {
    pub fn diagonal(scales: [f64; 3]) -> Self {
        Self(from_fn(|row| from_fn(|column| if row == column { scales[row] } else { 0.0 })))
    }

    pub fn apply(self, vector: [f64; 3]) -> [f64; 3] {
        self.0.map(|row| row[0] * vector[0] + row[1] * vector[1] + row[2] * vector[2])
    }

    /// The map that does `first`, then this one.
    pub fn after(self, first: Self) -> Self {
        Self(from_fn(|row| from_fn(|column| (0..3).map(|inner| self.0[row][inner] * first.0[inner][column]).sum())))
    }

    pub fn inverse(self) -> Option<Self> {
        let at = |row: usize, column: usize| self.0[row % 3][column % 3];
        let cofactor = |r: usize, c: usize| at(r + 1, c + 1) * at(r + 2, c + 2) - at(r + 1, c + 2) * at(r + 2, c + 1);
        let determinant: f64 = (0..3).map(|column| at(0, column) * cofactor(0, column)).sum();
        (determinant.is_finite() && determinant.abs() > 1e-12)
            .then(|| Self(from_fn(|row| from_fn(|column| cofactor(column, row) / determinant))))
    }

    /// From linear RGB to XYZ, with a Y of 1 for white.
    pub fn from_primaries(primaries: [Chromaticity; 3], white: Chromaticity) -> Option<Self> {
        let columns = primaries.map(|[x, y]| [x, y, 1.0 - x - y]);
        let unscaled = Self(from_fn(|row| from_fn(|column| columns[column][row])));
        Some(unscaled.after(Self::diagonal(unscaled.inverse()?.apply(xyz(white)?))))
    }

    pub fn srgb_to_xyz() -> Option<Self> {
        Self::from_primaries(SRGB_PRIMARIES, D65)
    }

    /// From XYZ to linear sRGB, for an eye adapted to `white` (Bradford's method).
    pub fn xyz_to_srgb(white: Chromaticity) -> Option<Self> {
        let (from, to) = (BRADFORD_CONES.apply(xyz(white)?), BRADFORD_CONES.apply(xyz(D65)?));
        let adapted_cones = Self::diagonal(from_fn(|cone| to[cone] / from[cone])).after(BRADFORD_CONES);
        Some(Self::srgb_to_xyz()?.inverse()?.after(BRADFORD_CONES.inverse()?).after(adapted_cones))
    }

    /// The map as a function of pixels.
    pub fn for_pixels(self) -> impl Fn([f32; 3]) -> [f32; 3] + Copy {
        let rows = self.0.map(|row| row.map(|weight| weight as f32));
        #[inline(always)]
        move |[a, b, c]| {
            let dot = |row: [f32; 3]| row[0] * a + row[1] * b + row[2] * c;
            [dot(rows[0]), dot(rows[1]), dot(rows[2])]
        }
    }
}

/// The XYZ of a chromaticity, with a Y of 1. It is `None` if no white can have that chromaticity.
pub(super) fn xyz([x, y]: Chromaticity) -> Option<[f64; 3]> {
    (x > 0.0 && y > 0.0 && x + y < 1.0).then(|| [x / y, 1.0, (1.0 - x - y) / y])
}

/// X, Y and Z as fractions of the white's.
#[inline(always)]
pub(super) fn lab_to_relative_xyz([lightness, a, b]: [f32; 3]) -> [f32; 3] {
    const KNEE: f32 = 6.0 / 29.0;
    let cube = |root: f32| if root > KNEE { root * root * root } else { 3.0 * KNEE * KNEE * (root - 4.0 / 29.0) };
    let root = (lightness + 16.0) * (1.0 / 116.0);
    [cube(root + a * (1.0 / 500.0)), cube(root), cube(root - b * (1.0 / 200.0))]
}

/// The inverse of [`lab_to_relative_xyz`].
#[inline(always)]
pub(super) fn relative_xyz_to_lab([x, y, z]: [f32; 3]) -> [f32; 3] {
    const KNEE: f32 = 6.0 / 29.0;
    let root =
        |cube: f32| if cube > KNEE * KNEE * KNEE { cube_root(cube) } else { cube / (3.0 * KNEE * KNEE) + 4.0 / 29.0 };
    let (x, y, z) = (root(x), root(y), root(z));
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

/// The inverse of [`encode_srgb`].
#[inline(always)]
pub(super) fn decode_srgb(value: f32) -> f32 {
    // The power 2.4 is the square times its own fifth root, which Halley's method finds in vector code.
    let square = (value + 0.055) * (value + 0.055) * (1.0 / (1.055 * 1.055));
    let refine = |root: f32| {
        let fifth = (root * root) * (root * root) * root;
        root * ((2.0 * fifth + 3.0 * square) / (3.0 * fifth + 2.0 * square))
    };
    let root = refine(refine(f32::from_bits((square.to_bits() >> 16) * 0x3333 + 0x32C8_0000)));
    if value > 0.040_45 { square * root } else { value * (1.0 / 12.92) }
}

/// The sRGB value of linear light. The curve goes on below 0 and above 1.
#[inline(always)]
pub(super) fn encode_srgb(light: f32) -> f32 {
    // The power 1 / 2.4 is a cube root times its own fourth root, and those, unlike `powf`, become vector code.
    let root = cube_root(light);
    if light > 0.003_130_8 { 1.055 * root * root.sqrt().sqrt() - 0.055 } else { 12.92 * light }
}

/// Estimates the root by dividing the exponent by 3, then refines it with two steps of Halley's method.
#[inline(always)]
fn cube_root(value: f32) -> f32 {
    let refine = |root: f32| {
        let cube = root * root * root;
        root * ((cube + 2.0 * value) / (2.0 * cube + value))
    };
    refine(refine(f32::from_bits((value.to_bits() >> 16) * 0x5555 + 0x2A51_4000)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_srgb_curve_is_right_to_well_within_a_16_bit_step() {
        for light in (1..40_000).map(|step| f64::from(step) / 10_000.0) {
            let exact = if light > 0.003_130_8 { 1.055 * light.powf(1.0 / 2.4) - 0.055 } else { 12.92 * light };
            assert!((f64::from(encode_srgb(light as f32)) - exact).abs() < 1e-6, "{light}");
            assert!((f64::from(decode_srgb(exact as f32)) / light - 1.0).abs() < 1e-5, "{light}");
        }
    }

    #[test]
    fn the_matrices_are_the_published_ones() {
        let luminance = Matrix::srgb_to_xyz().unwrap().0[1];
        assert!(luminance.iter().zip([0.2126, 0.7152, 0.0722]).all(|(ours, theirs)| (ours - theirs).abs() < 1e-4));
        let white = Matrix::xyz_to_srgb(D50).unwrap().apply(xyz(D50).unwrap());
        assert!(white.iter().all(|value| (value - 1.0).abs() < 1e-9));
        assert_eq!(Matrix::from_primaries([[0.3, 0.3]; 3], D65), None);
    }
}
