//! The four types of tag that hold a whole transform: lut8, lut16, lutAToB and lutBToA.

use super::curve::Curve;
use super::grid::Grid;
use super::profile::Bytes;
use super::{Fault, Step};
use crate::color::cie::Matrix;
use crate::limits::Budget;

/// A table to read, with the channels that its profile says it has.
pub(super) struct Table<'a> {
    pub tag: Bytes<'a>,
    pub inputs: usize,
    pub outputs: usize,
    pub takes_lab: bool,
    pub budget: &'a Budget,
}

impl Table<'_> {
    /// Whether L*a*b* has the older coding, whose top is at 65280 of 65535.
    pub fn has_legacy_lab(&self) -> bool {
        self.tag.array(0) == Ok(*b"mft2")
    }

    /// The steps, whose inputs and outputs go from 0 to 1.
    pub fn steps(&self) -> Result<Vec<Step>, Fault> {
        let [inputs, outputs] = self.tag.array(8)?.map(usize::from);
        if (inputs, outputs) != (self.inputs, self.outputs) {
            return Err(format!("it maps {inputs} channels to {outputs}, not {} to {}", self.inputs, self.outputs));
        }
        match &self.tag.array(0)? {
            b"mft1" => self.fixed_steps(1, [256; 2], 48),
            b"mft2" => {
                let [inputs, outputs] = [self.tag.array(48)?, self.tag.array(50)?].map(u16::from_be_bytes);
                self.fixed_steps(2, [inputs.into(), outputs.into()], 52)
            }
            b"mAB " => self.chosen_steps(true),
            b"mBA " => self.chosen_steps(false),
            other => Err(format!("it has the type \"{}\"", other.escape_ascii())),
        }
    }

    /// A matrix, curves, a grid and curves, in a row from `at`, with numbers of `size` bytes.
    fn fixed_steps(&self, size: usize, [before, after]: [usize; 2], mut at: usize) -> Result<Vec<Step>, Fault> {
        let curves = |at: usize, channels: usize, entries: usize| -> Result<Vec<Step>, Fault> {
            let curve = |channel| match entries {
                1 => Err("a curve has one point".into()),
                _ => Ok(Step::Curve(
                    channel,
                    Curve::of_values(self.tag.fractions(at + channel * entries * size, entries, size)?),
                )),
            };
            (0..channels).filter(|_| entries > 0).map(curve).collect()
        };
        let matrix = Some(self.matrix(12)?).filter(|&matrix| self.inputs == 3 && matrix != Matrix::diagonal([1.0; 3]));
        let mut steps = Vec::from_iter(matrix.map(|matrix| Step::Affine(matrix, [0.0; 3])));
        steps.extend(curves(at, self.inputs, before)?);
        at += self.inputs * before * size;
        let [points] = self.tag.array(10)?;
        if points > 0 || self.inputs != self.outputs {
            let grid = self.grid(at, &vec![points; self.inputs], size)?;
            at += grid.nodes.len() * self.outputs * size;
            steps.push(Step::Grid(grid));
        }
        steps.extend(curves(at, self.outputs, after)?);
        Ok(steps)
    }

    /// From the device: A curves, a grid, M curves, a matrix and B curves, any of which may be absent.
    fn chosen_steps(&self, is_from_device: bool) -> Result<Vec<Step>, Fault> {
        let [b, matrix, m, grid, a] = [12, 16, 20, 24, 28].map(|at| self.tag.long(at).map(|at| (at > 0).then_some(at)));
        let curves = |at: Option<usize>, channels: usize| -> Result<Vec<Step>, Fault> {
            let Some(mut rest) = at.map(|at| self.tag.after(at)) else { return Ok(Vec::new()) };
            let next = |channel| {
                let (curve, size) = Curve::read(rest)?;
                rest = rest.after(size.next_multiple_of(4));
                Ok(Step::Curve(channel, curve))
            };
            (0..channels).map(next).collect()
        };
        let grid = match grid?.map(|at| self.tag.after(at)) {
            Some(tag) => {
                let (points, [size]) = (tag.array::<16>(0)?, tag.array(16)?);
                vec![Step::Grid(Self { tag, ..*self }.grid(20, &points[..self.inputs], size.into())?)]
            }
            None if self.inputs == self.outputs => Vec::new(),
            None => return Err("it lacks its grid".into()),
        };
        let matrix = match matrix?.map(|at| Self { tag: self.tag.after(at), ..*self }) {
            Some(part) => vec![Step::Affine(part.matrix(0)?, part.tag.triple(36)?)],
            None => Vec::new(),
        };
        let device = if is_from_device { self.inputs } else { self.outputs };
        let mut parts = [curves(a?, device)?, grid, curves(m?, 3)?, matrix, curves(b?, 3)?];
        if !is_from_device {
            parts.reverse();
        }
        Ok(parts.into_iter().flatten().collect())
    }

    fn matrix(&self, at: usize) -> Result<Matrix, Fault> {
        Ok(Matrix([self.tag.triple(at)?, self.tag.triple(at + 12)?, self.tag.triple(at + 24)?]))
    }

    fn grid(&self, at: usize, points: &[u8], size: usize) -> Result<Grid, Fault> {
        if points.iter().any(|&points| points < 2) || !matches!(size, 1 | 2) {
            return Err("its grid has under 2 points along an input, or numbers of an unknown size".into());
        }
        let count = points.iter().fold(1usize, |count, &points| count.saturating_mul(points.into()));
        let mut values = self.tag.fractions(at, count.saturating_mul(self.outputs), size)?;
        let mut nodes = self.budget.zeroed::<[f32; 4]>(count, "its grid").map_err(|error| error.to_string())?;
        for node in nodes.iter_mut() {
            node[..self.outputs].iter_mut().zip(&mut values).for_each(|(output, value)| *output = value);
        }
        let points = points.iter().map(|&points| points.into()).collect();
        Ok(Grid { points, nodes, is_tetrahedral: !self.takes_lab })
    }
}
