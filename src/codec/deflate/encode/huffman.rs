//! Code lengths from counts.

use crate::codec::deflate::alphabet::{LONGEST_CODE, MAIN_SYMBOLS};

const SYMBOL_BITS: u32 = 9;

/// The lengths, at most `limit`, of a complete code for the symbols that occur. Counts are below 2^23.
pub fn code_lengths<const N: usize>(counts: &[u32], limit: usize) -> [u8; N] {
    let (mut keys, mut used) = ([0; MAIN_SYMBOLS + 1], 0);
    for (symbol, &count) in counts.iter().enumerate() {
        keys[used] = count << SYMBOL_BITS | symbol as u32;
        used += usize::from(count > 0);
    }
    let symbol_of = |key: u32| key as usize % (1 << SYMBOL_BITS);
    let mut lengths = [0; N];
    if used < 2 {
        // Some decoders refuse a code of one symbol.
        let only = if used == 1 { symbol_of(keys[0]) } else { 0 };
        (lengths[only], lengths[usize::from(only == 0)]) = (1, 1);
        return lengths;
    }
    let keys = &mut keys[..used];
    keys.sort_unstable();
    let mut rarest_first = keys.iter();
    for (length, &leaves) in leaves_by_depth(keys, limit).iter().enumerate().rev() {
        rarest_first.by_ref().take(leaves).for_each(|&key| lengths[symbol_of(key)] = length as u8);
    }
    lengths
}

/// The shape of Huffman's tree, squeezed to `limit` levels.
fn leaves_by_depth(sorted_keys: &[u32], limit: usize) -> [usize; LONGEST_CODE + 1] {
    let forks = sorted_keys.len() - 1;
    let (mut weights, mut parents) = ([u32::MAX; MAIN_SYMBOLS], [0; MAIN_SYMBOLS]);
    let (mut leaf, mut child) = (0, 0);
    for fork in 0..forks {
        let mut weight = 0;
        for _ in 0..2 {
            let leaf_weight = sorted_keys.get(leaf).map_or(u32::MAX, |key| key >> SYMBOL_BITS);
            let takes_leaf = leaf_weight <= weights[child];
            weight += leaf_weight.min(weights[child]);
            parents[child] = fork;
            leaf += usize::from(takes_leaf);
            child += usize::from(!takes_leaf);
        }
        weights[fork] = weight;
    }
    // From the root down, each fork turns one leaf into two. One that lies too deep takes the deepest leaf that may split.
    let (mut depths, mut leaves) = ([0; MAIN_SYMBOLS], [0; LONGEST_CODE + 1]);
    leaves[1] = 2;
    for fork in (0..forks - 1).rev() {
        depths[fork] = depths[parents[fork]] + 1;
        let mut depth = depths[fork].min(limit - 1);
        while leaves[depth] == 0 {
            depth -= 1;
        }
        leaves[depth] -= 1;
        leaves[depth + 1] += 2;
    }
    leaves
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::codec::deflate::alphabet::assign_codes;

    #[test]
    fn a_code_within_the_limit_is_the_shortest() {
        assert_eq!(code_lengths(&[5, 0, 9, 12, 13, 16, 45], LONGEST_CODE), [4, 0, 4, 3, 3, 3, 1]);
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn any_counts_give_a_complete_code_within_the_limit(
            magnitudes in prop::collection::vec(0..19u32, 2..=MAIN_SYMBOLS),
            short in any::<bool>(),
        ) {
            let (symbols, limit) = if short { (19, 7) } else { (MAIN_SYMBOLS, LONGEST_CODE) };
            let counts: Vec<u32> = magnitudes.iter().take(symbols).map(|magnitude| (1 << magnitude) / 2).collect();
            let lengths: [u8; MAIN_SYMBOLS] = code_lengths(&counts, limit);
            prop_assert_eq!(assign_codes(&lengths, &mut Vec::new()), 0);
            prop_assert!(lengths.iter().all(|&length| usize::from(length) <= limit));
            prop_assert!(counts.iter().zip(lengths).all(|(&count, length)| count == 0 || length > 0));
        }
    }
}
