//! Resizes and turns rows as they go by.

use super::turn::Turner;
use super::{Geometry, Mapping};
use crate::color::PixelFormat;
use crate::image::Region;
use crate::limits::Budget;
use crate::sample::{PixelForm, Resampler};
use crate::tags::Orientation;
use crate::{Error, Limits, Result};

/// Applies a [`Geometry`] to decoded pixels. It takes the rows of its [`region`](Self::region), and gives the new rows.
///
/// Resizing holds a few rows. A rotation gives no row before it has the last, so a large picture waits in a temporary file.
///
/// ```
/// use ferrotiff::{DecodedPixel, Geometry, Reshaper, Rotation, pixel::Gray};
///
/// let (mut geometry, mut turned) = (Geometry::default(), Vec::new());
/// geometry.rotate = Some(Rotation::Clockwise);
/// let mut reshaper = Reshaper::new(&geometry, (2, 2), Gray::<u8>::FORMAT, 1, Default::default())?;
/// for row in [[1, 2], [3, 4]] {
///     reshaper.push(&row, &mut |row| Ok(turned.extend_from_slice(row)))?;
/// }
/// assert_eq!(turned, [3, 1, 4, 2]);
/// # Ok::<(), ferrotiff::Error>(())
/// ```
pub struct Reshaper {
    mapping: Mapping,
    row_bytes: usize,
    rows_left: u32,
    resampler: Option<Resampler>,
    turner: Turner,
}

impl Reshaper {
    /// Prepares for an upright picture of `size`, whose pixels have `channels` samples in `format`.
    pub fn new(
        geometry: &Geometry,
        size: (u32, u32),
        format: PixelFormat,
        channels: u16,
        limits: Limits,
    ) -> Result<Self> {
        if size.0 == 0 || size.1 == 0 || channels == 0 {
            return Err(Error::usage("the picture is empty"));
        }
        let mapping = Mapping::new(geometry, size, Orientation(1))?;
        Self::of(mapping, &PixelForm::decoded(format, channels), &Budget::new(limits))
    }

    pub(crate) fn of(mapping: Mapping, form: &PixelForm, budget: &Budget) -> Result<Self> {
        let Region { width, height, .. } = mapping.region;
        let resampler = mapping.resamples().then(|| Resampler::new((width, height), mapping.scaled, form, budget));
        Ok(Self {
            mapping,
            row_bytes: form.row_bytes(width),
            rows_left: height,
            resampler: resampler.transpose()?,
            turner: Turner::new(mapping.turn, mapping.scaled, form.pixel_bits(), budget)?,
        })
    }

    /// The rectangle of the picture whose rows it takes.
    pub fn region(&self) -> Region {
        self.mapping.region
    }

    /// The width and height of the result.
    pub fn size(&self) -> (u32, u32) {
        self.mapping.size()
    }

    /// Takes the next row of the region, and gives `sink` each new row that is then ready. The last call gives the rest.
    pub fn push(&mut self, row: &[u8], sink: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        if row.len() != self.row_bytes {
            return Err(Error::usage(format!("a row has {} bytes, not {}", row.len(), self.row_bytes)));
        }
        self.rows_left = self.rows_left.checked_sub(1).ok_or_else(|| Error::usage("all rows have been given"))?;
        match &mut self.resampler {
            Some(resampler) => resampler.push(row, &mut |row| self.turner.push(row, sink)),
            None => self.turner.push(row, sink),
        }
    }
}

impl std::fmt::Debug for Reshaper {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reshaper").field("region", &self.region()).field("size", &self.size()).finish_non_exhaustive()
    }
}
