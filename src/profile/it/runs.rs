//! LW and HC lines as runs, which are far fewer than their pixels.

use crate::codec::it::{RunCode, repeat_pixel};
use crate::image::Window;
use crate::limits::{Budget, Buffer};
use crate::{Error, ImageWriter, Page, Result, Warning, Warnings};

/// The runs of one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Runs<'a> {
    /// How many pixels each run has. They add up to the image's width.
    pub lengths: &'a [u32],
    /// One pixel for each run: a colour number in LW, a byte for each ink in HC.
    pub pixels: &'a [u8],
}

/// Reads the lines of an LW or HC image as they are stored. Lines that are asked for in order are decoded once.
pub struct RunReader {
    page: Page,
    code: RunCode,
    window: Window,
    /// The next line in the window's data, if it is positioned at one.
    next: Option<u32>,
    lengths: Buffer<u32>,
    pixels: Buffer,
    warnings: Warnings,
}

impl Page {
    /// A reader of the runs of a TIFF/IT LW or HC image.
    pub fn runs(&self) -> Result<RunReader> {
        let (layout, budget) = (self.layout(), &self.container().budget);
        let code = RunCode::of(&self.coding().setup)?;
        if layout.is_tiled() || layout.line_interleaved {
            return Err(Error::unsupported("runs are read only from strips of whole pixels, as TIFF/IT has them"));
        }
        let width = layout.width as usize;
        Ok(RunReader {
            page: self.clone(),
            code,
            window: Window::default(),
            next: None,
            lengths: budget.zeroed(width, "a line of runs")?,
            pixels: budget.zeroed(width.saturating_mul(code.pixel_bytes()), "a line of runs")?,
            warnings: Warnings::default(),
        })
    }
}

impl RunReader {
    /// The bytes of each run in [`Runs::pixels`].
    pub fn pixel_bytes(&self) -> usize {
        self.code.pixel_bytes()
    }

    /// The repairs that decoding needed since this was last asked.
    #[deprecated(note = "use `take_warnings` of the page or of its file")]
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.take_repairs()
    }

    /// The repairs that decoding needed since the last call, for code that passes them on to another file.
    pub(crate) fn take_repairs(&mut self) -> Vec<Warning> {
        self.warnings.take()
    }

    /// Reads the runs of line `y`. No run is empty, and neighbouring runs may have the same pixel.
    pub fn read_line(&mut self, y: u32) -> Result<Runs<'_>> {
        let Self { page, code, window, next, lengths, pixels, warnings } = self;
        let (layout, size) = (page.layout(), code.pixel_bytes());
        if y >= layout.height {
            return Err(Error::usage(format!("there is no line {y}: the image has {}", layout.height)));
        }
        let rows = layout.segment_size().1;
        let (strip, top) = (y / rows, y - y % rows);
        let locate = |error| page.coding().locate(strip, error);
        let first = next.take().filter(|&next| top < next && next <= y).unwrap_or(top);
        if first == top {
            let extent = page.extent(strip)?;
            if extent.is_absent() {
                return Err(locate(Error::format("it is not in the file: its offset or byte count is 0")));
            }
            window.reset(page.coding(), strip, extent, 0);
        }
        let (input, mut count) = (&mut window.over(page.container()), 0);
        for line in first..=y {
            count = 0;
            let keep = |length, pixel: &[u8]| {
                lengths[count] = length;
                pixels[count * size..][..size].copy_from_slice(pixel);
                count += 1;
            };
            let outcome = code.read_line(input, (line - top, layout.width), warnings, keep);
            page.log(warnings);
            outcome.map_err(locate)?;
        }
        *next = Some(y + 1);
        Ok(Runs { lengths: &lengths[..count], pixels: &pixels[..count * size] })
    }
}

impl ImageWriter {
    /// Takes the next row as runs. Empty runs are dropped, and equal neighbours joined.
    pub fn write_runs(&mut self, runs: Runs) -> Result<()> {
        let (layout, count) = (self.layout(), runs.lengths.len());
        let (width, size) = (layout.width, layout.row_bytes(1));
        let total: u64 = runs.lengths.iter().copied().map(u64::from).sum();
        if !layout.pixel_bits().is_multiple_of(8) {
            return Err(Error::usage(format!("runs need pixels of whole bytes, not {} bits", layout.pixel_bits())));
        } else if runs.pixels.len() != count.saturating_mul(size) {
            let given = runs.pixels.len();
            return Err(Error::usage(format!("{count} runs need {size} bytes of pixel each, but {given} were given")));
        } else if total != width.into() {
            return Err(Error::usage(format!("the runs have {total} pixels, but a line has {width}")));
        }
        let (mut row, mut at) = (Budget::default().zeroed(layout.row_bytes(width), "a row")?, 0);
        for (&length, pixel) in runs.lengths.iter().zip(runs.pixels.chunks(size)).filter(|(length, _)| **length > 0) {
            repeat_pixel(pixel, &mut row[at..][..length as usize * size]);
            at += length as usize * size;
        }
        self.write_rows(&row, row.len(), 1)
    }
}
