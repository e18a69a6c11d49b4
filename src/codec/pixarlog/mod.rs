//! PixarLog: 11-bit logarithmic codes, each stored in 16 bits as its difference from the pixel before, then Deflate.

mod curve;
mod scheme;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use bytemuck::{Pod, bytes_of, cast_slice, cast_slice_mut, pod_read_unaligned};

use self::curve::{CODES, FloatQuantizer};
use super::{Decoder, Encoder, Input, PixarLogForm, Setup, Shape, Shortfall, deflate};
use crate::limits::{Budget, Buffer};
use crate::tags::SampleFormat;
use crate::{Error, Result, Warnings};

pub(super) use scheme::SCHEMES;

const CODE_MASK: u16 = CODES as u16 - 1;
/// About how many codes pass to or from Deflate at a time.
const BATCH: usize = 1 << 18;
/// Only the top 14 bits of a 16-bit sample decide its code, as in libtiff.
const DROPPED_BITS: u32 = 2;

// Each table is built when its form is first used.
static BYTES: LazyLock<[u8; CODES]> = LazyLock::new(|| curve::integers(u8::MAX.into()).map(|sample| sample as u8));
static SHORTS: LazyLock<[u16; CODES]> = LazyLock::new(|| curve::integers(u16::MAX));
static PICIO_SAMPLES: LazyLock<[u16; CODES]> = LazyLock::new(curve::picio_samples);
static CODES_OF_BYTES: LazyLock<Vec<u16>> = LazyLock::new(|| curve::codes_of_integers(u8::MAX.into()));
static CODES_OF_SHORTS: LazyLock<Vec<u16>> = LazyLock::new(|| curve::codes_of_integers(u16::MAX >> DROPPED_BITS));
static FLOAT_QUANTIZER: LazyLock<FloatQuantizer> = LazyLock::new(FloatQuantizer::new);

/// `D` is the Deflate decoder or encoder.
struct PixarLog<D> {
    deflate: D,
    form: PixarLogForm,
    samples: usize,
    sample_bytes: usize,
    swapped: bool,
    /// The number of samples in one row, and in the whole rows of one batch.
    row_len: usize,
    batch_len: usize,
    codes: Buffer<u16>,
    budget: Budget,
}

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(PixarLog::new(setup, deflate::decoder(setup)?)?))
}

fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    Ok(Box::new(PixarLog::new(setup, deflate::encoder(setup)?)?))
}

fn guess_form(setup: &Setup) -> Result<PixarLogForm> {
    match (setup.bits, setup.format) {
        (32, SampleFormat::FLOAT) => Ok(PixarLogForm::Float),
        (16, SampleFormat::UNSIGNED | SampleFormat::UNDEFINED) => Ok(PixarLogForm::Linear16),
        (8, SampleFormat::UNSIGNED | SampleFormat::UNDEFINED) => Ok(PixarLogForm::Linear8),
        (bits, format) => Err(Error::unsupported(format!("PixarLog has no form with {bits}-bit {format} samples"))),
    }
}

impl<D> PixarLog<D> {
    fn new(setup: &Setup, deflate: D) -> Result<Self> {
        let form = setup.options.pixarlog_form.map_or_else(|| guess_form(setup), Ok)?;
        let bits = form.samples().bits;
        if setup.bits != bits {
            return Err(Error::usage(format!("the PixarLog form {form:?} has {bits}-bit samples, not {}", setup.bits)));
        }
        if form == PixarLogForm::Linear8Abgr && setup.samples == 3 {
            return Err(Error::unsupported("PixarLog's ABGR form does not fit in pixels of three samples"));
        }
        Ok(Self {
            deflate,
            form,
            samples: setup.samples.into(),
            sample_bytes: usize::from(bits / 8),
            swapped: setup.big_endian != cfg!(target_endian = "big"),
            row_len: 0,
            batch_len: 0,
            codes: Buffer::default(),
            budget: setup.budget.clone(),
        })
    }

    /// Prepares for a segment, and returns the shape of its codes.
    fn start(&mut self, shape: Shape) -> Result<Shape> {
        self.row_len = shape.row_bytes / self.sample_bytes;
        self.batch_len = self.row_len * (BATCH / self.row_len).min(shape.rows as usize).max(1);
        self.budget.scratch(&mut self.codes, self.batch_len, "rows of PixarLog codes")?;
        Ok(Shape { row_bytes: 2 * self.row_len, ..shape })
    }

    fn apply_byte_order(&mut self, len: usize) {
        if self.swapped {
            self.codes[..len].iter_mut().for_each(|code| *code = code.swap_bytes());
        }
    }

    fn apply_sample_order(&mut self, len: usize) {
        if self.form == PixarLogForm::Linear8Abgr && self.samples == 4 {
            self.codes[..len].chunks_exact_mut(4).for_each(<[u16]>::reverse);
        }
    }

