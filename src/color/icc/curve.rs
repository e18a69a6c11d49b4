//! A profile's curves, as tables.

use super::Fault;
use super::profile::Bytes;
use crate::color::run::{self, Run};

/// Formulas are tabulated in this many steps. It is a multiple of 255, so 8-bit samples need no interpolation.
const STEPS: usize = 16 * 255;

/// A function of 0 to 1, at even steps. Each entry has its value and the rise to the next.
#[derive(Clone, Debug)]
pub(crate) struct Curve(Vec<[f32; 2]>);

impl Curve {
    /// There must be at least two values.
    pub fn of_values(values: impl Iterator<Item = f32>) -> Self {
        let mut entries: Vec<_> = values.map(|value| [value, 0.0]).collect();
        (1..entries.len()).for_each(|at| entries[at - 1][1] = entries[at][0] - entries[at - 1][0]);
        Self(entries)
    }

    pub fn of_formula(formula: impl Fn(f64) -> f64) -> Self {
        let value = |step| formula(step as f64 / STEPS as f64) as f32;
        Self::of_values((0..=STEPS).map(value).map(|value| if value.is_finite() { value } else { 0.0 }))
    }

    /// Reads a curveType or a parametricCurveType, and returns its size too.
    pub(super) fn read(tag: Bytes) -> Result<(Self, usize), Fault> {
        match &tag.array(0)? {
            b"curv" => {
                let count = tag.long(8)?;
                let values = tag.fractions(12, count, 2)?;
                let curve = match count {
                    0 => Self::of_values([0.0, 1.0].into_iter()),
                    1 => {
                        let gamma = f64::from(u16::from_be_bytes(tag.array(12)?)) / 256.0;
                        Self::of_formula(|x| x.powf(gamma))
                    }
                    2..=0x10000 => Self::of_values(values),
                    _ => return Err(format!("a curve has {count} points")),
                };
                Ok((curve, 12 + 2 * count))
            }
            b"para" => {
                let kind = u16::from_be_bytes(tag.array(8)?);
                let count =
                    *[1, 3, 4, 5, 7].get(usize::from(kind)).ok_or(format!("curve function {kind} is unknown"))?;
                let mut parameters = [0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0];
                for (index, parameter) in parameters[..count].iter_mut().enumerate() {
                    *parameter = tag.fixed(12 + 4 * index)?;
                }
                let [gamma, a, b, c, d, e, f] = parameters;
                let power = |x: f64| (a * x + b).max(0.0).powf(gamma);
                let formula = |x| match kind {
                    ..=2 => power(x) + c,
                    _ if x >= d => power(x) + e,
                    _ => c * x + f,
                };
                Ok((Self::of_formula(formula), 12 + 4 * count))
            }
            other => Err(format!("a curve has the type \"{}\"", other.escape_ascii())),
        }
    }

    /// Whether it changes no value by more than the rounding of a 16-bit table.
    pub fn is_identity(&self) -> bool {
        let last = (self.0.len() - 1) as f32;
        self.0.iter().enumerate().all(|(at, [value, _])| (value - at as f32 / last).abs() <= 1.0 / 65535.0)
    }

    /// Replaces each value, which is first limited to 0 to 1.
    pub fn apply(&self, values: &mut Run) {
        let last = self.0.len() - 1;
        run::vectorized(
            #[inline(always)]
            || {
                let (steps, entries) = (run::split(values, last), &self.0[..=last]);
                // Only the look-ups are done one by one, so that the arithmetic becomes vector code.
                let found = steps.map(|step| entries[(step as usize).min(last)]);
                values.iter_mut().zip(found).for_each(|(value, [start, rise])| *value = start + rise * *value);
            },
        );
    }
}
