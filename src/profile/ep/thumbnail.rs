//! Makes the thumbnail as the main image's rows go by, so that the file is never read back.
//!
//! The rows are averaged into a small image of their own kind, which is then shown as any page is. Each site of a colour
//! filter array is averaged apart, which leaves a small mosaic with one whole pattern for each pixel of the thumbnail.

use super::{CfaPattern, placement, plan};
use crate::io::Memory;
use crate::limits::{Budget, Buffer};
use crate::sample::pack;
use crate::tags::{self, Photometric};
use crate::{Channels, Depth, Directory, Layout, PixelFormat, Rational, Result, Threads, WriteOptions, Writer};

/// How the columns, or the rows, of the image fall into those of the small one.
#[derive(Clone, Copy)]
struct Axis {
    period: usize,
    /// The whole patterns of the image.
    patterns: usize,
    /// The pixels of the thumbnail.
    size: usize,
}

impl Axis {
    fn len(self) -> usize {
        self.size * self.period
    }

    /// The first of the image's patterns that fall into `pixel` of the thumbnail.
    fn start(self, pixel: usize) -> usize {
        (pixel as u64 * self.patterns as u64).div_ceil(self.size as u64) as usize
    }

    fn count(self, pixel: usize) -> u64 {
        (self.start(pixel + 1) - self.start(pixel)) as u64
    }
}

pub(super) struct Thumbnail {
    /// The tags of the small image.
    directory: Directory,
    across: Axis,
    down: Axis,
    samples: usize,
    bits: u16,
    sums: Buffer<u64>,
    budget: Budget,
}

impl Thumbnail {
    pub fn new(given: &Layout, main: &Directory, camera: &Directory, longest: u32, budget: &Budget) -> Result<Self> {
        let pattern = if given.photometric == Photometric::CFA { CfaPattern::from_directory(main)? } else { None };
        let (columns, rows) = pattern.map_or((1, 1), |pattern| (pattern.columns().into(), pattern.rows().into()));
        let period = u32::max(columns, rows);
        let scale = (f64::from(longest) / f64::from(given.width.max(given.height))).min(1.0 / f64::from(period));
        let axis = |length: u32, period: u32| {
            let period = period.min(length);
            let size = ((f64::from(length) * scale).round() as u32).clamp(1, length / period);
            Axis { period: period as usize, patterns: (length / period) as usize, size: size as usize }
        };
        let (across, down) = (axis(given.width, columns), axis(given.height, rows));

        let mut directory = main.clone();
        placement::retain(&mut directory, |tag| placement::describes_image(tag) && !placement::describes_storage(tag));
        for tag in placement::INHERITED {
            placement::transfer(tag, if main.contains(tag) { main } else { camera }, &mut directory);
        }
        directory
            .set(tags::IMAGE_WIDTH, across.len() as u32)
            .set(tags::IMAGE_LENGTH, down.len() as u32)
            .set(tags::PHOTOMETRIC_INTERPRETATION, given.photometric.0);
        if given.photometric == Photometric::YCBCR {
            directory.set(tags::YCBCR_SUBSAMPLING, [1u16, 1]);
        } else {
            directory.remove(tags::REFERENCE_BLACK_WHITE);
        }
        let samples = usize::from(given.samples);
        let sums = budget.zeroed((across.len() * samples).saturating_mul(down.len()), "the thumbnail")?;
        Ok(Self { directory, across, down, samples, bits: given.bits, sums, budget: budget.clone() })
    }

    pub fn add_row(&mut self, y: u32, row: &[u16]) {
        let Self { across, down, samples, .. } = *self;
        let (pattern, phase) = (y as usize / down.period, y as usize % down.period);
        if pattern >= down.patterns {
            return;
        }
        let line = (pattern as u64 * down.size as u64 / down.patterns as u64) as usize * down.period + phase;
        let step = across.period * samples;
        let sums = &mut self.sums[line * across.size * step..][..across.size * step];
        for (pixel, sums) in sums.chunks_exact_mut(step).enumerate() {
            let sites = &row[across.start(pixel) * step..across.start(pixel + 1) * step];
            for (site, sum) in sums.iter_mut().enumerate() {
                *sum += sites[site..].iter().step_by(step).copied().map(u64::from).sum::<u64>();
            }
        }
    }

    /// The thumbnail's tags and pixels.
    pub fn finish(mut self) -> Result<(Directory, Vec<u8>)> {
        let small = self.means()?;
        let is_gray = self.directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::MIN_IS_BLACK.0);
        let (shown, photometric, channels) = match (!is_gray).then(|| self.show(&small, Channels::Rgb)) {
            Some(Ok(shown)) => (shown, Photometric::RGB, 3),
            Some(Err(error)) if self.samples > 1 => return Err(error),
            // Also a mosaic whose filters do not make a colour picture.
            _ => {
                self.directory.set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::MIN_IS_BLACK);
                (self.show(&small, Channels::Gray)?, Photometric::MIN_IS_BLACK, 1)
            }
        };
        let Self { across, down, .. } = self;
        let middle = |axis: Axis| (0..axis.size).map(move |pixel| pixel * axis.period + axis.period / 2);
        let places = middle(down).flat_map(|y| middle(across).map(move |x| (y * across.len() + x) * channels));
        let pixels = places.flat_map(|at| &shown[at..at + channels]).copied().collect();

        let mut directory = plan::thumbnail(across.size as u32, down.size as u32, photometric);
        // Its pixels have the shape of the main image's.
        let resolution = |tag| self.directory.real(tag).filter(|&resolution| resolution > 0.0);
        let shape = resolution(tags::Y_RESOLUTION).zip(resolution(tags::X_RESOLUTION));
        if let Some(down) = shape.and_then(|(y, x)| Rational::approximate(72.0 * y / x)) {
            directory.set(tags::Y_RESOLUTION, down);
        }
        Ok((directory, pixels))
    }

    /// The rows of the small image.
    fn means(&mut self) -> Result<Buffer> {
        let Self { across, down, samples, bits, .. } = *self;
        let length = across.len() * samples;
        let row_bytes = (length * usize::from(bits)).div_ceil(8);
        let mut small = self.budget.zeroed(row_bytes * down.len(), "the thumbnail")?;
        for (y, (sums, row)) in self.sums.chunks_exact_mut(length).zip(small.chunks_exact_mut(row_bytes)).enumerate() {
            for (pixel, sums) in sums.chunks_exact_mut(across.period * samples).enumerate() {
                let count = across.count(pixel) * down.count(y / down.period);
                sums.iter_mut().for_each(|sum| *sum = (*sum + count / 2) / count);
            }
            pack(&*sums, bits, row);
        }
        Ok(small)
    }

    fn show(&self, small: &[u8], channels: Channels) -> Result<Vec<u8>> {
        let options = WriteOptions { limits: *self.budget.limits(), threads: Threads::Count(1), ..Default::default() };
        let mut file = Writer::new(Memory::default(), &options)?;
        file.write_page(self.directory.clone(), &Default::default(), small)?;
        file.reader().page(0)?.pixels(PixelFormat::new(channels, Depth::U8))?.read_all()
    }
}
