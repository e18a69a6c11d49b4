//! The sequential process with Huffman coding, one row of MCUs at a time.

use super::entropy::{BitOutput, EncodingTable, Histogram, MAX_BLOCK_BYTES, coefficient_symbols, difference_symbol};
use super::plan;
use super::splitter::RowSplitter;
use crate::Result;
use crate::codec::jpeg::batch::{BATCH_MCUS, Batch, Quantized, with_mask};
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::kernels::{JpegSample, Kernels, vectorized};
use crate::codec::jpeg::markers::{EOI, SOI};
use crate::codec::jpeg::tables::{self, Class, HuffmanTable, QuantizationTable};
use crate::codec::jpeg::{Frame, Process, RowForm};
use crate::codec::rows::for_each_row;
use crate::codec::{Encoder, Setup, Shape};
use crate::limits::Buffer;

const CLASSES: [Class; 2] = [Class::Dc, Class::Ac];

pub(super) struct LossyEncoder<K: Kernels> {
    setup: Setup,
    kernels: K,
    /// The quantization tables for luminance and, in YCbCr, for chrominance.
    steps: Vec<(QuantizationTable, K::Divisors)>,
    /// The Huffman codes, by table number and class.
    codes: Vec<[EncodingTable; 2]>,
    /// Whether each segment gets its own Huffman tables. Its blocks then wait in `held` until all are counted.
    makes_tables: bool,
    held: Buffer<Quantized>,
    splitter: RowSplitter<K::JpegSample>,
    batch: Batch<Quantized>,
    output: BitOutput,
    frame: Frame,
    row_bytes: usize,
    rows_left: usize,
    /// The caller's rows that are in the planes.
    rows_waiting: usize,
    mcu_rows_done: usize,
    /// The last DC coefficient of each component.
    predictions: [i16; 4],
}

impl<K: Kernels> LossyEncoder<K> {
    pub fn new(setup: &Setup, kernels: K) -> Self {
        let (options, numbers) = (&setup.options.jpeg, 0..=u8::from(plan::has_chroma(setup)));
        let steps = numbers.clone().map(|number| tables::steps_for_quality(number, options.quality));
        Self {
            setup: setup.clone(),
            steps: steps.map(|steps| (steps, kernels.divisors(&steps))).collect(),
            codes: numbers
                .map(|number| CLASSES.map(|class| EncodingTable::new(&HuffmanTable::typical(class, number))))
                .collect(),
            // The typical tables lack the sizes that 12-bit samples need.
            makes_tables: !options.share_huffman_tables || setup.bits != 8,
            kernels,
            held: Buffer::default(),
            splitter: RowSplitter::new(RowForm::of(setup)),
            batch: Batch::new(),
            output: BitOutput::default(),
            frame: Frame::default(),
            row_bytes: 1,
            rows_left: 0,
            rows_waiting: 0,
            mcu_rows_done: 0,
            predictions: [0; 4],
        }
    }

    /// The number of the quantization and Huffman tables of each component.
    fn table_numbers(&self) -> [usize; 4] {
        std::array::from_fn(|index| self.frame.components.get(index).map_or(0, |each| each.quantization_table.into()))
    }

    fn write_header(&self, huffman_tables: &[(u8, [HuffmanTable; 2])], out: &mut Vec<u8>) {
        out.extend([0xff, SOI]);
        if !self.setup.options.jpeg.share_quantization_tables {
            self.used_tables().for_each(|number| tables::write_steps(&self.steps[usize::from(number)].0, number, out));
        }
        self.frame.write(out);
        for (number, tables) in huffman_tables {
            tables.iter().zip(CLASSES).for_each(|(table, class)| table.write(class, *number, out));
        }
        Scan::whole(&self.frame, |index| self.frame.components[index].quantization_table).write(&self.frame, out);
    }

    fn used_tables(&self) -> impl Iterator<Item = u8> {
        (0..2).filter(|&number| self.frame.components.iter().any(|each| each.quantization_table == number))
    }

