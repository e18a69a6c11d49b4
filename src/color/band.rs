//! A buffer of decoded rows that slides down a rectangle of a page, so that no row is decoded twice.

use std::ops::Range;

use super::numbers::Loader;
use super::staged::StagedSamples;
use crate::image::{Page, Region, RegionReader};
use crate::limits::{Budget, Buffer};
use crate::{Error, ErrorKind, Result};

/// Strips are read about this much at a time, which stays in the cache until it is converted.
const BAND_BYTES: usize = 256 << 10;
/// A row of tiles up to this size is read at once. Otherwise each tile would be decoded many times.
const LARGEST_TILE_ROW: usize = 256 << 20;

pub(super) struct Band {
    pub page: Page,
    pub reader: RegionReader,
    /// If this is set, rows come from it and not from `reader`.
    pub staged: Option<StagedSamples>,
    samples: Buffer,
    row_bytes: usize,
    columns: Range<u32>,
    rows: Range<u32>,
    /// The error in the data of these rows, if any. The samples that were lost to it are zero.
    pub damage: Option<Error>,
}

impl Band {
    pub fn new(page: &Page) -> Self {
        let (page, reader) = (page.clone(), page.reader());
        Self {
            page,
            reader,
            staged: None,
            samples: Buffer::default(),
            row_bytes: 0,
            columns: 0..0,
            rows: 0..0,
            damage: None,
        }
    }

    pub fn columns(&self) -> Range<usize> {
        self.columns.start as usize..self.columns.end as usize
    }

    /// One of the rows that [`Self::cover`] last loaded.
    pub fn row(&self, y: usize) -> &[u8] {
        &self.samples[(y - self.rows.start as usize) * self.row_bytes..][..self.row_bytes]
    }

    /// Loads `rows` if they are not held yet. It may read ahead as far as row `bottom`.
    pub fn cover(&mut self, columns: &Range<u32>, rows: Range<u32>, bottom: u32) -> Result<()> {
        let continues = self.columns == *columns && self.rows.contains(&rows.start);
        if continues && rows.end <= self.rows.end {
            return Ok(());
        }
        // Rows of a damaged band are not kept, or their error would be forgotten.
        let (layout, continues) = (self.page.layout(), continues && self.damage.is_none());
        let row_bytes = layout.row_bytes(columns.end - columns.start);
        let rows_in = |bytes: usize| u32::try_from(bytes / row_bytes).unwrap_or(u32::MAX);
        let end = if layout.is_tiled() && self.staged.is_none() {
            let tile_end = rows.end.checked_next_multiple_of(layout.segment_size().1).unwrap_or(u32::MAX);
            tile_end.min(rows.end.saturating_add(rows_in(LARGEST_TILE_ROW))).min(layout.height)
        } else {
            rows.end.saturating_add(rows_in(BAND_BYTES)).min(bottom)
        };
        let first_new = if continues { self.rows.end } else { rows.start };
        let kept_bytes = (first_new - rows.start) as usize * row_bytes;
        let kept = if continues { (rows.start - self.rows.start) as usize * row_bytes } else { 0 };
        let size = row_bytes.saturating_mul((end - rows.start) as usize);
        if self.samples.len() < size {
            let mut larger = self.page.container().budget.zeroed(size, "a band of rows")?;
            larger[..kept_bytes].copy_from_slice(&self.samples[kept..kept + kept_bytes]);
            self.samples = larger;
        } else {
            self.samples.copy_within(kept..kept + kept_bytes, 0);
        }
        self.rows = 0..0;
        let region =
            Region { x: columns.start, y: first_new, width: columns.end - columns.start, height: end - first_new };
        let rest = &mut self.samples[kept_bytes..size];
        let outcome = match &mut self.staged {
            Some(staged) => staged.read(region, rest, row_bytes),
            None => self.reader.read(region, rest, row_bytes),
        };
        self.damage = match outcome {
            Err(error) if error.kind() != ErrorKind::Format => return Err(error),
            outcome => outcome.err(),
        };
        (self.row_bytes, self.columns, self.rows) = (row_bytes, columns.clone(), rows.start..end);
        Ok(())
    }
}

/// The last few rows of a band as floats, for conversions that look at a pixel's neighbours.
pub(super) struct NumberRows {
    numbers: Buffer<f32>,
    /// The row that each slot holds.
    slots: Vec<Option<usize>>,
    samples: usize,
    columns: Range<usize>,
    budget: Budget,
}

impl NumberRows {
    pub fn new(rows: usize, samples: usize, budget: &Budget) -> Self {
        Self { numbers: Buffer::default(), slots: vec![None; rows], samples, columns: 0..0, budget: budget.clone() }
    }

    fn place(&self, y: usize) -> Range<usize> {
        let (len, slot) = (self.columns.len() * self.samples, y % self.slots.len());
        slot * len..(slot + 1) * len
    }

    /// Loads row `y` if it is not held yet, and returns its values only in that case.
    pub fn load(&mut self, band: &Band, loader: &mut Loader, y: usize) -> Result<Option<&mut [f32]>> {
        if self.columns != band.columns() {
            self.slots.fill(None);
            self.columns = 0..0;
            let len = band.columns().len().saturating_mul(self.samples * self.slots.len());
            self.budget.scratch(&mut self.numbers, len, "a band of rows")?;
            self.columns = band.columns();
        }
        let (place, slot) = (self.place(y), y % self.slots.len());
        if self.slots[slot].replace(y) == Some(y) {
            return Ok(None);
        }
        loader.load_row(band.row(y), &mut self.numbers[place.clone()]);
        Ok(Some(&mut self.numbers[place]))
    }

    /// A loaded row, from the band's first column.
    pub fn row(&self, y: usize) -> &[f32] {
        &self.numbers[self.place(y)]
    }

    /// The band's first column.
    pub fn left(&self) -> usize {
        self.columns.start
    }
}
