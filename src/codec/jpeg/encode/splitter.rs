//! Splits the caller's rows into the planes of one row of MCUs.

use crate::Result;
use crate::codec::jpeg::kernels::{JpegSample, Kernels, plain, vectorized};
use crate::codec::jpeg::planes::ComponentPlane;
use crate::codec::jpeg::{Frame, RowForm};
use crate::limits::{Budget, Buffer};

pub(super) struct RowSplitter<T> {
    pub planes: Vec<ComponentPlane<T>>,
    form: RowForm,
    /// The latest rows of Cb and Cr at full size, while they wait to be subsampled.
    chroma: [ComponentPlane<T>; 2],
    staging: Buffer<T>,
}

impl<T: JpegSample> RowSplitter<T> {
    pub fn new(form: RowForm) -> Self {
        Self { planes: Vec::new(), form, chroma: Default::default(), staging: Buffer::default() }
    }

    pub fn prepare(&mut self, frame: &Frame, budget: &Budget) -> Result<()> {
        ComponentPlane::prepare_all(&mut self.planes, frame, 1, budget)?;
        let luma = &self.planes[0];
        budget.scratch(&mut self.staging, self.form.row_samples(luma.width, self.planes.len()), "JPEG samples")?;
        if self.subsamples() {
            self.chroma.iter_mut().try_for_each(|plane| plane.reserve(luma.stride, luma.units.1, budget))?;
        }
        Ok(())
    }

    fn subsamples(&self) -> bool {
        self.form == RowForm::Rgb && self.planes[0].units != (1, 1)
    }

    /// How many of the caller's rows make a row of MCUs.
    pub fn rows_per_mcu(&self) -> usize {
        if self.form == RowForm::Rgb { 8 * self.planes[0].units.1 } else { 8 }
    }

    /// Takes the caller's row that is number `row` in its row of MCUs.
    pub fn take(&mut self, kernels: &impl Kernels<JpegSample = T>, bytes: &[u8], row: usize) {
        let (width, subsamples) = (self.planes[0].width, self.subsamples());
        let samples = kernels.get_row(bytes, &mut self.staging[..self.form.row_samples(width, self.planes.len())]);
        match (self.form, &mut self.planes[..]) {
            (RowForm::DataUnits { across, down }, planes) => {
                return spread_data_units(samples, across * down + 2, planes, row);
            }
            (RowForm::Rgb, [luma, ..]) if subsamples => {
                let [blue, red] = &mut self.chroma;
                kernels.to_ycbcr(samples, [luma.row_mut(row), blue.row_mut(row), red.row_mut(row)]);
                [luma, blue, red].into_iter().for_each(|plane| extend(plane.row_mut(row), width));
                return self.subsample_if_due(row);
            }
            (RowForm::Rgb, [luma, blue, red]) => {
                kernels.to_ycbcr(samples, [luma, blue, red].map(|plane| plane.row_mut(row)));
            }
            (_, [a, b]) => separate(samples, [a, b], row),
            (_, [a, b, c]) => separate(samples, [a, b, c], row),
            (_, [a, b, c, d]) => separate(samples, [a, b, c, d], row),
            (_, planes) => planes[0].row_mut(row)[..width].copy_from_slice(samples),
        }
        self.planes.iter_mut().for_each(|plane| extend(plane.row_mut(row), width));
    }

    fn subsample_if_due(&mut self, row: usize) {
        let (across, down) = self.planes[0].units;
        if !(row + 1).is_multiple_of(down) {
            return;
        }
        for (full, plane) in self.chroma.iter().zip(&mut self.planes[1..]) {
            let out = plane.row_mut(row / down);
            vectorized(
                #[inline(always)]
                || match (across, down) {
                    (2, 1) => plain::downsample([full.row(0)], out),
                    (2, 2) => plain::downsample([full.row(0), full.row(1)], out),
                    _ => average_boxes(full, (across, down), out),
                },
            );
        }
    }

    /// Completes a row of MCUs of which `rows` rows were given, by repeating the last.
    pub fn complete(&mut self, mut rows: usize) {
        if self.subsamples() {
            let down = self.planes[0].units.1;
            while !rows.is_multiple_of(down) {
                self.chroma.iter_mut().chain(&mut self.planes[..1]).for_each(|plane| plane.repeat_into(rows));
                self.subsample_if_due(rows);
                rows += 1;
            }
            rows /= down;
        }
        for plane in &mut self.planes {
            (rows * plane.units.1..8 * plane.units.1).for_each(|row| plane.repeat_into(row));
        }
    }
}

/// Repeats the last of `width` samples to the end of the row.
fn extend<T: Copy>(row: &mut [T], width: usize) {
    let last = row[width - 1];
    row[width..].fill(last);
}

fn separate<T: JpegSample, const COUNT: usize>(samples: &[T], planes: [&mut ComponentPlane<T>; COUNT], row: usize) {
    let rows = planes.map(|plane| plane.row_mut(row));
    vectorized(
        #[inline(always)]
        || plain::separate(samples, rows),
    );
}

fn average_boxes<T: JpegSample>(full: &ComponentPlane<T>, (across, down): (usize, usize), out: &mut [T]) {
    let (samples, area) = (full.starting_at(0), (across * down) as u32);
    for (index, mean) in out.iter_mut().enumerate() {
        let boxed = (0..down).flat_map(|row| &samples[row * full.stride + index * across..][..across]);
        *mean = T::truncate((boxed.map(|&sample| sample.into()).sum::<u32>() + area / 2) / area);
    }
}

fn spread_data_units<T: JpegSample>(samples: &[T], size: usize, planes: &mut [ComponentPlane<T>], row: usize) {
    let units = samples.chunks_exact(size);
    let mut place = 0;
    for plane in planes {
        let (across, down) = plane.units;
        for line in row * down..(row + 1) * down {
            let out = plane.row_mut(line);
            for column in 0..across {
                out.chunks_exact_mut(across).zip(units.clone()).for_each(|(group, unit)| group[column] = unit[place]);
                place += 1;
            }
            extend(out, units.len() * across);
        }
    }
}
