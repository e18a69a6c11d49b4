//! Writing scanlines. Rows in order stream through the codec. Any others are buffered with the rest of their strip.

use super::segments::check_sizes;
use super::{Image, Segments};
use crate::compat::Input;
use crate::container::Value;
use crate::image::SegmentEncoder;
use crate::image::geometry::Geometry;
use crate::limits::{Budget, Buffer};
use crate::{Error, ErrorKind, Result, tags};

/// A strip of unknown height is announced to the codec as this large, so that it goes to the file as it comes.
const OPEN_ENDED_BYTES: u64 = 16 << 20;

/// The row that continues a strip.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct NextRow {
    strip: u32,
    number: u32,
}

/// The samples of a strip whose rows come out of order.
pub(super) struct BufferedStrip {
    strip: u32,
    samples: Buffer,
    filled: usize,
    resumed: Option<Resumed>,
}

/// The progress of a strip that goes on in order after a flush has ended its stream.
///
/// Each write of it codes all its rows again. `TIFFFlushData` therefore puts that off until the rows have doubled, which
/// keeps the total work linear. libtiff breaks such a strip, so no program counts on finding it in the file sooner.
#[derive(Clone, Copy)]
struct Resumed {
    next: NextRow,
    /// How many of its rows are in the file.
    stored_rows: u32,
    may_wait: bool,
    /// A flush has been put off.
    is_overdue: bool,
}

/// One call's row.
struct Row<'a> {
    strip: u32,
    plane: u16,
    /// The row's number in the image.
    number: u32,
    /// The row's number in its strip.
    line: u32,
    samples: &'a [u8],
    /// Where the row lies among the samples of its strip.
    position: usize,
    /// ImageLength was raised for this row.
    grows_image: bool,
    /// No row follows this one in its strip.
    is_last: bool,
}

impl Row<'_> {
    fn next(&self) -> NextRow {
        NextRow { strip: self.strip, number: self.number + 1 }
    }
}

impl BufferedStrip {
    /// Takes a row of the strip, which has `size` bytes by now.
    fn put(&mut self, row: &Row, size: usize, budget: &Budget) -> Result<()> {
        if self.samples.len() < size {
            let mut larger = budget.zeroed(size.max(2 * self.samples.len()), "a growing strip")?;
            larger[..self.filled].copy_from_slice(&self.samples[..self.filled]);
            self.samples = larger;
        }
        let end = row.position + row.samples.len();
        self.samples[row.position..end].copy_from_slice(row.samples);
        self.filled = self.filled.max(end);
        let in_order = self.resumed.filter(|resumed| resumed.next == NextRow { strip: row.strip, number: row.number });
        self.resumed = in_order.map(|resumed| Resumed {
            next: row.next(),
            may_wait: !row.is_last && row.line / 2 < resumed.stored_rows,
            ..resumed
        });
        Ok(())
    }
}

