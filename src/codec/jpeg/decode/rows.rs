//! Builds the caller's rows from the planes of the components.

use std::array::from_fn;

use crate::Result;
use crate::codec::jpeg::kernels::{JpegSample, Kernels, plain, vectorized};
use crate::codec::jpeg::planes::ComponentPlane;
use crate::codec::jpeg::{Frame, Process, RowForm};
use crate::limits::{Budget, Buffer};

/// How a subsampled component gets its full size. libjpeg interpolates only where it doubles.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Upsampling {
    None,
    Across,
    Down,
    Both,
    Repeat,
}

/// What the caller's rows take from a frame.
#[derive(Clone, Copy)]
pub(super) enum Selection {
    /// Each row takes this many pixels from the left of the frame's row.
    Left(RowForm, usize),
    /// Each row takes the next so many samples, regardless of the frame's rows and pixels.
    Reshaped(usize),
}

pub(super) struct RowBuilder<K: Kernels> {
    pub kernels: K,
    pub planes: Vec<ComponentPlane<K::JpegSample>>,
    selection: Selection,
    /// The frame's largest sampling factors.
    max_units: (usize, usize),
    /// For each component, how it is upsampled, and room for one upsampled row.
    upsampled: Vec<(Upsampling, Buffer<K::JpegSample>)>,
    staging: Buffer<K::JpegSample>,
    /// A row of RGB on its way from YCCK to inks.
    complements: Buffer<K::JpegSample>,
    row_samples: usize,
}

impl<K: Kernels + Default> Default for RowBuilder<K> {
    fn default() -> Self {
        Self {
            kernels: K::default(),
            planes: Vec::new(),
            selection: Selection::Reshaped(0),
            max_units: (1, 1),
            upsampled: Vec::new(),
            staging: Buffer::default(),
            complements: Buffer::default(),
            row_samples: 0,
        }
    }
}

impl<K: Kernels> RowBuilder<K> {
    pub fn prepare(&mut self, frame: &Frame, selection: Selection, mcu_rows: usize, budget: &Budget) -> Result<()> {
        ComponentPlane::prepare_all(&mut self.planes, frame, mcu_rows, budget)?;
        (self.selection, self.max_units) = (selection, frame.max_units());
        self.row_samples = match selection {
            Selection::Left(form, width) => form.row_samples(width, self.planes.len()),
            Selection::Reshaped(samples) => samples,
        };
        budget.scratch(&mut self.staging, self.row_samples, "a row of JPEG samples")?;
        if let Selection::Left(RowForm::Inks, width) = selection {
            budget.scratch(&mut self.complements, 3 * width, "a row of JPEG samples")?;
        }
        self.upsampled.resize_with(self.planes.len(), || (Upsampling::None, Buffer::default()));
        for (plane, (upsampling, row)) in self.planes.iter().zip(&mut self.upsampled) {
            let ratio = |own: usize, most: usize| most.is_multiple_of(own).then_some(most / own);
            *upsampling = match (ratio(plane.units.0, self.max_units.0), ratio(plane.units.1, self.max_units.1)) {
                (Some(1), Some(1)) => Upsampling::None,
                _ if frame.process == Process::Lossless => Upsampling::Repeat,
                (Some(2), Some(1)) if plane.width > 2 => Upsampling::Across,
                (Some(2), Some(2)) if plane.width > 2 => Upsampling::Both,
                (Some(1), Some(2)) => Upsampling::Down,
                _ => Upsampling::Repeat,
            };
            if *upsampling != Upsampling::None {
                budget.scratch(row, usize::from(frame.width) + 1, "a row of JPEG samples")?;
            }
        }
        Ok(())
    }

