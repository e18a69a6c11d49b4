//! A row as the list of positions where its colour changes (T.4's changing elements), to and from packed pixels.

use std::hint::select_unpredictable;

use crate::Result;
use crate::limits::{Budget, Buffer, make_room};

/// The index of the first change. Zeros come before it, so that 2-D coding can step back without a check.
pub(super) const FIRST: usize = 2;
/// How many copies of the width follow the last change, so that 2-D coding can look ahead without a check.
const END_MARKS: usize = 20;

/// The changes of one row, in order. Those at even indices are to black. An empty run gives two equal positions.
#[derive(Default)]
pub(super) struct ChangeList {
    pub positions: Buffer<u32>,
    pub end: usize,
}

impl ChangeList {
    /// Makes this a white row, with room for `most` changes.
    pub fn reset(&mut self, budget: &Budget, most: usize, width: u32) -> Result<()> {
        budget.scratch(&mut self.positions, most.saturating_add(FIRST + END_MARKS), "a CCITT row")?;
        self.close(FIRST, width);
        Ok(())
    }

    /// Ends the list before index `end`.
    #[inline(always)]
    pub fn close(&mut self, end: usize, width: u32) {
        self.positions[end..end + END_MARKS].fill(width);
        self.end = end;
    }

    /// Lists the changes of a packed row. There must be room for `width` of them.
    #[inline(always)]
    pub fn find(&mut self, row: &[u8], width: u32) {
        let positions = &mut self.positions[..];
        let mut end = FIRST;
        for_each_edge_word(row, width, |start, mut edges| {
            // Always writing eight positions is cheaper than branching on how many there are.
            while edges != 0 {
                let count = edges.count_ones().min(8);
                for position in &mut positions[end..end + 8] {
                    *position = start + edges.trailing_zeros();
                    edges &= edges.wrapping_sub(1);
                }
                end += count as usize;
            }
        });
        self.close(end, width);
    }

    /// Lists the row's runs, which alternate from white. Empty ones are kept.
    pub fn runs(&self, width: u32, runs: &mut Vec<u32>) -> Result<()> {
        runs.clear();
        make_room(runs, self.end, "the runs of a row")?;
        let mut start = 0;
        for &position in &self.positions[FIRST..self.end] {
            let end = position.clamp(start, width);
            runs.push(end - start);
            start = end;
        }
        runs.extend((start < width).then_some(width - start));
        Ok(())
    }

    /// Packs the row into `out`. `words` is scratch space of one word for each 64 pixels and one more. It must be all
    /// zero, and is left so.
    #[inline(always)]
    pub fn paint(&self, width: u32, words: &mut [u64], out: &mut [u8]) {
        let mut changes = &self.positions[FIRST..self.end];
        while let [before @ .., last] = changes
            && *last >= width
        {
            changes = before;
        }
        if changes.is_empty() {
            return out.fill(0);
        }
        // Each change inverts the rest of its own word. The later words are inverted as they are copied to `out`.
        let (mut last_index, mut word) = (0, 0);
        let mut invert_from = |position: u32| {
            let index = position as usize / 64;
            word = select_unpredictable(index == last_index, word, 0) ^ u64::MAX >> (position % 64);
            (words[index], last_index) = (word, index);
        };
        changes.iter().copied().for_each(&mut invert_from);
        if changes.len() % 2 == 1 {
            invert_from(width);
        }
        let (whole, rest) = out.as_chunks_mut();
        let mut color = 0u64;
        for (bytes, word) in whole.iter_mut().zip(&mut *words) {
            let word = std::mem::take(word);
            *bytes = (word ^ color).to_be_bytes();
            color ^= (word & 1).wrapping_neg();
        }
        let last = std::mem::take(&mut words[whole.len()]) ^ color;
        rest.iter_mut().zip(last.to_be_bytes()).for_each(|(byte, value)| *byte = value);
    }
}

/// Calls `visit` with the first column of each 64 pixels and a mask. Bit `n` of the mask is set if pixel `n` differs
/// from the one before it.
#[inline(always)]
fn for_each_edge_word(row: &[u8], width: u32, mut visit: impl FnMut(u32, u64)) {
    let (whole, rest) = row[..width.div_ceil(8) as usize].split_at(width as usize / 64 * 8);
    let (mut start, mut before) = (0, 0);
    for bytes in whole.as_chunks().0 {
        let word = u64::from_be_bytes(*bytes);
        let edges = word ^ (word >> 1 | before << 63);
        if edges != 0 {
            visit(start, edges.reverse_bits());
        }
        (start, before) = (start + 64, word);
    }
    let word =
        rest.iter().zip((0..8).rev()).fold(0, |word, (&byte, position)| word | u64::from(byte) << (8 * position));
    visit(start, (word ^ (word >> 1 | before << 63)).reverse_bits() & !(u64::MAX << (width % 64)));
}
