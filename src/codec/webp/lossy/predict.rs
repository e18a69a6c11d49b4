//! Prediction from the decoded pixels above and to the left.

use std::array::from_fn;

use super::plane::{Block, Plane};

// The modes of whole macroblocks have the numbers of the subblock modes that they count as. Six diagonal ones follow.
pub(super) const FLAT: u8 = 0;
pub(super) const GRADIENT: u8 = 1;
pub(super) const VERTICAL: u8 = 2;
pub(super) const HORIZONTAL: u8 = 3;

fn gradient(left: u8, above: u8, corner: u8) -> u8 {
    (i16::from(left) + i16::from(above) - i16::from(corner)).clamp(0, 255) as u8
}

/// The `BLOCKS` blocks, row by row, of the square of 8 or 16 pixels at (`x`, `y`).
pub(super) fn whole<const BLOCKS: usize>(plane: &Plane, x: usize, y: usize, mode: u8) -> [Block; BLOCKS] {
    let across = BLOCKS.isqrt();
    let side = 4 * across;
    let above: [u8; 16] = from_fn(|column| plane.above(x + column % side, y));
    let left: [u8; 16] = from_fn(|row| plane.left(x, y + row % side));
    if mode == FLAT {
        // Both edges are repeated to 16 pixels, which leaves the mean as it is.
        let edges = [(y > 0).then_some(above), (x > 0).then_some(left)];
        let (sum, count) =
            edges.iter().flatten().flatten().fold((0, 0), |(sum, count), &value| (sum + u32::from(value), count + 1));
        return [[(sum + count / 2).checked_div(count).unwrap_or(128) as u8; 16]; BLOCKS];
    }
    let corner = plane.corner(x, y);
    from_fn(|block| {
        let (above, left) = (&above[block % across * 4..][..4], &left[block / across * 4..][..4]);
        match mode {
            VERTICAL => from_fn(|at| above[at % 4]),
            HORIZONTAL => from_fn(|at| left[at / 4]),
            _ => from_fn(|at| gradient(left[at / 4], above[at % 4], corner)),
        }
    })
}

/// For the modes from `VERTICAL` on, where each pixel comes from: 0 to 12 are the edge's pixels smoothed with both
/// neighbours, 13 to 24 the means of two neighbours, and 25 is the edge's first pixel.
const SOURCES: [[u8; 16]; 8] = [
    [5, 6, 7, 8, 5, 6, 7, 8, 5, 6, 7, 8, 5, 6, 7, 8],
    [3, 3, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1, 0, 0, 0, 0],
    [6, 7, 8, 9, 7, 8, 9, 10, 8, 9, 10, 11, 9, 10, 11, 12],
    [4, 5, 6, 7, 3, 4, 5, 6, 2, 3, 4, 5, 1, 2, 3, 4],
    [17, 18, 19, 20, 4, 5, 6, 7, 3, 17, 18, 19, 2, 4, 5, 6],
    [18, 19, 20, 21, 6, 7, 8, 9, 19, 20, 21, 10, 7, 8, 9, 11],
    [16, 4, 5, 6, 15, 3, 16, 4, 14, 2, 15, 3, 13, 1, 14, 2],
    [15, 2, 14, 1, 14, 1, 13, 0, 13, 0, 25, 25, 25, 25, 25, 25],
];

/// The subblock at (`x`, `y`) in each mode.
pub(super) fn subblock(plane: &Plane, x: usize, y: usize) -> [Block; 10] {
    // What lies to the right of a macroblock is not decoded yet, so the row above the macroblock stands in.
    let right_y = if x % 16 == 12 { y - y % 16 } else { y };
    // Up the left side, round the corner and along the top.
    let edge: [u8; 13] = from_fn(|at| match at {
        0..4 => plane.left(x, y + 3 - at),
        4 => plane.corner(x, y),
        5..9 => plane.above(x + at - 5, y),
        _ => plane.above((x + at - 5).min(plane.width - 1), right_y),
    });
    let wide = edge.map(u16::from);
    let mut values = [edge[0]; 32];
    for at in 0..13_usize {
        values[at] = ((wide[at.saturating_sub(1)] + 2 * wide[at] + wide[(at + 1).min(12)] + 2) / 4) as u8;
    }
    for at in 0..12 {
        values[13 + at] = (wide[at] + wide[at + 1]).div_ceil(2) as u8;
    }
    let mean = (wide[..4].iter().chain(&wide[5..9]).sum::<u16>() + 4) / 8;
    let mut blocks = [[mean as u8; 16]; 10];
    blocks[usize::from(GRADIENT)] = from_fn(|at| gradient(edge[3 - at / 4], edge[5 + at % 4], edge[4]));
    for (block, sources) in blocks[VERTICAL.into()..].iter_mut().zip(&SOURCES) {
        *block = from_fn(|at| values[usize::from(sources[at] % 32)]);
    }
    blocks
}
