//! Picks each macroblock's modes and levels by the least sum of squared error and weighted bits.

use std::array::from_fn;

use super::arithmetic::cost;
use super::header::QuantizerSteps;
use super::plane::{Plane, Subblock, corners};
use super::predict::{self, Edge};
use super::syntax::{self, BlockKind, BoolSink, Chroma, EdgeContext, Luma, Macroblock, Neighbours};
use super::tables::TOKEN_PROBABILITIES;
use super::transform::{self, Quantizer};
use crate::heartbeat;

/// How many of a subblock's ten modes are coded on trial, after ranking them by prediction alone.
const SUBBLOCK_TRIALS: usize = 3;

/// A size in 256ths of a bit, at the probabilities that a frame starts with.
#[derive(Default)]
struct BitCost(u32);

impl BoolSink for BitCost {
    fn fixed(&mut self, probability: u8, bit: bool) {
        self.0 += cost(probability, bit);
    }

    fn branch(&mut self, index: usize, bit: bool) {
        self.fixed(TOKEN_PROBABILITIES[index], bit);
    }
}

/// One way to code some pixels, and what the decoder would then show.
struct Trial<Coding, Pixels> {
    score: u64,
    coding: Coding,
    decoded: Pixels,
}

fn best_of<Coding, Pixels>(
    count: usize,
    mut trial: impl FnMut(usize) -> Trial<Coding, Pixels>,
) -> Trial<Coding, Pixels> {
    let first = trial(0);
    (1..count).map(trial).fold(first, |best, other| if other.score < best.score { other } else { best })
}

fn squared_error(source: &[Subblock], decoded: &[Subblock]) -> u32 {
    let pairs = source.as_flattened().iter().zip(decoded.as_flattened());
    pairs.map(|(&source, &decoded)| (i32::from(source) - i32::from(decoded)).pow(2) as u32).sum()
}

pub(super) struct Chooser<'a> {
    source: &'a [Plane; 3],
    decoded: [Plane; 3],
    luma: Quantizer,
    means: Quantizer,
    chroma: Quantizer,
    /// The squared error that a bit is worth, in 256ths.
    lambda: u64,
    subblocks: bool,
}

impl<'a> Chooser<'a> {
    pub fn new(source: &'a [Plane; 3], steps: QuantizerSteps, subblocks: bool) -> Self {
        Self {
            source,
            decoded: Plane::for_picture(source[0].width, source[0].height),
            luma: Quantizer::new(steps.luma),
            means: Quantizer::new(steps.means),
            chroma: Quantizer::new(steps.chroma),
            lambda: 5 * u64::from(steps.luma[1]).pow(2),
            subblocks,
        }
    }

    pub fn choose_all(mut self, across: usize, down: usize) -> Vec<Macroblock> {
        let mut macroblocks = Vec::with_capacity(across * down);
        let mut above = vec![EdgeContext::default(); across];
        for row in (0..down).take_while(|_| heartbeat::goes_on(across << 11)) {
            let mut left = EdgeContext::default();
            for (column, above) in above.iter_mut().enumerate() {
                let neighbours = Neighbours { above: *above, left };
                let macroblock = Macroblock {
                    luma: self.choose_luma(16 * column, 16 * row, neighbours),
                    chroma: self.choose_chroma(8 * column, 8 * row, neighbours),
                };
                (*above, left) = neighbours.after(&macroblock);
                macroblocks.push(macroblock);
            }
        }
        macroblocks
    }

    fn score(&self, error: u32, rate: &BitCost) -> u64 {
        (u64::from(error) << 16) + self.lambda * u64::from(rate.0)
    }

    fn choose_luma(&mut self, x: usize, y: usize, neighbours: Neighbours) -> Luma {
        let source = corners(x, y).map(|(x, y)| self.source[0].block(x, y));
        let whole = best_of(4, |mode| {
            predict::in_place::<16>(&mut self.decoded[0], x, y, mode as u8);
            let prediction: [Subblock; 16] = corners(x, y).map(|(x, y)| self.decoded[0].block(x, y));
            let mut coefficients: [_; 16] = from_fn(|block| transform::forward(&source[block], &prediction[block]));
            let mut means = transform::forward_means(&from_fn(|block| std::mem::take(&mut coefficients[block][0])));
            let coding = Luma {
                modes: [mode as u8; 16],
                means: Some(self.means.apply(&mut means)),
                blocks: from_fn(|block| self.luma.apply(&mut coefficients[block])),
            };
            coefficients.iter_mut().zip(transform::inverse_means(&means)).for_each(|(block, mean)| block[0] = mean);
            let decoded: [Subblock; 16] = from_fn(|block| transform::inverse(&coefficients[block], &prediction[block]));
            let mut rate = BitCost::default();
            coding.put_modes(neighbours, &mut |probability, bit| rate.fixed(probability, bit));
            coding.put_tokens(neighbours, &mut rate);
            Trial { score: self.score(squared_error(&source, &decoded), &rate), coding, decoded }
        });
        if self.subblocks
            && let Some(luma) = self.try_subblocks(corners(x, y), &source, neighbours, whole.score)
        {
            return luma;
        }
        for ((x, y), block) in corners::<16>(x, y).into_iter().zip(&whole.decoded) {
            self.decoded[0].set_block(x, y, block);
        }
        whole.coding
    }

