//! The rows of a rotated picture. They are all made at once, and wait in memory or in a temporary file.

use crate::io::{Sink, Spool, read_fully};
use crate::limits::{Budget, Buffer};
use crate::{Region, Reshaper, Result};

/// Fills rows with a rectangle of the picture before its rotation, given their stride.
type Read<'a> = dyn FnMut(Region, &mut [u8], usize) -> Result<()> + 'a;

pub(super) struct Turned {
    /// It is gone once the rows are made.
    turner: Option<Reshaper>,
    band_height: u32,
    pixel_bytes: usize,
    rows: Spool,
}

impl Turned {
    pub fn new(turner: Reshaper, band_height: u32, pixel_bytes: usize) -> Self {
        Self { turner: Some(turner), band_height, pixel_bytes, rows: Spool::default() }
    }

    /// Fills `out` from `offset` bytes into the rotated picture.
    pub fn read(&mut self, offset: u64, out: &mut [u8], budget: &Budget, read: &mut Read) -> Result<()> {
        if let Some(mut turner) = self.turner.take() {
            let (region, mut buffer, mut end) = (turner.region(), Buffer::default(), 0);
            let (stride, bottom) = (self.pixel_bytes * region.width as usize, region.y + region.height);
            let mut keep = |row: &[u8]| {
                end += row.len() as u64;
                Ok(self.rows.write_at(end - row.len() as u64, row)?)
            };
            for y in (region.y..bottom).step_by(self.band_height as usize) {
                let height = self.band_height.min(bottom - y);
                let band = budget.scratch(&mut buffer, stride * height as usize, "a band of rows")?;
                read(Region { y, height, ..region }, band, stride)?;
                band.chunks(stride).try_for_each(|row| turner.push(row, &mut keep))?;
            }
        }
        read_fully(&self.rows, offset, out)?;
        Ok(())
    }
}
