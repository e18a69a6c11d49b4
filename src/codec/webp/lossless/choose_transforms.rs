//! Chooses and applies the predictor and colour transforms, tile by tile.

use std::array::from_fn;
use std::ops::Range;

use super::{OPAQUE_BLACK, Pixel, colour_delta, select};
use crate::heartbeat;

pub(super) const PREDICTOR_TILE_BITS: u32 = 4;
pub(super) const COLOUR_TILE_BITS: u32 = 6;

/// For each tile, the range of pixel indexes of each of its rows.
fn tiles(len: usize, width: usize, bits: u32) -> impl Iterator<Item = impl Iterator<Item = Range<usize>> + Clone> {
    let (side, height) = (1 << bits, len / width);
    (0..height).step_by(side).flat_map(move |top| {
        (0..width).step_by(side).map(move |left| {
            (top..height.min(top + side)).map(move |row| row * width + left..row * width + width.min(left + side))
        })
    })
}

pub(super) fn minus(pixel: Pixel, other: Pixel) -> Pixel {
    from_fn(|channel| pixel[channel].wrapping_sub(other[channel]))
}

fn mean(a: u8, b: u8) -> u8 {
    ((u16::from(a) + u16::from(b)) / 2) as u8
}

fn clamp(value: i16) -> u8 {
    value.clamp(0, 255) as u8
}

/// The predictors that are tried. The format's others seldom win.
const PREDICTORS: [u8; 8] = [1, 2, 5, 7, 10, 11, 12, 13];

/// Puts a predictor's residues for the pixels at `places` in `out`.
/// The first row and column have predictors of their own.
fn subtract(predictor: u8, pixels: &[Pixel], width: usize, places: Range<usize>, out: &mut [Pixel]) {
    let from = |distance: usize| &pixels[places.start - distance..places.end - distance];
    let [here, left, above, corner, right] = [0, 1, width, width + 1, width - 1].map(from);
    if predictor == 11 {
        for (at, residue) in out.iter_mut().enumerate() {
            *residue = minus(here[at], select(left[at], above[at], corner[at]));
        }
        return;
    }
    let out = out.as_flattened_mut();
    let [here, left, above, corner, right] =
        [here, left, above, corner, right].map(|row| &row.as_flattened()[..out.len()]);
    macro_rules! each {
        ($at:ident => $guess:expr) => {
            out.iter_mut().enumerate().for_each(|($at, residue)| *residue = here[$at].wrapping_sub($guess))
        };
    }
    match predictor {
        1 => each!(at => left[at]),
        2 => each!(at => above[at]),
        5 => each!(at => mean(mean(left[at], right[at]), above[at])),
        7 => each!(at => mean(left[at], above[at])),
        10 => each!(at => mean(mean(left[at], corner[at]), mean(above[at], right[at]))),
        12 => each!(at => clamp(i16::from(left[at]) + i16::from(above[at]) - i16::from(corner[at]))),
        _ => each!(at => {
            let middle = i16::from(mean(left[at], above[at]));
            clamp(middle + (middle - i16::from(corner[at])) / 2)
        }),
    }
}

/// A rough measure of the bits that a residue takes.
fn weight(residue: u8) -> u16 {
    let size = residue.min(residue.wrapping_neg());
    u16::from(size.min(1) * 2 + size.min(4) * 2 + size.min(24))
}

/// Returns the residues, and each tile's predictor in the green of a pixel.
pub(super) fn predict(pixels: &[Pixel], width: usize) -> (Vec<Pixel>, Vec<Pixel>) {
    let mut residues = vec![minus(pixels[0], OPAQUE_BLACK); pixels.len()];
    (1..width).for_each(|at| residues[at] = minus(pixels[at], pixels[at - 1]));
    (width..pixels.len()).step_by(width).for_each(|at| residues[at] = minus(pixels[at], pixels[at - width]));
    let predictors = tiles(pixels.len(), width, PREDICTOR_TILE_BITS).map(|rows| {
        if !heartbeat::goes_on(4 << (2 * PREDICTOR_TILE_BITS)) {
            return [0; 4];
        }
        let rows = rows.filter(|row| row.start >= width);
        let rows = rows.map(|row| row.start + usize::from(row.start % width == 0)..row.end);
        let mut apply = |predictor: u8| -> u32 {
            let row_weight = |row: Range<usize>| {
                subtract(predictor, pixels, width, row.clone(), &mut residues[row.clone()]);
                u32::from(residues[row].as_flattened().iter().map(|&residue| weight(residue)).sum::<u16>())
            };
            rows.clone().map(row_weight).sum()
        };
        let best = PREDICTORS.into_iter().min_by_key(|&predictor| apply(predictor)).unwrap_or(1);
        apply(best);
        [0, best, 0, 0]
    });
    let predictors = predictors.collect();
    (residues, predictors)
}

/// Subtracts a multiple of green from red, and multiples of both from blue. Returns each tile's factors, in 32nds.
pub(super) fn decorrelate(residues: &mut [Pixel], width: usize) -> Vec<Pixel> {
    let factors = tiles(residues.len(), width, COLOUR_TILE_BITS).map(|rows| {
        if !heartbeat::goes_on(1 << (2 * COLOUR_TILE_BITS)) {
            return [0; 4];
        }
        let mut sums = [0; 5];
        for pixel in rows.clone().flat_map(|row| &residues[row]) {
            let [red, green, blue, _] = pixel.map(|value| i32::from(value as i8));
            let products = [green * green, green * red, green * blue, red * red, red * blue];
            sums = from_fn(|index| sums[index] + products[index]);
        }
        // The factors are a least-squares fit. The added constant pulls them towards 0 where the residues are small.
        let [green_green, green_red, green_blue, red_red, red_blue] = sums.map(f64::from);
        let (green_green, red_red) = (green_green + 64.0, red_red + 64.0);
        let determinant = green_green * red_red - green_red * green_red;
        let [green_to_red, green_to_blue, red_to_blue] = [
            green_red / green_green,
            (green_blue * red_red - red_blue * green_red) / determinant,
            (red_blue * green_green - green_blue * green_red) / determinant,
        ]
        .map(|factor| (factor * 32.0).round() as i8);
        let new_red = |[red, green, ..]: Pixel| red.wrapping_sub(colour_delta(green_to_red, green));
        let new_blue = |[red, green, blue, _]: Pixel| {
            blue.wrapping_sub(colour_delta(green_to_blue, green)).wrapping_sub(colour_delta(red_to_blue, red))
        };
        // Because of rounding, a small factor can make the residues larger. It is then not used.
        let (mut red_gain, mut blue_gain) = (0, 0);
        for &pixel in rows.clone().flat_map(|row| &residues[row]) {
            red_gain += i32::from(weight(pixel[0])) - i32::from(weight(new_red(pixel)));
            blue_gain += i32::from(weight(pixel[2])) - i32::from(weight(new_blue(pixel)));
        }
        for row in rows {
            for pixel in &mut residues[row] {
                (pixel[0], pixel[2]) = (
                    if red_gain > 0 { new_red(*pixel) } else { pixel[0] },
                    if blue_gain > 0 { new_blue(*pixel) } else { pixel[2] },
                );
            }
        }
        let kept = |factor: i8, gain: i32| if gain > 0 { factor as u8 } else { 0 };
        [kept(red_to_blue, blue_gain), kept(green_to_blue, blue_gain), kept(green_to_red, red_gain), 0]
    });
    factors.collect()
}
