//! Decodes the macroblocks of a frame. Any bits decode to some pixels, so the only error is that they run out.

use fearless_simd::{Level, dispatch};

use super::arithmetic::BoolReader;
use super::colour;
use super::filter::{self, Filtering};
use super::header::{FrameHeader, QuantizerSteps, cut_short};
use super::plane::{Plane, Subblock, corners};
use super::predict::{self, Edge, FLAT, GRADIENT, HORIZONTAL, VERTICAL};
use super::syntax::{self, BlockKind, EdgeContext};
use super::tables::{BANDS, CATEGORIES, SUBBLOCK_MODE_PROBABILITIES, TOKEN_BRANCHES, ZIGZAG};
use super::transform::{self, Coefficients};
use crate::{Result, heartbeat};

/// Sets red, green and blue in as many rows as `out` has. `width` and `height` are the frame's, and not 0.
pub(crate) fn decode(frame: &[u8], width: usize, height: usize, samples: usize, out: &mut [u8]) -> Result<()> {
    let mut header = FrameHeader::read(frame)?;
    let (level, probabilities) = (Level::new(), by_place(&header.token_probabilities));
    let mut planes = Plane::for_picture(width, height);
    let mut above = vec![EdgeContext::default(); width.div_ceil(16)];
    let mut filterings = Vec::with_capacity(above.len() * height.div_ceil(16));
    for row in 0..height.div_ceil(16) {
        heartbeat::count(48 * width)?;
        let partition = row % header.partitions.len();
        let mut tokens = TokenReader { bits: header.partitions[partition], probabilities: &probabilities };
        let mut left = EdgeContext::default();
        for (column, above) in above.iter_mut().enumerate() {
            let bits = &mut header.modes;
            let segment = header.segments[header.segment_probabilities.map_or(0, |[first, low, high]| {
                if bits.get(first) { 2 + usize::from(bits.get(high)) } else { bits.get(low).into() }
            })];
            let is_empty = header.empty_probability.is_some_and(|probability| bits.get(probability));
            let modes = Modes::read(bits, above, &mut left);
            let residues = (!is_empty).then_some((&mut tokens, &segment.steps));
            let has_residues = dispatch!(level, _ => decode_macroblock(&modes, residues, [above, &mut left], &mut planes, (column, row)));
            let by_subblocks = modes.whole.is_none();
            filterings.push(Filtering {
                strength: segment.strengths[usize::from(by_subblocks)],
                inside: by_subblocks || has_residues,
            });
        }
        if header.modes.overrun || tokens.bits.overrun {
            return Err(cut_short());
        }
        header.partitions[partition] = tokens.bits;
    }
    dispatch!(level, _ => filter::apply(&mut planes, &filterings, header.simple_filter));
    dispatch!(level, _ => colour::to_rgb(&planes, width, height, samples, out));
    Ok(())
}

struct Modes {
    /// The mode of the whole macroblock, or `None` if each subblock has its own.
    whole: Option<u8>,
    subblocks: [u8; 16],
    chroma: u8,
}

impl Modes {
    fn read(bits: &mut BoolReader, above: &mut EdgeContext, left: &mut EdgeContext) -> Self {
        let whole = bits.get(syntax::SUBBLOCKS_PROBABILITY).then(|| {
            let uses_left = usize::from(bits.get(syntax::USES_LEFT_PROBABILITY));
            let uses_above = usize::from(bits.get(syntax::USES_ABOVE_PROBABILITIES[uses_left]));
            [[FLAT, VERTICAL], [HORIZONTAL, GRADIENT]][uses_left][uses_above]
        });
        let mut subblocks = [0; 16];
        match whole {
            Some(mode) => (above.modes, left.modes) = ([mode; 4], [mode; 4]),
            None => {
                for (block, mode) in subblocks.iter_mut().enumerate() {
                    *mode = subblock_mode(bits, above.modes[block % 4], left.modes[block / 4]);
                    (above.modes[block % 4], left.modes[block / 4]) = (*mode, *mode);
                }
            }
        }
        let chroma = syntax::CHROMA_MODES.iter().find(|choice| !bits.get(choice.0)).map_or(GRADIENT, |choice| choice.1);
        Self { whole, subblocks, chroma }
    }
}

