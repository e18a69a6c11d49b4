//! The 14-bit chromaticity of the 24-bit scheme: numbered squares that cover the visible part of the (u', v') plane.
//!
//! The grid is part of Greg Ward Larson's LogLuv encoding, which he designed at Silicon Graphics.
//! Its numbers define the format, and are those that he published with libtiff.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::Rounding;

/// The chromaticity of equal-energy white.
pub(super) const NEUTRAL: (f64, f64) = (0.210526316, 0.473684211);

const ROWS: usize = 163;
const SIDE: f64 = 0.0035_f32 as f64;
const BOTTOM: f64 = 0.01694_f32 as f64;

// For each row of squares from the bottom up: the u' of its left edge, and how many squares it has.
const ROW_STARTS: [f32; ROWS] = [
    0.247663, 0.243779, 0.241684, 0.237874, 0.235906, 0.232153, 0.228352, 0.226259, 0.222371, 0.22041, 0.21471,
    0.212714, 0.210721, 0.204976, 0.202986, 0.199245, 0.195525, 0.19356, 0.189878, 0.186216, 0.186216, 0.182592,
    0.179003, 0.175466, 0.172001, 0.172001, 0.168612, 0.168612, 0.163575, 0.158642, 0.158642, 0.158642, 0.153815,
    0.153815, 0.149097, 0.149097, 0.142746, 0.142746, 0.142746, 0.13827, 0.13827, 0.13827, 0.132166, 0.132166,
    0.126204, 0.126204, 0.126204, 0.120381, 0.120381, 0.120381, 0.120381, 0.112962, 0.112962, 0.112962, 0.10745,
    0.10745, 0.10745, 0.10745, 0.100343, 0.100343, 0.100343, 0.095126, 0.095126, 0.095126, 0.095126, 0.088276,
    0.088276, 0.088276, 0.088276, 0.081523, 0.081523, 0.081523, 0.081523, 0.074861, 0.074861, 0.074861, 0.074861,
    0.06829, 0.06829, 0.06829, 0.06829, 0.063573, 0.063573, 0.063573, 0.063573, 0.057219, 0.057219, 0.057219, 0.057219,
    0.050985, 0.050985, 0.050985, 0.050985, 0.050985, 0.044859, 0.044859, 0.044859, 0.044859, 0.040571, 0.040571,
    0.040571, 0.040571, 0.036339, 0.036339, 0.036339, 0.036339, 0.032139, 0.032139, 0.032139, 0.032139, 0.027947,
    0.027947, 0.027947, 0.023739, 0.023739, 0.023739, 0.023739, 0.019504, 0.019504, 0.019504, 0.016976, 0.016976,
    0.016976, 0.016976, 0.012639, 0.012639, 0.012639, 0.009991, 0.009991, 0.009991, 0.009016, 0.009016, 0.009016,
    0.006217, 0.006217, 0.005097, 0.005097, 0.005097, 0.003909, 0.003909, 0.00234, 0.002389, 0.001068, 0.001653,
    0.000717, 0.001614, 0.00027, 0.000484, 0.001103, 0.001242, 0.001188, 0.001011, 0.000709, 0.000301, 0.002416,
    0.003251, 0.003246, 0.004141, 0.005963, 0.008839, 0.01049, 0.016994, 0.023659,
];
const ROW_LENGTHS: [u8; ROWS] = [
    4, 6, 7, 9, 10, 12, 14, 15, 17, 18, 21, 22, 23, 26, 27, 29, 31, 32, 34, 36, 36, 38, 40, 42, 44, 44, 46, 46, 49, 52,
    52, 52, 55, 55, 58, 58, 62, 62, 62, 65, 65, 65, 69, 69, 73, 73, 73, 77, 77, 77, 77, 82, 82, 82, 86, 86, 86, 86, 91,
    91, 91, 95, 95, 95, 95, 100, 100, 100, 100, 105, 105, 105, 105, 110, 110, 110, 110, 115, 115, 115, 115, 119, 119,
    119, 119, 124, 124, 124, 124, 129, 129, 129, 129, 129, 134, 134, 134, 134, 138, 138, 138, 138, 142, 142, 142, 142,
    146, 146, 146, 146, 150, 150, 150, 154, 154, 154, 154, 158, 158, 158, 161, 161, 161, 161, 165, 165, 165, 168, 168,
    168, 170, 170, 170, 173, 173, 175, 175, 175, 177, 177, 177, 170, 164, 157, 150, 143, 136, 129, 123, 115, 109, 103,
    97, 89, 82, 76, 69, 62, 55, 47, 40, 31, 21,
];

