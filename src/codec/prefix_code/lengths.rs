//! Code lengths from symbol counts: Huffman's algorithm, and a limit on the length.

use super::CodeWord;

/// Which of two equally frequent nodes Huffman's algorithm merges first. Both rules give an optimal code, but the
/// rule decides which one, and so the bytes that are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::codec) enum Ties {
    /// A leaf goes before a subtree, and a lower symbol before a higher one. This keeps the tree shallow.
    #[cfg(any(feature = "deflate", feature = "webp"))]
    LeafFirst,
    /// The higher symbol goes first, and a subtree counts as the symbol of its lighter child (T.81, K.2).
    HigherSymbolFirst,
}

/// A node's sort key is its count, followed by this many bits that break ties.
const RANK_BITS: u32 = 16;
const RANK_MASK: u64 = (1 << RANK_BITS) - 1;

/// The length of each symbol's code word in a complete code, or 0 if the symbol does not occur.
///
/// There must be from 2 to 2^`longest` counts.
#[cfg(any(feature = "deflate", feature = "webp"))]
pub(in crate::codec) fn code_lengths(counts: &[u32], longest: u8) -> Vec<u8> {
    let mut words = huffman_lengths(counts, Ties::LeafFirst);
    limit_lengths(&mut words, longest);
    let mut lengths = vec![0; counts.len()];
    for word in words {
        lengths[usize::from(word.symbol)] = word.length;
    }
    lengths
}

/// The symbols that occur and their lengths in an optimal code, shortest first. The bits are not assigned yet.
///
/// If fewer than two symbols occur, unused ones are added, because some decoders refuse a code of one word.
pub(in crate::codec) fn huffman_lengths(counts: &[u32], ties: Ties) -> Vec<CodeWord> {
    // An exclusive or with this turns a symbol into its rank, and back.
    let flip = if ties == Ties::HigherSymbolFirst { RANK_MASK } else { 0 };
    let keys = || (0..).zip(counts).map(|(symbol, &count): (u64, _)| u64::from(count) << RANK_BITS | symbol ^ flip);
    let mut leaves = Vec::with_capacity(counts.len());
    leaves.extend(keys().filter(|&key| key > RANK_MASK));
    leaves.extend(keys().filter(|&key| key <= RANK_MASK).take(2_usize.saturating_sub(leaves.len())));
    leaves.sort_unstable();

    // Subtrees are made in the order of their keys, so two queues do the work of a heap.
    let root = leaves.len() - 2;
    let mut subtrees = vec![Subtree { key: u64::MAX, parent: 0, depth: 0 }; root + 1];
    let mut leaf_parents = vec![0; leaves.len() + 1];
    let (mut next_leaf, mut next_subtree) = (0, 0);
    for parent in 0..=root {
        let mut take_lightest = || {
            let (leaf, subtree) = (leaves.get(next_leaf).copied().unwrap_or(u64::MAX), &mut subtrees[next_subtree]);
            // Both get this parent, which avoids a branch. The one that is not taken gets another later.
            (leaf_parents[next_leaf], subtree.parent) = (parent, parent);
            next_leaf += usize::from(leaf < subtree.key);
            next_subtree += usize::from(leaf >= subtree.key);
            leaf.min(subtree.key)
        };
        let (lighter, heavier) = (take_lightest(), take_lightest());
        let key = lighter + (heavier & !RANK_MASK);
        subtrees[parent].key = if ties == Ties::HigherSymbolFirst { key } else { key | RANK_MASK };
    }
    for index in (0..root).rev() {
        subtrees[index].depth = subtrees[subtrees[index].parent].depth + 1;
    }
    let word = |(&key, &parent): (&u64, &usize)| CodeWord {
        symbol: (key ^ flip) as u16,
        length: subtrees[parent].depth + 1,
        bits: 0,
    };
    leaves.iter().zip(&leaf_parents).rev().map(word).collect()
}

#[derive(Clone, Copy)]
struct Subtree {
    key: u64,
    parent: usize,
    depth: u8,
}

/// Shortens the words that exceed `longest` and lengthens others, so that the code stays complete (T.81, Figure K.3).
///
/// `words` is a complete code of at most 2^`longest` words, sorted by length. It keeps its order.
pub(in crate::codec) fn limit_lengths(words: &mut [CodeWord], longest: u8) {
    let Some(deepest) = words.last().map(|word| usize::from(word.length)).filter(|&length| length > longest.into())
    else {
        return;
    };
    let mut counts = vec![0; deepest + 1];
    words.iter().for_each(|word| counts[usize::from(word.length)] += 1);
    for length in (usize::from(longest) + 1..=deepest).rev() {
        // One of two siblings takes their parent's place. The other pairs up with the longest word above that.
        while counts[length] > 0
            && let Some(shorter) = counts[..length - 1].iter().rposition(|&count| count > 0)
        {
            counts[length] -= 2;
            counts[length - 1] += 1;
            counts[shorter] -= 1;
            counts[shorter + 1] += 2;
        }
    }
    let lengths = (0..).zip(counts).flat_map(|(length, count)| std::iter::repeat_n(length, count));
    words.iter_mut().zip(lengths).for_each(|(word, length)| word.length = length);
}