fn subblock_mode(bits: &mut BoolReader, above: u8, left: u8) -> u8 {
    // Where each branch leads on 0 and 1: to a later branch, or to a mode, negated.
    const TREE: [[i8; 2]; 9] = [[0, 1], [-1, 2], [-2, 3], [4, 6], [-3, 5], [-5, -6], [-4, 7], [-7, 8], [-8, -9]];
    let probabilities = &SUBBLOCK_MODE_PROBABILITIES[usize::from(above * 10 + left) * 9..][..9];
    let mut branch = 0;
    loop {
        match TREE[branch][usize::from(bits.get(probabilities[branch]))] {
            next @ 1.. => branch = next as usize,
            mode => return mode.unsigned_abs(),
        }
    }
}

/// The probabilities of the token tree's branches for one kind of block, by place in the block and by context.
type BlockProbabilities = [[[u8; 11]; 3]; 16];

/// The format gives probabilities by band of places. Spreading them out saves a look-up for each token.
fn by_place(by_band: &[u8; TOKEN_BRANCHES]) -> [BlockProbabilities; 4] {
    let by_band: &[[[[u8; 11]; 3]; 8]; 4] = bytemuck::from_bytes(by_band);
    by_band.map(|bands| BANDS.map(|band| bands[band]))
}

struct TokenReader<'a> {
    bits: BoolReader<'a>,
    probabilities: &'a [BlockProbabilities; 4],
}

impl TokenReader<'_> {
    /// Reads a block into zeroed `out`, notes on both sides whether it had tokens, and returns where they ended.
    #[inline(always)]
    fn read(&mut self, kind: BlockKind, steps: [u16; 2], sides: [&mut bool; 2], out: &mut Coefficients) -> usize {
        let (first, context) =
            (usize::from(kind == BlockKind::LumaWithoutMean), usize::from(*sides[0]) + usize::from(*sides[1]));
        let branches = &self.probabilities[kind as usize];
        let any = self.bits.get(branches[first][context][0]);
        (*sides[0], *sides[1]) = (any, any);
        if any { read_levels(&mut self.bits, branches, first, context, steps, out) } else { 0 }
    }
}

/// Reads the levels of a block that has some, from place `at` on, and returns where they ended.
fn read_levels(
    reader: &mut BoolReader,
    branches: &BlockProbabilities,
    mut at: usize,
    context: usize,
    steps: [u16; 2],
    out: &mut Coefficients,
) -> usize {
    // A local copy can stay in registers.
    let mut bits = *reader;
    let probabilities = |at: usize, context: usize| &branches[at % 16][context];
    let mut branch = probabilities(at, context);
    while at < 16 {
        // The context is the size of the previous level, up to 2. A block cannot end after a zero.
        if !bits.get(branch[1]) {
            at += 1;
            branch = probabilities(at, 0);
            continue;
        }
        let (size, context) = if bits.get(branch[2]) { (large_size(&mut bits, branch), 2) } else { (1, 1) };
        let value = size.wrapping_mul(steps[at.min(1)]) as i16;
        out[ZIGZAG[at] % 16] = if bits.flag() { value.wrapping_neg() } else { value }.into();
        at += 1;
        branch = probabilities(at, context);
        if at == 16 || !bits.get(branch[0]) {
            break;
        }
    }
    *reader = bits;
    at
}

/// Reads a magnitude of 2 or more, by the rest of the token tree (RFC 6386, 13.2).
#[inline(always)]
fn large_size(bits: &mut BoolReader, branch: &[u8; 11]) -> u16 {
    if !bits.get(branch[3]) {
        return if bits.get(branch[4]) { 3 + u16::from(bits.get(branch[5])) } else { 2 };
    }
    let pair = if bits.get(branch[6]) { 1 + usize::from(bits.get(branch[8])) } else { 0 };
    let (least, probabilities) = CATEGORIES[2 * pair + usize::from(bits.get(branch[[7, 9, 10][pair]]))];
    let mut extra = 0;
    for &probability in probabilities {
        extra = extra << 1 | u16::from(bits.get(probability));
    }
    least + extra
}

