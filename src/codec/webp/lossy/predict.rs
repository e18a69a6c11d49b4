//! Prediction from the decoded pixels above and to the left.

use std::array::from_fn;

use super::plane::{Plane, Subblock};

// The modes of whole macroblocks have the numbers of the subblock modes that they count as. Six diagonal ones follow.
pub(super) const FLAT: u8 = 0;
pub(super) const GRADIENT: u8 = 1;
pub(super) const VERTICAL: u8 = 2;
pub(super) const HORIZONTAL: u8 = 3;

fn gradient(left: u8, above: u8, corner: u8) -> u8 {
    (i16::from(left) + i16::from(above) - i16::from(corner)).clamp(0, 255) as u8
}

/// Overwrites the square at (`x`, `y`) with its prediction.
#[inline(always)]
pub(super) fn in_place<const SIDE: usize>(plane: &mut Plane, x: usize, y: usize, mode: u8) {
    let (above, corner) = (plane.above::<SIDE>(x, y), plane.corner(x, y));
    let left: [u8; SIDE] = from_fn(|row| plane.left(x, y + row));
    let rows = (y..).zip(left);
    match mode {
        FLAT => {
            let sum = |edge: [u8; SIDE]| edge.iter().map(|&value| usize::from(value)).sum::<usize>();
            let mean = match (x, y) {
                (0, 0) => 128,
                (0, _) => (sum(above) + SIDE / 2) / SIDE,
                (_, 0) => (sum(left) + SIDE / 2) / SIDE,
                _ => (sum(above) + sum(left) + SIDE) / (2 * SIDE),
            };
            rows.for_each(|(y, _)| *plane.run_mut(x, y) = [mean as u8; SIDE]);
        }
        VERTICAL => rows.for_each(|(y, _)| *plane.run_mut(x, y) = above),
        HORIZONTAL => rows.for_each(|(y, left)| *plane.run_mut(x, y) = [left; SIDE]),
        _ => rows.for_each(|(y, left)| *plane.run_mut::<SIDE>(x, y) = from_fn(|at| gradient(left, above[at], corner))),
    }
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

/// The pixels around a subblock: up its left side, round the corner and along the top.
pub(super) struct Edge([u8; 13]);

impl Edge {
    #[inline(always)]
    pub fn new(plane: &Plane, x: usize, y: usize) -> Self {
        // What lies to the right of a macroblock is not decoded yet, so the row above the macroblock is used.
        let right_y = if x % 16 == 12 { y - y % 16 } else { y };
        let right =
            if x + 4 < plane.width { plane.above(x + 4, right_y) } else { [plane.above::<1>(x + 3, right_y)[0]; 4] };
        let mut edge = [plane.corner(x, y); 13];
        (0..4).for_each(|row| edge[3 - row] = plane.left(x, y + row));
        edge[5..9].copy_from_slice(&plane.above::<4>(x, y));
        edge[9..].copy_from_slice(&right);
        Self(edge)
    }

    #[inline(always)]
    pub fn predict(&self, mode: u8) -> Subblock {
        let edge = &self.0;
        match mode {
            FLAT => {
                [((edge[..4].iter().chain(&edge[5..9]).map(|&value| u16::from(value)).sum::<u16>() + 4) / 8) as u8; 16]
            }
            GRADIENT => from_fn(|at| gradient(edge[3 - at / 4], edge[5 + at % 4], edge[4])),
            // With a constant row of `SOURCES`, the compiler computes only the values that the mode uses.
            2 => self.spread::<0>(),
            3 => self.spread::<1>(),
            4 => self.spread::<2>(),
            5 => self.spread::<3>(),
            6 => self.spread::<4>(),
            7 => self.spread::<5>(),
            8 => self.spread::<6>(),
            _ => self.spread::<7>(),
        }
    }

    #[inline(always)]
    fn spread<const ROW: usize>(&self) -> Subblock {
        let edge = |at: usize| u16::from(self.0[at.min(12)]);
        let mut values = [self.0[0]; 26];
        for (at, value) in values[..13].iter_mut().enumerate() {
            *value = ((edge(at.saturating_sub(1)) + 2 * edge(at) + edge(at + 1) + 2) / 4) as u8;
        }
        for at in 0..12 {
            values[13 + at] = ((edge(at) + edge(at + 1) + 1) >> 1) as u8;
        }
        from_fn(|at| values[usize::from(SOURCES[ROW][at])])
    }
}
