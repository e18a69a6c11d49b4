//! The codecs of LW and HC, which convert between runs and rows of pixels.

use super::RunCode;
use crate::codec::rows::for_each_row;
use crate::codec::{Decoder, Encoder, Input, Setup, Shape, Shortfall};
use crate::{Result, Warnings};

pub(super) fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(RunCodec::new(setup)?))
}

pub(super) fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    Ok(Box::new(RunCodec::new(setup)?))
}

struct RunCodec {
    code: RunCode,
    width: u32,
    row_bytes: usize,
    line: u32,
}

impl RunCodec {
    fn new(setup: &Setup) -> Result<Self> {
        Ok(Self { code: RunCode::of(setup)?, width: 0, row_bytes: 1, line: 0 })
    }

    fn start(&mut self, shape: Shape) -> Result<()> {
        if shape.row_bytes != shape.width as usize * self.code.pixel_bytes() {
            return Err(super::unpublished("TIFF/IT runs of subsampled pixels or mixed depths"));
        }
        (self.width, self.row_bytes, self.line) = (shape.width, shape.row_bytes, 0);
        Ok(())
    }
}

/// Fills `run`, which must not be empty, with copies of `pixel`.
#[inline]
pub(crate) fn repeat_pixel(pixel: &[u8], run: &mut [u8]) {
    match *pixel {
        [color] => run.fill(color),
        [cyan, magenta, yellow, black] => run.as_chunks_mut().0.fill([cyan, magenta, yellow, black]),
        _ => {
            run[..pixel.len()].copy_from_slice(pixel);
            let mut filled = pixel.len();
            while filled < run.len() {
                run.copy_within(..filled.min(run.len() - filled), filled);
                filled *= 2;
            }
        }
    }
}

impl Decoder for RunCodec {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.start(shape)
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        for (index, row) in out.chunks_mut(self.row_bytes).enumerate() {
            let mut at = 0;
            let paint = |length: u32, pixel: &[u8]| {
                let size = length as usize * pixel.len();
                repeat_pixel(pixel, &mut row[at..at + size]);
                at += size;
            };
            let outcome = self.code.read_line(input, (self.line, self.width), warnings, paint);
            outcome.map_err(|error| Shortfall { produced: index * self.row_bytes, error })?;
            self.line += 1;
        }
        Ok(())
    }
}

/// How many bytes at the start of `later` equal those of `earlier`, which is no shorter.
#[inline]
fn common_prefix(earlier: &[u8], later: &[u8]) -> usize {
    let mut done = 0;
    for (one, other) in earlier.as_chunks().0.iter().zip(later.as_chunks().0) {
        match u128::from_le_bytes(*one) ^ u128::from_le_bytes(*other) {
            0 => done += size_of::<u128>(),
            difference => return done + difference.trailing_zeros() as usize / 8,
        }
    }
    done + earlier[done..].iter().zip(&later[done..]).take_while(|(one, other)| one == other).count()
}

/// Calls `take` for each maximal run of equal pixels in a row.
#[inline]
pub(crate) fn for_each_run(
    mut row: &[u8],
    pixel_bytes: usize,
    mut take: impl FnMut(u32, &[u8]) -> Result<()>,
) -> Result<()> {
    while let Some((pixel, rest)) = row.split_at_checked(pixel_bytes) {
        let length = 1 + common_prefix(row, rest) / pixel_bytes;
        take(length as u32, pixel)?;
        row = &row[length * pixel_bytes..];
    }
    Ok(())
}

impl Encoder for RunCodec {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.start(shape)
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let code = self.code;
        for_each_row(rows, self.row_bytes, |row| {
            code.write_marker(out)?;
            for_each_run(row, code.pixel_bytes(), |length, pixel| code.write_run(length, pixel, out))?;
            code.write_marker(out)
        })
    }

    fn finish(&mut self, _: &mut Vec<u8>) -> Result<()> {
        Ok(())
    }
}
