//! Filling a raster piece by piece: the work of the `get` routine.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::image::{TIFFRGBAImage, has_own_put};
use super::paint::{Rows, Target, paint};
use super::source::Source;
use crate::capi::libtiff::{Level, TIFF};
use crate::capi::pointer;
use crate::image::{Coding, Layout, Region, Ticket, Workers};
use crate::limits::Buffer;
use crate::{Error, ErrorKind, Result};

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

/// A rectangle of the image that lies within one segment, whose top left corner is `origin`.
struct Piece {
    origin: (u32, u32),
    columns: Range<u32>,
    rows: Range<u32>,
}

/// The decoded samples of a piece, plane after plane.
struct Samples {
    buffer: Buffer<u32>,
    plane_bytes: usize,
    rows: Rows,
}

impl Samples {
    fn planes(&self) -> [&[u8]; 4] {
        let bytes: &[u8] = bytemuck::cast_slice(&self.buffer);
        [0, 1, 2, 3].map(|plane| bytes.get(plane * self.plane_bytes..).unwrap_or_default())
    }
}

/// Conversions on other threads. They write to the caller's raster, so none may outlive the call.
struct Painters<'a> {
    workers: &'a Workers,
    busy: VecDeque<Ticket<Result<Buffer<u32>>>>,
}

impl Painters<'_> {
    /// Waits until at most `most` are left, and returns a buffer that has come free.
    fn wait(&mut self, most: usize) -> Result<Buffer<u32>> {
        let mut free = Buffer::default();
        while let Some(ticket) = (self.busy.len() > most).then(|| self.busy.pop_front()).flatten() {
            let lost = || Error::new(ErrorKind::Internal, "internal error: a thread failed to convert its rows");
            free = self.workers.wait(ticket).ok_or_else(lost)??;
        }
        Ok(free)
    }
}

impl Drop for Painters<'_> {
    fn drop(&mut self) {
        while self.wait(0).is_err() {}
    }
}

/// Whether an orientation has column 0 at the right, and row 0 at the bottom. libtiff never transposes.
fn corner(orientation: u16) -> Option<(bool, bool)> {
    (1..=8).contains(&orientation).then_some((matches!(orientation % 4, 2 | 3), matches!(orientation % 4, 3 | 0)))
}

/// One call's work.
struct Job<'a> {
    tif: &'a TIFF,
    source: &'a Source,
    coding: Arc<Coding>,
    /// The last segment that was reported as damaged, and how many were.
    damaged: (Option<(u32, u32)>, usize),
    stop_on_error: bool,
}

/// Fills a raster that is `width` wide with at most `height` rows, from the offsets in `*caller` on.
pub(super) unsafe fn fill(
    tif: &TIFF,
    caller: *mut TIFFRGBAImage,
    raster: *mut u32,
    width: u32,
    height: u32,
) -> Result<()> {
    let image = *unsafe { pointer::reference(caller, "the RGBA image") }?;
    let source = unsafe { image.source() }?;
    let span = |offset: i32, wanted: u32, size: u32, what: &str| match u32::try_from(offset) {
        Ok(start) if start < size => Ok(start..start + wanted.min(size - start)),
        _ => Err(Error::usage(format!("{what} is {offset}, but the image has {size}"))),
    };
    let columns = span(image.col_offset, width, source.layout.width, "the column offset")?;
    let rows = span(image.row_offset, height, source.layout.height, "the row offset")?;
    if columns.is_empty() || rows.is_empty() {
        return Ok(());
    }
    unsafe { pointer::slice(raster, 1, "the raster") }?;
    let (mirrored, inverted) = match (corner(image.orientation), corner(image.req_orientation)) {
        (Some(stored), Some(wanted)) => (stored.0 != wanted.0, stored.1 != wanted.1),
        _ => (false, false),
    };
    let place = |piece: &Piece| {
        let (x, line) = (piece.columns.start - columns.start, piece.rows.start - rows.start);
        let y = if inverted { rows.len() as u32 - 1 - line } else { line };
        let first_pixel = raster.wrapping_add(y as usize * width as usize + x as usize);
        let step = if inverted { -(width as isize) } else { width as isize };
        (x, y, Target { first_pixel, step, width: piece.columns.len(), height: piece.rows.len() })
    };

    let mut job = Job::new(tif, source, image.stoponerr != 0)?;
    let is_own = has_own_put(&image);
    // An I/O function of the program's may never return, and other threads would go on writing.
    let may_share =
        tif.workers.is_usable() && tif.client.is_descriptor() && columns.len() * rows.len() > 16 * SHARED_PIXELS;
    let (mut painters, mut buffer) = (Painters { workers: &tif.workers, busy: VecDeque::new() }, Buffer::default());
    for piece in job.pieces(columns.clone(), rows.clone(), is_own) {
        let (mut samples, (x, y, target)) = (job.read(&piece, buffer)?, place(&piece));
        buffer = if !is_own {
            unsafe { call_put(caller, source, &mut samples, (x, y), target) }?;
            samples.buffer
        } else if may_share && target.width * target.height >= SHARED_PIXELS {
            let converter = source.converter.clone();
            let work =
                move || unsafe { paint(&converter, samples.planes(), samples.rows, target) }.map(|()| samples.buffer);
            painters.busy.push_back(tif.workers.submit(work));
            painters.wait(2 * tif.workers.threads())?
        } else {
            unsafe { paint(&source.converter, samples.planes(), samples.rows, target) }?;
            samples.buffer
        };
    }
    painters.wait(0)?;
    if mirrored {
        let whole = place(&Piece { origin: (0, 0), columns: columns.clone(), rows: rows.clone() }).2;
        (0..whole.height).try_for_each(|y| unsafe { whole.row(y) }.map(<[u32]>::reverse))?;
    }
    Ok(())
}

