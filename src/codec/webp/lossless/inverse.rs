//! The inverse transforms (RFC 9649, 3.5). Each works in place.

use std::array::from_fn;

use super::{OPAQUE_BLACK, Pixel, TileMap, colour_delta, pixels_per_byte, select};
use crate::heartbeat;

/// The low seven bits of each channel of a pixel that is held in one word.
const LOW_BITS: u32 = 0x7f7f_7f7f;

/// Adds channel by channel, modulo 256.
#[inline(always)]
fn plus(a: Pixel, b: Pixel) -> Pixel {
    let (a, b) = (u32::from_le_bytes(a), u32::from_le_bytes(b));
    (((a & LOW_BITS) + (b & LOW_BITS)) ^ ((a ^ b) & !LOW_BITS)).to_le_bytes()
}

/// Averages channel by channel, rounding down.
#[inline(always)]
fn mean(a: Pixel, b: Pixel) -> Pixel {
    let (a, b) = (u32::from_le_bytes(a), u32::from_le_bytes(b));
    ((a & b) + ((a ^ b) >> 1 & LOW_BITS)).to_le_bytes()
}

#[inline(always)]
fn clamped(channel: impl Fn(usize) -> i16) -> Pixel {
    from_fn(|index| channel(index).clamp(0, 255) as u8)
}

/// Adds each pixel's prediction to its residue.
pub(super) fn predictor(pixels: &mut [Pixel], width: usize, modes: &TileMap) {
    let mut left = OPAQUE_BLACK;
    for pixel in &mut pixels[..width] {
        left = plus(*pixel, left);
        *pixel = left;
    }
    for y in (1..pixels.len() / width).take_while(|_| heartbeat::goes_on(width)) {
        // The first pixel of a row also serves as the upper right neighbour of its last.
        let (above, row) = pixels[(y - 1) * width..(y + 1) * width].split_at_mut(width + 1);
        above[width] = plus(above[width], above[0]);
        let mut left = above[width];
        for (tile, &[_, mode, ..]) in modes.row(y).iter().enumerate() {
            let (start, end) = ((tile << modes.side_bits).max(1), width.min((tile + 1) << modes.side_bits));
            left = predict_run(mode & 15, left, &above[start - 1..end + 1], &mut row[start - 1..end - 1]);
        }
    }
}

/// Restores `run` and returns its last pixel. `above` reaches one pixel further on either side.
#[inline(always)]
fn predict_run(mode: u8, mut left: Pixel, above: &[Pixel], run: &mut [Pixel]) -> Pixel {
    macro_rules! with_prediction {
        ($neighbours:pat => $prediction:expr) => {
            for (pixel, neighbours) in run.iter_mut().zip(above.windows(3)) {
                let $neighbours = [neighbours[0], neighbours[1], neighbours[2]];
                left = plus(*pixel, $prediction);
                *pixel = left;
            }
        };
    }
    match mode {
        1 => with_prediction!(_ => left),
        2 => with_prediction!([_, top, _] => top),
        3 => with_prediction!([_, _, right] => right),
        4 => with_prediction!([corner, _, _] => corner),
        5 => with_prediction!([_, top, right] => mean(mean(left, right), top)),
        6 => with_prediction!([corner, _, _] => mean(left, corner)),
        7 => with_prediction!([_, top, _] => mean(left, top)),
        8 => with_prediction!([corner, top, _] => mean(corner, top)),
        9 => with_prediction!([_, top, right] => mean(top, right)),
        10 => with_prediction!([corner, top, right] => mean(mean(left, corner), mean(top, right))),
        11 => with_prediction!([corner, top, _] => select(left, top, corner)),
        12 => with_prediction!([corner, top, _] => {
            clamped(|at| i16::from(left[at]) + i16::from(top[at]) - i16::from(corner[at]))
        }),
        13 => with_prediction!([corner, top, _] => {
            let middle = mean(left, top).map(i16::from);
            clamped(|at| middle[at] + (middle[at] - i16::from(corner[at])) / 2)
        }),
        // The modes 14 and 15 are not defined. They count as 0, as in libwebp.
        _ => with_prediction!(_ => OPAQUE_BLACK),
    }
    left
}

/// Gives back to red and blue the shares of green and red that were taken from them.
#[inline(always)]
pub(super) fn colour(pixels: &mut [Pixel], width: usize, factors: &TileMap) {
    for (y, row) in pixels.chunks_exact_mut(width).enumerate() {
        for (run, tile) in row.chunks_mut(1 << factors.side_bits).zip(factors.row(y)) {
            let [red_to_blue, green_to_blue, green_to_red, _] = tile.map(u8::cast_signed);
            for pixel in run {
                // Whole words vectorize better than single channels do.
                let word = u32::from_le_bytes(*pixel);
                let green = (word >> 8) as u8;
                let red = (word as u8).wrapping_add(colour_delta(green_to_red, green));
                let blue = ((word >> 16) as u8).wrapping_add(colour_delta(green_to_blue, green));
                let blue = blue.wrapping_add(colour_delta(red_to_blue, red));
                *pixel = (word & 0xff00_ff00 | u32::from(red) | u32::from(blue) << 16).to_le_bytes();
            }
        }
    }
}

/// Adds green to red and blue.
#[inline(always)]
pub(super) fn subtract_green(pixels: &mut [Pixel]) {
    for pixel in pixels {
        let green = u32::from_le_bytes(*pixel) >> 8 & 0xff;
        *pixel = plus(*pixel, (green | green << 16).to_le_bytes());
    }
}

/// Replaces indexes by colours. The indexes are in the green of a narrower picture at the start of `pixels`.
pub(super) fn palette(pixels: &mut [Pixel], width: usize, differences: &[Pixel]) {
    // An index beyond the palette means transparent black.
    let (mut colours, mut previous) = ([[0; 4]; 256], [0; 4]);
    for (colour, &difference) in colours.iter_mut().zip(differences) {
        previous = plus(previous, difference);
        *colour = previous;
    }
    match pixels_per_byte(differences.len()) {
        1 => pixels.iter_mut().for_each(|pixel| *pixel = colours[usize::from(pixel[1])]),
        2 => unbundle::<2>(pixels, width, &colours),
        4 => unbundle::<4>(pixels, width, &colours),
        _ => unbundle::<8>(pixels, width, &colours),
    }
}

fn unbundle<const PER_BYTE: usize>(pixels: &mut [Pixel], width: usize, colours: &[Pixel; 256]) {
    let (index_bits, bundles) = (8 / PER_BYTE, width.div_ceil(PER_BYTE));
    let by_byte: [[Pixel; PER_BYTE]; 256] =
        from_fn(|byte| from_fn(|place| colours[(byte >> (place * index_bits)) % (1 << index_bits)]));
    let mut bytes = Vec::with_capacity(bundles);
    // Going upwards, a row overwrites only indexes that have been used.
    for y in (0..pixels.len() / width).rev() {
        bytes.clear();
        bytes.extend(pixels[y * bundles..][..bundles].iter().map(|bundle| bundle[1]));
        let (whole, rest) = pixels[y * width..][..width].as_chunks_mut();
        whole.iter_mut().zip(&bytes).for_each(|(run, &byte)| *run = by_byte[usize::from(byte)]);
        rest.copy_from_slice(&by_byte[usize::from(bytes[bundles - 1])][..rest.len()]);
    }
}
