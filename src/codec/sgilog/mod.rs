//! SGI's LogL and LogLuv: logarithmic luminance, with or without a chromaticity.

mod grid;
mod luminance;
mod pixel;
mod runs;
mod scheme;
#[cfg(test)]
mod tests;

use bytemuck::{Pod, bytes_of, pod_read_unaligned};

pub(crate) use grid::{code_from_uv, uv_from_code};
pub(crate) use luminance::{l10_from_y, l16_from_y, y_from_l10, y_from_l16};
pub(crate) use pixel::*;

use super::{Decoder, Encoder, Input, Setup, SgiLogForm, Shape, Shortfall};
use crate::limits::{Budget, Buffer, make_room};
use crate::tags::{Compression, Photometric, SampleFormat};
use crate::{Error, Result, Warnings};

pub(super) use scheme::SCHEMES;

/// What the file holds for each pixel.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    L16,
    Luv24,
    Luv32,
}

impl Encoding {
    fn bytes(self) -> usize {
        match self {
            Self::L16 => 2,
            Self::Luv24 => 3,
            Self::Luv32 => 4,
        }
    }
}

struct SgiLog {
    encoding: Encoding,
    form: SgiLogForm,
    /// The size of one of the caller's pixels.
    pixel_bytes: usize,
    dither: bool,
    rounding: Rounding,
    /// The codes of one row.
    codes: Buffer<u32>,
    width: usize,
    budget: Budget,
}

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(SgiLog::new(setup)?))
}

fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    let codec = SgiLog::new(setup)?;
    if codec.form == SgiLogForm::Display8 {
        return Err(Error::unsupported("SGI Log is written from floating-point, 16-bit or raw samples, not 8-bit"));
    }
    Ok(Box::new(codec))
}

fn guess_form(setup: &Setup) -> Result<SgiLogForm> {
    match (setup.bits, setup.format == SampleFormat::FLOAT) {
        (32, true) => Ok(SgiLogForm::Float),
        (32, false) => Ok(SgiLogForm::Raw),
        (16, false) => Ok(SgiLogForm::Luv16),
        (8, false) => Ok(SgiLogForm::Display8),
        _ => Err(Error::unsupported(format!("SGI Log has no form with {}-bit {} samples", setup.bits, setup.format))),
    }
}

impl SgiLog {
    fn new(setup: &Setup) -> Result<Self> {
        let is_24_bit = setup.compression == Compression::SGILOG24;
        let (encoding, channels) = match setup.photometric {
            Photometric::LOG_L => (Encoding::L16, 1),
            Photometric::LOG_LUV => (if is_24_bit { Encoding::Luv24 } else { Encoding::Luv32 }, 3),
            other => return Err(Error::unsupported(format!("SGI Log needs LogL or LogLuv pixels, not {other}"))),
        };
        if setup.planar && encoding != Encoding::L16 {
            return Err(Error::unsupported("LogLuv cannot be stored in separate planes"));
        }
        let form = setup.options.sgilog.form.map_or_else(|| guess_form(setup), Ok)?;
        let (samples, bits) = (form.samples().samples.unwrap_or(channels), form.samples().bits);
        if (setup.samples, setup.bits) != (samples, bits) {
            return Err(Error::unsupported(format!(
                "{} in the form {form:?} has {samples} samples of {bits} bits, not {} of {}",
                setup.photometric, setup.samples, setup.bits
            )));
        }
        Ok(Self {
            encoding,
            form,
            pixel_bytes: usize::from(samples * bits / 8),
            dither: setup.options.sgilog.dithers(setup.compression),
            rounding: Rounding::Truncate,
            codes: Buffer::default(),
            width: 0,
            budget: setup.budget.clone(),
        })
    }

    fn start(&mut self, shape: Shape) -> Result<()> {
        self.width = shape.width as usize;
        self.rounding = if self.dither { Rounding::Dither(0) } else { Rounding::Truncate };
        self.budget.scratch(&mut self.codes, self.width, "a row of SGI Log codes").map(drop)
    }