impl<'a> Job<'a> {
    fn new(tif: &'a TIFF, source: &'a Source, stop_on_error: bool) -> Result<Self> {
        let coding = tif.display_coding()?;
        if source.reader.is_none() && coding.layout != source.layout {
            return Err(Error::usage("the current directory is not the one that TIFFRGBAImageBegin saw"));
        }
        Ok(Self { tif, source, coding, damaged: (None, 0), stop_on_error })
    }

    /// The pieces of a rectangle, in the order of their segments.
    fn pieces(&self, columns: Range<u32>, rows: Range<u32>, is_own_put: bool) -> impl Iterator<Item = Piece> + use<> {
        let layout = &self.source.layout;
        let (width, height) =
            if self.source.reader.is_some() { (layout.width, layout.height) } else { layout.segment_size() };
        let slice = match is_own_put {
            _ if self.source.reader.is_some() => STORED_PIECE_BYTES / layout.row_bytes(columns.len() as u32),
            true if self.coding.is_stored() => STORED_PIECE_BYTES / layout.row_bytes(width),
            true => CODED_PIECE_PIXELS / width as usize,
            false => FOREIGN_PIECE_BYTES / layout.row_bytes(width),
        };
        // Data units are at most four lines high.
        let slice = (slice as u32).max(1).next_multiple_of(4);
        cut(rows, height).flat_map(move |(top, rows)| {
            cut(columns.clone(), width).flat_map(move |(left, columns)| {
                cut(rows.start - top..rows.end - top, slice).map(move |(_, lines)| Piece {
                    origin: (left, top),
                    columns: columns.clone(),
                    rows: top + lines.start..top + lines.end,
                })
            })
        })
    }

