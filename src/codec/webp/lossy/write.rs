//! Writes a frame. All macroblocks are chosen first, so that the probabilities can suit them.

use super::arithmetic::{BoolWriter, cost};
use super::choose::Chooser;
use super::colour;
use super::header::{QuantizerSteps, START_CODE};
use super::syntax::{BoolSink, Macroblock, Neighbours};
use super::tables::{AC_STEPS, TOKEN_BRANCHES, TOKEN_PROBABILITIES, UPDATE_PROBABILITIES};
use crate::{Error, Result};

/// The header and the modes must fit in this many bytes.
const FIRST_PARTITION_LIMIT: usize = (1 << 19) - 1;

/// The mean brightness and colour are quantized more finely. They cost little, and errors in them show.
const QUANTIZER_OFFSETS: [i32; 5] = [0, -15, 0, -15, 0];

/// `rows` has `samples` bytes a pixel, of which the first three are RGB.
pub(crate) fn encode(rows: &[u8], samples: usize, width: usize, quality: u8) -> Result<Vec<u8>> {
    let height = rows.len() / samples / width;
    let source = colour::from_rgb(rows, samples, width, height);
    let quantizer = quantizer_index(quality);
    let (across, down) = (width.div_ceil(16), height.div_ceil(16));
    // In a huge picture the modes of subblocks may not fit.
    for subblocks in [true, false] {
        let macroblocks = Chooser::new(&source, QuantizerSteps::new(quantizer as i32, QUANTIZER_OFFSETS), subblocks)
            .choose_all(across, down);
        let [modes, tokens] = partitions(&macroblocks, across, quantizer);
        if modes.len() <= FIRST_PARTITION_LIMIT {
            const SHOWN_KEY_FRAME: u32 = 1 << 4;
            let tag = (SHOWN_KEY_FRAME | (modes.len() as u32) << 5).to_le_bytes();
            let size = (width as u32 | (height as u32) << 16).to_le_bytes();
            return Ok([&tag[..3], &START_CODE, &size, &modes, &tokens].concat());
        }
    }
    Err(Error::unsupported(format!("{width} x {height} pixels are too many for one lossy WebP segment; use tiles")))
}

/// Follows libwebp's scale, so that a level means about the same here.
fn quantizer_index(quality: u8) -> usize {
    let quality = f64::from(quality.clamp(1, 100)) / 100.0;
    let relative_size = (quality * 2.0 / 3.0).max(2.0 * quality - 1.0);
    (127.0 * (1.0 - relative_size.cbrt())) as usize
}

/// How often each branch of the token tree gave 0 and 1.
struct BranchCounts([[u32; 2]; TOKEN_BRANCHES]);

impl BoolSink for BranchCounts {
    fn fixed(&mut self, _: u8, _: bool) {}

    fn branch(&mut self, index: usize, bit: bool) {
        self.0[index][usize::from(bit)] += 1;
    }
}

struct TokenWriter {
    writer: BoolWriter,
    probabilities: [u8; TOKEN_BRANCHES],
}

impl BoolSink for TokenWriter {
    fn fixed(&mut self, probability: u8, bit: bool) {
        self.writer.put(probability, bit);
    }

    fn branch(&mut self, index: usize, bit: bool) {
        self.writer.put(self.probabilities[index], bit);
    }
}

fn probability(zeros: u64, ones: u64) -> u8 {
    (256 * zeros / (zeros + ones).max(1)).clamp(1, 255) as u8
}

fn put_all_tokens(macroblocks: &[Macroblock], across: usize, sink: &mut impl BoolSink) {
    Neighbours::scan(macroblocks, across, |macroblock, neighbours| {
        if !macroblock.is_empty() {
            macroblock.put_tokens(neighbours, sink);
        }
    });
}

fn partitions(macroblocks: &[Macroblock], across: usize, quantizer: usize) -> [Vec<u8>; 2] {
    let mut header = BoolWriter::new();
    // The flags for colour space, clamping, segments and the simple filter are all 0.
    header.put_number(0, 4);
    let filter_level = (AC_STEPS[quantizer] * 5 / 16).min(63);
    header.put_number(filter_level.into(), 6);
    // There is no sharpness, no filter adjustment and no further partition.
    header.put_number(0, 3 + 1 + 2);
    header.put_number(quantizer as u32, 7);
    for offset in QUANTIZER_OFFSETS {
        header.put(128, offset != 0);
        if offset != 0 {
            header.put_number(offset.unsigned_abs(), 4);
            header.put(128, offset < 0);
        }
    }
    // No later frame needs the probabilities.
    header.put(128, false);

    let mut counts = BranchCounts([[0; 2]; TOKEN_BRANCHES]);
    put_all_tokens(macroblocks, across, &mut counts);
    let mut probabilities = TOKEN_PROBABILITIES;
    for ((current, counts), update) in probabilities.iter_mut().zip(counts.0).zip(UPDATE_PROBABILITIES) {
        let [zeros, ones] = counts.map(u64::from);
        let total = |probability, updated| {
            let [zero, one, flag] =
                [cost(probability, false), cost(probability, true), cost(update, updated)].map(u64::from);
            zeros * zero + ones * one + flag
        };
        let better = probability(zeros, ones);
        let pays = total(better, true) + 8 * u64::from(cost(128, true)) < total(*current, false);
        header.put(update, pays);
        if pays {
            header.put_number(better.into(), 8);
            *current = better;
        }
    }

    let empty = macroblocks.iter().filter(|macroblock| macroblock.is_empty()).count();
    let has_tokens = probability((macroblocks.len() - empty) as u64, empty as u64);
    header.put_number(1, 1);
    header.put_number(has_tokens.into(), 8);
    Neighbours::scan(macroblocks, across, |macroblock, neighbours| {
        header.put(has_tokens, macroblock.is_empty());
        macroblock.put_modes(neighbours, &mut |probability, bit| header.put(probability, bit));
    });
    let mut tokens = TokenWriter { writer: BoolWriter::new(), probabilities };
    put_all_tokens(macroblocks, across, &mut tokens);
    [header.finish(), tokens.writer.finish()]
}
