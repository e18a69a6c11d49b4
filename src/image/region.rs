//! Any rectangle of a page as rows of whole pixels, whatever its strips, tiles, planes and subsampling.

use std::ops::Range;

use super::arrange::Arrangement;
use super::read_ahead::SegmentRectangle;
use super::{Layout, Page, SegmentReader, Threads, Workers};
use crate::container::Number;
use crate::limits::Buffer;
use crate::tags::{self, FieldType, SampleFormat};
use crate::{Error, ErrorKind, Result, Warning, Warnings};

/// A larger segment is read in slices, which bounds memory and keeps progress moving.
const SLICE_BYTES: usize = 8 << 20;
/// Up to this many planes always get a segment reader each. More may have to share, since a reader holds a codec.
const FEW_READERS: usize = 8;
const MOST_READERS: usize = 256;
/// A shared reader decodes a segment from its start for each band of rows, which from this size on costs too much.
const LARGE_SEGMENT: usize = 64 << 10;
/// A longer GDAL_NODATA is not parsed, since no number needs that much text.
const LONGEST_NUMBER: usize = 1 << 10;

/// A progress callback. It gets the fraction that is done, from 0 to 1, and returns `false` to cancel.
pub type Progress<'a> = dyn FnMut(f64) -> bool + 'a;

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    /// The first column.
    pub x: u32,
    /// The first row.
    pub y: u32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl Region {
    /// The region that covers a whole image.
    pub fn whole(layout: &Layout) -> Self {
        Self { x: 0, y: 0, width: layout.width, height: layout.height }
    }

    /// Refuses a rectangle that reaches outside an image of this size.
    pub(crate) fn check_within(self, width: u32, height: u32) -> Result<()> {
        let Self { x, y, width: across, height: down } = self;
        if u64::from(x) + u64::from(across) <= width.into() && u64::from(y) + u64::from(down) <= height.into() {
            return Ok(());
        }
        Err(Error::usage(format!(
            "{across} by {down} pixels at {x}, {y} reach outside the image of {width} by {height}"
        )))
    }
}

/// Refuses a buffer that is too small for `rows` of `row_bytes`, `stride` apart.
pub(crate) fn check_buffer(size: usize, stride: usize, row_bytes: usize, rows: u32) -> Result<()> {
    let needed = (rows as usize).checked_sub(1).map_or(0, |rest| rest.saturating_mul(stride).saturating_add(row_bytes));
    if stride < row_bytes {
        Err(Error::usage(format!("the stride is {stride} bytes, but a row has {row_bytes}")))
    } else if size < needed {
        Err(Error::usage(format!("the buffer has {size} bytes, but {needed} are needed")))
    } else {
        Ok(())
    }
}

/// Reads rectangles of one page, in the form that [`Layout`] describes, with planes interleaved and chroma repeated.
///
/// An absent strip or tile reads as the page's GDAL_NODATA value, or else as zero.
pub struct RegionReader {
    page: Page,
    readers: Vec<SegmentReader>,
    scratch: Buffer,
    warnings: Warnings,
}

/// The part of a region that one segment holds, in the image's coordinates.
struct RegionPart {
    index: u32,
    /// The segment's top left corner.
    origin: (u32, u32),
    columns: Range<u32>,
    rows: Range<u32>,
}

impl RegionReader {
    pub(super) fn new(page: &Page) -> Self {
        let planes = usize::from(page.layout().planes());
        let readers = if planes <= FEW_READERS {
            (0..planes).map(|_| page.segment_reader()).collect()
        } else {
            // A codec may hold a whole segment, and read-ahead for each of many planes would use up the budget.
            let (size, alone) = (page.layout().segment_bytes(0), Workers::new(Threads::Count(1)));
            let room = page.container().budget.limits().total_memory / 2 / size.saturating_add(1 << 20);
            let count = if size < LARGE_SEGMENT { FEW_READERS } else { room.clamp(FEW_READERS, MOST_READERS) };
            (0..count.min(planes)).map(|_| page.segment_reader_with(&alone)).collect()
        };
        Self { page: page.clone(), readers, scratch: Buffer::default(), warnings: Warnings::default() }
    }

