//! The decoder. Scans become blocks, blocks become the planes of components, and planes become the caller's rows.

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

use fit::FrameFit;
use rows::RowBuilder;
use scans::Scans;
use sequential::SequentialScan;
use stored::CoefficientStore;

use super::batch::{BATCH_MCUS, Batch};
use super::kernels::{Kernels, Kernels8, Kernels16};
use super::tables::{QuantizationTable, Tables};
use super::{ColorMarkers, Frame, Process};
use crate::codec::{Decoder, Input, Setup, Shape, Shortfall};
use crate::{Error, Result, Warnings};

pub(in crate::codec) fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    let shared_tables = setup.jpeg_tables.as_deref().unwrap_or_default();
    Ok(Box::new(JpegDecoder {
        setup: setup.clone(),
        shared_tables: scans::read_shared_tables(shared_tables).map_err(|error| error.at("JPEGTables")),
        shared_markers: ColorMarkers::default().and(shared_tables),
        shape: None,
        picture: None,
        scans: Scans::default(),
        batch: Batch::new(),
        rows_8: RowBuilder::default(),
        rows_16: RowBuilder::default(),
    }))
}

struct JpegDecoder {
    setup: Setup,
    shared_tables: Result<Tables>,
    shared_markers: ColorMarkers,
    shape: Option<Shape>,
    /// The current segment, once its header is read.
    picture: Option<OpenFrame>,
    scans: Scans,
    batch: Batch,
    rows_8: RowBuilder<Kernels8>,
    rows_16: RowBuilder<Kernels16>,
}

/// Where the blocks of a frame come from.
enum BlockSource {
    Sequential(SequentialScan),
    Stored(CoefficientStore),
    /// The lossless process has no blocks. Its planes are complete from the start.
    Planes,
}

struct OpenFrame {
    frame: Frame,
    fit: FrameFit,
    source: BlockSource,
    /// The quantization steps of each component.
    steps: Vec<QuantizationTable>,
    mcu_rows_done: usize,
    rows_done: usize,
}

/// So many rows of MCUs are kept, because upsampling a row of chroma needs its neighbours.
const KEPT_MCU_ROWS: usize = 2;

impl JpegDecoder {
    fn open(&mut self, stream: &[u8], shape: Shape, warnings: &mut Warnings) -> Result<OpenFrame> {
        let (budget, scans) = (&self.setup.budget, &mut self.scans);
        scans.tables = self.shared_tables.clone().unwrap_or_else(|error| {
            warnings.warn("jpeg-bad-shared-tables", format_args!("{error}; the tag is ignored"));
            Tables::default()
        });
        let (mut frame, scan) = scans.first(stream, budget, warnings)?;
        let fit = FrameFit::new(&mut frame, self.shared_markers.and(stream), &self.setup, shape, warnings)?;
        self.rows_16.kernels = Kernels16 { precision: frame.precision.into(), row_bits: self.setup.bits };
        let kept = if frame.process == Process::Lossless { fit.mcu_rows } else { KEPT_MCU_ROWS };
        if has_8_bit_blocks(&frame) {
            self.rows_8.prepare(&frame, fit.selection, kept, budget)?;
        } else {
            self.rows_16.prepare(&frame, fit.selection, kept, budget)?;
        }
        if frame.process == Process::Lossless {
            lossless::read(stream, (&frame, scan), scans, (&mut self.rows_16.planes, kept), budget, warnings)?;
            let (source, steps) = (BlockSource::Planes, Vec::new());
            return Ok(OpenFrame { frame, fit, source, steps, mcu_rows_done: kept, rows_done: 0 });
        }
        self.batch.prepare(&frame);
        let (steps, source) = if SequentialScan::suits(&frame, &scan) {
            let steps = frame.components.iter().map(|each| scans.tables.steps(each.quantization_table).copied());
            (steps.collect::<Result<_>>()?, BlockSource::Sequential(SequentialScan::new(scan, scans, warnings)?))
        } else {
            let mut stored = CoefficientStore::new(&frame, fit.mcu_rows, budget)?;
            (stored.read(stream, (&frame, scan), scans, budget, warnings)?, BlockSource::Stored(stored))
        };
        Ok(OpenFrame { frame, fit, source, steps, mcu_rows_done: 0, rows_done: 0 })
    }
}

fn has_8_bit_blocks(frame: &Frame) -> bool {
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
            let outcome = if has_8_bit_blocks(&picture.frame) {
                picture.next_row(stream, scans, batch, &mut self.rows_8, row, warnings)
            } else {
                picture.next_row(stream, scans, batch, &mut self.rows_16, row, warnings)
            };
            outcome.map_err(|error| Shortfall { produced: index * shape.row_bytes, error })?;
        }
        Ok(())
    }
}

impl OpenFrame {
    fn next_row<K: Kernels>(
        &mut self,
        stream: &[u8],
        scans: &mut Scans,
        batch: &mut Batch,
        rows: &mut RowBuilder<K>,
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
                    BlockSource::Sequential(sequential) => sequential.fill(stream, scans, batch, mcus, warnings)?,
                    BlockSource::Stored(stored) => {
                        stored.fill(&self.frame, batch, self.mcu_rows_done, start..start + mcus)
                    }
                    BlockSource::Planes => {}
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
