//! The `put` routine, which converts one piece: the arguments of a program's own, and the work of the library's.

use super::paint::RowLayout;
use super::pieces::Piece;
use super::{Fill, RgbaSource};
use crate::image::Layout;
use crate::limits::Buffer;
use crate::{Error, Result};

/// The arguments for one call of the program's `put`.
pub(crate) struct PutCall {
    /// The piece's first pixel in the raster, as an index and as a column and a row.
    pub first_pixel: usize,
    pub position: (u32, u32),
    pub size: (u32, u32),
    /// The pixels to skip after each row of the samples, and of the raster.
    pub skews: (i32, i32),
    pub samples: Buffer<u32>,
    /// The byte offsets of red, green, blue and alpha among the samples. Chunky samples start at the first.
    pub planes: [Option<usize>; 4],
    /// What [`RgbaSource::phase`] must be during the call.
    pub phase: (usize, usize),
}

/// The bytes of a plane's row that hold its first `pixels`.
fn span_bytes(layout: &Layout, pixels: usize) -> usize {
    let (across, down) = (usize::from(layout.subsampling.0), usize::from(layout.subsampling.1));
    match layout.planes() {
        1 if (across, down) != (1, 1) => pixels.div_ceil(across) * (across * down + 2),
        planes => (pixels * usize::from(layout.samples / planes) * usize::from(layout.bits)).div_ceil(8),
    }
}

impl Fill<'_> {
    /// Decodes a piece for the program's `put`. As in libtiff, it starts at the byte or data unit of its first pixel.
    pub fn prepare_put(&mut self, piece: &Piece, buffer: Buffer<u32>) -> Result<PutCall> {
        let (samples, source) = (self.read(piece, buffer)?, self.source);
        let (layout, (column, line), width) = (&source.layout, samples.layout.start, piece.columns.len());
        let (x, from_top) = (piece.columns.start - self.columns.start, piece.rows.start - self.rows.start);
        let y = if self.is_inverted { self.rows.len() as u32 - 1 - from_top } else { from_top };

        let skew = |step: isize| {
            i32::try_from(step - width as isize).map_err(|_| Error::limit("the rows are too wide for a put routine"))
        };
        let sample_step = if source.reader.is_some() { width } else { layout.segment_size().0 as usize };
        let raster_step = if self.is_inverted { -(self.stride as isize) } else { self.stride as isize };

        let pixels_in_group = if layout.bits < 8 { 8 / usize::from(layout.bits) } else { layout.subsampling.0.into() };
        let (skipped, count) = (span_bytes(layout, column - column % pixels_in_group), source.converter.planes());
        // Gray is given as red, green and blue.
        let planes = if count < 3 { [0, 0, 0, 1] } else { [0, 1, 2, 3] };
        Ok(PutCall {
            first_pixel: y as usize * self.stride + x as usize,
            position: (x, y),
            size: (width as u32, piece.rows.len() as u32),
            skews: (skew(sample_step as isize)?, skew(raster_step)?),
            planes: planes.map(|plane| (plane < count).then_some(skipped + plane * samples.plane_bytes)),
            samples: samples.buffer,
            phase: (column % pixels_in_group, line),
        })
    }
}

/// The samples that a program passes on to the library's own `put`.
pub(crate) struct PutSamples<'a> {
    source: &'a RgbaSource,
    planes: [&'a [u8]; 4],
    layout: RowLayout,
}

impl<'a> PutSamples<'a> {
    /// `plane` gives the first bytes of red, green, blue or alpha, by its number. The size must not be empty.
    pub fn new(
        source: &'a RgbaSource,
        (width, height): (usize, usize),
        skew: i32,
        plane: impl Fn(usize, usize) -> Result<&'a [u8]>,
    ) -> Result<Self> {
        let step = width.checked_add_signed(skew as isize).ok_or_else(|| Error::usage("the skew is too small"))?;
        let (start, lines) = (source.phase.get(), source.layout.rows_per_unit(0) as usize);
        let layout = RowLayout { row_bytes: span_bytes(&source.layout, step), lines, start };
        let len = (start.1 + height - 1) / lines * layout.row_bytes + span_bytes(&source.layout, start.0 + width);
        let (mut planes, count) = ([&[][..]; 4], source.converter.planes());
        for (index, slice) in planes.iter_mut().enumerate().take(count) {
            // Of gray with alpha, the second plane is the last argument.
            *slice = plane(if (count, index) == (2, 1) { 3 } else { index }, len)?;
        }
        Ok(Self { source, planes, layout })
    }

    pub fn paint(&self, y: usize, out: &mut [u32]) {
        self.layout.paint(&self.source.converter, self.planes, y, out);
    }
}
