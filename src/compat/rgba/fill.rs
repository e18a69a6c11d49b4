//! Filling a raster piece by piece: the work of the `get` routine.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::RgbaSource;
use super::paint::{RowLayout, Samples, Unpainted};
use super::pieces::{Piece, pieces};
use super::source::display_coding;
use crate::compat::Handle;
use crate::image::{Coding, Region};
use crate::limits::Buffer;
use crate::{Error, ErrorKind, Result, sys};

/// Uncompressed samples are read this much at a time, so that they are still in the cache when they are converted.
const STORED_PIECE_BYTES: usize = 128 << 10;
/// Codecs are quickest on whole segments, so only one with more pixels than this is cut.
const CODED_PIECE_PIXELS: usize = 1 << 20;
/// A program's own `put` expects a call for each segment.
const FOREIGN_PIECE_BYTES: usize = 256 << 20;
/// Fewer pixels are not worth handing to another thread.
const SHARED_PIXELS: usize = 16 << 10;
/// More errors than this, from a call that goes on after them, tell nothing new.
const MOST_ERRORS: usize = 100;

/// Which part of the image goes into a raster, and which way round.
#[derive(Clone, Copy)]
pub(crate) struct Request {
    /// The first column and the first row to read.
    pub offset: (i32, i32),
    /// The raster's width and height. The image may be smaller.
    pub size: (u32, u32),
    /// The Orientation values of the image and of the raster.
    pub orientations: (u16, u16),
    pub stops_on_error: bool,
}

/// Whether an orientation has column 0 at the right, and row 0 at the bottom. libtiff never transposes.
fn corner(orientation: u16) -> Option<(bool, bool)> {
    (1..=8).contains(&orientation).then_some((matches!(orientation % 4, 2 | 3), matches!(orientation % 4, 3 | 0)))
}

/// The filling of one raster.
pub(crate) struct Fill<'a> {
    handle: &'a Handle,
    pub(super) source: &'a RgbaSource,
    coding: Arc<Coding>,
    pub(super) columns: Range<u32>,
    pub(super) rows: Range<u32>,
    /// The raster's width.
    pub(super) stride: usize,
    is_mirrored: bool,
    pub(super) is_inverted: bool,
    stops_on_error: bool,
    /// The last segment that was reported as damaged, and how many were.
    damaged: (Option<(u32, u32)>, usize),
}

impl<'a> Fill<'a> {
    /// `None` if the raster has no pixel to fill.
    pub fn new(handle: &'a Handle, source: &'a RgbaSource, request: Request) -> Result<Option<Self>> {
        let span = |offset: i32, wanted: u32, size: u32, what: &str| match u32::try_from(offset) {
            Ok(start) if start < size => Ok(start..start + wanted.min(size - start)),
            _ => Err(Error::usage(format!("{what} is {offset}, but the image has {size}"))),
        };
        let Request { offset, size, orientations, stops_on_error } = request;
        let columns = span(offset.0, size.0, source.layout.width, "the column offset")?;
        let rows = span(offset.1, size.1, source.layout.height, "the row offset")?;
        if columns.is_empty() || rows.is_empty() {
            return Ok(None);
        }
        let (is_mirrored, is_inverted) = match (corner(orientations.0), corner(orientations.1)) {
            (Some(stored), Some(wanted)) => (stored.0 != wanted.0, stored.1 != wanted.1),
            _ => (false, false),
        };
        let coding = display_coding(handle)?;
        if source.reader.is_none() && coding.layout != source.layout {
            return Err(Error::usage("the current directory is not the one that TIFFRGBAImageBegin saw"));
        }
        let (stride, damaged) = (size.0 as usize, (None, 0));
        Ok(Some(Self {
            handle,
            source,
            coding,
            columns,
            rows,
            stride,
            is_mirrored,
            is_inverted,
            stops_on_error,
            damaged,
        }))
    }

    /// How many pixels there are from the raster's first to the last that is filled.
    pub fn raster_len(&self) -> usize {
        (self.rows.len() - 1).saturating_mul(self.stride).saturating_add(self.columns.len())
    }

    /// The pieces to decode, for the library's own conversion or else for the program's `put`.
    pub fn pieces(&self, is_own_put: bool) -> impl Iterator<Item = Piece> + use<> {
        let (layout, is_converted) = (&self.source.layout, self.source.reader.is_some());
        let (width, height) = if is_converted { (layout.width, layout.height) } else { layout.segment_size() };
        let most_rows = match is_own_put {
            _ if is_converted => STORED_PIECE_BYTES / layout.row_bytes(self.columns.len() as u32),
            true if self.coding.is_stored() => STORED_PIECE_BYTES / layout.row_bytes(width),
            true => CODED_PIECE_PIXELS / width as usize,
            false => FOREIGN_PIECE_BYTES / layout.row_bytes(width),
        };
        // Data units are at most four lines high.
        pieces(
            (self.columns.clone(), self.rows.clone()),
            (width, height),
            (most_rows as u32).max(1).next_multiple_of(4),
        )
    }

