//! Subsampled chroma at full size, interpolated between the sites that YCbCrPositioning gives (TIFF 6.0 section 21).

use super::Description;
use super::band::{Band, NumberRows};
use super::numbers::Loader;
use super::run::Run;
use crate::{Result, tags};

/// Works on rows in which each unit's chroma is repeated for all its pixels.
pub(super) struct ChromaUpsampler {
    across: ChromaAxis,
    down: ChromaAxis,
    luma: NumberRows,
    /// The rows of the chroma above and below.
    sites: [NumberRows; 2],
}

#[derive(Clone, Copy)]
struct ChromaAxis {
    /// The base-2 logarithm of the pixels in a unit.
    shift: u32,
    /// The distance from a unit's first pixel to its chroma site, in half pixels.
    offset: usize,
    pixels: usize,
}

impl ChromaAxis {
    /// Gives a pixel in each of the two units whose sites surround `position`, and the weight of the second.
    #[inline(always)]
    fn neighbours(self, position: usize) -> ([usize; 2], f32) {
        let halves = (2 * position).saturating_sub(self.offset);
        let (unit, period) = (halves >> (self.shift + 1), 2 << self.shift);
        let next = ((unit + 1) << self.shift).min(self.pixels - 1);
        ([unit << self.shift, next], (halves & (period - 1)) as f32 / period as f32)
    }
}

impl ChromaUpsampler {
    /// The largest distance from a pixel to a sample that its chroma depends on.
    pub const REACH: u32 = 6;

    pub fn new(description: &Description, (width, height): (u32, u32)) -> Self {
        let cosited = description.directory.integer(tags::YCBCR_POSITIONING) == Some(2);
        let axis = |step: u16, pixels: u32| ChromaAxis {
            shift: step.ilog2(),
            offset: if cosited { 0 } else { usize::from(step - 1) },
            pixels: pixels as usize,
        };
        let rows = || NumberRows::new(1, 3, description.budget);
        let (across, down) = description.subsampling;
        Self { across: axis(across, width), down: axis(down, height), luma: rows(), sites: [rows(), rows()] }
    }

    pub fn prepare(&mut self, band: &Band, loader: &mut Loader, y: usize) -> Result<()> {
        self.luma.load(band, loader, y)?;
        let mut sites = self.sites.iter_mut().zip(self.down.neighbours(y).0);
        sites.try_for_each(|(rows, y)| rows.load(band, loader, y).map(drop))
    }

    /// Fills the three runs for `count` pixels from column `left` of the prepared row `y`.
    pub fn load(&self, left: usize, y: usize, count: usize, runs: &mut [Run]) {
        let ([upper, lower], downward) = self.down.neighbours(y);
        let [luma, upper, lower]: [&[[f32; 3]]; 3] =
            [self.luma.row(y), self.sites[0].row(upper), self.sites[1].row(lower)].map(|row| row.as_chunks().0);
        let mix = |from: f32, to: f32, share: f32| from + (to - from) * share;
        for (index, x) in (left..left + count).enumerate() {
            let (columns, rightward) = self.across.neighbours(x);
            let [near, far] = columns.map(|column| column - self.luma.left());
            runs[0][index] = luma[x - self.luma.left()][0];
            for sample in 1..3 {
                let along = |row: &[[f32; 3]]| mix(row[near][sample], row[far][sample], rightward);
                runs[sample][index] = mix(along(upper), along(lower), downward);
            }
        }
    }
}
