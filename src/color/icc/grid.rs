//! A profile's table of several inputs, and interpolation in it.

use fearless_simd::{Level, Simd, SimdFrom, dispatch, f32x4};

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
    fn new([across, down, deep]: &[Run; 3], strides: &[usize]) -> Self {
        let (along_x, along_y, along_z) = (strides[0] as u32, strides[1] as u32, strides[2] as u32);
        let all = along_x + along_y + along_z;
        let mut this = Self { second: [0; RUN], third: [0; RUN], fourth: all as usize, weights: [[0.0; RUN]; 4] };
        for (at, &x) in across.iter().enumerate() {
            let (y, z) = (down[at], deep[at]);
            let (high, high_step) = if x >= y { (x, along_x) } else { (y, along_y) };
            let (low, low_step) = if x >= y { (y, along_y) } else { (x, along_x) };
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

    /// The value for pixel `x` in the cube whose first corner starts `nodes`.
    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, nodes: &[Node], x: usize) -> f32x4<S> {
        let [p, q, r, s] = &self.weights;
        load(simd, nodes[0]) * p[x]
            + load(simd, nodes[self.second[x] as usize]) * q[x]
            + (load(simd, nodes[self.third[x] as usize]) * r[x] + load(simd, nodes[self.fourth]) * s[x])
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, node: Node) -> f32x4<S> {
    f32x4::simd_from(simd, node)
}

#[inline(always)]
fn mix<S: Simd>(low: f32x4<S>, high: f32x4<S>, fraction: f32) -> f32x4<S> {
    low + (high - low) * fraction
}

/// The value within the face of a cube that the last two inputs span, and whose first corner starts `nodes`.
#[inline(always)]
fn in_face<S: Simd>(simd: S, nodes: &[Node], stride: usize, [down, deep]: [f32; 2]) -> f32x4<S> {
    let (near, far) = (&nodes[..2], &nodes[stride..][..2]);
    let near = mix(load(simd, near[0]), load(simd, near[1]), deep);
    mix(near, mix(load(simd, far[0]), load(simd, far[1]), deep), down)
}

/// Interpolates pixel `x` linearly along each input of `fractions`, between the values that `value` gives.
fn along_each<S: Simd>(
    fractions: &[Run],
    strides: &[usize],
    x: usize,
    nodes: &[Node],
    value: &impl Fn(&[Node]) -> f32x4<S>,
) -> f32x4<S> {
    let Some((first, rest)) = fractions.split_first() else { return value(nodes) };
    let side = |nodes| along_each(rest, &strides[1..], x, nodes, value);
    // Most pixels use few of many inks, and each unused one halves the work.
    if first[x] == 0.0 { side(nodes) } else { mix(side(nodes), side(&nodes[strides[0]..]), first[x]) }
}

impl Grid {
    /// Replaces the inputs of the first `count` pixels by the outputs.
    pub fn apply(&self, runs: &mut [Run], count: usize) {
        let mut results = [[0.0; 4]; RUN];
        dispatch!(Level::new(), simd => self.interpolate(simd, &mut runs[..self.points.len()], &mut results[..count]));
        let [first, second, third, fourth, ..] = runs else { return };
        run::vectorized(
            #[inline(always)]
            || {
                for (x, node) in results.iter().enumerate() {
                    [first[x], second[x], third[x], fourth[x]] = *node;
                }
            },
        );
    }

    #[inline(always)]
    fn interpolate<S: Simd>(&self, simd: S, inputs: &mut [Run], results: &mut [Node]) {
        let (mut strides, mut corners, mut stride) = ([0; MOST_CHANNELS], [0u32; RUN], 1);
        for (input, (run, &points)) in inputs.iter_mut().zip(&self.points).enumerate().rev() {
            let cells = run::split(run, points - 1);
            for (corner, cell) in corners.iter_mut().zip(&cells) {
                *corner += cell * stride as u32;
            }
            (strides[input], stride) = (stride, stride * points);
        }
        let nodes = &self.nodes[..];
        // A closure would not be compiled for the processor's vectors.
        macro_rules! for_each_pixel {
            (|$x:ident, $cell:ident| $value:expr) => {
                for ($x, (result, &corner)) in results.iter_mut().zip(&corners).enumerate() {
                    let $cell = &nodes[corner as usize..];
                    *result = $value.into();
                }
            };
        }
        match inputs.split_last_chunk() {
            Some((linear, last)) if self.is_tetrahedral => {
                let tetrahedra = Tetrahedra::new(last, &strides[linear.len()..]);
                match linear {
                    [] => for_each_pixel!(|x, cell| tetrahedra.at(simd, cell, x)),
                    [first] => for_each_pixel!(|x, cell| {
                        mix(tetrahedra.at(simd, cell, x), tetrahedra.at(simd, &cell[strides[0]..], x), first[x])
                    }),
                    _ => for_each_pixel!(|x, cell| {
                        along_each(linear, &strides, x, cell, &|cell| tetrahedra.at(simd, cell, x))
                    }),
                }
            }
            Some(([], [across, down, deep])) => for_each_pixel!(|x, cell| {
                let near = in_face(simd, cell, strides[1], [down[x], deep[x]]);
                mix(near, in_face(simd, &cell[strides[0]..], strides[1], [down[x], deep[x]]), across[x])
            }),
            _ => for_each_pixel!(|x, cell| along_each(inputs, &strides, x, cell, &|cell| load(simd, cell[0]))),
        }
    }
}
