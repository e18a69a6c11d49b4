//! Decoding: scans to blocks, blocks to planes, planes to the caller's rows.

mod arithmetic;
mod bits;
mod fit;
mod huffman;
mod intervals;
mod lossless;
mod progressive;
mod rows;
mod scans;
mod sequential;
mod stored;

use fit::Fit;
use rows::Rows;
use scans::Scans;
use sequential::Sequential;
use stored::Stored;

use super::batch::{BATCH_MCUS, Batch};
use super::kernels::{Kernels, Narrow, Wide};
use super::tables::{Steps, Tables};
use super::{Frame, Process};
use crate::codec::{Decoder, Input, Setup, Shape, Shortfall};
use crate::{Error, Result, Warnings};

pub(in crate::codec) fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    let shared_tables = setup.jpeg_tables.as_deref().unwrap_or_default();
    Ok(Box::new(JpegDecoder {
        setup: setup.clone(),
        shared_tables: scans::read_shared_tables(shared_tables).map_err(|error| error.at("JPEGTables")),
        shape: None,
        picture: None,
        scans: Scans::default(),
        batch: Batch::new(),
        narrow: Rows::default(),
        wide: Rows::default(),
    }))
}

struct JpegDecoder {
    setup: Setup,
    shared_tables: Result<Tables>,
    shape: Option<Shape>,
    /// The current segment, once its header is read.
    picture: Option<Picture>,
    scans: Scans,
    batch: Batch,
    narrow: Rows<Narrow>,
    wide: Rows<Wide>,
}

/// Where the blocks of a frame come from.
enum Source {
    Sequential(Sequential),
    Stored(Stored),
    /// The lossless process has none: its planes are complete from the start.
    Planes,
}

struct Picture {
    frame: Frame,
    fit: Fit,
    source: Source,
    /// The quantization steps of each component.
    steps: Vec<Steps>,
    mcu_rows_done: usize,
    rows_done: usize,
}

/// The rows of MCUs kept of a frame with blocks: enlarging chroma needs the neighbours of a row.
const KEPT_MCU_ROWS: usize = 2;

impl JpegDecoder {
    fn open(&mut self, stream: &[u8], shape: Shape, warnings: &mut Warnings) -> Result<Picture> {
        let (budget, scans) = (&self.setup.budget, &mut self.scans);
        scans.tables = self.shared_tables.clone().unwrap_or_else(|error| {
            warnings.warn("jpeg-bad-shared-tables", format_args!("{error}; the tag is ignored"));
            Tables::default()
        });
        let (mut frame, scan) = scans.first(stream, budget, warnings)?;
        let fit = Fit::new(&mut frame, &self.setup, shape, warnings)?;
        self.wide.kernels = Wide { precision: frame.precision.into(), row_bits: self.setup.bits };
        let kept = if frame.process == Process::Lossless { fit.mcu_rows } else { KEPT_MCU_ROWS };
        if is_narrow(&frame) {
            self.narrow.prepare(&frame, fit.selection, kept, budget)?;
        } else {
            self.wide.prepare(&frame, fit.selection, kept, budget)?;
        }
        if frame.process == Process::Lossless {
            lossless::read(stream, (&frame, scan), scans, (&mut self.wide.planes, kept), budget, warnings)?;
            let (source, steps) = (Source::Planes, Vec::new());
            return Ok(Picture { frame, fit, source, steps, mcu_rows_done: kept, rows_done: 0 });
        }
        self.batch.prepare(&frame);
        let (steps, source) = if Sequential::suits(&frame, &scan) {
            let steps = frame.components.iter().map(|each| scans.tables.steps(each.quantization_table).copied());
            (steps.collect::<Result<_>>()?, Source::Sequential(Sequential::new(scan, scans, warnings)?))
        } else {
            let mut stored = Stored::new(&frame, fit.mcu_rows, budget)?;
            (stored.read(stream, (&frame, scan), scans, budget, warnings)?, Source::Stored(stored))
        };
        Ok(Picture { frame, fit, source, steps, mcu_rows_done: 0, rows_done: 0 })
    }
}

fn is_narrow(frame: &Frame) -> bool {
    frame.precision == 8 && frame.process != Process::Lossless
}

impl Decoder for JpegDecoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        (self.shape, self.picture) = (Some(shape), None);
        Ok(())
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let shape = self.shape.ok_or_else(|| Error::usage("no JPEG segment has been begun"))?;
        // Nothing is consumed, so each call sees the same bytes.
        let stream = input.load_all()?;
        let picture = match self.picture.take() {
            Some(picture) => picture,
            None => self.open(stream, shape, warnings)?,
        };
        let picture = self.picture.insert(picture);
        let (scans, batch) = (&mut self.scans, &mut self.batch);
        for (index, row) in out.chunks_exact_mut(shape.row_bytes).enumerate() {
            let outcome = if is_narrow(&picture.frame) {
                picture.next_row(stream, scans, batch, &mut self.narrow, row, warnings)
            } else {
                picture.next_row(stream, scans, batch, &mut self.wide, row, warnings)
            };
            outcome.map_err(|error| Shortfall { produced: index * shape.row_bytes, error })?;
        }
        Ok(())
    }
}

impl Picture {
    fn next_row<K: Kernels>(
        &mut self,
        stream: &[u8],
        scans: &mut Scans,
        batch: &mut Batch,
        rows: &mut Rows<K>,
        out: &mut [u8],
        warnings: &mut Warnings,
    ) -> Result<()> {
        if self.rows_done >= self.fit.rows {
            out.fill(0);
            return Ok(());
        }
        let mcu_height = self.frame.mcu_size().1;
        let needed_rows = (self.rows_done + 1) * self.fit.row_height + usize::from(mcu_height > 8);
        while self.mcu_rows_done < self.fit.mcu_rows && self.mcu_rows_done * mcu_height < needed_rows {
            let across = self.frame.mcu_count().0;
            for start in (0..across).step_by(BATCH_MCUS) {
                let mcus = BATCH_MCUS.min(across - start);
                match &mut self.source {
                    Source::Sequential(sequential) => sequential.fill(stream, scans, batch, mcus, warnings)?,
                    Source::Stored(stored) => stored.fill(&self.frame, batch, self.mcu_rows_done, start..start + mcus),
                    Source::Planes => {}
                }
                for slot in batch.slots.iter().filter(|slot| slot.column == 0) {
                    let plane = &mut rows.planes[slot.component];
                    let (units, stride) = (plane.units, plane.stride);
                    let samples = plane.starting_at_mut((self.mcu_rows_done * units.1 + slot.row) * 8);
                    let (blocks, steps) = (&mut batch.blocks[slot.line(mcus)], &self.steps[slot.component]);
                    rows.kernels.inverse(blocks, steps, &mut samples[start * units.0 * 8..], stride);
                }
            }
            self.mcu_rows_done += 1;
        }
        rows.put(self.rows_done, out);
        self.rows_done += 1;
        Ok(())
    }
}
