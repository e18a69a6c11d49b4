//! Pixels of more samples than one scan can interleave. Each sample gets a scan, as Technical Note 2 asks.

use super::plan;
use crate::Result;
use crate::codec::jpeg::markers::{self, Markers, SOI, SOS};
use crate::codec::jpeg::{Component, Frame, Scan};
use crate::codec::memory::append;
use crate::codec::rows::for_each_row;
use crate::codec::{Encoder, Setup, Shape};
use crate::limits::Buffer;
use crate::sample::{pack, unpack};
use crate::tags::Photometric;

/// Codes each sample as a gray stream, and joins the scans of those under one frame header.
pub(super) struct ScanPerSample {
    setup: Setup,
    /// The encoder of each sample, and its stream so far.
    samples: Vec<(Box<dyn Encoder>, Vec<u8>)>,
    shape: Shape,
    pixels: Buffer<u16>,
    values: Buffer<u16>,
    row: Buffer,
}

impl ScanPerSample {
    pub fn new(setup: &Setup) -> Result<Self> {
        let gray = Setup { samples: 1, photometric: Photometric::MIN_IS_BLACK, subsampling: (1, 1), ..setup.clone() };
        Ok(Self {
            setup: setup.clone(),
            samples: (0..setup.samples).map(|_| Ok((super::encoder(&gray)?, Vec::new()))).collect::<Result<_>>()?,
            shape: Shape { width: 0, height: 0, row_bytes: 1, rows: 0, plane: 0 },
            pixels: Buffer::default(),
            values: Buffer::default(),
            row: Buffer::default(),
        })
    }

    fn sample_row_bytes(&self) -> usize {
        (self.shape.width as usize * usize::from(self.setup.bits)).div_ceil(8)
    }
}

impl Encoder for ScanPerSample {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        plan::check_shape(&self.setup, shape)?;
        self.shape = shape;
        let (budget, width, row_bytes) = (&self.setup.budget, shape.width as usize, self.sample_row_bytes());
        budget.scratch(&mut self.pixels, width * self.samples.len(), "JPEG samples")?;
        budget.scratch(&mut self.values, width, "JPEG samples")?;
        budget.scratch(&mut self.row, row_bytes, "JPEG samples")?;
        self.samples.iter_mut().try_for_each(|(encoder, stream)| {
            stream.clear();
            encoder.begin(Shape { row_bytes, ..shape })
        })
    }

    fn encode(&mut self, rows: &[u8], _: &mut Vec<u8>) -> Result<()> {
        let (width, count, row_bytes) = (self.shape.width as usize, self.samples.len(), self.sample_row_bytes());
        let (pixels, values) = (&mut self.pixels[..width * count], &mut self.values[..width]);
        for_each_row(rows, self.shape.row_bytes, |row| {
            unpack(row, self.setup.bits, pixels);
            for (index, (encoder, stream)) in self.samples.iter_mut().enumerate() {
                values.iter_mut().zip(pixels.chunks_exact(count)).for_each(|(value, pixel)| *value = pixel[index]);
                pack(values, self.setup.bits, &mut self.row[..row_bytes]);
                encoder.encode(&self.row[..row_bytes], stream)?;
            }
            Ok(())
        })
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let (count, mut frame) = (self.samples.len() as u8, Frame::default());
        out.extend([0xff, SOI]);
        for (index, (encoder, stream)) in self.samples.iter_mut().enumerate() {
            encoder.finish(stream)?;
            for marker in Markers::new(stream).skip(1) {
                if marker.is_frame() {
                    frame = Frame::parse(&marker)?;
                    if index == 0 {
                        let components = (0..count).map(|id| Component { id, ..frame.components[0] }).collect();
                        Frame { components, ..frame.clone() }.write(out);
                    }
                } else if marker.code == SOS {
                    let scan = Scan::parse(marker.payload, &frame)?;
                    frame.components[0].id = index as u8;
                    scan.write(&frame, out);
                    append(out, &stream[marker.end..stream.len() - 2], "JPEG data")?;
                    break;
                } else if index == 0 || marker.code != markers::DQT {
                    out.extend(&stream[marker.start..marker.end]);
                }
            }
        }
        out.extend([0xff, markers::EOI]);
        Ok(())
    }

    fn shared_tables(&self) -> Option<Vec<u8>> {
        self.samples[0].0.shared_tables()
    }
}
