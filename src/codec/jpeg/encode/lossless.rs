//! The lossless process (T.81, Annex H), with a Huffman table made for each component of each segment.

use super::entropy::{BitOutput, EncodingTable, Histogram, difference_symbol};
use super::plan;
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::markers::{EOI, SOI};
use crate::codec::jpeg::planes::ComponentPlane;
use crate::codec::jpeg::prediction::walk_row;
use crate::codec::jpeg::tables::Class;
use crate::codec::jpeg::{Frame, Process};
use crate::codec::memory::lengthen;
use crate::codec::rows::for_each_row;
use crate::codec::{Encoder, Setup, Shape};
use crate::limits::Buffer;
use crate::sample::unpack;
use crate::{Result, heartbeat};

pub(super) struct LosslessEncoder {
    setup: Setup,
    predictor: u8,
    frame: Frame,
    row_bytes: usize,
    rows_done: usize,
    /// Two rows of each component: the one above, and room for the next.
    samples: Vec<[Buffer<u16>; 2]>,
    staging: Buffer<u16>,
    differences: Vec<ComponentPlane<u16>>,
    histograms: [Histogram; 4],
    output: BitOutput,
}

impl LosslessEncoder {
    pub fn new(setup: &Setup, predictor: u8) -> Self {
        Self {
            setup: setup.clone(),
            predictor,
            frame: Frame::default(),
            row_bytes: 1,
            rows_done: 0,
            samples: (0..setup.samples).map(|_| Default::default()).collect(),
            staging: Buffer::default(),
            differences: Vec::new(),
            histograms: Default::default(),
            output: BitOutput::default(),
        }
    }

    fn take_row(&mut self, bytes: &[u8]) {
        let (width, count) = (usize::from(self.frame.width), self.samples.len());
        let pixels = &mut self.staging[..width * count];
        unpack(bytes, self.setup.bits, pixels);
        for (index, [above, row]) in self.samples.iter_mut().enumerate() {
            row.iter_mut().zip(pixels.chunks_exact(count)).for_each(|(sample, pixel)| *sample = pixel[index]);
            let (differences, histogram) =
                (self.differences[index].row_mut(self.rows_done), &mut self.histograms[index]);
            let subtract = |column: usize, sample: u16, prediction| {
                differences[column] = sample.wrapping_sub(prediction);
                histogram.count(difference_symbol(differences[column] as i16).0);
                sample
            };
            let known = (self.rows_done > 0).then_some(&above[..]);
            walk_row(self.predictor, 1 << (self.setup.bits - 1), known, &mut row[..width], subtract);
            std::mem::swap(above, row);
        }
        self.rows_done += 1;
    }

    fn rows_left(&self) -> usize {
        usize::from(self.frame.height).saturating_sub(self.rows_done)
    }
}

impl Encoder for LosslessEncoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.frame = Frame::default();
        let (frame, budget) = (plan::frame(&self.setup, shape, Process::Lossless)?, &self.setup.budget);
        let width = usize::from(frame.width);
        ComponentPlane::prepare_all(&mut self.differences, &frame, frame.height.into(), budget)?;
        budget.scratch(&mut self.staging, width * self.samples.len(), "JPEG samples")?;
        self.samples.iter_mut().flatten().try_for_each(|row| budget.scratch(row, width, "JPEG samples").map(drop))?;
        (self.frame, self.row_bytes, self.rows_done, self.histograms) = (frame, shape.row_bytes, 0, Default::default());
        Ok(())
    }

    fn encode(&mut self, rows: &[u8], _: &mut Vec<u8>) -> Result<()> {
        let wanted = rows.len().min(self.rows_left().saturating_mul(self.row_bytes));
        for_each_row(&rows[..wanted], self.row_bytes, |row| {
            self.take_row(row);
            Ok(())
        })
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        super::check_begun(&self.frame)?;
        // The caller gave fewer rows than the header states, so the rest is filled in.
        let mut blank = Vec::new();
        while self.rows_left() > 0 {
            lengthen(&mut blank, self.row_bytes, "a row")?;
            self.take_row(&blank);
        }
        let frame = std::mem::take(&mut self.frame);
        out.extend([0xff, SOI]);
        frame.write(out);
        let mut codes = Vec::new();
        for (number, histogram) in (0..).zip(&self.histograms[..frame.components.len()]) {
            let table = histogram.table();
            table.write(Class::Dc, number, out);
            codes.push(EncodingTable::new(&table));
        }
        let mut scan = Scan { first: self.predictor, last: 0, ..Scan::whole(&frame, |index| index as u8) };
        scan.components.iter_mut().for_each(|component| component.ac_table = 0);
        scan.write(&frame, out);
        let width = usize::from(frame.width);
        for row in 0..frame.height.into() {
            heartbeat::count(width * codes.len())?;
            let rows: Vec<_> = self.differences.iter().map(|plane| plane.row(row)).zip(&codes).collect();
            self.output.append(4 * width * rows.len(), out, |writer| {
                for column in 0..width {
                    for (differences, codes) in &rows {
                        let (symbol, bits) = difference_symbol(differences[column] as i16);
                        writer.put(codes, symbol, bits);
                    }
                }
            })?;
        }
        self.output.finish(out);
        out.extend([0xff, EOI]);
        Ok(())
    }
}
