//! Frames whose coefficients are all read before the first row is ready: progressive, arithmetic or multi-scan ones.

use std::ops::Range;

use super::arithmetic::IntervalDecoder;
use super::progressive;
use super::scans::{Scans, warn_of_missing_scan};
use crate::codec::jpeg::batch::{Batch, Block};
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::tables::{Class, QuantizationTable, Tables};
use crate::codec::jpeg::{Frame, Process};
use crate::limits::{Budget, Buffer};
use crate::{Error, Result, Warnings, heartbeat};

/// What a scan adds to each block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    Whole,
    FirstDc,
    RefineDc,
    FirstBand,
    RefineBand,
}

impl Pass {
    fn of(frame: &Frame, scan: &Scan) -> Result<Self> {
        let &Scan { first, last, previous_shift, shift, .. } = scan;
        let is_band = first > 0 && first <= last && last < 64 && scan.components.len() == 1;
        match (frame.process, (first, last), previous_shift, shift) {
            (Process::Progressive, (0, 0), 0, ..=13) => Ok(Self::FirstDc),
            (Process::Progressive, (0, 0), _, ..=13) => Ok(Self::RefineDc),
            (Process::Progressive, _, 0, ..=13) if is_band => Ok(Self::FirstBand),
            (Process::Progressive, _, _, ..=13) if is_band => Ok(Self::RefineBand),
            (Process::Progressive, ..) => Err(Error::format(format!(
                "a progressive JPEG scan of coefficients {first} to {last} from bit {shift} is impossible"
            ))),
            _ => Ok(Self::Whole),
        }
    }
}

/// The coefficients of the top rows of a frame.
#[derive(Default)]
pub(super) struct CoefficientStore {
    /// The blocks of each component, padded to whole MCUs.
    components: Vec<Buffer<Block>>,
    /// The MCUs held, across and down.
    mcus: (usize, usize),
}

impl CoefficientStore {
    pub fn new(frame: &Frame, mcu_rows: usize, budget: &Budget) -> Result<Self> {
        let mcus = (frame.mcu_count().0, mcu_rows);
        let allocate = |(across, down): (usize, usize)| {
            budget.zeroed((mcus.0 * across).saturating_mul(mcus.1 * down), "the coefficients of a JPEG segment")
        };
        let components = (0..frame.components.len()).map(|index| allocate(frame.units(index)));
        Ok(Self { components: components.collect::<Result<_>>()?, mcus })
    }

    /// Reads `first` and all later scans, and gives each component's quantization steps.
    pub fn read(
        &mut self,
        stream: &[u8],
        (frame, first): (&Frame, Scan),
        scans: &mut Scans,
        budget: &Budget,
        warnings: &mut Warnings,
    ) -> Result<Vec<QuantizationTable>> {
        let mut steps = vec![None; frame.components.len()];
        let mut next = Some(first);
        while let Some(scan) = next {
            for component in &scan.components {
                // A table may be replaced once the components that use it have begun.
                if steps[component.index].is_none() {
                    let number = frame.components[component.index].quantization_table;
                    steps[component.index] = Some(*scans.tables.steps(number)?);
                }
            }
            self.read_scan(stream, frame, &scan, scans, warnings)?;
            next = scans.next(stream, frame, budget)?;
        }
        if steps.contains(&None) {
            warn_of_missing_scan(warnings);
        }
        Ok(steps.into_iter().map(|steps| steps.unwrap_or([0; 64])).collect())
    }

