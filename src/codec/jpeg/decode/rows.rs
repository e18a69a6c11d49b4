//! From the planes of the components to the caller's rows.

use std::array::from_fn;

use crate::Result;
use crate::codec::jpeg::kernels::{Kernels, Sample, plain, vectorized};
use crate::codec::jpeg::planes::Plane;
use crate::codec::jpeg::{Frame, Process, RowForm};
use crate::limits::{Budget, Buffer};

/// How a subsampled component gets its full size. libjpeg interpolates only where it doubles.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Enlargement {
    None,
    Across,
    Down,
    Both,
    Repeat,
}

/// What the caller's rows take from a frame.
#[derive(Clone, Copy)]
pub(super) enum Selection {
    /// This many pixels from the left of each row.
    Left(RowForm, usize),
    /// This many samples each, whatever the frame's rows and pixels are.
    Reshaped(usize),
}

pub(super) struct Rows<K: Kernels> {
    pub kernels: K,
    pub planes: Vec<Plane<K::Sample>>,
    selection: Selection,
    /// The frame's largest sampling factors.
    most_units: (usize, usize),
    /// For each component, how it is enlarged and room for a row of that.
    enlarged: Vec<(Enlargement, Buffer<K::Sample>)>,
    staging: Buffer<K::Sample>,
    row_samples: usize,
}

impl<K: Kernels + Default> Default for Rows<K> {
    fn default() -> Self {
        Self {
            kernels: K::default(),
            planes: Vec::new(),
            selection: Selection::Reshaped(0),
            most_units: (1, 1),
            enlarged: Vec::new(),
            staging: Buffer::default(),
            row_samples: 0,
        }
    }
}

impl<K: Kernels> Rows<K> {
    pub fn prepare(&mut self, frame: &Frame, selection: Selection, mcu_rows: usize, budget: &Budget) -> Result<()> {
        Plane::prepare_all(&mut self.planes, frame, mcu_rows, budget)?;
        (self.selection, self.most_units) = (selection, frame.most_units());
        self.row_samples = match selection {
            Selection::Left(form, width) => form.row_samples(width, self.planes.len()),
            Selection::Reshaped(samples) => samples,
        };
        budget.scratch(&mut self.staging, self.row_samples, "a row of JPEG samples")?;
        self.enlarged.resize_with(self.planes.len(), || (Enlargement::None, Buffer::default()));
        for (plane, (enlargement, row)) in self.planes.iter().zip(&mut self.enlarged) {
            let ratio = |own: usize, most: usize| most.is_multiple_of(own).then_some(most / own);
            *enlargement = match (ratio(plane.units.0, self.most_units.0), ratio(plane.units.1, self.most_units.1)) {
                (Some(1), Some(1)) => Enlargement::None,
                _ if frame.process == Process::Lossless => Enlargement::Repeat,
                (Some(2), Some(1)) if plane.width > 2 => Enlargement::Across,
                (Some(2), Some(2)) if plane.width > 2 => Enlargement::Both,
                (Some(1), Some(2)) => Enlargement::Down,
                _ => Enlargement::Repeat,
            };
            if *enlargement != Enlargement::None {
                budget.scratch(row, usize::from(frame.width) + 1, "a row of JPEG samples")?;
            }
        }
        Ok(())
    }

    /// Makes the caller's row `row`, for which the planes must hold the samples.
    pub fn put(&mut self, row: usize, out: &mut [u8]) {
        let (planes, most_units, kernels) = (&self.planes[..], self.most_units, &self.kernels);
        kernels.put_row(out, &mut self.staging[..self.row_samples], |out| match self.selection {
            Selection::Reshaped(samples) => reshape(planes, row * samples, out),
            Selection::Left(RowForm::DataUnits { across, down }, _) => {
                gather_data_units(planes, most_units, (across, down), row, out);
            }
            Selection::Left(form, width) => {
                for (plane, (enlargement, enlarged)) in planes.iter().zip(&mut self.enlarged) {
                    enlarge(plane, *enlargement, most_units, (width, row), enlarged);
                }
                let component = |index: usize| match &self.enlarged[index] {
                    (Enlargement::None, _) => &planes[index].row(row)[..width],
                    (_, enlarged) => &enlarged[..width],
                };
                if form == RowForm::Rgb {
                    kernels.to_rgb(from_fn(component), out);
                } else {
                    interleave(planes.len(), component, out);
                }
            }
        });
    }
}

