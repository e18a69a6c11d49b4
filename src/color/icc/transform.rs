//! The steps of a colour transform, and running them on pixels.

use super::curve::Curve;
use super::grid::Grid;
use crate::color::cie::{self, Matrix};
use crate::color::run::{self, RUN, Run};

/// The white of the profile connection space, as X, Y and Z.
pub(crate) const D50: [f64; 3] = [0.9642, 1.0, 0.8249];
/// The most channels that a profile's device can have.
pub(crate) const MOST_CHANNELS: usize = 15;

#[derive(Debug)]
pub(crate) enum Step {
    /// A curve for one channel.
    Curve(usize, Curve),
    /// A matrix, then an offset.
    Affine(Matrix, [f64; 3]),
    Grid(Grid),
    /// Copies the first channel to the next two.
    Spread,
    /// From L*a*b* to XYZ as fractions of the white's.
    FromLab,
    ToLab,
    /// From sRGB to linear light. Values beyond 0 and 1 keep their colours.
    FromSrgb,
    /// From linear light to sRGB, limited to 0 to 1.
    ToSrgb,
}

impl Step {
    pub fn scale(factors: [f64; 3]) -> Self {
        Self::Affine(Matrix::diagonal(factors), [0.0; 3])
    }
}

#[derive(Debug, Default)]
pub(crate) struct Transform(Vec<Step>);

impl Transform {
    /// Adds steps. One that does nothing is left out, and matrices that follow one another become one.
    pub fn then(mut self, steps: impl IntoIterator<Item = Step>) -> Self {
        for step in steps {
            match (self.0.last_mut(), step) {
                (_, Step::Curve(_, curve)) if curve.is_identity() => {}
                (Some(Step::Affine(matrix, offset)), Step::Affine(next, more)) => {
                    let moved = next.apply(*offset);
                    (*matrix, *offset) = (next.after(*matrix), std::array::from_fn(|row| moved[row] + more[row]));
                }
                (_, step) => self.0.push(step),
            }
        }
        self
    }

    /// Converts the first `count` pixels in place. There must be at least 4 runs, and one for each input.
    pub fn apply(&self, runs: &mut [Run], count: usize) {
        for step in &self.0 {
            match step {
                Step::Curve(channel, curve) => curve.apply(&mut runs[*channel]),
                Step::Affine(matrix, offset) => {
                    let (multiply, [p, q, r]) = (matrix.for_pixels(), offset.map(|offset| offset as f32));
                    run::replace(
                        runs,
                        #[inline(always)]
                        move |pixel| {
                            let [a, b, c] = multiply(pixel);
                            [a + p, b + q, c + r]
                        },
                    );
                }
                Step::Grid(grid) => grid.apply(runs, count),
                Step::Spread => (runs[1], runs[2]) = (runs[0], runs[0]),
                Step::FromLab => run::replace(runs, cie::lab_to_relative_xyz),
                Step::ToLab => run::replace(runs, cie::relative_xyz_to_lab),
                Step::FromSrgb => runs[..3].iter_mut().for_each(|run| run::update(run, cie::decode_srgb)),
                Step::ToSrgb => {
                    runs[..3].iter_mut().for_each(|run| run::update(run, |light| cie::encode_srgb(run::unit(light))));
                }
            }
        }
    }

    /// Whether it has no grid, so that a few colours tell what it does to all.
    pub fn is_smooth(&self) -> bool {
        !self.0.iter().any(|step| matches!(step, Step::Grid(_)))
    }

    /// Converts up to a run of colours.
    pub fn of_each(&self, colors: &[[f32; 3]]) -> impl Iterator<Item = [f32; 4]> {
        let mut runs = [[0.0; RUN]; 4];
        for (channel, run) in runs[..3].iter_mut().enumerate() {
            run.iter_mut().zip(colors).for_each(|(value, color)| *value = color[channel]);
        }
        self.apply(&mut runs, colors.len());
        (0..colors.len()).map(move |x| std::array::from_fn(|channel| runs[channel][x]))
    }

    /// Converts one colour.
    pub fn of(&self, color: &[f32]) -> [f32; 4] {
        let mut runs = vec![[0.0; RUN]; color.len().max(4)];
        runs.iter_mut().zip(color).for_each(|(run, &value)| run[0] = value);
        self.apply(&mut runs, 1);
        std::array::from_fn(|channel| runs[channel][0])
    }
}

impl IntoIterator for Transform {
    type Item = Step;
    type IntoIter = std::vec::IntoIter<Step>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
