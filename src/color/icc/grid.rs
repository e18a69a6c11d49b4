//! A profile's table of several inputs, and interpolation in it.

use super::MOST_CHANNELS;
use crate::color::run::{self, RUN, Run};
use crate::limits::Buffer;

/// The outputs at one point of the grid. A fixed width makes each sum one vector operation.
pub(super) type Node = [f32; 4];

#[derive(Debug)]
pub(crate) struct Grid {
    /// The points along each input; at least 2. The last input varies fastest in `nodes`.
    pub(super) points: Vec<usize>,
    pub(super) nodes: Buffer<Node>,
    pub(super) outputs: usize,
    /// Whether the last three inputs are interpolated within a tetrahedron, which keeps a device's grays neutral.
    /// L*a*b* has its grays on an axis and not on the diagonal, so it is interpolated within the whole cube.
    pub(super) is_tetrahedral: bool,
}

/// For each pixel, the four corners of its tetrahedron as distances from the first, and their weights.
struct Tetrahedra {
    second: [u32; RUN],
    third: [u32; RUN],
    fourth: usize,
    weights: [Run; 4],
}

impl Tetrahedra {
    /// The path from the first corner to the opposite one takes the inputs in the order of their fractions.
    #[inline(always)]
    fn new(fractions: &[Run], strides: &[usize]) -> Self {
        let [along_x, along_y, along_z] = [0, 1, 2].map(|input| strides[input] as u32);
        let (all, [across, down, deep]) = (along_x + along_y + along_z, [0, 1, 2].map(|input| &fractions[input]));
        let mut this = Self { second: [0; RUN], third: [0; RUN], fourth: all as usize, weights: [[0.0; RUN]; 4] };
        for (at, &x) in across.iter().enumerate() {
            let (y, z) = (down[at], deep[at]);
            let (high, high_step, low, low_step) =
                if x >= y { (x, along_x, y, along_y) } else { (y, along_y, x, along_x) };
            let (most, first_step) = if high >= z { (high, high_step) } else { (z, along_z) };
            let (least, last_step) = if low >= z { (z, along_z) } else { (low, low_step) };
            let middle = x + y + z - most - least;
            (this.second[at], this.third[at]) = (first_step, all - last_step);
            this.weights[0][at] = 1.0 - most;
            this.weights[1][at] = most - middle;
            this.weights[2][at] = middle - least;
            this.weights[3][at] = least;
        }
        this
    }

    #[inline(always)]
    fn at(&self, nodes: &[Node], first: usize, x: usize) -> Node {
        let cell = &nodes[first..=first + self.fourth];
        let [a, b, c, d] = [cell[0], cell[self.second[x] as usize], cell[self.third[x] as usize], cell[self.fourth]];
        let [p, q, r, s] = [self.weights[0][x], self.weights[1][x], self.weights[2][x], self.weights[3][x]];
        std::array::from_fn(|lane| a[lane] * p + b[lane] * q + (c[lane] * r + d[lane] * s))
    }
}

#[inline(always)]
fn mix(low: Node, high: Node, fraction: f32) -> Node {
    std::array::from_fn(|lane| low[lane] + (high[lane] - low[lane]) * fraction)
}

impl Grid {
    /// Replaces the inputs of the first `count` pixels by the outputs.
    pub fn apply(&self, runs: &mut [Run], count: usize) {
        let mut results = [[0.0; 4]; RUN];
        run::vectorized(
            #[inline(always)]
            || {
                self.interpolate(&mut runs[..self.points.len()], &mut results[..count]);
                for (output, run) in runs[..self.outputs].iter_mut().enumerate().take(4) {
                    run.iter_mut().zip(&results).for_each(|(value, node)| *value = node[output]);
                }
            },
        );
    }

    #[inline(always)]
    fn interpolate(&self, inputs: &mut [Run], results: &mut [Node]) {
        let (mut strides, mut corners, mut stride) = ([0; MOST_CHANNELS], [0u32; RUN], 1);
        for (input, (run, &points)) in inputs.iter_mut().zip(&self.points).enumerate().rev() {
            let cells = run::split(run, points - 1);
            corners.iter_mut().zip(cells).for_each(|(corner, cell)| *corner += cell * stride as u32);
            (strides[input], stride) = (stride, stride * points);
        }
        let (nodes, pixels) = (&self.nodes[..], results.iter_mut().zip(corners).enumerate());
        let linear = if self.is_tetrahedral && inputs.len() >= 3 { inputs.len() - 3 } else { inputs.len() };
        let (fractions, rest) = inputs.split_at(linear);
        if rest.is_empty() {
            for (x, (result, corner)) in pixels {
                *result = blend(fractions, &strides, x, corner as usize, &|at| nodes[at]);
            }
            return;
        }
        let tetrahedra = Tetrahedra::new(rest, &strides[linear..]);
        for (x, (result, corner)) in pixels {
            let (corner, within) = (corner as usize, |at| tetrahedra.at(nodes, at, x));
            *result = match fractions {
                [] => tetrahedra.at(nodes, corner, x),
                [only] => mix(tetrahedra.at(nodes, corner, x), tetrahedra.at(nodes, corner + strides[0], x), only[x]),
                _ => blend(fractions, &strides, x, corner, &within),
            };
        }
    }
}

/// Interpolates pixel `x` linearly along each input of `fractions`, between the values that `value` gives.
#[inline(always)]
fn blend(fractions: &[Run], strides: &[usize], x: usize, corner: usize, value: &impl Fn(usize) -> Node) -> Node {
    if let [first, second, third] = fractions {
        let line = |at| mix(value(at), value(at + strides[2]), third[x]);
        let face = |at| mix(line(at), line(at + strides[1]), second[x]);
        return mix(face(corner), face(corner + strides[0]), first[x]);
    }
    blend_any(fractions, strides, x, corner, value)
}

fn blend_any(fractions: &[Run], strides: &[usize], x: usize, corner: usize, value: &impl Fn(usize) -> Node) -> Node {
    let Some((first, rest)) = fractions.split_first() else { return value(corner) };
    let side = |at| blend_any(rest, &strides[1..], x, at, value);
    // Most pixels use few of many inks, and each unused one halves the work.
    if first[x] == 0.0 { side(corner) } else { mix(side(corner), side(corner + strides[0]), first[x]) }
}