/// Adds a block's residue, whose tokens ended at `end`, and says whether there was any.
#[inline(always)]
fn add(coefficients: &Coefficients, end: usize, block: &mut Subblock) -> bool {
    if end > 1 {
        *block = transform::inverse(coefficients, block);
    } else if coefficients[0] != 0 {
        let mean = ((coefficients[0] + 4) >> 3) as i16;
        block.iter_mut().for_each(|pixel| *pixel = i16::from(*pixel).saturating_add(mean).clamp(0, 255) as u8);
    }
    end > 1 || coefficients[0] != 0
}

/// Predicts a macroblock and adds its residues. Returns whether any block had one.
#[inline(always)]
fn decode_macroblock(
    modes: &Modes,
    mut residues: Option<(&mut TokenReader, &QuantizerSteps)>,
    [above, left]: [&mut EdgeContext; 2],
    [luma, chroma @ ..]: &mut [Plane; 3],
    (column, row): (usize, usize),
) -> bool {
    if residues.is_none() {
        for side in [&mut *above, &mut *left] {
            *side =
                EdgeContext { modes: side.modes, means: side.means && modes.whole.is_none(), ..EdgeContext::default() };
        }
    }
    let (x, y, mut any) = (16 * column, 16 * row, false);
    if let Some(mode) = modes.whole {
        predict::in_place::<16>(luma, x, y, mode);
        if let Some((tokens, steps)) = &mut residues {
            let mut means = [0; 16];
            tokens.read(BlockKind::Means, steps.means, [&mut above.means, &mut left.means], &mut means);
            for (block, ((x, y), mean)) in
                corners::<16>(x, y).into_iter().zip(transform::inverse_means(&means)).enumerate()
            {
                let (mut coefficients, sides) = ([0; 16], [&mut above.luma[block % 4], &mut left.luma[block / 4]]);
                let end = tokens.read(BlockKind::LumaWithoutMean, steps.luma, sides, &mut coefficients);
                coefficients[0] = (mean as i16).into();
                any |= add_in_place(&coefficients, end, luma, x, y);
            }
        }
    } else {
        for (block, (x, y)) in corners::<16>(x, y).into_iter().enumerate() {
            let mut pixels = Edge::new(luma, x, y).predict(modes.subblocks[block]);
            if let Some((tokens, steps)) = &mut residues {
                let (mut coefficients, sides) = ([0; 16], [&mut above.luma[block % 4], &mut left.luma[block / 4]]);
                let end = tokens.read(BlockKind::Luma, steps.luma, sides, &mut coefficients);
                any |= add(&coefficients, end, &mut pixels);
            }
            luma.set_block(x, y, &pixels);
        }
    }
    for (index, plane) in chroma.iter_mut().enumerate() {
        predict::in_place::<8>(plane, x / 2, y / 2, modes.chroma);
        let Some((tokens, steps)) = &mut residues else { continue };
        for (block, (x, y)) in corners::<4>(x / 2, y / 2).into_iter().enumerate() {
            let mut coefficients = [0; 16];
            let sides = [&mut above.chroma[index][block % 2], &mut left.chroma[index][block / 2]];
            let end = tokens.read(BlockKind::Chroma, steps.chroma, sides, &mut coefficients);
            any |= add_in_place(&coefficients, end, plane, x, y);
        }
    }
    any
}

#[inline(always)]
fn add_in_place(coefficients: &Coefficients, end: usize, plane: &mut Plane, x: usize, y: usize) -> bool {
    let any = end > 1 || coefficients[0] != 0;
    if any {
        let mut pixels = plane.block(x, y);
        add(coefficients, end, &mut pixels);
        plane.set_block(x, y, &pixels);
    }
    any
}
