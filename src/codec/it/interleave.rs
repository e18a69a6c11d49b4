//! PlanarConfiguration 32768: each row is stored as a line of the first sample, a line of the second, and so on.
//!
//! This wraps the image's own codec, which sees a taller image of one sample. The image layer sees whole pixels.

use crate::codec::rows::for_each_row;
use crate::codec::{Decoder, Encoder, Input, Scheme, Setup, Shape, Shortfall, find};
use crate::limits::{Budget, Buffer};
use crate::sample::{gather_plane, scatter_plane};
use crate::tags::Compression;
use crate::{Error, Result, Warnings};

/// This takes the place of the scheme that the setup names, and calls that scheme's codec.
pub(crate) static LINE_INTERLEAVED: Scheme =
    Scheme { decoder: Some(decoder), encoder: Some(encoder), ..Scheme::new(Compression::NONE, "line-interleaved") };

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(Interleaved::new(setup, |scheme| scheme.decoder)?))
}

fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    Ok(Box::new(Interleaved::new(setup, |scheme| scheme.encoder)?))
}

struct Interleaved<T> {
    codec: T,
    budget: Budget,
    samples: usize,
    sample_bytes: usize,
    line_bytes: usize,
    /// The lines of one row.
    lines: Buffer,
}

type Maker<T> = fn(&Setup) -> Result<T>;

impl<T> Interleaved<T> {
    fn new(setup: &Setup, maker: fn(&Scheme) -> Option<Maker<T>>) -> Result<Self> {
        let Setup { compression, bits, .. } = *setup;
        let sees_pixels = |scheme: &Scheme| scheme.native_samples || compression == Compression::IT_HIGH_RESOLUTION;
        let make = find(compression).filter(|scheme| !sees_pixels(scheme)).and_then(maker);
        let make = make.ok_or_else(|| Error::unsupported(format!("{compression} data cannot be line interleaved")))?;
        if !bits.is_multiple_of(8) || setup.subsampling != (1, 1) {
            return Err(Error::unsupported("line interleave needs samples of whole bytes, without subsampling"));
        }
        Ok(Self {
            codec: make(&Setup { samples: 1, ..setup.clone() })?,
            budget: setup.budget.clone(),
            samples: setup.samples.into(),
            sample_bytes: usize::from(bits / 8),
            line_bytes: 1,
            lines: Buffer::default(),
        })
    }

    /// Starts a segment, and returns its shape as the inner codec sees it.
    fn start(&mut self, shape: Shape) -> Result<Shape> {
        let too_many = || Error::limit("a line-interleaved segment has over 2^32 lines");
        let rows = shape.rows.checked_mul(self.samples as u32).ok_or_else(too_many)?;
        self.line_bytes = shape.row_bytes / self.samples;
        if self.lines.len() != shape.row_bytes {
            self.lines = self.budget.zeroed(shape.row_bytes, "a line-interleaved row")?;
        }
        Ok(Shape { height: rows, rows, row_bytes: self.line_bytes, ..shape })
    }
}

impl Decoder for Interleaved<Box<dyn Decoder>> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        let shape = self.start(shape)?;
        self.codec.begin(shape)
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        for (index, row) in out.chunks_mut(self.lines.len()).enumerate() {
            let outcome = self.codec.decode(input, &mut self.lines, warnings);
            outcome.map_err(|short| Shortfall { produced: index * row.len(), ..short })?;
            for (sample, line) in self.lines.chunks(self.line_bytes).enumerate() {
                scatter_plane(line, row, sample, self.samples, self.sample_bytes);
            }
        }
        Ok(())
    }
}

impl Encoder for Interleaved<Box<dyn Encoder>> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        let shape = self.start(shape)?;
        self.codec.begin(shape)
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        for_each_row(rows, self.lines.len(), |row| {
            for (sample, line) in self.lines.chunks_mut(self.line_bytes).enumerate() {
                gather_plane(row, line, sample, self.samples, self.sample_bytes);
            }
            self.codec.encode(&self.lines, out)
        })
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.codec.finish(out)
    }
}
