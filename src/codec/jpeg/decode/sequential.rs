//! The usual kind of frame: one Huffman-coded scan of all components, decoded as rows are asked for.

use super::scans::Scans;
use crate::codec::jpeg::batch::Batch;
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::kernels::vectorized;
use crate::codec::jpeg::tables::Class;
use crate::codec::jpeg::{Frame, Process};
use crate::{Result, Warnings};

pub(super) struct SequentialScan {
    scan: Scan,
    /// The last DC coefficient of each component.
    predictions: [i16; 4],
}

impl SequentialScan {
    pub fn suits(frame: &Frame, scan: &Scan) -> bool {
        matches!(frame.process, Process::Baseline | Process::Extended)
            && !frame.is_arithmetic
            && scan.components.iter().map(|component| component.index).eq(0..frame.components.len())
    }

    pub fn new(scan: Scan, scans: &mut Scans, warnings: &mut Warnings) -> Result<Self> {
        scans.decoders.prepare(&scan, Class::Dc, &scans.tables, warnings)?;
        scans.decoders.prepare(&scan, Class::Ac, &scans.tables, warnings)?;
        Ok(Self { scan, predictions: [0; 4] })
    }

    /// Decodes the next `mcus` MCUs into a batch of zeros.
    pub fn fill(
        &mut self,
        stream: &[u8],
        scans: &mut Scans,
        batch: &mut Batch,
        mcus: usize,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let dc = scans.decoders.of_scan(&self.scan, Class::Dc)?;
        let ac = scans.decoders.of_scan(&self.scan, Class::Ac)?;
        let (slots, blocks) = (&batch.slots[..], &mut batch.blocks[..]);
        let mut done = 0;
        while done < mcus {
            let run = scans.intervals.next_run(stream, mcus - done, warnings);
            let mut predictions = if run.is_restart { [0; 4] } else { self.predictions };
            scans.intervals.read(warnings, |shared| {
                *shared = vectorized(
                    #[inline(always)]
                    || {
                        // A local copy can stay in registers.
                        let mut bits = *shared;
                        for mcu in done..done + run.mcus {
                            if bits.is_overrun() {
                                break;
                            }
                            for slot in slots {
                                let (block, component) = (&mut blocks[slot.index(mcu)], slot.component % 4);
                                block[0] = predictions[component].wrapping_add(dc[component].difference(&mut bits));
                                predictions[component] = block[0];
                                ac[component].coefficients(&mut bits, block);
                            }
                        }
                        bits
                    },
                );
            });
            self.predictions = predictions;
            done += run.mcus;
        }
        Ok(())
    }
}
