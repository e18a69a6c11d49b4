//! A batch of MCUs that passes between entropy coding and the transform. It is small enough for the first-level cache.

use std::ops::Range;

use bytemuck::Zeroable;

use super::Frame;

/// The coefficients of 8 by 8 samples.
pub(super) type Block = [i16; 64];

/// A block ready for entropy coding: its coefficients in zigzag order, and a bit for each that is not zero.
pub(super) type Quantized = (Block, u64);

pub(super) fn with_mask(coefficients: Block) -> Quantized {
    let flags = coefficients.map(|value| u8::from(value != 0));
    // The product gathers the low bit of each byte in the top byte.
    let gather = |flags: [u8; 8]| (u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
    (coefficients, u64::from_le_bytes(bytemuck::cast::<_, [[u8; 8]; 8]>(flags).map(gather)))
}

/// Where a batch keeps one particular block of each MCU.
#[derive(Clone, Copy)]
pub(super) struct BlockPosition {
    pub component: usize,
    /// Its place among the component's blocks in the MCU.
    pub column: usize,
    pub row: usize,
    first: usize,
    step: usize,
}

impl BlockPosition {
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
pub(super) struct Batch<B = Block> {
    pub blocks: Vec<B>,
    /// The blocks of one MCU, in the order of coding.
    pub slots: Vec<BlockPosition>,
}

/// The most MCUs in a batch.
pub(super) const BATCH_MCUS: usize = 16;

impl<B: Zeroable + Clone> Batch<B> {
    pub fn new() -> Self {
        Self { blocks: Vec::new(), slots: Vec::new() }
    }

    /// Makes this a batch of zeros for `frame`.
    pub fn prepare(&mut self, frame: &Frame) {
        self.slots.clear();
        let mut first = 0;
        for component in 0..frame.components.len() {
            let (step, rows) = frame.units(component);
            for row in 0..rows {
                self.slots.extend((0..step).map(|column| BlockPosition {
                    component,
                    column,
                    row,
                    first: first + column,
                    step,
                }));
                first += step * BATCH_MCUS;
            }
        }
        self.blocks.clear();
        self.blocks.resize(first, B::zeroed());
    }
}
