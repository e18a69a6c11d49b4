//! Reading strips, tiles and scanlines.

use std::ffi::{c_int, c_void};
use std::sync::Arc;

use super::fax_fill::hand_over_runs;
use super::segments::{at_most, check_kind, check_one_width, first_slice};
use super::state::Pixels;
use crate::capi::guard::with_handle;
use crate::capi::libtiff::TIFF;
use crate::capi::libtiff::types::tmsize_t;
use crate::capi::pointer;
use crate::codec::{Shortfall, SliceInput};
use crate::image::{Coding, SegmentDecoder, SegmentReader};
use crate::sample::reverse_bits;
use crate::tags::Compression;
use crate::{Error, Result};

/// Planes beyond these share readers, since each holds a codec.
const MOST_READERS: u16 = 16;

impl Pixels {
    fn prepare_to_read(&mut self, coding: &Arc<Coding>) {
        if !self.read_coding.as_ref().is_some_and(|old| Arc::ptr_eq(old, coding)) {
            (self.read_coding, self.user_decoder) = (Some(coding.clone()), None);
            self.readers.clear();
        }
    }
}

impl TIFF {
    /// Decodes into `out` from `position` bytes into a segment, as the core arranges it. What fails is zero.
    pub(crate) fn read_samples(
        &self,
        coding: &Arc<Coding>,
        index: u32,
        position: usize,
        out: &mut [u8],
    ) -> Result<(), Shortfall> {
        if self.pixels()?.writer.is_some() {
            self.flush_data()?;
        }
        let pixels = &mut *self.pixels()?;
        let outcome = self.decode(pixels, coding, index, position, out);
        self.messages.forward(&mut pixels.warnings);
        outcome
    }

    pub(super) fn decode(
        &self,
        pixels: &mut Pixels,
        coding: &Arc<Coding>,
        index: u32,
        position: usize,
        out: &mut [u8],
    ) -> Result<(), Shortfall> {
        pixels.prepare_to_read(coding);
        let (layout, Pixels { table, readers, warnings, .. }) = (&coding.layout, pixels);
        let table = table.as_ref().ok_or_else(|| Error::usage("nothing of the image has been written yet"))?;
        coding.check_index(index, table.count())?;
        let slot = if layout.planes() == 1 { 0 } else { usize::from(layout.shape(index).plane % MOST_READERS) };
        if readers.len() <= slot {
            readers.resize_with(slot + 1, || SegmentReader::new(coding, &self.workers));
        }
        readers[slot].read((&self.container, table), index, position, out, warnings)
    }

    /// The coding of an image that the classic calls can read.
    fn readable(&self, wants_tiles: bool) -> Result<Arc<Coding>> {
        let coding = self.coding()?;
        check_kind(coding.layout.is_tiled(), wants_tiles)?;
        check_one_width(&coding.layout)?;
        self.fields_mut()?.geometry().check_describes(&coding.layout)?;
        Ok(coding)
    }

    /// Decodes `size` bytes into the caller's buffer, or hands them to its FAXFILLFUNC.
    unsafe fn read_into(
        &self,
        coding: &Arc<Coding>,
        index: u32,
        position: usize,
        buffer: *mut c_void,
        size: usize,
    ) -> Result<()> {
        let read = |out: &mut [u8]| self.read_samples(coding, index, position, out).map_err(|short| short.error);
        let fill = self.fields()?.fax_fill();
        if fill.is_none() {
            return read(unsafe { pointer::bytes_mut(buffer, size, "the buffer") }?);
        }
        let shape = coding.layout.shape(index);
        if !size.is_multiple_of(shape.row_bytes) {
            return Err(Error::usage(format!("a fill function paints whole rows, which {size} bytes are not")));
        }
        let mut rows = self.container.budget.zeroed(size, "decoded rows")?;
        read(&mut rows)?;
        unsafe { hand_over_runs(fill, &rows, shape, buffer.cast()) }
    }

    unsafe fn read_segment(
        &self,
        wants_tiles: bool,
        index: u32,
        buffer: *mut c_void,
        size: tmsize_t,
    ) -> Result<tmsize_t> {
        let coding = self.readable(wants_tiles)?;
        let layout = &coding.layout;
        coding.check_index(index, layout.segment_count())?;
        self.visit(wants_tiles, index, layout.first_row(index));
        let (shape, full) = (first_slice(layout, index), first_slice(layout, index % layout.segments_per_plane()));
        if layout.compression == Compression::JPEG && shape.plane > 0 && shape.bytes() != full.bytes() {
            // libtiff gives JPEG's small chroma planes in the rows of a full-size one.
            let out = unsafe { pointer::bytes_mut(buffer, at_most(size, full.bytes()), "the buffer") }?;
            out.fill(0);
            for (row, out) in out.chunks_exact_mut(full.row_bytes).take(shape.rows as usize).enumerate() {
                self.read_samples(&coding, index, row * shape.row_bytes, &mut out[..shape.row_bytes])
                    .map_err(|short| short.error)?;
            }
            return Ok(out.len() as tmsize_t);
        }
        let size = at_most(size, shape.bytes());
        let down = usize::from(layout.subsampling.1);
        if layout.compression == Compression::JPEG && !wants_tiles && layout.planes() == 1 && down > 1 {
            // libtiff starts each row of data units one scanline after the last, so that they overlap.
            let out = unsafe { pointer::bytes_mut(buffer, size, "the buffer") }?;
            out.fill(0);
            for start in (0..size).step_by(shape.row_bytes) {
                let row = &mut out[start / down..][..shape.row_bytes.min(size - start)];
                self.read_samples(&coding, index, start, row).map_err(|short| short.error)?;
            }
            return Ok(size as tmsize_t);
        }
        unsafe { self.read_into(&coding, index, 0, buffer, size) }.map(|()| size as tmsize_t)
    }