    /// Turns the stored differences in `codes` into as many samples as `out` holds.
    fn expand(&mut self, out: &mut [u8]) {
        let len = out.len() / self.sample_bytes;
        self.apply_byte_order(len);
        for row in self.codes[..len].chunks_mut(self.row_len) {
            match self.samples {
                1 => accumulate::<1>(row),
                3 => accumulate::<3>(row),
                4 => accumulate::<4>(row),
                step => (step..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - step])),
            }
        }
        self.apply_sample_order(len);
        let codes = &self.codes[..len];
        match self.form {
            PixarLogForm::Linear8 | PixarLogForm::Linear8Abgr => look_up(codes, out, &BYTES),
            PixarLogForm::Log11 => {
                for (sample, code) in out.as_chunks_mut().0.iter_mut().zip(codes) {
                    *sample = (code & CODE_MASK).to_ne_bytes();
                }
            }
            PixarLogForm::Picio12 => look_up(codes, out, &PICIO_SAMPLES),
            PixarLogForm::Linear16 => look_up(codes, out, &SHORTS),
            PixarLogForm::Float => look_up(codes, out, &curve::FLOATS),
        }
    }

    /// Puts the differences to store for `rows` in `codes`, and returns their number.
    fn compand(&mut self, rows: &[u8]) -> usize {
        let len = rows.len() / self.sample_bytes;
        let codes = &mut self.codes[..len];
        match self.form {
            PixarLogForm::Linear8 | PixarLogForm::Linear8Abgr => {
                quantize(rows, codes, &CODES_OF_BYTES[..256], |table, value: u8| table[usize::from(value)]);
            }
            PixarLogForm::Log11 => quantize(rows, codes, CODE_MASK, u16::min),
            PixarLogForm::Picio12 => quantize(rows, codes, &*FLOAT_QUANTIZER, FloatQuantizer::code_of_picio),
            PixarLogForm::Linear16 => {
                quantize(rows, codes, &CODES_OF_SHORTS[..], |table, value: u16| {
                    table[usize::from(value >> DROPPED_BITS)]
                });
            }
            PixarLogForm::Float => quantize(rows, codes, &*FLOAT_QUANTIZER, FloatQuantizer::code),
        }
        self.apply_sample_order(len);
        for row in self.codes[..len].chunks_mut(self.row_len) {
            for at in (self.samples..row.len()).rev() {
                row[at] = row[at].wrapping_sub(row[at - self.samples]) & CODE_MASK;
            }
        }
        self.apply_byte_order(len);
        len
    }
}

fn accumulate<const SAMPLES: usize>(row: &mut [u16]) {
    let mut sums = [0_u16; SAMPLES];
    for pixel in row.as_chunks_mut::<SAMPLES>().0 {
        sums = std::array::from_fn(|sample| sums[sample].wrapping_add(pixel[sample]));
        *pixel = sums;
    }
}

fn look_up<T: Pod>(codes: &[u16], out: &mut [u8], samples: &[T; CODES]) {
    for (sample, code) in out.chunks_exact_mut(size_of::<T>()).zip(codes) {
        sample.copy_from_slice(bytes_of(&samples[usize::from(code & CODE_MASK)]));
    }
}

/// `table` is passed on to `code_of`, so that a lazy one is fetched only once.
fn quantize<T: Pod, Table: Copy>(rows: &[u8], codes: &mut [u16], table: Table, code_of: impl Fn(Table, T) -> u16) {
    for (sample, code) in rows.chunks_exact(size_of::<T>()).zip(codes) {
        *code = code_of(table, pod_read_unaligned(sample));
    }
}

impl Decoder for PixarLog<Box<dyn Decoder>> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        let stored = self.start(shape)?;
        self.deflate.begin(stored)
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let batch_bytes = self.batch_len * self.sample_bytes;
        for (index, batch) in out.chunks_mut(batch_bytes).enumerate() {
            let codes = cast_slice_mut(&mut self.codes[..batch.len() / self.sample_bytes]);
            if let Err(Shortfall { produced, error }) = self.deflate.decode(input, codes, warnings) {
                let good = produced / (2 * self.row_len) * self.row_len * self.sample_bytes;
                self.expand(&mut batch[..good]);
                return Err(Shortfall { produced: index * batch_bytes + good, error: error.at("PixarLog") });
            }
            self.expand(batch);
        }
        Ok(())
    }
}

impl Encoder for PixarLog<Box<dyn Encoder>> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        let stored = self.start(shape)?;
        self.deflate.begin(stored)
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        rows.chunks(self.batch_len * self.sample_bytes).try_for_each(|batch| {
            let len = self.compand(batch);
            self.deflate.encode(cast_slice(&self.codes[..len]), out)
        })
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.deflate.finish(out)
    }
}