    /// Codes the row of MCUs that the planes hold.
    fn code_mcu_row(&mut self, out: &mut Vec<u8>) -> Result<()> {
        if self.mcu_rows_done == 0 && !self.makes_tables {
            self.write_header(&[], out);
        }
        let (across, numbers) = (self.frame.mcu_count().0, self.table_numbers());
        for start in (0..across).step_by(BATCH_MCUS) {
            let mcus = BATCH_MCUS.min(across - start);
            self.transform(start, mcus, numbers);
            let Batch { slots, blocks } = &self.batch;
            if self.makes_tables {
                let held = &mut self.held[(self.mcu_rows_done * across + start) * slots.len()..];
                let in_order = (0..mcus).flat_map(|mcu| slots.iter().map(move |slot| &blocks[slot.index(mcu)]));
                held.iter_mut().zip(in_order).for_each(|(held, block)| *held = *block);
            } else {
                let codes = numbers.map(|number| &self.codes[number]);
                let block = |mcu, place: usize| &blocks[slots[place].index(mcu)];
                write_mcus(&self.batch, mcus, block, codes, &mut self.predictions, &mut self.output, out)?;
            }
        }
        (self.mcu_rows_done, self.rows_waiting) = (self.mcu_rows_done + 1, 0);
        Ok(())
    }

    fn transform(&mut self, start: usize, mcus: usize, numbers: [usize; 4]) {
        let Batch { slots, blocks } = &mut self.batch;
        for slot in slots.iter().filter(|slot| slot.column == 0) {
            let (plane, divisors) = (&self.splitter.planes[slot.component], &self.steps[numbers[slot.component]].1);
            let samples = &plane.starting_at(slot.row * 8)[start * plane.units.0 * 8..];
            self.kernels.forward(samples, plane.stride, divisors, &mut blocks[slot.line(mcus)]);
        }
        // A block that only pads an MCU costs least as a flat copy of the one coded before it.
        let luma = &self.splitter.planes[0];
        let (left, top) = (start * luma.units.0, self.mcu_rows_done * luma.units.1);
        let (columns, rows) = (luma.width.div_ceil(8) - left, luma.height.div_ceil(8) - top);
        let first_padded = if rows < luma.units.1 { 0 } else { columns / luma.units.0 };
        for mcu in first_padded..mcus {
            for (before, slot) in slots.iter().zip(&slots[1..]).filter(|(_, slot)| slot.component == 0) {
                if mcu * luma.units.0 + slot.column >= columns || slot.row >= rows {
                    let mut flat = [0; 64];
                    flat[0] = blocks[before.index(mcu)].0[0];
                    blocks[slot.index(mcu)] = with_mask(flat);
                }
            }
        }
    }

    /// Writes a segment whose blocks are all held, with the tables that suit them.
    fn code_held_blocks(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let (numbers, size, (across, down)) = (self.table_numbers(), self.batch.slots.len(), self.frame.mcu_count());
        let held = &self.held[..across * down * size];
        let (mut histograms, mut predictions) = (<[[Histogram; 2]; 2]>::default(), [0i16; 4]);
        vectorized(
            #[inline(always)]
            || {
                for (block @ ([level, ..], _), slot) in held.iter().zip(self.batch.slots.iter().cycle()) {
                    let [dc, ac] = &mut histograms[numbers[slot.component]];
                    let prediction = std::mem::replace(&mut predictions[slot.component], *level);
                    dc.count(difference_symbol(level.wrapping_sub(prediction)).0);
                    coefficient_symbols(block, |symbol, _| ac.count(symbol));
                }
            },
        );
        let made = |number: u8| (number, histograms[usize::from(number)].each_ref().map(Histogram::table));
        let tables: Vec<_> = self.used_tables().map(made).collect();
        self.write_header(&tables, out);
        for (number, tables) in &tables {
            self.codes[usize::from(*number)] = tables.each_ref().map(EncodingTable::new);
        }
        let codes = numbers.map(|number| &self.codes[number]);
        for blocks in held.chunks(BATCH_MCUS * size) {
            let (mcus, block) = (blocks.len() / size, |mcu, place| &blocks[mcu * size + place]);
            write_mcus(&self.batch, mcus, block, codes, &mut self.predictions, &mut self.output, out)?;
        }
        Ok(())
    }
}