    /// Gives up when the score reaches `to_beat`, leaving the macroblock's decoded pixels to be set again.
    fn try_subblocks(
        &mut self,
        corners: [(usize, usize); 16],
        source: &[Subblock; 16],
        Neighbours { mut above, mut left }: Neighbours,
        to_beat: u64,
    ) -> Option<Luma> {
        let mut luma = Luma { modes: [0; 16], means: None, blocks: [[0; 16]; 16] };
        let mut total = self.score(0, &BitCost(cost(syntax::SUBBLOCKS_PROBABILITY, false)));
        for (block, (x, y)) in corners.into_iter().enumerate() {
            let (column, row) = (block % 4, block / 4);
            let edge = Edge::new(&self.decoded[0], x, y);
            let predictions: [Subblock; 10] = from_fn(|mode| edge.predict(mode as u8));
            let mut ranking: [_; 10] = from_fn(|mode| {
                let mut rate = BitCost::default();
                let put = &mut |probability, bit| rate.fixed(probability, bit);
                syntax::put_subblock_mode(mode as u8, above.modes[column], left.modes[row], put);
                (self.score(squared_error(&[source[block]], &[predictions[mode]]), &rate), mode, rate.0)
            });
            ranking.sort_unstable_by_key(|entry| entry.0 << 4 | entry.1 as u64);
            let best = best_of(SUBBLOCK_TRIALS, |rank| {
                let (mode, mut rate) = (ranking[rank].1, BitCost(ranking[rank].2));
                let mut coefficients = transform::forward(&source[block], &predictions[mode]);
                let levels = self.luma.apply(&mut coefficients);
                let decoded = transform::inverse(&coefficients, &predictions[mode]);
                syntax::put_block(&levels, BlockKind::Luma, above.luma[column], left.luma[row], &mut rate);
                let score = self.score(squared_error(&[source[block]], &[decoded]), &rate);
                Trial { score, coding: (mode as u8, levels), decoded }
            });
            total += best.score;
            if total >= to_beat {
                return None;
            }
            self.decoded[0].set_block(x, y, &best.decoded);
            let (mode, levels) = best.coding;
            (luma.modes[block], luma.blocks[block]) = (mode, levels);
            (above.modes[column], left.modes[row]) = (mode, mode);
            [above.luma[column], left.luma[row]] = [syntax::has_levels(&levels); 2];
        }
        Some(luma)
    }

    fn choose_chroma(&mut self, x: usize, y: usize, neighbours: Neighbours) -> Chroma {
        let corners = corners::<4>(x, y);
        let source = [1, 2].map(|plane| corners.map(|(x, y)| self.source[plane].block(x, y)));
        let best = best_of(4, |mode| {
            let mut decoded = [1, 2].map(|plane| {
                predict::in_place::<8>(&mut self.decoded[plane], x, y, mode as u8);
                corners.map(|(x, y)| self.decoded[plane].block(x, y))
            });
            let planes = from_fn(|plane| {
                from_fn(|block| {
                    let mut coefficients = transform::forward(&source[plane][block], &decoded[plane][block]);
                    let levels = self.chroma.apply(&mut coefficients);
                    decoded[plane][block] = transform::inverse(&coefficients, &decoded[plane][block]);
                    levels
                })
            });
            let (coding, mut rate) = (Chroma { mode: mode as u8, planes }, BitCost::default());
            coding.put_mode(&mut |probability, bit| rate.fixed(probability, bit));
            coding.put_tokens(neighbours, &mut rate);
            Trial {
                score: self.score(squared_error(source.as_flattened(), decoded.as_flattened()), &rate),
                coding,
                decoded,
            }
        });
        for (plane, blocks) in self.decoded[1..].iter_mut().zip(&best.decoded) {
            corners.iter().zip(blocks).for_each(|(&(x, y), block)| plane.set_block(x, y, block));
        }
        best.coding
    }
}