    /// Makes the caller's row `row`, for which the planes must hold the samples.
    pub fn put(&mut self, row: usize, out: &mut [u8]) {
        let (planes, max_units, kernels) = (&self.planes[..], self.max_units, &self.kernels);
        kernels.put_row(out, &mut self.staging[..self.row_samples], |out| match self.selection {
            Selection::Reshaped(samples) => reshape(planes, row * samples, out),
            Selection::Left(RowForm::DataUnits { across, down }, _) => {
                gather_data_units(planes, max_units, (across, down), row, out);
            }
            Selection::Left(form, width) => {
                for (plane, (upsampling, upsampled)) in planes.iter().zip(&mut self.upsampled) {
                    upsample(plane, *upsampling, max_units, (width, row), upsampled);
                }
                let component = |index: usize| match &self.upsampled[index] {
                    (Upsampling::None, _) => &planes[index].row(row)[..width],
                    (_, upsampled) => &upsampled[..width],
                };
                match form {
                    RowForm::Rgb => kernels.to_rgb(from_fn(component), out),
                    RowForm::Inks => {
                        let rgb = &mut self.complements[..3 * width];
                        kernels.to_rgb(from_fn(component), rgb);
                        complement(rgb, component(3), (1 << kernels.precision()) - 1, out);
                    }
                    _ => interleave(planes.len(), component, out),
                }
            }
        });
    }
}

fn upsample<T: JpegSample>(
    plane: &ComponentPlane<T>,
    upsampling: Upsampling,
    max_units: (usize, usize),
    (width, row): (usize, usize),
    out: &mut [T],
) {
    if upsampling == Upsampling::None {
        return;
    }
    let own_row = row * plane.units.1 / max_units.1;
    let is_upper = row.is_multiple_of(2);
    let neighbour = if is_upper { own_row.saturating_sub(1) } else { (own_row + 1).min(plane.height - 1) };
    let (near, far) = (&plane.row(own_row)[..plane.width], plane.row(neighbour));
    vectorized(
        #[inline(always)]
        || match upsampling {
            Upsampling::Across => plain::upsample_across(near, near, [4, 8], out),
            Upsampling::Both => plain::upsample_across(near, far, [8, 7], out),
            Upsampling::Down => plain::upsample_down(near, far, if is_upper { 1 } else { 2 }, out),
            Upsampling::None | Upsampling::Repeat => {
                for (column, sample) in (0u32..).zip(&mut out[..width]) {
                    *sample = near[(column * plane.units.0 as u32 / max_units.0 as u32) as usize];
                }
            }
        },
    );
}

/// Makes CMYK of the RGB that YCCK gives and of its black. `top` is the largest value.
fn complement<T: JpegSample>(rgb: &[T], black: &[T], top: u32, out: &mut [T]) {
    for ((inks, rgb), &black) in out.as_chunks_mut().0.iter_mut().zip(rgb.as_chunks::<3>().0).zip(black) {
        let [cyan, magenta, yellow] = rgb.map(|light| T::truncate(top.saturating_sub(light.into())));
        *inks = [cyan, magenta, yellow, black];
    }
}

fn interleave<'a, T: JpegSample>(count: usize, component: impl Fn(usize) -> &'a [T], out: &mut [T]) {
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
fn reshape<T: JpegSample>(planes: &[ComponentPlane<T>], start: usize, out: &mut [T]) {
    let (count, pixels) = (planes.len(), out.len() / planes.len());
    if start.is_multiple_of(count) && out.len().is_multiple_of(count) {
        return interleave(count, |index| &planes[index].starting_at(0)[start / count..][..pixels], out);
    }
    for (number, sample) in (start..).zip(out) {
        *sample = planes[number % count].starting_at(0)[number / count];
    }
}

/// Makes one row of data units. If the frame has other sampling factors, each unit takes the nearest samples.
fn gather_data_units<T: JpegSample>(
    planes: &[ComponentPlane<T>],
    max_units: (usize, usize),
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
        let own_row = (row * down + line) * plane.units.1 / max_units.1;
        let samples = plane.row(own_row.min(plane.padded_height - 1));
        for (index, unit) in out.chunks_mut(across * down + 2).enumerate() {
            unit[place] = samples[((index * across + column) * plane.units.0 / max_units.0).min(plane.stride - 1)];
        }
    }
}

/// Makes data units that are two pixels wide and have `SIZE` samples.
fn gather_pairs<T: JpegSample, const DOWN: usize, const SIZE: usize>(
    luma: [&[T]; DOWN],
    chroma: [&[T]; 2],
    out: &mut [T],
) {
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
