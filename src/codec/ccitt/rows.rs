//! The row being read and the one above it.

use fearless_simd::{Level, dispatch};

use super::bits::BitReader;
use super::changes::{Changes, FIRST};
use super::read_clean;
use super::read_damaged::{self, Fault, crowded_at};
use crate::Result;
use crate::limits::{Budget, Buffer};

#[derive(Default)]
pub(super) struct Rows {
    width: u32,
    current: Changes,
    above: Changes,
    words: Buffer<u64>,
    /// The farthest position at which a reading failed. More data might have changed that.
    pub farthest_fault: Option<usize>,
}

impl Rows {
    pub fn reset(&mut self, budget: &Budget, width: u32) -> Result<()> {
        self.width = width;
        // Once a list is crowded, each further change needs a pixel of its own.
        let most = crowded_at(width).saturating_add(width as usize + 2);
        self.current.reset(budget, most, width)?;
        self.above.reset(budget, most, width)?;
        budget.scratch(&mut self.words, width as usize / 64 + 2, "a CCITT row")?;
        Ok(())
    }

    /// Reads the codes of one row. Another call replaces it.
    pub fn read(&mut self, reader: &mut BitReader, two_dimensional: bool) -> Option<Fault> {
        let width = self.width;
        let places = &mut self.current.places[..crowded_at(width)];
        let (start, above) = (*reader, &self.above.places[..]);
        let (end, fast) = dispatch!(Level::new(), simd => {
            let mut fast = start;
            fast.refill();
            let end = if two_dimensional {
                read_clean::read_2d(simd, &mut fast, width, above, places)
            } else {
                read_clean::read_1d(&mut fast, width, places)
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
        let fault = read_damaged::read(reader, width, two_dimensional.then_some(&self.above.places), &mut self.current);
        if fault.is_some() {
            self.farthest_fault = self.farthest_fault.max(Some(reader.position()));
        }
        fault
    }

    /// Makes the row white.
    pub fn clear(&mut self) {
        self.current.close(FIRST, self.width);
    }

    /// Packs the row into `out` and moves down.
    pub fn deliver(&mut self, out: &mut [u8]) {
        dispatch!(Level::new(), _ => self.current.paint(self.width, &mut self.words, out));
        std::mem::swap(&mut self.current, &mut self.above);
    }
}
