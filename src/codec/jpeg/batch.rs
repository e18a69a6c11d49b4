//! A run of MCUs on its way between entropy coding and the transform, short enough to stay in the first-level cache.

use std::ops::Range;

use super::Frame;

/// The coefficients of 8 by 8 samples.
pub(super) type Block = [i16; 64];

/// Where one block of each MCU is.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub component: usize,
    /// Its place among the component's blocks in the MCU.
    pub column: usize,
    pub row: usize,
    first: usize,
    step: usize,
}

impl Slot {
    #[inline(always)]
    pub fn index(&self, mcu: usize) -> usize {
        self.first + mcu * self.step
    }

    /// All the blocks that lie side by side with this one in the first `mcus` MCUs.
    pub fn line(&self, mcus: usize) -> Range<usize> {
        self.first..self.index(mcus)
    }
}

/// The blocks are stored as they lie in the picture, so that a transform can take several at once.
#[derive(Default)]
pub(super) struct Batch {
    pub blocks: Vec<Block>,
    /// In the order of coding.
    pub slots: Vec<Slot>,
}

impl Batch {
    pub const MCUS: usize = 16;

    /// Makes this a batch of zeros for `frame`.
    pub fn prepare(&mut self, frame: &Frame) {
        self.slots.clear();
        let mut first = 0;
        for component in 0..frame.components.len() {
            let (step, rows) = frame.units(component);
            for row in 0..rows {
                self.slots.extend((0..step).map(|column| Slot { component, column, row, first: first + column, step }));
                first += step * Self::MCUS;
            }
        }
        self.blocks.clear();
        self.blocks.resize(first, [0; 64]);
    }
}
