//! Measures the lengths of matches.

use super::chains::HashChains;
use super::effort::Effort;
use crate::codec::deflate::alphabet::{LONGEST_MATCH, WINDOW};

/// The inputs of a parse.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub data: &'a [u8],
    pub chains: &'a HashChains,
    pub effort: Effort,
    pub row_bytes: usize,
}

impl Search<'_> {
    /// The distance to the pixel above. In line art that is the best match, but it is often far down the hash chain.
    #[inline(always)]
    pub fn row_above(&self, at: usize) -> Option<usize> {
        (1..=at.min(WINDOW)).contains(&self.row_bytes).then_some(self.row_bytes)
    }

    /// Tests quickly whether the byte at `end` and the three before it repeat those `distance` earlier.
    #[inline(always)]
    pub fn may_cover(&self, end: usize, distance: usize) -> bool {
        let through = |last: usize| self.data.get(..last + 1)?.last_chunk::<4>();
        matches!((through(end), through(end - distance)), (Some(these), Some(earlier)) if these == earlier)
    }

    /// How many bytes from `at` on repeat those `distance` before them, up to the longest match.
    #[inline(always)]
    pub fn length_ahead(&self, at: usize, distance: usize) -> usize {
        const STRIDE: usize = 16;
        let (these, earlier) = (&self.data[at..], &self.data[at - distance..]);
        let (Some(these), Some(earlier)) =
            (these.first_chunk::<{ LONGEST_MATCH + STRIDE }>(), earlier.first_chunk::<{ LONGEST_MATCH + STRIDE }>())
        else {
            return these.iter().zip(earlier).take(LONGEST_MATCH).take_while(|(this, earlier)| this == earlier).count();
        };
        let mut length = 0;
        for (&these, &earlier) in these.as_chunks::<STRIDE>().0.iter().zip(earlier.as_chunks().0) {
            let difference = u128::from_le_bytes(these) ^ u128::from_le_bytes(earlier);
            length += difference.trailing_zeros() as usize / 8;
            if difference != 0 {
                break;
            }
        }
        length.min(LONGEST_MATCH)
    }

    /// How many of the `most` bytes in front of `at` repeat those `distance` before them. Near the start of the data it
    /// may miss a few.
    #[inline(always)]
    pub fn length_behind(&self, at: usize, distance: usize, most: usize) -> usize {
        let (mut these, mut earlier) = (&self.data[..at], &self.data[..at - distance]);
        let mut length = 0;
        while let (Some((rest, &word)), Some((earlier_rest, &earlier_word))) =
            (these.split_last_chunk(), earlier.split_last_chunk())
        {
            let difference = u64::from_le_bytes(word) ^ u64::from_le_bytes(earlier_word);
            length += difference.leading_zeros() as usize / 8;
            if difference != 0 || length >= most {
                break;
            }
            (these, earlier) = (rest, earlier_rest);
        }
        length.min(most)
    }
}