    /// The repairs that decoding needed since this was last asked.
    #[deprecated(note = "use `take_warnings` of the page or of its file")]
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.take_repairs()
    }

    /// The repairs that decoding needed since the last call, for code that passes them on to another file or handler.
    pub(crate) fn take_repairs(&mut self) -> Vec<Warning> {
        self.warnings.take()
    }

    pub(super) fn page(&self) -> &Page {
        &self.page
    }

    /// Reads `region` into rows that start `stride` bytes apart. Bytes between the rows are left alone.
    ///
    /// Damaged data gives an error, but only after all that can be read has been; the rest is zero.
    pub fn read(&mut self, region: Region, out: &mut [u8], stride: usize) -> Result<()> {
        self.read_with_progress(region, out, stride, &mut |_| true)
    }

    /// Does what [`Self::read`] does, and reports to a callback that can cancel it.
    pub fn read_with_progress(
        &mut self,
        region: Region,
        out: &mut [u8],
        stride: usize,
        progress: &mut Progress,
    ) -> Result<()> {
        let page = self.page.clone();
        let layout = page.layout();
        region.check_within(layout.width, layout.height)?;
        let row_bytes = layout.row_bytes(region.width);
        check_buffer(out.len(), stride, row_bytes, region.height)?;
        if region.width == 0 || region.height == 0 {
            return Ok(());
        }
        let (width, height) = layout.segment_size();
        let (right, bottom) = (region.x + region.width, region.y + region.height);
        let (across, columns) = (layout.grid().0, region.x / width..(right - 1) / width + 1);
        let index =
            |plane: u16, y: u32, column| u32::from(plane) * layout.segments_per_plane() + y / height * across + column;
        for (plane, reader) in (0..).zip(&mut self.readers) {
            let (first, last) = (index(plane, region.y, columns.start), index(plane, bottom - 1, columns.end - 1));
            reader.expect(SegmentRectangle { first, last, columns: columns.len() as u32, across });
        }
        // Segments that share a reader would be decoded again for each slice.
        let shares_readers = layout.is_tiled() || usize::from(layout.planes()) > self.readers.len();
        let slice = if shares_readers && layout.segment_bytes(0) <= 8 * SLICE_BYTES {
            height
        } else {
            ((SLICE_BYTES / layout.row_bytes(width)) as u32).max(1).next_multiple_of(4)
        };

        let (mut y, mut damage) = (region.y, None);
        while y < bottom {
            let top = y - y % height;
            let rows = y..bottom.min(top.saturating_add(height)).min(y.saturating_add(slice));
            let out = &mut out[(y - region.y) as usize * stride..];
            // The bits after a row's last pixel are defined too.
            (0..rows.len()).for_each(|row| out[row * stride + row_bytes - 1] = 0);
            for arrangement in Arrangement::of_planes(layout) {
                for column in columns.clone() {
                    let (index, left) = (index(arrangement.plane, y, column), column * width);
                    let columns = left.max(region.x)..left.saturating_add(width).min(right);
                    let at = (columns.start - region.x) as usize;
                    let part = RegionPart { index, origin: (left, top), columns, rows: rows.clone() };
                    match self.read_part(&arrangement, &part, at, out, stride) {
                        Err(error) if error.kind() == ErrorKind::Format => damage = damage.or(Some(error)),
                        outcome => outcome?,
                    }
                }
            }
            y = rows.end;
            if !progress(f64::from(y - region.y) / f64::from(region.height)) && y < bottom {
                return Err(Error::new(ErrorKind::Cancelled, "reading was cancelled"));
            }
        }
        damage.map_or(Ok(()), Err)
    }

    /// Reads a part into the rows of `out` from pixel `at` on.
    fn read_part(
        &mut self,
        arrangement: &Arrangement,
        part: &RegionPart,
        at: usize,
        out: &mut [u8],
        stride: usize,
    ) -> Result<()> {
        let Self { page, readers, scratch, warnings } = self;
        let (layout, from) = (page.layout(), (page.container(), page.segments()));
        let (shape, unit) = (layout.shape(part.index), layout.rows_per_unit(arrangement.plane) as usize);
        let lines = (part.rows.start - part.origin.1) as usize..(part.rows.end - part.origin.1) as usize;
        let columns = (part.columns.start - part.origin.0) as usize..(part.columns.end - part.origin.0) as usize;
        let first = lines.start / unit;
        let size = (lines.end.div_ceil(unit) - first) * shape.row_bytes;

        let slot = usize::from(arrangement.plane) % readers.len();
        let reader = &mut readers[slot];
        let mut read = |rows: &mut [u8]| {
            let is_absent =
                page.coding().old_jpeg.is_none() && page.extent(part.index).is_ok_and(|extent| extent.is_absent());
            if is_absent {
                fill_absent(page, rows);
                return Ok(());
            }
            let outcome = reader.read(from, part.index, first * shape.row_bytes, rows, warnings);
            page.log(warnings);
            outcome.map_err(|short| short.error)
        };
        let spans_rows = at == 0 && columns == (0..shape.width as usize);
        if Arrangement::is_plain(layout) && spans_rows && (stride == shape.row_bytes || lines.len() == 1) {
            return read(&mut out[..size]);
        }
        let rows = page.container().budget.scratch(scratch, size, "decoded rows")?;
        let outcome = read(rows);
        for (y, line) in lines.enumerate() {
            let row = &rows[(line / unit - first) * shape.row_bytes..][..shape.row_bytes];
            arrangement.spread(row, line % unit, columns.clone(), &mut out[y * stride..], at);
        }
        outcome
    }
}

fn fill_absent(page: &Page, samples: &mut [u8]) {
    use FieldType::*;
    samples.fill(0);
    let layout = page.layout();
    let types: &[FieldType] = match layout.format {
        SampleFormat::UNSIGNED => &[Byte, Short, Long, Long8],
        SampleFormat::SIGNED => &[SByte, SShort, SLong, SLong8],
        SampleFormat::FLOAT => &[Float, Double],
        _ => &[],
    };
    let kind = types.iter().find(|kind| 8 * kind.size() == usize::from(layout.bits) && layout.mixed_bits.is_none());
    let value = page.directory().get(tags::GDAL_NODATA).filter(|value| value.count() <= LONGEST_NUMBER);
    let text = value.and_then(|value| str::from_utf8(value.text()?).ok());
    let number =
        text.map(str::trim).and_then(|text| text.parse().map(Number::Integer).or(text.parse().map(Number::Real)).ok());
    if let Some((&kind, number)) = kind.zip(number) {
        samples.chunks_exact_mut(kind.size()).for_each(|sample| _ = number.write(kind, sample));
    }
}