/// The code of each row's first square, and last the number of codes.
const FIRST_CODES: [u16; ROWS + 1] = {
    let mut codes = [0; ROWS + 1];
    let mut row = 0;
    while row < ROWS {
        codes[row + 1] = codes[row] + ROW_LENGTHS[row] as u16;
        row += 1;
    }
    codes
};

static ROW_OF_CODE: LazyLock<Vec<u8>> =
    LazyLock::new(|| (0..ROWS).flat_map(|row| std::iter::repeat_n(row as u8, ROW_LENGTHS[row].into())).collect());

fn centre(row: usize, column: u16) -> (f64, f64) {
    (f64::from(ROW_STARTS[row]) + (f64::from(column) + 0.5) * SIDE, BOTTOM + (row as f64 + 0.5) * SIDE)
}

/// The (u', v') in the middle of a square, if there is one with this code.
pub(crate) fn uv_from_code(code: i32) -> Option<(f64, f64)> {
    let row = usize::from(*ROW_OF_CODE.get(usize::try_from(code).ok()?)?);
    Some(centre(row, code as u16 - FIRST_CODES[row]))
}

/// The code of the square that holds (u', v'). A colour outside the gamut gets a square of the same hue on the rim.
pub(crate) fn code_from_uv(u: f64, v: f64, rounding: &mut Rounding) -> u16 {
    let (u, v) = if u.is_nan() || v.is_nan() { NEUTRAL } else { (u, v) };
    let mut cell = |distance: f64| (distance >= 0.0).then(|| rounding.apply(distance * (1.0 / SIDE)) as usize);
    let inside = cell(v - BOTTOM).filter(|&row| row < ROWS).and_then(|row| {
        let column = cell(u - f64::from(ROW_STARTS[row])).filter(|&column| column < ROW_LENGTHS[row].into())?;
        Some(FIRST_CODES[row] + column as u16)
    });
    inside.unwrap_or_else(|| RIM[hue((u, v)) as usize])
}

const HUES: usize = 100;

/// The angle around white, from 0 to just under `HUES`. The factor under a half keeps half a turn in the last sector.
fn hue((u, v): (f64, f64)) -> f64 {
    HUES as f64 * 0.499999999 / PI * (v - NEUTRAL.1).atan2(u - NEUTRAL.0) + 0.5 * HUES as f64
}

/// For each hue, the square on the rim that is nearest to its middle.
static RIM: LazyLock<[u16; HUES]> = LazyLock::new(|| {
    let mut squares = Vec::new();
    for (row, &length) in ROW_LENGTHS.iter().enumerate() {
        let last = u16::from(length) - 1;
        let columns = (0..=last).filter(|&column| row == 0 || row == ROWS - 1 || column == 0 || column == last);
        squares.extend(columns.map(|column| (hue(centre(row, column)), FIRST_CODES[row] + column)));
    }
    let nearest = |index: usize| {
        let distance = |square: &&(f64, u16)| (square.0 - (index as f64 + 0.5)).abs();
        let within = squares.iter().filter(|square| square.0 as usize == index);
        within.min_by(|a, b| distance(a).total_cmp(&distance(b))).map(|square| square.1)
    };
    // Where the rim is near white, a hue may have no square, and takes its neighbour's.
    let around = |index: usize| (0..HUES).flat_map(move |step| [index + HUES - step, index + step]);
    std::array::from_fn(|index| around(index).find_map(|index| nearest(index % HUES)).unwrap_or(0))
});