/// Writes MCUs that are laid out as those of `batch`. `block` finds a block by its MCU and its place in that.
fn write_mcus<'a>(
    batch: &Batch<Quantized>,
    mcus: usize,
    block: impl Fn(usize, usize) -> &'a Quantized,
    codes: [&[EncodingTable; 2]; 4],
    predictions: &mut [i16; 4],
    output: &mut BitOutput,
    out: &mut Vec<u8>,
) -> Result<()> {
    vectorized(
        #[inline(always)]
        || {
            output.append(
                mcus * batch.slots.len() * MAX_BLOCK_BYTES,
                out,
                #[inline(always)]
                |writer| {
                    for mcu in 0..mcus {
                        for (place, slot) in batch.slots.iter().enumerate() {
                            let (block @ ([level, ..], _), [dc, ac]) = (block(mcu, place), codes[slot.component % 4]);
                            let prediction = std::mem::replace(&mut predictions[slot.component % 4], *level);
                            let (symbol, bits) = difference_symbol(level.wrapping_sub(prediction));
                            writer.put(dc, symbol, bits);
                            coefficient_symbols(
                                block,
                                #[inline(always)]
                                |symbol, bits| writer.put(ac, symbol, bits),
                            );
                        }
                    }
                },
            )
        },
    )
}

impl<K: Kernels> Encoder for LossyEncoder<K> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        (self.frame, self.rows_left) = (Frame::default(), 0);
        let is_baseline = self.setup.bits == 8 && !self.steps.iter().any(|(steps, _)| tables::are_wide(steps));
        let frame = plan::frame(&self.setup, shape, if is_baseline { Process::Baseline } else { Process::Extended })?;
        self.splitter.prepare(&frame, &self.setup.budget)?;
        self.batch.prepare(&frame);
        let (across, down) = frame.mcu_count();
        if self.makes_tables {
            let blocks = across * down * self.batch.slots.len();
            self.setup.budget.scratch(&mut self.held, blocks, "the coefficients of a JPEG segment")?;
        }
        self.output.clear();
        self.rows_left = (shape.rows as usize).min(down * self.splitter.rows_per_mcu());
        (self.frame, self.row_bytes) = (frame, shape.row_bytes);
        (self.rows_waiting, self.mcu_rows_done, self.predictions) = (0, 0, [0; 4]);
        Ok(())
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let wanted = rows.len().min(self.rows_left.saturating_mul(self.row_bytes));
        for_each_row(&rows[..wanted], self.row_bytes, |row| {
            self.splitter.take(&self.kernels, row, self.rows_waiting);
            (self.rows_waiting, self.rows_left) = (self.rows_waiting + 1, self.rows_left - 1);
            if self.rows_waiting == self.splitter.rows_per_mcu() {
                self.code_mcu_row(out)?;
            }
            Ok(())
        })
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        super::check_begun(&self.frame)?;
        if self.rows_waiting > 0 {
            self.splitter.complete(self.rows_waiting);
            self.code_mcu_row(out)?;
        }
        // The caller gave fewer rows than the header states, so the rest is filled in.
        while self.mcu_rows_done < self.frame.mcu_count().1 {
            let gray = JpegSample::truncate(1 << (self.kernels.precision() - 1));
            self.splitter.planes.iter_mut().for_each(|plane| plane.fill(gray));
            self.code_mcu_row(out)?;
        }
        if self.makes_tables {
            self.code_held_blocks(out)?;
        }
        self.output.finish(out);
        out.extend([0xff, EOI]);
        (self.frame, self.rows_left) = (Frame::default(), 0);
        Ok(())
    }

    fn shared_tables(&self) -> Option<Vec<u8>> {
        let mut out = vec![0xff, SOI];
        if self.setup.options.jpeg.share_quantization_tables {
            (0..).zip(&self.steps).for_each(|(number, (steps, _))| tables::write_steps(steps, number, &mut out));
        }
        if !self.makes_tables {
            for number in 0..self.steps.len() as u8 {
                CLASSES
                    .into_iter()
                    .for_each(|class| HuffmanTable::typical(class, number).write(class, number, &mut out));
            }
        }
        (out.len() > 2).then(|| [&out[..], &[0xff, EOI]].concat())
    }
}