    /// Fills `raster`, of [`Self::raster_len`] pixels, by the library's own conversion.
    pub fn paint(mut self, raster: &mut [u32]) -> Result<()> {
        let (workers, converter) = (self.handle.file.workers(), &self.source.converter);
        // An I/O function of the program's may never return, and other threads would go on writing.
        let may_share = workers.is_usable()
            && !self.handle.mode.has_callbacks
            && self.columns.len() * self.rows.len() > 16 * SHARED_PIXELS;
        let mut unpainted = Unpainted::new(raster, self.stride, self.columns.len(), self.is_inverted);
        sys::scope(|scope| {
            let lost = || Error::new(ErrorKind::Internal, "internal error: a thread failed to convert its rows");
            let wait = |ticket| Option::flatten(workers.wait(ticket)).ok_or_else(lost);
            let (mut buffer, mut busy) = (Buffer::default(), VecDeque::new());
            for piece in self.pieces(true) {
                let (samples, top) = (self.read(&piece, buffer)?, (piece.rows.start - self.rows.start) as usize);
                let rows = unpainted.take(top..top + piece.rows.len(), piece.columns.len());
                buffer = if may_share && piece.columns.len() * piece.rows.len() >= SHARED_PIXELS {
                    let rows: Vec<_> = rows.collect();
                    busy.push_back(workers.submit(scope.wrap(|| samples.paint(converter, rows.into_iter()))));
                    let oldest = (busy.len() > 2 * workers.threads()).then(|| busy.pop_front()).flatten();
                    oldest.map_or(Ok(Buffer::default()), wait)?
                } else {
                    samples.paint(converter, rows)
                };
            }
            busy.into_iter().try_for_each(|ticket| wait(ticket).map(drop))
        })?;
        self.mirror(raster);
        Ok(())
    }

    /// Reverses each row of the filled `raster`, if the two orientations call for that.
    pub fn mirror(&self, raster: &mut [u32]) {
        if self.is_mirrored {
            raster.chunks_mut(self.stride).for_each(|row| row[..self.columns.len()].reverse());
        }
    }

    /// Decodes a piece into `buffer`, which grows if need be.
    pub(super) fn read(&mut self, piece: &Piece, mut buffer: Buffer<u32>) -> Result<Samples> {
        let RgbaSource { layout, converter, reader, .. } = self.source;
        let (budget, width, height) = (&self.handle.container().budget, piece.columns.len(), piece.rows.len());
        if let Some(reader) = reader {
            let region =
                Region { x: piece.columns.start, y: piece.rows.start, width: width as u32, height: height as u32 };
            let mut reader =
                reader.try_borrow_mut().map_err(|_| Error::usage("the RGBA image is being read already"))?;
            let outcome = reader.read(region, budget.scratch(&mut buffer, width * height, "converted rows")?);
            reader.take_repairs().into_iter().for_each(|warning| self.handle.messages.repaired(warning));
            self.tolerate_damage(piece, outcome)?;
            let layout = RowLayout { row_bytes: 4 * width, lines: 1, start: (0, 0) };
            return Ok(Samples { buffer, plane_bytes: 0, layout });
        }
        let ((left, top), (segment_width, segment_height)) = (piece.origin, layout.segment_size());
        let index = top / segment_height * layout.grid().0 + left / segment_width;
        let (first_line, lines) = ((piece.rows.start - top) as usize, layout.rows_per_unit(0) as usize);
        let (first_row, row_bytes) = (first_line / lines, layout.shape(index).row_bytes);
        let size = ((first_line + height).div_ceil(lines) - first_row) * row_bytes;
        let plane_words = size.div_ceil(4);
        let words = budget.scratch(&mut buffer, plane_words.saturating_mul(converter.planes()), "decoded rows")?;
        for (plane, words) in (0..).zip(words.chunks_exact_mut(plane_words)) {
            let (index, out) = (index + plane * layout.segments_per_plane(), bytemuck::cast_slice_mut(words));
            let outcome =
                self.handle.image()?.read_samples(&self.coding, index, first_row * row_bytes, &mut out[..size]);
            self.tolerate_damage(piece, outcome)?;
        }
        let start = ((piece.columns.start - left) as usize, first_line % lines);
        Ok(Samples { buffer, plane_bytes: 4 * plane_words, layout: RowLayout { row_bytes, lines, start } })
    }

    /// Reports damage and goes on, unless the caller has asked to stop.
    fn tolerate_damage(&mut self, piece: &Piece, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(error) if !self.stops_on_error && matches!(error.kind(), ErrorKind::Format | ErrorKind::Io) => {
                if self.damaged.0.replace(piece.origin) != Some(piece.origin) && self.damaged.1 < MOST_ERRORS {
                    self.damaged.1 += 1;
                    self.handle.messages.fail(error);
                }
                Ok(())
            }
            other => other,
        }
    }
}