impl Image<'_> {
    /// Encodes one row. A row past ImageLength raises that, unless the call fails.
    pub(super) fn write_scanline<'a>(&mut self, number: u32, sample: u16, input: impl Input<'a>) -> Result<()> {
        self.begin_writing(Segments::Strips)?;
        let geometry = self.geometry()?;
        Segments::Strips.check(geometry.is_tiled)?;
        if number < geometry.image[1] {
            return self.write_row((number, sample), &geometry, false, input);
        }
        if geometry.is_planar {
            return Err(Error::usage(format!("row {number} is past ImageLength, which separate planes fix")));
        }
        let height = number.checked_add(1).ok_or_else(|| Error::usage(format!("no image has a row {number}")))?;
        self.must_grow_for(number / geometry.rows_per_strip)?;
        let old_height = self.handle.fields()?.directory().get(tags::IMAGE_LENGTH).cloned();
        self.handle.fields_mut()?.replace(tags::IMAGE_LENGTH, Some(Value::short_or_long(height)));
        let outcome = self.write_row((number, sample), &self.geometry()?, true, input);
        if outcome.is_err() {
            self.handle.fields_mut()?.replace(tags::IMAGE_LENGTH, old_height);
        }
        outcome
    }

    fn write_row<'a>(
        &mut self,
        (number, sample): (u32, u16),
        geometry: &Geometry,
        grows_image: bool,
        input: impl Input<'a>,
    ) -> Result<()> {
        let (strip, line) = (geometry.strip_at(number, sample)?, number % geometry.rows_per_strip);
        let continues = self.pixels.open == Some(NextRow { strip, number }) && line < self.pixels.open_capacity;
        if !continues {
            check_sizes(geometry, &self.handle.coding()?.layout)?;
        }
        let samples = input(geometry.scanline_size()? as usize)?;
        let plane = if geometry.is_planar { sample } else { 0 };
        let is_last = line + 1 == geometry.rows_per_strip || !grows_image && number + 1 == geometry.image[1];
        let position = line as usize * samples.len();
        let mut row = Row { strip, plane, number, line, samples, position, grows_image, is_last };
        if plane > 0 {
            let layout = &self.handle.coding()?.layout;
            let (unit, size) = (layout.rows_per_unit(plane), layout.shape(strip).row_bytes);
            // A small chroma plane takes the start of the first row that it covers.
            row.samples = &samples[..if line % unit == 0 { size } else { 0 }];
            row.position = (line / unit) as usize * size;
        }
        self.set_position(Segments::Strips, strip, number + 1);

        let resumes = !continues && self.pixels.flushed == Some(NextRow { strip, number });
        if resumes && self.takes_single_rows(geometry)? {
            self.append_to_stored(&row)
        } else if continues || self.open_strip(&row, geometry)? {
            self.stream(&row, geometry)
        } else {
            self.buffer(&row, resumes)
        }
    }

    /// Whether a row can be added to the stored bytes of a strip.
    fn takes_single_rows(&self, geometry: &Geometry) -> Result<bool> {
        let coding = self.handle.coding()?;
        Ok(geometry.units.is_none() && (coding.layout.scheme().has_separate_rows)(&coding.setup))
    }

    /// Starts the row's strip in the codec, and says whether it could. Otherwise the row has to be buffered.
    fn open_strip(&mut self, row: &Row, geometry: &Geometry) -> Result<bool> {
        self.end_open_strip()?;
        match self.pixels.buffered.get(&row.plane) {
            Some(buffered) if buffered.strip == row.strip => return Ok(false),
            Some(_) => self.write_buffered(row.plane)?,
            None => {}
        }
        self.make_room_for(row.strip)?;
        let coding = self.prepare_writer()?;
        self.mark_changed();
        self.pixels.raw_segment = None;
        // A codec that records a strip's height needs it first, so a strip that outgrows it is buffered.
        let needs_height = coding.layout.scheme().records_height;
        self.pixels.open_capacity = if needs_height { geometry.image[1] - (row.number - row.line) } else { u32::MAX };
        self.with_writer(|writer, (container, extents)| {
            // A strip that is in the file already is buffered too, so that its other rows are kept.
            if row.line > 0 || row.grows_image && needs_height || !writer.is_unwritten(extents, row.strip) {
                return Ok(false);
            }
            let open_ended = (OPEN_ENDED_BYTES / geometry.scanline_size()?).clamp(1, geometry.rows_per_strip.into());
            let layout = &coding.layout;
            let shape = if row.grows_image { layout.shape_of(0, open_ended as u32) } else { layout.shape(row.strip) };
            writer.begin((container, extents), row.strip, shape).map(|()| true)
        })
    }

    /// Gives the codec the next row of the open strip.
    #[inline]
    fn stream(&mut self, row: &Row, geometry: &Geometry) -> Result<()> {
        let ends_image = row.number + 1 == geometry.image[1];
        let ends_strip = row.line + 1 == geometry.rows_per_strip || geometry.is_planar && ends_image;
        self.pixels.open = None;
        self.with_writer(|writer, (container, extents)| {
            writer.push((container, extents), row.samples)?;
            if ends_strip {
                writer.end((container, extents))?;
            }
            // A program that checks only its scanlines must still hear of a full disk.
            if ends_image && !row.grows_image { writer.flush((container, extents)) } else { Ok(()) }
        })?;
        self.pixels.open = (!ends_strip).then(|| row.next());
        Ok(())
    }

    fn end_open_strip(&mut self) -> Result<()> {
        let Some(next) = self.pixels.open.take() else { return Ok(()) };
        let geometry = self.geometry()?;
        // An image of odd height still ends in whole data units.
        let rows = u64::from(next.number);
        let missing = geometry.units.map_or(0, |[_, down]| rows.next_multiple_of(down.into()) - rows);
        let len = (missing as usize).saturating_mul(geometry.scanline_size()? as usize);
        let padding = self.container.budget.zeroed(len, "the rows that complete a data unit")?;
        self.with_writer(|writer, (container, extents)| {
            writer.push((container, extents), &padding)?;
            writer.end((container, extents))
        })?;
        self.pixels.flushed = Some(next);
        Ok(())
    }

    /// Adds a row to the stored bytes of its strip, so that a flush after every row does not code the strip each time.
    fn append_to_stored(&mut self, row: &Row) -> Result<()> {
        let (container, coding, mut bytes) = (self.container, self.handle.coding()?, Vec::new());
        SegmentEncoder::new(&coding)?.encode_segment(coding.layout.shape_of(row.plane, 1), row.samples, &mut bytes)?;
        self.write_pending()?;
        self.mark_changed();
        self.extents()?.extend(container, row.strip, &bytes).map_err(|error| coding.locate(row.strip, error))?;
        self.pixels.flushed = Some(row.next());
        Ok(())
    }

    /// Puts the row among the samples of its strip, which start as what the file has of them.
    fn buffer(&mut self, row: &Row, resumes: bool) -> Result<()> {
        let coding = self.handle.coding()?;
        let (budget, size) = (&self.container.budget, coding.layout.segment_bytes(row.strip));
        if let Some(buffered) = self.pixels.buffered.get_mut(&row.plane) {
            return buffered.put(row, size, budget);
        }
        self.write_pending()?;
        let mut samples = budget.zeroed(size, "a strip whose rows come out of order")?;
        let filled = match self.decode(&coding, row.strip, 0, &mut samples) {
            Err(short) if short.error.kind() != ErrorKind::Format => return Err(short.error),
            outcome => outcome.err().map_or(size, |short| short.produced),
        };
        // The strip is expected to be unfinished, so that is no reason to warn.
        self.pixels.warnings.take();
        let next = NextRow { strip: row.strip, number: row.number };
        let resumed = resumes.then_some(Resumed { next, stored_rows: row.line, may_wait: false, is_overdue: false });
        let buffered = BufferedStrip { strip: row.strip, samples, filled, resumed };
        self.pixels.buffered.entry(row.plane).or_insert(buffered).put(row, size, budget)
    }

    /// Encodes a plane's buffered strip. The calls for its rows have succeeded, so after a failure it stays buffered.
    fn write_buffered(&mut self, plane: u16) -> Result<()> {
        let coding = self.prepare_writer()?;
        let Some(buffered) = self.pixels.buffered.remove(&plane) else { return Ok(()) };
        let shape = coding.layout.shape(buffered.strip);
        let size = buffered.filled.next_multiple_of(shape.row_bytes).min(buffered.samples.len());
        self.mark_changed();
        let outcome =
            self.with_writer(|writer, target| writer.write(target, buffered.strip, shape, &buffered.samples[..size]));
        match outcome {
            Ok(()) => self.pixels.flushed = buffered.resumed.map(|resumed| resumed.next),
            Err(_) => _ = self.pixels.buffered.insert(plane, buffered),
        }
        outcome
    }

    /// `TIFFFlushData`: a flush that may leave a [`Resumed`] strip for later.
    pub fn flush_data(&mut self) -> Result<()> {
        let has_one_strip = self.pixels.buffered.len() == 1 && self.pixels.open.is_none();
        // A program that holds pointers into the table may look at the strip at any time.
        if has_one_strip
            && !self.pixels.is_exposed
            && let Some(BufferedStrip { resumed: Some(resumed), .. }) = self.pixels.buffered.values_mut().next()
            && resumed.may_wait
        {
            resumed.is_overdue = true;
            return self.write_pending();
        }
        self.flush()
    }

    /// Brings into the file every segment that is finished or was flushed, for a caller who is about to look at it.
    pub(in crate::compat) fn write_flushed(&mut self) -> Result<()> {
        let is_overdue = |buffered: &BufferedStrip| buffered.resumed.is_some_and(|resumed| resumed.is_overdue);
        if self.pixels.buffered.values().any(is_overdue) { self.flush() } else { self.write_pending() }
    }

    /// Finishes every strip that scanlines have begun.
    pub(super) fn end_scanlines(&mut self) -> Result<()> {
        self.end_open_strip()?;
        while let Some((&plane, _)) = self.pixels.buffered.first_key_value() {
            self.write_buffered(plane)?;
        }
        Ok(())
    }
}
