//! A macroblock as a sequence of bits with probabilities.
//! The same code estimates their cost, counts them and writes them.

use std::array::from_fn;

use super::predict::{FLAT, GRADIENT, HORIZONTAL, VERTICAL};
use super::tables::{BANDS, CATEGORIES, SUBBLOCK_MODE_PROBABILITIES};
use super::transform::Levels;
use crate::heartbeat;

pub(super) trait BoolSink {
    fn fixed(&mut self, probability: u8, bit: bool);

    /// Takes a bit of the token tree, whose probability the frame may set.
    fn branch(&mut self, index: usize, bit: bool);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BlockKind {
    LumaWithoutMean,
    Means,
    Chroma,
    Luma,
}

#[derive(Clone, Copy)]
pub(super) struct Luma {
    /// These are all equal if the macroblock is predicted as a whole.
    pub modes: [u8; 16],
    /// The transformed DC coefficients (the Y2 block), which only such a macroblock has.
    pub means: Option<Levels>,
    pub blocks: [Levels; 16],
}

#[derive(Clone, Copy)]
pub(super) struct Chroma {
    pub mode: u8,
    pub planes: [[Levels; 4]; 2],
}

pub(super) struct Macroblock {
    pub luma: Luma,
    pub chroma: Chroma,
}

/// The context that a neighbour gives along one side of a macroblock: the modes there, and which blocks have levels.
#[derive(Clone, Copy, Default)]
pub(super) struct EdgeContext {
    pub modes: [u8; 4],
    pub luma: [bool; 4],
    pub chroma: [[bool; 2]; 2],
    pub means: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Neighbours {
    pub above: EdgeContext,
    pub left: EdgeContext,
}

impl Neighbours {
    pub fn scan(macroblocks: &[Macroblock], across: usize, mut visit: impl FnMut(&Macroblock, Self)) {
        let mut above = vec![EdgeContext::default(); across];
        for row in macroblocks.chunks(across).take_while(|_| heartbeat::goes_on(across << 8)) {
            let mut left = EdgeContext::default();
            for (macroblock, above) in row.iter().zip(&mut above) {
                let neighbours = Self { above: *above, left };
                visit(macroblock, neighbours);
                (*above, left) = neighbours.after(macroblock);
            }
        }
    }

    /// The bottom and right sides of a macroblock that has these neighbours.
    pub fn after(self, Macroblock { luma, chroma }: &Macroblock) -> (EdgeContext, EdgeContext) {
        let side = |before: EdgeContext, luma_blocks: [usize; 4], chroma_blocks: [usize; 2]| EdgeContext {
            modes: luma_blocks.map(|block| luma.modes[block]),
            luma: luma_blocks.map(|block| has_levels(&luma.blocks[block])),
            chroma: from_fn(|plane| chroma_blocks.map(|block| has_levels(&chroma.planes[plane][block]))),
            means: luma.means.as_ref().map_or(before.means, has_levels),
        };
        (side(self.above, [12, 13, 14, 15], [2, 3]), side(self.left, [3, 7, 11, 15], [1, 3]))
    }
}

pub(super) fn has_levels(levels: &Levels) -> bool {
    *levels != [0; 16]
}

impl Macroblock {
    pub fn is_empty(&self) -> bool {
        let chroma = self.chroma.planes.as_flattened();
        !self.luma.means.iter().chain(&self.luma.blocks).chain(chroma).any(has_levels)
    }

    pub fn put_modes(&self, neighbours: Neighbours, put: &mut impl FnMut(u8, bool)) {
        self.luma.put_modes(neighbours, put);
        self.chroma.put_mode(put);
    }

    pub fn put_tokens(&self, neighbours: Neighbours, sink: &mut impl BoolSink) {
        self.luma.put_tokens(neighbours, sink);
        self.chroma.put_tokens(neighbours, sink);
    }
}

/// The probability of the bit that is 0 for a macroblock whose subblocks have modes of their own.
pub(super) const SUBBLOCKS_PROBABILITY: u8 = 145;
/// The probabilities of the two bits that otherwise give a whole macroblock's mode.
pub(super) const USES_LEFT_PROBABILITY: u8 = 156;
pub(super) const USES_ABOVE_PROBABILITIES: [u8; 2] = [163, 128];
/// The probability and mode of each branch. A 0 picks the mode, and three 1s pick `GRADIENT`.
pub(super) const CHROMA_MODES: [(u8, u8); 3] = [(142, FLAT), (114, VERTICAL), (183, HORIZONTAL)];

impl Luma {
    pub fn put_modes(&self, Neighbours { mut above, mut left }: Neighbours, put: &mut impl FnMut(u8, bool)) {
        put(SUBBLOCKS_PROBABILITY, self.means.is_some());
        if self.means.is_some() {
            let uses_left = matches!(self.modes[0], HORIZONTAL | GRADIENT);
            put(USES_LEFT_PROBABILITY, uses_left);
            put(USES_ABOVE_PROBABILITIES[usize::from(uses_left)], matches!(self.modes[0], VERTICAL | GRADIENT));
            return;
        }
        for (block, &mode) in self.modes.iter().enumerate() {
            put_subblock_mode(mode, above.modes[block % 4], left.modes[block / 4], put);
            (above.modes[block % 4], left.modes[block / 4]) = (mode, mode);
        }
    }