    fn read_scan(
        &mut self,
        stream: &[u8],
        frame: &Frame,
        scan: &Scan,
        scans: &mut Scans,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let pass = Pass::of(frame, scan)?;
        let classes: &[Class] = match pass {
            _ if frame.is_arithmetic => &[],
            Pass::Whole => &[Class::Dc, Class::Ac],
            Pass::FirstDc => &[Class::Dc],
            Pass::RefineDc => &[],
            Pass::FirstBand | Pass::RefineBand => &[Class::Ac],
        };
        classes.iter().try_for_each(|&class| scans.decoders.prepare(scan, class, &scans.tables, warnings))?;
        let tables = classes.iter().map(|&class| scans.decoders.of_scan(scan, class)).collect::<Result<Vec<_>>>()?;
        let (across, down) = scan.mcu_count(frame, self.mcus.1);
        let mut done = 0;
        while done < across * down {
            heartbeat::count(0)?;
            let run = done..done + scans.intervals.next_run(stream, across * down - done, warnings).mcus;
            done = run.end;
            if frame.is_arithmetic {
                if scans.intervals.span.end == stream.len() {
                    warnings.warn("jpeg-short-data", "the JPEG data ends early; the rest is noise");
                }
                self.read_arithmetic(scans.intervals.data(), (frame, scan, pass), run, &scans.tables);
                continue;
            }
            let (mut predictions, mut end_of_band_run) = ([0i16; 4], 0);
            scans.intervals.read(warnings, |bits| {
                for mcu in run {
                    if bits.is_overrun() || mcu % across == 0 && !heartbeat::goes_on(across << 8) {
                        break;
                    }
                    self.visit(frame, scan, (mcu % across, mcu / across), |place, block| match pass {
                        Pass::Whole | Pass::FirstDc => {
                            predictions[place] = predictions[place].wrapping_add(tables[0][place].difference(bits));
                            if pass == Pass::Whole {
                                block[0] = predictions[place];
                                tables[1][place].coefficients(bits, block);
                            } else {
                                block[0] = predictions[place] << scan.shift;
                            }
                        }
                        Pass::RefineDc => block[0] |= (bits.take(1) as i16) << scan.shift,
                        Pass::FirstBand => {
                            progressive::first_band(scan, tables[0][0], bits, &mut end_of_band_run, block)
                        }
                        Pass::RefineBand => {
                            progressive::refine_band(scan, tables[0][0], bits, &mut end_of_band_run, block)
                        }
                    });
                }
            });
        }
        Ok(())
    }

    /// Reads one restart interval. After damage, the rest of its blocks stay as they are, as in libjpeg.
    fn read_arithmetic(
        &mut self,
        data: &[u8],
        (frame, scan, pass): (&Frame, &Scan, Pass),
        mcus: Range<usize>,
        tables: &Tables,
    ) {
        let mut decoder = IntervalDecoder::new(data, scan, tables);
        let (across, band) = (scan.mcu_count(frame, self.mcus.1).0, (scan.first.into(), scan.last.into()));
        let mut outcome = Ok(());
        for mcu in mcus.take_while(|_| heartbeat::goes_on(1 << 8)) {
            self.visit(frame, scan, (mcu % across, mcu / across), |place, block| {
                outcome = outcome.and_then(|()| match pass {
                    Pass::Whole => decoder.whole_block(place, block),
                    Pass::FirstDc => decoder.first_dc(place, scan.shift, block),
                    Pass::RefineDc => {
                        decoder.refine_dc(scan.shift, block);
                        Ok(())
                    }
                    Pass::FirstBand => decoder.first_band(place, band, scan.shift, block),
                    Pass::RefineBand => decoder.refine_band(band, scan.shift, block),
                });
            });
        }
    }

    /// Calls `visit` for each block of one MCU, with its component's index in the scan.
    fn visit(&mut self, frame: &Frame, scan: &Scan, mcu: (usize, usize), mut visit: impl FnMut(usize, &mut Block)) {
        for (place, component) in scan.components.iter().enumerate() {
            let (across, down) = scan.units(frame, component.index);
            let stride = self.mcus.0 * frame.units(component.index).0;
            for row in mcu.1 * down..(mcu.1 + 1) * down {
                let blocks = &mut self.components[component.index][row * stride + mcu.0 * across..][..across];
                blocks.iter_mut().for_each(|block| visit(place, block));
            }
        }
    }

    /// Copies some MCUs of one row into `batch`.
    pub fn fill(&self, frame: &Frame, batch: &mut Batch, mcu_row: usize, columns: Range<usize>) {
        for slot in batch.slots.iter().filter(|slot| slot.column == 0) {
            let (across, down) = frame.units(slot.component);
            let start = ((mcu_row * down + slot.row) * self.mcus.0 + columns.start) * across;
            let line = &mut batch.blocks[slot.line(columns.len())];
            line.copy_from_slice(&self.components[slot.component][start..start + line.len()]);
        }
    }
}
