//! A row as the list of places where its color changes, and the ways between that and packed pixels.

use std::hint::select_unpredictable;

use crate::Result;
use crate::limits::{Budget, Buffer, make_room};

/// Where the first change is in [`Changes::places`]. Zeros come before it, so 2-D coding can always step back.
pub(super) const FIRST: usize = 2;
/// How many times the width follows the last change, so 2-D coding can always look ahead.
const END_MARKS: usize = 20;

/// The changes of one row, in order. Those at even indices are to black. Runs of no pixels leave equal neighbours.
#[derive(Default)]
pub(super) struct Changes {
    pub places: Buffer<u32>,
    pub end: usize,
}

impl Changes {
    /// Makes this a white row, with room for `most` changes.
    pub fn reset(&mut self, budget: &Budget, most: usize, width: u32) -> Result<()> {
        budget.scratch(&mut self.places, most.saturating_add(FIRST + END_MARKS), "a CCITT row")?;
        self.close(FIRST, width);
        Ok(())
    }

    /// Ends the list before index `end`.
    #[inline(always)]
    pub fn close(&mut self, end: usize, width: u32) {
        self.places[end..end + END_MARKS].fill(width);
        self.end = end;
    }

    /// Lists the changes of a packed row. There must be room for `width` of them.
    #[inline(always)]
    pub fn find(&mut self, row: &[u8], width: u32) {
        let places = &mut self.places[..];
        let mut end = FIRST;
        for_each_edge_word(row, width, |start, mut edges| {
            // Writing eight places whether or not there are so many is cheaper than a branch on their count.
            while edges != 0 {
                let count = edges.count_ones().min(8);
                for place in &mut places[end..end + 8] {
                    *place = start + edges.trailing_zeros();
                    edges &= edges.wrapping_sub(1);
                }
                end += count as usize;
            }
        });
        self.close(end, width);
    }

    /// Packs the row into `out`. `words` has an item for each 64 pixels and one more, all zero before and after.
    #[inline(always)]
    pub fn paint(&self, width: u32, words: &mut [u64], out: &mut [u8]) {
        let mut changes = &self.places[FIRST..self.end];
        while let [before @ .., last] = changes
            && *last >= width
        {
            changes = before;
        }
        if changes.is_empty() {
            return out.fill(0);
        }
        // Each change inverts the rest of its word. The words after it are inverted on the way out.
        let (mut last_index, mut word) = (0, 0);
        let mut invert_from = |place: u32| {
            let index = place as usize / 64;
            word = select_unpredictable(index == last_index, word, 0) ^ u64::MAX >> (place % 64);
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

/// Gives the place of each 64 pixels, with a bit, from the lowest, for each that differs from the pixel before.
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
    let word = rest.iter().zip((0..8).rev()).fold(0, |word, (&byte, place)| word | u64::from(byte) << (8 * place));
    visit(start, (word ^ (word >> 1 | before << 63)).reverse_bits() & !(u64::MAX << (width % 64)));
}

/// Replaces `runs` with the lengths of the runs in the first `width` pixels of a packed row.
///
/// They alternate from white (0 bits) and add up to `width`. The count is even, so the first and last may be 0.
pub(crate) fn run_lengths(row: &[u8], width: u32, runs: &mut Vec<u32>) -> Result<()> {
    runs.clear();
    make_room(runs, (width as usize).saturating_add(2), "the runs of a row")?;
    let mut run_start = 0;
    for_each_edge_word(row, width, |start, mut edges| {
        while edges != 0 {
            let change = start + edges.trailing_zeros();
            runs.push(change - run_start);
            run_start = change;
            edges &= edges - 1;
        }
    });
    runs.push(width - run_start);
    runs.resize(runs.len().next_multiple_of(2), 0);
    Ok(())
}