fn enlarge<T: Sample>(
    plane: &Plane<T>,
    enlargement: Enlargement,
    most_units: (usize, usize),
    (width, row): (usize, usize),
    out: &mut [T],
) {
    if enlargement == Enlargement::None {
        return;
    }
    let own_row = row * plane.units.1 / most_units.1;
    let is_upper = row.is_multiple_of(2);
    let neighbour = if is_upper { own_row.saturating_sub(1) } else { (own_row + 1).min(plane.height - 1) };
    let (near, far) = (&plane.row(own_row)[..plane.width], plane.row(neighbour));
    vectorized(
        #[inline(always)]
        || match enlargement {
            Enlargement::Across => plain::widen(near, near, [4, 8], out),
            Enlargement::Both => plain::widen(near, far, [8, 7], out),
            Enlargement::Down => plain::between(near, far, if is_upper { 1 } else { 2 }, out),
            Enlargement::None | Enlargement::Repeat => {
                for (column, sample) in (0u32..).zip(&mut out[..width]) {
                    *sample = near[(column * plane.units.0 as u32 / most_units.0 as u32) as usize];
                }
            }
        },
    );
}

fn interleave<'a, T: Sample>(count: usize, component: impl Fn(usize) -> &'a [T], out: &mut [T]) {
    vectorized(
        #[inline(always)]
        || match count {
            1 => out.copy_from_slice(component(0)),
            2 => plain::interleave::<T, 2>(from_fn(component), out),
            3 => plain::interleave::<T, 3>(from_fn(component), out),
            4 => plain::interleave::<T, 4>(from_fn(component), out),
            _ => {
                for index in 0..count {
                    out.chunks_mut(count).zip(component(index)).for_each(|(pixel, &sample)| pixel[index] = sample);
                }
            }
        },
    );
}

/// Gives the samples of a frame without subsampling in the order of coding, from number `start` on.
fn reshape<T: Sample>(planes: &[Plane<T>], start: usize, out: &mut [T]) {
    let (count, pixels) = (planes.len(), out.len() / planes.len());
    if start.is_multiple_of(count) && out.len().is_multiple_of(count) {
        return interleave(count, |index| &planes[index].starting_at(0)[start / count..][..pixels], out);
    }
    for (number, sample) in (start..).zip(out) {
        *sample = planes[number % count].starting_at(0)[number / count];
    }
}

/// Makes one row of data units. Where the frame is sampled otherwise than they are, each takes the nearest samples.
fn gather_data_units<T: Sample>(
    planes: &[Plane<T>],
    most_units: (usize, usize),
    (across, down): (usize, usize),
    row: usize,
    out: &mut [T],
) {
    if planes.iter().map(|plane| plane.units).eq([(across, down), (1, 1), (1, 1)]) {
        let (luma, chroma) = (|line| planes[0].row(row * down + line), [planes[1].row(row), planes[2].row(row)]);
        match (across, down) {
            (2, 1) => return gather_pairs::<T, 1, 4>(from_fn(luma), chroma, out),
            (2, 2) => return gather_pairs::<T, 2, 6>(from_fn(luma), chroma, out),
            _ => {}
        }
    }
    let luma = (0..across * down).map(|place| (0, place % across, place / across));
    for (place, (component, column, line)) in luma.chain([(1, 0, 0), (2, 0, 0)]).enumerate() {
        let plane = &planes[component];
        let own_row = (row * down + line) * plane.units.1 / most_units.1;
        let samples = plane.row(own_row.min(plane.padded_height - 1));
        for (index, unit) in out.chunks_mut(across * down + 2).enumerate() {
            unit[place] = samples[((index * across + column) * plane.units.0 / most_units.0).min(plane.stride - 1)];
        }
    }
}

/// Makes data units that are two pixels wide and have `SIZE` samples.
fn gather_pairs<T: Sample, const DOWN: usize, const SIZE: usize>(luma: [&[T]; DOWN], chroma: [&[T]; 2], out: &mut [T]) {
    let units = out.as_chunks_mut::<SIZE>().0;
    let luma = luma.map(|row| &row.as_chunks::<2>().0[..units.len()]);
    let chroma = chroma.map(|row| &row[..units.len()]);
    for (index, unit) in units.iter_mut().enumerate() {
        for (pair, row) in unit.as_chunks_mut().0.iter_mut().zip(luma) {
            *pair = row[index];
        }
        (unit[SIZE - 2], unit[SIZE - 1]) = (chroma[0][index], chroma[1][index]);
    }
}
