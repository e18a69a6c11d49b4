//! Writes the segments of one image, and completes its directory.

use std::ops::Range;
use std::sync::Arc;

use super::arrange::{Arrangement, PixelRows};
use super::region::check_buffer;
use super::{Coding, Extents, JpegTables, Layout, Progress, SEGMENT_TAGS, SegmentWriter, Workers, describe};
use crate::codec::{CodecOptions, Loss};
use crate::container::{Container, Directory};
use crate::limits::{Budget, Buffer};
use crate::sample::copy_bits;
use crate::{Error, ErrorKind, Result};

/// Takes one image's samples as bytes: in rows from the top down, or one strip or tile at a time in any order.
///
/// [`finish`](Self::finish) gives the directory to pass to [`Writer::add_page`](super::Writer::add_page), or to add
/// to another directory as a child. Until then nothing in the file points to the image.
pub struct ImageWriter {
    directory: Directory,
    coding: Arc<Coding>,
    output: SegmentOutput,
    rows_given: u32,
    /// The rows of a band of segments that is not complete yet.
    band: Buffer,
    segment: Buffer,
}

struct SegmentOutput {
    container: Container,
    workers: Workers,
    extents: Extents,
    /// It is made at its first use, since raw segments need no codec.
    writer: Option<SegmentWriter>,
    tables: JpegTables,
}

impl SegmentOutput {
    /// Runs `work` with the segment writer, and the file and table that it writes to.
    fn with_writer(
        &mut self,
        coding: &Arc<Coding>,
        work: impl FnOnce(&mut SegmentWriter, (&Container, &mut Extents)) -> Result<()>,
    ) -> Result<()> {
        let writer = match &mut self.writer {
            Some(writer) => writer,
            none => none.insert(self.tables.new_writer(coding, &self.workers)?),
        };
        work(writer, (&self.container, &mut self.extents))
    }

    fn store_raw(&mut self, index: u32, data: &[u8]) -> Result<()> {
        let completed = self.tables.admit_raw(data, &self.container.budget)?;
        self.extents.store(&self.container, index, completed.as_deref().unwrap_or(data))
    }

    /// Writes the segments that worker threads are still encoding.
    fn flush(&mut self) -> Result<()> {
        self.writer.as_mut().map_or(Ok(()), |writer| writer.flush((&self.container, &mut self.extents)))
    }
}

impl ImageWriter {
    pub(crate) fn new(
        container: &Container,
        workers: &Workers,
        mut directory: Directory,
        options: &CodecOptions,
    ) -> Result<Self> {
        let misuse = |error: Error| match error.kind() {
            ErrorKind::Format => error.with_kind(ErrorKind::Usage),
            _ => error,
        };
        SEGMENT_TAGS.iter().for_each(|&tag| _ = directory.remove(tag));
        describe::complete(&mut directory, options).map_err(misuse)?;
        let coding = Arc::new(Coding::new(container, &directory, options.clone()).map_err(misuse)?);
        let mut extents = Extents::new(coding.layout.segment_count(), &container.budget)?;
        extents.word_aligned = !coding.layout.is_tiled();
        let tables = JpegTables::unclaimed(&directory);
        let (container, workers) = (container.clone(), workers.clone());
        let output = SegmentOutput { container, workers, extents, writer: None, tables };
        Ok(Self { directory, coding, output, rows_given: 0, band: Buffer::default(), segment: Buffer::default() })
    }

    /// The size of the image and the form of the samples that it takes.
    pub fn layout(&self) -> &Layout {
        &self.coding.layout
    }

    /// Lets strips follow one another without the padding that puts them on word boundaries.
    pub(crate) fn pack_strips(&mut self) {
        self.output.extents.word_aligned = false;
    }

    /// How many rows [`Self::write_rows`] has taken.
    pub fn rows_written(&self) -> u32 {
        self.rows_given
    }

    /// Takes the next `count` rows of whole pixels, which start `stride` bytes apart.
    pub fn write_rows(&mut self, pixels: &[u8], stride: usize, count: u32) -> Result<()> {
        self.write_rows_with_progress(pixels, stride, count, &mut |_| true)
    }

