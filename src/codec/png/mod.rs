//! PNG: each segment is a whole PNG file.

mod scheme;

use std::io::Cursor;

use png::{ColorType, DecodingError, Transformations};

use super::embedded::samples::{RowPacker, check_layout};
use super::embedded::{damaged, guarded};
use super::memory::reserve_available;
use super::picture::{PictureDecoder, Pictures};
use super::{Decoder, Setup, Shape};
use crate::sample::{swap_bytes, unpack};
use crate::tags::Photometric;
use crate::{Error, Result, Warnings};

pub(super) use scheme::SCHEMES;

/// The decoder holds Deflate's window and tables, and these many rows.
const FIXED_BYTES: usize = 512 << 10;
const WORKING_ROWS: usize = 8;

struct Png(Setup);

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    check_layout(Png::NAME, setup, 16)?;
    Ok(Pictures::new(Png(setup.clone()), setup))
}

fn failure(error: DecodingError) -> Error {
    match error {
        DecodingError::IoError(_) => Error::format("the PNG data is cut short"),
        error => damaged(Png::NAME, error),
    }
}

impl Png {
    fn decode(&self, data: &[u8], shape: Shape, out: &mut [u8], warnings: &mut Warnings) -> Result<u32> {
        let (setup, budget) = (&self.0, &self.0.budget);
        // No pixel of PNG has more than eight bytes.
        let bytes = (shape.width as usize).saturating_mul(8 * WORKING_ROWS).saturating_add(FIXED_BYTES + data.len());
        let _working = reserve_available(budget, bytes, "decoding PNG")?;
        let mut decoder = png::Decoder::new_with_limits(Cursor::new(data), png::Limits { bytes });
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let header = decoder.read_header_info().map_err(failure)?;
        let (height, is_indexed) = (header.height, header.color_type == ColorType::Indexed);
        Self::check_size(setup, shape, header.width, height)?;
        // The indices of a palette image are its samples. Encoders also use palettes and few bits to save space.
        let is_shrunk = is_indexed && setup.photometric != Photometric::PALETTE
            || !is_indexed && (header.bit_depth as u16) < setup.bits.min(8);
        if is_shrunk {
            decoder.set_transformations(Transformations::EXPAND);
        }
        let mut reader = decoder.read_info().map_err(failure)?;
        let (color, depth) = reader.output_color_type();
        let (channels, bits) = (color.samples(), depth as u16);
        let size = reader.output_buffer_size().unwrap_or(usize::MAX);
        let mut decode_into = |rows: &mut [u8]| {
            reader.next_frame(rows).map_err(failure)?;
            swap_bytes(rows, if cfg!(target_endian = "little") && bits == 16 { 2 } else { 1 });
            Ok(height)
        };
        if (channels, bits) == (setup.samples.into(), setup.bits) && size <= out.len() {
            return decode_into(&mut out[..size]);
        }
        // A palette of grays expands to three equal channels.
        let used = if is_indexed && is_shrunk && setup.samples <= 2 { channels - 2 } else { channels };
        let packer = RowPacker::new(Self::NAME, setup, used, warnings)?;
        let mut picture = budget.zeroed(size, "a decoded PNG picture")?;
        decode_into(&mut picture)?;
        let (stride, mut pixels) =
            (size / height as usize, budget.zeroed::<u16>(shape.width as usize * channels, "a row")?);
        packer.fill(shape, height, out, |channel, y, values| {
            let channel = if channel > 0 { channel + channels - used } else { 0 };
            unpack(&picture[y * stride..][..stride], bits, &mut pixels);
            values
                .iter_mut()
                .zip(pixels.chunks_exact(channels))
                .for_each(|(value, pixel)| *value = pixel[channel].into());
        })?;
        Ok(height)
    }
}

impl PictureDecoder for Png {
    const NAME: &str = "PNG";

    fn read(&mut self, data: &[u8], shape: Shape, out: &mut [u8], warnings: &mut Warnings) -> Result<u32> {
        guarded(Self::NAME, || self.decode(data, shape, out, warnings))
    }
}