    fn read(&mut self, piece: &Piece, mut buffer: Buffer<u32>) -> Result<Samples> {
        let (tif, Source { layout, converter, reader, .. }) = (self.tif, self.source);
        let budget = &tif.container.budget;
        if let Some(reader) = reader {
            let (width, height) = (piece.columns.len(), piece.rows.len());
            let region =
                Region { x: piece.columns.start, y: piece.rows.start, width: width as u32, height: height as u32 };
            let mut reader =
                reader.try_borrow_mut().map_err(|_| Error::usage("the RGBA image is being read already"))?;
            let outcome = reader.read(region, budget.scratch(&mut buffer, width * height, "converted rows")?);
            reader.take_warnings().into_iter().for_each(|warning| tif.messages.push(Level::Warning, warning));
            self.bear(piece, outcome)?;
            return Ok(Samples {
                buffer,
                plane_bytes: 0,
                rows: Rows { row_bytes: 4 * width, lines: 1, start: (0, 0) },
            });
        }
        let (index, lines) = (segment_at(layout, piece.origin), layout.rows_per_unit(0) as usize);
        let (top, row_bytes) = ((piece.rows.start - piece.origin.1) as usize, layout.shape(index).row_bytes);
        let size = ((top + piece.rows.len()).div_ceil(lines) - top / lines) * row_bytes;
        let plane_words = size.div_ceil(4);
        let words = budget.scratch(&mut buffer, plane_words.saturating_mul(converter.planes()), "decoded rows")?;
        for (plane, words) in (0..).zip(words.chunks_exact_mut(plane_words)) {
            let (index, out) =
                (index + plane * layout.segments_per_plane(), &mut bytemuck::cast_slice_mut(words)[..size]);
            let outcome = tif.read_samples(&self.coding, index, top / lines * row_bytes, out);
            self.bear(piece, outcome.map_err(|short| short.error))?;
        }
        let start = ((piece.columns.start - piece.origin.0) as usize, top % lines);
        Ok(Samples { buffer, plane_bytes: 4 * plane_words, rows: Rows { row_bytes, lines, start } })
    }

    /// Reports damage and goes on, unless the caller has asked to stop.
    fn bear(&mut self, piece: &Piece, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(error) if !self.stop_on_error && matches!(error.kind(), ErrorKind::Format | ErrorKind::Io) => {
                if self.damaged.0.replace(piece.origin) != Some(piece.origin) && self.damaged.1 < MOST_ERRORS {
                    self.damaged.1 += 1;
                    self.tif.messages.push(Level::Error, error);
                }
                Ok(())
            }
            other => other,
        }
    }
}

/// The parts of `range` within each multiple of `step`, each after that multiple.
fn cut(range: Range<u32>, step: u32) -> impl Iterator<Item = (u32, Range<u32>)> {
    let starts = (range.start - range.start % step..range.end).step_by(step as usize);
    starts.map(move |start| (start, start.max(range.start)..start.saturating_add(step).min(range.end)))
}

fn segment_at(layout: &Layout, (x, y): (u32, u32)) -> u32 {
    let (width, height) = layout.segment_size();
    y / height * layout.grid().0 + x / width
}

/// Hands a piece to the program's `put` as libtiff would: from the byte or data unit that holds its first pixel.
unsafe fn call_put(
    caller: *mut TIFFRGBAImage,
    source: &Source,
    samples: &mut Samples,
    (x, y): (u32, u32),
    target: Target,
) -> Result<()> {
    let (layout, (column, line)) = (&source.layout, samples.rows.start);
    let group = if layout.bits < 8 { 8 / usize::from(layout.bits) } else { layout.subsampling.0.into() };
    let skipped = super::image::span_bytes(layout, column - column % group);
    let row_pixels = if source.reader.is_some() { target.width } else { layout.segment_size().0 as usize };
    let skew =
        |pixels: isize| i32::try_from(pixels).map_err(|_| Error::limit("the rows are too wide for a put routine"));
    let (from_skew, to_skew) =
        (skew((row_pixels - target.width) as isize)?, skew(target.step - target.width as isize)?);
    let (first, planes) = (samples.buffer.as_mut_ptr().cast::<u8>().wrapping_add(skipped), source.converter.planes());
    let plane = |plane: usize| {
        if plane < planes { first.wrapping_add(plane * samples.plane_bytes) } else { std::ptr::null_mut() }
    };
    let (width, height, out) = (target.width as u32, target.height as u32, target.first_pixel);
    let put = unsafe { pointer::reference(caller, "the RGBA image") }?.put;
    let outer = source.phase.replace((column % group, line));
    unsafe {
        match (layout.planes(), put.contig, put.separate) {
            (1, Some(put), _) => put(caller, out, x, y, width, height, from_skew, to_skew, first),
            (_, _, Some(put)) => {
                let [r, g, b, a] = if planes < 3 { [0, 0, 0, 1] } else { [0, 1, 2, 3] }.map(plane);
                put(caller, out, x, y, width, height, from_skew, to_skew, r, g, b, a);
            }
            _ => return Err(Error::usage("the RGBA image has no put routine")),
        }
    }
    source.phase.set(outer);
    Ok(())
}
