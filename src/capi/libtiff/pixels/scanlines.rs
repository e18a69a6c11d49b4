//! Writing scanlines. Rows in order flow through the codec. Any others are parked with their strip's samples.

use std::ffi::{c_int, c_void};

use super::segments::{check_kind, check_one_width};
use super::state::load;
use crate::capi::guard::with_handle;
use crate::capi::libtiff::TIFF;
use crate::capi::libtiff::fields::Geometry;
use crate::capi::pointer;
use crate::container::Value;
use crate::image::SegmentEncoder;
use crate::limits::{Budget, Buffer};
use crate::{Error, ErrorKind, Result, codec, tags};

/// A strip of unknown height is announced to the codec as this large, so that it goes to the file as it comes.
const OPEN_ENDED_BYTES: u64 = 16 << 20;

pub(super) struct Parked {
    strip: u32,
    samples: Buffer,
    filled: usize,
}

/// One call's row.
struct Row<'a> {
    strip: u32,
    plane: u16,
    /// Its number in the image and in its strip.
    number: u32,
    line: u32,
    samples: &'a [u8],
    /// Where it lies in its strip's samples.
    position: usize,
}

impl Parked {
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
        Ok(())
    }
}

impl TIFF {
    unsafe fn write_scanline(&self, buffer: *mut c_void, number: u32, sample: u16) -> Result<()> {
        self.begin_writing(false)?;
        let geometry = self.fields_mut()?.geometry();
        check_kind(geometry.is_tiled, false)?;
        if number < geometry.image[1] {
            return unsafe { self.take_row(buffer, (number, sample), &geometry, false) };
        }
        if geometry.is_planar {
            return Err(Error::usage(format!("row {number} is past ImageLength, which separate planes fix")));
        }
        let height = number.checked_add(1).ok_or_else(|| Error::usage(format!("no image has a row {number}")))?;
        self.check_reach(number / geometry.rows_per_strip)?;
        let mut fields = self.fields_mut()?;
        let old_height = fields.directory().get(tags::IMAGE_LENGTH).cloned();
        fields.replace(tags::IMAGE_LENGTH, Some(Value::short_or_long(height)));
        let geometry = fields.geometry();
        drop(fields);
        let outcome = unsafe { self.take_row(buffer, (number, sample), &geometry, true) };
        if outcome.is_err() {
            self.fields_mut()?.replace(tags::IMAGE_LENGTH, old_height);
        }
        outcome
    }

    /// `grows` says that ImageLength was raised for this row.
    unsafe fn take_row(
        &self,
        buffer: *mut c_void,
        (number, sample): (u32, u16),
        geometry: &Geometry,
        grows: bool,
    ) -> Result<()> {
        let (strip, line) = (geometry.strip_at(number, sample)?, number % geometry.rows_per_strip);
        let continues =
            self.pixels().map(|pixels| pixels.flowing == Some((strip, number)) && line < pixels.flow_rows)?;
        if !continues {
            let layout = &self.coding()?.layout;
            check_one_width(layout).and_then(|()| geometry.check_describes(layout))?;
        }
        let samples = unsafe { pointer::bytes(buffer, geometry.scanline_size()? as usize, "the buffer") }?;
        let plane = if geometry.is_planar { sample } else { 0 };
        let mut row = Row { strip, plane, number, line, samples, position: line as usize * samples.len() };
        if plane > 0 {
            let layout = &self.coding()?.layout;
            let (unit, size) = (layout.rows_per_unit(plane), layout.shape(strip).row_bytes);
            // A small chroma plane takes the start of the first row that it covers.
            row.samples = &samples[..if line % unit == 0 { size } else { 0 }];
            row.position = (line / unit) as usize * size;
        }
        self.visit(false, strip, number + 1);

        if !continues && self.pixels()?.flushed == Some((strip, number)) {
            return self.append(&row);
        }
        if !continues && !self.start_flow(&row, geometry, grows)? {
            return self.park(&row);
        }
        let mut pixels = self.pixels()?;
        let ends_strip = line + 1 == geometry.rows_per_strip || geometry.is_planar && number + 1 == geometry.image[1];
        pixels.flowing = None;
        pixels.with_writer(&self.container, |writer, (container, extents)| {
            writer.push((container, extents), row.samples)?;
            if ends_strip {
                writer.end((container, extents))?;
            }
            // So a program that checks only its scanlines still hears of a full disk.
            if number + 1 == geometry.image[1] && !grows { writer.settle((container, extents)) } else { Ok(()) }
        })?;
        pixels.flowing = (!ends_strip).then_some((strip, number + 1));
        Ok(())
    }