    pub fn put_tokens(&self, Neighbours { above, left }: Neighbours, sink: &mut impl BoolSink) {
        let mut kind = BlockKind::Luma;
        if let Some(means) = &self.means {
            put_block(means, BlockKind::Means, above.means, left.means, sink);
            kind = BlockKind::LumaWithoutMean;
        }
        put_square(&self.blocks, kind, above.luma, left.luma, sink);
    }
}

impl Chroma {
    pub fn put_mode(&self, put: &mut impl FnMut(u8, bool)) {
        for (probability, mode) in CHROMA_MODES {
            put(probability, self.mode != mode);
            if self.mode == mode {
                return;
            }
        }
    }

    pub fn put_tokens(&self, Neighbours { above, left }: Neighbours, sink: &mut impl BoolSink) {
        for (plane, blocks) in self.planes.iter().enumerate() {
            put_square(blocks, BlockKind::Chroma, above.chroma[plane], left.chroma[plane], sink);
        }
    }
}

pub(super) fn put_subblock_mode(mode: u8, above: u8, left: u8, put: &mut impl FnMut(u8, bool)) {
    // The branches on the way to each mode: the number of the branch, doubled, plus the bit.
    const PATHS: [&[u8]; 10] = [
        &[0],
        &[1, 2],
        &[1, 3, 4],
        &[1, 3, 5, 6, 8],
        &[1, 3, 5, 7, 12],
        &[1, 3, 5, 6, 9, 10],
        &[1, 3, 5, 6, 9, 11],
        &[1, 3, 5, 7, 13, 14],
        &[1, 3, 5, 7, 13, 15, 16],
        &[1, 3, 5, 7, 13, 15, 17],
    ];
    let probabilities = &SUBBLOCK_MODE_PROBABILITIES[usize::from(above * 10 + left) * 9..];
    PATHS[usize::from(mode)].iter().for_each(|&step| put(probabilities[usize::from(step / 2)], step % 2 == 1));
}

fn put_square<const SIDE: usize>(
    blocks: &[Levels],
    kind: BlockKind,
    mut above: [bool; SIDE],
    left: [bool; SIDE],
    sink: &mut impl BoolSink,
) {
    for (row, mut left) in blocks.chunks(SIDE).zip(left) {
        for (levels, above) in row.iter().zip(&mut above) {
            put_block(levels, kind, *above, left, sink);
            left = has_levels(levels);
            *above = left;
        }
    }
}

pub(super) fn put_block(levels: &Levels, kind: BlockKind, above: bool, left: bool, sink: &mut impl BoolSink) {
    let end = if has_levels(levels) { 16 - levels.iter().rev().take_while(|&&level| level == 0).count() } else { 0 };
    let mut context = usize::from(above) + usize::from(left);
    let mut may_end = true;
    for at in usize::from(kind == BlockKind::LumaWithoutMean)..16 {
        let first = ((kind as usize * 8 + BANDS[at]) * 3 + context) * 11;
        let mut branch = |number: usize, bit: bool| {
            sink.branch(first + number, bit);
            bit
        };
        if may_end && !branch(0, at < end) {
            return;
        }
        let size = levels[at].unsigned_abs();
        (context, may_end) = (usize::from(size.min(2)), size > 0);
        if !branch(1, size > 0) {
            continue;
        }
        if branch(2, size > 1) {
            if branch(3, size > 4) {
                let category = CATEGORIES[1..].iter().take_while(|category| size >= category.0).count();
                let last = if branch(6, category >= 2) { 9 + usize::from(branch(8, category >= 4)) } else { 7 };
                branch(last, category % 2 == 1);
                let (least, probabilities) = CATEGORIES[category];
                for (bit, &probability) in (0..probabilities.len()).rev().zip(probabilities) {
                    sink.fixed(probability, (size - least) >> bit & 1 == 1);
                }
            } else if branch(4, size > 2) {
                branch(5, size > 3);
            }
        }
        sink.fixed(128, levels[at] < 0);
    }
}
