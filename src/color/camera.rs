//! The levels, white balance and colours of a camera's raw data (DNG, "Mapping Raw Values to Linear Reference Values").

use std::array::from_fn;

use super::Description;
use super::cie::Matrix;
use super::model::{Model, Ranges, Space};
use crate::container::{Container, Value};
use crate::tags::{self, Photometric};
use crate::{ErrorKind, Result};

/// Reads a tag from the first directory, where cameras put what applies to all images. A damaged value counts as
/// missing.
pub(crate) fn value_in_first_directory(container: &Container, tag: u16) -> Result<Option<Value>> {
    let read = || {
        let first = container.read_stored(container.read_link(container.format.first_link())?)?;
        first.entry(tag).map(|entry| container.read_value(entry)).transpose()
    };
    match read() {
        Err(error) if error.kind() == ErrorKind::Format => Ok(None),
        outcome => outcome,
    }
}

/// Turns one sample's raw numbers into fractions of the sensor's range.
#[derive(Clone, Debug)]
pub(super) struct SensorLevels {
    linearization: Vec<f32>,
    /// The black levels, row by row, in a pattern that repeats from the corner of the active area.
    blacks: Vec<f32>,
    black_columns: usize,
    white: f32,
    /// The column and row at which the active area starts.
    pub origin: (usize, usize),
}

impl SensorLevels {
    pub fn new(description: &Description, sample: usize) -> Self {
        let singles = |tag| description.numbers(tag).unwrap_or_default().into_iter().map(|number| number as f32);
        let (samples, range) = (description.sample_types.len(), description.sample_types[sample].range());
        let [rows, columns] = description.array(tags::BLACK_LEVEL_REPEAT_DIM).unwrap_or([1.0; 2]).map(|n| n as usize);
        let mut blacks: Vec<_> = singles(tags::BLACK_LEVEL).skip(sample).step_by(samples).collect();
        let mut black_columns = columns;
        if blacks.is_empty() || Some(blacks.len()) != rows.checked_mul(columns) {
            (blacks, black_columns) = (vec![singles(tags::BLACK_LEVEL).next().unwrap_or(*range.start() as f32)], 1);
        }
        let linearization: Vec<_> = singles(tags::LINEARIZATION_TABLE).collect();
        let white = singles(tags::WHITE_LEVEL).take(sample + 1).next_back().or(linearization.last().copied());
        let [top, left] = description.array(tags::ACTIVE_AREA).unwrap_or_default().map(|edge| edge as usize);
        Self { linearization, blacks, black_columns, white: white.unwrap_or(*range.end() as f32), origin: (left, top) }
    }

    /// Scales the numbers of row `y` that start at column `left`.
    pub fn apply(&self, left: usize, y: usize, numbers: &mut [f32]) {
        if let Some(last) = self.linearization.len().checked_sub(1) {
            numbers.iter_mut().for_each(|number| *number = self.linearization[(*number as usize).min(last)]);
        }
        let row = phase(y, self.origin.1, self.blacks.len() / self.black_columns);
        let blacks = &self.blacks[row * self.black_columns..][..self.black_columns];
        let blacks = blacks.iter().cycle().skip(phase(left, self.origin.0, self.black_columns));
        numbers.iter_mut().zip(blacks).for_each(|(number, black)| *number = (*number - black) / (self.white - black));
    }
}

/// Where `position` lies in a pattern that starts at `origin`.
pub(super) fn phase(position: usize, origin: usize, period: usize) -> usize {
    (position % period + period - origin % period) % period
}

/// The model of samples that have been through [`SensorLevels`] and, if they were a mosaic, are now red, green and blue.
pub(super) fn model(description: &Description) -> (Model, Ranges) {
    // Raw data is linear light. 8 bits are too few for that, so they count as encoded unless a table expands them.
    let is_light = description.sample_types[0].bits > 8 || description.directory.contains(tags::LINEARIZATION_TABLE);
    if description.photometric == Photometric::LINEAR_RAW && description.sample_types.len() < 3 {
        return (if is_light { Model::Luminance } else { Model::Device(Space::Gray) }, vec![0.0..=1.0]);
    }
    let three_colors = |tag, count| description.numbers(tag).filter(|numbers| numbers.len() == count);
    let neutral = three_colors(tags::AS_SHOT_NEUTRAL, 3).filter(|neutral| neutral.iter().all(|&value| value > 0.0));
    let stated = three_colors(tags::COLOR_MATRIX_2, 9).or_else(|| three_colors(tags::COLOR_MATRIX_1, 9));
    let from_xyz = stated.map(|numbers| Matrix(from_fn(|row| from_fn(|column| numbers[row * 3 + column]))));
    let calibration = from_xyz.and_then(calibrate);
    let neutral = neutral.or(calibration.map(|(daylight, _)| daylight.into())).unwrap_or(vec![1.0; 3]);
    // The most sensitive channel is left unscaled, so that a saturated sensor gives white.
    let largest = neutral.iter().copied().fold(0.0, f64::max);
    let ranges = neutral.iter().map(|value| 0.0..=value / largest).collect();
    let to_srgb = calibration.map_or(Matrix::diagonal([1.0; 3]), |(_, to_srgb)| to_srgb);
    (if is_light { Model::Camera(to_srgb) } else { Model::Device(Space::Rgb) }, ranges)
}

/// The camera's response to daylight, and the matrix from its balanced colours to linear sRGB.
fn calibrate(from_xyz: Matrix) -> Option<([f64; 3], Matrix)> {
    let from_srgb = from_xyz.after(Matrix::srgb_to_xyz()?);
    let daylight = Some(from_srgb.apply([1.0; 3])).filter(|response| response.iter().all(|&value| value > 0.0))?;
    Some((daylight, from_srgb.inverse()?.after(Matrix::diagonal(daylight))))
}
