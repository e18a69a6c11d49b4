//! The row being read and the one above it.

use fearless_simd::{Level, dispatch};

use super::bits::BitReader;
use super::changes::{ChangeList, FIRST};
use super::read_clean;
use super::read_damaged::{self, RowFault, empty_run_limit};
use crate::Result;
use crate::limits::{Budget, Buffer};

#[derive(Default)]
pub(super) struct RowBuffers {
    width: u32,
    current: ChangeList,
    above: ChangeList,
    words: Buffer<u64>,
    /// The farthest bit position at which a read failed. With more data, that read might have succeeded.
    pub farthest_fault: Option<usize>,
    /// Whether the row that was read last has a stretch in uncompressed mode.
    pub has_uncompressed: bool,
}

impl RowBuffers {
    pub fn reset(&mut self, budget: &Budget, width: u32) -> Result<()> {
        self.width = width;
        // Once empty runs are dropped, each further change needs at least one pixel.
        let most = empty_run_limit(width).saturating_add(width as usize + 2);
        self.current.reset(budget, most, width)?;
        self.above.reset(budget, most, width)?;
        budget.scratch(&mut self.words, width as usize / 64 + 2, "a CCITT row")?;
        Ok(())
    }

    /// Reads the codes of one row. Calling it again replaces that row.
    pub fn read(&mut self, reader: &mut BitReader, two_dimensional: bool) -> Option<RowFault> {
        let width = self.width;
        self.has_uncompressed = false;
        let positions = &mut self.current.positions[..empty_run_limit(width)];
        let (start, above) = (*reader, &self.above.positions[..]);
        let (end, fast) = dispatch!(Level::new(), simd => {
            let mut fast = start;
            fast.refill();
            let end = if two_dimensional {
                read_clean::read_2d(simd, &mut fast, width, above, positions)
            } else {
                read_clean::read_1d(&mut fast, width, positions)
            };
            (end, fast)
        });
        if let Some(end) = end
            && !fast.is_past_end()
        {
            self.current.close(end, width);
            *reader = fast;
            return None;
        }
        let fault = read_damaged::read(
            reader,
            width,
            two_dimensional.then_some(&self.above.positions),
            &mut self.current,
            &mut self.has_uncompressed,
        );
        if fault.is_some() {
            self.farthest_fault = self.farthest_fault.max(Some(reader.position()));
        }
        fault
    }

    /// Makes the row white.
    pub fn clear(&mut self) {
        self.current.close(FIRST, self.width);
    }

    /// Like [`Self::deliver`], but gives the row as runs.
    pub fn deliver_runs(&mut self, runs: &mut Vec<u32>) -> Result<()> {
        std::mem::swap(&mut self.current, &mut self.above);
        self.above.runs(self.width, runs)
    }

    /// Packs the row into `out`, and makes it the reference row for the next one.
    pub fn deliver(&mut self, out: &mut [u8]) {
        dispatch!(Level::new(), _ => self.current.paint(self.width, &mut self.words, out));
        std::mem::swap(&mut self.current, &mut self.above);
    }
}