    /// Does what [`Self::write_rows`] does, and reports to a callback that can cancel it.
    pub fn write_rows_with_progress(
        &mut self,
        pixels: &[u8],
        stride: usize,
        count: u32,
        progress: &mut Progress,
    ) -> Result<()> {
        const STEP_BYTES: usize = 8 << 20;
        let coding = self.coding.clone();
        let layout = &coding.layout;
        let (row_bytes, left) = (layout.row_bytes(layout.width), layout.height - self.rows_given);
        check_buffer(pixels.len(), stride, row_bytes, count)?;
        if count > left || layout.depth > 1 {
            let cause =
                if count > left { format!("only {left} are left") } else { "a volume is written by tile".into() };
            return Err(Error::usage(format!("cannot write {count} rows: {cause}")));
        }
        let band_height = layout.segment_size().1;
        let streams = !layout.is_tiled() && Arrangement::is_plain(layout);
        let mut done = 0;
        while done < count {
            let (band, line) = (self.rows_given / band_height, self.rows_given % band_height);
            let height = band_height.min(layout.height - band * band_height);
            let most = if streams { (STEP_BYTES / row_bytes).max(1) as u32 } else { u32::MAX };
            let taken = (height - line).min(count - done).min(most);
            let rows = PixelRows { pixels: &pixels[done as usize * stride..], stride, count: taken as usize };
            if streams {
                self.output.with_writer(&coding, |writer, (container, extents)| {
                    if line == 0 {
                        writer.begin((container, extents), band, layout.shape(band))?;
                    }
                    match stride == row_bytes {
                        true => writer.push((container, extents), &rows.pixels[..rows.count * stride])?,
                        false => (0..rows.count)
                            .try_for_each(|y| writer.push((container, extents), &rows.at(y)[..row_bytes]))?,
                    }
                    if line + taken == height { writer.end((container, extents)) } else { Ok(()) }
                })?;
            } else if taken == height {
                self.write_band(band, rows)?;
            } else {
                self.gather(rows, band, line, height)?;
            }
            (done, self.rows_given) = (done + taken, self.rows_given + taken);
            if !progress(f64::from(done) / f64::from(count)) && done < count {
                return Err(Error::new(ErrorKind::Cancelled, "writing was cancelled"));
            }
        }
        Ok(())
    }

    /// Adds rows to the band from `line` on, and writes it once it has all its `height` rows.
    fn gather(&mut self, rows: PixelRows, band: u32, line: u32, height: u32) -> Result<()> {
        let (stride, line, count) = (self.layout().row_bytes(self.layout().width), line as usize, height as usize);
        let mut buffer = std::mem::take(&mut self.band);
        let pixels =
            self.output.container.budget.scratch(&mut buffer, stride.saturating_mul(count), "a band of rows")?;
        for (y, place) in pixels[line * stride..].chunks_mut(stride).take(rows.count).enumerate() {
            place.copy_from_slice(&rows.at(y)[..stride]);
        }
        let is_whole = line + rows.count == count;
        let outcome = if is_whole { self.write_band(band, PixelRows { pixels, stride, count }) } else { Ok(()) };
        self.band = buffer;
        outcome
    }

    fn write_band(&mut self, band: u32, rows: PixelRows) -> Result<()> {
        let coding = self.coding.clone();
        let layout = &coding.layout;
        let (across, width) = (layout.grid().0, layout.segment_size().0 as usize);
        for plane in Arrangement::of_planes(layout) {
            for (place, left) in (band * across..(band + 1) * across).zip((0..).step_by(width)) {
                self.write_pixels(&plane, place, rows, left..(left + width).min(layout.width as usize))?;
            }
        }
        Ok(())
    }