    unsafe fn read_scanline(&self, buffer: *mut c_void, row: u32, sample: u16) -> Result<()> {
        let (coding, geometry) = (self.readable(false)?, self.fields_mut()?.geometry());
        if row >= geometry.image[1] {
            return Err(Error::usage(format!("row {row} is out of range: there are {}", geometry.image[1])));
        }
        let (strip, line) = (geometry.strip_at(row, sample)?, (row % geometry.rows_per_strip) as usize);
        let mut size = geometry.scanline_size()? as usize;
        let mut position = line * size;
        if geometry.is_planar && sample > 0 && coding.layout.subsampling != (1, 1) {
            // A small chroma plane's row serves every row that it covers, at the start of the scanline.
            unsafe { pointer::bytes_mut(buffer, size, "the buffer") }?.fill(0);
            size = coding.layout.shape(strip).row_bytes;
            position = line / coding.layout.rows_per_unit(sample) as usize * size;
        }
        self.visit(false, strip, row + 1);
        unsafe { self.read_into(&coding, strip, position, buffer, size) }
            .map_err(|error| error.at(format_args!("row {row}")))
    }

    fn decode_given(&self, index: u32, stored: &[u8], out: &mut [u8]) -> Result<()> {
        let coding = self.coding()?;
        coding.check_index(index, coding.layout.segment_count())?;
        let shape = coding.layout.shape(index);
        let pixels = &mut *self.pixels()?;
        pixels.prepare_to_read(&coding);
        let decoder = match &mut pixels.user_decoder {
            Some(decoder) => decoder,
            none => none.insert(SegmentDecoder::new(&coding)?),
        };
        let mut reversed =
            self.container.budget.zeroed(if coding.reversed_bits { stored.len() } else { 0 }, "reversed bits")?;
        if coding.reversed_bits {
            reversed.copy_from_slice(stored);
            reverse_bits(&mut reversed);
        }
        let (out, beyond) = out.split_at_mut(out.len().min(shape.bytes()));
        beyond.fill(0);
        decoder.begin(shape)?;
        let outcome = decoder.read(
            &mut SliceInput(if coding.reversed_bits { &reversed } else { stored }),
            out,
            &mut pixels.warnings,
        );
        self.messages.forward(&mut pixels.warnings);
        outcome.map_err(|Shortfall { produced, error }| {
            out[produced..].fill(0);
            coding.locate(index, error)
        })
    }
}

/// Decodes one row, of one plane if the samples are apart. Rows may be read in any order. 1 on success, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadScanline(tif: *mut TIFF, buf: *mut c_void, row: u32, sample: u16) -> c_int {
    unsafe { with_handle(tif, c"TIFFReadScanline", -1, |tif| tif.read_scanline(buf, row, sample).map(|()| 1)) }
}

/// Decodes up to `size` bytes of a strip, or all of it for -1. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadEncodedStrip(
    tif: *mut TIFF,
    strip: u32,
    buf: *mut c_void,
    size: tmsize_t,
) -> tmsize_t {
    unsafe { with_handle(tif, c"TIFFReadEncodedStrip", -1, |tif| tif.read_segment(false, strip, buf, size)) }
}

/// Decodes up to `size` bytes of a tile, or all of it for -1. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadEncodedTile(
    tif: *mut TIFF,
    tile: u32,
    buf: *mut c_void,
    size: tmsize_t,
) -> tmsize_t {
    unsafe { with_handle(tif, c"TIFFReadEncodedTile", -1, |tif| tif.read_segment(true, tile, buf, size)) }
}

/// Decodes the tile that holds a pixel of sample `s`. Returns its size, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadTile(
    tif: *mut TIFF,
    buf: *mut c_void,
    x: u32,
    y: u32,
    z: u32,
    s: u16,
) -> tmsize_t {
    unsafe {
        with_handle(tif, c"TIFFReadTile", -1, |tif| tif.read_segment(true, tif.tile_holding([x, y, z], s)?, buf, -1))
    }
}

/// Decodes a strip or tile whose stored bytes the caller has fetched. They are not changed.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadFromUserBuffer(
    tif: *mut TIFF,
    strile: u32,
    inbuf: *mut c_void,
    insize: tmsize_t,
    outbuf: *mut c_void,
    outsize: tmsize_t,
) -> c_int {
    let decode = |tif: &TIFF| {
        let stored = unsafe { pointer::bytes(inbuf, insize as usize, "the input") }?;
        tif.decode_given(strile, stored, unsafe { pointer::bytes_mut(outbuf, outsize as usize, "the output") }?)
            .map(|()| 1)
    };
    unsafe { with_handle(tif, c"TIFFReadFromUserBuffer", 0, decode) }
}

/// Frees the buffers for reading. The next read sizes its own, so `bp` is never used and stays the caller's.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadBufferSetup(tif: *mut TIFF, bp: *mut c_void, size: tmsize_t) -> c_int {
    let set_up = |tif: &TIFF| match (bp.is_null(), size) {
        (true, ..=0) => Err(Error::usage(format!("a buffer cannot have {size} bytes"))),
        _ => tif.pixels().map(|mut pixels| pixels.readers.clear()).map(|()| 1),
    };
    unsafe { with_handle(tif, c"TIFFReadBufferSetup", 0, set_up) }
}