    fn read_codes(&mut self, input: &mut dyn Input) -> Result<()> {
        let codes = &mut self.codes[..self.width];
        loop {
            let window = input.window();
            let used = match self.encoding {
                Encoding::Luv24 => window.get(..3 * codes.len()).map(|row| {
                    for (code, &[high, middle, low]) in codes.iter_mut().zip(row.as_chunks().0) {
                        *code = u32::from_be_bytes([0, high, middle, low]);
                    }
                    row.len()
                }),
                _ => runs::unpack(window, self.encoding.bytes(), codes),
            };
            if let Some(used) = used {
                input.consume(used);
                return Ok(());
            }
            if input.is_complete() {
                return Err(Error::format("the SGI Log data ends before the last row"));
            }
            // The row is decoded again from its start, so doubling keeps the work linear.
            let wanted = 2 * window.len();
            while input.refill()? && input.window().len() < wanted {}
        }
    }

    fn expand_row(&self, row: &mut [u8]) {
        use {Encoding::*, SgiLogForm::*};
        let codes = &self.codes[..self.width];
        match (self.encoding, self.form) {
            (_, Raw) => expand(codes, row, |code| code),
            (L16, Float) => expand(codes, row, |code| y_from_l16(code as u16) as f32),
            (L16, Luv16) => expand(codes, row, |code| code as u16),
            (L16, Display8) => expand(codes, row, |code| display(y_from_l16(code as u16))),
            (Luv24, Float) => expand(codes, row, xyz_from_luv24),
            (Luv24, Luv16) => expand(codes, row, luv48_from_luv24),
            (Luv24, Display8) => expand(codes, row, |code| rgb_from_xyz(xyz_from_luv24(code))),
            (Luv32, Float) => expand(codes, row, xyz_from_luv32),
            (Luv32, Luv16) => expand(codes, row, luv48_from_luv32),
            (Luv32, Display8) => expand(codes, row, |code| rgb_from_xyz(xyz_from_luv32(code))),
        }
    }

    fn quantize_row(&mut self, row: &[u8]) {
        use {Encoding::*, SgiLogForm::*};
        let (codes, rounding) = (&mut self.codes[..self.width], &mut self.rounding);
        codes[row.len() / self.pixel_bytes..].fill(0);
        match (self.encoding, self.form) {
            (L16, Float) => quantize(row, codes, |y: f32| l16_from_y(y.into(), rounding).into()),
            (L16, Luv16) => quantize(row, codes, |code: u16| code.into()),
            (Luv24, Float) => quantize(row, codes, |xyz| luv24_from_xyz(xyz, rounding)),
            (Luv24, Luv16) => quantize(row, codes, |luv| luv24_from_luv48(luv, rounding)),
            (Luv32, Float) => quantize(row, codes, |xyz| luv32_from_xyz(xyz, rounding)),
            (Luv32, Luv16) => quantize(row, codes, |luv| luv32_from_luv48(luv, rounding)),
            // No encoder is made for `Display8`.
            (_, Raw | Display8) => quantize(row, codes, |code| code),
        }
    }
}

fn expand<T: Pod>(codes: &[u32], row: &mut [u8], convert: impl Fn(u32) -> T) {
    for (pixel, &code) in row.chunks_exact_mut(size_of::<T>()).zip(codes) {
        pixel.copy_from_slice(bytes_of(&convert(code)));
    }
}

fn quantize<T: Pod>(row: &[u8], codes: &mut [u32], mut convert: impl FnMut(T) -> u32) {
    for (pixel, code) in row.chunks_exact(size_of::<T>()).zip(codes) {
        *code = convert(pod_read_unaligned(pixel));
    }
}

impl Decoder for SgiLog {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.start(shape)
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], _: &mut Warnings) -> Result<(), Shortfall> {
        let row_bytes = self.width * self.pixel_bytes;
        for (index, row) in out.chunks_mut(row_bytes).enumerate() {
            self.read_codes(input).map_err(|error| Shortfall { produced: index * row_bytes, error })?;
            self.expand_row(row);
        }
        Ok(())
    }
}

impl Encoder for SgiLog {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.start(shape)
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        for row in rows.chunks(self.width * self.pixel_bytes) {
            self.quantize_row(row);
            make_room(out, runs::most_bytes(self.width, self.encoding.bytes()), "SGI Log data")?;
            let codes = &self.codes[..self.width];
            match self.encoding {
                Encoding::Luv24 => {
                    out.extend(codes.iter().flat_map(|code| [16, 8, 0].map(|shift| (code >> shift) as u8)))
                }
                _ => runs::pack(codes, self.encoding.bytes(), out),
            }
        }
        Ok(())
    }

    fn finish(&mut self, _: &mut Vec<u8>) -> Result<()> {
        Ok(())
    }
}