    /// Writes the segment at `place` within one plane, from `columns` of `rows`.
    pub(crate) fn write_pixels(
        &mut self,
        arrangement: &Arrangement,
        place: u32,
        rows: PixelRows,
        mut columns: Range<usize>,
    ) -> Result<()> {
        let Self { coding, output, segment, .. } = self;
        let (layout, budget) = (&coding.layout, &output.container.budget);
        if layout.subsampling != (1, 1) && layout.bits > 64 {
            return Err(Error::unsupported(format!("samples of {} bits cannot be subsampled", layout.bits)));
        }
        let index = u32::from(arrangement.plane) * layout.segments_per_plane() + place;
        let (shape, (width, height)) = (layout.shape(index), layout.segment_size());
        let is_lossy = layout.scheme().loss == Loss::Blocks;
        let padded;
        let mut rows = rows;
        if is_lossy && layout.is_tiled() && (columns.len() < width as usize || rows.count < height as usize) {
            padded = repeat_edges(layout, rows, columns, budget)?;
            rows = PixelRows { pixels: &padded, stride: layout.row_bytes(width), count: height as usize };
            columns = 0..width as usize;
        }
        let samples = budget.scratch(segment, shape.bytes(), "a segment")?;
        samples.fill(0);
        let lines = (0..rows.count).step_by(layout.rows_per_unit(arrangement.plane) as usize);
        for (row, y) in samples.chunks_mut(shape.row_bytes).zip(lines) {
            arrangement.collect(rows, y, columns.clone(), row);
        }
        output.with_writer(coding, |writer, target| writer.write(target, index, shape, samples))
    }

    /// Encodes the strip or tile `index` from [`Layout::segment_bytes`] of samples in their stored arrangement.
    pub fn write_segment(&mut self, index: u32, samples: &[u8]) -> Result<()> {
        self.coding.check_index(index, self.layout().segment_count())?;
        let shape = self.layout().shape(index);
        if samples.len() != shape.bytes() {
            let error = Error::usage(format!("{} bytes were given, not {}", samples.len(), shape.bytes()));
            return Err(self.coding.locate(index, error));
        }
        self.output.with_writer(&self.coding, |writer, target| writer.write(target, index, shape, samples))
    }

    /// Stores a strip or tile that is compressed already. JPEG data may rely on the JPEGTables of the image's directory.
    pub fn write_raw_segment(&mut self, index: u32, data: &[u8]) -> Result<()> {
        self.coding.check_index(index, self.layout().segment_count())?;
        self.output.flush()?;
        if data.is_empty() {
            return Ok(());
        }
        self.output.store_raw(index, data).map_err(|error| self.coding.locate(index, error))
    }

    /// Ends the image and returns its complete directory.
    ///
    /// A strip or tile that was never written stays absent. Once a row has been written, though, all rows must be.
    pub fn finish(mut self) -> Result<Directory> {
        let layout = &self.coding.layout;
        if (1..layout.height).contains(&self.rows_given) {
            return Err(Error::usage(format!("only {} of {} rows were written", self.rows_given, layout.height)));
        }
        self.output.flush()?;
        self.output.tables.update(&mut self.directory);
        for (tag, value) in self.output.extents.fields(
            &self.output.container,
            layout.is_tiled(),
            layout.compression,
            layout.segment_bytes(0) as u64,
        )? {
            self.directory.set(tag, value);
        }
        self.directory.mark_written_to(&self.output.container);
        Ok(self.directory)
    }
}

/// Pads a tile with its last pixels, since a lossy codec would bleed black padding into the picture.
fn repeat_edges(layout: &Layout, rows: PixelRows, columns: Range<usize>, budget: &Budget) -> Result<Buffer> {
    let ((width, height), bits) = (layout.segment_size(), layout.pixel_bits() as usize);
    let mut tile = budget.zeroed(layout.row_bytes(width) * height as usize, "a tile")?;
    for (y, row) in tile.chunks_mut(layout.row_bytes(width)).enumerate() {
        let pixels = rows.at(y);
        copy_bits(pixels, columns.start * bits, row, 0, columns.len() * bits);
        (columns.len()..width as usize).for_each(|x| copy_bits(pixels, (columns.end - 1) * bits, row, x * bits, bits));
    }
    Ok(tile)
}
