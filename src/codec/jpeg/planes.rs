//! The samples of one component.

use bytemuck::Zeroable;

use super::Frame;
use crate::Result;
use crate::limits::{Budget, Buffer};

/// The latest rows of a component, padded to whole MCUs. It is a ring buffer: later rows replace earlier ones.
#[derive(Default)]
pub(super) struct ComponentPlane<T> {
    samples: Buffer<T>,
    /// The number of samples in a padded row.
    pub stride: usize,
    pub padded_height: usize,
    kept_rows: usize,
    /// The component's size without padding.
    pub width: usize,
    pub height: usize,
    /// The component's sampling factors.
    pub units: (usize, usize),
}

impl<T: Zeroable + Copy + Default> ComponentPlane<T> {
    /// Makes one plane for each component of `frame`, each with room for `mcu_rows` rows of MCUs.
    pub fn prepare_all(planes: &mut Vec<Self>, frame: &Frame, mcu_rows: usize, budget: &Budget) -> Result<()> {
        planes.resize_with(frame.components.len(), Self::default);
        for (index, plane) in planes.iter_mut().enumerate() {
            plane.units = frame.units(index);
            (plane.width, plane.height) = frame.component_size(index);
            let side = frame.unit_side();
            plane.padded_height = frame.mcu_count().1 * plane.units.1 * side;
            plane.reserve(frame.mcu_count().0 * plane.units.0 * side, mcu_rows * plane.units.1 * side, budget)?;
        }
        Ok(())
    }

    pub fn reserve(&mut self, stride: usize, rows: usize, budget: &Budget) -> Result<()> {
        (self.stride, self.kept_rows) = (stride, rows.max(1));
        budget.scratch(&mut self.samples, stride.saturating_mul(self.kept_rows), "JPEG samples").map(drop)
    }

    pub fn fill(&mut self, value: T) {
        self.samples[..self.stride * self.kept_rows].fill(value);
    }

    fn start(&self, row: usize) -> usize {
        row % self.kept_rows * self.stride
    }

    pub fn row(&self, row: usize) -> &[T] {
        &self.starting_at(row)[..self.stride]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [T] {
        let stride = self.stride;
        &mut self.starting_at_mut(row)[..stride]
    }

    /// The samples from the start of `row` to the end of its row of MCUs, or further.
    pub fn starting_at(&self, row: usize) -> &[T] {
        &self.samples[self.start(row)..]
    }

    pub fn starting_at_mut(&mut self, row: usize) -> &mut [T] {
        let start = self.start(row);
        &mut self.samples[start..]
    }

    /// The row above `row` (empty at the top) and `row` itself, in a plane that keeps all its rows.
    pub fn row_below(&mut self, row: usize) -> (&[T], &mut [T]) {
        let (earlier, rest) = self.samples.split_at_mut(row * self.stride);
        (&earlier[earlier.len().saturating_sub(self.stride)..], &mut rest[..self.stride])
    }

    /// Makes `row` a copy of the row above it.
    pub fn repeat_into(&mut self, row: usize) {
        let (from, to) = (self.start(row - 1), self.start(row));
        self.samples.copy_within(from..from + self.stride, to);
    }
}