    /// Starts the row's strip in the codec, unless the row has to be parked.
    fn start_flow(&self, row: &Row, geometry: &Geometry, grows: bool) -> Result<bool> {
        self.end_flow()?;
        let mut pixels = self.pixels()?;
        let parked = pixels.parked.get(&row.plane).map(|parked| parked.strip);
        if parked == Some(row.strip) {
            return Ok(false);
        }
        let left = pixels.parked.remove(&row.plane);
        drop(pixels);
        if let Some(parked) = left
            && let Err(error) = self.write_parked(&parked)
        {
            self.pixels()?.parked.insert(row.plane, parked);
            return Err(error);
        }
        self.make_room_for(row.strip)?;
        let coding = self.prepare_writer()?;

        let mut pixels = self.pixels()?;
        pixels.touch();
        pixels.raw_segment = None;
        // A codec that records a strip's height needs it first, so a strip that outgrows it is parked.
        let needs_height = coding.scheme().is_ok_and(|scheme| scheme.records_height);
        pixels.flow_rows = if needs_height { geometry.image[1] - (row.number - row.line) } else { u32::MAX };
        let mut flows = false;
        pixels.with_writer(&self.container, |writer, (container, extents)| {
            // Rows that are in the file already are kept.
            flows = row.line == 0 && !(grows && needs_height) && writer.is_unwritten(extents, row.strip);
            let open_ended = (OPEN_ENDED_BYTES / geometry.scanline_size()?).clamp(1, geometry.rows_per_strip.into());
            let shape =
                if grows { coding.layout.shape_of(0, open_ended as u32) } else { coding.layout.shape(row.strip) };
            if flows { writer.begin((container, extents), row.strip, shape) } else { Ok(()) }
        })?;
        Ok(flows)
    }

    fn end_flow(&self) -> Result<()> {
        let mut pixels = self.pixels()?;
        let Some((strip, next_row)) = pixels.flowing.take() else { return Ok(()) };
        let (geometry, compression) = self.fields_mut().map(|mut fields| (fields.geometry(), fields.compression()))?;
        // An image of odd height still ends in whole data units.
        let rows = u64::from(next_row);
        let missing = geometry.units.map_or(0, |[_, down]| rows.next_multiple_of(down.into()) - rows);
        let padding = vec![0; missing as usize * geometry.scanline_size()? as usize];
        pixels.with_writer(&self.container, |writer, (container, extents)| {
            writer.push((container, extents), &padding)?;
            writer.end((container, extents))
        })?;
        let has_separate_rows = codec::find(compression).is_some_and(|scheme| scheme.has_separate_rows);
        pixels.flushed = (has_separate_rows && geometry.units.is_none()).then_some((strip, next_row));
        Ok(())
    }

    /// Adds a row to the stored bytes of its strip, so that a flush after every row does not code the strip each time.
    fn append(&self, row: &Row) -> Result<()> {
        let (coding, mut bytes) = (self.coding()?, Vec::new());
        SegmentEncoder::new(&coding)?.encode_segment(coding.layout.shape_of(row.plane, 1), row.samples, &mut bytes)?;
        let mut pixels = self.pixels()?;
        pixels.settle(&self.container)?;
        pixels.touch();
        let extended = load(&mut pixels.table, &self.container)?.extend(&self.container, row.strip, &bytes);
        extended.map_err(|error| coding.locate(row.strip, error))?;
        pixels.flushed = Some((row.strip, row.number + 1));
        Ok(())
    }

    fn park(&self, row: &Row) -> Result<()> {
        let coding = self.coding()?;
        let pixels = &mut *self.pixels()?;
        let (budget, size) = (&self.container.budget, coding.layout.segment_bytes(row.strip));
        if let Some(parked) = pixels.parked.get_mut(&row.plane) {
            return parked.put(row, size, budget);
        }
        pixels.settle(&self.container)?;
        let mut samples = budget.zeroed(size, "a strip whose rows come out of order")?;
        let filled = match self.decode(pixels, &coding, row.strip, 0, &mut samples) {
            Err(short) if short.error.kind() != ErrorKind::Format => return Err(short.error),
            outcome => outcome.err().map_or(size, |short| short.produced),
        };
        // That the strip was unfinished is no news.
        pixels.warnings.take();
        pixels.parked.entry(row.plane).or_insert(Parked { strip: row.strip, samples, filled }).put(row, size, budget)
    }

    fn write_parked(&self, parked: &Parked) -> Result<()> {
        let shape = self.prepare_writer()?.layout.shape(parked.strip);
        let samples = &parked.samples[..parked.filled.next_multiple_of(shape.row_bytes).min(parked.samples.len())];
        let mut pixels = self.pixels()?;
        pixels.touch();
        pixels.with_writer(&self.container, |writer, target| writer.write(target, parked.strip, shape, samples))
    }

    /// Finishes every strip that scanlines have begun.
    pub(super) fn end_scanlines(&self) -> Result<()> {
        self.end_flow()?;
        let parked = std::mem::take(&mut self.pixels()?.parked);
        let outcome = parked.values().try_for_each(|parked| self.write_parked(parked));
        // Their calls have succeeded, so the rows stay until they are in the file.
        if outcome.is_err() {
            self.pixels()?.parked = parked;
        }
        outcome
    }
}

/// Encodes one row, of one plane if the samples are apart. A row past ImageLength raises it. 1 on success, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteScanline(tif: *mut TIFF, buf: *mut c_void, row: u32, sample: u16) -> c_int {
    unsafe { with_handle(tif, c"TIFFWriteScanline", -1, |tif| tif.write_scanline(buf, row, sample).map(|()| 1)) }
}
