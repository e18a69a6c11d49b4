//! YCbCr with cosited chroma, the only kind that TIFF/EP allows (ISO 12234-2, 5.2.32).
//!
//! The image writer averages the chroma of each data unit, which sites it at the unit's centre. To get cosited chroma,
//! this module gives every pixel of a unit the same value: a triangle filter centred on the unit's first pixel.

use crate::limits::{Budget, Buffer};
use crate::{Layout, Result};

/// The shares of red, green and blue in luma (ITU-R BT.601).
pub(super) const LUMA_PER_THOUSAND: [u32; 3] = [299, 587, 114];

/// Converts pixels in place to YCbCr without headroom.
pub(super) fn from_rgb(samples: &mut [u16], bits: u16) {
    let [red_share, green_share, blue_share] = LUMA_PER_THOUSAND.map(|share| share as f32 / 1000.0);
    let (top, middle) = (((1u32 << bits) - 1) as f32, (1u32 << (bits - 1)) as f32);
    let (blue_scale, red_scale) = (0.5 / (1.0 - blue_share), 0.5 / (1.0 - red_share));
    for pixel in samples.chunks_exact_mut(3) {
        let [red, green, blue] = [pixel[0], pixel[1], pixel[2]].map(f32::from);
        let luma = red_share * red + green_share * green + blue_share * blue;
        let converted = [luma, middle + (blue - luma) * blue_scale, middle + (red - luma) * red_scale];
        pixel.copy_from_slice(&converted.map(|value| (value + 0.5).min(top) as u16));
    }
}

/// Buffers the image rows of one row of data units. The subsampling divides the image's size.
pub(super) struct Cositing {
    across: usize,
    down: usize,
    rows: Buffer<u16>,
    line: usize,
    /// The weighted Cb and Cr of each unit and the sum of the weights, for this row of units and for the next.
    sums: Buffer<[[u32; 3]; 2]>,
}

impl Cositing {
    pub fn new(given: &Layout, (across, down): (u16, u16), budget: &Budget) -> Result<Self> {
        let (width, across, down) = (given.width as usize, usize::from(across), usize::from(down));
        let rows = budget.zeroed(width.saturating_mul(3 * down), "rows to subsample")?;
        Ok(Self { across, down, rows, line: 0, sums: budget.zeroed(width / across, "chroma to subsample")? })
    }

    /// Adds a row. Once a row of data units is complete, returns its image rows with their chroma filtered.
    pub fn push(&mut self, row: &[u16]) -> Option<&[u16]> {
        let Self { across, down, line, .. } = *self;
        self.rows[line * row.len()..][..row.len()].copy_from_slice(row);
        for (site, sums) in (0..).step_by(across).zip(self.sums.iter_mut()) {
            let mut filtered = [0; 3];
            for x in usize::saturating_sub(site, across - 1)..site + across {
                let weight = (across - x.abs_diff(site)) as u32;
                filtered[0] += weight * u32::from(row[3 * x + 1]);
                filtered[1] += weight * u32::from(row[3 * x + 2]);
                filtered[2] += weight;
            }
            for (sum, weight) in sums.iter_mut().zip([down - line, line]) {
                sum.iter_mut().zip(filtered).for_each(|(total, part)| *total += weight as u32 * part);
            }
        }
        self.line = (line + 1) % down;
        if self.line != 0 {
            return None;
        }
        for (unit, sums) in self.sums.iter_mut().enumerate() {
            let [[blue, red, weight], next] = *sums;
            let chroma = [blue, red].map(|sum| ((sum + weight / 2) / weight) as u16);
            *sums = [next, [0; 3]];
            for row in self.rows.chunks_exact_mut(row.len()) {
                let pixels = row[3 * across * unit..][..3 * across].chunks_exact_mut(3);
                pixels.for_each(|pixel| pixel[1..].copy_from_slice(&chroma));
            }
        }
        Some(&self.rows)
    }
}
